"""Real roads, from the OSRM server that `irp app --osrm` named. A visitor can ask it, but cannot name another."""

import os

import streamlit as st

from irp import osrm
from irp.formats.messages import Notes
from irp.model import Instance, Result
from irp.model.wording import counted
from irp.ui.background.errand import Report, run_errand
from irp.ui.background.live_run import LiveRun
from irp.ui.messages import plain
from irp.ui.state.choice import add_instance, change_rules, current_entry, current_key
from irp.ui.state.controls import act
from irp.ui.state.tab import current_tab

ON_ROADS = " (roads)"
ASKING = "Asking the routing server"


def _server() -> str:
    return os.environ.get(osrm.SERVER_VARIABLE, "")


def fetch_roads_button() -> None:
    """It makes a copy of the current instance, so that the two can be compared."""
    instance = current_entry().instance
    for note in current_tab().recall(("road notes", current_key())) or ():
        st.info(plain(note))
    if _server() and instance.geographic and not instance.road_shapes:
        about = "Send the positions, and nothing else, to this dashboard's routing server, and plan on real roads."
        st.button("Fetch roads", icon=":material/add_road:", help=about, width="stretch", on_click=act(_fetch_roads))


def _fetch_roads() -> None:
    entry, notes = current_entry(), Notes()
    name = entry.original.name.replace(ON_ROADS, "") + ON_ROADS
    original = entry.original.replace(name=name, round_distances=entry.instance.round_distances)

    def add(on_roads: Instance) -> None:
        current_tab().memo(("road notes", add_instance(on_roads)), notes, notes.copy)
        change_rules(**entry.changes)

    run_errand(ASKING, lambda report: osrm.roads_of(original, _server(), notes, _fetching(report)), add)


def fetch_shapes_button(run: LiveRun, result: Result) -> None:
    """For the legs of a run's plan whose shapes its instance lacks."""

    def keep(with_shapes: Result) -> None:
        run.result, run.instance = with_shapes, with_shapes.instance
        run.visitor.shelf.put(run.item_id, run.content(), ended=not run.cut_off)

    def fetch(report: Report) -> Result:
        return osrm.fetch_shapes(result, _server(), on_progress=_fetching(report))

    if _server() and result.instance.road_shapes and (missing := osrm.missing_legs(result)):
        about = "These legs are drawn straight, because their shapes are not known yet. Their distances are the roads'."
        label = f"Fetch the road of {counted(len(missing), 'leg')}"
        st.button(label, icon=":material/add_road:", help=about, on_click=act(run_errand, ASKING, fetch, keep))


def _fetching(report: Report) -> osrm.Progress:
    return lambda what, done, total: report(f"Fetching {what}", done, total)
