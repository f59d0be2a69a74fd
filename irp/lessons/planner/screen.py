"""Lesson 2: be the planner."""

import streamlit as st

from irp.lessons.common.navigation import title_row
from irp.lessons.common.networks import bakery
from irp.lessons.common.state import dial, set_dial
from irp.lessons.common.widgets import ask
from irp.lessons.common.wording import brief
from irp.lessons.planner import LESSON
from irp.lessons.planner import logic as lesson
from irp.lessons.planner.logic import Tours
from irp.lessons.planner.rivals_screen import show_rivals
from irp.planning.edits import Step
from irp.ui.plan.desk import Desk, desk_for
from irp.ui.plan.editor import plan_editor
from irp.ui.state.tab import current_tab

LINKED = "the plan in the lesson's link"


def your_desk() -> Desk:
    """With the student's plan. A link that brings another one replaces it, and otherwise the link follows the plan."""
    desk, linked = desk_for(bakery(), "lesson"), _linked_tours()
    if linked and linked not in (current_tab().recall(LINKED), lesson.tours_of(desk.draft)):
        desk.begin(Step(lesson.draft_of(linked), "Started from the link"))
    tours = lesson.tours_of(desk.draft)
    current_tab().memo(LINKED, tours, lambda: tours)
    set_dial(LESSON.key, "visits", "_".join("".join(map(str, tour)) for tour in tours) if any(tours) else None)
    set_dial(LESSON.key, "optimise", None if tours == lesson.shortest(tours) else "false")
    return desk


def _linked_tours() -> Tours | None:
    """`visits=1_23_145` has each period's customers. They take their shortest order, unless `optimise=false`."""
    periods, customers = (dial("visits", LESSON.key) or "").split("_"), "".join(map(str, range(1, bakery().size + 1)))
    if len(periods) != bakery().periods:
        return None
    tours = tuple(tuple(int(stop) for stop in dict.fromkeys(tour) if stop in customers) for tour in periods)
    return tours if dial("optimise", LESSON.key) == "false" else lesson.shortest(tours)


def show() -> None:
    desk = your_desk()
    if title_row({"plan": "Plan it", "compare": "Compare"}) == "compare":
        show_rivals(desk.plan)
    else:
        st.markdown(
            f"You deliver for the village bakery, with one van that carries {brief(bakery().capacity)}. A visit "
            "**fills the customer up**, and nobody may run out. Stock costs money at the bakery too. First make a plan "
            "that works, then make it cheap."
        )
        plan_editor(desk, advise=lesson.advice, judge=lesson.verdict, redraw=True, above=290)
    ask(lesson.question())
