"""The exact method, which starts from a plan of the MA. Its model is in irp/exact."""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace

from irp.algorithms.genetic import Memetic
from irp.algorithms.method import Method, Task
from irp.exact import limits, prove
from irp.model import Instance, Parameters, Snapshot
from irp.model.parameters import EXACT_TIME_LIMIT
from irp.model.starting import no_dearer_than

START_SHARE = 0.1  # of its time, at most, goes to the MA for a starting plan
START_GENERATIONS = 150


class BranchAndCut(Method):
    colour = "#1a9e96"
    dash = "dot"

    about_generation = "The cases looked into."
    about_state = "The exact method holds no population: it closes in on the optimum from both sides."
    about_convergence = "The best cost so far, and the bound: no plan costs less than that."

    _starter = Memetic()

    def run(self, task: Task) -> Iterator[Snapshot]:
        """A given start is only where the MA begins, because a weak plan would slow the proof down."""
        limit = task.parameters.most_seconds or EXACT_TIME_LIMIT
        brief = Parameters(seed=task.parameters.seed, generations=START_GENERATIONS, time_limit=START_SHARE * limit)
        search = self._starter.run(Task(task.instance, brief, task.stop, task.start))
        last = deque(no_dearer_than(task.start, task.instance, search), maxlen=1)[0]
        start, spent = last.best.plan if last.best else None, last.seconds
        found = best = None
        for snapshot in prove(task.instance, time_limit=max(limit - spent, 0.01), start=start, stop=task.stop):
            if snapshot.best and snapshot.best is not found:
                found, best = snapshot.best, replace(snapshot.best, seconds=snapshot.best.seconds + spent)
            yield replace(snapshot, best=best, seconds=snapshot.seconds + spent)

    def compile(self) -> None:
        self._starter.compile()

    def is_compiled(self) -> bool:
        return self._starter.is_compiled()

    def share_compiled(self) -> float:
        return self._starter.share_compiled()

    def why_unavailable(self, parameters: Parameters) -> str | None:
        return limits.why_no_solver()

    def why_not_on(self, instance: Instance) -> str | None:
        return limits.why_too_large(instance)

    def advice(self, instance: Instance, parameters: Parameters) -> str:
        return "The run ended with neither a plan nor a proof that there is none: allow more time."
