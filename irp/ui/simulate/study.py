"""All four strategies on many seeds."""

from functools import partial

import streamlit as st

from irp.charts.experiments.simulation import cost_against_fill_rate
from irp.experiments.simulations.study import Study
from irp.experiments.simulations.summary import paragraphs, summarise, summary_table
from irp.model.parameters import MAX_SEED
from irp.model.wording import counted
from irp.reports.simulation_files import study_bytes
from irp.simulation.scenario import Strategy
from irp.ui.background.batch import REFRESH_SECONDS, batch_progress
from irp.ui.background.simulations import StudyBatch
from irp.ui.live.chart import live_chart
from irp.ui.live.fragment import live_fragment
from irp.ui.messages import plain
from irp.ui.simulate.export import export_menu
from irp.ui.simulate.state import MOST_RUNS, bind, state
from irp.ui.tables import show_table


def chosen_study() -> Study:
    instance, scenario, _ = state().chosen()
    runs = min(state().runs, MAX_SEED - scenario.seed + 1)
    return Study(instance, scenario, tuple(Strategy), runs)


def start_study() -> None:
    """One at a time, so a second click changes nothing."""
    if not ((batch := state().study) and batch.alive and not batch.signal.is_set()):
        state().study = StudyBatch(chosen_study()).start()


def many_seeds() -> None:
    batch, study = state().study, chosen_study()
    running, current = bool(batch and batch.alive), bool(batch and batch.context == study)
    st.markdown("One run of days can be luck. Here all four strategies live through many, each on the same ones.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        about = "Each seed is another run of random days, counted up from the sidebar's."
        st.number_input("Seeds", 2, MOST_RUNS, width=140, help=about, **bind("runs"))
        about = "With transfers on, each strategy is also run without them, to show whether they pay."
        label = f"Run {counted(len(study.jobs()), 'simulation')}"
        st.button(
            label,
            key="study_run",
            type="primary",
            icon=":material/play_arrow:",
            disabled=running,
            on_click=start_study,
            help=about,
        )
        writers = {"Many seeds": partial(study_bytes, batch.records)} if batch and batch.records and not running else {}
        export_menu(dict(writers), study.strategies, study.runs)
    if state().chosen().file:
        st.caption("Your table is a single run of days, so the seeds here draw random demand.")
    if batch:
        if not current:
            st.warning("The settings have changed since these results. Run again to bring them up to date.")
        live_fragment(_results, REFRESH_SECONDS if running else None)(batch, running)


def _results(batch: StudyBatch, was_running: bool) -> None:
    if was_running and not batch.alive:
        st.rerun()  # to stop the timer
    study, records = batch.context, batch.records
    summaries, units = summarise(records), study.instance.units
    with st.container():
        batch_progress(batch, "study")
        if not was_running:  # a test that is read after every run would cry wolf
            st.info("\n\n".join(map(plain, paragraphs(summaries))), icon=":material/science:")
    if summaries:
        chart, height = partial(cost_against_fill_rate, summaries, units), "clamp(300px, 100vh - 560px, 520px)"
        live_chart(chart, key="study_chart", alt="Cost against fill rate", height=height, version=(batch, len(records)))
        st.caption("A large mark is a mean, and its bars are 95% intervals. A small mark is one seed.")
        days = counted(study.scenario.days, "day")
        title = f"{study.instance.name}: {days} at a variation of {study.scenario.variation:.0%}"
        show_table(summary_table(title, summaries, units))
