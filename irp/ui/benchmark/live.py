"""A benchmark that the visitor runs now: its controls, and its results as they arrive."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from irp.catalogue.references import known_references
from irp.charts.experiments.benchmark import gaps_by_set
from irp.experiments.benchmark.gap_csv import csv_with_gaps
from irp.experiments.benchmark.paper_tables import paper_tables
from irp.experiments.benchmark.set_tables import set_tables, verdict
from irp.experiments.labels import algorithm_label, paper_parts
from irp.experiments.running.estimate import RunTimes, duration_in_words
from irp.experiments.running.folders import bench_jobs
from irp.experiments.running.records import Job, Record, record_failure
from irp.model import Algorithm, InputError, Parameters, Policy
from irp.model.instance import MAX_VEHICLES
from irp.model.method_limits import check_solver, why_refused
from irp.model.parameters import EXACT_TIME_LIMIT
from irp.model.wording import counted
from irp.ui.background.batch import REFRESH_SECONDS, Batch, batch_progress, batch_workers
from irp.ui.benchmark.sources import Instances, choose_instances
from irp.ui.live.chart import live_chart
from irp.ui.live.fragment import live_fragment
from irp.ui.messages import input_errors, plain
from irp.ui.more_controls import more_controls
from irp.ui.tables import show_table
from irp.ui.visitors.store import current_tab, current_visitor

KEY = "benchmark"
MAX_JOBS = 5000
MAX_SECONDS = 3600.0
MAX_SEEDS = 30


def benchmark_batch() -> Batch | None:
    """Its context has a record for each instance and algorithm, also before they have run."""
    return current_visitor().state.get(KEY)


def keep_benchmark(batch: Batch | None) -> None:
    if earlier := benchmark_batch():
        earlier.stop()
    current_visitor().state[KEY] = batch


def live_controls() -> None:
    """For the sidebar."""
    st.subheader("Run a benchmark", anchor=False)
    instances: Instances = {}
    jobs: list[Job] = []
    with input_errors():
        instances = choose_instances()
    with input_errors():
        jobs = _jobs(_with_rules(instances))
    batch = benchmark_batch()
    st.container(key="main_buttons").button(
        "Run benchmark",
        key="bench_run",
        type="primary",
        icon=":material/play_arrow:",
        width="stretch",
        disabled=not jobs or bool(batch and batch.alive),
        help="The results appear at the top of the page, as each run ends.",
        on_click=_start,
        args=(jobs,),
    )
    if jobs:
        st.caption(_size_in_words(jobs))


def live_results() -> None:
    if batch := benchmark_batch():
        running = batch.alive
        with st.container(border=True, key="bench_results"):
            live_fragment(_results, REFRESH_SECONDS if running else None)(batch, running)
        st.subheader("Our recorded results", anchor=False)


def _start(jobs: Sequence[Job]) -> None:
    planned = [record_failure(job, "Not run yet.") for job in jobs if job.parameters.seed == jobs[0].parameters.seed]
    if not ((batch := benchmark_batch()) and batch.alive):
        keep_benchmark(Batch(jobs, planned).start())
    st.toast("The results appear at the top of the page.", icon=":material/arrow_upward:")


def _control(name: str, about: str) -> dict[str, Any]:
    return {"key": f"bench_{name}", "persist_state": "session", "bind": "query-params", "help": about}


def _with_rules(instances: Instances) -> Instances:
    left, right = st.columns(2, gap="xsmall")
    about = "**OU** fills every customer that is visited; **ML** may bring any quantity. Empty: as each file says."
    policy = left.selectbox("Policy", list(Policy), None, str.upper, placeholder="As is", **_control("policy", about))
    about = "The size of the fleet. Empty: as each file says. With another fleet, no best cost is known."
    vehicles = right.number_input("Vehicles", 1, MAX_VEHICLES, None, placeholder="As is", **_control("fleet", about))
    changes = {name: value for name, value in (("policy", policy), ("vehicles", vehicles)) if value}
    return {name: instance.replace(**changes) for name, instance in instances.items()} if changes else instances


def _jobs(instances: Instances) -> list[Job]:
    algorithms = st.segmented_control(
        "Algorithms",
        list(Algorithm),
        selection_mode="multi",
        default=[Algorithm.GA, Algorithm.MA],
        format_func=algorithm_label,
        width="stretch",
        **_control("algorithms", "Each one that is chosen runs on every instance, with its default settings."),
    )
    left, right = st.columns(2, gap="xsmall")
    about = f"Seconds a run. Empty: the paper's number of generations, or {EXACT_TIME_LIMIT:g} s for the exact method."
    st.session_state.setdefault("bench_seconds", 0.5)  # a field that has a default of its own cannot be emptied
    limit = left.number_input(
        "Time limit, s", 0.1, MAX_SECONDS, None, 0.5, "%g", placeholder="None", **_control("seconds", about)
    )
    seeds = right.number_input("Seeds", 1, MAX_SEEDS, **_control("seeds", "Runs on each instance. The paper makes 30."))
    more_controls(None, _search_settings, partial(current_tab().state.__setitem__, "bench_settings"), "bench_search")
    if not algorithms:
        raise InputError("Choose at least one algorithm.")
    if (count := len(instances) * len(algorithms) * seeds) > MAX_JOBS:
        raise InputError(f"That makes {count} runs, and this page takes {MAX_JOBS}: for more, use irp bench.")
    chosen = [_settings(algorithm).replace(time_limit=limit) for algorithm in Algorithm if algorithm in algorithms]
    check_solver(chosen)
    jobs, refused = [], {}
    for job in bench_jobs(instances, chosen, seeds):
        if reason := why_refused(job.instance, [job.parameters]):
            refused[job.name] = reason
        else:
            jobs.append(job)
    if refused:
        name, reason = next(iter(refused.items()))
        st.caption(plain(f"HAIR skips {counted(len(refused), 'instance')}, such as {name}. {reason}"))
    return jobs


def _search_settings() -> Parameters:
    return current_tab().state.get("bench_settings", Parameters())


def _settings(algorithm: Algorithm) -> Parameters:
    return (_search_settings() if algorithm.has_population else Parameters()).replace(algorithm=algorithm)


def _size_in_words(jobs: Sequence[Job]) -> str:
    if limit := jobs[0].parameters.time_limit:
        seconds = RunTimes(limit, limit).seconds(len(jobs), batch_workers(jobs))
        return f"{counted(len(jobs), 'run')}: {duration_in_words(seconds)}."
    return f"{counted(len(jobs), 'run')}, each for as long as its generations take."


def _results(batch: Batch, was_running: bool) -> None:
    if was_running and not batch.alive:
        st.rerun()  # ends the refreshing, and frees the Run button
    records = batch.records
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Your benchmark", anchor=False)
        if not batch.alive:
            _after_the_runs(records)
    with st.container():
        batch_progress(batch, KEY)
    references = known_references()
    instances = counted(len({run.instance for run in batch.context}), "instance")
    st.markdown(f"On {instances}. {plain(verdict(records, references))}")
    if any(run.fingerprint in references for run in batch.context):
        alt, drawn = "The gap of each run to the best cost known", (batch, len(records))
        live_chart(lambda: gaps_by_set(records, references, batch.context), key="live_gaps", alt=alt, version=drawn)
    else:
        st.caption("No best cost is known for these instances with this policy and fleet, so there are no gaps.")
    for table in paper_tables(records, every_set=False):
        show_table(table)
    for table in set_tables(records, references):
        show_table(table)
    for algorithm, parameters in {run.parameters.algorithm: run.parameters for run in batch.context}.items():
        if parts := paper_parts(parameters):
            st.caption(f"**{algorithm_label(algorithm)}** · {plain(parts)}")


def _after_the_runs(records: Sequence[Record]) -> None:
    st.download_button(
        "Download CSV",
        csv_with_gaps(records, known_references()),
        "benchmark.csv",
        "text/csv",
        key="bench_download",
        icon=":material/download:",
        help="One row a run, as irp bench writes it, with its gap.",
        disabled=not records,
        on_click="ignore",
    )
    if st.button("Clear", key="bench_clear", icon=":material/close:", help="Forget these results."):
        keep_benchmark(None)
        st.rerun()
