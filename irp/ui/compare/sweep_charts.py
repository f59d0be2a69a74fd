"""The charts of a sweep, in a grid."""

from collections.abc import Callable
from functools import cache

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from irp.charts import Figure
from irp.charts import sweep as charts
from irp.experiments.sweeps.axes import value_text
from irp.experiments.sweeps.summary import Findings, Run
from irp.experiments.sweeps.sweep import MAX_TARGET
from irp.model.units import money
from irp.ui.binding import bound
from irp.ui.compare.state import state
from irp.ui.live_chart import live_chart

HEIGHT = 290


def sweep_charts(findings: Findings) -> None:
    axes = findings.sweep.axes
    titles = [axis.title for axis in axes]
    title = " / ".join(titles)
    groups = cache(lambda: groups_of(findings))

    def chart(key: str, alt: str, build: Callable[[], Figure], option: object = None) -> None:
        live_chart(build, key=f"sweep_{key}", alt=alt, height=HEIGHT, version=(findings, option))

    with st.container():
        if len(axes) == 2:
            _heading("Mean gap", "Fainter is cheaper. ★ is the best, and ≈ is not clearly worse than the best.")
            values = [axis.labels for axis in axes]
            chart("heat", "The mean gap of each pair of values", lambda: charts.heat_map(groups(), titles, values))
    left, right = st.columns(2, gap="medium")
    with left:
        _heading("Every run", "A point is one run. The box holds the middle half, and its line is the median.")
        chart("box", "The gap of every run, by setting", lambda: charts.box_plot(groups(), title))
    with right:
        about = "The median run's best plan so far. With up to six settings, a band holds the middle half of the runs."
        with _heading("Convergence", about):
            timed = _by_time(findings)
        alt = "The median gap as the runs go on"
        chart("median", alt, lambda: charts.median_convergence(groups(), title, by_time=timed), timed)
    left, right = st.columns(2, gap="medium")
    with left:
        _heading("Cost against time", "Small points are runs, and large ones are means. Low and to the left is best.")
        chart("time", "The gap of every run against its time", lambda: charts.cost_against_time(groups(), title))
    with right:
        with _heading("Time to target", "The share of runs that had come within the target gap by each time."):
            _target()
        chart("target", "The share of runs on target by each time", lambda: charts.time_to_target(groups(), title))


def groups_of(findings: Findings) -> list[charts.Group]:
    """Every setting, also one without a run yet, so that the axes and the colours stay put."""
    summaries = {summary.setting: summary for summary in findings.summaries}
    groups = []
    for setting in findings.sweep.settings:
        places = [axis.values.index(value) for axis, value in zip(findings.sweep.axes, setting, strict=True)]
        summary = summaries.get(setting)
        groups.append(
            charts.Group(
                name=" / ".join(map(value_text, setting)),
                column=places[0],
                row=places[1] if len(places) > 1 else 0,
                trials=[_trial(run) for run in summary.runs] if summary else [],
                mean_gap=summary.gap.mean if summary and summary.gap else None,
                best=summary is not None and summary is findings.best,
                rivals_best=bool(summary and summary.against_best and not summary.against_best.clear),
            )
        )
    return groups


def _trial(run: Run) -> charts.Trial:
    record = run.record
    return charts.Trial(
        name=f"Cost {money(run.cost)} with seed {record.seed} on {record.instance}",
        gap=run.gap,
        seconds=record.seconds,
        generations=record.generations_run,
        seconds_to_target=run.seconds_to_target,
        curve=[(point.generation, point.seconds, run.gap_of(point.cost)) for point in record.curve],
    )


def _heading(title: str, about: str) -> DeltaGenerator:
    """A row of one height with or without a control, so that charts side by side line up."""
    row = st.container(horizontal=True, vertical_alignment="center", height=44, border=False, wrap=False)
    row.markdown(f"**{title}**", help=about, width="content")
    row.space("stretch")
    return row


def _by_time(findings: Findings) -> bool:
    base = findings.sweep.base
    timed = base.generations is None and base.time_limit is not None
    choice = st.segmented_control(
        "Convergence against",
        ["Generations", "Seconds"],
        default="Seconds" if timed else "Generations",
        required=True,
        label_visibility="collapsed",
        key=f"sweep_against_{timed}",
    )
    return choice == "Seconds"


def _target() -> None:
    st.caption("Gap, %", width="content")
    st.number_input(
        "Target gap, %",
        0.0,
        MAX_TARGET,
        step=0.5,
        format="%g",
        width=130,
        label_visibility="collapsed",
        **bound(
            "sweep_target_gap", state().target, lambda target: setattr(state(), "target", target), in_fragment=True
        ),
    )
