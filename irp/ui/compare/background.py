"""The Compare page's own background work. Sweeps run as a `Batch`."""

import time
from collections.abc import Hashable, Iterator
from dataclasses import replace

from irp.experiments.race import Race
from irp.experiments.running.estimate import RunTimes, time_runs
from irp.experiments.sweeps.sweep import Sweep
from irp.model import History, Result, Snapshot
from irp.solving import conclude
from irp.ui.batch import batch_workers
from irp.ui.compilation import wait_until_compiled
from irp.ui.live_run import TURN_SECONDS, Pace
from irp.ui.work import Work


class RaceRun(Work):
    """The racers share their slots, so a busy server holds them up together. Read `results` once it has ended."""

    def __init__(self, race: Race, pace: Pace = Pace.FULL) -> None:
        # Borrowed threads come and go, which would be unfair at equal time, so a race waits until it has them all.
        super().__init__(max(racer.threads for racer in race.racers))
        self.race = race
        self.pace = pace if race.seconds is None else Pace.FULL
        self.histories = [History() for _ in race.racers]
        self.results: list[Result] = []
        self.complete = False

    @property
    def progress(self) -> float:
        return min(history.snapshots[-1].progress if history.snapshots else 0.0 for history in self.histories)

    def work(self) -> None:
        wait_until_compiled(self.signal)
        steps = self.race.steps(self.signal)
        while self._take_turn(steps):
            self._linger()
        self.complete = not self.signal.is_set()
        self.results = [
            conclude(self.race.instance, racer, history.snapshots)
            for racer, history in zip(self.race.racers, self.histories, strict=True)
        ]

    def _take_turn(self, steps: Iterator[tuple[int, Snapshot]]) -> bool:
        """Race until the turn is over or a generation is to be shown. False when the race is over."""
        with self.slot() as entered:
            end = time.monotonic() + TURN_SECONDS
            for index, snapshot in steps if entered else ():
                self.histories[index].add(snapshot)
                all_level = index == len(self.histories) - 1
                if time.monotonic() > end or (all_level and self.pace is not Pace.FULL):
                    return True
        return False

    def _linger(self) -> None:
        shown = self.histories[-1].snapshots
        time.sleep(self.pace.seconds(shown[-1].generation if shown else 0))


class Forecast(Work):
    """Times the beginning of a few of a sweep's runs."""

    def __init__(self, sweep: Sweep) -> None:
        self._jobs = replace(sweep, runs=1).jobs()
        super().__init__(max(job.parameters.threads for job in self._jobs))
        self.workers = batch_workers(self._jobs)
        self.subject = subject_of(sweep)
        self.times: RunTimes | None = None

    def work(self) -> None:
        wait_until_compiled(self.signal)
        with self.slot() as entered:
            times = time_runs(self._jobs, self.signal) if entered else None
        self.times = None if self.signal.is_set() else times


def subject_of(sweep: Sweep) -> Hashable:
    """All that the time of one run depends on."""
    return tuple(instance.fingerprint for instance in sweep.instances), sweep.axes, sweep.base.replace(seed=0)
