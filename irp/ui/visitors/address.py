"""The address bar. A page follows it once, when a visitor arrives, and from then on keeps it true to the screen."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TypeVar

import streamlit as st

from irp.formats.messages import quoted
from irp.model import InputError
from irp.model.errors import whole_number
from irp.model.wording import listed
from irp.ui.messages import plain
from irp.ui.visitors.link import Query, instance_query, read_instance, read_value
from irp.ui.visitors.session import Entry, add_instance, current_entry, session
from irp.ui.visitors.store import current_tab

T = TypeVar("T")


@contextmanager
def note_arrival() -> Iterator[None]:
    """Around a page. After a reload the address is the one that we wrote, and the tab has more than it says."""
    tab, query = current_tab(), st.query_params.to_dict()
    if "link_to_follow" not in st.session_state:
        st.session_state.link_to_follow = None if query == tab.address else query
        tab.state["presenting"] = is_on(query, "present")
    yield
    st.session_state.link_to_follow, tab.address = None, st.query_params.to_dict()


def follow_address(follow: Callable[[Query], object], complain: Callable[[str], object] | None = None) -> None:
    """If the visitor has just come by a link. `follow` should read all of it before it changes anything."""
    if not (query := st.session_state.get("link_to_follow")):
        return
    try:
        follow(query)
    except InputError as error:
        (complain or _toast)(f"The link was not followed. {error}")
    st.session_state.link_to_follow = None  # only now: Streamlit may cut a script short at any use of its state


def _toast(words: str) -> None:
    st.toast(plain(words), icon=":material/link_off:", duration="infinite")


def write_address(values: Query | None = None) -> None:
    """The current instance, and these. What Streamlit keeps there for its bound widgets stays."""
    st.query_params.from_dict(instance_query(current_entry()) | dict(values or {}))


def linked_entry(query: Query) -> Entry:
    if "own" not in query:
        return read_instance(query, current_entry())
    if own := session().library.instances.get(f"own:{query['own']}"):
        return read_instance(query, own)
    raise InputError(
        f"{quoted(query['own'])} was uploaded or edited, and only its owner has it. "
        "Ask for the file from their My work menu, and open it in yours."
    )


def choose_entry(entry: Entry) -> None:
    state = session()
    known = (key for key, offered in state.entries.items() if offered.original == entry.original)
    state.current = entry.sample or next(known, None) or add_instance(entry.original, entry.recipe)
    state.changed[state.current] = state.entries[state.current].with_rules_of(entry)


def is_on(query: Query, name: str) -> bool:
    return query.get(name, "").lower() in ("1", "true", "yes")


def count_in(query: Query, name: str, least: int, most: int) -> int | None:
    return whole_number(read_value(name, query[name]), f"Its {name}", name, least, most) if name in query else None


def choice_in(query: Query, name: str, options: Mapping[str, T], usual: T) -> T:
    """The option whose `word` the link gives."""
    by_word = {word(label): option for label, option in options.items()}
    if name in query and word(query[name]) not in by_word:
        raise InputError(f"Its {name} must be {listed(list(by_word), 'or')}, not {quoted(query[name])}.", name)
    return by_word[word(query[name])] if name in query else usual


def word(label: str) -> str:
    return "-".join(label.lower().split())
