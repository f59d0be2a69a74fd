"""The Benchmark page."""

import streamlit as st

from irp.ui.benchmark import recorded
from irp.ui.benchmark.live import live_controls, live_results
from irp.ui.benchmark.sources import WHERE_TO_GET
from irp.ui.benchmark.state import BENCH, VIEWS
from irp.ui.state.controls import bound

_TOPICS = (
    recorded.small_files,
    recorded.large_files,
    recorded.four_methods,
    recorded.fleets,
    recorded.exact_method,
    recorded.ingredients,
    lambda: st.markdown(WHERE_TO_GET),
)


def show() -> None:
    with BENCH.shown():
        recorded.show_title()
        with st.sidebar:
            chosen = live_controls()
        with st.container():
            live_results(chosen)
        with st.container(key="unfaded"):
            with st.container():
                recorded.show_headline()
            place = VIEWS.index(BENCH.now.view)
            with bound(st.tabs, VIEWS, **BENCH.field("view"))[place]:
                _TOPICS[place]()
