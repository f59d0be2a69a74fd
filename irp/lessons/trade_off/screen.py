"""Lesson 1: the trade-off."""

import streamlit as st

from irp.charts import inventory_curves
from irp.lessons.common.maps import lesson_map
from irp.lessons.common.navigation import title_row
from irp.lessons.common.widgets import ask, controls_and_pictures, sets, share_of_screen, slider, tell
from irp.lessons.common.wording import brief
from irp.lessons.trade_off import logic as lesson
from irp.lessons.trade_off.charts import cost_by_choice, saw_tooth
from irp.model import Cost, evaluate
from irp.ui.live.chart import live_chart

HOLDING_HELP = "The price of keeping one unit in stock for one period: space, cooling, money tied up."


def show() -> None:
    part = title_row({"one": "One customer", "neighbours": "Two neighbours"})
    (_one_customer if part == "one" else _two_neighbours)()


def _one_customer() -> None:
    st.markdown(
        f"You run a depot with one van, and you have promised a shop that it will never run out. It sells "
        f"{lesson.DEMAND} units a period (say, a day). You pay for **every trip**, and for **every unit left on its "
        "shelves** at night. Come often and you drive a lot; come seldom and you store a lot. Find the cheapest rhythm."
    )
    controls, pictures = controls_and_pictures()
    with controls:
        about = "Each visit brings just enough to last until the next."
        every = slider("Periods between visits", "every", 1, lesson.PERIODS, 2, about)
        holding = slider(
            "Holding cost, a unit a period", "holding", 0.0, 4.0, lesson.USUAL_HOLDING, HOLDING_HELP, step=0.25
        )
        instance, costs = lesson.one_customer(holding), lesson.costs_by_interval(holding)
        _sum(costs[every])
        tell(lesson.judge_interval(every, holding), costs[every].total == costs[lesson.best_interval(holding)].total)
    with pictures:
        tooth = saw_tooth(instance, evaluate(instance, lesson.regular_visits(every)), 1)
        live_chart(tooth, key="saw_tooth", alt="The shop's stock over time", height=share_of_screen(0.5))
        bars, alt = cost_by_choice(costs, every, "Periods between visits"), "The cost of each rhythm"
        live_chart(bars, key="rhythms", alt=alt, height=share_of_screen(0.5), on_click=sets("every"))
    ask(lesson.interval_question())


def _two_neighbours() -> None:
    st.markdown(
        f"Now two customers, far from you but close to each other. The Mill is visited in period "
        f"{lesson.SHARED_PERIOD + 1}. The Farm can wait until period {lesson.LAST_MOMENT + 1}, but should it? Choosing "
        "**when** to visit, **how much** to bring and **which way** to drive, all at once, is the **Inventory Routing "
        "Problem**."
    )
    controls, pictures = controls_and_pictures()
    with controls:
        about = "It gets the same quantity whenever you come."
        period = slider("Visit the Farm in period", "farm", 1, 4, lesson.LAST_MOMENT + 1, about) - 1
        holding = slider("The Farm's holding cost", "farm_holding", 0.0, 10.0, 1.0, HOLDING_HELP, step=0.25)
        instance, plan = lesson.two_neighbours(holding), lesson.neighbour_visits(period)
        played = evaluate(instance, plan)
        _sum(played.cost)
        saved, added = lesson.against_waiting(period, holding)
        good = None if period == lesson.LAST_MOMENT else played.feasible and saved > added
        tell(lesson.judge_neighbours(period, holding), good)
    with pictures:
        routes = lesson_map(instance, plan, aspect=2.6)
        live_chart(routes, key="neighbour_map", alt="The van's trips", height=share_of_screen(0.6))
        curves = inventory_curves(instance, played, [1, 2])
        live_chart(curves, key="neighbour_stock", alt="The two stocks", height=share_of_screen(0.4))
    ask(lesson.neighbours_question())


def _sum(cost: Cost) -> None:
    parts = f"{brief(cost.transport)} transport + {brief(cost.total - cost.transport)} holding"
    st.metric("Total cost", brief(cost.total), parts, delta_color="off", delta_arrow="off", border=True)
