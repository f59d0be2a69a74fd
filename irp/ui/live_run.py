"""A run in the background that can be paused, stepped, paced and stopped."""

import threading
import time
from collections.abc import Iterator
from enum import StrEnum
from functools import partial

from irp.model import Algorithm, History, Instance, Parameters, Plan, Result, Snapshot, Solution
from irp.solving import conclude, snapshots
from irp.ui.compilation import wait_until_compiled
from irp.ui.work import Work

TURN_SECONDS = 1.0  # after this long a run offers its slot to the queue


class Pace(StrEnum):
    SLOW = "Slow"
    WATCH = "Watch"
    FAST = "Fast"
    FULL = "Full speed"

    def seconds(self, generation: int) -> float:
        """How long a generation stays on show. The early ones, where the picture changes, stay longest."""
        factor = {Pace.SLOW: 4, Pace.WATCH: 1, Pace.FAST: 0.25, Pace.FULL: 0}[self]
        return factor * max(1.8 / (generation + 3), min(0.19, 3.2 / (generation + 1)))


class LiveRun(Work):
    """`LiveRun(instance, parameters).start()`; then read `snapshots` as they come, and `result` at the end.

    It holds a slot only while it computes, and borrows idle ones for its other threads. Waiting of any kind changes
    neither the result nor the reported times.
    """

    def __init__(
        self, instance: Instance, parameters: Parameters, pace: Pace = Pace.FULL, start_plan: Plan | None = None
    ) -> None:
        super().__init__()
        self.instance = instance
        self.parameters = parameters.resolved(instance)
        self.pace = pace
        self.result: Result | None = None
        self._start_plan = start_plan
        self._history = History()
        self._steps: int | None = None  # while paused: the generations that it may still make
        self._orders = threading.Condition()
        self._shown_at = 0.0
        self._computing = False

    @property
    def snapshots(self) -> tuple[Snapshot, ...]:
        return self._history.snapshots

    @property
    def best(self) -> Solution | None:
        return self.snapshots[-1].best if self.snapshots else None

    @property
    def progress(self) -> float:
        return min(self.snapshots[-1].progress, 1.0) if self.snapshots else 0.0

    @property
    def paused(self) -> bool:
        return self._steps is not None

    @property
    def resting(self) -> bool:
        """Paused, with no generation under way or still to make."""
        return self._steps == 0 and not self._computing

    def pause(self) -> None:
        self._order(0)

    def resume(self) -> None:
        self._order(None)

    def step(self) -> None:
        """Make one more generation, then pause."""
        with self._orders:
            self._order((self._steps or 0) + 1)

    def work(self) -> None:
        wait_until_compiled(self.signal)
        if not self.signal.is_set():
            cores = partial(self.ticket.threads, self.parameters.threads)
            stream = snapshots(self.instance, self.parameters, stop=self.signal, start=self._start_plan, cores=cores)
            while self._wait_until_due() and self._take_turn(stream):
                pass
        self.result = conclude(self.instance, self.parameters, self.snapshots)

    def _order(self, steps: int | None) -> None:
        with self._orders:
            self._steps = steps
            self._orders.notify()

    def _seconds_until_due(self) -> float:
        if self._steps is not None:
            return 0 if self._steps else float("inf")
        generation = self.snapshots[-1].generation if self.snapshots else 0
        return self._shown_at + self.pace.seconds(generation) - time.monotonic()

    def _wait_until_due(self) -> bool:
        with self._orders:
            while not self.signal.is_set() and (wait := self._seconds_until_due()) > 0:
                self._orders.wait(min(wait, 0.1))
        return not self.signal.is_set()

    def _take_turn(self, stream: Iterator[Snapshot]) -> bool:
        """Make the generations that are due. False when the run is over."""
        with self.slot() as entered:
            # The exact solver works on between two snapshots, so it keeps its slot to the end.
            turn = float("inf") if self.parameters.algorithm is Algorithm.EXACT else TURN_SECONDS
            end = time.monotonic() + turn
            while entered and time.monotonic() < end and self._claim_generation():
                try:
                    if (snapshot := next(stream, None)) is None:
                        return False
                    self._history.add(snapshot)
                finally:
                    self._computing = False
            return entered

    def _claim_generation(self) -> bool:
        with self._orders:
            if self._seconds_until_due() > 0:
                return False
            self._computing = True
            self._steps = self._steps - 1 if self._steps else self._steps
            self._shown_at = time.monotonic()
            return True
