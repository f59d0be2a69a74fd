"""An experiment on a page: how its runs are getting on, what they come to, and its charts and table."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from irp.charts.experiments.findings import charts_of, effect_charts
from irp.experiments.columns import Figures
from irp.experiments.conclusion import paragraphs
from irp.experiments.findings import Findings, findings_of
from irp.experiments.findings_table import tables_of
from irp.experiments.summary import DEFAULT_TARGET
from irp.model import Measure, why_infeasible
from irp.model.wording import counted
from irp.reports.for_print import print_archive
from irp.ui.background.batch import BatchWork
from irp.ui.live.chart import live_chart
from irp.ui.live.feed import follow, watch
from irp.ui.live.progress import CUT_OFF, progress
from irp.ui.messages import plain, show_error
from irp.ui.state.controls import act
from irp.ui.state.tab import current_tab

CHART_HEIGHT = 290
WIDE_CHARTS = ("effects", "heat", "sets")
_TABS = {"Settings": ("settings",), "Effects": ("effects", "values"), "Instances": ("instances", "savings", "ranks")}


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


def show_conclusion(findings: Findings, key: str, *, in_full: bool = True) -> None:
    said = "\n\n".join(map(plain, paragraphs(findings)[: None if in_full else 1]))
    with st.container(key=f"{key}_conclusion"):
        (st.success if findings.has_clear_winner else st.info)(said, icon=":material/science:")
    solved = {run.record.fingerprint for run in findings.runs if run.solved}
    unsolved = [each for each in findings.experiment.instances if each.fingerprint not in solved]
    if reasons := [(each.name, reason) for each in unsolved if (reason := why_infeasible(each))]:
        words = (plain(f"{name} has no feasible plan. {reason}") for name, reason in reasons)
        st.warning("\n\n".join(words), icon=":material/block:")


def show_findings(
    findings: Findings,
    key: str,
    against: Measure,
    controls: Mapping[str, Callable[[], object]] | None = None,
    *,
    in_full: bool = True,
) -> None:
    """`controls` draws something beside the title of a chart, by the chart's key. `in_full` adds the further tables."""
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
    tables = tables_of(findings)
    tabs = {title: names for title, names in _TABS.items() if names[0] in tables and (in_full or title == "Settings")}
    for names, tab in zip(tabs.values(), st.tabs(list(tabs)) if len(tabs) > 1 else [st.container()], strict=True):
        with tab:
            for name in filter(tables.__contains__, names):
                _table(tables[name](), f"{key}_{name}_table", titled=name != "settings")
            if "effects" in names:
                _further_charts(findings, key, charts)


def _further_charts(findings: Findings, key: str, shown: Collection[str]) -> None:
    """The parameters' effects, unless they are on show already, and the strongest interactions."""
    charts = [(name, chart) for name, chart in effect_charts(findings).items() if name not in shown]
    for (name, chart), half in zip(charts, st.columns(2, gap="medium"), strict=False):
        with half:
            st.markdown(f"**{chart.title}**", help=chart.about, width="content")
            live_chart(chart.build, key=f"{key}_{name}", alt=chart.alt, height=CHART_HEIGHT, version=findings)


def _table(figures: Figures, key: str, *, titled: bool) -> None:
    """It holds numbers, so that it can be sorted. An interval and a p-value are text."""

    def look(texts: Sequence[str], meaning: str | None = None, pinned: bool = False) -> Any:
        width = 20 + 7 * max(map(len, texts))  # or it would stay that of the first results
        return st.column_config.Column(help=meaning and plain(meaning), width=width, pinned=pinned)

    rows, labels = figures.rows, [row.label for row in figures.rows]
    texts = {each.title: [each.text(row) or None for row in rows] for each in figures.columns}
    numbers = [each for each in figures.columns if each.title not in ("95% interval", "p")]
    cells = pd.DataFrame({figures.heading: labels} | texts | {c.title: list(map(c.value, rows)) for c in numbers})
    looks = {c.title: look([c.title, *filter(None, texts[c.title])], c.meaning) for c in figures.columns}
    if titled:
        st.markdown(f"**{plain(figures.title)}**")
    st.dataframe(
        cells.style.format({each.title: each.style for each in numbers}, na_rep="–"),
        column_config={figures.heading: look([figures.heading, *labels], pinned=True), **looks},
        hide_index=True,
        placeholder="–",
        width="content" if titled else "stretch",
        key=key,
        alt=figures.title if titled else "Each setting's costs and times, and whether it clearly differs from the best",
    )
    if words := figures.note + " Point at a column's title for its meaning." * (not titled):
        st.caption(plain(words))


def print_button(findings: Findings, name: str) -> None:
    st.download_button(
        "LaTeX and PDF",
        lambda: print_archive(findings, name),
        f"{name}-for-print.zip",
        "application/zip",
        key=f"{name}_print",
        icon=":material/school:",
        help="For a thesis: every table as LaTeX, and every chart as PDF and SVG.",
        disabled=not findings.summaries,
        on_click="ignore",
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
