"""Who is on a Dask cluster, and whether they have this very copy of IRP Lab."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pkgutil import resolve_name
from typing import Any

from irp.model import InputError
from irp.version import VERSION

ANSWER_SECONDS = 10
POLL_SECONDS = 0.5
CHECKED = f"irp-lab-{VERSION}"  # a Dask resource. Every job needs it, so none reaches a worker before its check

# Asked through the standard library, since receiving a function of ours is what kills a worker that lacks IRP Lab.
_ASK_VERSION = (resolve_name, "irp.version:VERSION")
_ADVICE = f"This copy is {VERSION}: install the same on the scheduler and on every worker, and start them again."


class ClusterWatch:
    """It asks from a thread of its own, so that a frozen scheduler holds nobody up."""

    def __init__(self, client: Any, on_new_worker: Callable[[], object]) -> None:
        """Refuses a cluster on which anyone has another copy, or none."""
        self._client, self._on_new_worker = client, on_new_worker
        self._faults: dict[str, str | None] = {}  # of each worker that has answered
        self._closed = threading.Event()
        self.cores = 0  # of the workers that passed
        self.unfit: str | None = None  # a sentence on one that did not
        self.heard_at = time.monotonic()  # from the scheduler
        self._check_scheduler()
        self._look()
        if self.unfit:
            raise InputError(f"{self.unfit} {_ADVICE}", "scheduler")
        threading.Thread(target=self._keep_looking, name="cluster", daemon=True).start()

    def close(self) -> None:
        self._closed.set()

    def _check_scheduler(self) -> None:
        try:
            answer = self._client.run_on_scheduler(*_ASK_VERSION, callback_timeout=ANSWER_SECONDS)
        except (ImportError, AttributeError) as error:
            answer = error
        if fault := _fault(answer):
            raise InputError(f"The Dask scheduler has {fault}. {_ADVICE}", "scheduler")

    def _keep_looking(self) -> None:
        while not self._closed.wait(POLL_SECONDS):
            with suppress(Exception):  # however Dask fails, it shows as silence
                self._look()

    def _look(self) -> None:
        threads = self._client.nthreads(callback_timeout=ANSWER_SECONDS)
        self.heard_at = time.monotonic()
        for address in threads.keys() - self._faults.keys():
            with suppress(OSError, KeyError):  # it is busy or has gone, and is asked again if it is still there
                self._faults[address] = self._check_worker(address)
            self.heard_at = time.monotonic()
        faults = {address: self._faults[address] for address in threads if address in self._faults}
        self.cores = sum(threads[address] for address, fault in faults.items() if not fault)
        self.unfit = next((f"The Dask worker at {at} has {fault}." for at, fault in faults.items() if fault), None)

    def _check_worker(self, address: str) -> str | None:
        there = {"workers": [address], "callback_timeout": ANSWER_SECONDS}
        try:
            answer = self._client.run(*_ASK_VERSION, **there)[address]
        except (ImportError, AttributeError) as error:
            answer = error
        if not (fault := _fault(answer)):
            self._client.run(_mark_as_checked, **there)
            self._on_new_worker()
        return fault


def _fault(answer: object) -> str | None:
    if isinstance(answer, str):
        return None if answer == VERSION else f"another copy of IRP Lab, {answer}"
    return "no IRP Lab, or one older than 1.1"


async def _mark_as_checked(dask_worker: Any) -> None:
    await dask_worker.set_resources(**{CHECKED: dask_worker.state.nthreads})
