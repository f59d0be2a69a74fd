"""The answer to a sweep, filled in as its runs end."""

from typing import Any

import pandas as pd
import streamlit as st

from irp.algorithms.labels import paper_parts
from irp.experiments.running.run_log import records_csv
from irp.experiments.sweeps.conclusion import conclusion
from irp.experiments.sweeps.summary import Findings, Summary, summarise
from irp.experiments.sweeps.sweep import Sweep
from irp.experiments.sweeps.sweep_table import Column, small_print, sweep_table
from irp.model import why_infeasible
from irp.reports.sweep_report import sweep_report
from irp.ui.background.batch import SweepBatch
from irp.ui.compare.address import COMPARE
from irp.ui.compare.sweep_charts import sweep_charts
from irp.ui.live.progress import batch_progress
from irp.ui.messages import plain
from irp.ui.solve.state import send_to_solve
from irp.ui.state.choice import current_instance
from irp.ui.state.controls import act
from irp.ui.state.tab import current_tab


def sweep_results(batch: SweepBatch) -> None:
    running, records, target = batch.alive, batch.records, COMPARE.now.target
    version = batch, len(records), target, running
    findings = current_tab().memo(Findings, version, lambda: summarise(batch.kept.sweep, records, target))
    with st.container():
        batch_progress(batch, "sweep")
        if not running:
            _conclusion(findings)
            _actions(batch, findings)
    if findings.summaries:
        sweep_charts(findings)
        _table(sweep_table(findings))
        st.caption(f"{small_print(findings)} Point at a column's title for its meaning.")
        if findings.best:
            st.caption(plain(f"{findings.best.label}. {paper_parts(findings.best.runs[0].record.parameters)}"))
    elif running:
        st.caption("The charts appear with the first plan.")


def _conclusion(findings: Findings) -> None:
    """Only once the runs have ended: a test that is read after every run would cry wolf."""
    clear = any(summary.against_best and summary.against_best.clear for summary in findings.summaries)
    with st.container(key="sweep_conclusion"):
        (st.success if clear else st.info)(plain(conclusion(findings)), icon=":material/science:")
    for instance in findings.sweep.instances:
        if reason := why_infeasible(instance):
            st.warning(plain(f"{instance.name} has no feasible plan. {reason}"), icon=":material/block:")


def _actions(batch: SweepBatch, findings: Findings) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        about = "Open the Solve page with these settings, and the seed of their cheapest run."
        name = f": {plain(findings.best.label)}" if findings.best else ""
        label = f"Send best settings to Solve{name}"
        st.button(
            label,
            key=f"sweep_send--{batch.item_id}",
            icon=":material/route:",
            help=about,
            disabled=not findings.best,
            on_click=act(_send, findings.sweep, findings.best),
        )
        st.download_button(
            "Report",
            lambda: sweep_report(findings),
            "sweep-report.html",
            "text/html",
            on_click="ignore",
            icon=":material/description:",
            help="One HTML file with these charts, the table and the command that repeats the sweep. It works offline.",
        )
        st.download_button(
            "Every run as CSV",
            lambda: records_csv(batch.records),
            "sweep.csv",
            "text/csv",
            on_click="ignore",
            icon=":material/download:",
            help="One row a run, with its parameters, seed, cost and seconds.",
            disabled=not batch.records,
        )


def _send(sweep: Sweep, best: Summary) -> None:
    """On an instance that they were best for: the chosen one if it was swept, or else the first."""
    chosen = current_instance().fingerprint
    instance = next((each for each in sweep.instances if each.fingerprint == chosen), sweep.instances[0])
    cheapest = min(best.runs, key=lambda run: (run.record.fingerprint != instance.fingerprint, run.gap))
    send_to_solve(instance, cheapest.record.parameters)


def _table(columns: list[Column]) -> None:
    def look(column: Column) -> Any:
        width = 20 + 7 * max(map(len, [column.title, *column.texts]))  # or it would stay that of the first results
        if column.decimals is None:
            return st.column_config.TextColumn(help=column.meaning, width=width, pinned=column is columns[0])
        style = f"%,.{column.decimals}f{column.unit.replace('%', '%%')}"
        return st.column_config.NumberColumn(help=column.meaning, width=width, format=style)

    st.dataframe(
        pd.DataFrame({column.title: column.cells for column in columns}),
        column_config={column.title: look(column) for column in columns},
        hide_index=True,
        placeholder="–",
        key="sweep_table",
        alt="Each setting's costs, success rate and times, and whether it clearly differs from the best",
    )
