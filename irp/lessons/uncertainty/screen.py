"""Lesson 10: uncertain demand."""

import streamlit as st

from irp.keeping.simulations import Setting
from irp.lessons.common.navigation import title_row
from irp.lessons.common.widgets import ask, controls_and_pictures, seed_slider, share_of_screen, slider, tell
from irp.lessons.uncertainty import logic as lesson
from irp.lessons.uncertainty.charts import cost_by_trial
from irp.ui.background.simulations import Simulations
from irp.ui.background.work import work_for
from irp.ui.live.chart import live_chart
from irp.ui.live.feed import follow, watch
from irp.ui.live.progress import progress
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
        (work,) = work_for(
            WORK, tuple(scenarios), lambda: [Simulations(Setting(lesson.network(), scenarios[0]), scenarios)]
        )
        follow(work)
        watch(lambda: len(work.finished), growing=True)
        _status(experiment, work)
        st.page_link(page_path("simulate"), label="Go on to the Simulate page", icon=":material/calendar_month:")
    with pictures:
        _picture(experiment, work)
    ask(experiment.question)


def _status(experiment: lesson.Experiment, work: Simulations) -> None:
    if work.alive:
        progress("Living through the days.", work, key="uncertainty_progress")
    elif len(work.finished) == len(work.scenarios):
        tell(experiment.finding(list(work.finished)))
    else:
        show_error(work.error or "The simulations were stopped while you were away. Move a slider to start again.")


def _picture(experiment: lesson.Experiment, work: Simulations) -> None:
    if simulations := list(work.finished):
        chart = cost_by_trial(experiment.axis, list(experiment.trials), simulations, lesson.cheapest(simulations))
        live_chart(
            chart, key="uncertainty_costs", alt=f"Cost by {experiment.axis.lower()}", height=share_of_screen(0.9)
        )
