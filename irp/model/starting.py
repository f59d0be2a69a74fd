"""What a starting plan means for a run of any algorithm."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from irp.model.errors import InputError
from irp.model.evaluation import evaluate
from irp.model.instance import Instance
from irp.model.operators import START
from irp.model.plan import Plan
from irp.model.result import Snapshot, Solution


def within_locks(instance: Instance, start: Plan | None) -> Instance:
    """The instance that the run works on. A start that does not fit it is an InputError."""
    if start is None:
        return instance
    if not isinstance(start, Plan):
        raise InputError(f"The start must be a Plan, not a {type(start).__name__}.", "start")
    evaluate(instance, start)
    for period, customer in start.locks.kept | start.locks.forbidden:
        if not (0 <= period < instance.periods and 1 <= customer <= instance.size):
            raise InputError(
                f"A lock is for customer {customer} in period {period + 1}, which the instance lacks.", "start"
            )
    return instance.replace(locks=start.locks) if start.locks else instance


def no_dearer_than(start: Plan | None, instance: Instance, snapshots: Iterable[Snapshot]) -> Iterator[Snapshot]:
    """A feasible start is the best plan until the run finds one that is at least as cheap."""
    if start is None or not (priced := evaluate(instance, start)).feasible:
        yield from snapshots
        return
    given, total = Solution(Plan.of(start.periods, instance), priced.cost, made_by=(START,)), priced.cost.total
    for snapshot in snapshots:
        if snapshot.best and snapshot.best.cost.total <= total:
            yield snapshot
        else:
            yield replace(snapshot, best=given, bound=None if snapshot.bound is None else min(snapshot.bound, total))
