"""Real roads, from the OSRM server that `irp app --osrm` named. A visitor can ask it, but cannot name another."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from irp import osrm
from irp.formats.notes import Notes
from irp.model import Result
from irp.model.wording import counted
from irp.ui.instances.adding import add_with_unique_name
from irp.ui.messages import input_errors, plain
from irp.ui.visitors.session import change_rules, current_entry, current_instance, session

ON_ROADS = " (roads)"


def _server() -> str:
    return os.environ.get(osrm.SERVER_VARIABLE, "")


def fetch_roads_button() -> None:
    """It makes a copy of the current instance, so that the two can be compared."""
    entry = current_entry()
    key, notes = st.session_state.get("road_notes", (None, []))
    for note in notes if key == session().current else ():
        st.info(plain(note))
    if not (_server() and entry.instance.geographic and not entry.instance.road_shapes):
        return
    about = "Send the positions, and nothing else, to this dashboard's routing server, and plan on real roads."
    if st.button("Fetch roads", icon=":material/add_road:", help=about, width="stretch"):
        with input_errors(), _bar() as show:
            said: Notes = []
            name = entry.original.name.replace(ON_ROADS, "") + ON_ROADS
            original = entry.original.replace(name=name, round_distances=current_instance().round_distances)
            st.session_state.road_notes = add_with_unique_name(osrm.roads_of(original, _server(), said, show)), said
            change_rules(**entry.changes)
            st.rerun()


def fetch_shapes_button(result: Result) -> Result | None:
    """The result with all the shapes of its plan, once the visitor has asked for them."""
    if not (_server() and result.instance.road_shapes and (missing := osrm.missing_legs(result))):
        return None
    about = "These legs are drawn straight, because their shapes are not known yet. Their distances are the roads'."
    if st.button(f"Fetch the road of {counted(len(missing), 'leg')}", icon=":material/add_road:", help=about):
        with input_errors(), _bar() as show:
            return osrm.fetch_shapes(result, _server(), on_progress=show)
    return None


@contextmanager
def _bar() -> Iterator[osrm.Progress]:
    bar = st.progress(0.0, "Asking the routing server")

    def show(what: str, done: int, total: int) -> None:
        if done % (1 + total // 50) == 0:
            bar.progress(done / total, f"Fetching {what}: {done:,} of {total:,}")

    try:
        yield show
    finally:
        bar.empty()
