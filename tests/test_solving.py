from dataclasses import replace

import pytest

from irp.model import InputError, Parameters, Status
from irp.model.parameters import DEFAULT_OPERATORS
from irp.solving import solve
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
