import pytest

from irp.catalogue.samples import load_sample, samples
from irp.model.instance import RULES
from irp.ui.instances.draft import Draft
from irp.ui.instances.faults import build
from tests.support import random_instance, triangle


def edited(draft, node, **cells):
    supplier, *customers = (row | cells if i == node else row for i, row in enumerate(draft.rows))
    return draft.replace(supplier=supplier, customers=tuple(customers))


def places(draft):
    return [(fault.node, fault.column) for fault in build(draft)[1]]


@pytest.mark.parametrize("instance", [*(sample.instance for sample in samples()), random_instance(1)], ids=repr)
def test_an_untouched_draft_is_the_same_instance(instance):
    rules = {rule: getattr(instance, rule) for rule in (*RULES, "description") if rule != "closing_stock"}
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
