from itertools import count, islice

import pytest

from irp.algorithms.labels import differing, settings_in_use, short_labels
from irp.experiments.race import Race, verdict
from irp.model import InputError, Parameters, Snapshot, StopSignal
from irp.solving import solve
from tests.support import random_instance, triangle

GA, MA = Parameters(algorithm="ga", population=8), Parameters(population=8)


def test_each_racer_runs_as_it_would_alone_and_none_gets_ahead():
    instance = random_instance(3, customers=8)
    racers = (GA, MA.replace(generations=2, time_limit=1e-6), MA.replace(seed=2))
    steps = list(Race(instance=instance, racers=racers, generations=6).steps())
    assert [(index, snapshot.generation) for index, snapshot in steps] == [(i, g) for g in range(7) for i in range(3)]
    alone = [solve(instance, racer, generations=6, time_limit=None) for racer in racers]
    assert alone[1].plan is not None
    assert [snapshot.best and snapshot.best.plan for _, snapshot in steps[-3:]] == [result.plan for result in alone]


def test_with_equal_time_four_racers_take_turns_and_each_gets_all_its_time(monkeypatch):
    def snapshots(instance, parameters, stop):
        """A generation takes as many seconds as the population has members."""
        for generation in count():
            seconds = (generation + 1) * parameters.population
            yield Snapshot(generation=generation, seconds=seconds, progress=0, best=None)
            if seconds >= parameters.time_limit:
                return

    monkeypatch.setattr("irp.solving.snapshots", snapshots)
    racers = tuple(Parameters(population=size, generations=1) for size in (2, 3, 5, 10))
    clocks = [0] * 4
    for index, snapshot in Race(instance=triangle(), racers=racers, seconds=60).steps():
        clocks[index] = snapshot.seconds
        assert max(clocks) - min(clocks) <= 10
    assert clocks == [60] * 4


def test_without_a_limit_the_racers_get_equal_effort_and_the_race_is_always_the_same():
    instance = random_instance(3, customers=8)
    assert [racer.effort for racer in Race(instance=instance, racers=(GA, MA.replace(effort=5))).racers] == [1, 1]
    race = Race(instance=instance, racers=(GA, MA), effort=0.02)
    first, again = ([(index, snapshot.effort) for index, snapshot in race.steps()] for _ in range(2))
    assert first == again
    assert list(dict(first).values()) == pytest.approx([0.02, 0.02], abs=0.002)


def test_a_stop_ends_the_race():
    stop = StopSignal()
    steps = Race(instance=triangle(), racers=(GA, MA), generations=10**6).steps(stop)
    assert len(list(islice(steps, 5))) == 5
    stop.set()
    assert list(steps) == []


@pytest.mark.parametrize(
    ("racers", "limits", "message"),
    [
        ((GA,), {"generations": 5}, "2 to 4 racers, not 1"),
        ((GA,) * 5, {"generations": 5}, "2 to 4 racers, not 5"),
        ((GA, MA), {"generations": 5, "effort": 1}, "only one"),
        ((GA, MA), {"generations": 5, "seconds": 5}, "only one"),
        ((GA, MA), {"seconds": 0}, "more than 0"),
        ((GA, Parameters(algorithm="exact")), {"seconds": 1}, "cannot race"),
    ],
)
def test_refuses_a_race_that_could_not_be_fair(racers, limits, message):
    with pytest.raises(InputError, match=message):
        Race(instance=triangle(), racers=racers, **limits)


def test_labels_name_only_what_tells_the_racers_apart():
    assert short_labels([GA, MA.replace(pvns=0.5)]) == ["GA", "MA"]
    assert short_labels([GA, MA, MA.replace(pvns=0.5)]) == ["GA", "MA", "MA (Pvns 0.5)"]
    assert short_labels([GA, MA, MA.replace(pc=1, pm=1)]) == ["GA", "MA", "MA (Pc 1)"]
    assert short_labels([MA, GA, MA]) == ["MA #1", "GA", "MA #3"]


def test_a_setting_that_an_algorithm_ignores_is_no_difference():
    runs = [MA, GA.replace(pvns=1, pm=0.3), Parameters(algorithm="exact", pc=1)]
    assert differing([settings_in_use(run) for run in runs]) == ["algorithm", "pm"]


@pytest.mark.parametrize(
    ("costs", "sentence"),
    [
        ([2000, 1500], "MA wins at 1,500.00, which is 500.00 (25.00%) below GA."),
        ([10.001, 10.0], "A dead heat: GA and MA reached 10.00."),
        ([None, 10], "MA wins at 10.00: no other racer found a feasible plan."),
        ([None, None], "No racer found a feasible plan."),
    ],
)
def test_the_verdict(costs, sentence):
    assert verdict(["GA", "MA"], costs) == sentence
