from itertools import count

import pytest

from irp.experiments.estimate import MOST_TRIALS, START_UP_SECONDS, Pace, duration_in_words, measure_pace
from irp.experiments.records import Job
from irp.model import Parameters, Snapshot
from tests.support import triangle


@pytest.fixture
def trials(monkeypatch):
    """A search whose generations take a millisecond a member. Lists the runs that were begun."""
    begun = []

    def snapshots(instance, parameters, stop):
        begun.append(parameters)
        for generation in count():
            seconds = generation * parameters.population / 1000
            yield Snapshot(generation=generation, seconds=seconds, progress=0, best=None)

    monkeypatch.setattr("irp.solving.snapshots", snapshots)
    return begun


def test_a_few_trials_stand_for_all_the_settings_and_seeds(trials):
    sizes = range(10, 210, 10)
    jobs = [Job(triangle(), Parameters(population=size, generations=100, seed=s)) for size in sizes for s in (1, 2)]
    pace = measure_pace(jobs)
    assert (pace.mean, pace.longest) == pytest.approx((10.5, 20))
    assert len(trials) == MOST_TRIALS


def test_a_time_limit_caps_a_run_and_alone_needs_no_trial(trials):
    assert measure_pace([Job(triangle(), Parameters(time_limit=3))]) == Pace(3, 3)
    assert trials == []
    assert measure_pace([Job(triangle(), Parameters(time_limit=3, generations=1000))]) == Pace(3, 3)


def test_an_instance_without_a_plan_takes_no_time():
    assert measure_pace([Job(triangle(capacity=1), Parameters())]) == Pace(0, 0)


def test_workers_share_the_runs_but_cannot_shorten_the_longest():
    assert Pace(mean=2, longest=5).seconds(10, 2) == START_UP_SECONDS + 10
    assert Pace(mean=2, longest=5).seconds(10, 64) == START_UP_SECONDS + 5


def test_durations_in_words():
    words = ["a few seconds", "about 25 seconds", "about 2 minutes", "about 3 hours", "about 12 days"]
    assert [duration_in_words(seconds) for seconds in (3, 23, 100, 10_000, 10**6)] == words
