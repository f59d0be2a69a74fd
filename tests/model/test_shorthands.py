import pytest

from irp.model import InputError
from tests.support import triangle, with_fleet


def test_they_set_a_field_of_every_vehicle():
    (kind,) = triangle(vehicles=2, shift=480, trips=2, fixed_cost=30).fleet
    assert (kind.count, kind.capacity, kind.shift, kind.trips, kind.fixed_cost) == (2, 80, 480, 2, 30)
    mixed = with_fleet(triangle(), 1)
    assert [(k.name, k.fixed_cost, k.shift) for k in mixed.replace(shift=99).fleet] == [
        (k.name, k.fixed_cost, 99) for k in mixed.fleet
    ]


def test_those_that_change_nothing_leave_the_instance_plain():
    assert triangle(trips=1, fixed_cost=0, unloading=0, closed="", open_on="daily", shift=None) == triangle()


def test_they_set_the_times_of_the_places():
    assert triangle(unloading=10, loading=25).service.tolist() == [25, 10, 10]


@pytest.mark.parametrize("days", [{"closed": "Sun"}, {"closed": [3]}, {"open_on": "Mon-Sat"}, {"open_on": "1, 2, 9"}])
def test_closed_days_are_the_suppliers_and_limit_the_cover(days):
    instance = triangle(period_names="Fri", cover=2, **days)
    assert instance.closed.tolist() == [[False] * 3, [False] * 3, [True, False, False]]
    assert [customer.closing for customer in instance.customers] == [10, 20]


@pytest.mark.parametrize("bad", [{"shift": -1}, {"trips": 0}, {"unloading": "x"}, {"closed": 4}, {"cover": 61}])
def test_a_bad_one_is_named(bad):
    with pytest.raises(InputError) as caught:
        triangle(**bad)
    assert caught.value.field in bad
