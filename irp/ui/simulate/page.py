"""The Simulate page."""

import streamlit as st

from irp.ui.navigation import ASSETS
from irp.ui.simulate.controls import sidebar
from irp.ui.simulate.dispatch import you_dispatch
from irp.ui.simulate.state import SIMULATE, VIEWS
from irp.ui.simulate.study import many_seeds
from irp.ui.simulate.watch import watch
from irp.ui.titles import title_with_views

_DRAWN = dict(zip(VIEWS, (watch, many_seeds, you_dispatch), strict=True))


def show() -> None:
    st.html(ASSETS / "simulate.css")
    with SIMULATE.shown():
        title_with_views("Simulate", VIEWS, SIMULATE.field("view"))
        with st.sidebar:
            sidebar()
        _DRAWN[SIMULATE.now.view]()
