"""Lesson 9: the model."""

from functools import partial

import streamlit as st

from irp.charts import inventory_curves
from irp.lessons.common.maps import period_map
from irp.lessons.common.navigation import title_row
from irp.lessons.common.networks import bakery
from irp.lessons.common.widgets import ask, choice, share_of_screen
from irp.lessons.model import logic as lesson
from irp.lessons.model.proving_screen import show_proving_time
from irp.lessons.planner.logic import best_solution
from irp.lessons.planner.screen import your_desk
from irp.model import Instance, Plan, evaluate
from irp.search import ranking_plan
from irp.ui.live.chart import live_chart
from irp.ui.messages import plain
from irp.ui.solve.selection import numbered
from irp.ui.solve.state import shown_run

MARKS = {True: ":green[:material/check:]", False: ":red-badge[broken]", None: ""}


def show() -> None:
    if title_row({"rules": "The rules", "time": "Proving time"}) == "time":
        show_proving_time()
        return
    st.markdown(
        "Every rule that you have met is one line of a **mixed-integer linear program**. A solver that is given these "
        "lines can find the best plan, and prove it. Choose a plan to see its numbers in each line."
    )
    controls, table = st.columns([1, 3], gap="medium")
    with controls:
        instance, plan, period, customer = _choose()
        st.markdown("  \n".join(f":small[{symbol}]" for symbol in lesson.SYMBOLS))
    with table:
        lines = lesson.model_lines(instance, plan, period, customer)
        rows = [
            {
                "In words": line.words,
                "In symbols": f"${line.formula}$",
                "In this plan": f"${line.value}$ {MARKS[line.holds]}",
            }
            for line in lines
        ]
        st.table(rows, border="horizontal", alt="The model, line by line")
        _pictures(instance, plan, period, customer)
    ask(lesson.question())


def _pictures(instance: Instance, plan: Plan, period: int, customer: int) -> None:
    left, right = st.columns([2, 3])
    height = share_of_screen(0.4, 150)
    with left:
        routes = period_map(instance, plan, period, customer)
        live_chart(routes, key="model_map", alt="The routes of this period", height=height)
    with right:
        curves = inventory_curves(instance, evaluate(instance, plan), [0, customer])
        live_chart(curves, key="model_stock", alt="The supplier's and this customer's stock", height=height)


def _choose() -> tuple[Instance, Plan, int, int]:
    plans = _plans()
    about = "Yours is from lesson 2. After a run on the Solve page, its plan is on offer too."
    instance, plan = plans[choice(st.selectbox, "Plan", "plan", list(plans), about)]
    first_period, first_customer = lesson.first_to_show(instance, plan)
    periods, customers = range(instance.periods), range(1, instance.size + 1)
    about = "The lines apply to every period; this is the one whose numbers are shown."
    period = choice(st.selectbox, "Period $t$", "t", periods, about, first_period, format_func=lambda t: str(t + 1))
    about = f"The lines apply to every customer of {plain(instance.name)}; this is the one whose numbers are shown."
    customer = choice(
        st.selectbox, "Customer $i$", "i", customers, about, first_customer, format_func=partial(numbered, instance)
    )
    return instance, plan, period, customer


def _plans() -> dict[str, tuple[Instance, Plan]]:
    plans = {
        "Optimum": (bakery(), best_solution().plan),
        "Ranking": (bakery(), ranking_plan(bakery())),
        "Yours": (bakery(), your_desk().plan),
    }
    if (run := shown_run()) and (best := run.best):
        plans["Solve page"] = (run.instance, best.plan)
    return plans
