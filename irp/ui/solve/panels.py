"""The four live charts, and the controls over each."""

from functools import partial
from typing import Any

import streamlit as st

from irp import charts
from irp.charts.maps import period_groups
from irp.charts.stock import usual_nodes
from irp.model import Instance
from irp.ui.binding import bound
from irp.ui.live_chart import live_chart
from irp.ui.solve.scene import Scene
from irp.ui.solve.selection import numbered, select_point
from irp.ui.solve.state import Board, desk

MAP_HEIGHT = "var(--map-height)"  # layout.css fits them to the window
SIDE_HEIGHT = "var(--side-height)"
MAX_CURVES = 12
MAX_PERIOD_BUTTONS = 7


def heading(text: str, about: str) -> None:
    st.markdown(f"**{text}**", help=about, width="stretch")


def map_controls(board: Board, can_drive: bool) -> None:
    instance = board.instance
    heading("Routes", "One map a period. The square is the supplier; faded customers get no visit in that period.")
    options = list(dict.fromkeys([*period_groups(instance), *(range(t, t + 1) for t in range(instance.periods))]))
    chooser = {
        "label_visibility": "collapsed",
        **bound("periods", _periods(board), partial(setattr, board.view, "periods")),
    }
    if len(options) <= MAX_PERIOD_BUTTONS and len(options[0]) == instance.periods:
        name = {periods: "All" if len(periods) > 1 else str(periods.stop) for periods in options}
        st.segmented_control("Periods on the map", options, format_func=name.__getitem__, required=True, **chooser)
    else:
        st.selectbox("Periods on the map", options, format_func=_period_words, width=150, **chooser)
    st.button(
        "Play",
        key="play",
        icon=":material/local_shipping:",
        disabled=not can_drive,
        on_click=partial(setattr, desk(), "dialog", "drive"),
        help="Drive this plan through the periods, and watch the stock move.",
    )


def _period_words(periods: range) -> str:
    return f"Periods {periods.start + 1}–{periods.stop}" if len(periods) > 1 else f"Period {periods.stop}"


def _periods(board: Board) -> range:
    return board.view.periods or period_groups(board.instance)[0]


def route_panel(scene: Scene) -> None:
    shown, periods, selected = scene.shown, _periods(scene.board), scene.board.view.customer
    live_chart(
        lambda: charts.route_map(shown.instance, shown.plan, periods, selected=selected),
        key="routes",
        alt="Route map",
        height=MAP_HEIGHT,
        version=(shown, periods, selected),
        on_click=select_point,
    )


def stock_controls(board: Board) -> None:
    instance = board.instance
    heading("Stock", "Each lane runs from empty to full. A coloured rise is a delivery; a dotted line is a minimum.")
    with st.popover("Customers", type="tertiary", help="Choose whose stock is drawn."):
        st.multiselect(
            "Draw the stock of",
            range(instance.size + 1),
            format_func=partial(numbered, instance),
            max_selections=MAX_CURVES,
            width=320,
            help="The customer that you select on the map is drawn too.",
            **bound("curves", _curves(instance, board.view.curves), partial(setattr, board.view, "curves")),
        )


def _curves(instance: Instance, chosen: list[int] | None) -> list[int]:
    return usual_nodes(instance) if chosen is None else chosen


def stock_panel(scene: Scene) -> None:
    shown, view = scene.shown, scene.board.view
    nodes = _curves(shown.instance, view.curves) or [0]
    if view.customer and view.customer not in nodes:
        nodes = [*nodes, view.customer]
    live_chart(
        lambda: charts.inventory_curves(shown.instance, shown.evaluation, nodes),
        key="stock",
        alt="Inventory curves",
        height=SIDE_HEIGHT,
        version=(shown, nodes),
        on_click=select_point,
    )


def population_heading() -> None:
    heading(
        "Population",
        "A dot for each plan of the population; a larger one stands for several copies. Its distance is the share of "
        "legs in which it differs from the population's best. When all gather in the corner, crossover has nothing "
        "left to combine. After a restart the best plan so far is kept aside, so no dot need lie at 0%.",
    )


def population_panel(scene: Scene) -> None:
    live_chart(
        partial(charts.population, scene.history, scene.parameters, scene.snapshot),
        key="population",
        alt="Population",
        height="var(--population-height)",
        version=(scene.parameters, scene.snapshot),
    )


def convergence_controls(board: Board) -> None:
    heading(
        "Convergence",
        "The best cost so far, and the mean of the population. Each drop is marked with what made it: a cross in a "
        "ring is a crossover, then VNS. Faded lines are your last runs on this instance, named by how they differ "
        "from this one. The scale stretches small gaps.",
    )
    if board.trails:
        st.button(
            "Clear",
            key="clear_trails",
            type="tertiary",
            on_click=partial(setattr, board, "trails", ()),
            help="Take the earlier runs off the chart.",
        )
    st.segmented_control(
        "Convergence by",
        ["Generation", "Time", *(["Proof"] if board.proof else [])],
        required=True,
        label_visibility="collapsed",
        **bound("convergence_axis", board.view.axis, partial(setattr, board.view, "axis")),
    )


def convergence_panel(scene: Scene) -> None:
    proof, axis, trails = scene.board.proof, scene.board.view.axis, scene.board.trails
    if proof and axis == "Proof":
        history, build = proof.snapshots, partial(charts.convergence, proof.snapshots, proof.parameters)
    else:
        marks: dict[str, Any] = {"levels": scene.yardstick.levels, "start": scene.ranking_cost, "at": scene.snapshot}
        marks |= {"by_time": axis == "Time", "trails": trails, "magnified": True}
        history, build = (
            scene.history,
            partial(charts.convergence, scene.history, scene.parameters, **marks),
        )
    version = (scene.ranking, scene.parameters, history[-1:], scene.snapshot, scene.yardstick, axis, trails)
    live_chart(build, key="convergence", alt="Convergence", height=SIDE_HEIGHT, version=version)
