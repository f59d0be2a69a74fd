"""Taking a run away as files, a link, a command or a pin, and opening its file again."""

from collections.abc import Callable
from functools import partial
from urllib.parse import urlencode

import streamlit as st

from irp import formats
from irp.keeping.searches import KeptRun
from irp.model import Result
from irp.model.wording import file_stem
from irp.reports import driver_sheets, html_report
from irp.reports.animation import animation
from irp.ui.file_input import file_input
from irp.ui.solve.display import Scene
from irp.ui.solve.state import SOLVE, open_run
from irp.ui.state.choice import entry_for, instance_labels
from irp.ui.state.controls import act, refusals
from irp.ui.state.link import INSTANCE_FILE, command, link_query, own_operators
from irp.ui.state.tab import current_tab, shelf

FILES: dict[str, tuple[str, Callable[[Result], bytes | str], str]] = {  # label: the name's ending, the writer, the help
    "Report": ("report.html", html_report, "One HTML file with interactive charts and the replay. It works offline."),
    "Animation": ("run.gif", animation, "For slides: the routes untangle while the cost falls."),
    "Run": ("run.json", formats.run_bytes, "The whole run as JSON. Open brings it back, with its replay."),
    "Workbook": ("plan.xlsx", formats.workbook, "Deliveries, routes, stock and costs, for Excel."),
    "Plan": ("plan.csv", formats.plan_csv, "One row a delivery."),
    "Drivers": (
        "driver-sheets.html",
        driver_sheets,
        "A sheet to print for each vehicle's day: its stops, amounts, distances and times.",
    ),
    "Map": (
        "routes.geojson",
        formats.geojson,
        "The places and the routes as GeoJSON. It needs latitudes and longitudes.",
    ),
    "History": ("history.csv", formats.history_csv, "The convergence, one row a generation."),
    "DIMACS": ("solution.txt", formats.dimacs_solution, "The plan in the format of the DIMACS challenge."),
}


def pin_button(scene: Scene) -> None:
    item = shelf().get(scene.run.item_id) if scene.run and scene.result and scene.result.best else None
    pinned = bool(item and item.pinned)
    st.button(
        "Pinned" if pinned else "Pin",
        key=f"{'unpin' if pinned else 'pin'}--{item.id if item else ''}",
        icon=":material/check:" if pinned else ":material/keep:",
        disabled=not item,
        on_click=act(shelf().pin, item.id, not pinned) if item else None,
        help="It is on the Compare page. Press to unpin it." if pinned else "Set this run beside others, on Compare.",
    )


def open_control() -> None:
    # A new key closes the menu, which would hide the run just opened.
    key = f"open_menu_{SOLVE.now.run}"
    with st.popover("Open", icon=":material/folder_open:", help="Open a saved run, with its replay.", key=key):
        about = "A file from Export, or from `irp solve --output run.json`."
        file_input("A saved run (JSON)", _open, key="run_file", type="json", width=320, help=about)


def _open(_name: str, data: bytes) -> None:
    with refusals("The run was not opened. "):
        open_run(shelf().add_once(KeptRun(formats.parse_run(data))).id)


def export_control(scene: Scene) -> None:
    about = "Download the plan, the run or a report, or get a link to these settings."
    with st.popover("Export", icon=":material/download:", help=about), st.container(width=460):
        _files(scene)
        _recipes(scene)


def _files(scene: Scene) -> None:
    result = scene.result if scene.result and scene.result.best else None
    stem = file_stem(scene.instance.name)
    about_files = "Download this run. For a picture, use a chart's own toolbar."
    st.caption(about_files if result else "Finish or stop a run to download it.")
    with st.container(horizontal=True, gap="xsmall"):
        for name, (ending, write, about) in FILES.items():
            st.download_button(
                f"{name} (.{ending.split('.')[1]})",
                partial(write, result) if result else b"",  # written only when asked for
                f"{stem}-{ending}",
                key=f"download_{name.lower()}",
                on_click="ignore",
                disabled=not result or (write is formats.geojson and not scene.instance.geographic),
                width=145,
                help=about,
            )


def _recipes(scene: Scene) -> None:
    parameters = scene.parameters if scene.run else SOLVE.now.parameters
    searched = SOLVE.now.parameters if parameters.algorithm.proves else parameters
    if own_operators(searched):
        st.caption("No link or command can hold an operator of your own: pass the function from Python.")
        return
    offered = tuple(instance_labels().values())
    entry = current_tab().memo("export", (scene.instance, offered), lambda: entry_for(scene.instance))
    if query := link_query(entry, searched):
        address = (st.context.url or "").rstrip("/")
        st.caption("A link to this instance, with these settings")
        st.code(f"{address}/?{urlencode(query, safe=',')}", language=None, wrap_lines=True)
    else:
        st.caption("Only you have this instance, so nobody else can open its link. Publish it: **Share**, in My work.")
        st.download_button(
            INSTANCE_FILE,
            partial(formats.instance_bytes, scene.instance, ".json"),
            INSTANCE_FILE,
            on_click="ignore",
            icon=":material/download:",
            help="The command below reads this file.",
        )
    st.caption("The same on the command line")
    st.code(command(entry, parameters), language=None, wrap_lines=True)
