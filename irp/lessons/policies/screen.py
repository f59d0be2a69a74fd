"""Lesson 3: the two policies."""

import streamlit as st

from irp.charts import inventory_curves
from irp.lessons.common.maps import lesson_map
from irp.lessons.common.navigation import title_row
from irp.lessons.common.widgets import ask, share_of_screen, slider, tell
from irp.lessons.common.wording import brief
from irp.lessons.policies import logic as lesson
from irp.lessons.trade_off.screen import HOLDING_HELP
from irp.model import Instance, Policy, Solution, evaluate
from irp.ui.live.chart import live_chart


def show() -> None:
    title_row()
    st.markdown(
        "How much should a visit bring? Under **order-up-to (OU)**, always enough to fill the store. Under "
        "**maximum-level (ML)**, any quantity that fits. Here is the proven best plan under each, for the bakery "
        "with the holding cost and the van that you set, so the costs differ from lesson 2's. Each coloured jump in "
        "stock is a delivery: compare how high they reach."
    )
    left, middle, right = st.columns([1, 1, 2], gap="medium")
    with left:
        holding = slider("Customers' holding cost", "storing", 0.0, 2.0, lesson.USUAL_HOLDING, HOLDING_HELP, step=0.1)
    with middle:
        about = "The most that the van carries in one period."
        capacity = slider("Van capacity", "van", 50, 150, lesson.USUAL_CAPACITY, about, step=10)
    with right, st.spinner("Proving both optima."):
        best = lesson.optima(holding, capacity)
        tell(lesson.explain_saving(best[Policy.OU], best[Policy.ML]))
    for (policy, solution), column in zip(best.items(), st.columns(2, gap="medium"), strict=True):
        with column:
            _side(lesson.network(policy, holding, capacity), solution)
    ask(lesson.question())


def _side(instance: Instance, solution: Solution | None) -> None:
    name = instance.policy.label
    if not solution:
        st.markdown(f"**{name}** :red-badge[no plan exists]")
        st.caption("It is proven that someone runs out, however the visits are arranged. Try a larger van.")
        return
    cost = solution.cost
    parts = f"{brief(cost.transport)} transport + {brief(cost.total - cost.transport)} holding"
    st.markdown(f"**{name}: {brief(cost.total)}** :gray[= {parts}]")
    routes = lesson_map(instance, solution.plan, aspect=3.5, letters=1)
    live_chart(routes, key=f"map_{instance.policy}", alt=f"{name} routes", height=share_of_screen(0.27, 120))
    curves = inventory_curves(instance, evaluate(instance, solution.plan), range(1, instance.size + 1))
    live_chart(curves, key=f"stock_{instance.policy}", alt=f"{name} stocks", height=share_of_screen(0.5))
