"""What one visitor carries from page to page: instances, search settings and pinned runs."""

from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Any

import streamlit as st

from irp.catalogue import LANDING_SAMPLE, samples
from irp.model import Instance, Parameters, Result
from irp.model.generator import Recipe
from irp.model.instance import RULES
from irp.ui.navigation import page_path
from irp.ui.presets import OPENING, as_preset
from irp.ui.visitors.store import current_tab

MAX_OWN_INSTANCES = 30
MAX_PINNED_RUNS = 8


@dataclass(frozen=True)
class Entry:
    """An instance on offer, where it came from, and the rules that the visitor has changed on it."""

    original: Instance
    sample: str | None = None
    recipe: Recipe | None = None
    changes: dict[str, Any] = field(default_factory=dict)  # of the RULES

    @cached_property
    def instance(self) -> Instance:
        return self.original.replace(**self.changes) if self.changes else self.original

    def changed(self, **changes: Any) -> "Entry":
        wanted = self.changes | changes
        return replace(self, changes={name: new for name, new in wanted.items() if new != getattr(self.original, name)})

    def with_rules_of(self, other: "Entry") -> "Entry":
        return self if self.changes == other.changes else replace(self, changes=other.changes)


@dataclass
class Library:
    """What all of a visitor's tabs share."""

    instances: dict[str, Entry] = field(default_factory=dict)  # by "own:" and a name, with their rules unchanged
    pinned: list[Result] = field(default_factory=list)


@dataclass
class Session:
    """The choices of one tab."""

    library: Library
    current: str = LANDING_SAMPLE
    parameters: Parameters = OPENING  # of the Solve page
    changed: dict[str, Entry] = field(default_factory=dict)  # the entries whose rules were changed here

    @property
    def entries(self) -> dict[str, Entry]:
        """The samples by their keys, then the visitor's own."""
        offered = _sample_entries() | self.library.instances
        changed = self.changed.items()
        return offered | {key: new for key, new in changed if key in offered and offered[key].original is new.original}


@cache
def _sample_entries() -> dict[str, Entry]:
    return {item.key: Entry(item.instance, item.key) for item in samples()}


def session() -> Session:
    tab = current_tab()
    state = tab.keep("session", lambda: Session(tab.visitor.keep("library", Library)))
    if state.current not in _sample_entries() and state.current not in state.library.instances:
        state.current = LANDING_SAMPLE  # another tab has replaced it
    return state


def current_entry() -> Entry:
    return session().entries[session().current]


def current_instance() -> Instance:
    """The chosen instance, with the chosen policy, fleet and conventions."""
    return current_entry().instance


def available_instances() -> dict[str, Instance]:
    """The samples, then the visitor's own, by the keys that `select_instance` takes."""
    return {key: entry.instance for key, entry in session().entries.items()}


def find_with_rules(instance: Instance) -> str | None:
    """Of the entry that it is, or is but for its rules. That entry then takes its rules."""
    rules = {name: getattr(instance, name) for name in RULES}
    for key, entry in session().entries.items():
        if entry.original.name == instance.name and (ruled := entry.changed(**rules)).instance == instance:
            session().changed[key] = entry.with_rules_of(ruled)
            return key
    return None


def select_instance(key: str) -> None:
    session().current = key


def change_rules(**changes: Any) -> None:
    """Change some of the RULES of the current instance."""
    session().changed[session().current] = current_entry().changed(**changes)


def add_instance(instance: Instance, recipe: Recipe | None = None, *, select: bool = True) -> str:
    """Offer an instance on every page, in place of the visitor's own of the same name. Returns its key.

    Give the recipe of a generated instance, so that a link can restore it.
    """
    state, key = session(), f"own:{instance.name}"
    own = state.library.instances
    own[key] = Entry(instance, recipe=recipe)
    if select:
        state.current = key
    others = [other for other in own if other not in (key, state.current)]
    for oldest in others[: 1 - MAX_OWN_INSTANCES]:
        remove_instance(oldest)
    return key


def remove_instance(key: str) -> None:
    state = session()
    state.library.instances.pop(key, None)
    state.changed.pop(key, None)


def adopt_settings(parameters: Parameters) -> None:
    """Take another run's settings for the Solve page. The threads stay, since they belong to the machine."""
    adopted = parameters.replace(threads=session().parameters.threads)
    session().parameters = as_preset(adopted, current_instance())


def send_to_solve(parameters: Parameters | None = None, *, run: bool = False) -> None:
    """Open the Solve page on the current instance, with these settings if given."""
    if parameters:
        adopt_settings(parameters)
    st.session_state.run_on_arrival = run
    st.switch_page(page_path("solve"))


def pinned_runs() -> list[Result]:
    return list(session().library.pinned)


def is_pinned(result: Result) -> bool:
    return any(result is pinned for pinned in session().library.pinned)


def pin_run(result: Result) -> None:
    """Keep a run for the Compare page. Beyond MAX_PINNED_RUNS, the oldest makes way."""
    if not is_pinned(result):
        session().library.pinned = [*session().library.pinned, result][-MAX_PINNED_RUNS:]


def unpin_run(result: Result) -> None:
    session().library.pinned = [pinned for pinned in session().library.pinned if pinned is not result]
