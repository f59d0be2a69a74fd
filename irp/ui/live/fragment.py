"""Parts of a page that redraw themselves while work goes on, less often when many visitors watch.

Browsers ask for each refresh whether or not the server keeps up, and all pages share one interpreter. Without a limit,
ten live pages starve the thread that sends the updates, and no button answers.
"""

import threading
import time
from collections.abc import Callable, Hashable
from functools import wraps
from typing import ParamSpec

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

REFRESH_SECONDS = 0.2
SERVER_REFRESHES_A_SECOND = 12.5  # for all visitors together
SPARE_SECONDS = 3  # a watcher who is this late for a refresh has gone

P = ParamSpec("P")


class RefreshRates:
    """Who wants refreshes, and how often."""

    def __init__(self) -> None:
        self._watchers: dict[Hashable, tuple[float, float]] = {}  # the refreshes a second wanted, and until when
        self._lock = threading.Lock()

    def slowdown(self, watcher: Hashable, seconds: float, now: float, current: int = 1) -> int:
        """Count this watcher in. Returns the power of two by which it must stretch its refreshes."""
        with self._lock:
            others = {key: entry for key, entry in self._watchers.items() if key != watcher and entry[1] > now}
            wanted = 1 / seconds + sum(rate for rate, _ in others.values())
            factor = 1
            while wanted / factor > SERVER_REFRESHES_A_SECOND:
                factor *= 2
            if factor > 1 and 2 * factor == current:  # a change redraws the whole page, so do not waver
                factor = current
            self._watchers = others | {watcher: (1 / seconds, now + seconds * factor + SPARE_SECONDS)}
            return factor


_rates = RefreshRates()


def live_fragment(draw: Callable[P, None], seconds: float | None) -> Callable[P, None]:
    """A fragment that runs every so many seconds on a quiet server. With None it does not refresh."""
    context = get_script_run_ctx()
    watcher = context and context.session_id, draw.__module__, draw.__qualname__
    factor = _rates.slowdown(watcher, seconds, time.monotonic()) if seconds else 1

    @wraps(draw)
    def refresh(*args: P.args, **kwargs: P.kwargs) -> None:
        if seconds and _rates.slowdown(watcher, seconds, time.monotonic(), factor) != factor:
            st.rerun()  # only a whole run of the page can reset the browser's timer
        draw(*args, **kwargs)

    return st.fragment(refresh, run_every=seconds and seconds * factor)
