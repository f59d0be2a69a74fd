"""The exact method finds the true optimum, or proves that there is none."""

import csv
import math
from dataclasses import replace
from itertools import product

import pytest

from irp.exact import point, prove
from irp.formats import load_instance
from irp.model import Customer, Instance, Plan, Supplier, evaluate, order_up_to
from irp.model.greedy_plan import greedy_plan
from tests.brute_force import optimum
from tests.support import random_instance, triangle

POLICIES = ("ou", "ml")


def proven_cost(instance, start=None):
    """Checks every snapshot on the way. None for an instance proven infeasible."""
    history = list(prove(instance, time_limit=300, start=start))
    bounds, last = [snapshot.bound for snapshot in history], history[-1]
    assert bounds[:-1] == sorted(bounds[:-1])
    assert max(bounds) <= last.bound + 1e-6
    if last.best is None:
        assert last.bound == math.inf
        return None
    evaluation = evaluate(instance, last.best.plan)
    assert evaluation.violations == ()
    assert last.best.cost == evaluation.cost
    assert last.bound == evaluation.cost.total
    return last.bound


def with_customers(instance, change):
    return instance.replace(customers=tuple(replace(each, **change(each)) for each in instance.customers))


def rescaled(instance, amounts, money=1.0):
    """The same problem in other units."""

    def node(old, *fields):
        changes = {field: getattr(old, field) for field in fields}
        changes = {
            field: tuple(each * amounts for each in value) if isinstance(value, tuple) else value * amounts
            for field, value in changes.items()
        }
        return replace(old, x=old.x * money, y=old.y * money, holding=old.holding * money / amounts, **changes)

    return instance.replace(
        supplier=node(instance.supplier, "start", "production"),
        customers=tuple(node(each, "start", "maximum", "minimum", "demand") for each in instance.customers),
        capacity=instance.capacity * amounts,
    )


def test_brute_force_by_hand():
    # One trip of 12 in period 2. Holding: supplier 0.1 x 440, Harbour 0.2 x 40, Mill 0.05 x 120.
    assert optimum(triangle()) == pytest.approx(12 + 44 + 8 + 6)
    # Harbour, where stock is dear, gets 20 instead of 30: 10 units cost 0.1 less for two periods.
    assert optimum(triangle(policy="ml")) == pytest.approx(68)
    assert optimum(triangle(capacity=5)) is None


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("shape", [(3, 3, 1), (3, 3, 2), (3, 3, 3), (5, 1, 3), (4, 2, 2), (1, 6, 1)])
def test_agrees_with_brute_force_with_and_without_a_start(shape, policy):
    for seed in range(8):
        instance = random_instance(seed, *shape, policy)
        expected = pytest.approx(optimum(instance))
        assert proven_cost(instance) == expected
        assert proven_cost(instance, greedy_plan(instance)) == expected


@pytest.mark.parametrize(("policy", "vehicles"), list(product(POLICIES, (1, 2, 3))))
def test_agrees_with_brute_force_on_which_tight_instances_have_a_plan(policy, vehicles):
    instance = random_instance(4, vehicles=vehicles, policy=policy)
    tight = [instance.replace(capacity=capacity / vehicles) for capacity in (6, 12, 18, 24, 36, 72)]
    expected = [optimum(each) for each in tight]
    assert expected[0] is None
    assert expected[-1] is not None
    assert [proven_cost(each) for each in tight] == pytest.approx(expected)


@pytest.mark.parametrize(("policy", "vehicles"), list(product(POLICIES, (1, 2))))
def test_the_search_for_cuts_that_larger_instances_use(policy, vehicles, monkeypatch):
    instances = [random_instance(seed, 6, 2, vehicles, policy) for seed in range(4)]
    expected = [proven_cost(instance) for instance in instances]
    monkeypatch.setattr(point, "FEW_CUSTOMERS", 3)
    assert [proven_cost(instance) for instance in instances] == pytest.approx(expected)


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize(("amounts", "money"), [(1 / 3, 1), (1e-4, 1), (1e9 / 7, 1), (1, 1e-6), (1e6, 1e6)])
def test_units_do_not_matter(amounts, money, policy):
    for seed in range(4):
        instance = random_instance(seed, vehicles=2, policy=policy)
        cost = optimum(instance)
        expected = cost and pytest.approx(cost * money, rel=1e-7)
        assert proven_cost(rescaled(instance, amounts, money)) == expected


ODDITIES = {
    "start below the minimum": lambda base: with_customers(base, lambda each: {"start": 0, "minimum": 1}),
    "no demand": lambda base: with_customers(base, lambda _: {"demand": 0}),
    "all in one place": lambda base: with_customers(base, lambda _: {"x": 50, "y": 50}),
    "no capacity": lambda base: base.replace(capacity=0),
    "unlimited vehicle": lambda base: base.replace(capacity=1e12),
    "unlimited stores": lambda base: with_customers(base, lambda _: {"maximum": 1e9}),
    "unlimited supplier": lambda base: base.replace(supplier=replace(base.supplier, start=1e12, holding=0)),
    "empty supplier": lambda base: base.replace(supplier=replace(base.supplier, start=0)),
    "many vehicles": lambda base: base.replace(vehicles=50, capacity=15),
}


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("oddity", ODDITIES)
def test_odd_instances(oddity, policy):
    for seed in (1, 4):
        instance = ODDITIES[oddity](random_instance(seed, policy=policy))
        assert proven_cost(instance) == pytest.approx(optimum(instance))


def line(*customers, **rules):
    """One period, no holding cost, and customers given as (x, start, maximum) that must end full."""
    return Instance(
        supplier=Supplier(x=0, y=0, start=1e12, production=0, holding=0),
        customers=tuple(
            Customer(name=f"At {x}", x=x, y=0, start=start, maximum=maximum, demand=maximum, holding=0)
            for x, start, maximum in customers
        ),
        periods=1,
        **rules,
    )


@pytest.mark.parametrize("policy", POLICIES)
def test_an_empty_visit_pays_when_rounding_makes_it_a_shortcut(policy):
    assert proven_cost(line((1.4, 5, 5), (2.8, 0, 5), capacity=5, policy=policy, round_distances=True)) == 1 + 1 + 3


@pytest.mark.parametrize("policy", POLICIES)
def test_an_overload_of_one_in_a_billion_is_an_overload(policy):
    customers = (10, 0, 1e9), (11, 0, 1e9 + 1)
    assert proven_cost(line(*customers, capacity=2e9 + 1, policy=policy)) == 22
    assert proven_cost(line(*customers, capacity=2e9, policy=policy)) is None
    assert proven_cost(line(*customers, capacity=2e9, policy=policy, vehicles=2)) == 20 + 22


def test_whole_amounts_give_whole_quantities():
    *_, last = prove(random_instance(3, 5, 3, 2, "ml"), time_limit=300)
    assert {stop.quantity % 1 for _, _, stop in last.best.plan.stops()} == {0}


def test_an_optimal_start_is_kept_and_a_broken_one_ignored():
    best = order_up_to(triangle(), [[], [[2, 1]], []])
    *_, last = prove(triangle(), time_limit=300, start=best)
    assert (last.best.plan, last.bound) == (best, last.best.cost.total)
    assert proven_cost(triangle(), Plan.of([[], [], []])) == pytest.approx(70)


@pytest.mark.parametrize(
    "file", ["lowcost_H3/abs1n5", "highcost_H6/abs2n5", "lowcost_H3/abs3n10", "highcost_H3/abs1n15"]
)
def test_published_optima(benchmarks, file):
    name = f"small/Instances_{file}.dat"
    with (benchmarks / "reference.csv").open() as table:
        (cost,) = (row["cost"] for row in csv.DictReader(table) if (row["file"], row["policy"]) == (name, "ou"))
    assert proven_cost(load_instance(benchmarks / name)) == pytest.approx(float(cost), abs=0.005)


def test_published_fleets(benchmarks):
    assert proven_cost(load_instance(benchmarks / "dimacs/S_abs1n5_2_L3.dat")) == pytest.approx(1373.41, abs=0.005)
    assert proven_cost(load_instance(benchmarks / "dimacs/S_abs5n5_5_L6.dat")) is None
