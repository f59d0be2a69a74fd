"""What one visitor carries from page to page: instances, search settings and pinned runs."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import streamlit as st

from irp.catalogue import LANDING_SAMPLE, samples
from irp.model import Instance, Parameters, Result
from irp.model.generator import Recipe
from irp.ui.presets import OPENING, as_preset
from irp.ui.router import page_path

MAX_OWN_INSTANCES = 30
MAX_PINNED_RUNS = 8


@dataclass(frozen=True)
class Entry:
    """An instance on offer, where it came from, and the rules that the visitor has changed on it."""

    original: Instance
    sample: str | None = None
    recipe: Recipe | None = None
    changes: dict[str, Any] = field(default_factory=dict)  # policy, vehicles, initial_holding, round_distances

    @cached_property
    def instance(self) -> Instance:
        return self.original.replace(**self.changes) if self.changes else self.original

    def changed(self, **changes: Any) -> "Entry":
        wanted = self.changes | changes
        return replace(self, changes={name: new for name, new in wanted.items() if new != getattr(self.original, name)})


@dataclass
class Session:
    entries: dict[str, Entry]  # a sample's key, or "own:" and a name
    current: str = LANDING_SAMPLE
    parameters: Parameters = OPENING  # of the Solve page
    pinned: list[Result] = field(default_factory=list)


def session() -> Session:
    if "session" not in st.session_state:
        st.session_state.session = Session({item.key: Entry(item.instance, item.key) for item in samples()})
    return st.session_state.session


def current_entry() -> Entry:
    return session().entries[session().current]


def current_instance() -> Instance:
    """The chosen instance, with the chosen policy, fleet and conventions."""
    return current_entry().instance


def available_instances() -> dict[str, Instance]:
    """The samples, then the visitor's own, by the keys that `select_instance` takes."""
    return {key: entry.instance for key, entry in session().entries.items()}


def select_instance(key: str) -> None:
    session().current = key


def change_rules(**changes: Any) -> None:
    """Change the policy, vehicles, initial_holding or round_distances of the current instance."""
    session().entries[session().current] = current_entry().changed(**changes)


def add_instance(instance: Instance, recipe: Recipe | None = None, *, select: bool = True) -> str:
    """Offer an instance on every page, in place of the visitor's own of the same name. Returns its key.

    Give the recipe of a generated instance, so that a link can restore it.
    """
    state, key = session(), f"own:{instance.name}"
    state.entries[key] = Entry(instance, recipe=recipe)
    if select:
        state.current = key
    others = [other for other, entry in state.entries.items() if not entry.sample and other not in (key, state.current)]
    for oldest in others[: 1 - MAX_OWN_INSTANCES]:
        del state.entries[oldest]
    return key


def adopt_settings(parameters: Parameters) -> None:
    """Take another run's settings for the Solve page. The threads stay, since they belong to the machine."""
    adopted = parameters.replace(threads=session().parameters.threads)
    session().parameters = as_preset(adopted, current_instance())


def send_to_solve(parameters: Parameters | None = None) -> None:
    """Open the Solve page on the current instance, with these settings if given."""
    if parameters:
        adopt_settings(parameters)
    st.switch_page(page_path("solve"))


def pinned_runs() -> list[Result]:
    return list(session().pinned)


def is_pinned(result: Result) -> bool:
    return any(result is pinned for pinned in session().pinned)


def pin_run(result: Result) -> None:
    """Keep a run for the Compare page. Beyond MAX_PINNED_RUNS, the oldest makes way."""
    if not is_pinned(result):
        session().pinned = [*session().pinned, result][-MAX_PINNED_RUNS:]


def unpin_run(result: Result) -> None:
    session().pinned = [pinned for pinned in session().pinned if pinned is not result]
