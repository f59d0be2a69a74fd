"""The one live channel. It runs beside Streamlit, which would run a script for each update and send every part again.

A page names its live parts, and what it has drawn that may change. The browser asks for news. It gets the parts that
have changed since it last asked, and is told when the whole page must be drawn again.
"""

import threading
import time
from collections.abc import Callable, Hashable
from typing import Any, Generic, NamedTuple, TypeVar

from irp.charts.figure import to_json
from irp.ui.background.work import Work
from irp.ui.live.component import browser_module
from irp.ui.state.controls import EVENTS, controls
from irp.ui.state.tab import CHANNEL, TABS, current_tab

MOST_UPDATES_A_SECOND = 15  # for one visitor
SERVER_UPDATES_A_SECOND = 72  # for all together
MOST_DRAWINGS_A_SECOND = 2  # of a page whose results grow
SERVER_DRAWINGS_A_SECOND = 8
WORK_SHARE = 0.25  # of the time, at most, goes to one visitor's updates
IDLE_SECONDS = 2  # between two questions while nothing moves. They are how a tab notices a restart
WATCHING_SECONDS = 2  # a browser that has not asked for longer has gone

S = TypeVar("S")

_poller = browser_module("feed")


class Content(NamedTuple):
    """What a part shows: a figure, or some HTML. It is built only when its version changes; with None, every time."""

    build: Callable[[], Any]
    version: object = None


class _Watch(NamedTuple):
    look: Callable[[], Hashable]
    as_drawn: Hashable
    growing: bool


class Channel:
    """Of one tab."""

    def __init__(self) -> None:
        self.built: dict[str, tuple[object, str, float]] = {}  # each part's version, its JSON, and when that changed
        self.drawing = 0
        self.asked_at = 0.0
        self._lock = threading.Lock()
        self.begin()

    def begin(self) -> None:
        """Before a page is drawn, so that nothing of the last drawing overtakes it."""
        with self._lock:
            self.drawing += 1
            self.feeds: list[Feed[Any]] = []
            self.watches: list[_Watch] = []
            self.moving = False
            self.pace: float | None = None  # the seconds between updates while no work moves
            self.began, self._worked = time.time(), time.thread_time()
            self._drawn: set[str] = set()
            self._sent: dict[str, tuple[str, int]] = {}  # each fed part's JSON, and the revision that brought it
            self._revision = 0

    def end(self) -> None:
        self.built = {key: part for key, part in self.built.items() if key in self._drawn}
        self._worked, self._ended = time.thread_time() - self._worked, time.monotonic()
        data = {"tab": current_tab().token, "drawing": self.drawing, "heard": controls().heard}
        _poller(key=EVENTS, data=data, on_events_change=lambda: None)

    def json(self, key: str, content: Content) -> str:
        version, text, changed_at = self.built.get(key, (None, "", 0.0))
        if content.version is None or version != content.version:
            old, text = text, to_json(content.build())
            self.built[key] = content.version, text, changed_at if text == old else time.time()
        self._drawn.add(key)
        return text

    def data(self, key: str, content: Content) -> dict[str, Any]:
        """For a part with no feed. It needs a time too, since the browser may get to two values in the wrong order."""
        return {"key": key, "value": self.json(key, content), "at": self.built[key][2]}

    def fed(self, key: str, content: Content) -> dict[str, Any]:
        self._sent[key] = self.json(key, content), 0
        return {"key": key, "value": self._sent[key][0], "at": self.began}

    def news(self, drawing: int, since: int) -> dict[str, Any]:
        with self._lock:
            if drawing != self.drawing:
                return {"closed": True}
            at, began, outdated = time.time(), time.thread_time(), self._is_outdated()
            if not (self.moving or self.pace):
                return {"at": at, "revision": 0, "parts": {}, "outdated": outdated, "interval": IDLE_SECONDS}
            self.asked_at, self._revision = time.monotonic() * self.moving, self._revision + 1
            for feed in self.feeds:
                now = feed.observe()
                for key, part in feed.parts.items():
                    if (text := self.json(key, part(now))) != self._sent[key][0]:
                        self._sent[key] = text, self._revision
            parts = {key: text for key, (text, revision) in self._sent.items() if revision > since}
            seconds = interval(_watchers(), time.thread_time() - began) if self.moving else self.pace
            return {"at": at, "revision": self._revision, "parts": parts, "outdated": outdated, "interval": seconds}

    def _is_outdated(self) -> bool:
        changed = [watch for watch in self.watches if watch.look() != watch.as_drawn]
        if not changed or not all(watch.growing for watch in changed):
            return bool(changed)
        rest = max(1 / MOST_DRAWINGS_A_SECOND, _watchers() / SERVER_DRAWINGS_A_SECOND, self._worked / WORK_SHARE)
        return time.monotonic() - self._ended + self._worked >= rest


def channel() -> Channel:
    return current_tab().memo(CHANNEL, None, Channel)


class Feed(Generic[S]):
    """`observe` says how things stand, and each part makes its content from that. Neither may call Streamlit."""

    def __init__(self, observe: Callable[[], S]) -> None:
        self.observe, self.first = observe, observe()
        self.parts: dict[str, Callable[[S], Content]] = {}
        channel().feeds.append(self)

    def add(self, key: str, part: Callable[[S], Content]) -> dict[str, Any]:
        """Returns the data for the part's component."""
        data = channel().fed(key, part(self.first))
        self.parts[key] = part
        return data


def watch(look: Callable[[], Hashable], *, growing: bool = False) -> None:
    """Have the page drawn again once this has changed. Call it before the page reads what it looks at.

    For what is `growing`, such as a table of runs, that may wait a moment.
    """
    channel().watches.append(_Watch(look, look(), growing))


def follow(*works: Work | None) -> None:
    """Keep the fed parts up to date while these move, and draw the page again when one pauses or ends."""
    for work in filter(None, works):
        watch(lambda work=work: (work.alive, work.moving))  # type: ignore[misc]
        channel().moving |= channel().watches[-1].as_drawn == (True, True)


def keep_asking(seconds: float) -> None:
    """Keep the fed parts up to date at this slow pace, for what other visitors change."""
    channel().pace = seconds


def interval(watchers: int, work_seconds: float) -> float:
    """From one update to the next. All pages share one interpreter, and buttons must still answer in a crowd."""
    return max(1 / MOST_UPDATES_A_SECOND, watchers / SERVER_UPDATES_A_SECOND, work_seconds / WORK_SHARE)


def _watchers() -> int:
    recently, channels = time.monotonic() - WATCHING_SECONDS, (tab.recall(CHANNEL) for tab in [*TABS.values()])
    return sum(each.asked_at > recently for each in channels if each)


def news(token: str, drawing: int, since: int) -> dict[str, Any]:
    """A tab is lost if the server was restarted, or has not heard from it for a while."""
    found = TABS[token].recall(CHANNEL) if token in TABS else None
    return found.news(drawing, since) if found else {"lost": True}
