"""Runs on a Dask cluster. Dask is the optional extra `cluster`."""

import logging
import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, CancelledError, Future
from contextlib import suppress
from functools import partial
from typing import Any
from uuid import uuid4

from irp.experiments.running.cluster_watch import CHECKED, ClusterWatch
from irp.experiments.running.workers import Outcome, Task
from irp.model import InputError, StopSignal

SCHEDULER_VARIABLE = "IRP_SCHEDULER"
CONNECT_SECONDS = 10
SILENCE_SECONDS = 5  # of the scheduler, before it is mentioned
PATIENCE_SECONDS = 30  # with a silent scheduler or no workers, before the batch ends

OnTrouble = Callable[[str | None], object]  # hears a sentence on what is amiss, and None once all is well again

_KEPT = "the runs that had finished are kept"


def server_scheduler() -> str | None:
    """The dashboard's cluster. Only whoever starts the server can set it."""
    return os.environ.get(SCHEDULER_VARIABLE, "").strip() or None


class ClusterWorkers:
    """Dask itself moves the jobs of a lost worker to the others. It counts a job as one thread, so we send fewer."""

    def __init__(self, address: str, threads: int = 1, on_trouble: OnTrouble | None = None) -> None:
        self._threads, self._on_trouble = threads, on_trouble
        self._trouble: str | None = None
        self._sent: dict[str, Future[Any]] = {}  # by Dask's key, until they end
        try:
            from distributed import Client
        except ImportError:
            raise InputError('A scheduler needs Dask: in IRP Lab\'s folder, run pip install ".[cluster]".') from None
        # On losing its scheduler the client logs stack traces; `capacity` says it in a sentence.
        logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
        try:
            self._client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError):
            raise InputError(f"No Dask scheduler answers at {address}.", "scheduler") from None
        try:
            self._watch = self._checked(address)
        except BaseException:
            self._leave()
            raise
        self._executor = self._client.get_executor(pure=False, resources={CHECKED: 1})
        self._had_workers_at = time.monotonic()

    def _checked(self, address: str) -> ClusterWatch:
        try:
            try:
                self._client.wait_for_workers(1, timeout=CONNECT_SECONDS)
            except TimeoutError:
                raise InputError(f"The Dask scheduler at {address} has no workers.", "scheduler") from None
            return ClusterWatch(self._client, self._give_up_stranded)
        except OSError:
            raise InputError(f"The Dask scheduler at {address} no longer answers.", "scheduler") from None

    def capacity(self) -> int:
        now, cores = time.monotonic(), self._watch.cores
        self._had_workers_at = now if cores else self._had_workers_at
        silence = now - self._watch.heard_at
        if self._client.status != "running":
            raise InputError(f"The Dask scheduler has shut down, or cannot be reached; {_KEPT}.", "scheduler")
        if silence > PATIENCE_SECONDS:
            raise InputError(f"The Dask scheduler has not answered for {PATIENCE_SECONDS} s; {_KEPT}.", "scheduler")
        if now - self._had_workers_at > PATIENCE_SECONDS:
            raise InputError(f"The Dask cluster has had no workers for {PATIENCE_SECONDS} s; {_KEPT}.", "scheduler")
        self._tell(cores, silence)
        return max(cores // self._threads, min(cores, 1))

    def _tell(self, cores: int, silence: float) -> None:
        waiting = f"Waiting for up to {PATIENCE_SECONDS} s."
        troubles = [f"{unfit} It gets no runs."] if (unfit := self._watch.unfit) else []
        if silence > SILENCE_SECONDS:
            troubles.append(f"The Dask scheduler does not answer. {waiting}")
        elif not cores:
            troubles.append(f"The Dask cluster has no workers left. {waiting}")
        trouble = " ".join(troubles) or None
        if trouble != self._trouble and self._on_trouble:
            self._on_trouble(trouble)
        self._trouble = trouble

    def submit(self, job: Task[Outcome]) -> Future[Outcome]:
        told: Future[Outcome] = Future()
        key = f"irp-{uuid4().hex}"
        self._sent[key] = sent = self._executor.submit(_perform_until_cancelled, job, key=key)
        sent.add_done_callback(partial(_in_our_words, told))
        sent.add_done_callback(lambda _: self._sent.pop(key))
        return told

    def _give_up_stranded(self) -> None:
        """Dask does not offer a newly checked worker the jobs that had none left, so the runner must send them anew."""
        if sent := self._sent.copy():
            placed = {key for keys in self._client.processing().values() for key in keys}
            for key in sent.keys() - placed:
                sent[key].cancel()

    def close(self) -> None:
        self._watch.close()
        self._leave()

    def _leave(self) -> None:
        """The scheduler cancels the tasks of a client that leaves."""
        with suppress(OSError):  # a frozen one does not say goodbye
            self._client.close(timeout=SILENCE_SECONDS)


def _in_our_words(told: Future[Outcome], ended: Future[Outcome]) -> None:
    from distributed import KilledWorker

    try:
        told.set_result(ended.result())
    except KilledWorker:  # Dask has already tried it on several
        told.set_exception(InputError("Every worker that took this run died; it may have run out of memory."))
    except (CancelledError, OSError):
        told.set_exception(BrokenExecutor())
    except BaseException as error:
        told.set_exception(error)


def _perform_until_cancelled(job: Task[Outcome]) -> Outcome:
    """Dask only marks a running task as cancelled, so the task has to look for the mark and stop itself."""
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    stop, finished = StopSignal(), threading.Event()

    def watch() -> None:
        while not finished.wait(0.2):
            if task.state == "cancelled":
                stop.set()

    threading.Thread(target=watch, daemon=True).start()
    try:
        outcome = job.perform(stop)
    finally:
        finished.set()
    if stop.is_set():
        raise InterruptedError("the cluster cancelled the run")  # a run cut short must not pass for a whole one
    return outcome
