"""Updates that go to the browser beside Streamlit, which would run a script for each and send every part again.

A page names its live parts. The browser asks for news, and gets those that have changed since it last asked.
"""

import secrets
import threading
import time
from collections.abc import Callable, Hashable
from typing import Any, Generic, NamedTuple, TypeVar
from weakref import WeakValueDictionary

import streamlit as st

from irp.charts.figure import to_json
from irp.ui.live.component import browser_module

MOST_UPDATES_A_SECOND = 15  # for one visitor
SERVER_UPDATES_A_SECOND = 72  # for all together
WORK_SHARE = 0.25  # of the time, at most, goes to building one visitor's updates
WATCHING_SECONDS = 2  # a browser that has not asked for longer has gone

S = TypeVar("S")

_poller = browser_module("feed")
_open_feeds: "WeakValueDictionary[str, Feed[Any]]" = WeakValueDictionary()


class Content(NamedTuple):
    """What a part shows: a figure, or some HTML. It is built only when its version changes; with None, every time."""

    build: Callable[[], Any]
    version: object = None


class Built(dict[str, tuple[object, str, float]]):
    """The latest JSON of each part of one visitor's pages, with its version and the time when it last changed."""

    def json(self, key: str, content: Content) -> str:
        version, text, changed_at = self.get(key, (None, "", 0.0))
        if content.version is None or version != content.version:
            old, text = text, to_json(content.build())
            self[key] = content.version, text, changed_at if text == old else time.time()
        return text

    def data(self, key: str, content: Content) -> dict[str, Any]:
        """For a part with no feed. It needs a time too, since the browser may get to two values in the wrong order."""
        return {"key": key, "value": self.json(key, content), "at": self[key][2]}


def built() -> Built:
    return st.session_state.setdefault("built_parts", Built())


class Feed(Generic[S]):
    """`observe` says how things stand, and each part makes its content from that. Neither may call Streamlit."""

    def __init__(self, observe: Callable[[], S]) -> None:
        self._observe = observe
        self._began, self.first = time.time(), observe()
        self._built = built()
        self._parts: dict[str, Callable[[S], Content]] = {}
        self._latest: dict[str, tuple[str, int]] = {}  # each part's JSON, and the revision that brought it
        self._revision = 0
        self._outdated: Callable[[], bool] = lambda: False
        self._lock = threading.Lock()
        self.asked_at = 0.0

    def add(self, key: str, part: Callable[[S], Content]) -> dict[str, Any]:
        """Returns the data for the part's component. By its time, the browser tells which of two values is newer."""
        self._parts[key] = part
        self._latest[key] = self._built.json(key, part(self.first)), 0
        return {"key": key, "at": self._began, "value": self._latest[key][0]}

    def follow(self, activity: Callable[[], Hashable], as_drawn: Hashable) -> None:
        """Keep the parts up to date. Once `activity` is not as it was drawn, the whole page is drawn again."""
        token = secrets.token_urlsafe()
        self._outdated = lambda: activity() != as_drawn
        _open_feeds[token] = self
        st.session_state.open_feed = token, self

        @st.fragment  # so that `bound` ignores the widgets' values that come along, which may be outdated
        def poll() -> None:
            if _poller(key="feed", data={"token": token}, on_outdated_change=lambda: None).get("outdated"):
                st.rerun()

        poll()

    def news(self, since: int) -> dict[str, Any]:
        with self._lock:
            at, began = time.time(), time.thread_time()
            self.asked_at = time.monotonic()
            outdated, now = self._outdated(), self._observe()
            self._revision += 1
            for key, part in self._parts.items():
                if (text := self._built.json(key, part(now))) != self._latest[key][0]:
                    self._latest[key] = text, self._revision
            parts = {key: text for key, (text, revision) in self._latest.items() if revision > since}
            seconds = interval(_watchers(), time.thread_time() - began)
            return {"at": at, "revision": self._revision, "parts": parts, "outdated": outdated, "interval": seconds}


def interval(watchers: int, work_seconds: float) -> float:
    """From one update to the next. All pages share one interpreter, and buttons must still answer in a crowd."""
    return max(1 / MOST_UPDATES_A_SECOND, watchers / SERVER_UPDATES_A_SECOND, work_seconds / WORK_SHARE)


def _watchers() -> int:
    recently = time.monotonic() - WATCHING_SECONDS
    feeds = (reference() for reference in _open_feeds.valuerefs())
    return sum(feed.asked_at > recently for feed in feeds if feed)


def news(token: str, since: int) -> dict[str, Any]:
    feed = _open_feeds.get(token)
    return feed.news(since) if feed else {"closed": True}


def close_feed() -> None:
    """Before a page is drawn, so that nothing of the last drawing overtakes it."""
    token, _ = st.session_state.pop("open_feed", ("", None))
    _open_feeds.pop(token, None)
