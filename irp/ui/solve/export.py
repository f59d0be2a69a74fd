"""Taking a run away: files, a link, a command, and a pin for the Compare page."""

from collections.abc import Callable
from functools import partial
from urllib.parse import urlencode

import streamlit as st

from irp import formats
from irp.formats.runs.first_release import by_first_search
from irp.model import Algorithm, Result
from irp.model.wording import file_stem
from irp.reports import driver_sheets, html_report
from irp.ui.solve.state import InstanceRuns
from irp.ui.visitors.link import INSTANCE_FILE, command, link_query, own_operators
from irp.ui.visitors.session import is_pinned, pin_run, session, unpin_run

FILES: dict[str, tuple[str, Callable[[Result], bytes | str], str]] = {  # label: the name's ending, the writer, the help
    "Report": ("report.html", html_report, "One HTML file with interactive charts and the replay. It works offline."),
    "Run": ("run.json", formats.run_bytes, "The whole run as JSON. Open brings it back, with its replay."),
    "Workbook": ("plan.xlsx", formats.workbook, "Deliveries, routes, stock and costs, for Excel."),
    "Plan": ("plan.csv", formats.plan_csv, "One row a delivery."),
    "Drivers": (
        "driver-sheets.html",
        driver_sheets,
        "A sheet to print for each trip: its stops, amounts and distances.",
    ),
    "Map": (
        "routes.geojson",
        formats.geojson,
        "The places and the routes as GeoJSON. It needs latitudes and longitudes.",
    ),
    "History": ("history.csv", formats.history_csv, "The convergence, one row a generation."),
    "DIMACS": ("solution.txt", formats.dimacs_solution, "The plan in the format of the DIMACS challenge."),
}


def pin_button(active: InstanceRuns) -> None:
    result = active.result if active.result and active.result.best else None
    pinned = bool(result and is_pinned(result))
    st.button(
        "Pinned" if pinned else "Pin",
        key="pin",
        icon=":material/check:" if pinned else ":material/keep:",
        disabled=not result,
        on_click=partial(unpin_run if pinned else pin_run, result) if result else None,
        help="It is on the Compare page. Press to unpin it." if pinned else "Keep this run for the Compare page.",
    )


def export_control(active: InstanceRuns) -> None:
    about = "Download the plan, the run or a report, or get a link to these settings."
    with st.popover("Export", icon=":material/download:", help=about), st.container(width=460):
        _files(active)
        _recipes(active)


def _files(active: InstanceRuns) -> None:
    result = active.result if active.result and active.result.best else None
    stem = file_stem(active.instance.name)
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
                disabled=not result or (write is formats.geojson and not active.instance.geographic),
                width=145,
                help=about,
            )


def _recipes(active: InstanceRuns) -> None:
    parameters = active.parameters or session().parameters
    searched = session().parameters if parameters.algorithm is Algorithm.EXACT else parameters
    if own_operators(searched):
        st.caption("No link or command can hold an operator of your own: pass the function from Python.")
        return
    if active.parameters and by_first_search(active.parameters):
        st.caption(
            "The first release made this run. These give its settings to today's search, which runs differently."
        )
    if query := link_query(active.entry, searched):
        address = (st.context.url or "").rstrip("/")
        st.caption("A link to this instance, with these settings")
        st.code(f"{address}/?{urlencode(query, safe=',')}", language=None, wrap_lines=True)
    else:
        st.download_button(
            INSTANCE_FILE,
            partial(formats.instance_bytes, active.instance, ".json"),
            INSTANCE_FILE,
            on_click="ignore",
            icon=":material/download:",
            help="No link can hold an instance of your own. The command below reads this file.",
        )
    st.caption("The same on the command line")
    st.code(command(active.entry, parameters), language=None, wrap_lines=True)
