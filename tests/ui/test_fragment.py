import pytest

from irp.ui.live.fragment import REFRESH_SECONDS, SERVER_REFRESHES_A_SECOND, SPARE_SECONDS, RefreshRates


def crowd(size):
    rates = RefreshRates()
    for watcher in range(size):
        rates.slowdown(watcher, REFRESH_SECONDS, now=0)
    return rates


@pytest.mark.parametrize(("size", "factor"), [(1, 1), (2, 1), (3, 2), (10, 4), (30, 16)])
def test_a_crowd_shares_the_refreshes(size, factor):
    assert crowd(size).slowdown(0, REFRESH_SECONDS, now=0) == factor
    assert size / (factor * REFRESH_SECONDS) <= SERVER_REFRESHES_A_SECOND


def test_the_pace_returns_when_the_others_have_gone():
    assert crowd(10).slowdown(0, REFRESH_SECONDS, now=SPARE_SECONDS + 1, current=4) == 1


def test_one_visitor_more_or_fewer_does_not_change_the_pace_back_and_forth():
    assert crowd(6).slowdown(0, REFRESH_SECONDS, now=0, current=2) == 4
    assert crowd(5).slowdown(0, REFRESH_SECONDS, now=0, current=4) == 4
