from dataclasses import replace

import pytest

from irp.model import Parameters
from irp.model.generator import generate
from irp.search import evolve
from irp.search.jit import uncompiled
from tests.search.support import trajectory

FLEET = generate(customers=30, periods=4, vehicles=2, policy="ml", seed=3)
TINY = generate(customers=6, periods=3, vehicles=2, policy="ml", seed=3)


@pytest.mark.parametrize("effort", [0.004, 0.011, 0.03])
@pytest.mark.parametrize("depth", [0, 40, 10**6])
def test_an_effort_gives_the_same_run_on_any_number_of_threads(effort, depth):
    settings = {"effort": effort, "vns_depth": depth, "population": 12, "pvns": 0.8}
    alone = trajectory(FLEET, **settings)
    assert all(trajectory(FLEET, threads=threads, **settings) == alone for threads in (2, 3, 8))


def test_a_quarter_ends_a_run_within_its_first_generation():
    large = generate(customers=200, periods=6, vehicles=3, policy="ml", seed=1)
    first, last = trajectory(large, vns_depth=1000, effort=0.25)
    assert last.best.cost.total < 0.8 * first.mean_cost  # what the VNS had gained by then is kept
    assert 0.25 <= last.effort < 0.26
    assert trajectory(large, vns_depth=1000, effort=0.25, threads=4) == [first, last]


@pytest.mark.parametrize("algorithm", ["ga", "ma"])
def test_a_run_ends_when_its_effort_is_spent_and_not_before(algorithm):
    *earlier, last = trajectory(FLEET, algorithm=algorithm, effort=0.06)
    assert [each.progress for each in earlier] == [each.effort / 0.06 for each in earlier]
    assert earlier[-1].effort < 0.06 <= last.effort < 0.062
    assert last.progress == 1


def test_until_its_last_generation_it_is_the_run_without_a_limit():
    *earlier, _ = trajectory(FLEET, effort=0.05, vns_depth=5)
    unlimited = trajectory(FLEET, generations=len(earlier) - 1, vns_depth=5)
    assert len(earlier) > 3
    assert [replace(each, progress=0) for each in earlier] == [replace(each, progress=0) for each in unlimited]


def test_whichever_limit_comes_first_ends_the_run():
    assert trajectory(FLEET, effort=100, generations=2)[-1].generation == 2
    assert trajectory(FLEET, effort=0.01, generations=10**6)[-1].generation < 100


def test_the_least_effort_still_gives_a_snapshot():
    (only,) = evolve(FLEET, Parameters(effort=1e-12))
    assert (only.generation, only.progress) == (0, 1)


def test_plain_python_counts_the_same_work():
    settings = {"effort": 0.003, "population": 4, "vns_depth": 18, "pvns": 0.5, "pm": 0.5}
    with uncompiled():
        plain = trajectory(TINY, **settings)
    assert len(plain) > 2
    assert plain == trajectory(TINY, **settings)
