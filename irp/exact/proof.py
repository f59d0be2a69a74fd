"""A proof as an iterator of snapshots, like a run of the search."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from irp.exact.limits import check_provable
from irp.exact.progress import Progress
from irp.model import Instance, Plan, Snapshot, StopSignal
from irp.model.errors import number

if TYPE_CHECKING:
    from irp.exact.branch_and_cut import BranchAndCut

POLL = 0.05  # seconds between looks at the stop signal
SHORTEST_WAIT = 0.25  # between snapshots
LONGEST_WAIT = 1.0  # even with no news, so that a progress bar moves


def prove(
    instance: Instance, *, time_limit: float, start: Plan | None = None, stop: StopSignal | None = None
) -> Iterator[Snapshot]:
    """Close in on the optimum from both sides. In a snapshot, `generation` counts branch-and-bound nodes.

    No plan costs less than `bound`. It equals the best cost once that is proven to the cent, and is infinite once
    the instance is proven infeasible. A good `start` shortens the proof; one that breaks a rule is ignored.
    The solver and its clock run only while the next snapshot is awaited, and dropping the iterator ends them.
    """
    check_provable(instance)
    time_limit = number(time_limit, "The time limit", "time_limit")
    progress = Progress(instance)
    if start is not None:
        progress.offer(start)
    return _snapshots(progress, time_limit, stop or StopSignal())


def _snapshots(progress: Progress, time_limit: float, stop: StopSignal) -> Iterator[Snapshot]:
    from irp.exact.branch_and_cut import BranchAndCut  # SCIP and SciPy are slow to import

    solver = BranchAndCut(progress)
    shown = progress.snapshot(0.0)
    progress.resume()
    solver.start()
    try:
        while _keeps_working(solver, time_limit, stop):
            latest = progress.snapshot(min(progress.seconds / time_limit, 1.0))
            moved = latest.best is not shown.best or latest.bound != shown.bound
            if latest.seconds - shown.seconds >= (SHORTEST_WAIT if moved else LONGEST_WAIT):
                progress.pause()
                yield (shown := latest)
                progress.resume()
    finally:
        progress.pause()
        solver.cancel()
    solver.raise_failure()
    stopped_early = stop.is_set() and not progress.exhausted and progress.seconds < time_limit
    yield progress.snapshot(progress.seconds / time_limit if stopped_early else 1.0)


def _keeps_working(solver: "BranchAndCut", time_limit: float, stop: StopSignal) -> bool:
    """Wait a moment, and say whether the proof goes on."""
    if not stop.is_set():
        solver.join(min(POLL, time_limit - solver.progress.seconds))
    return solver.is_alive() and not stop.is_set() and solver.progress.seconds < time_limit
