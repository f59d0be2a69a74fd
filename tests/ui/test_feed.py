import json
from types import SimpleNamespace

import pytest

from irp.ui.live import feed
from irp.ui.live.feed import Content, Feed, channel, follow, interval, news, watch
from irp.ui.live.text import Number, numbers, progress_bar
from tests.ui.support import HOSTILE, new_tab, restart


class Work:
    alive = moving = True


@pytest.fixture
def clock(monkeypatch):
    """It stands still until it is set."""
    clock = SimpleNamespace(now=100)
    times = SimpleNamespace(time=lambda: clock.now, monotonic=lambda: clock.now, thread_time=lambda: 0)
    monkeypatch.setattr(feed, "time", times)
    monkeypatch.setattr(feed, "_poller", lambda **_: None)
    return clock


def ask(tab, since=0):
    return news(tab.token, channel().drawing, since)


def test_a_part_is_built_when_its_version_changes_and_sent_until_the_browser_has_it(tab):
    now, builds = {"map": 1, "cost": 1}, []

    def part(name):
        return lambda state: Content(lambda: builds.append(name) or state[name], state[name])

    follow(Work())
    source = Feed(now.copy)
    assert [json.loads(source.add(name, part(name))["value"]) for name in now] == [1, 1]
    assert ask(tab)["parts"] == {}
    now["cost"] = 2
    lost = ask(tab, 1)
    assert lost["parts"] == ask(tab, 1)["parts"] == {"cost": "2"}
    assert ask(tab, lost["revision"])["parts"] == {}
    assert builds == ["map", "cost", "cost"]


def test_a_token_that_was_not_handed_out_gets_nothing():
    assert news("guess", channel().drawing, 0) == news("", channel().drawing, 0) == {"lost": True}


def test_a_tab_that_outlives_a_restart_is_told_so(tab):
    assert "lost" not in ask(tab)
    restart()
    assert ask(tab) == {"lost": True}


def test_a_tab_hears_only_of_its_own_parts_and_of_its_latest_drawing(tab):
    follow(Work())
    Feed(iter(range(9)).__next__).add("cost", lambda cost: Content(lambda: cost))
    first = channel()
    other = new_tab()
    follow(Work())
    assert (ask(other)["parts"], news(tab.token, first.drawing, 0)["parts"]) == ({}, {"cost": "1"})
    first.begin()
    assert news(tab.token, first.drawing - 1, 0) == {"closed": True}


@pytest.mark.parametrize("change", ["alive", "moving"])
def test_the_page_is_drawn_again_when_its_work_ends_or_pauses_and_then_asks_seldom(tab, change):
    follow(work := Work(), None)
    assert not ask(tab)["outdated"]
    setattr(work, change, False)
    assert ask(tab)["outdated"]
    channel().begin()
    follow(work)
    assert (ask(tab)["outdated"], ask(tab)["interval"]) == (False, feed.IDLE_SECONDS)


def test_only_what_grows_waits_a_moment_to_be_drawn_again(tab, clock):
    rows, errors = [], []
    watch(rows.__len__, growing=True)
    watch(errors.__len__)
    channel().end()
    rows.append("a run")
    assert not ask(tab)["outdated"]
    errors.append("a fault")
    assert ask(tab)["outdated"]
    errors.clear()
    clock.now += 1 / feed.MOST_DRAWINGS_A_SECOND
    assert ask(tab)["outdated"]


def test_a_part_is_remembered_only_while_it_is_drawn(clock):
    builds = []
    for keys in (["map", "cost"], ["map"], ["map", "cost"]):
        channel().begin()
        for key in keys:
            channel().data(key, Content(lambda key=key: builds.append(key), version=1))
        channel().end()
        assert list(channel().built) == keys
    assert builds == ["map", "cost", "cost"]


def test_updates_slow_down_for_a_crowd_and_for_heavy_work():
    assert interval(1, 0.001) == 1 / feed.MOST_UPDATES_A_SECOND <= 1 / 10
    assert interval(1, 0.001) < interval(30, 0.001) <= 1 / 2
    assert interval(1, 0.5) == 0.5 / feed.WORK_SHARE


def test_the_crowd_is_those_who_have_lately_asked_about_moving_work(clock):
    for _ in range(30):
        tab = new_tab()
        follow(Work())
        answer = ask(tab)
    assert answer["interval"] == interval(30, 0)
    clock.now += feed.WATCHING_SECONDS + 1
    assert ask(tab)["interval"] == interval(1, 0)


def test_users_text_stays_text():
    name = f'"{HOSTILE[0]}'
    assert "<img" not in numbers([Number(name, name, name, name)]) + progress_bar(0.5, name)


def test_a_chart_with_no_feed_is_dated_by_its_last_change(clock):
    times = []
    for clock.now, figure in enumerate(["a", "a", "b", "a"]):
        times.append(channel().data("chart", Content(lambda figure=figure: figure))["at"])
    assert times == [0, 0, 2, 3]
