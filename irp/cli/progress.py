"""Run the search behind a progress bar, and let Ctrl-C end it with its best plan."""

import os
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import AbstractContextManager
from typing import Any, TypeVar

from rich.progress import BarColumn, TextColumn, TimeElapsedColumn

from irp import solving
from irp.algorithms import METHODS
from irp.cli.bars import progress_bar
from irp.cli.exit_status import INTERRUPTED
from irp.model import Instance, Parameters, Result, Snapshot, StopSignal
from irp.model.units import money

POLL_SECONDS = 0.1

T = TypeVar("T")


def solve_with_progress(instance: Instance, parameters: Parameters) -> tuple[Result, bool]:
    """The result, and whether Ctrl-C cut the run short."""
    columns = (BarColumn(24), TimeElapsedColumn(), TextColumn("{task.description}"))
    bar = progress_bar(*columns)
    task = bar.add_task("Preparing (the first run compiles the search, for a minute or so)", total=None)

    def show(snapshot: Snapshot) -> None:
        bar.update(task, total=1, completed=snapshot.progress, description=_news(snapshot, parameters))

    return until_ctrl_c(bar, lambda stop, _: solving.solve(instance, parameters, stop=stop, on_snapshot=show))


def until_ctrl_c(bar: AbstractContextManager[Any], work: Callable[[StopSignal, Any], T]) -> tuple[T, bool]:
    """What the work returns, and whether Ctrl-C cut it short. It is given the signal, and the open progress bar."""
    # Python hears Ctrl-C only in the main thread and never inside compiled code, so the search gets another thread.
    stop = StopSignal()
    try:
        with bar as opened:
            run = ThreadPoolExecutor(1).submit(work, stop, opened)
            return _outcome(run, stop), stop.is_set()
    except KeyboardInterrupt:
        os._exit(INTERRUPTED)  # an orderly exit would wait for that thread


def _outcome(run: Future[T], stop: StopSignal) -> T:
    while not run.done():
        try:
            wait([run], POLL_SECONDS)
        except KeyboardInterrupt:
            compiled = any(method.is_compiled() for method in METHODS.values())
            if stop.is_set() or not compiled:  # asked twice, or there is nothing to keep yet
                raise
            stop.set()
    return run.result()


def _news(snapshot: Snapshot, parameters: Parameters) -> str:
    best = f"best {money(snapshot.best.cost.total, grouping='')}" if snapshot.best else "no plan yet"
    if parameters.algorithm.proves:
        return f"{best}, bound {money(snapshot.bound or 0, grouping='')} (Ctrl-C keeps the best)"
    return f"generation {snapshot.generation}, {best} (Ctrl-C keeps the best)"
