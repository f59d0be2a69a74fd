"""Lesson 12: will the winner win again?"""

import streamlit as st

from irp.lessons.common.navigation import title_row
from irp.lessons.common.widgets import SEEDS, ask, controls_and_pictures, sets, share_of_screen, slider, tell
from irp.lessons.winners import logic as lesson
from irp.lessons.winners.charts import promise_and_outcome, two_rankings
from irp.ui.live.chart import live_chart


def show() -> None:
    title_row()
    names, gaps = lesson.recorded_gaps()
    st.markdown(
        f"We ran {len(names)} **settings** of the MA on {len(gaps)} instances. Suppose you had time for only a few "
        "of those, and chose the setting with the lowest **gap** to the optimum. Would it win on the rest too? Change "
        "the draw a few times, and then try more instances. Trusting a winner that only suits the instances tried is "
        "called **overfitting**."
    )
    controls, pictures = controls_and_pictures()
    with controls:
        count = slider("Instances tried", "tried", 1, lesson.MOST_TRIED, 1, "The winner is chosen on these alone.")
        found = lesson.trial(count, slider("Draw", "pick", 1, SEEDS, lesson.FIRST_DRAW, "Which instances are tried."))
        tell(lesson.verdict(found), lesson.holds(found))
        st.caption("The Benchmark page has these runs, under *What each part adds*. The easiest files are left out.")
    with pictures:
        alt = "Each setting's gap on the instances tried and on the others"
        live_chart(two_rankings(names, found), key="winners_ranks", alt=alt, height=share_of_screen(0.55, 280))
        st.caption(f"On average over {lesson.DRAWS} draws: what the winner promises, and what it delivers.")
        curves, alt = promise_and_outcome(lesson.winners_on_average(), count), "The winner's gap, by instances tried"
        live_chart(curves, key="winners_curves", alt=alt, height=share_of_screen(0.38), on_click=sets("tried"))
    ask(lesson.QUESTION)
