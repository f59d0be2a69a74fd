"""Our recorded results, one topic a tab."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from irp.algorithms.labels import paper_parts
from irp.catalogue.paper import CITATION, LARGE_SETS, SMALL_SETS, PaperRow
from irp.catalogue.references import known_references
from irp.charts.experiments.benchmark import (
    dial_gaps,
    gaps_by_set,
    neighbourhood_worth,
    paper_costs,
    paper_times,
    proof_times,
)
from irp.charts.experiments.rivals import gap_against_time
from irp.experiments.benchmark.gap_csv import csv_with_gaps
from irp.experiments.benchmark.headline import headline, highlights
from irp.experiments.benchmark.paper_tables import Entrant, entrants, table_1, table_2, table_3
from irp.experiments.benchmark.recorded_tables import DIAL_SUITES, PAPER_SUITES, provenance, suite_tables
from irp.experiments.benchmark.recordings import Recordings, load_recordings, pooled
from irp.experiments.benchmark.rivals import RIVAL_SUITES, contests, published_tables, standings_table
from irp.experiments.benchmark.scores import score
from irp.model import Algorithm
from irp.model.wording import listed
from irp.ui.benchmark.state import BENCH
from irp.ui.live.chart import live_chart
from irp.ui.messages import plain
from irp.ui.state.controls import bound
from irp.ui.tables import show_table


@st.cache_resource(show_spinner="Reading the recorded results")
def recorded() -> Recordings:
    return load_recordings()


def show_title() -> None:
    with st.container():
        st.title("Benchmark", anchor=False)
        st.caption(f"IRP Lab beside the paper behind it: {CITATION}. Run your own from the sidebar.")


def show_headline(recordings: Recordings) -> None:
    if sentence := headline(recordings):
        st.markdown(f"##### {sentence}")
    with st.container(horizontal=True):
        for name, value, comparison, explanation in highlights(recordings, known_references()):
            card = st.container(border=True, gap=None)
            card.metric(name, value, help=explanation)
            card.caption(comparison)
    if machines := sorted({recording.hardware for recording in recordings.values()}):
        dates = listed(sorted({recording.date for recording in recordings.values()}))
        threads = "one thread a run unless the command says otherwise"
        st.caption(f"Recorded on {dates} with `irp bench`, {threads}, on {'; '.join(machines)}.")


def small_files(recordings: Recordings) -> None:
    ours = entrants(pooled(recordings, *PAPER_SUITES), SMALL_SETS)
    _beside_the_paper(
        recordings,
        "small",
        SMALL_SETS,
        ours,
        "The optima of these files are known. HAIR, the earlier heuristic that the paper set out to beat, is as "
        "published here: **Four methods** has our own runs of it.",
    )
    show_table(table_1(ours))
    _suites(recordings, "ma-small", "ga-small")


def large_files(recordings: Recordings) -> None:
    ours = entrants(pooled(recordings, *PAPER_SUITES), LARGE_SETS)
    about = "The paper has no optima for these files, so zero is the published cost of HAIR, which they came with."
    _beside_the_paper(recordings, "large", LARGE_SETS, ours, about)
    show_table(table_2(ours))
    show_table(table_3(ours))
    _suites(recordings, "ma-large-low", "ma-large-100", "ma-large-high", "ga-large-low")


def four_methods(recordings: Recordings) -> None:
    st.markdown(
        "The paper sets its GA and MA beside figures that others measured for HAIR and for branch-and-cut. Here all "
        "four are our own code, on one machine, with one core and the same time for each file. Lower is better."
    )
    if found := {contest.title: contest for contest in contests(recordings, known_references())}:
        about = (
            "The paper's 80 small files, or ten of its large ones, which have six periods. All have low holding costs."
        )
        title = BENCH.now.contest if BENCH.now.contest in found else next(iter(found))
        field = BENCH.field("contest") | {"value": title}
        bound(st.segmented_control, "Files", list(found), required=True, help=about, **field)
        contest = found[title]
        st.markdown(f"**{contest.verdict}**")
        live_chart(
            partial(gap_against_time, contest), key="rivals", alt="Each method's mean gap against time", version=title
        )
        st.caption(
            "A line begins when its method has a plan for every file. Branch-and-cut begins with a plan of the MA, so "
            "its line says little of its own search: what it adds is the proof. Both scales are stretched."
        )
        for table in (standings_table(list(found.values())), *published_tables(recordings)):
            show_table(table)
    _suites(recordings, *RIVAL_SUITES)


def fleets(recordings: Recordings) -> None:
    st.markdown(
        "The paper has one vehicle, which fills every customer that it visits. Since the DIMACS challenge of 2022, the "
        "field has worked with fleets and the maximum-level policy (ML), under which a visit may bring any quantity."
    )
    if runs := pooled(recordings, "dimacs-small", "dimacs-large"):
        alt = "The gap of each run to the best published cost"
        live_chart(lambda: gaps_by_set(runs, known_references()), key="fleet_gaps", alt=alt, version=len(runs))
        st.caption(
            "Each dot is one file. Zero is the challenge's listed value, or that of Zhao et al. (2025) where it is "
            "lower. Left of zero, our plan costs less. That is no claim of a record: others may have lowered it too."
        )
    _suites(recordings, "ml-small", "dimacs-small", "dimacs-large", "dimacs-feasible")


def exact_method(recordings: Recordings) -> None:
    st.markdown(
        "Branch-and-cut proves that no plan costs less. Its time grows steeply with the number of customers; "
        "when time is up, it leaves a plan and a bound below which no plan can be."
    )
    if runs := pooled(recordings, "exact-easy", "exact-hard"):
        live_chart(lambda: proof_times(runs), key="proof_times", alt="Time to prove each file", version=len(runs))
    _suites(recordings, "exact-easy", "exact-hard")


def ingredients(recordings: Recordings) -> None:
    if turned := [recordings[name] for name in DIAL_SUITES if name in recordings]:
        st.markdown(
            "**What each dial and operator is worth.** We changed one setting at a time, over three seeds. "
            "A bar that passes the dotted line is a change for the worse."
        )
    for recording in turned:
        st.caption(recording.suite.title)
        bars = partial(dial_gaps, recording.records, known_references())
        live_chart(bars, key=recording.suite.name, alt=recording.suite.title, version=len(recording.records))
    if runs := pooled(recordings, "neighbourhoods"):
        st.markdown(
            "**What each move of the VNS is worth.** We ran the MA without one kind of move at a time. The longer the "
            "bar, the more that move was missed. A bar near zero, on either side, means that the others made up for it."
        )
        alt = "The change in cost without each neighbourhood"
        live_chart(lambda: neighbourhood_worth(runs), key="worth", alt=alt, version=len(runs))
    if routes := pooled(recordings, "routes"):
        st.markdown(
            "**What a fixed schedule costs.** As the paper prints the algorithm, a simple ranking settles who is "
            "visited when, and only the routes evolve. Run that way, the MA ends on average "
            f"{score(routes, known_references()).gap or 0:.0f}% above the optimum. Each dot is one file."
        )
        alt = "The gap of each run with a fixed schedule"
        live_chart(lambda: gaps_by_set(routes, known_references()), key="routes_gaps", alt=alt, version=len(routes))
    _suites(recordings, *DIAL_SUITES, "neighbourhoods", "routes")


def _beside_the_paper(
    recordings: Recordings, key: str, rows: Sequence[PaperRow], ours: Sequence[Entrant], about: str
) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        algorithm = BENCH.now.charted
        bound(
            st.segmented_control,
            "In the charts",
            [Algorithm.MA, Algorithm.GA],
            format_func=str.upper,
            required=True,
            help="Which of our algorithms stands beside the paper's of the same name. The tables have both.",
            **BENCH.field("charted"),
        )
        st.markdown(f"{about} Lower is better.")
    costs, times = st.columns(2)
    with costs:
        live_chart(paper_costs(rows, ours, algorithm), key=f"{key}_costs", alt="Mean cost of each set")
    with times:
        live_chart(paper_times(rows, ours, algorithm), key=f"{key}_times", alt="Mean time of each set")
    shown = [recordings[name] for name in PAPER_SUITES if name in recordings and name.startswith(f"{algorithm}-{key}")]
    commands = "".join(f"Our points are from `{command}`. " for recording in shown for command in recording.commands)
    parts = dict.fromkeys(paper_parts(run.parameters) for recording in shown for run in recording.records[:1])
    st.caption(commands + plain(" ".join(parts)))


def _suites(recordings: Recordings, *names: str) -> None:
    chosen = {name: recordings[name] for name in names if name in recordings}
    if not chosen:
        st.info("This copy of IRP Lab has no recorded runs on this topic. You can make your own from the sidebar.")
        return
    st.markdown("**The runs behind these figures, and their commands**")
    for name, recording in chosen.items():
        details = st.expander(recording.suite.title, key=f"suite_{name}", on_change="rerun")
        if details.open:
            with details:
                for table in (tables := suite_tables(recording, known_references())):
                    show_table(table, titled=len(tables) > 1)
                st.markdown(provenance(recording))
                st.download_button(
                    "Download the runs",
                    csv_with_gaps(recording.records, known_references()),
                    f"{name}.csv",
                    "text/csv",
                    key=f"download_{name}",
                    icon=":material/download:",
                    help="A CSV with one row a run.",
                    on_click="ignore",
                )
