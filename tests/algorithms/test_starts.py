"""HAIR and the exact method begin from a given plan, feasible or not."""

import pytest

import irp
from irp.model import Locks, Plan, evaluate, order_up_to
from tests.support import random_instance, triangle

BROKEN = {
    "no visits": [[], [], []],
    "too many routes and visits": [[[(1, 5)], [(2, 5), (1, 5)]], [], [[], [(2, 0)]]],
    "wild quantities": [[[(1, -4), (2, 1e6)]], [], [[(1, 1e-9)]]],
}


@pytest.mark.parametrize("policy", ["ou", "ml"])
def test_hair_sets_out_from_the_given_plan(policy):
    instance = random_instance(4, customers=6, policy=policy).replace(capacity=100)
    instance = instance.replace(supplier=irp.Supplier(x=50, y=50, start=1000, production=0, holding=0.3))
    best = irp.solve(instance, algorithm="exact")
    given, usual = (irp.solve(instance, algorithm="hair", generations=3, start=start) for start in (best.plan, None))
    assert given.history[0].current.cost == pytest.approx(best.cost.total)
    assert usual.history[0].current.cost > best.cost.total + 1
    assert given.cost.total <= best.cost.total


@pytest.mark.parametrize("policy", ["ou", "ml"])
@pytest.mark.parametrize("algorithm", ["hair", "exact"])
@pytest.mark.parametrize("case", BROKEN)
def test_a_broken_plan_is_mended(case, algorithm, policy):
    instance = triangle(policy=policy)
    optimum = irp.solve(instance, algorithm="exact").cost.total
    result = irp.solve(instance, algorithm=algorithm, generations=5, start=Plan.of(BROKEN[case]))
    assert evaluate(instance, result.plan).feasible
    assert result.cost.total == pytest.approx(optimum)


def test_the_exact_method_keeps_the_locks_of_its_start():
    instance = triangle()
    daily = order_up_to(instance, [[[1, 2]]] * 3)
    result = irp.solve(instance, algorithm="exact", start=Plan(daily.periods, Locks(kept=frozenset({(2, 1)}))))
    assert (2, 1) in {(period, stop.customer) for period, _, stop in result.plan.stops()}
    assert irp.solve(instance, algorithm="exact").cost.total < result.cost.total < evaluate(instance, daily).cost.total
