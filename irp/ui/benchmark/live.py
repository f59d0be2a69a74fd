"""A benchmark that the visitor runs now: its controls, and its results as they arrive."""

from collections.abc import Sequence

import streamlit as st

from irp.algorithms import METHODS, check_runs, why_refused
from irp.algorithms.labels import paper_parts
from irp.catalogue.references import known_references
from irp.charts.experiments.benchmark import gaps_by_set
from irp.experiments.benchmark.gap_csv import csv_with_gaps
from irp.experiments.benchmark.paper_tables import paper_tables
from irp.experiments.benchmark.set_tables import set_tables, verdict
from irp.experiments.running.estimate import RunTimes, duration_in_words
from irp.experiments.running.folders import bench_jobs
from irp.experiments.running.records import Job, Record
from irp.keeping.content import Kind
from irp.keeping.searches import KeptBenchmark
from irp.model import Algorithm, InputError, Parameters, Policy
from irp.model.errors import whole_number
from irp.model.instance import MAX_VEHICLES
from irp.model.parameters import EXACT_TIME_LIMIT
from irp.model.wording import counted
from irp.ui.background.batch import BenchmarkBatch, batch_workers
from irp.ui.benchmark.sources import chosen_instances, source_controls
from irp.ui.benchmark.state import BENCH, MAX_SEEDS, checked_seconds
from irp.ui.live.chart import live_chart
from irp.ui.live.progress import batch_progress, follow_batch
from irp.ui.messages import input_errors, out_of_date, plain
from irp.ui.more_controls import more_controls
from irp.ui.state.controls import act, bound, optional_number
from irp.ui.state.tab import go_to, shelf
from irp.ui.tables import show_table

MAX_JOBS = 5000


def shown_benchmark() -> BenchmarkBatch | None:
    return BenchmarkBatch.of(shelf().get(BENCH.now.benchmark))


def open_benchmark(item_id: str) -> None:
    shelf().touch(item_id)
    BENCH.change(benchmark=item_id)
    go_to("benchmark")


def live_controls() -> list[Job]:
    """For the sidebar. Returns the runs that they describe."""
    st.subheader("Run a benchmark", anchor=False)
    follow_batch(batch := shown_benchmark())
    jobs: list[Job] = []
    with st.container(), input_errors():
        source_controls()
    _rule_controls()
    _run_controls()
    with st.container(), input_errors():
        jobs, skipped = _chosen_jobs()
        if jobs:
            st.caption(plain(f"{_size_in_words(jobs)} {skipped}"))
    st.container(key="main_buttons").button(
        "Run benchmark",
        key="bench_run",
        type="primary",
        icon=":material/play_arrow:",
        width="stretch",
        disabled=not jobs or bool(batch and batch.alive),
        help="The results appear at the top of the page, as each run ends.",
        on_click=act(_start),
    )
    return jobs


def live_results(jobs: Sequence[Job]) -> None:
    if batch := shown_benchmark():
        with st.container(border=True, key="bench_results"):
            _results(batch, jobs)
        st.subheader("Our recorded results", anchor=False)


def _start() -> None:
    jobs, _ = _chosen_jobs()
    if jobs and not ((batch := shown_benchmark()) and batch.going):
        BENCH.change(benchmark=BenchmarkBatch(KeptBenchmark.of_jobs(jobs), jobs, len(jobs)).keep().item_id)


def _rule_controls() -> None:
    def save_fleet(fleet: float | None) -> None:
        BENCH.change(fleet=None if fleet is None else whole_number(fleet, "The fleet", "vehicles", 1, MAX_VEHICLES))

    left, right = st.columns(2, gap="xsmall")
    bound(
        left.selectbox,
        "Policy",
        ["", *Policy],
        format_func=lambda policy: policy.upper() or "As is",
        help="**OU** fills every customer that is visited; **ML** may bring any quantity. **As is**: as in each file.",
        **BENCH.field("policy"),
    )
    with right:
        about = "The size of the fleet. Empty: as each file says. With another fleet, no best cost is known."
        optional_number("Vehicles", placeholder="As is", help=about, **BENCH.field("fleet") | {"save": save_fleet})


def _run_controls() -> None:
    def save_algorithms(chosen: list[Algorithm]) -> None:
        BENCH.change(algorithms=tuple(algorithm for algorithm in Algorithm if algorithm in chosen))

    def save_seconds(seconds: float | None) -> None:
        BENCH.change(seconds=None if seconds is None else checked_seconds(seconds))

    bound(
        st.segmented_control,
        "Algorithms",
        list(Algorithm),
        selection_mode="multi",
        format_func=lambda name: Algorithm(name).label,
        width="stretch",
        help="Each one that is chosen runs on every instance, with its default settings.",
        **BENCH.field("algorithms") | {"save": save_algorithms},
    )
    left, right = st.columns(2, gap="xsmall")
    with left:
        about = f"Seconds a run. Empty: the paper's generations, or {EXACT_TIME_LIMIT:g} s for a proof."
        optional_number(
            "Time limit, s", placeholder="None", help=about, **BENCH.field("seconds") | {"save": save_seconds}
        )
    about = "Runs on each instance. The paper makes 30."
    bound(right.number_input, "Seeds", 1, MAX_SEEDS, help=about, **BENCH.field("seeds"))
    with st.expander("More", key="bench_search_more"):
        more_controls(None, lambda: BENCH.now.search, lambda search: BENCH.change(search=search), "bench_search")


def _chosen_jobs() -> tuple[list[Job], str]:
    """And a sentence on the instances that are skipped, if any are."""
    state, instances = BENCH.now, chosen_instances()
    if changes := {name: value for name, value in (("policy", state.policy), ("vehicles", state.fleet)) if value}:
        instances = {name: instance.replace(**changes) for name, instance in instances.items()}
    if not state.algorithms:
        raise InputError("Choose at least one algorithm.")
    if (count := len(instances) * len(state.algorithms) * state.seeds) > MAX_JOBS:
        raise InputError(f"That makes {count} runs, and this page takes {MAX_JOBS}: for more, use irp bench.")
    chosen = [
        (state.search if METHODS[algorithm].has_population else Parameters()).replace(
            algorithm=algorithm, time_limit=state.seconds
        )
        for algorithm in state.algorithms
    ]
    check_runs(None, chosen)
    jobs, refused = [], {}
    for job in bench_jobs(instances, chosen, state.seeds):
        if reason := why_refused(job.instance, [job.parameters]):
            refused[job.name] = reason
        else:
            jobs.append(job)
    if not refused:
        return jobs, ""
    name, reason = next(iter(refused.items()))
    skipped = f"Some runs are skipped on {counted(len(refused), 'instance')}, such as {name}. {reason}"
    if not jobs:
        raise InputError(skipped)
    return jobs, skipped


def _size_in_words(jobs: Sequence[Job]) -> str:
    if limit := jobs[0].parameters.time_limit:
        seconds = RunTimes(limit, limit).seconds(len(jobs), batch_workers(jobs))
        return f"{counted(len(jobs), 'run')}: {duration_in_words(seconds)}."
    return f"{counted(len(jobs), 'run')}, each for as long as its generations take."


def _results(batch: BenchmarkBatch, chosen: Sequence[Job]) -> None:
    running, records, planned = batch.alive, batch.records, batch.planned
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Your benchmark", anchor=False)
        if not running:
            _after_the_runs(records)
    with st.container():
        batch_progress(batch, "benchmark")
        if not running and batch.kept.settings != KeptBenchmark.of_jobs(chosen).settings:
            out_of_date("The sidebar has other instances or settings than these runs had.")
    references = known_references()
    instances = counted(len({run.instance for run in planned}), "instance")
    st.markdown(f"On {instances}. {plain(verdict(records, references))}")
    if any(run.fingerprint in references for run in planned):
        alt, drawn = "The gap of each run to the best cost known", (batch, len(records))
        live_chart(lambda: gaps_by_set(records, references, planned), key="live_gaps", alt=alt, version=drawn)
    else:
        st.caption("No best cost is known for these instances with this policy and fleet, so there are no gaps.")
    for table in paper_tables(records, every_set=False):
        show_table(table)
    for table in set_tables(records, references):
        show_table(table)
    for algorithm, parameters in {run.parameters.algorithm: run.parameters for run in planned}.items():
        if parts := paper_parts(parameters):
            st.caption(f"**{algorithm.label}** · {plain(parts)}")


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
    about, close = "Take these results off the page. They stay under My work.", act(shelf().clear_away, Kind.BENCHMARK)
    st.button("Close", key="bench_close", icon=":material/close:", help=about, on_click=close)
