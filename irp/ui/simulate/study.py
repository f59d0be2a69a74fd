"""All four strategies on many seeds."""

from functools import partial

import streamlit as st

from irp.charts.experiments.simulation import cost_against_fill_rate
from irp.experiments.simulations.summary import paragraphs, summarise, summary_table
from irp.keeping.simulations import Setting
from irp.model.wording import counted
from irp.reports.simulation_files import study_bytes
from irp.ui.background.batch import BatchWork
from irp.ui.experiment_view import follow_batch, show_outcome
from irp.ui.live.chart import live_chart
from irp.ui.messages import out_of_date, plain
from irp.ui.simulate.export import export_menu
from irp.ui.simulate.state import (
    MOST_RUNS,
    SIMULATE,
    chosen_setting,
    chosen_study,
    open_setting,
    start_study,
    study_is_current,
)
from irp.ui.state.controls import act, bound
from irp.ui.state.tab import shelf
from irp.ui.tables import show_table


def open_study(item_id: str) -> None:
    if batch := BatchWork.of(shelf().get(item_id)):
        study = batch.experiment
        runs = min(max(study.runs, 2), MOST_RUNS)
        open_setting(Setting(study.instance, study.scenario), view="Many seeds", runs=runs, study=item_id)
        shelf().touch(item_id)


def many_seeds() -> None:
    follow_batch(batch := BatchWork.of(shelf().get(SIMULATE.now.study)))
    running = bool(batch and batch.alive)
    st.markdown("One run of days can be luck. Here all four strategies live through many, each on the same ones.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        about = "Each seed is another run of random days, counted up from the sidebar's."
        bound(st.number_input, "Seeds", 2, MOST_RUNS, width=140, help=about, **SIMULATE.field("runs"))
        st.button(
            f"Run {counted(chosen_study().total_runs, 'simulation')}",
            key="study_run",
            type="primary",
            icon=":material/play_arrow:",
            disabled=running,
            on_click=act(start_study),
            help="With transfers on, each strategy is also run without them, to show whether they pay.",
        )
        _export(batch, running)
    if chosen_setting().table:
        st.caption("Your table is a single run of days, so the seeds here draw random demand.")
    if batch:
        _results(batch)


def _export(batch: BatchWork | None, running: bool) -> None:
    study = batch.experiment if batch else chosen_study()
    writers = {"Many seeds": partial(study_bytes, batch.records)} if batch and batch.records and not running else {}
    view = {"view": "Many seeds", "runs": str(study.runs), "run": "1"}
    export_menu(dict(writers), Setting(study.instance, study.scenario), view, study.strategies, study.runs)


def _results(batch: BatchWork) -> None:
    study, records = batch.experiment, batch.records
    summaries, units = summarise(records), study.instance.units

    def conclude() -> None:
        if summaries:
            st.info("\n\n".join(map(plain, paragraphs(summaries))), icon=":material/science:")

    with st.container():
        if not study_is_current():
            out_of_date("The settings have changed since these results. Run again to bring them up to date.")
    show_outcome(batch, "study", conclude)
    if summaries:
        chart, height = partial(cost_against_fill_rate, summaries, units), "clamp(300px, 100vh - 560px, 520px)"
        live_chart(chart, key="study_chart", alt="Cost against fill rate", height=height, version=(batch, len(records)))
        st.caption("A large mark is a mean, and its bars are 95% intervals. A small mark is one seed.")
        days = counted(study.scenario.days, "day")
        title = f"{study.instance.name}: {days} at a variation of {study.scenario.variation:.0%}"
        show_table(summary_table(title, summaries, units))
