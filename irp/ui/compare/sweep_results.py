"""The answer to a sweep, filled in as its runs end, and a recorded one for whoever has none yet."""

import streamlit as st

from irp.experiments.benchmark.ingredients import recorded_sweep
from irp.experiments.findings import Findings, findings_of
from irp.experiments.running.run_log import records_csv
from irp.experiments.summary import MAX_TARGET, Summary
from irp.experiments.sweeps.sweep import Sweep
from irp.model import Measure
from irp.reports.sweep_report import sweep_report
from irp.reports.words import describe_named, paper_credits
from irp.ui.background.batch import BatchWork
from irp.ui.compare.address import COMPARE
from irp.ui.experiment_view import (
    csv_button,
    findings_so_far,
    print_button,
    show_conclusion,
    show_findings,
    show_outcome,
)
from irp.ui.messages import plain
from irp.ui.solve.state import send_to_solve
from irp.ui.state.choice import current_instance
from irp.ui.state.controls import act, bound, decimal_number


def sweep_results(batch: BatchWork) -> None:
    def conclude() -> None:
        show_conclusion(findings, "sweep")
        _actions(batch, findings)

    findings = findings_so_far(batch, COMPARE.now.target)
    usual = batch.experiment.measure
    offered = [each for each in Measure if each is not Measure.EFFORT or each is usual]
    against = chosen if (chosen := COMPARE.now.against) and chosen in offered else usual
    show_outcome(batch, "sweep", conclude)
    controls = {"median": lambda: _axis_choice(offered, against), "target": _target}
    show_findings(findings, "sweep", against, controls, in_full=not batch.alive)
    if findings.best:
        for words in filter(None, (" ".join(describe_named(batch.experiment)), *paper_credits(batch.experiment))):
            st.caption(plain(words))
    elif batch.alive:
        st.caption("The charts appear with the first plan.")


def example() -> None:
    title, findings = _recorded()
    with st.container(border=True, key="unfaded"):
        st.markdown(
            "**Until you run yours, here is a similar one that we recorded.** It gave every run the same generations, "
            f"not the same effort, so its winner also took the longest.  \n:small[:gray[{plain(title)}, three seeds.]]"
        )
        show_conclusion(findings, "example", in_full=False)
        show_findings(findings, "example", against=Measure.GENERATIONS, in_full=False)


@st.cache_resource(show_spinner="Reading the recorded runs")
def _recorded() -> tuple[str, Findings]:
    title, experiment, records = recorded_sweep()
    return title, findings_of(experiment, records)


def _actions(batch: BatchWork, findings: Findings) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Send best settings to Solve" + (f": {plain(findings.best.label)}" if findings.best else ""),
            key=f"sweep_send--{batch.item_id}",
            icon=":material/route:",
            help="Open the Solve page with these settings, and the seed of their cheapest run.",
            disabled=not findings.best,
            on_click=act(_send, batch.experiment, findings.best),
        )
        with st.popover("Download", icon=":material/download:"):
            _downloads(batch, findings)


def _downloads(batch: BatchWork, findings: Findings) -> None:
    st.download_button(
        "Report",
        lambda: sweep_report(batch.experiment, findings),
        "sweep-report.html",
        "text/html",
        on_click="ignore",
        icon=":material/description:",
        help="One HTML file with the charts, the tables and the command that repeats the sweep. It works offline.",
    )
    print_button(findings, "sweep")
    about = "One row a run, with its parameters, seed, cost and seconds."
    csv_button("Every run as CSV", lambda: records_csv(batch.records), "sweep", about, disabled=not batch.done)


def _send(sweep: Sweep, best: Summary) -> None:
    """On an instance that they were best for: the chosen one if it was swept, or else the first."""
    chosen = current_instance().fingerprint
    instance = next((each for each in sweep.instances if each.fingerprint == chosen), sweep.instances[0])
    cheapest = min(best.runs, key=lambda run: (run.record.fingerprint != instance.fingerprint, run.gap))
    send_to_solve(instance, cheapest.record.parameters)


def _axis_choice(offered: list[Measure], against: Measure) -> None:
    bound(
        st.segmented_control,
        "Convergence against",
        offered,
        format_func=str.title,
        required=True,
        label_visibility="collapsed",
        **COMPARE.field("against") | {"value": against},
    )


def _target() -> None:
    st.caption("Gap, %", width="content")
    decimal_number("Target gap, %", 0, MAX_TARGET, width=130, label_visibility="collapsed", **COMPARE.field("target"))
