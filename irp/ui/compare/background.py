"""The Compare page's own background work. Sweeps run as a `Batch`."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

from irp.experiments.race import Race
from irp.experiments.running.estimate import RunTimes, time_runs
from irp.experiments.sweeps.sweep import Sweep
from irp.model import History, Result, Snapshot
from irp.solving import conclude
from irp.ui.background.batch import batch_workers
from irp.ui.background.paced import Pace, PacedWork
from irp.ui.background.work import Work


class RaceRun(PacedWork):
    """The racers share their cores, so a busy server holds them up together. Read `results` once it has ended."""

    def __init__(self, race: Race, pace: Pace = Pace.FULL) -> None:
        # Borrowed threads come and go, which would be unfair at equal time, so a race waits until it has them all.
        threads = max(racer.threads for racer in race.racers)
        super().__init__(pace if race.seconds is None else Pace.FULL, race.instance.size, threads)
        self.race = race
        self.histories = [History() for _ in race.racers]
        self.results: list[Result] = []
        self.complete = False
        self._steps_of_racers: Iterator[tuple[int, Snapshot]] = iter(())

    @classmethod
    def ended(cls, race: Race, results: Sequence[Result]) -> "RaceRun":
        """As a file of saved work has it."""
        run = cls(race)
        for history, result in zip(run.histories, results, strict=True):
            history.snapshots = result.history
        run.results, run.complete = list(results), run.progress >= 1
        return run

    @property
    def progress(self) -> float:
        return min(history.snapshots[-1].progress if history.snapshots else 0.0 for history in self.histories)

    def work(self) -> None:
        self.wait_for_kernels(self.race.racers)
        self._steps_of_racers = self.race.steps(self.signal)
        try:
            self.advance_to_the_end()
        finally:
            self._steps_of_racers = iter(())  # lets go of the populations
        self.complete = not self.signal.is_set()
        self.results = self.standings()

    def standings(self) -> list[Result]:
        return [
            conclude(self.race.instance, racer, history.snapshots)
            for racer, history in zip(self.race.racers, self.histories, strict=True)
        ]

    def advance(self) -> bool:
        """Until every racer has made a generation."""
        behind = set(range(len(self.histories)))
        for index, snapshot in self._steps_of_racers:
            self.histories[index].add(snapshot)
            behind.discard(index)
            if not behind:
                return True
        return False


class Forecast(Work):
    """Times the beginning of a few of a sweep's runs."""

    def __init__(self, sweep: Sweep) -> None:
        self._jobs = replace(sweep, runs=1).jobs()
        super().__init__(max(job.parameters.threads for job in self._jobs))
        self.workers = batch_workers(self._jobs)
        self.subject = subject_of(sweep)
        self.times: RunTimes | None = None

    def work(self) -> None:
        self.wait_for_kernels(job.parameters for job in self._jobs)
        with self.core() as entered:
            times = time_runs(self._jobs, self.signal) if entered else None
        self.times = None if self.signal.is_set() else times


def subject_of(sweep: Sweep) -> Hashable:
    """All that the time of one run depends on."""
    return tuple(instance.fingerprint for instance in sweep.instances), sweep.axes, sweep.base.replace(seed=0)
