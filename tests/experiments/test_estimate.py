from itertools import count

import pytest

from irp.experiments.running.estimate import MOST_TRIALS, START_UP_SECONDS, RunTimes, duration_in_words, time_runs
from irp.experiments.running.records import Job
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
    times = time_runs(jobs)
    assert (times.mean, times.longest) == pytest.approx((10.5, 20))
    assert len(trials) == MOST_TRIALS


def test_depths_that_were_not_tried_take_after_those_that_were(monkeypatch):
    def snapshots(instance, parameters, stop):
        for generation in count():
            seconds = 1 + generation * (1 + parameters.vns_depth) / 1000  # the first population is slow
            yield Snapshot(generation=generation, seconds=seconds, progress=0, best=None)

    monkeypatch.setattr("irp.solving.snapshots", snapshots)
    jobs = [Job(triangle(), Parameters(generations=1000, vns_depth=depth)) for depth in range(10, 210, 10)]
    times = time_runs(jobs)
    assert (times.mean, times.longest) == pytest.approx((107, 202), rel=0.01)


def test_a_time_limit_caps_a_run_and_alone_needs_no_trial(trials):
    assert time_runs([Job(triangle(), Parameters(time_limit=3))]) == RunTimes(3, 3)
    assert trials == []
    assert time_runs([Job(triangle(), Parameters(time_limit=3, generations=1000))]) == RunTimes(3, 3)


def test_an_instance_without_a_plan_takes_no_time():
    assert time_runs([Job(triangle(capacity=1), Parameters())]) == RunTimes(0, 0)


def test_workers_share_the_runs_but_cannot_shorten_the_longest():
    assert RunTimes(mean=2, longest=5).seconds(10, 2) == START_UP_SECONDS + 10
    assert RunTimes(mean=2, longest=5).seconds(10, 64) == START_UP_SECONDS + 5


def test_durations_in_words():
    words = ["a few seconds", "about 25 seconds", "about 2 minutes", "about 3 hours", "about 12 days"]
    assert [duration_in_words(seconds) for seconds in (3, 23, 100, 10_000, 10**6)] == words
