import pytest

from irp.ui.live.fragment import SERVER_TICKS_A_SECOND, SPARE_SECONDS, TICK_SECONDS, Audience


def crowd(size):
    audience = Audience()
    for watcher in range(size):
        audience.slowdown(watcher, TICK_SECONDS, now=0)
    return audience


@pytest.mark.parametrize(("size", "factor"), [(1, 1), (2, 1), (3, 2), (10, 4), (30, 16)])
def test_a_crowd_shares_the_ticks(size, factor):
    assert crowd(size).slowdown(0, TICK_SECONDS, now=0) == factor
    assert size / (factor * TICK_SECONDS) <= SERVER_TICKS_A_SECOND


def test_the_pace_returns_when_the_others_have_gone():
    assert crowd(10).slowdown(0, TICK_SECONDS, now=SPARE_SECONDS + 1, current=4) == 1


def test_one_visitor_more_or_fewer_does_not_change_the_pace_back_and_forth():
    assert crowd(6).slowdown(0, TICK_SECONDS, now=0, current=2) == 4
    assert crowd(5).slowdown(0, TICK_SECONDS, now=0, current=4) == 4
