"""Edits, explanations and ways out with kinds of vehicle, shifts, closed days, a cover and locks."""

import re
from dataclasses import replace
from itertools import product

import pytest

import irp
from irp.model import Locks, Plan, Rule, VehicleKind, evaluate, order_up_to, why_infeasible
from irp.model.greedy_plan import greedy_plan
from irp.what_if.edits import add_visit, reschedule, visits
from irp.what_if.explanations import explain_customer, explain_delivery
from irp.what_if.ways_out import fewest_locks_to_lift, find_ways_out
from tests.support import random_instance, triangle, with_any_fleet, with_locks
from tests.what_if.test_ways_out import with_mill

VAN = VehicleKind(name="Van", capacity=80)
LORRY = VehicleKind(name="Lorry", capacity=200, fixed_cost=50)


def offers(instance):
    ways = find_ways_out(instance)
    assert all(evaluate(way.instance, way.plan).feasible for way in ways)
    return [way.words for way in ways]


def test_a_customer_beyond_every_shift():
    instance = triangle(fleet=[replace(VAN, shift=65), replace(LORRY, shift=60)], speed=6)
    assert "Mill runs short in period 2, because no shift can reach it" in why_infeasible(instance)
    assert offers(instance) == ["A shift of 100 minutes for Van instead of 65"]


def test_with_no_time_to_look_a_shift_is_still_no_longer_than_its_plan_needs(monkeypatch):
    monkeypatch.setattr("irp.what_if.ways_out.SECONDS", 0)
    (way,) = find_ways_out(triangle(fleet=[replace(VAN, shift=65)], speed=6))
    assert evaluate(way.instance, way.plan).feasible
    assert 100 <= way.instance.fleet[0].shift <= 125


def test_longer_shifts_are_shared_between_the_drivers():
    instance = triangle(fleet=[replace(VAN, shift=30), replace(LORRY, shift=30)], speed=6)
    assert offers(instance.replace(locks=Locks(kept=frozenset({(0, 1), (0, 2)}))))[0] == (
        "A shift of 100 minutes for Van instead of 30; a shift of 100 minutes for Lorry instead of 30"
    )


def test_each_change_to_a_fleet_is_offered_for_one_kind():
    fleet = [replace(VAN, name="Bike", capacity=1), replace(VAN, capacity=14)]
    assert offers(triangle(fleet=fleet, policy="ml", periods=4))[:3] == [
        "One more trip a period for Van, 2 in all",
        "A capacity of 18 for Van instead of 14",
        "One more vehicle of the kind Van, 2 in all",
    ]


def test_a_customer_that_is_closed_too_long_opens_on_one_day_or_gets_a_larger_tank():
    instance = with_mill(triangle(periods=6), closed="3-5")
    assert offers(instance) == ["Opening Mill in period 4", "A maximum of 85 at Mill instead of 60"]


def test_a_supplier_that_is_closed_too_long():
    instance = triangle(periods=7, period_names="Mon", capacity=200)
    instance = instance.replace(supplier=replace(instance.supplier, closed="Sat, Sun"))
    assert offers(instance) == ["Opening the supplier in period 7 (Sun)", "A maximum of 65 at Mill instead of 60"]


def test_a_smaller_cover_is_a_setting():
    instance = triangle(policy="ml", supplier=replace(triangle().supplier, start=80, production=0), cover=1.5)
    assert (find_ways_out(instance)[0].words, find_ways_out(instance)[0].settings) == (
        "A cover of 1 instead of 1.5",
        {"cover": 1},
    )


def test_only_the_locks_that_are_in_the_way_are_lifted():
    instance = triangle(locks=Locks(kept=frozenset({(0, 1)}), forbidden=frozenset({(0, 2), (1, 2), (2, 1)})))
    way = fewest_locks_to_lift(instance)
    assert way.words == offers(instance)[0] == "Lifting this lock: no visit to Mill in period 2"
    assert way.instance.locks == replace(instance.locks, forbidden=frozenset({(0, 2), (2, 1)}))
    assert way.settings == {}
    assert fewest_locks_to_lift(instance.replace(capacity=1)) is None


def test_a_fleet_at_its_limits_is_not_enlarged():
    fleet = [replace(VAN, capacity=1, count=12, trips=10, shift=5)]
    assert offers(triangle(fleet=fleet, speed=60)) == [
        "A shift of 10 minutes for each Van instead of 5; a capacity of 20 for each Van instead of 1"
    ]


@pytest.mark.parametrize("seed", range(5))
def test_every_impossible_instance_has_a_way_out(seed):
    instance = with_locks(with_any_fleet(random_instance(seed, 4, policy=["ou", "ml"][seed % 2]), seed), seed)
    instance = instance.replace(fleet=[replace(kind, shift=60) for kind in instance.fleet])
    assert irp.solve(instance, algorithm="exact").status == "infeasible"
    assert offers(instance)


def test_a_new_visit_goes_to_the_cheapest_vehicle_with_room_and_time():
    nothing, to_mill = Plan.of([[], [], []]), Plan.of([[], [[], [(2, 40)]], []])
    assert add_visit(triangle(fleet=[LORRY, VAN]), nothing, 1, 2) == to_mill
    for van in (replace(VAN, capacity=69), replace(VAN, shift=11)):
        instance = triangle(fleet=[LORRY, van], speed=60)
        assert add_visit(instance, to_mill, 1, 1).periods[1] == (((1, 30),), ((2, 40),))
    alone = triangle(fleet=[replace(VAN, shift=11)], speed=60)
    late = add_visit(alone, Plan.of([[], [[(2, 40)]], []]), 1, 1)
    assert [fault.rule for fault in evaluate(alone, late).violations] == [Rule.SHIFT]


def test_closed_days_shifts_and_locks_are_given_as_reasons():
    tours = [[[2]], [[1]], [[2]]]
    instance = with_mill(triangle(), closed=[2])
    plan = order_up_to(instance, tours)
    assert explain_delivery(instance, plan, 0, 2).endswith("It cannot wait, because it is closed in period 2.")
    assert explain_delivery(instance, plan, 1, 2).startswith("No visit, because it is closed in period 2. Its stock")

    instance = triangle(fleet=[replace(VAN, shift=11)], speed=60)
    assert explain_delivery(instance, plan, 1, 2).endswith("would keep Van out beyond its shift in period 2.")

    locked = replace(plan, locks=Locks(kept=frozenset({(0, 2)}), forbidden=frozenset({(1, 2)})))
    assert explain_delivery(triangle(), locked, 0, 2) == "This visit is locked."
    assert "because no visit is allowed in period 2" in explain_delivery(triangle(), locked, 1, 2)


def test_every_figure_is_the_evaluators_and_nobody_else_changes_vehicle():
    priced = 0
    for seed in range(20):
        instance = with_any_fleet(random_instance(seed, 4, 4, policy=["ou", "ml"][seed % 2]), seed)
        if not (plan := greedy_plan(instance)):
            continue
        for period, customer in product(range(4), range(1, 5)):
            sentence = explain_delivery(instance, plan, period, customer)
            assert "break a rule" not in sentence + explain_customer(instance, plan, customer)
            added = reschedule(instance, plan, customer, {period, *visits(plan, customer)})
            others = [[each for each in one.stops() if each[2].customer != customer] for one in (plan, added)]
            assert others[0] == others[1]
            if found := re.search(r"Adding one would cost ([\d.]+) more", sentence):
                then, priced = evaluate(instance, added), priced + 1
                assert then.feasible
                extra = then.cost.total - evaluate(instance, plan).cost.total
                assert extra == pytest.approx(float(found[1]), abs=0.005)
    assert priced >= 10
