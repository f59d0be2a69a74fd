from dataclasses import replace

import pytest

from irp.model import evaluate
from irp.model.checkup import check_feasibility, check_up
from tests.brute_force import optimum
from tests.support import random_instance, triangle


def test_the_triangle():
    report = check_up(triangle())
    assert report.runs_out == (2, 2)  # Mill still has 0 after period 2, but its minimum is 5
    assert report.demand.tolist() == [30, 30, 30]
    assert report.needed.tolist() == [0, 40, 45]
    assert report.carried.tolist() == [80, 160, 240]
    assert report.supplied.tolist() == [130, 160, 190]


def test_a_customer_that_ends_on_its_minimum_never_runs_out():
    assert check_up(triangle(periods=1)).runs_out == (None, None)


def test_a_store_that_is_too_small_is_named():
    harbour, mill = triangle().customers
    feasibility = check_feasibility(triangle(customers=(replace(harbour, demand=90, maximum=60), mill)))
    assert feasibility.plan is None
    assert feasibility.reason == "Harbour uses 90 a period but holds only 60."


@pytest.mark.parametrize("policy", ["ou", "ml"])
@pytest.mark.parametrize("vehicles", [1, 2])
def test_verdicts_agree_with_brute_force(policy, vehicles):
    undecided = 0
    for seed in range(25):
        instance = random_instance(seed, vehicles=vehicles, policy=policy)
        feasibility = check_feasibility(instance)
        if feasibility.plan:
            assert evaluate(instance, feasibility.plan).feasible
        elif feasibility.reason:
            assert optimum(instance) is None
        else:
            undecided += 1
    assert undecided <= 5
