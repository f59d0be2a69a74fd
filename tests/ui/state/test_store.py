import time

import numpy as np
import pytest

from irp.formats.files import MEGABYTE
from irp.solving import solve
from irp.ui.visitors import store
from irp.ui.visitors.memory import bytes_held
from irp.ui.visitors.store import GRACE_SECONDS, KEEP_HOURS, Store, is_key, new_key
from tests.support import triangle


@pytest.fixture
def connected():
    return set()


@pytest.fixture
def server(connected):
    return Store(connected.__contains__)


def test_a_reload_gets_its_own_tab_back_and_a_second_tab_shares_only_the_visitor(server, connected):
    connected |= {"first", "second"}
    first, second = server.open_tab("ann", "first", {}), server.open_tab("ann", "second", {})
    assert first is not second and first.visitor is second.visitor
    first.address, second.address = {"sample": "two-vans"}, {"sample": "road-salt"}
    connected.clear()
    assert server.open_tab("ann", "reloaded", {"sample": "two-vans"}) is first


def test_one_visitor_never_gets_anothers_tab(server):
    closed = server.open_tab("ann", "closed", {"own": "Secret"})
    closed.state["run"], closed.visitor.state["library"] = "hers", "hers"
    stranger = server.open_tab("bob", "new", {"own": "Secret"})
    assert (stranger.state, stranger.visitor.state) == ({}, {})


def test_work_is_kept_for_the_stated_time_from_when_its_visitor_left(server, connected):
    connected.add("open")
    tab = server.open_tab("ann", "open", {})
    tab.state["run"] = "hers"
    server.tidy(left := tab.seen + 10 * 3600)
    connected.clear()
    server.tidy(left + 3600 * KEEP_HOURS - 1)
    assert server.visitors["ann"].tabs == [tab] and tab.state == {"run": "hers"}
    server.tidy(left + 3600 * KEEP_HOURS + 1)
    assert server.visitors == {}


def test_beyond_the_stated_memory_those_who_left_first_are_forgotten_and_never_those_who_are_here(
    server, connected, monkeypatch
):
    monkeypatch.setattr(store, "KEEP_MEGABYTES", 5)
    now = time.monotonic()
    for name, megabytes in (("here", 9), ("early", 2), ("later", 2), ("last", 2)):
        connected |= {"here", name}
        server.open_tab(name, name, {}).state["run"] = np.zeros(megabytes * MEGABYTE, np.uint8)
        server.tidy(now := now + 1)
        connected &= {"here"}
    server.tidy(now + GRACE_SECONDS + 1)
    assert list(server.visitors) == ["here", "later", "last"]


def test_the_memory_of_a_run_grows_with_its_history_and_counts_once():
    short, long = (solve(triangle(), generations=generations) for generations in (2, 200))
    assert bytes_held(long) > 5 * bytes_held(short)
    assert bytes_held([long, long]) < 1.1 * bytes_held(long)


def test_a_cookie_must_be_a_key_that_nobody_could_guess():
    assert is_key(new_key()) and new_key() != new_key()
    assert not any(map(is_key, ("", "1", "a" * 31, "g" * 32, None)))
