"""The Solve page. Its controls are drawn by the script, its charts and numbers by a feed; layout.css places them."""

from functools import partial
from pathlib import Path
from typing import Literal

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from irp.reports.week import has_working_days
from irp.ui.background.live_run import LiveRun
from irp.ui.background.paced import Pace
from irp.ui.live.feed import Feed
from irp.ui.messages import out_of_date, plain
from irp.ui.plan.page import edit_run
from irp.ui.presenter import presenter_buttons, presenting, room_code
from irp.ui.roads import fetch_shapes_button
from irp.ui.run_buttons import pace_control, run_buttons
from irp.ui.solve import closing, details, export, headline, panels, policies, proof, selection
from irp.ui.solve.display import Display, Scene, current_scene, display_of
from irp.ui.solve.sidebar import sidebar
from irp.ui.solve.state import SOLVE, change_view, live_run, set_pace, sidebar_refusal, turn_to_chosen
from irp.ui.state.controls import act, bound
from irp.ui.state.more import wants_more


def show() -> None:
    st.html(Path(__file__).with_name("layout.css"))
    with SOLVE.shown():
        if not presenting():
            sidebar()
        feed = Feed(partial(display_of, current_scene()))
        with st.container(key="solve"):
            _stage(feed)
        if not presenting():
            with _row("closing_line"):
                closing.closing_line(feed)
            headline.paper_line(feed.first)
            details.tabs(feed)
        policies.policies_dialog()


def _row(key: str | None = None, width: Literal["stretch", "content"] = "stretch") -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key=key, width=width)


def _area(name: str) -> DeltaGenerator:
    return st.container(key=f"area_{name}", gap="xxsmall")


def _stage(feed: Feed[Display]) -> None:
    scene = feed.first.scene
    title = _row("area_title")
    title.title(plain(scene.name), anchor=False, width="content")
    if not presenting():
        title.caption(plain(scene.instance.description))
        with _area("about"):
            headline.opening_words(feed.first)
    with _row("area_bar"):
        _run_bar(feed)
    with _area("notices"):
        _notices(feed)
    if presenting() and scene.view.week and has_working_days(scene.instance):
        _week(feed)
        return
    with _area("map"):
        panels.route_panel(feed)
    with _area("numbers"):
        headline.headline_numbers(feed)
    with _area("convergence"):
        panels.convergence_panel(feed)
    with _area("settings"):
        if presenting() and scene.view.customer:
            selection.explanation(feed)
        else:
            headline.settings_line(feed.first)
    if presenting():
        with _area("code"):
            room_code(SOLVE.address())
        return
    with _area("stock"):
        panels.stock_panel(feed)
    if wants_more():
        with _area("population"):
            panels.state_panel(feed)
    with _row("area_explanation"):
        selection.selection_row(feed)
    with _row("area_actions"):
        _actions(scene)


def _week(feed: Feed[Display]) -> None:
    with _area("numbers"):
        headline.headline_numbers(feed)
    with _area("week"):
        details.vehicles(feed)
        closing.next_week_button(feed.first.scene)


def _actions(scene: Scene) -> None:
    if scene.run and scene.result and scene.result.plan:
        about, edit = "Change this run's best plan by hand, on the Plan page.", act(edit_run, scene.run.item_id)
        st.button("Edit", key=f"edit--{scene.run.item_id}", icon=":material/edit_calendar:", help=about, on_click=edit)
    if wants_more() or (scene.proof and scene.proof.alive):
        proof.proof_button(scene)
    if wants_more():
        policies.policies_button()
    if wants_more() or scene.run:
        export.pin_button(scene)
        export.export_control(scene)
    if wants_more():
        export.open_control()


def _run_bar(feed: Feed[Display]) -> None:
    scene = feed.first.scene
    blocked = not scene.running and bool(sidebar_refusal())
    run_buttons(scene.run, live_run, "Run", "Start a search with the settings in the sidebar.", blocked=blocked)
    if wants_more() or presenting() or SOLVE.now.pace is not Pace.WATCH:
        pace_control(SOLVE.now.pace, set_pace)
    with _row("run_state"):
        result = scene.result
        if result and scene.out_of_date:
            out_of_date("The sidebar has changed since this run. **Run** uses it as it is now.", brief=True)
        if scene.run and _can_replay(scene.run):
            _replay_slider(scene.run)
        else:
            headline.progress_line(feed)
    if presenting() and has_working_days(scene.instance):
        label, turn = "Map" if scene.view.week else "Week", act(change_view, week=not scene.view.week)
        st.button(label, key="present_week", shortcut="W", on_click=turn)
    presenter_buttons(turn_to_chosen)


def _can_replay(run: LiveRun) -> bool:
    return not (run.moving or run.parameters.algorithm.proves) and len(run.snapshots) > 1


def _replay_slider(run: LiveRun) -> None:
    last = run.snapshots[-1].generation

    def replay(generation: int) -> None:
        if SOLVE.now.run == run.item_id and not run.moving:
            change_view(generation=None if generation >= last else generation)

    if run.alive:
        st.markdown("Paused", width="content")
    st.caption("Replay", width="content", help="Drag to see the best plan as it stood at any generation.")
    shown = last if SOLVE.now.view.generation is None else SOLVE.now.view.generation
    bound(
        st.slider, "Replay by generation", 0, last, label_visibility="collapsed", key="replay", value=shown, save=replay
    )


def _notices(feed: Feed[Display]) -> None:
    scene = feed.first.scene
    if scene.proof:
        with _row("proof_line"):
            proof.proof_line(scene, scene.proof)
    if scene.elsewhere:
        _other_instance(scene.running)
    if scene.run and scene.result and not presenting():
        fetch_shapes_button(scene.run, scene.result)
    headline.trouble(feed.first)


def _other_instance(running: bool) -> None:
    with _row():
        words = "This run keeps the instance and the rules that it started with. The next one takes the sidebar's."
        st.markdown(f":orange[:material/info:] {words}", width="content")
        label, about = "Stop it and switch" if running else "Switch now", "This run is kept, for when you return."
        st.button(label, type="tertiary", on_click=act(turn_to_chosen), help=about)
