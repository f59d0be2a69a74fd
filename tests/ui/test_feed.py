import json

import pytest
import streamlit as st

from irp.ui.live import feed
from irp.ui.live.feed import Built, Content, Feed, interval, news
from irp.ui.live.text import Number, numbers, progress_bar
from tests.ui.support import HOSTILE


@pytest.fixture(autouse=True)
def session_state(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})


def test_a_part_is_built_when_its_version_changes_and_sent_until_the_browser_has_it():
    now, builds = {"map": 1, "cost": 1}, []

    def part(name):
        return lambda state: Content(lambda: builds.append(name) or state[name], state[name])

    source = Feed(now.copy)
    assert [json.loads(source.add(name, part(name))["value"]) for name in now] == [1, 1]
    assert source.news(0)["parts"] == {}
    now["cost"] = 2
    lost = source.news(1)
    assert lost["parts"] == source.news(1)["parts"] == {"cost": "2"}
    assert source.news(lost["revision"])["parts"] == {}
    assert builds == ["map", "cost", "cost"]


def test_a_token_that_was_not_handed_out_gets_nothing():
    assert news("guess", 0) == news("", 0) == {"closed": True}


def test_updates_slow_down_for_a_crowd_and_for_heavy_work():
    assert interval(1, 0.001) == 1 / feed.MOST_UPDATES_A_SECOND <= 1 / 10
    assert interval(1, 0.001) < interval(30, 0.001) <= 1 / 2
    assert interval(1, 0.5) == 0.5 / feed.WORK_SHARE


def test_users_text_stays_text():
    name = f'"{HOSTILE[0]}'
    assert "<img" not in numbers([Number(name, name, name, name)]) + progress_bar(0.5, name)


def test_a_chart_with_no_feed_is_dated_by_its_last_change(monkeypatch):
    parts, times = Built(), []
    for now, figure in enumerate(["a", "a", "b", "a"]):
        monkeypatch.setattr("time.time", lambda now=now: now)
        times.append(parts.data("chart", Content(lambda figure=figure: figure))["at"])
    assert times == [0, 0, 2, 3]
