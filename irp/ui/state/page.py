"""A page's one state, and the address that is derived from it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar
from urllib.parse import parse_qsl, urlencode

import streamlit as st

from irp.keeping.database import StorageError
from irp.model import InputError
from irp.ui.state.choice import CHOICE, Entry, choice_note, choose, current_entry, current_key
from irp.ui.state.controls import Field, refusals
from irp.ui.state.link import Query, instance_query, is_on, read_instance
from irp.ui.state.tab import current_tab, shelf

S = TypeVar("S", bound=Any)


@dataclass(frozen=True)
class PageState(Generic[S]):
    """The state is a frozen dataclass, which only `change` replaces.

    The address is read once, when a tab opens. The last address of each of the page's views is also stored, and a new
    tab starts from those.
    """

    name: str
    usual: S
    read: Callable[[Query, Entry, S], S]  # the state that a link asks for. It changes nothing, and may refuse
    write: Callable[[S], Query]  # without the instance
    settle: Callable[[S], S] = lambda state: state  # fits the state to the chosen instance and the stored work
    arrive: Callable[[Query], object] = lambda _: None  # starts the work that a link asks for
    has_instance: bool = True
    remembered: bool = True

    @property
    def now(self) -> S:
        states = current_tab().states
        if self.name not in states:
            states[self.name] = self._as_left()
        states[self.name] = self.settle(states[self.name])
        return states[self.name]

    def change(self, **changes: Any) -> None:
        current_tab().states[self.name] = replace(self.now, **changes)

    def field(self, name: str) -> Field:
        """Ties a `bound` widget to one field of the state."""
        return Field(
            key=f"{self.name}_{name}", value=getattr(self.now, name), save=lambda new: self.change(**{name: new})
        )

    def address(self) -> dict[str, str]:
        return (instance_query(current_entry()) if self.has_instance else {}) | dict(self.write(self.now))

    @contextmanager
    def shown(self) -> Iterator[None]:
        """Around the drawing of the page."""
        tab = current_tab()
        link, tab.link = tab.link, None
        if link:
            with refusals("The link was not followed. "):
                self._follow(link)
        yield
        tab.showing = current_key() if self.has_instance else None
        address = self.address()
        place = f"{self.name}/{address.get('view') or address.get('lesson', '')}"
        notes = {CHOICE: choice_note(), place: urlencode(address)}
        with suppress(StorageError):  # these are not work, and the page must go on
            if self.remembered:
                tab.memo("notes", notes, lambda: shelf().note(notes))
        st.query_params.from_dict(address | ({"present": "1"} if tab.presenting else {}))

    def _follow(self, link: Query) -> None:
        """All of it is read before anything changes."""
        tab, entry = current_tab(), self._entry_in(link)
        state = self.read(link, entry, self.now)
        if entry != current_entry():
            choose(entry)
        tab.states[self.name], tab.presenting = state, is_on(link, "present")
        with refusals():
            self.arrive(link)

    def _entry_in(self, query: Query) -> Entry:
        return read_instance(query, current_entry()) if self.has_instance else current_entry()

    def _as_left(self) -> S:
        state = self.usual
        for query in (
            dict(parse_qsl(text)) for name, text in shelf().notes.items() if name.startswith(f"{self.name}/")
        ):
            entry = current_entry()
            with suppress(InputError):  # its instance has been renamed or deleted
                entry = self._entry_in(query)
            with suppress(InputError):
                state = self.read(query, entry, state)
        return state
