"""A benchmark that the visitor runs now: its controls, and its results as they arrive."""

import streamlit as st

from irp.algorithms import METHODS, check_runs
from irp.algorithms.labels import effort_as_time
from irp.catalogue.references import known_references
from irp.experiments.benchmark.paper_tables import paper_tables
from irp.experiments.benchmark.set_tables import by_setting, csv_with_gaps, mean_gaps, set_table
from irp.experiments.experiment import Experiment
from irp.experiments.running.estimate import RunTimes, duration_in_words
from irp.experiments.summary import measured
from irp.keeping.content import Kind
from irp.keeping.experiments import KeptBenchmark, benchmark_digest
from irp.model import Algorithm, InputError, Measure, Parameters, Policy
from irp.model.errors import whole_number
from irp.model.instance import MAX_VEHICLES
from irp.model.parameters import EXACT_TIME_LIMIT, SETTINGS
from irp.model.wording import counted
from irp.reports.words import paper_credits
from irp.ui.background.batch import BatchWork, workers_for
from irp.ui.benchmark.sources import chosen_instances, source_controls
from irp.ui.benchmark.state import BENCH, MAX_SEEDS, checked_effort, checked_seconds
from irp.ui.experiment_view import (
    csv_button,
    findings_so_far,
    follow_batch,
    print_button,
    show_conclusion,
    show_findings,
    show_outcome,
)
from irp.ui.messages import input_errors, out_of_date, plain
from irp.ui.more_controls import more_controls
from irp.ui.state.controls import act, bound, optional_number
from irp.ui.state.tab import go_to, shelf
from irp.ui.tables import show_table

MAX_JOBS = 5000


def shown_benchmark() -> BatchWork | None:
    return BatchWork.of(shelf().get(BENCH.now.benchmark))


def open_benchmark(item_id: str) -> None:
    shelf().touch(item_id)
    BENCH.change(benchmark=item_id)
    go_to("benchmark")


def live_controls() -> Experiment | None:
    """For the sidebar. Returns the benchmark that they describe."""
    st.subheader("Run a benchmark", anchor=False)
    follow_batch(batch := shown_benchmark())
    chosen = None
    with st.container(), input_errors():
        source_controls()
    _rule_controls()
    _run_controls()
    with st.container(), input_errors():
        if chosen := _chosen():
            st.caption(plain(f"{_size_in_words(chosen)} {chosen.skipped_in_words()}"))
    st.container(key="main_buttons").button(
        "Run benchmark",
        key="bench_run",
        type="primary",
        icon=":material/play_arrow:",
        width="stretch",
        disabled=not chosen or bool(batch and batch.alive),
        help="The results appear at the top of the page, as each run ends.",
        on_click=act(_start),
    )
    return chosen


def live_results(chosen: Experiment | None) -> None:
    if batch := shown_benchmark():
        with st.container(border=True, key="bench_results"):
            _results(batch, chosen)
        st.subheader("Our recorded results", anchor=False)


def _start() -> None:
    if (chosen := _chosen()) and not ((batch := shown_benchmark()) and batch.going):
        BENCH.change(benchmark=BatchWork(KeptBenchmark(chosen)).keep().item_id)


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

    def save_effort(effort: float | None) -> None:
        """The first effort takes the place of the time limit, which would otherwise end the runs before it."""
        seconds = None if effort is not None and BENCH.now.effort is None else BENCH.now.seconds
        BENCH.change(effort=None if effort is None else checked_effort(effort), seconds=seconds)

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
        field = BENCH.field("effort") | {"save": save_effort}
        optional_number("Effort", placeholder="No limit", help=SETTINGS["effort"].about, **field)
        more_controls(None, lambda: BENCH.now.search, lambda search: BENCH.change(search=search), "bench_search")


def _chosen() -> Experiment | None:
    """None while a zip is still to be uploaded."""
    state, instances = BENCH.now, chosen_instances()
    if changes := {name: value for name, value in (("policy", state.policy), ("vehicles", state.fleet)) if value}:
        instances = {  # one with several kinds of vehicle keeps them
            name: each.replace(**changes | ({"vehicles": each.vehicles} if each.has_several_kinds else {}))
            for name, each in instances.items()
        }
    if not state.algorithms:
        raise InputError("Choose at least one algorithm.")
    settings = {
        algorithm.label: (state.search if METHODS[algorithm].has_population else Parameters()).replace(
            algorithm=algorithm, time_limit=state.seconds, effort=state.effort
        )
        for algorithm in state.algorithms
    }
    check_runs(None, settings.values())
    chosen = Experiment(
        instances=tuple(instances.values()), names=tuple(instances), settings=settings, runs=state.seeds
    )
    if chosen.total_runs > MAX_JOBS:
        raise InputError(
            f"That makes {chosen.total_runs} runs, and this page takes {MAX_JOBS}: for more, use irp bench."
        )
    chosen.skipped_in_words()  # refuses it if nothing is left
    return chosen if instances else None


def _size_in_words(chosen: Experiment) -> str:
    runs = counted(chosen.total_runs, "run")
    if limit := min(filter(None, (BENCH.now.seconds, BENCH.now.effort)), default=None):
        time = duration_in_words(RunTimes(limit, limit).seconds(chosen.total_runs, workers_for(chosen.threads)))
        effort = f", at an effort of {BENCH.now.effort:g}" if BENCH.now.effort else ""
        return f"{runs}{effort}: {time}. {effort_as_time(chosen.settings.values())}".strip()
    return f"{runs}, each for as long as its generations take."


def _results(batch: BatchWork, chosen: Experiment | None) -> None:
    findings, runs = findings_so_far(batch), measured(batch.records, known_references())
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Your benchmark", anchor=False)
        if not batch.alive:
            about = "One row a run, as irp bench writes it, with its gap."
            csv_button("Download CSV", lambda: csv_with_gaps(runs), "benchmark", about, disabled=not runs)
            print_button(findings, "benchmark")
            about = "Take these results off the page. They stay under My work."
            close = act(shelf().clear_away, Kind.BENCHMARK)
            st.button("Close", key="bench_close", icon=":material/close:", help=about, on_click=close)
    with st.container():
        if not batch.alive and batch.kept.label.settings != (chosen and benchmark_digest(chosen)):
            out_of_date("The sidebar has other instances or settings than these runs had.")
    show_outcome(batch, "benchmark", lambda: show_conclusion(findings, "benchmark"))
    st.markdown(
        f"On {findings.instances_in_words}. {plain(mean_gaps(findings.summaries, findings.reference_in_words))}"
    )
    by_effort = batch.experiment.measure is Measure.EFFORT
    show_findings(findings, "benchmark", Measure.EFFORT if by_effort else Measure.TIME, in_full=not batch.alive)
    for table in (*paper_tables(runs, every_set=False), *map(set_table, by_setting(runs))):
        show_table(table)
    for words in paper_credits(batch.experiment):
        st.caption(plain(words))
