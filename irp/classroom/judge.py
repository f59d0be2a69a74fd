"""The runs that a challenge needs: each entry to Tune it on the hidden seeds, and then the rival for the reveal."""

import math
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from typing import Any

from irp.classroom.challenge import Challenge
from irp.classroom.events import Periods, RivalFound, Scored
from irp.classroom.host import Host
from irp.classroom.terms import DIALS, Contest
from irp.experiments.running.records import Job
from irp.experiments.running.runner import POLL_SECONDS, open_runner
from irp.experiments.tuning.family import Family
from irp.experiments.tuning.study import Study
from irp.experiments.tuning.tuner import RunFailed, Tuner
from irp.model import Parameters, Result, StopSignal
from irp.version import VERSION

ENTRIES_AT_ONCE = 4  # the queue is looked at again after so many
TUNING_RUNS_AT_ONCE = 16
TRIALS = 24  # of the tuner
SOLVER_EFFORT = 5
SOLVER = Parameters(effort=SOLVER_EFFORT)


class Judge:
    def __init__(self, host: Host) -> None:
        self._host = host
        self._tuner: Tuner | None = None
        self._solving_since = 0.0
        self._perform: Callable[[Sequence[Job]], Any]

    @property
    def progress(self) -> float:
        """Of the rival, from 0 to 1. For the solver it is a guess from the time."""
        if self._tuner:
            return self._tuner.study.ended_trials / TRIALS
        return min((time.monotonic() - self._solving_since) / (2 * SOLVER_EFFORT), 1) if self._solving_since else 0.0

    def run(self, stop: StopSignal | None = None, linger: float = 0, **where: Any) -> None:
        """Until there has been nothing to do for `linger` seconds. `where` are the options of `open_runner`."""
        stop = stop or StopSignal()
        if not (challenge := self._host.to_judge()):
            return
        with open_runner([Job(challenge.instance, SOLVER)], stop=stop, **where) as self._perform:
            busy_at = time.monotonic()
            while not stop.is_set():
                if challenge := self._host.to_judge():
                    self._step(challenge)
                    busy_at = time.monotonic()
                elif time.monotonic() - busy_at >= linger:
                    return
                else:
                    time.sleep(POLL_SECONDS)

    def _step(self, challenge: Challenge) -> None:
        if entries := challenge.queue[:ENTRIES_AT_ONCE]:
            for place, plans in self._plans([_jobs(challenge, entry.settings) for entry in entries]):
                self._host.record(Scored(entry=entries[place].number, plans=plans, version=VERSION))
        elif challenge.terms.contest is Contest.PLAN:
            self._solving_since = time.monotonic()
            for _, plans in self._plans([[Job(challenge.instance, SOLVER)]]):
                self._host.record(RivalFound(plans=plans))
        elif settings := self._tuned(challenge):
            for _, plans in self._plans([_jobs(challenge, settings)]):
                self._host.record(RivalFound(plans=plans, settings=settings))

    def _tuned(self, challenge: Challenge) -> dict[str, Any] | None:
        """Make some runs of a study, which has seeds of its own. Returns its best settings once it has them."""
        if not self._tuner:
            ranges = {dial.name: dial.ends for dial in DIALS}
            self._tuner = Tuner(Study.new(Family((challenge.instance,)), challenge.terms.search, ranges, TRIALS))
        wanted, study = self._tuner.wanted()[:TUNING_RUNS_AT_ONCE], self._tuner.study
        if study.is_tuned:  # the hidden seeds take the place of its test. It has no best if no trial found plans
            return dict((study.best or study.trials[0]).settings)
        for place, result in self._results(
            [Job(case.instance, study.parameters(trial, case)) for trial, case in wanted]
        ):
            self._tuner.add(*wanted[place], result.cost.total if result.cost else math.inf)
        return None

    def _plans(self, groups: Sequence[Sequence[Job]]) -> Iterator[tuple[int, list[Periods | None]]]:
        """Each group's place and plans, as soon as all of its runs have ended. The groups are equally long."""
        size, found = len(groups[0]), dict[int, Periods | None]()
        for index, result in self._results([job for group in groups for job in group]):
            found[index] = result.plan.periods if result.plan else None
            members = range(index - index % size, index - index % size + size)
            if all(member in found for member in members):
                yield index // size, [found[member] for member in members]

    def _results(self, jobs: Sequence[Job]) -> Iterator[tuple[int, Result]]:
        with closing(self._perform(jobs)) as outcomes:
            for index, (record, result) in outcomes:
                if not result:  # it is the server's fault, and must not cost a student the entry
                    raise RunFailed(f"A run failed: {record.reason}")
                yield index, result


def _jobs(challenge: Challenge, settings: Mapping[str, Any]) -> list[Job]:
    return [Job(challenge.instance, challenge.terms.search.replace(**settings, seed=seed)) for seed in challenge.seeds]
