from dataclasses import astuple, replace

import pytest

from irp.model import InputError, Plan, Rule, evaluate, order_up_to, why_infeasible
from tests.brute_force import optimum
from tests.support import random_instance, triangle

ONE_TRIP = Plan.of([[], [[(1, 30), (2, 40)]], []])


def test_a_plan_priced_by_hand():
    evaluation = evaluate(triangle(), ONE_TRIP)
    assert evaluation.feasible
    assert evaluation.stock.T.tolist() == [[100, 130, 90, 120], [10, 0, 20, 10], [40, 20, 40, 20]]
    assert astuple(evaluation.cost) == pytest.approx((3 + 4 + 5, 0.1 * 440, 0.2 * 40 + 0.05 * 120))
    assert evaluation.loads == ((), (70,), ())
    assert order_up_to(triangle(), [[], [[1, 2]], []]) == ONE_TRIP


def test_the_starting_stock_can_be_left_uncharged():
    assert evaluate(triangle(initial_holding=False), ONE_TRIP).cost.total == pytest.approx(70 - 10 - 2 - 2)


@pytest.mark.parametrize(
    ("changes", "second_period", "rule", "words"),
    [
        ({}, [[(1, 30)], [(2, 40)]], Rule.FLEET, "there are 2 routes for a fleet of 1"),
        ({"policy": "ml"}, [[(1, 15), (2, 40), (1, 15)]], Rule.ONE_VISIT, "Harbour is visited 2 times"),
        ({"capacity": 69}, [[(1, 30), (2, 40)]], Rule.CAPACITY, "vehicle 1 carries 70 but holds 69"),
        ({}, [[(1, 31), (2, 40)]], Rule.MAXIMUM, "Harbour gets 31 but has room for only 30"),
        ({}, [[(1, 25), (2, 40)]], Rule.ORDER_UP_TO, "Harbour gets 25 but needs 30 to be filled up"),
        ({}, [[(1, -1), (2, 40)]], Rule.QUANTITY, "Harbour gets a negative quantity, -1"),
        ({}, [[(2, 40)]], Rule.MINIMUM, "Harbour runs out: it is 10 short"),
        ({}, [[(1, 30)]], Rule.MINIMUM, "Mill falls to 0, below its minimum of 5"),
        (
            {"supplier": replace(triangle().supplier, start=0)},
            [[(1, 30), (2, 40)]],
            Rule.SUPPLIER_STOCK,
            "the supplier runs out: it is 10 short",
        ),
    ],
)
def test_each_broken_rule_is_put_in_words(changes, second_period, rule, words):
    first = evaluate(triangle(**changes), Plan.of([[], second_period, []])).violations[0]
    assert (first.rule, first.period, str(first)) == (rule, 1, f"In period 2, {words}.")


def test_maximum_level_allows_any_quantity_that_fits():
    assert evaluate(triangle(policy="ml"), Plan.of([[], [[(1, 20), (2, 25)]], []])).feasible


@pytest.mark.parametrize(
    ("periods", "words"),
    [([[], []], "has 2 periods"), ([[[(3, 1)]], [], []], "customer 3"), ([[[(1, "nan")]], [], []], "finite")],
)
def test_a_plan_for_another_instance_is_bad_input(periods, words):
    with pytest.raises(InputError, match=words):
        evaluate(triangle(), Plan.of(periods))


@pytest.mark.parametrize("policy", ["ou", "ml"])
def test_an_instance_is_called_infeasible_only_if_it_is(policy):
    squeezed = (random_instance(seed, policy=policy).replace(capacity=8 + seed % 15) for seed in range(60))
    accused = [instance for instance in squeezed if why_infeasible(instance)]
    assert len(accused) > 10
    assert all(optimum(instance) is None for instance in accused)
