"""An experiment on a page: how its runs are getting on, what they come to, and its charts and table."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from irp.charts.experiments.findings import charts_of
from irp.experiments.conclusion import conclusion
from irp.experiments.findings import Findings, findings_of
from irp.experiments.findings_table import columns_of, small_print
from irp.experiments.summary import DEFAULT_TARGET
from irp.model import Measure, why_infeasible
from irp.model.wording import counted
from irp.ui.background.batch import BatchWork
from irp.ui.live.chart import live_chart
from irp.ui.live.feed import follow, watch
from irp.ui.live.progress import CUT_OFF, progress
from irp.ui.messages import plain, show_error
from irp.ui.state.controls import act
from irp.ui.state.tab import current_tab

CHART_HEIGHT = 290
WIDE_CHARTS = ("heat", "sets")


def follow_batch(batch: BatchWork | None) -> None:
    if batch:
        follow(batch)
        watch(lambda: (batch.done, batch.trouble), growing=True)


def show_outcome(batch: BatchWork, key: str, conclude: Callable[[], object]) -> None:
    """A bar and Cancel while it runs. Afterwards, whatever went wrong, and what `conclude` draws.

    That waits until the runs have ended, since a test that is read after every run would cry wolf.
    """
    with st.container():
        row = st.container(horizontal=True, vertical_alignment="center", key=f"{key}_progress")
        if alive := batch.alive:
            with row:
                progress(
                    lambda: f"{batch.progress_in_words}. {'Starting.' * (not batch.done)}", batch, key=f"{key}_bar"
                )
            about = "Stop now, and keep the runs that have finished."
            row.button("Cancel", key=f"{key}_cancel", icon=":material/stop:", help=about, on_click=act(batch.stop))
            if batch.trouble:
                st.warning(plain(batch.trouble), icon=":material/cloud_off:")
        elif batch.done < batch.total:
            with row:
                _offer_to_finish(batch, key)
        if failures := batch.failures:
            words = f"{counted(len(failures), 'run')} failed. The first was {failures[0].title}: {failures[0].reason}"
            st.warning(plain(words), icon=":material/warning:")
        if not alive:
            conclude()


def _offer_to_finish(batch: BatchWork, key: str) -> None:
    if batch.error:
        show_error(batch.error)
    else:
        st.info(
            f"{CUT_OFF if batch.cut_off else 'Cancelled'}: {batch.progress_in_words}.", icon=":material/stop_circle:"
        )
    if batch.of_another_version:
        st.caption("Another version of IRP Lab made these runs, so new ones cannot join them. Start it afresh.")
    else:
        about = "Make the runs that are missing."
        st.button("Finish it", key=f"{key}_finish", icon=":material/resume:", help=about, on_click=act(batch.finish))


def findings_so_far(batch: BatchWork, target: float = DEFAULT_TARGET) -> Findings:
    records = batch.records
    version = batch, len(records), target
    return current_tab().memo(Findings, version, lambda: findings_of(batch.experiment, records, target))


def show_conclusion(findings: Findings, key: str) -> None:
    clear = any(difference.clear for difference in findings.differences.values())
    with st.container(key=f"{key}_conclusion"):
        (st.success if clear else st.info)(plain(conclusion(findings)), icon=":material/science:")
    solved = {run.record.fingerprint for run in findings.runs if run.solved}
    unsolved = [each for each in findings.experiment.instances if each.fingerprint not in solved]
    if reasons := [(each.name, reason) for each in unsolved if (reason := why_infeasible(each))]:
        words = (plain(f"{name} has no feasible plan. {reason}") for name, reason in reasons)
        st.warning("\n\n".join(words), icon=":material/block:")


def show_findings(
    findings: Findings, key: str, against: Measure, controls: Mapping[str, Callable[[], object]] | None = None
) -> None:
    """`controls` draws something beside the title of a chart, by the chart's key."""
    if not findings.summaries:
        return
    charts, whole_width = charts_of(findings, against), st.container()
    halves = [
        half
        for _ in range(sum(name not in WIDE_CHARTS for name in charts) // 2)
        for half in st.columns(2, gap="medium")
    ]
    for name, chart in charts.items():
        with whole_width if name in WIDE_CHARTS else halves.pop(0):
            # A row of one height with or without a control, so that charts side by side line up.
            with st.container(horizontal=True, vertical_alignment="center", height=44, border=False, wrap=False):
                st.markdown(f"**{chart.title}**", help=chart.about, width="content")
                st.space("stretch")
                if controls and name in controls:
                    controls[name]()
            height = None if name == "sets" else CHART_HEIGHT
            live_chart(chart.build, key=f"{key}_{name}", alt=chart.alt, height=height, version=(findings, against))
    _table(findings, key)
    st.caption(f"{small_print(findings)} Point at a column's title for its meaning.")


def _table(findings: Findings, key: str) -> None:
    """It holds numbers, so that it can be sorted."""

    def look(texts: Sequence[str], meaning: str | None = None, pinned: bool = False) -> Any:
        width = 20 + 7 * max(map(len, texts))  # or it would stay that of the first results
        return st.column_config.Column(help=meaning, width=width, pinned=pinned)

    columns, summaries = columns_of(findings), findings.summaries
    labels = [summary.label for summary in summaries]
    cells = pd.DataFrame({"Setting": labels} | {each.title: list(map(each.value, summaries)) for each in columns})
    looks = {each.title: look([each.title, *map(each.text, summaries)], each.meaning) for each in columns}
    st.dataframe(
        cells.style.format({each.title: each.style for each in columns}, na_rep="–"),
        column_config={"Setting": look(["Setting", *labels], pinned=True), **looks},
        hide_index=True,
        placeholder="–",
        key=f"{key}_table",
        alt="Each setting's costs, success rate and times, and whether it clearly differs from the best",
    )


def csv_button(label: str, write: Callable[[], bytes], name: str, about: str, *, disabled: bool = False) -> None:
    st.download_button(
        label,
        write,
        f"{name}.csv",
        "text/csv",
        key=f"{name}_download",
        icon=":material/download:",
        help=about,
        disabled=disabled,
        on_click="ignore",
    )
