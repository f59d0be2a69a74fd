"""The Sweep tab: a question, what answering it will take, and the answer."""

import streamlit as st

from irp.experiments.running.estimate import duration_in_words
from irp.experiments.sweeps.questions import QUESTIONS
from irp.experiments.sweeps.sweep import Sweep
from irp.keeping.content import Kind
from irp.model import Instance
from irp.reports.words import describe_sweep
from irp.ui.background.batch import BatchWork
from irp.ui.background.work import end_work, work_for
from irp.ui.compare.address import COMPARE
from irp.ui.compare.forecast import Forecast, timed_subject
from irp.ui.compare.history import history_row
from irp.ui.compare.sweep_controls import sweep_controls
from irp.ui.compare.sweep_history import open_sweep, running_sweep, start_sweep
from irp.ui.compare.sweep_results import example, sweep_results
from irp.ui.experiment_view import follow_batch
from irp.ui.live.feed import follow, watch
from irp.ui.live.progress import progress
from irp.ui.messages import input_errors, out_of_date, plain
from irp.ui.state.controls import act, bound
from irp.ui.state.tab import current_tab

FORECAST = "forecast"

_OWN = "Choose in the sidebar what to vary. Every setting runs with the same seeds, and a test tells luck from effect."


def sweep_tab(instance: Instance) -> None:
    with st.sidebar:
        sweep_controls(instance)
    _question()
    shown, running = COMPARE.now.shown_sweep(), running_sweep()
    follow_batch(shown)
    follow(running)
    with st.container(), input_errors():
        _launcher(COMPARE.now.chosen_sweep(), running, shown)
    if not shown:
        example()
        return
    with st.container(gap="xxsmall"):
        history_row(Kind.SWEEP, "sweeps", shown.item_id, open_sweep)
        if not COMPARE.now.sweep_is_current():
            sweep = shown.experiment
            out_of_date(plain(f"This answers an earlier question. {sweep.size_in_words}: {describe_sweep(sweep)}"))
    sweep_results(shown)


def _question() -> None:
    designs = {question.title: question.design for question in QUESTIONS}
    asked = next((question for question in QUESTIONS if question.design == COMPARE.now.design), None)
    bound(
        st.pills,
        "Ready questions",
        list(designs),
        label_visibility="collapsed",
        key="sweep_question",
        value=asked.title if asked else None,
        save=lambda title: COMPARE.change(design=designs.get(title, COMPARE.now.design)),
    )
    with st.container(gap=None):
        st.subheader(asked.title if asked else "Your own question", anchor=False)
        st.markdown(asked.background if asked else _OWN)


def _launcher(sweep: Sweep, running: BatchWork | None, shown: BatchWork | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="main_buttons"):
        st.button(
            "Run the sweep",
            key="sweep_run",
            type="primary",
            icon=":material/play_arrow:",
            disabled=bool(running),
            help="Results fill in as the runs end, and you can cancel at any time.",
            on_click=act(start_sweep),
        )
        if running and running is not shown:
            progress("Another sweep of yours is still running.", running, key="other_sweep")
        else:
            st.markdown(
                f"**{sweep.size_in_words}**{_time(sweep, running)}  \n:small[:gray[{plain(describe_sweep(sweep))}]]"
            )


def _time(sweep: Sweep, running: BatchWork | None) -> str:
    """It is not measured beside the visitor's own sweep, which would slow it down."""
    if running:
        if any(forecast.alive for forecast in current_tab().recall(FORECAST) or ()):
            end_work(FORECAST)
        return "."
    (forecast,) = work_for(FORECAST, timed_subject(sweep), lambda: [Forecast(sweep)])
    follow(forecast)
    watch(lambda: forecast.delay, growing=True)
    if not forecast.times:
        return f". {plain(forecast.error or forecast.delay or 'Working out how long that takes…')}"
    time = duration_in_words(forecast.times.seconds(sweep.total_runs, forecast.workers))
    return f", {time}, {forecast.workers} at a time."
