"""The four live charts, and the controls over each."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from irp import charts
from irp.algorithms import method_of
from irp.charts.plans.stock import usual_nodes
from irp.ui.live.chart import fed_chart, fed_plan_map
from irp.ui.live.feed import Content, Feed
from irp.ui.solve.display import Display, Scene
from irp.ui.solve.selection import numbered, select, select_point
from irp.ui.solve.state import MAX_CURVES, SOLVE, View, change_view
from irp.ui.state.controls import act, bound
from irp.ui.state.more import wants_more
from irp.ui.state.tab import shelf

MAP_HEIGHT = "var(--map-height)"  # layout.css fits them to the window
SIDE_HEIGHT = "var(--side-height)"


def _heading(text: str, about: str, gloss: str = "") -> DeltaGenerator:
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False, key=f"{text}_heading")
    row.markdown(f"**{text}**" + f" :gray[· {gloss}]" * (bool(gloss) and not wants_more()), help=about, width="stretch")
    return row


def route_panel(feed: Feed[Display]) -> None:
    view, plans = feed.first.scene.view, feed.first.scene.plans
    fed_plan_map(
        feed,
        lambda display: view.map.content(
            display.shown, plans.busy_period(display.shown), selected=view.customer or None
        ),
        key="routes",
        alt="Map of the best plan's routes, with each customer's stock",
        height=MAP_HEIGHT,
        on_view=lambda **changes: change_view(map=replace(SOLVE.now.view.map, **changes)),
        on_click=partial(select_point, feed.first.scene),
    )


def stock_panel(feed: Feed[Display]) -> None:
    scene = feed.first.scene
    about = (
        "Each lane runs from empty to full. A coloured rise is a delivery, a dotted line is a minimum, hatching is a "
        "closed day, and a mark at the end is a closing stock."
    )
    with _heading("Stock", about, "how full some of the tanks are"):
        if wants_more():
            _choose_curves(scene)
    alt = "The stock of the supplier and of some customers, period by period"
    fed_chart(feed, _stock, key="stock", alt=alt, height=SIDE_HEIGHT, on_click=partial(select_point, scene), minor=True)


def _choose_curves(scene: Scene) -> None:
    with st.popover("Customers", type="tertiary", help="Choose whose stock is drawn."):
        bound(
            st.multiselect,
            "Draw the stock of",
            range(scene.instance.size + 1),
            format_func=partial(numbered, scene.instance),
            max_selections=MAX_CURVES,
            width=320,
            help="The customer that you select on the map is drawn too.",
            key="stock_curves",
            value=_curves(scene),
            save=lambda nodes: select(scene, curves=tuple(nodes)),
        )


def _curves(scene: Scene) -> list[int]:
    return usual_nodes(scene.instance) if scene.view.curves is None else [*scene.view.curves]


def _stock(display: Display) -> Content:
    shown, selected, nodes = display.shown, display.scene.view.customer, _curves(display.scene) or [0]
    if selected and selected not in nodes:
        nodes = [*nodes, selected]
    return Content(partial(charts.inventory_curves, shown.instance, shown.evaluation, nodes), (shown, nodes))


def state_panel(feed: Feed[Display]) -> None:
    """What the search holds just now."""
    method = method_of(feed.first.parameters)
    if method.has_population or feed.first.parameters.algorithm.proves:
        _heading("Population", method.about_state)
        alt = "Each plan of the population, by its cost and by how much it differs from the best"
        fed_chart(feed, _population, key="population", alt=alt, height=SIDE_HEIGHT, minor=True)
    else:
        _heading("Current solution", method.about_state)
        alt = "The cost of the current solution in the last generations, and whether it breaks a rule"
        fed_chart(feed, _walk, key="walk", alt=alt, height=SIDE_HEIGHT, minor=True)


def _population(display: Display) -> Content:
    build = partial(
        charts.population, display.history, display.parameters, display.snapshot, display.scene.instance.units
    )
    return Content(build, (display.parameters, display.snapshot))


def _walk(display: Display) -> Content:
    build = partial(
        charts.recent_walk, display.history, display.parameters, display.snapshot, display.scene.instance.units
    )
    return Content(build, (display.parameters, display.snapshot))


def convergence_panel(feed: Feed[Display]) -> None:
    scene = feed.first.scene
    about = method_of(feed.first.parameters).about_convergence + (
        " Faded lines are your last runs on this instance, named by how they differ from this one. The scale stretches "
        "small gaps."
    )
    with _heading(
        "Convergence", about, "how the cost falls" + ", with the assumed holding" * scene.instance.holding_assumed
    ):
        if scene.earlier_runs:
            st.button(
                "Clear",
                key="clear_earlier",
                type="tertiary",
                on_click=act(_clear_earlier_runs, scene.subject),
                help="Take the earlier runs off the chart. They stay under My work.",
            )
        if wants_more() or scene.proof or scene.view.axis != View.axis:
            _choose_axis(scene)
    fed_chart(feed, _convergence, key="convergence", alt="The best cost as the search goes on", height=SIDE_HEIGHT)


def _choose_axis(scene: Scene) -> None:
    axes = ["Generation", "Time", *(["Proof"] if scene.proof else [])]
    bound(
        st.segmented_control,
        "Convergence by",
        axes,
        required=True,
        label_visibility="collapsed",
        key="convergence_axis",
        value=scene.view.axis if scene.view.axis in axes else axes[0],
        save=lambda axis: change_view(axis=axis),
    )


def _clear_earlier_runs(subject: str) -> None:
    shelf().clear_away(subject)
    shelf().touch(SOLVE.now.run or "")


def _convergence(display: Display) -> Content:
    proof, axis, earlier_runs = display.scene.proof, display.scene.view.axis, display.scene.earlier_runs
    units = display.scene.instance.units
    if proof and axis == "Proof":
        history = proof.snapshots
        return Content(partial(charts.convergence, history, proof.parameters, units=units), (proof, history[-1:]))
    own_start = display.snapshot and display.snapshot.current  # a walk has its own
    start = None if own_start else display.ranking.cost
    marks: dict[str, Any] = {"levels": display.known_costs.levels, "start": start, "at": display.snapshot}
    marks |= {"by_time": axis == "Time", "earlier_runs": earlier_runs, "magnified": True, "units": units}
    version = (display.ranking, display.parameters, display.history[-1:], marks)
    return Content(partial(charts.convergence, display.history, display.parameters, **marks), version)
