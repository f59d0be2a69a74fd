"""The Compare page."""

import streamlit as st

from irp.ui.compare.address import COMPARE
from irp.ui.compare.pinned_tab import pinned_tab
from irp.ui.compare.race_tab import race_tab
from irp.ui.compare.state import VIEWS
from irp.ui.compare.sweep_tab import sweep_tab
from irp.ui.compare.tune_tab import tune_tab
from irp.ui.instance_picker import instance_picker
from irp.ui.navigation import ASSETS
from irp.ui.presenter import presenting, stop_presenting
from irp.ui.state.choice import current_instance
from irp.ui.titles import title_with_views

_DRAWN = dict(zip(VIEWS, (sweep_tab, tune_tab, race_tab, pinned_tab), strict=True))


def show() -> None:
    st.html(ASSETS / "compare.css")
    with COMPARE.shown():
        title_with_views("Compare", VIEWS, COMPARE.field("view"))
        if COMPARE.now.view != "Race":
            stop_presenting()
        if not presenting() and COMPARE.now.view != "Tune":  # which has a family of instances
            with st.sidebar:
                instance_picker()
        _DRAWN[COMPARE.now.view](current_instance())
