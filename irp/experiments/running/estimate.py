"""About how long many runs will take, from timing their first generations on this machine."""

import math
from collections import deque
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from irp.algorithms import method_of
from irp.experiments.running.records import Job
from irp.model import OwnOperator, Parameters, StopSignal

MOST_TRIALS = 6
TRIAL_GENERATIONS = 12  # unless the trial reaches its longest first
LONGEST_TRIAL = 2.0
TRIAL_EFFORT = 0.2
# In rounds of the VNS, which cost about the same at any size, for each customer and period:
BREEDING_WORK = 0.005
DESCENT_WORK = 0.1
START_UP_SECONDS = 2.0  # for a worker to start and load the compiled search


@dataclass(frozen=True)
class RunTimes:
    """The seconds that one run takes."""

    mean: float
    longest: float

    def seconds(self, runs: int, workers: int) -> float:
        return START_UP_SECONDS + max(self.longest, self.mean * math.ceil(runs / workers))


def time_runs(jobs: Sequence[Job], stop: StopSignal | None = None) -> RunTimes:
    """Try a few kinds of job, from the lightest to the heaviest; the others take after the nearest of those."""
    kinds = sorted({(job.name, job.parameters.replace(seed=0)): job for job in jobs}.values(), key=_weight)
    open_ended = [job for job in kinds if _generations(job) is not None]
    places = np.linspace(0, len(open_ended) - 1, min(MOST_TRIALS, len(open_ended))).round().astype(int)
    trials = [(open_ended[place], _trial(open_ended[place], stop)) for place in places]
    counted = {_pace_depends_on(job): job for job in kinds if job.parameters.effort}
    paces = {key: _pace(job, stop) for key, job in counted.items()}

    def by_limits(job: Job) -> float:
        effort, seconds = job.parameters.effort, job.parameters.most_seconds
        return min(effort * paces[_pace_depends_on(job)] if effort else math.inf, seconds or math.inf)

    times = [min(_scaled(job, trials), by_limits(job)) for job in kinds]
    return RunTimes(fmean(times), max(times))


def duration_in_words(seconds: float) -> str:
    """No more exact than an estimate deserves."""
    if seconds < 5:
        return "a few seconds"
    if seconds < 90:
        return f"about {5 * round(seconds / 5)} seconds"
    for unit, length in (("minutes", 60), ("hours", 3600)):
        if seconds < 90 * length:
            return f"about {round(seconds / length)} {unit}"
    return f"about {round(seconds / 86_400):,} days"


def _generations(job: Job) -> int | None:
    return job.parameters.resolved(job.instance).generations


def _pvns(parameters: Parameters) -> float:
    return parameters.pvns if parameters.vns_moves else 0.0


def _weight(job: Job) -> float:
    """A rough guide to the work of a generation, good only for comparing jobs that are alike."""
    parameters = job.parameters.resolved(job.instance)
    size = job.instance.size * job.instance.periods
    vns = DESCENT_WORK * size + (parameters.vns_depth or 0)
    return (parameters.population or 1) * (BREEDING_WORK * size + _pvns(parameters) * vns)


def _trial(job: Job, stop: StopSignal | None) -> float:
    """The seconds that the whole run would take, going by its beginning."""
    from irp.solving import snapshots

    parameters = job.parameters.resolved(job.instance).replace(time_limit=LONGEST_TRIAL, effort=None)
    times = []
    least = method_of(parameters).trial_seconds
    for snapshot in snapshots(job.instance, parameters, stop=stop):
        times.append(snapshot.seconds)
        if snapshot.seconds >= least and snapshot.generation >= TRIAL_GENERATIONS:
            break
    last, planned = len(times) - 1, parameters.generations or 0
    if last < 1:  # no plan can exist, or the first population alone used up the trial
        return sum(times) * (1 + planned)
    since = last // 3  # the first generations say least: they mend random plans
    return times[last] + (planned - last) * (times[last] - times[since]) / (last - since)


def _pace_depends_on(job: Job) -> Hashable:
    """Otherwise equal effort takes about equal time."""
    own = (each for each in job.parameters.operators.values() if isinstance(each, OwnOperator))
    return job.parameters.algorithm.counts_effort, job.cores, *own


def _pace(job: Job, stop: StopSignal | None) -> float:
    """The seconds for an effort of 1."""
    from irp.solving import snapshots

    if not job.parameters.algorithm.counts_effort:
        return 1.0
    brief = job.parameters.replace(generations=None, time_limit=LONGEST_TRIAL, effort=TRIAL_EFFORT)
    last = deque(snapshots(job.instance, brief, stop=stop), maxlen=1)
    return last[0].seconds / last[0].effort if last else 0.0  # or no plan can exist


def _scaled(job: Job, trials: Sequence[tuple[Job, float]]) -> float:
    if (generations := _generations(job)) is None:
        return math.inf  # it runs until its time or its effort is used up
    tried, seconds = min(
        trials, key=lambda trial: (trial[0] is not job, abs(math.log(_weight(trial[0]) / _weight(job))))
    )
    return seconds * _weight(job) / _weight(tried) * (1 + generations) / (1 + (_generations(tried) or 0))
