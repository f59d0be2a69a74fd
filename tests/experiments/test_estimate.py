from itertools import accumulate, count

import pytest

from irp.experiments.running.estimate import MOST_TRIALS, START_UP_SECONDS, RunTimes, duration_in_words, time_runs
from irp.experiments.running.records import Job
from irp.model import Parameters, Snapshot
from irp.search.vns.effort import effort_share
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


@pytest.mark.parametrize("generation_seconds", [0.01, 0.25, 2])
def test_the_cheap_generations_of_the_warm_up_do_not_shorten_the_estimate(monkeypatch, generation_seconds):
    times = list(accumulate(generation_seconds * effort_share(age) for age in range(1001)))

    def snapshots(instance, parameters, stop):
        for generation, seconds in enumerate(times):
            yield Snapshot(generation=generation, seconds=seconds, progress=0, best=None)
            if seconds > parameters.time_limit:
                return

    monkeypatch.setattr("irp.solving.snapshots", snapshots)
    assert time_runs([Job(triangle(), Parameters(generations=1000))]).mean == pytest.approx(times[-1], rel=0.01)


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
