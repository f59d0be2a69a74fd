"""Where runs go: processes on this machine, or any other Executor. The Dask cluster is in cluster.py."""

import atexit
import os
import signal
import threading
import time
import weakref
from concurrent.futures import Executor, Future
from contextlib import suppress
from functools import cache
from typing import Any, Protocol, TypeVar

import psutil

from irp.experiments.running.ctrl_c import ctrl_c_blocked, ctrl_c_deferred
from irp.model import StopSignal

IDLE_SECONDS = 15  # a process that waits for its turn this long gives its memory back
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}

Outcome = TypeVar("Outcome", covariant=True)


class Task(Protocol[Outcome]):
    """Anything that a worker can be sent: a run of the search, or a simulation."""

    @property
    def cores(self) -> int: ...

    def perform(self, stop: StopSignal | None = None) -> Outcome: ...

    def failure(self, reason: str) -> Outcome:
        """What stands for its outcome if it crashed."""


class Workers(Protocol):
    def capacity(self) -> int:
        """How many jobs can run at once, as of now."""

    def submit(self, job: Task[Outcome]) -> Future[Outcome]: ...

    def close(self) -> None:
        """End whatever still runs."""


def local_cores() -> int:
    import loky

    return int(loky.cpu_count())


class LocalWorkers:
    """A pool of its own for each process: a pool that loses one process would fail the jobs of all the others."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._latest: dict[Any, Future[Any]] = {}  # each pool, with the last job that it was given
        self._lock = threading.Lock()
        self._closed = False
        _open_workers.add(self)

    def capacity(self) -> int:
        return self._count

    def submit(self, job: Task[Outcome]) -> Future[Outcome]:
        with self._lock, ctrl_c_deferred():  # a job that was sent but not noted could never be ended
            if self._closed:
                raise SystemExit  # the interpreter is ending: leave this thread quietly
            pool = self._idle_pool()
            with ctrl_c_blocked():
                self._latest[pool] = future = pool.submit(job.perform)
        _close_all_at_exit()
        return future

    def close(self) -> None:
        with self._lock:
            self._closed = True
            while self._latest:
                pool, _ = self._latest.popitem()
                pool.shutdown(kill_workers=True)  # idle ones too: they hold nothing, and each is slow to end itself

    def _idle_pool(self) -> Any:
        import loky

        for pool, future in list(self._latest.items()):
            if future.done() and future.exception() is None:
                return pool
            if future.done():
                pool.shutdown(kill_workers=True)
                del self._latest[pool]
        return loky.ProcessPoolExecutor(
            1, timeout=IDLE_SECONDS, initializer=_serve, initargs=(os.getpid(),), env=ONE_THREAD
        )


class BorrowedWorkers:
    """The caller's own Executor, which stays open. An Executor cannot end a job that it has begun."""

    def __init__(self, executor: Executor, count: int) -> None:
        self._executor = executor
        self._count = count
        self._futures: weakref.WeakSet[Future[Any]] = weakref.WeakSet()

    def capacity(self) -> int:
        return self._count

    def submit(self, job: Task[Outcome]) -> Future[Outcome]:
        future = self._executor.submit(job.perform)
        self._futures.add(future)
        return future

    def close(self) -> None:
        for future in list(self._futures):
            future.cancel()


_open_workers: weakref.WeakSet[LocalWorkers] = weakref.WeakSet()


@cache
def _close_all_at_exit() -> None:
    """At exit loky waits for running jobs, before `atexit` has its turn. A hook added after loky's runs before it."""

    def close_all() -> None:
        for workers in list(_open_workers):
            workers.close()

    getattr(threading, "_register_atexit", atexit.register)(close_all)  # private, so it may go


def _serve(parent: int) -> None:
    """In a new worker: leave Ctrl-C to the parent, and do not outlive it."""

    def watch() -> None:
        # Not os.getppid(), which on Windows goes on naming a parent that has died.
        with suppress(psutil.NoSuchProcess):
            process = psutil.Process(parent)
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
