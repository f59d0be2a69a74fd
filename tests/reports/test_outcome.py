import re

import pytest

from irp.charts.runs.earlier_runs import EarlierRun
from irp.charts.runs.known_costs import KnownCosts
from irp.model import Plan, evaluate
from irp.reports.outcome import what_changed, what_next
from irp.search import ranking_plan
from irp.solving import solve
from tests.support import random_instance

FEASIBLE = 2  # the seed of an instance that has a plan


def proven(cost):
    return KnownCosts(cost, bound=cost)


def ended(seed, **settings):
    instance = random_instance(seed, customers=6, periods=4, vehicles=1 + seed % 2, policy=("ou", "ml")[seed % 3 == 0])
    return solve(instance, **{"generations": 3, "population": 6, "seed": seed} | settings)


def test_what_changed_agrees_with_the_two_plans():
    kinds = set()
    for result in filter(lambda result: result.plan, map(ended, range(40))):
        first, best = (evaluate(result.instance, plan) for plan in (ranking_plan(result.instance), result.plan))
        words, saving = what_changed(result, first), first.cost.total - best.cost.total
        kinds.add(cut := "cut the cost" in words)
        assert f"{best.cost.total:,.2f}" in words
        assert cut == (first.feasible and saving > 0.005)
        if cut:
            by_driving = first.cost.transport - best.cost.transport
            assert ("driving less" in words) == (by_driving >= saving / 2)
            assert float(re.search(r"([\d.]+)%", words)[1]) == pytest.approx(100 * saving / first.cost.total, abs=0.1)
            assert ("instead of" in words) == (sum(map(len, first.loads)) != sum(map(len, result.plan.periods)))
    assert True in kinds


def test_a_run_that_gains_nothing_or_mends_the_first_plan_says_so():
    result = ended(FEASIBLE)
    assert "the same as the first plan" in what_changed(result, evaluate(result.instance, result.plan))
    assert "broke a rule" in what_changed(result, evaluate(result.instance, Plan.of([[]] * 4)))


@pytest.mark.parametrize(("factor", "words"), [(1, "the same as"), (2, "50.0% cheaper than"), (0.8, "25.0% dearer")])
def test_a_later_run_is_set_beside_the_last(factor, words):
    result = ended(FEASIBLE)
    last = EarlierRun(result.parameters, (0,), (factor * result.cost.total,), (0,))
    assert words in what_changed(result, evaluate(result.instance, result.plan), [last])


@pytest.mark.parametrize(
    ("settings", "share", "advice"),
    [
        ({"algorithm": "ga"}, 0.9, "choose MA"),
        ({"vns_depth": 0}, 0.9, "Find the best plan"),
        ({"vns_depth": 0, "pvns": 0}, 0.9, "choose an aim, which puts them all back"),
        ({"vns_depth": 0}, 1, "That is the optimum. Next, choose GA"),
        ({"algorithm": "ga"}, 1, "turn one dial"),
    ],
)
def test_what_to_try_next_follows_from_the_gap(settings, share, advice):
    result = ended(FEASIBLE, **settings)
    assert advice in what_next(result, proven(share * result.cost.total))


def test_the_advice_never_leads_back_to_a_run_that_was_made():
    ma, ga = (ended(FEASIBLE, algorithm=name, vns_depth=0) for name in ("ma", "ga"))
    deep, known = ended(FEASIBLE), proven(0.9 * ma.cost.total)
    earlier = [EarlierRun.of(run.parameters, run.history) for run in (ma, deep)]
    assert "MA and “Find the best plan”" in what_next(ga, known, earlier[:1])
    assert "turn one dial" in what_next(ga, known, earlier)


def test_a_small_instance_with_no_known_optimum_is_offered_a_proof():
    assert "Prove optimum" in what_next(ended(FEASIBLE), KnownCosts())
