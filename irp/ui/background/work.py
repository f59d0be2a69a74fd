"""Work in the background, on behalf of one visitor."""

import logging
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Self

from streamlit.runtime.scriptrunner import get_script_run_ctx

from irp.model import Algorithm, InputError, Parameters, StopSignal
from irp.ui.background.compilation import (
    COMPILING,
    COMPILING_HAIR,
    compiling,
    start_compiling_hair,
    wait_until_compiled,
)
from irp.ui.background.cores import CORES, Claim
from irp.ui.messages import FAULT
from irp.ui.visitors.store import GRACE_SECONDS, STORE, Owner, current_tab

WAIT_MINUTES = 15  # for a visitor who is away
NOTICEABLE_SECONDS = 0.7  # a shorter wait in the queue is only another visitor's turn
SHUTDOWN_SECONDS = 3

_log = logging.getLogger(__name__)
_running: set["Work"] = set()


class Work:
    """Subclass it and write `work`, which runs in a thread, never calls Streamlit, and returns soon after `signal`.

    Create it in a page's script, keep it in the tab's state, and read its attributes from a feed or a live fragment.
    It goes on while the visitor is on another page, or reloads this one.
    """

    can_wait = True  # whether it leaves its core now and then

    def __init__(self, threads: int = 1, *, shared: bool = False) -> None:
        """It computes only while it has a core for each of these threads. `shared` work outlives its tab."""
        tab = current_tab() if get_script_run_ctx(suppress_warning=True) else None
        self.owner = (tab.visitor if shared else tab) if tab else Owner()
        self.claim = Claim(CORES, tab.visitor.key if tab else "", threads)
        self.signal = StopSignal()
        self.error: str | None = None  # one sentence, if the work failed
        self._awaits_hair = False
        self._thread = threading.Thread(target=self._main, name=type(self).__name__, daemon=True)

    def work(self) -> None:
        raise NotImplementedError

    def start(self) -> Self:
        _running.add(self)
        self._thread.start()
        return self

    def stop(self) -> None:
        self.signal.set()

    def join(self, seconds: float | None = None) -> None:
        if self.alive:
            self._thread.join(seconds)

    @property
    def alive(self) -> bool:
        return self._thread.is_alive()

    @property
    def delay(self) -> str | None:
        """What it is waiting for, as a sentence for the page."""
        if self.alive and compiling():
            return COMPILING
        if self.alive and self._awaits_hair:
            return COMPILING_HAIR
        if self.claim.seconds_waited > NOTICEABLE_SECONDS and (place := self.claim.place):
            return f"The server is busy: you are number {place} in the queue."
        return None

    def wait_for_kernels(self, runs: Iterable[Parameters]) -> None:
        wait_until_compiled(self.signal)
        self._awaits_hair = any(parameters.algorithm is Algorithm.HAIR for parameters in runs)
        while self._awaits_hair and not self.signal.is_set():
            start_compiling_hair().join(0.05)
            self._awaits_hair = start_compiling_hair().is_alive()

    @contextmanager
    def core(self) -> Iterator[bool]:
        """Hold one of the server's cores while computing. Yields False if the work was stopped in the queue."""
        entered = self.claim.enter(self.signal)
        try:
            yield entered
        finally:
            if entered:
                self.claim.leave()

    def _main(self) -> None:
        try:
            self.work()
        except InputError as error:
            self.error = str(error)
        except Exception:
            _log.exception("Background work failed")
            self.error = FAULT
        finally:
            self.claim.close()
            _running.discard(self)


def end_all_work() -> None:
    deadline = time.monotonic() + SHUTDOWN_SECONDS
    works = list(_running)
    for work in works:
        work.stop()
    for work in works:
        work.join(max(0, deadline - time.monotonic()))


def mind_the_absent(now: float) -> None:
    """The work of whoever is away gives up its cores and waits for them, though not for ever."""
    for work in list(_running):
        absence = now - work.owner.seen
        work.claim.suspended = absence > GRACE_SECONDS
        if absence > (60 * WAIT_MINUTES if work.can_wait else GRACE_SECONDS):
            work.stop()


def watch_visitors() -> None:
    """For a thread of the server."""
    while True:
        time.sleep(2)
        try:
            STORE.tidy(time.monotonic())
            mind_the_absent(time.monotonic())
        except Exception:
            _log.exception("Tidying up failed")
