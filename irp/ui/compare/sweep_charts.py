"""The charts of a sweep, in a grid."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from irp.charts.experiments.sweep_groups import charts_of
from irp.experiments.sweeps.summary import Findings
from irp.experiments.sweeps.sweep import MAX_TARGET
from irp.ui.compare.address import COMPARE
from irp.ui.live.chart import live_chart
from irp.ui.state.controls import bound

HEIGHT = 290


def sweep_charts(findings: Findings) -> None:
    timed = findings.sweep.limited_by_time if COMPARE.now.timed is None else COMPARE.now.timed
    charts = charts_of(findings, timed)
    whole_width = st.container()
    halves = [column for _ in range(2) for column in st.columns(2, gap="medium")]
    for key, chart in charts.items():
        with whole_width if key == "heat" else halves.pop(0):
            with _heading(chart.title, chart.about):
                if key == "median":
                    _axis_choice(timed)
                elif key == "target":
                    _target()
            live_chart(chart.build, key=f"sweep_{key}", alt=chart.alt, height=HEIGHT, version=(findings, timed))


def _heading(title: str, about: str) -> DeltaGenerator:
    """A row of one height with or without a control, so that charts side by side line up."""
    row = st.container(horizontal=True, vertical_alignment="center", height=44, border=False, wrap=False)
    row.markdown(f"**{title}**", help=about, width="content")
    row.space("stretch")
    return row


def _axis_choice(timed: bool) -> None:
    bound(
        st.segmented_control,
        "Convergence against",
        [False, True],
        format_func=lambda seconds: "Seconds" if seconds else "Generations",
        required=True,
        label_visibility="collapsed",
        **COMPARE.field("timed") | {"value": timed},
    )


def _target() -> None:
    st.caption("Gap, %", width="content")
    looks = {"step": 0.5, "format": "%g", "width": 130, "label_visibility": "collapsed"}
    bound(st.number_input, "Target gap, %", 0.0, MAX_TARGET, **looks, **COMPARE.field("target"))
