from dataclasses import replace

import pytest

import irp
from irp.experiments.running.records import Job
from irp.model import InputError, Parameters, Snapshot, Status, StopSignal
from irp.model.greedy_plan import greedy_plan
from irp.model.parameters import DEFAULT_OPERATORS
from irp.solving import conclude, or_greedy_plan, solve
from tests.support import triangle


def test_a_result_says_which_settings_made_it():
    seen = []
    result = solve(triangle(), Parameters(seed=4), pm=0.3, on_snapshot=seen.append)
    filled_in = {"population": 50, "generations": 200, "vns_depth": 6, **DEFAULT_OPERATORS}
    assert result.parameters == Parameters(seed=4, pm=0.3, **filled_in)
    assert (result.status, result.generations) == (Status.FEASIBLE, 200)
    assert list(result.history) == seen


def test_a_plainly_impossible_instance_is_not_searched():
    harbour, mill = triangle().customers
    result = solve(triangle(customers=(replace(harbour, demand=90, maximum=60), mill)))
    assert (result.status, result.plan, result.history) == (Status.INFEASIBLE, None, ())
    assert result.reason == "Harbour uses 90 a period but holds only 60."


def test_only_the_exact_method_calls_a_subtle_case_infeasible():
    # Three deliveries of 20 fit two vehicles of 30 in total, but not one by one.
    customers = [replace(triangle().customers[0], x=x, start=0, maximum=20) for x in (1, 2, 3)]
    instance = triangle(customers=customers, periods=1, vehicles=2, capacity=30)
    searched = solve(instance, generations=20)
    assert (searched.status, searched.plan) == (Status.NOT_FOUND, None)
    assert solve(instance, algorithm="exact").status is Status.INFEASIBLE


def test_a_bad_setting_is_named():
    with pytest.raises(InputError, match=r"Pc must be between 0 and 1, not 1\.5"):
        solve(triangle(), pc=1.5)


LARGE = irp.generate(customers=300, periods=20, vehicles=3, seed=1)


@pytest.mark.parametrize("algorithm", ["ga", "ma"])
def test_a_run_that_is_cut_short_gets_the_greedy_plan_but_an_experiment_does_not(algorithm):
    parameters, stop = Parameters(algorithm=algorithm, population=4), StopSignal()
    stop.set()
    for result in (irp.solve(LARGE, parameters, stop=stop), irp.solve(LARGE, parameters, time_limit=1e-6)):
        assert (result.status, result.reason, result.is_greedy) == ("feasible", None, True)
        assert result.plan == greedy_plan(LARGE)
        assert result.cost == irp.evaluate(LARGE, result.plan).cost
    assert Job(LARGE, parameters.replace(time_limit=1e-6)).perform()[1].status == "not_found"


def test_a_run_that_has_made_its_generations_or_has_a_plan_is_left_as_it_is():
    snapshot = Snapshot(generation=5, seconds=1, progress=1, best=None)
    ended = conclude(triangle(), Parameters(generations=5), [snapshot])
    assert or_greedy_plan(ended) is ended
    assert or_greedy_plan(conclude(triangle(), Parameters(generations=6), [snapshot])).is_greedy
    assert not irp.solve(triangle(), time_limit=0.3).is_greedy


def test_advice_names_the_exact_method_only_where_it_would_run():
    for instance, named in ((triangle(), True), (LARGE, False)):
        assert ("exact" in conclude(instance, Parameters(), []).reason) is named
