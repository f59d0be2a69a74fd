"""Kinds of vehicle, time, closed days and cover, in the model and its evaluator."""

from dataclasses import replace

import pytest

from irp.formats.instances.instance_json import instance_document, instance_from
from irp.model import InputError, Plan, Rule, VehicleKind, evaluate
from irp.model.restatement import Restatement
from tests.support import triangle

VAN = VehicleKind(name="Van", capacity=25, fixed_cost=7, shift=40, trips=2)
LORRY = VehicleKind(name="Lorry", capacity=80, count=2, fixed_cost=20, cost_factor=1.5)
HARBOUR, MILL = [(1, 20)], [(2, 20)]


def mixed(**changes):
    """At 60 an hour, each unit of distance is a minute. Loading takes 5, and unloading 2."""
    plain = triangle()
    customers = tuple(replace(customer, service=2) for customer in plain.customers)
    timed = plain.replace(supplier=replace(plain.supplier, service=5), customers=customers, speed=60)
    return timed.replace(**{"fleet": (VAN, LORRY), "policy": "ml"} | changes)


def closed(days, node=1, **changes):
    instance = triangle(**changes)
    supplier, *customers = (replace(n, closed=days) if i == node else n for i, n in enumerate(instance.nodes))
    return instance.replace(supplier=supplier, customers=tuple(customers))


def first_day(instance, *routes):
    played = evaluate(instance, Plan.of([routes, [], []]))
    return played, [str(fault) for fault in played.violations if fault.period == 0]


def test_a_routes_place_says_who_drives_it():
    assert [slot.title for slot in mixed().slots] == ["Van, trip 1", "Van, trip 2", "Lorry 1", "Lorry 2"]
    assert (mixed().capacity, mixed().vehicles, mixed().fleet_capacity) == (80, 3, 210)
    played, faults = first_day(mixed(), [], HARBOUR, [], MILL)
    assert (played.transport[0], played.fixed_cost, faults) == ((0, 6 + 7, 0, 1.5 * 10 + 20), 27, [])


def test_a_vehicle_pays_its_fixed_cost_once_and_its_trips_share_a_shift():
    played, faults = first_day(mixed(), HARBOUR, MILL)
    assert (played.cost.transport, played.minutes[0], faults) == (6 + 10 + 7, (13, 17), [])
    _, faults = first_day(mixed(fleet=[replace(VAN, shift=29)]), HARBOUR, MILL)
    assert faults == ["In period 1, Van works 30 minutes but has a shift of 29."]


def test_each_vehicle_has_its_own_capacity():
    played, faults = first_day(mixed(), [], HARBOUR + MILL)
    assert faults == ["In period 1, Van carries 40 on trip 2 but holds 25."]
    assert played.violations[0].slot == 1
    assert first_day(mixed(), [], [], HARBOUR + MILL)[1] == []
    assert first_day(mixed(), [], [], [], [], HARBOUR)[0].violations[0].rule is Rule.FLEET


def test_empty_routes_count_for_nothing_where_the_vehicles_are_alike():
    assert first_day(triangle(), [], HARBOUR)[1] == []
    assert Plan.of([[[], HARBOUR, []]], triangle()) == Plan.of([[HARBOUR]]) != Plan.of([[[], HARBOUR, []]], mixed())


def test_durations_take_the_place_of_the_speed_and_a_detour_lengthens_only_straight_lines():
    table = [[0, 1, 2], [30, 0, 4], [5, 6, 0]]
    assert first_day(mixed(duration_matrix=table), HARBOUR)[0].minutes[0] == (5 + 1 + 2 + 30,)
    assert mixed(duration_matrix=table).directed
    played, _ = first_day(mixed(detour=1.5), HARBOUR)
    assert (played.minutes[0], played.transport[0]) == ((5 + 9 + 2,), (9 + 7,))
    assert mixed(detour=1.5, distance_matrix=table).distances.tolist() == table


def test_a_closed_place_is_not_visited():
    assert first_day(closed([1]), HARBOUR)[1] == ["In period 1, Harbour is visited although it is closed."]
    assert first_day(closed([2]), HARBOUR)[1] == []
    assert first_day(closed([1], 0), HARBOUR)[1] == ["In period 1, a vehicle goes out although the supplier is closed."]


@pytest.mark.parametrize("text", ["Sat, Sun", "saturdays and sundays", "Sat-Sun", "Weekend", "Sa/Su", "sat sun", "2-3"])
@pytest.mark.parametrize("names", ["Fri", "2027-03-05"])
def test_closed_days_as_people_write_them(text, names):
    instance = closed(text, period_names=names)
    assert instance.closed[:, 1].tolist() == [False, True, True]
    assert instance.fingerprint == closed([2, 3]).fingerprint != triangle().fingerprint


@pytest.mark.parametrize(
    ("days", "cause"), [("Sat", "no weekday is known"), ("Easter", "'Easter'"), ([4], "period 4"), ([0], "between 1")]
)
def test_a_closed_day_that_cannot_be_placed_is_refused(days, cause):
    with pytest.raises(InputError, match=cause):
        closed(days)


def test_json_gives_closed_periods_by_number_and_keeps_a_weekday_beyond_the_horizon():
    instance = closed("Mon, Sun, 2", period_names="Mon").replace(fleet=(VAN, LORRY), duration_matrix=mixed().distances)
    document = instance_document(instance)
    assert (document["version"], document["customers"][0]["closed"]) == (3, [1, 2])
    assert not {"capacity", "vehicles"} & document.keys()
    assert instance_from(document, "") == instance
    assert instance.replace(periods=7).closed[:, 1].nonzero()[0].tolist() == [0, 1, 6]


def test_cover_goes_as_far_as_the_tank_and_the_closed_days_allow():
    def closings(instance, cover):
        return [customer.closing for customer in instance.replace(cover=cover).customers]

    assert closings(triangle(), 1) == [10, 25]
    assert closings(triangle(), 2) == [20, 40]
    assert closings(closed([3]), 2) == [10, 40]
    assert closings(closed([3], 0), 2) == [10, 20]
    assert triangle().replace(cover=2).replace(cover=0) == triangle()


def test_only_a_fleet_of_one_kind_takes_a_new_size():
    assert mixed(fleet=[VAN]).replace(vehicles=3, capacity=9).fleet == (replace(VAN, count=3, capacity=9),)
    with pytest.raises(InputError, match="several kinds, Van and Lorry"):
        mixed().replace(vehicles=2)
    with pytest.raises(InputError, match="one or the other"):
        triangle(fleet=[VAN], capacity=3)
    with pytest.raises(InputError, match="2 vehicles are called Van"):
        triangle(fleet=[VAN, VAN])


def test_a_fleet_is_restated_with_the_rest():
    large = mixed(cost_per_km=1e5, distance_matrix=mixed().distances, fleet=[replace(VAN, fixed_cost=7e5)])
    restated = Restatement.of(large)
    assert restated.money > 1
    ours, theirs = (first_day(each, HARBOUR, MILL)[0] for each in (large, restated.instance))
    assert (theirs.cost.transport * restated.money, theirs.minutes) == (ours.cost.transport, ours.minutes)
