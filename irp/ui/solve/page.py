"""The Solve page. Its controls are drawn by the script, its charts and numbers by a feed; layout.css places them."""

from collections.abc import Hashable
from functools import partial
from pathlib import Path
from typing import Literal

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from irp.model import Algorithm
from irp.reports.words import describe_instance
from irp.ui.background.compilation import compiling
from irp.ui.binding import bound
from irp.ui.instance_picker import instance_picker
from irp.ui.live.feed import Feed
from irp.ui.messages import plain
from irp.ui.navigation import page_path
from irp.ui.parameter_controls import parameter_controls
from irp.ui.presenter import presenter_buttons, presenting, room_code
from irp.ui.roads import fetch_shapes_button
from irp.ui.run_buttons import pace_control, run_buttons
from irp.ui.solve import closing, details, export, headline, opening, panels, policies, proof, selection
from irp.ui.solve.address import follow_link, page_query
from irp.ui.solve.display import Display, display_of
from irp.ui.solve.state import InstanceRuns, SolveState, sidebar_refusal, solve_state
from irp.ui.visitors.address import follow_address, write_address
from irp.ui.visitors.session import current_instance, session


def show() -> None:
    st.html(Path(__file__).with_name("layout.css"))
    state = solve_state()
    follow_address(follow_link, partial(setattr, state, "notice"))
    if not presenting():
        _sidebar()
    state.follow_sidebar()
    if st.session_state.pop("run_on_arrival", False):
        state.turn_to_chosen()
        if run := state.live_run():
            run.resume()
    as_drawn, busy = _activity(state), _is_busy(state)
    proof.collect_proof()
    feed = Feed(partial(display_of, state, state.active, session().parameters))
    write_address(page_query())
    with st.container(key="solve"):
        _stage(feed)
    if not presenting():
        with _row("closing_line"):
            closing.closing_line(feed)
        headline.paper_line(feed.first)
        details.tabs(feed)
    if busy:
        feed.follow(partial(_activity, state), as_drawn)
    if state.policies:
        policies.policies_dialog()


def _sidebar() -> None:
    with st.sidebar, st.container(gap="xsmall"):
        instance = instance_picker()
        st.space("xxsmall")
        parameter_controls(instance, lambda: session().parameters, partial(setattr, session(), "parameters"), "solve")


def _is_busy(state: SolveState) -> bool:
    run = state.active.run
    return bool((run and run.moving) or (state.proof and state.proof.alive) or compiling())


def _activity(state: SolveState) -> Hashable:
    """When it changes, so must the buttons."""
    run = state.active.run
    return run and (run.alive, run.moving), bool(state.proof and state.proof.alive), compiling()


def _row(key: str | None = None, width: Literal["stretch", "content"] = "stretch") -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key=key, width=width)


def _area(name: str) -> DeltaGenerator:
    return st.container(key=f"area_{name}", gap="xxsmall")


def _stage(feed: Feed[Display]) -> None:
    active = feed.first.active
    instance = active.instance
    _area("title").title(plain(instance.name), anchor=False)
    with _row("area_bar"):
        _run_bar(feed)
    with _area("notices"):
        _notices(feed)
    with _area("map"):
        panels.route_panel(feed)
    with _area("numbers"):
        headline.headline_numbers(feed)
    with _area("convergence"):
        panels.convergence_panel(feed)
    with _area("settings"):
        if presenting() and active.view.customer:
            selection.explanation(feed)
        else:
            headline.settings_line(feed.first)
    if presenting():
        with _area("code"):
            room_code()
        return
    with _area("stock"):
        panels.stock_panel(feed)
    with _area("population"):
        hair = feed.first.parameters.algorithm is Algorithm.HAIR
        (panels.walk_panel if hair else panels.population_panel)(feed)
    with _row("area_explanation"):
        selection.selection_row(feed)
    _area("about").caption(plain(f"{instance.description} {describe_instance(instance)}."))
    with _row("area_actions"):
        proof.proof_button()
        policies.policies_button()
        export.pin_button(active)
        export.export_control(active)
        opening.open_control()


def _run_bar(feed: Feed[Display]) -> None:
    active = feed.first.active
    blocked = not active.running and bool(sidebar_refusal())
    run_buttons(
        active.run, solve_state().live_run, "Run", "Start a search with the settings in the sidebar.", blocked=blocked
    )
    pace_control(solve_state().pace, solve_state().set_pace)
    with _row("run_state"):
        result = active.result
        if result and result.generations and result.parameters.algorithm is not Algorithm.EXACT:
            _replay_slider(active)
        else:
            headline.progress_line(feed)
    presenter_buttons(solve_state().turn_to_chosen)


def _replay_slider(active: InstanceRuns) -> None:
    last, view = active.history[-1].generation, active.view

    def go_to(generation: int) -> None:
        view.generation = None if generation >= last else generation

    st.caption("Replay", width="content", help="Drag to see the best plan as it stood at any generation.")
    shown = last if view.generation is None else view.generation
    st.slider("Replay by generation", 0, last, label_visibility="collapsed", **bound("replay", shown, go_to))


def _notices(feed: Feed[Display]) -> None:
    active = feed.first.active
    if compiling() and not presenting():
        _while_compiling()
    if solve_state().proof or active.proof:
        with _row("proof_line"):
            proof.proof_verdict(active)
            proof.proof_progress(feed)
    if solve_state().notice:
        with _row():
            st.warning(plain(solve_state().notice), icon=":material/warning:")
            st.button("Dismiss", type="tertiary", on_click=partial(setattr, solve_state(), "notice", None))
    if active.instance != current_instance():
        _other_instance(active)
    if active.result and not presenting() and (result := fetch_shapes_button(active.result)):
        active.take_shapes(result)
        st.rerun()
    headline.trouble(feed.first)


def _while_compiling() -> None:
    with _row("while_compiling"):
        st.markdown("**While the search compiles,** press **Play** under the map, or", width="content")
        st.page_link(
            page_path("learn"),
            label=":primary[**plan a bakery's deliveries yourself**]",
            icon=":material/school:",
            query_params={"lesson": "planner"},
            help="A short lesson. A run that you have started goes on meanwhile.",
        )


def _other_instance(active: InstanceRuns) -> None:
    with _row():
        words = "This run keeps the instance and the rules that it started with. The next one takes the sidebar's."
        st.markdown(f":orange[:material/info:] {words}", width="content")
        label = "Stop it and switch" if active.running else "Switch now"
        st.button(
            label, type="tertiary", on_click=solve_state().turn_to_chosen, help="This run is kept, for when you return."
        )
