"""What the server keeps of each visitor, so that a reload or a dropped connection loses nothing.

A visitor is a browser, known by a cookie. Its tabs share instances, pinned runs and sweeps, and each has its own
choices and runs. Streamlit's session state ends with a reload, so it holds only widgets, caches and the way here.
"""

import math
import re
import secrets
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st
from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from irp.formats.files import MEGABYTE
from irp.ui.visitors.memory import bytes_held

COOKIE = "irp_lab_visitor"
GRACE_SECONDS = 45  # whoever has been gone for longer is away
KEEP_HOURS = 4
KEEP_MEGABYTES = 500  # for all who are away, together

T = TypeVar("T")


@dataclass(eq=False)
class Owner:
    """Of some state, and of the background work that was started for it."""

    state: dict[str, Any] = field(default_factory=dict)
    seen: float = field(default_factory=time.monotonic)  # when it was last connected

    def keep(self, name: str, make: Callable[[], T]) -> T:
        if name not in self.state:
            self.state[name] = make()
        return self.state[name]


@dataclass(eq=False, kw_only=True)
class Visitor(Owner):
    key: str
    tabs: list["Tab"] = field(default_factory=list)
    size: int | None = None  # in bytes, measured once it is away


@dataclass(eq=False, kw_only=True)
class Tab(Owner):
    visitor: Visitor
    connection: str  # the Streamlit session that shows it
    address: dict[str, str] = field(default_factory=dict)  # the query that it last showed


class Store:
    def __init__(self, connected: Callable[[str], bool]) -> None:
        self.visitors: dict[str, Visitor] = {}
        self._connected = connected
        self._lock = threading.Lock()

    def open_tab(self, key: str, connection: str, address: dict[str, str]) -> Tab:
        """A closed tab of this visitor, if there is one: that with this address, or else the last to close."""
        with self._lock:
            visitor = self.visitors.setdefault(key, Visitor(key=key))
            closed = [tab for tab in visitor.tabs if not self._connected(tab.connection)]
            if not (tab := max(closed, key=lambda tab: (tab.address == address, tab.seen), default=None)):
                visitor.tabs.append(tab := Tab(visitor=visitor, connection=connection))
            tab.connection, visitor.size = connection, None
            tab.seen = visitor.seen = time.monotonic()
            return tab

    def tidy(self, now: float) -> None:
        """Note who is here, and forget what is past the time or the memory that we keep."""
        with self._lock:
            for visitor in self.visitors.values():
                self._note_presence(visitor, now)
            away = [visitor for visitor in self.visitors.values() if now - visitor.seen > GRACE_SECONDS]
        room = KEEP_MEGABYTES * MEGABYTE
        for visitor in sorted(away, key=lambda visitor: -visitor.seen):
            size = visitor.size = visitor.size or bytes_held(visitor)
            if visitor.tabs and size <= room:
                room -= size
                continue
            with self._lock:
                if now - visitor.seen > GRACE_SECONDS:  # measuring takes a while, and they may be back
                    self._forget(visitor)

    def forget(self, visitor: Visitor) -> None:
        with self._lock:
            self._forget(visitor)

    def _note_presence(self, visitor: Visitor, now: float) -> None:
        for tab in list(visitor.tabs):
            if self._connected(tab.connection):
                tab.seen, visitor.seen, visitor.size = now, now, None
            elif now - tab.seen > 3600 * KEEP_HOURS:
                visitor.tabs.remove(tab)
                tab.connection = ""

    def _forget(self, visitor: Visitor) -> None:
        self.visitors.pop(visitor.key, None)
        for owner in (visitor, *visitor.tabs):
            owner.state, owner.seen = {}, -math.inf  # which ends their work
        for tab in visitor.tabs:
            tab.connection = ""


def _is_connected(connection: str) -> bool:
    return not Runtime.exists() or Runtime.instance().is_active_session(connection)


STORE = Store(_is_connected)


def new_key() -> str:
    return secrets.token_hex(16)


def is_key(text: object) -> bool:
    return isinstance(text, str) and bool(re.fullmatch("[0-9a-f]{32}", text))


def current_tab() -> Tab:
    context = get_script_run_ctx(suppress_warning=True)
    connection = context.session_id if context else "none"
    tab: Tab | None = st.session_state.get("tab")
    if not tab or tab.connection != connection:  # it was forgotten, or reopened elsewhere while this one was cut off
        cookie = st.context.cookies.get(COOKIE, "") if context else ""
        key = cookie if is_key(cookie) else new_key()  # without the cookie, the visit lasts until a reload
        tab = st.session_state["tab"] = STORE.open_tab(key, connection, st.query_params.to_dict())
    return tab


def current_visitor() -> Visitor:
    return current_tab().visitor
