"""Lesson 13: what a shift and a closed day cost."""

import streamlit as st

from irp.lessons.common.maps import lesson_map
from irp.lessons.common.navigation import title_row
from irp.lessons.common.widgets import ask, choice, share_of_screen, slider, tell
from irp.lessons.shifts import logic as lesson
from irp.lessons.shifts.charts import staircase
from irp.reports.week import week_table
from irp.ui.live.chart import live_chart

NEVER = "Never"


def show() -> None:
    title_row()
    st.markdown(
        "One long trip on Tuesday would serve these five customers for the week. But a driver has a **shift**, which "
        "must hold the loading, the driving and the unloading, and the van has a **fixed cost** of "
        f"{lesson.FIXED_COST} for each day that it goes out. Shorten the shift, or close the depot for a day. Each "
        "plan is the proven best."
    )
    controls, picture = st.columns(2, gap="medium")
    with controls:
        hours, closed = _controls()
    with controls, st.spinner("Proving the optimum for each shift."):
        chart, best = staircase(hours, closed), lesson.best(hours, closed)
        words = [lesson.explain_shift(hours), lesson.explain_closing(hours, closed) if closed else ""]
        tell("\n\n".join(words), None if best else False)
    with picture:
        live_chart(chart, key="staircase", alt="The best plan's cost for each shift", height=share_of_screen(0.42, 220))
    with st.container():
        if best:
            instance = lesson.network(hours, closed)
            routes = lesson_map(instance, best.plan, aspect=7, letters=1)
            live_chart(routes, key="shift_routes", alt="The best plan's routes", height=share_of_screen(0.26, 130))
            st.html(week_table(instance, best.plan))
    ask(lesson.question())


def _controls() -> tuple[float, str | None]:
    about = "The most that the van works in a day."
    low, high = lesson.SHIFTS[0], lesson.SHIFTS[-1]
    hours = slider("Shift (hours)", "hours", low, high, lesson.USUAL_SHIFT, about, step=0.5, format="%g")
    closed = choice(
        st.segmented_control,
        "The depot is closed on",
        "shut",
        [NEVER, *lesson.DAYS],
        "Nobody drives on that day, but the customers still use their stock.",
        format_func=lambda day: "No day" if day == NEVER else day[:3],
        required=True,
    )
    return round(2 * hours) / 2, None if closed == NEVER else closed
