"""Run the search behind a progress bar, and let Ctrl-C end it with its best plan."""

import math
import os
import sys
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import AbstractContextManager
from threading import Timer
from typing import Any, TypeVar

from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from irp import solving
from irp.algorithms import METHODS, method_of
from irp.cli.bars import progress_bar
from irp.cli.exit_status import INTERRUPTED
from irp.experiments.running.estimate import duration_in_words
from irp.model import Instance, Parameters, Plan, Result, Snapshot, StopSignal
from irp.model.units import money

POLL_SECONDS = 0.1
MOST_MINUTES = 10  # for a run that was given no generations, time limit or effort
SETTLED_SECONDS = 5  # of search, after which its pace is trusted enough for a warning

T = TypeVar("T")


class Watch:
    """A run of `irp solve`, and what the terminal says of it."""

    def __init__(self, instance: Instance, parameters: Parameters, start: Plan | None = None) -> None:
        self._instance, self._parameters, self._start = instance, parameters.resolved(instance), start
        self._method = method_of(parameters)
        self._has_limit = parameters.generations is not None or bool(self._parameters.time_limit or parameters.effort)
        self._deadline = math.inf if self._has_limit else time.monotonic() + 60 * MOST_MINUTES
        self._history: tuple[Snapshot, ...] = ()
        self._warned = self._has_limit
        self._out_of_time = False

    def solve(self) -> tuple[Result, bool]:
        """The result, and whether Ctrl-C cut the run short."""
        bar = progress_bar(BarColumn(10), TimeElapsedColumn(), TextColumn("{task.fields[watch].news}"))
        bar.add_task("", total=None, watch=self)
        result, stopped = until_ctrl_c(bar, self._work, lambda: bool(self._history) or _is_compiled())
        if self._out_of_time:
            self._tell(f"The run ended after {MOST_MINUTES} minutes, since it was given no limit.")
        return result, stopped and not self._out_of_time

    def _work(self, stop: StopSignal, bar: Progress) -> Result:
        alarm = Timer(60 * MOST_MINUTES, self._end, [stop])
        if not self._has_limit:
            alarm.start()
        try:
            for history in solving.histories(self._instance, self._parameters, stop=stop, start=self._start):
                self._history = history
                bar.update(bar.task_ids[0], total=1, completed=history[-1].progress)
                self._warn_if_too_long(history[-1])
        finally:
            alarm.cancel()
        result = solving.conclude(self._instance, self._parameters, self._history, self._start)
        return solving.or_greedy_plan(result, self._start)

    def _end(self, stop: StopSignal) -> None:
        self._out_of_time = True
        stop.set()

    def _warn_if_too_long(self, now: Snapshot) -> None:
        left = _seconds_left(now)
        if not self._warned and left and now.seconds >= SETTLED_SECONDS and time.monotonic() + left > self._deadline:
            self._warned, whole = True, duration_in_words(now.seconds + left)
            self._tell(f"The whole run would take {whole}, so it will end after {MOST_MINUTES} minutes.")

    def _tell(self, words: str) -> None:
        whole = f"--generations {self._parameters.generations}"
        advice = f"Give --time-limit SECONDS or --effort NUMBER for another length, or {whole}."
        print(words, advice, sep="\n", file=sys.stderr)

    @property
    def news(self) -> str:
        compiling = f"Compiling the search, once: {self._method.share_compiled():.0%}."
        if not self._history:
            return "Preparing" if self._method.is_compiled() or not self._method.share_compiled() else compiling
        now = self._history[-1]
        if now.uncompiled:
            return f"{self._standing(now)}\n{compiling} It is slow until then."
        left = _seconds_left(now)
        words = f"{duration_in_words(min(left, self._deadline - time.monotonic())).capitalize()} left. " if left else ""
        most = "" if self._has_limit else f"At most {MOST_MINUTES} minutes in all. "
        return f"{self._standing(now)}\n{words}{most}\nCtrl-C keeps the best plan."

    def _standing(self, now: Snapshot) -> str:
        best = f"best {money(now.best.cost.total, grouping='')}" if now.best else "no plan yet"
        if self._parameters.algorithm.proves:
            return f"{best.capitalize()}, bound {money(now.bound or 0, grouping='')}"
        total = self._parameters.generations
        return f"Generation {now.generation:,}{f' of {total:,}' if total else ''}, {best}"


def _seconds_left(now: Snapshot) -> float | None:
    """At the pace so far."""
    return now.seconds * (1 / now.progress - 1) if now.progress and not now.uncompiled else None


def _is_compiled() -> bool:
    return any(method.is_compiled() for method in METHODS.values())


def until_ctrl_c(
    bar: AbstractContextManager[Any], work: Callable[[StopSignal, Any], T], has_begun: Callable[[], bool] = _is_compiled
) -> tuple[T, bool]:
    """What the work returns, and whether Ctrl-C cut it short. It is given the signal, and the open progress bar."""
    # Python hears Ctrl-C only in the main thread and never inside compiled code, so the search gets another thread.
    stop = StopSignal()
    try:
        with bar as opened:
            run = ThreadPoolExecutor(1).submit(work, stop, opened)
            return _outcome(run, stop, has_begun), stop.is_set()
    except KeyboardInterrupt:
        os._exit(INTERRUPTED)  # an orderly exit would wait for that thread


def _outcome(run: Future[T], stop: StopSignal, has_begun: Callable[[], bool]) -> T:
    while not run.done():
        try:
            wait([run], POLL_SECONDS)
        except KeyboardInterrupt:
            if stop.is_set() or not has_begun():  # asked twice, or there is nothing to keep yet
                raise
            stop.set()
    return run.result()
