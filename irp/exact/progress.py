"""What the solver's thread and its reader share: the findings so far, and whether to go on."""

import threading
import time

from irp.model import Instance, Plan, Snapshot, Solution, evaluate
from irp.model.units import negligible


class Cancelled(Exception):
    """Nobody wants the answer any more."""


class Progress:
    """The solver writes `best`, `bound` and `nodes`. It works, and the clock runs, only between resume and pause."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.best: Solution | None = None
        self.bound = 0.0
        self.nodes = 0
        self.exhausted = False  # no branch is left to search
        self.cancelled = False
        self._running = threading.Event()
        self._clock: tuple[float, float | None] = (0.0, None)  # the seconds before the last resume, and its moment

    @property
    def seconds(self) -> float:
        earlier, resumed = self._clock
        return earlier if resumed is None else earlier + time.perf_counter() - resumed

    def resume(self) -> None:
        self._clock = (self.seconds, time.perf_counter())
        self._running.set()

    def pause(self) -> None:
        self._clock = (self.seconds, None)
        self._running.clear()

    def cancel(self) -> None:
        self.cancelled = True
        self._running.set()

    def checkpoint(self) -> None:
        """For the solver: wait while paused, and raise Cancelled if the reader has left or Python is exiting."""
        while threading.main_thread().is_alive() and not self.cancelled:
            if self._running.wait(0.1) and not self.cancelled:
                return
        raise Cancelled

    def offer(self, plan: Plan) -> bool:
        """Keep the plan if it is the best so far. Returns whether the evaluator accepts it."""
        evaluation = evaluate(self.instance, plan)
        if evaluation.feasible and (self.best is None or evaluation.cost.total < self.best.cost.total):
            self.best = Solution(plan, evaluation.cost, self.nodes, self.seconds)
        return evaluation.feasible

    def snapshot(self, progress: float) -> Snapshot:
        # Read in the reverse of the order of writing, so that a final bound never meets an earlier plan.
        exhausted, bound, best = self.exhausted, self.bound, self.best
        if best is not None:
            cost = best.cost.total
            if bound > cost or (exhausted and cost - bound < max(negligible(cost), 1e-9 * cost)):
                bound = cost
        return Snapshot(generation=self.nodes, seconds=self.seconds, progress=progress, best=best, bound=bound)
