"""One run in the background."""

from collections.abc import Hashable, Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import Self

from irp.keeping.searches import KeptRun
from irp.model import Instance, Parameters, Plan, Result, Snapshot, Solution
from irp.solving import conclude, has_head_start, histories, or_greedy_plan
from irp.ui.background.compilation import compiling, how_far
from irp.ui.background.paced import Pace, PacedWork

OUTLINE = 12  # snapshots


class LiveRun(PacedWork):
    """`LiveRun(instance, parameters).start()`; then read `snapshots` as they come, and `result` at the end.

    It takes one core, and borrows idle ones for its other threads.
    """

    def __init__(
        self, instance: Instance, parameters: Parameters, pace: Pace = Pace.FULL, start_plan: Plan | None = None
    ) -> None:
        super().__init__(pace, instance.size)
        self.instance = instance
        self.parameters = parameters.resolved(instance)
        self.can_wait = not parameters.algorithm.proves  # the solver works on between two snapshots
        self.result: Result | None = None
        self.snapshots: tuple[Snapshot, ...] = ()
        self._start_plan = start_plan
        self._stream: Iterator[tuple[Snapshot, ...]] = iter(())

    @classmethod
    def restored(cls, content: KeptRun) -> Self:
        run = cls(content.result.instance, content.result.parameters)
        run.result, run.parameters = content.result, content.result.parameters
        run.snapshots = content.result.history
        return run

    def content(self) -> KeptRun:
        return KeptRun(self.result or conclude(self.instance, self.parameters, outline(self.snapshots)))

    @property
    def news(self) -> Hashable:
        return self.snapshots[-1].seconds if self.snapshots else None

    @property
    def best(self) -> Solution | None:
        return self.snapshots[-1].best if self.snapshots else None

    @property
    def progress(self) -> float:
        return min(self.snapshots[-1].progress, 1.0) if self.snapshots else 0.0

    @property
    def delay(self) -> str | None:
        if self.going and self.snapshots and self.snapshots[-1].uncompiled and compiling():
            return f"{'Paused' if self.paused else 'Searching slowly'}. {how_far()}"
        return super().delay

    def work(self) -> None:
        if not has_head_start(self.instance, self.parameters):
            self.wait_for_kernels([self.parameters])
        cores = partial(self.claim.threads, self.parameters.threads)
        self._stream = histories(self.instance, self.parameters, stop=self.signal, start=self._start_plan, cores=cores)
        try:
            self.advance_to_the_end()
        finally:
            self._stream = iter(())  # lets go of the population
        self.result = or_greedy_plan(conclude(self.instance, self.parameters, self.snapshots))
        self.snapshots = self.result.history

    def advance(self) -> bool:
        if history := next(self._stream, None):
            self.snapshots = history
        return history is not None


def outline(history: Sequence[Snapshot]) -> Sequence[Snapshot]:
    """The latest snapshot, and a few of those that brought a new best plan: it is quick to store, time and again."""
    drops = [next(same) for _, same in groupby(history[:-1], key=lambda snapshot: id(snapshot.best))]
    return [*drops[:: 1 + len(drops) // OUTLINE], *history[-1:]]
