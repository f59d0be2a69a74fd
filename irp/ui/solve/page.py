"""The layout of the Solve page.

Controls are drawn once, by the whole script. Between them lie the places that one fragment refills at every tick.
"""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Literal

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from irp import charts
from irp.reports.words import describe_instance
from irp.ui.compilation import compiling
from irp.ui.live_chart import live_chart
from irp.ui.messages import plain
from irp.ui.session import current_instance
from irp.ui.solve import controls, details, export, headline, opening, panels, policies, proof, selection
from irp.ui.solve.scene import Scene, current_scene
from irp.ui.solve.state import Board, desk
from irp.ui.ticks import TICK_SECONDS, live_fragment

HEAVY_SIZE = 6000  # customers times periods; above it, a tick takes long enough to need a slower clock
HEAVY_TICK_SECONDS = 1.0

Places = list[tuple[DeltaGenerator, Callable[[Scene], None]]]


def show() -> None:
    st.html(Path(__file__).with_name("layout.css"))
    desk().follow_sidebar()
    activity = _activity()
    proof.collect_proof()
    board = desk().board
    _header(board)
    with st.container(gap="xsmall"):
        scene = current_scene()
        places = [*_run_bar(board), *_summary(scene), *_charts(scene), (st.container(), headline.paper_line), *_tabs()]
    heavy = board.instance.size * board.instance.periods > HEAVY_SIZE

    def tick() -> None:
        if _activity() != activity:
            st.rerun()  # the buttons must change, and perhaps the clock must stop
        now = current_scene()
        for place, fill in places:
            with place:
                fill(now)

    live_fragment(tick, (HEAVY_TICK_SECONDS if heavy else TICK_SECONDS) if any(activity) else None)()
    if desk().dialog == "policies":
        policies.policies_dialog()
    elif desk().dialog == "drive" and not board.running:
        _drive_dialog(scene)


def _activity() -> tuple[bool, bool, bool]:
    """Is a search, a proof or the compilation under way?"""
    run, running_proof = desk().board.run, desk().proof
    searching = bool(run and run.alive and (not run.resting or run.signal.is_set()))
    return searching, bool(running_proof and running_proof.alive), compiling()


def _row(key: str | None = None, width: Literal["stretch", "content"] = "stretch") -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key=key, width=width)


def _header(board: Board) -> None:
    instance = board.instance
    with st.container(gap="xxsmall"):
        with _row(key="title_row"):
            st.title(plain(instance.name), anchor=False, width="stretch")
            proof.proof_button()
            policies.policies_button()
            export.pin_button(board)
            export.export_control(board)
            opening.open_control()
        st.caption(" ".join(filter(None, [plain(instance.description), f"{describe_instance(instance)}."])))


def _run_bar(board: Board) -> Places:
    with _row(key="run_bar"):
        controls.run_buttons()
        controls.pace_control()
        with _row(key="run_state"):
            if controls.can_replay(board):
                controls.replay_slider(board)
                return []
            return [(st.container(), headline.progress_line)]


def _summary(scene: Scene) -> Places:
    board = scene.board
    numbers = st.container()
    with _row(key="settings_row"):
        settings = st.container()
        with _row(key="proof_line", width="content"):
            proof.proof_verdict(board)
            proving = [(_row(width="content"), lambda _: proof.proof_progress())] if desk().proof else []
    with st.container(gap="xsmall"):
        if desk().notice:
            with _row():
                st.warning(plain(desk().notice), icon=":material/warning:")
                st.button("Dismiss", type="tertiary", on_click=partial(setattr, desk(), "notice", None))
        if board.instance != current_instance():
            _other_instance(board)
        headline.trouble(scene)
    return [(numbers, headline.headline_numbers), (settings, headline.settings_line), *proving]


def _other_instance(board: Board) -> None:
    with _row():
        words = "This run keeps the instance and the rules that it started with. The next one takes the sidebar's."
        st.markdown(f":orange[:material/info:] {words}", width="content")
        label = "Stop it and switch" if board.running else "Switch now"
        st.button(label, type="tertiary", on_click=desk().turn_to_chosen, help="This run is kept, for when you return.")


def _charts(scene: Scene) -> Places:
    board = scene.board
    left, right = st.container(key="charts").columns([1, 1] if board.instance.periods <= 4 else [4, 3], gap="medium")
    with left, st.container(gap="xxsmall"):
        with _row(key="map_bar"):
            panels.map_controls(board, can_drive=scene.cost is not None and not board.running)
        routes = st.container()
        with st.container(horizontal=True, key="explain_row"):
            with st.container(width=190, gap="xxsmall"):
                selection.selection_controls(board)
            explanation = st.container(key="explanation")
    with right, st.container(gap="xxsmall", key="side_charts"):
        with st.container(gap="xxsmall"):
            with _row(key="stock_bar"):
                panels.stock_controls(board)
            stock = st.container()
        with st.container(gap="xxsmall"):
            with _row(key="population_bar"):
                panels.population_heading()
            population = st.container()
        with st.container(gap="xxsmall"):
            with _row(key="convergence_bar"):
                panels.convergence_controls(board)
            convergence = st.container()
    return [
        (routes, panels.route_panel),
        (stock, panels.stock_panel),
        (population, panels.population_panel),
        (convergence, panels.convergence_panel),
        (explanation, selection.explanation),
    ]


def _tabs() -> Places:
    tabs = st.tabs(list(details.TABS), key="details", on_change="rerun")
    return [(tab.container(), fill) for tab, fill in zip(tabs, details.TABS.values(), strict=True) if tab.open]


def _close_dialog() -> None:
    desk().dialog = None


@st.dialog("The plan, period by period", width="large", on_dismiss=_close_dialog)
def _drive_dialog(scene: Scene) -> None:
    shown = scene.shown
    build = partial(charts.drive, shown.instance, shown.plan)
    live_chart(build, key="drive", alt="The plan, animated", height="min(72vh, 680px)", version=shown, autoplay=True)
