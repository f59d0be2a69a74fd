"""Our recorded results, one topic a tab."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from irp.algorithms.labels import paper_parts
from irp.catalogue.paper import CITATION
from irp.charts.experiments.benchmark import changes, gap_against_time, paper_costs, paper_times, proof_times
from irp.charts.experiments.settings import Group, gaps_by_set
from irp.charts.palette import ALGORITHM_COLOURS
from irp.experiments.benchmark.headline import MA_SUITES, headline, highlights
from irp.experiments.benchmark.ingredients import DIAL_SUITES, MOVES_SUITE, dials, moves
from irp.experiments.benchmark.paper_tables import PAPER_TABLES, PaperTable, entrants
from irp.experiments.benchmark.recordings import LARGE_SUITES, SMALL_SUITES, recorded, suites
from irp.experiments.benchmark.rivals import RIVAL_SUITES, contests, published_tables, standings_table
from irp.experiments.benchmark.set_tables import csv_with_gaps
from irp.experiments.benchmark.suite_tables import suite_tables
from irp.experiments.summary import Summary
from irp.model import Algorithm
from irp.model.wording import listed
from irp.ui.benchmark.state import BENCH
from irp.ui.experiment_view import csv_button
from irp.ui.live.chart import live_chart
from irp.ui.messages import plain
from irp.ui.state.controls import bound
from irp.ui.tables import show_table


def show_title() -> None:
    with st.container():
        st.title("Benchmark", anchor=False)
        st.caption(f"IRP Lab beside the paper behind it: {CITATION}. Run your own from the sidebar.")


def show_headline() -> None:
    runs = recorded(*MA_SUITES)
    st.markdown(f"##### {headline(runs)}")
    with st.container(horizontal=True):
        for name, value, comparison, explanation in highlights(runs):
            card = st.container(border=True, gap=None)
            card.metric(name, value, help=explanation)
            card.caption(comparison)
    machines = "; ".join(sorted({suite.hardware for suite in suites().values()}))
    dates = listed(sorted({suite.date for suite in suites().values()}))
    st.caption(
        f"Recorded on {dates} with `irp bench`, one thread a run unless the command says otherwise, on {machines}."
    )


def small_files() -> None:
    about = (
        "The optima of these files are known. HAIR, the earlier heuristic that the paper set out to beat, is as "
        "published here: **Four methods** has our own runs of it."
    )
    _beside_the_paper("small", SMALL_SUITES, PAPER_TABLES[:1], about)
    _suites(*SMALL_SUITES)


def large_files() -> None:
    about = "The paper has no optima for these files, so zero is the published cost of HAIR, which they came with."
    _beside_the_paper("large", LARGE_SUITES, PAPER_TABLES[1:], about)
    _suites(*LARGE_SUITES, "ma-large-high")


def four_methods() -> None:
    st.markdown(
        "The paper sets its GA and MA beside figures that others measured for HAIR and for branch-and-cut. Here all "
        "four are our own code, on one machine, with one core and the same time for each file. Lower is better."
    )
    found = contests()
    about = "The paper's 80 small files, or ten of its large ones, which have six periods. All have low holding costs."
    title = BENCH.now.contest if BENCH.now.contest in found else next(iter(found))
    bound(
        st.segmented_control,
        "Files",
        list(found),
        required=True,
        help=about,
        **BENCH.field("contest") | {"value": title},
    )
    st.markdown(f"**{found[title].verdict}**")
    alt = "Each method's mean gap against time"
    live_chart(partial(gap_against_time, found[title]), key="rivals", alt=alt, version=title)
    st.caption(
        "A line begins when its method has a plan for every file. Branch-and-cut begins with a plan of the MA, so "
        "its line says little of its own search: what it adds is the proof. Both scales are stretched."
    )
    for table in (standings_table(found), *published_tables()):
        show_table(table)
    _suites(*RIVAL_SUITES)


def fleets() -> None:
    st.markdown(
        "The paper has one vehicle, which fills every customer that it visits. Since the DIMACS challenge of 2022, the "
        "field has worked with fleets and the maximum-level policy (ML), under which a visit may bring any quantity."
    )
    _gaps("fleet_gaps", "The gap of each run to the best published cost", "dimacs-small", "dimacs-large")
    st.caption(
        "Each dot is one file. Zero is the challenge's listed value, or that of Zhao et al. (2025) where it is "
        "lower. Left of zero, our plan costs less. That is no claim of a record: others may have lowered it too."
    )
    _suites("ml-small", "dimacs-small", "dimacs-large", "dimacs-feasible")


def exact_method() -> None:
    st.markdown(
        "Branch-and-cut proves that no plan costs less. Its time grows steeply with the number of customers; "
        "when time is up, it leaves a plan and a bound below which no plan can be."
    )
    records = [run.record for run in recorded("exact-easy", "exact-hard")]
    live_chart(proof_times(records), key="proof_times", alt="Time to prove each file")
    _suites("exact-easy", "exact-hard")


def ingredients() -> None:
    st.markdown(
        "**What each dial and operator is worth.** We changed one setting at a time, over three seeds. "
        "A bar that passes the dotted line is a change for the worse."
    )
    for name in DIAL_SUITES:
        st.caption(title := suites()[name].title)
        live_chart(changes(dials(name), "Mean gap to the optimum", "Changed"), key=name, alt=title)
    st.markdown(
        "**What each move of the VNS is worth.** We ran the MA without one kind of move at a time. The longer the "
        "bar, the more that move was missed. A bar near zero, on either side, means that the others made up for it."
    )
    alt = "The change in cost without each neighbourhood"
    live_chart(changes(moves(), "Mean change in cost", "Switched off"), key="worth", alt=alt)
    gap = Summary("", tuple(recorded("routes"))).mean("gap")
    st.markdown(
        "**What a fixed schedule costs.** As the paper prints the algorithm, a simple ranking settles who is "
        f"visited when, and only the routes evolve. Run that way, the MA ends on average {gap:.0f}% above the "
        "optimum. Each dot is one file."
    )
    _gaps("routes_gaps", "The gap of each run with a fixed schedule", "routes")
    _suites(*DIAL_SUITES, MOVES_SUITE, "routes")


def _gaps(key: str, alt: str, *names: str) -> None:
    runs = recorded(*names)
    group = Group(name="MA", colour=ALGORITHM_COLOURS[runs[0].record.parameters.algorithm], runs=runs)
    live_chart(lambda: gaps_by_set([group]), key=key, alt=alt, version=names)


def _beside_the_paper(key: str, names: Sequence[str], tables: Sequence[PaperTable], about: str) -> None:
    rows, algorithm = tables[0].rows, BENCH.now.charted
    ours = entrants(recorded(*names), rows)
    with st.container(horizontal=True, vertical_alignment="bottom"):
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
    shown = [suites()[name] for name in names if name.startswith(algorithm)]
    commands = listed(f"`{command}`" for suite in shown for command in suite.commands)
    st.caption(f"Our points are from {commands}. {plain(paper_parts(shown[0].records[0].parameters))}")
    for table in tables:
        show_table(table.filled(ours))


def _suites(*names: str) -> None:
    st.markdown("**The runs behind these figures, and their commands**")
    for name in names:
        suite = suites()[name]
        with (details := st.expander(suite.title, key=f"suite_{name}", on_change="rerun")):
            if details.open:
                for table in (tables := suite_tables(name)):
                    show_table(table, titled=len(tables) > 1)
                st.markdown(f"Recorded on {suite.date}, on {suite.hardware}:")
                st.code("\n".join(suite.commands), language="sh")
                csv_button("Download the runs", partial(csv_with_gaps, recorded(name)), name, "One row a run.")
