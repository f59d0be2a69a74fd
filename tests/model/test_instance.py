import math
import pickle
from dataclasses import replace
from itertools import pairwise

import pytest

from irp.model import Cost, History, InputError, Parameters, Plan, Snapshot, Solution, history
from tests.support import triangle

HARBOUR, MILL = triangle().customers


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"demand": -1}, "The demand of Harbour must be at least 0, not -1."),
        ({"x": math.nan}, "The x coordinate of Harbour must be a finite number, not nan."),
        ({"holding": "1"}, "The holding cost of Harbour must be a number, not '1'."),
        ({"minimum": 31}, "The minimum of Harbour must be at most its maximum of 30, not 31."),
        ({"start": 31}, "The starting stock of Harbour must be at most its maximum of 30, not 31."),
        ({"demand": (1, 2)}, "The demand of Harbour covers 2 periods, not 3."),
    ],
)
def test_a_bad_customer_is_named_with_its_field(changes, words):
    with pytest.raises(InputError) as error:
        triangle(customers=(replace(HARBOUR, **changes),))
    assert (str(error.value), [error.value.field]) == (words, list(changes))


@pytest.mark.parametrize("changes", [{"periods": 61}, {"vehicles": 51}, {"customers": (HARBOUR,) * 2001}])
def test_the_limits(changes):
    with pytest.raises(InputError, match=f"number of {next(iter(changes))} must be between 1 and"):
        triangle(**changes)


def test_distances_are_exact_rounded_half_up_or_great_circle():
    instance = triangle(customers=(replace(HARBOUR, x=2.5),))
    assert instance.distances[0, 1] == 2.5
    assert instance.replace(round_distances=True).distances[0, 1] == 3
    assert instance.replace(cost_per_km=2).distances[0, 1] == pytest.approx(2 * 2.5 * 111.195, abs=0.01)


def test_the_fingerprint_follows_the_problem_and_not_its_labels():
    same = triangle(name="Other", customers=(replace(MILL, name="Forge"), replace(HARBOUR, demand=(10, 10, 10))))
    assert same.fingerprint == triangle().fingerprint == "40e044007e8e8a66"  # stored in tables of best costs
    for changes in ({"policy": "ml"}, {"vehicles": 2}, {"periods": 4}, {"initial_holding": False}):
        assert triangle(**changes).fingerprint != same.fingerprint


def test_an_instance_travels_without_its_cached_arrays():
    instance = triangle()
    size = len(pickle.dumps(instance))
    assert instance.distances.shape == (3, 3)
    assert len(pickle.dumps(instance)) == size
    assert pickle.loads(pickle.dumps(instance)) == instance


@pytest.mark.parametrize(("size", "expected"), [(20, (50, 200)), (21, (50, 400)), (50, (50, 400)), (51, (100, 1000))])
def test_the_papers_defaults_follow_the_size(size, expected):
    parameters = Parameters().resolved(triangle(customers=(HARBOUR,) * size))
    assert (parameters.population, parameters.generations) == expected
    assert Parameters(time_limit=5).resolved(triangle()).generations is None


@pytest.mark.parametrize("improves_every", [1, 700])
def test_the_history_is_bounded_and_keeps_both_ends(improves_every, monkeypatch):
    monkeypatch.setattr(history, "MAX_STOPS", 2000)
    record, best = History(), None
    for generation in range(6000):
        if generation % improves_every == 0:
            best = Solution(Plan.of([[[(1, 1)] * 10]]), Cost(-generation, 0, 0), generation)
        record.add(Snapshot(generation=generation, seconds=0, progress=0, best=best))
        assert len(record.snapshots) <= history.MAX_SNAPSHOTS
    generations = [snapshot.generation for snapshot in record.snapshots]
    assert (generations[0], generations[-1]) == (0, 5999)
    assert len({id(snapshot.best) for snapshot in record.snapshots}) <= 200
    assert improves_every == 1 or set(range(0, 6000, 700)) <= set(generations)
    assert max(b - a for a, b in pairwise(generations)) < 400
