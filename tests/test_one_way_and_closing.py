"""Every algorithm, on distances that are neither symmetric nor metric, and with closing stocks."""

from dataclasses import replace

import pytest

from irp.model import InputError, Plan, Rule, evaluate, why_infeasible
from irp.model.greedy_plan import greedy_plan
from irp.solving import solve
from irp.what_if.explanations import explain_customer, explain_delivery
from irp.what_if.ways_out import find_ways_out
from tests.brute_force import optimum
from tests.support import one_way, random_instance, triangle, with_closing

ONE_WAY = [[0, 3, 90], [40, 0, 2], [5, 70, 0]]


def test_a_reversed_route_has_its_own_cost():
    instance = triangle(distance_matrix=ONE_WAY)
    stops = [(1, 30), (2, 40)]
    costs = [evaluate(instance, Plan.of([[], [route], []])).cost.transport for route in (stops, stops[::-1])]
    assert costs == [3 + 2 + 5, 90 + 70 + 40]


@pytest.mark.parametrize("policy", ["ou", "ml"])
@pytest.mark.parametrize("vehicles", [1, 2])
@pytest.mark.parametrize("seed", range(6))
@pytest.mark.slow
def test_the_exact_method_and_the_ma_equal_brute_force(seed, vehicles, policy):
    instance = one_way(random_instance(seed, customers=3, periods=3, vehicles=vehicles, policy=policy), seed)
    instance = with_closing(instance, seed) if seed % 2 else instance
    best, proof = optimum(instance), solve(instance, algorithm="exact")
    if best is None:
        assert proof.status == "infeasible" and greedy_plan(instance) is None
        return
    assert proof.status == "optimal" and proof.cost.total == pytest.approx(best)
    assert solve(instance, generations=60).cost.total == pytest.approx(best)


@pytest.mark.parametrize("algorithm", ["ma", "exact"])
def test_a_shortcut_past_a_full_customer_is_taken(algorithm):
    harbour, mill = triangle().customers
    full = replace(harbour, start=harbour.maximum, demand=0)
    result = solve(triangle(distance_matrix=ONE_WAY, customers=(full, mill), policy="ml"), algorithm=algorithm)
    assert result.cost.transport == 3 + 2 + 5


@pytest.mark.parametrize("policy", ["ou", "ml"])
@pytest.mark.parametrize("settings", [{"algorithm": "ga"}, {"algorithm": "ga", "scope": "routes"}, {}])
def test_everyone_ends_where_they_began(settings, policy):
    instance = triangle(closing_stock="start", policy=policy)
    result = solve(instance, generations=10, **settings)
    assert (evaluate(instance, result.plan).stock[-1, 1:] >= instance.start[1:]).all()
    assert result.cost.total > solve(triangle(policy=policy), generations=10).cost.total


def test_the_evaluator_and_the_explanations_name_the_closing_stock():
    instance = triangle(closing_stock="start")
    (fault,) = evaluate(instance, Plan.of([[], [[(1, 30), (2, 40)]], []])).violations
    assert (fault.rule, fault.message) == (
        Rule.CLOSING,
        "In period 3, Mill ends with 20, below its closing stock of 40.",
    )
    plan = Plan.of([[], [[(1, 30), (2, 40)]], [[(2, 20)]]])
    assert "Without this visit it ends below its closing stock." in explain_delivery(instance, plan, 2, 2)
    named = instance.replace(period_names="Mon", units={"quantity": "kg"})
    assert explain_customer(named, plan, 2).startswith("Mill gets 60 kg in 2 visits, in periods 2 (Tue) and 3 (Wed).")


def test_a_closing_stock_that_no_store_can_end_with():
    harbour, mill = triangle().customers
    instance = triangle(customers=(replace(harbour, closing=25), mill))
    assert "cannot end with more than 20: its maximum of 30 less its last demand of 10" in why_infeasible(instance)
    assert any(way.instance.customers[0].closing == 20 for way in find_ways_out(instance))
    with pytest.raises(InputError, match="closing stock of Mill must be at least its minimum of 5"):
        replace(mill, closing=4)


def test_only_what_changes_the_problem_changes_the_fingerprint():
    assert triangle(period_names="Mon", units={"cost": "€"}).fingerprint == triangle().fingerprint
    others = [triangle(), triangle(closing_stock="start"), triangle(distance_matrix=ONE_WAY)]
    others.append(triangle(distance_matrix=list(zip(*ONE_WAY, strict=True))))
    assert len({instance.fingerprint for instance in others}) == 4
    turned = triangle(customers=triangle().customers[::-1], distance_matrix=others[2].lengths([0, 2, 1]))
    assert turned.fingerprint == others[2].fingerprint


@pytest.mark.parametrize(
    ("given", "names"),
    [
        ("sat", ("sat", "Sun", "Mon")),
        ("2027-02-22, 2027-03-01", ("2027-02-22", "2027-03-01", "2027-03-08")),
        ("Early; Noon, or so; Late", ("Early", "Noon, or so", "Late")),
    ],
)
def test_names_of_periods_are_continued_where_that_is_plain(given, names):
    assert triangle(period_names=given).period_names == names
    with pytest.raises(InputError, match="the list has 2 names for 3 periods"):
        triangle(period_names="Early, Late")
