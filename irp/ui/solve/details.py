"""The tabs under the charts. Only the open one is drawn."""

from collections.abc import Callable

import streamlit as st

from irp import charts
from irp.ui.live_chart import live_chart
from irp.ui.solve.scene import Scene
from irp.ui.solve.selection import select_point

GRID_CUSTOMERS = 100


def _costs(scene: Scene) -> None:
    st.caption("Driving less means holding more, or holding it somewhere else: the search looks for the best balance.")
    plans = {scene.ranking: "Ranking"} | ({} if scene.shown is scene.ranking else {scene.shown: "Best plan"})
    costs = [(name, plan.evaluation.cost) for plan, name in plans.items() if plan.evaluation.feasible]
    live_chart(lambda: charts.cost_split(costs), key="costs", alt="Cost split", height=220, version=costs)


def _deliveries(scene: Scene) -> None:
    shown, size = scene.shown, scene.shown.instance.size
    first = ((scene.board.view.customer or 1) - 1) // GRID_CUSTOMERS * GRID_CUSTOMERS + 1
    customers = range(first, min(first + GRID_CUSTOMERS, size + 1))
    part = f" These are customers {first} to {customers[-1]}: select another to see its hundred." * (
        size > len(customers)
    )
    st.caption(f"Who gets how much in which period. A larger dot is a larger delivery; click it to see why.{part}")
    live_chart(
        lambda: charts.delivery_grid(shown.instance, shown.evaluation, customers),
        key="deliveries",
        alt="Deliveries",
        height=min(700, max(360, 120 + 10 * shown.instance.periods)),
        version=(shown, customers),
        on_click=select_point,
    )


def _loads(scene: Scene) -> None:
    st.caption("What each vehicle carries when it leaves the supplier.")
    shown = scene.shown
    live_chart(lambda: charts.vehicle_loads(shown.instance, shown.evaluation), key="loads", alt="Loads", version=shown)


def _diversity(scene: Scene) -> None:
    st.caption(
        "Diversity is the share of legs in which two plans of the population differ. Near 0 they are all alike, and "
        "crossover has nothing left to combine. Feasible is the share of plans that break no rule."
    )
    version = (scene.parameters, scene.history[-1:])
    live_chart(
        lambda: charts.diversity(scene.history, scene.parameters), key="diversity", alt="Diversity", version=version
    )


def _operators(scene: Scene) -> None:
    contributions = scene.snapshot.contributions if scene.snapshot else ()
    if not any(item.tried for item in contributions):
        st.caption("Run the GA or the MA to see what crossover, mutation and each move of VNS achieve.")
        return
    st.caption(
        "What each operator has achieved so far, on any plan of the population. Grey bars are the single moves inside "
        "VNS: each try counts, so they do not add up to its total."
    )
    live_chart(
        lambda: charts.operator_contributions(contributions), key="operators", alt="Operators", version=contributions
    )


TABS: dict[str, Callable[[Scene], None]] = {
    "Cost split": _costs,
    "Deliveries": _deliveries,
    "Vehicle loads": _loads,
    "Diversity": _diversity,
    "Operators": _operators,
}
