from itertools import product

import pytest

from irp.exact import prove
from irp.model import Plan, Rule, evaluate, order_up_to
from irp.what_if.edits import add_visit, drop_visit, move_visit, reschedule, visits
from tests.support import random_instance, triangle


def test_order_up_to_refills_follow_the_visits():
    instance = triangle()
    plan = order_up_to(instance, [[[1]], [[1, 2]], []])
    assert visits(plan, 1) == [0, 1]
    assert drop_visit(instance, plan, 0, 1) == Plan.of([[], [[(1, 30), (2, 40)]], []])
    assert add_visit(instance, plan, 2, 2) == Plan.of([[[(1, 20)]], [[(1, 10), (2, 40)]], [[(2, 20)]]])
    assert move_visit(instance, plan, 1, 1, to=2) == Plan.of([[[(1, 20)]], [[(2, 40)]], [[(1, 20)]]])


def test_a_new_visit_joins_a_route_with_room_or_else_takes_an_idle_vehicle():
    plan = Plan.of([[], [[(2, 40)]], []])
    assert add_visit(triangle(vehicles=2), plan, 1, 1).periods[1] == (((1, 30), (2, 40)),)
    assert add_visit(triangle(vehicles=2, capacity=69), plan, 1, 1).periods[1] == (((2, 40),), ((1, 30),))
    alone = triangle(capacity=69)
    assert [fault.rule for fault in evaluate(alone, add_visit(alone, plan, 1, 1)).violations] == [Rule.CAPACITY]


def test_maximum_level_brings_little_where_stock_is_dear_and_much_where_it_is_cheap():
    instance = triangle(policy="ml", capacity=50)
    dear = add_visit(instance, Plan.of([[], [], []]), 1, 1)
    assert dear.periods[1] == (((1, 20),),)
    assert add_visit(instance, dear, 1, 2).periods[1] == (((2, 30), (1, 20)),)


@pytest.mark.parametrize(("seed", "policy", "vehicles"), list(product((1, 4, 5), ("ou", "ml"), (1, 2))))
def test_edits_touch_one_customer_and_never_beat_the_optimum(seed, policy, vehicles):
    instance = random_instance(seed, vehicles=vehicles, policy=policy)
    *_, proof = prove(instance, time_limit=60)
    plan, optimum = proof.best.plan, proof.bound
    for customer in (1, 2, 3):
        same = evaluate(instance, reschedule(instance, plan, customer, visits(plan, customer)))
        assert same.feasible
        assert same.cost.total == pytest.approx(optimum)
        for periods in ([], [0], [1], [2], [0, 1], [0, 2], [1, 2], [0, 1, 2]):
            edited = reschedule(instance, plan, customer, periods)
            evaluation = evaluate(instance, edited)
            assert visits(edited, customer) == periods
            assert [(t, stop) for t, _, stop in edited.stops() if stop.customer != customer] == [
                (t, stop) for t, _, stop in plan.stops() if stop.customer != customer
            ]
            assert {fault.rule for fault in evaluation.violations} <= {Rule.MINIMUM, Rule.CAPACITY, Rule.SUPPLIER_STOCK}
            assert not evaluation.feasible or evaluation.cost.total > optimum - 1e-6
