"""One run in the background."""

from collections.abc import Iterator
from functools import partial

from irp.model import Algorithm, History, Instance, Parameters, Plan, Result, Snapshot, Solution
from irp.solving import conclude, snapshots
from irp.ui.background.paced import Pace, PacedWork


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
        self.can_wait = parameters.algorithm is not Algorithm.EXACT  # the solver works on between two snapshots
        self.result: Result | None = None
        self._start_plan = start_plan
        self._history = History()
        self._stream: Iterator[Snapshot] = iter(())

    @property
    def snapshots(self) -> tuple[Snapshot, ...]:
        return self._history.snapshots

    @property
    def best(self) -> Solution | None:
        return self.snapshots[-1].best if self.snapshots else None

    @property
    def progress(self) -> float:
        return min(self.snapshots[-1].progress, 1.0) if self.snapshots else 0.0

    def work(self) -> None:
        self.wait_for_kernels([self.parameters])
        cores = partial(self.claim.threads, self.parameters.threads)
        self._stream = snapshots(self.instance, self.parameters, stop=self.signal, start=self._start_plan, cores=cores)
        try:
            self.advance_to_the_end()
        finally:
            self._stream = iter(())  # lets go of the population
        self.result = conclude(self.instance, self.parameters, self.snapshots)

    def advance(self) -> bool:
        if snapshot := next(self._stream, None):
            self._history.add(snapshot)
        return snapshot is not None
