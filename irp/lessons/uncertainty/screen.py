"""Lesson 10: uncertain demand."""

import streamlit as st

from irp.lessons.common.navigation import title_row
from irp.lessons.common.widgets import ask, controls_and_pictures, seed_slider, share_of_screen, slider, tell, work_for
from irp.lessons.uncertainty import logic as lesson
from irp.lessons.uncertainty.charts import cost_by_trial
from irp.ui.background.simulations import Simulations
from irp.ui.live.chart import live_chart
from irp.ui.live.fragment import REFRESH_SECONDS, live_fragment
from irp.ui.messages import show_error
from irp.ui.navigation import page_path

WORK = "learn_uncertainty"


def show() -> None:
    experiment = lesson.EXPERIMENTS[title_row({part: each.title for part, each in lesson.EXPERIMENTS.items()})]
    st.markdown(experiment.introduction)
    controls, pictures = controls_and_pictures()
    with controls:
        about = "The standard deviation of a day's demand, in per cent of its forecast."
        variation = slider("Variation of demand (%)", "strays", 0, 80, 50, about, step=10) / 100
        price = slider("Price of a shortage", "price", 1, 40, lesson.USUAL_PRICE, "Paid for each unit that is lost.")
        scenarios = experiment.scenarios(variation, price, seed_slider("days"))
        (work,) = work_for(WORK, tuple(scenarios), lambda: [Simulations(lesson.network(), scenarios)])
        every = 2 * REFRESH_SECONDS if work.alive else None
        live_fragment(_status, every)(experiment, work, every is not None)
        st.page_link(page_path("simulate"), label="Go on to the Simulate page", icon=":material/calendar_month:")
    with pictures:
        live_fragment(_picture, every)(experiment, work)
    ask(experiment.question)


def _status(experiment: lesson.Experiment, work: Simulations, refreshing: bool) -> None:
    if work.alive:
        st.progress(work.progress, work.delay or "Living through the days.")
    elif refreshing:
        st.rerun()
    elif len(work.finished) == len(work.scenarios):
        tell(experiment.finding(list(work.finished.values())))
    else:
        show_error(work.error or "The simulations were stopped while you were away. Move a slider to start again.")


def _picture(experiment: lesson.Experiment, work: Simulations) -> None:
    if simulations := list(work.finished.values()):
        chart = cost_by_trial(experiment.axis, list(experiment.trials), simulations, lesson.cheapest(simulations))
        live_chart(
            chart, key="uncertainty_costs", alt=f"Cost by {experiment.axis.lower()}", height=share_of_screen(0.9)
        )
