"""A race in the background."""

from collections.abc import Callable, Iterator, Sequence
from typing import Self

from irp.experiments.race import Race
from irp.keeping.searches import KeptRace
from irp.model import History, Result, Snapshot
from irp.solving import conclude
from irp.ui.background.live_run import outline
from irp.ui.background.paced import Pace, PacedWork


class RaceRun(PacedWork):
    """The racers share their cores, so a busy server holds them up together. Read `results` once it has ended."""

    def __init__(self, race: Race, pace: Pace = Pace.FULL) -> None:
        # Borrowed threads come and go, which would be unfair at equal time, so a race waits until it has them all.
        threads = max(racer.threads for racer in race.racers)
        super().__init__(pace if race.seconds is None else Pace.FULL, race.instance.size, threads)
        self.race = race
        self.histories = [History() for _ in race.racers]
        self.results: list[Result] = []
        self._steps_of_racers: Iterator[tuple[int, Snapshot]] = iter(())

    @classmethod
    def restored(cls, content: KeptRace) -> Self:
        run = cls(content.race)
        for history, result in zip(run.histories, content.results, strict=True):
            history.snapshots = result.history
        run.results = list(content.results)
        return run

    def content(self) -> KeptRace:
        return KeptRace(tuple(self.results or self._standings(outline)))

    @property
    def complete(self) -> bool:
        return self.progress >= 1

    @property
    def generation(self) -> int:
        """That all have reached."""
        return min(history.snapshots[-1].generation if history.snapshots else 0 for history in self.histories)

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
        self.results = self._standings(tuple)

    def _standings(self, part: Callable[[Sequence[Snapshot]], Sequence[Snapshot]]) -> list[Result]:
        return [
            conclude(self.race.instance, racer, part(history.snapshots))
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
