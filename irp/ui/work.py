"""Work in the background, on behalf of one visitor."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Self

from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from irp.model import InputError, StopSignal
from irp.ui.compilation import COMPILING, compiling
from irp.ui.messages import FAULT
from irp.ui.slots import SLOTS, Ticket

GRACE_SECONDS = 45  # how long work outlives its visitor's connection
SHUTDOWN_SECONDS = 3

_log = logging.getLogger(__name__)
_running: set["Work"] = set()


class Work:
    """Subclass it and write `work`, which runs in a thread, never calls Streamlit, and returns soon after `signal`.

    Create it in a page's script, keep it in the session state, and read its attributes from a ticking fragment. It
    goes on while the visitor is on another page, and is stopped when they have gone or when the server ends.
    """

    def __init__(self, threads: int = 1) -> None:
        """It computes only while it has a slot for each of these threads."""
        context = get_script_run_ctx(suppress_warning=True)
        self.ticket = Ticket(SLOTS, context.session_id if context else "", threads)
        self.signal = StopSignal()
        self.error: str | None = None  # one sentence, if the work failed
        self._thread = threading.Thread(target=self._main, name=type(self).__name__, daemon=True)

    def work(self) -> None:
        raise NotImplementedError

    def start(self) -> Self:
        _running.add(self)
        _start_watch()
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
        if place := self.ticket.place:
            return f"The server is busy: you are number {place} in the queue."
        return None

    @contextmanager
    def slot(self) -> Iterator[bool]:
        """Hold one of the server's slots while computing. Yields False if the work was stopped in the queue."""
        entered = self.ticket.enter(self.signal)
        try:
            yield entered
        finally:
            if entered:
                self.ticket.leave()

    def _main(self) -> None:
        try:
            self.work()
        except InputError as error:
            self.error = str(error)
        except Exception:
            _log.exception("Background work failed")
            self.error = FAULT
        finally:
            self.ticket.close()
            _running.discard(self)


def end_all_work() -> None:
    deadline = time.monotonic() + SHUTDOWN_SECONDS
    works = list(_running)
    for work in works:
        work.stop()
    for work in works:
        work.join(max(0, deadline - time.monotonic()))


def stop_abandoned(now: float, last_seen: dict[Work, float]) -> dict[Work, float]:
    """Stop the work of visitors who have been gone too long. Returns when each work's visitor was last seen."""
    seen = {work: now if _connected(work.ticket.visitor) else last_seen.get(work, now) for work in list(_running)}
    for work, when in seen.items():
        if now - when > GRACE_SECONDS:
            work.stop()
    return seen


def _connected(visitor: str) -> bool:
    return not Runtime.exists() or Runtime.instance().is_active_session(visitor)


@cache
def _start_watch() -> None:
    def watch() -> None:
        last_seen: dict[Work, float] = {}
        while True:
            time.sleep(2)
            last_seen = stop_abandoned(time.monotonic(), last_seen)

    threading.Thread(target=watch, name="watch", daemon=True).start()
