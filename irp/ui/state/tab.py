"""One open tab of a browser. A reload makes a new one, from its address and what the visitor has stored."""

import secrets
import time
from collections import deque
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from irp.keeping.shelf import Shelf
from irp.ui.state.visitor import COOKIE, Visitor, is_key, new_key, visitor_of

T = TypeVar("T")
Action = Callable[[], object]


CONTROLS, CHANNEL = "controls", "channel"  # two of its memos


class Notice(NamedTuple):
    words: str
    trouble: bool
    undo: Action | None
    at: float


@dataclass(eq=False)
class Tab:
    visitor: Visitor
    connection: str = ""  # the Streamlit session that shows it
    link: dict[str, str] | None = None  # the address that it was opened with, until a page has followed it
    known: bool = True  # whether its browser will be known again
    token: str = field(default_factory=secrets.token_urlsafe)
    seen: float = field(default_factory=time.monotonic)
    page: str = ""
    next_page: str | None = None  # where an action has asked to go
    presenting: bool = False
    showing: str | None = None  # the key of the instance on its screen
    overtaken: str | None = None  # what another tab has done to that instance since
    notice: Notice | None = None
    states: dict[str, Any] = field(default_factory=dict)  # of each page, and of the choice of an instance
    clicks: deque[Action] = field(default_factory=deque)  # not yet acted on
    _memos: dict[object, tuple[object, Any]] = field(default_factory=dict)

    def memo(self, name: object, subject: object, make: Callable[[], T]) -> T:
        """Something that can be made again, kept for as long as its subject stays the same."""
        if name not in self._memos or self._memos[name][0] != subject:
            self._memos[name] = subject, make()
        return self._memos[name][1]

    def recall(self, name: object) -> Any:
        return self._memos.get(name, (None, None))[1]

    def drop(self, name: object) -> Any:
        return self._memos.pop(name, (None, None))[1]

    def say(self, words: object, *, trouble: bool = False, undo: Action | None = None) -> None:
        self.notice = Notice(str(words), trouble, undo, time.monotonic())

    def forget(self) -> None:
        """All but what the page needs to go on hearing from its browser."""
        self.states, self.notice = {}, None
        self._memos = {name: memo for name, memo in [*self._memos.items()] if name in (CONTROLS, CHANNEL)}

    def close(self) -> None:
        """Streamlit may hold on to it for a while."""
        del TABS[self.token]
        self.states, self._memos, self.notice = {}, {}, None


TABS: dict[str, Tab] = {}  # the open ones, by their tokens
_current: ContextVar[Tab] = ContextVar("tab")


def enter_tab() -> Tab:
    """At the top of a script."""
    tab: Tab | None = st.session_state.get("tab")
    if not tab or tab.token not in TABS:
        cookie, context = st.context.cookies.get(COOKIE, ""), get_script_run_ctx()
        link = {name: ",".join(st.query_params.get_all(name)) for name in st.query_params}
        visitor = visitor_of(cookie if is_key(cookie) else new_key())
        tab = Tab(visitor, context.session_id if context else "", link, is_key(cookie))
        TABS[tab.token] = st.session_state["tab"] = tab
    tab.visitor.heard_at = time.perf_counter()
    return use_tab(tab)


def use_tab(tab: Tab) -> Tab:
    _current.set(tab)
    return tab


def current_tab() -> Tab:
    """Not from Streamlit's session state, at any use of which a script may be cut short, and an action with it."""
    return _current.get()


def current_visitor() -> Visitor:
    return current_tab().visitor


def shelf() -> Shelf:
    return current_tab().visitor.shelf


def overtake(words: str, key: str | None = None) -> None:
    """Tell the visitor's other tabs that show this instance, or any, that their screens are no longer true."""
    for tab in [*TABS.values()]:
        if tab is not current_tab() and tab.visitor is current_visitor() and tab.showing and key in (None, tab.showing):
            tab.overtaken = words


def go_to(page: str, **link: str) -> None:
    """Once all actions have run. The page follows the link, if there is one."""
    current_tab().next_page, current_tab().link = page, link
