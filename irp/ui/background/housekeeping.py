"""The server's rounds: store the work that is under way, and let go of whoever has left."""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from streamlit.runtime import Runtime

from irp.keeping.database import StorageError, served_database
from irp.ui.background.judging import end_judging
from irp.ui.background.work import RUNNING
from irp.ui.state.tab import TABS
from irp.ui.state.visitor import VISITORS, release_visitors

ROUND_SECONDS = 2
GRACE_SECONDS = 45  # whoever has been gone for longer is away
WAIT_MINUTES = 15  # for a visitor who is away
SHUTDOWN_SECONDS = 3

_log = logging.getLogger(__name__)


def make_rounds(ended: threading.Event) -> None:
    """For a thread of the server."""
    while not ended.wait(ROUND_SECONDS):
        try:
            note_who_is_here(time.monotonic(), Runtime.instance().is_active_session)
            mind_the_absent(time.monotonic())
            store_all()
        except Exception:
            _log.exception("Housekeeping failed")


def note_who_is_here(now: float, is_connected: Callable[[str], bool]) -> None:
    for tab in [*TABS.values()]:
        if is_connected(tab.connection):
            tab.seen = tab.visitor.seen = now
            with suppress(StorageError):
                tab.memo("seen", int(now // 60), tab.visitor.shelf.mark_seen)
        elif now - tab.seen > GRACE_SECONDS:
            tab.close()
    release_visitors(now - GRACE_SECONDS - 2 * ROUND_SECONDS)


def mind_the_absent(now: float) -> None:
    """The kept work of whoever is away gives up its cores and waits for them, though not for ever."""
    for work in [*RUNNING]:
        absence = now - work.visitor.seen
        work.claim.suspended = absence > GRACE_SECONDS
        closed = work.tab and work.tab.token not in TABS
        if closed or absence > (60 * WAIT_MINUTES if work.can_wait else GRACE_SECONDS):
            work.interrupt()


def store_all() -> None:
    for visitor in [*VISITORS.values()]:
        for work in [*visitor.works.values()]:
            work.store_if_due()
    with suppress(StorageError):
        served_database().flush()


def end_all_work() -> None:
    deadline, works = time.monotonic() + SHUTDOWN_SECONDS, [*RUNNING]
    for work in works:
        work.interrupt()
    end_judging(SHUTDOWN_SECONDS / 3)
    for work in works:
        work.join(max(0, deadline - time.monotonic()))
    for visitor in [*VISITORS.values()]:
        for work in [*visitor.works.values()]:  # still in the middle of a generation
            work.store()
