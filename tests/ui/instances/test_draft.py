from dataclasses import replace

import pytest

from irp.catalogue.samples import load_sample, samples
from irp.model.instance import ENDINGS, RULES
from irp.ui.instances.draft import Draft
from irp.ui.instances.faults import build
from tests.support import random_instance, triangle, with_fleet


def edited(draft, node, **cells):
    supplier, *customers = (row | cells if i == node else row for i, row in enumerate(draft.rows))
    return draft.replace(supplier=supplier, customers=tuple(customers))


def places(draft):
    return [(fault.node, fault.column) for fault in build(draft)[1]]


@pytest.mark.parametrize("instance", [*(sample.instance for sample in samples()), random_instance(1)], ids=repr)
def test_an_untouched_draft_is_the_same_instance(instance):
    rules = {rule: getattr(instance, rule) for rule in (*RULES, "description") if rule not in ENDINGS}
    assert build(Draft.of(instance), **rules) == (instance, [])


def test_own_distances_survive_edits_and_removals_but_not_a_new_place():
    instance = load_sample("helsinki-cafes")
    draft = edited(Draft.of(instance), 3, demand=1, closing=2).without_customer(1)
    fewer, _ = build(draft)
    assert (fewer.lengths() == instance.lengths([0, *range(2, 16)])).all() and fewer.customers[1].closing == 2
    assert fewer.way((1, 2)) == instance.way((2, 3)) and fewer.units == instance.units
    assert build(draft.with_horizon(7, False))[0].period_names[4:] == ("Fri", "Sat", "Sun")
    for changed, words in ((draft.with_customer_at(25, 60), "is new"), (draft.with_node_at(1, 25, 60), "has moved")):
        assert words in build(changed)[1][0].message
        assert build(changed.replace(roads=None))[0].distance_matrix is None


def test_every_bad_cell_is_found_and_the_good_edits_stay():
    draft = edited(Draft.of(triangle()), 0, production=None)
    draft = edited(draft, 1, demand=-1, holding=float("inf"), x=9)
    draft = edited(draft, 2, start=61)
    assert places(draft) == [(0, "production"), (1, "demand"), (1, "holding"), (2, "start")]
    assert build(draft)[1][1].message == "For Harbour this must be at least 0, not -1."

    mended = edited(edited(edited(draft, 0, production=5), 1, demand=1, holding=1), 2, start=6)
    assert build(mended)[0].customers[0].x == 9


def test_the_bad_period_is_named():
    draft = edited(Draft.of(triangle()).with_horizon(3, per_period=True), 2, demand_2=-5)
    assert places(draft) == [(2, "demand_2")]


def test_a_blank_name_or_minimum_has_a_default():
    instance, _ = build(edited(Draft.of(triangle()), 2, name=None, minimum=None))
    assert (instance.customers[1].name, instance.customers[1].minimum) == ("Customer 2", 0)


def test_degrees_are_checked_only_on_a_geographic_map():
    draft = edited(Draft.of(triangle()), 1, x=-120, y=91)
    assert places(draft) == []
    assert places(draft.replace(cost_per_km=1)) == [(1, "y")]


def test_an_instance_needs_a_customer():
    assert places(Draft.of(triangle()).without_customer(2).without_customer(1)) == [(None, None)]


def test_added_periods_repeat_the_last_and_one_amount_is_the_mean():
    draft = edited(Draft.of(triangle()).with_horizon(2, per_period=True), 1, demand_2=20)
    longer = draft.with_horizon(4, per_period=True)
    assert build(longer)[0].customers[0].demand == (10, 20, 20, 20)
    assert build(longer.with_horizon(4, per_period=False))[0].customers[0].demand == 17.5


def test_an_unread_cell_is_neither_averaged_away_nor_copied_to_a_new_customer():
    draft = edited(Draft.of(triangle()).with_horizon(2, per_period=True), 1, demand_2="1,250", maximum="2 t")
    assert places(draft.with_horizon(2, per_period=False).with_customer_at(7, 8)) == [(1, "demand"), (1, "maximum")]


def test_a_customer_added_on_the_map_is_valid_and_has_a_name_of_its_own():
    draft = edited(Draft.of(triangle()), 1, name="Customer 3").with_customer_at(7, 8)
    added = build(draft)[0].customers[-1]
    assert (added.name, added.x, added.y) == ("Customer 4", 7, 8)
    assert build(draft.replace(customers=()).with_customer_at(1, 2))[0].size == 1


def test_moving_the_supplier_moves_nobody_else():
    instance, _ = build(Draft.of(triangle()).with_node_at(0, 1, 2))
    assert (instance.supplier.x, instance.supplier.y) == (1, 2)
    assert instance.customers == triangle().customers


FARMS = load_sample("farm-fuel")


def with_kind(draft, **cells):
    return draft.replace(fleet=(draft.fleet[0] | cells, *draft.fleet[1:]))


@pytest.mark.parametrize(
    "change",
    [
        lambda draft: edited(draft, 1, demand=100),
        lambda draft: draft.with_horizon(14, per_period=True),
        lambda draft: draft.with_customer_at(-3, 52.2),
        lambda draft: draft.without_customer(40),
        lambda draft: draft.with_degrees(False),
        lambda draft: Draft.of_kept(draft.kept_with(FARMS)),
    ],
)
def test_no_edit_loses_the_fleet_the_times_the_closed_days_or_the_cover(change):
    instance, _ = build(change(Draft.of(FARMS)))
    assert (instance.fleet, instance.speed, instance.detour, instance.cover) == (FARMS.fleet, 45, 1.3, 2)
    assert (instance.closed[:7, :40] == FARMS.closed[:, :40]).all()
    assert (instance.service[:40] == FARMS.service[:40]).all() and instance.service.all()


def test_a_typed_closing_stock_overrules_the_cover_for_its_customer_alone():
    instance, _ = build(edited(Draft.of(FARMS), 1, closing=500))
    assert instance.customers == (replace(FARMS.customers[0], closing=500), *FARMS.customers[1:])


def test_driving_times_survive_a_removal_and_leave_their_speed_when_they_are_dropped():
    timed = with_fleet(random_instance(2, 4, 3), 2).replace(speed=30, detour=1, round_distances=False)
    instance = timed.replace(speed=None, duration_matrix=timed.durations)
    draft = Draft.of(instance)
    assert (build(draft.without_customer(4))[0].durations == instance.durations[:4, :4]).all()
    assert "driving times are not known" in build(draft.with_customer_at(1, 2))[1][0].message
    assert build(draft.without_roads())[0].speed == 30


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"capacity": None}, "Vehicles, row 1: Tanker needs a capacity."),
        ({"trips": 1.5}, "number of trips of Tanker"),
        ({"shift": "long"}, "shift of Tanker"),
        ({"name": "Van"}, "2 vehicles are called Van"),
    ],
)
def test_a_fault_in_a_kind_of_vehicle_is_named(cells, words):
    (fault,) = build(with_kind(Draft.of(FARMS), **cells))[1]
    assert words in fault.message


def test_a_closed_weekday_needs_named_periods():
    draft = edited(Draft.of(triangle()), 1, closed="Tue")
    assert "under Labels" in build(draft)[1][0].message
    assert build(draft.with_setting("period_names", "Mon"))[0].closed[:, 1].tolist() == [False, True, False]
