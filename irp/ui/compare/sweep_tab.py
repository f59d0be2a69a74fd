"""The Sweep tab: a question, what answering it will take, and the answer."""

import streamlit as st

from irp.charts import network_map
from irp.experiments.running.estimate import duration_in_words
from irp.experiments.sweeps.questions import QUESTIONS
from irp.experiments.sweeps.sweep import Sweep
from irp.model import Instance
from irp.reports.words import describe_sweep
from irp.ui.background.batch import REFRESH_SECONDS, Batch
from irp.ui.binding import bound
from irp.ui.compare.background import Forecast, subject_of
from irp.ui.compare.state import state
from irp.ui.compare.sweep_controls import chosen_sweep, sweep_controls
from irp.ui.compare.sweep_history import history_row, running_sweep, start_sweep, sweep_on_show
from irp.ui.compare.sweep_results import sweep_results
from irp.ui.live.chart import live_chart
from irp.ui.live.fragment import live_fragment
from irp.ui.messages import input_errors, plain

_OWN = "Choose in the sidebar what to vary. Every setting runs with the same seeds, and a test tells luck from effect."
_GUIDE = """
**One run says little**, because another seed gives another plan. So a sweep runs every setting many times, and shows:

- **every run** as a point, and how the typical run converges;
- **what the quality costs** in time, and how soon runs reach a target;
- **one sentence** on whether the difference is more than luck. When it is not, the sentence says so.
"""


def sweep_tab(instance: Instance) -> None:
    with st.sidebar:
        sweep_controls(instance)
    _question()
    shown, sweep = sweep_on_show(), None
    with st.container(), input_errors():
        sweep = chosen_sweep()
        _launcher(sweep, running=running_sweep() is not None, shown=shown)
    if not shown:
        _preview(instance)
        return
    with st.container(gap="xxsmall"):
        heading = st.container()
        if shown.context != sweep:
            heading.subheader("The answer to an earlier question", anchor=False)
        history_row(shown)
        if shown.context != sweep:
            st.caption(plain(f"{shown.context.size_in_words}: {describe_sweep(shown.context)}"))
    sweep_results(shown)


def _question() -> None:
    designs = {question.title: question.design for question in QUESTIONS}
    asked = next((question for question in QUESTIONS if question.design == state().design), None)
    st.pills(
        "Ready questions",
        list(designs),
        label_visibility="collapsed",
        **bound(
            "sweep_question",
            asked.title if asked else None,
            lambda title: setattr(state(), "design", designs.get(title, state().design)),
        ),
    )
    with st.container(gap=None):
        st.subheader(asked.title if asked else "Your own question", anchor=False)
        st.markdown(asked.background if asked else _OWN)


def _launcher(sweep: Sweep, running: bool, shown: Batch | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="main_buttons"):
        st.button(
            "Run the sweep",
            type="primary",
            icon=":material/play_arrow:",
            disabled=running,
            help="Results fill in as the runs end, and you can cancel at any time.",
            on_click=_start,
        )
        if (other := running_sweep()) and other is not shown:
            live_fragment(_other_sweep, 2 * REFRESH_SECONDS)(other)
            return
        forecast = _forecast(sweep, may_measure=not running)
        waiting = bool(forecast and forecast.alive)
        live_fragment(_size, REFRESH_SECONDS if waiting else None)(sweep, forecast, waiting)


def _other_sweep(batch: Batch) -> None:
    if not batch.alive:
        st.rerun()
    st.markdown(f"Your latest sweep is still running: {len(batch.records)} of {batch.total} runs have finished.")


def _start() -> None:
    """From the controls as they are now: a value typed just before the click arrives with it."""
    if forecast := state().forecast:
        forecast.stop()
    with input_errors():
        start_sweep(chosen_sweep())


def _forecast(sweep: Sweep, *, may_measure: bool) -> Forecast | None:
    """Not measured beside the visitor's own sweep, which would slow it down."""
    known = state().forecast
    if known and known.subject == subject_of(sweep) and (known.times or not known.signal.is_set()):
        return known
    if known:
        known.stop()
    state().forecast = Forecast(sweep).start() if may_measure else None
    return state().forecast


def _size(sweep: Sweep, forecast: Forecast | None, waiting: bool) -> None:
    if forecast and forecast.times:
        workers = forecast.workers
        time = f", {duration_in_words(forecast.times.seconds(sweep.total_runs, workers))}, {workers} at a time."
    elif forecast:
        time = f". {plain(forecast.error or forecast.delay or 'Working out how long that takes…')}"
    else:
        time = "."
    st.markdown(f"**{sweep.size_in_words}**{time}  \n:small[:gray[{plain(describe_sweep(sweep))}]]")
    if waiting and forecast and not forecast.alive:
        st.rerun()  # to stop the timer


def _preview(instance: Instance) -> None:
    network, guide = st.columns(2, border=True)
    with network:
        st.markdown(f"**{plain(instance.name)}**")
        alt = "The network that the sweep runs on"
        live_chart(lambda: network_map(instance), key="sweep_map", alt=alt, height=300, version=instance)
    guide.markdown(_GUIDE)
