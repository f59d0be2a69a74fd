"""Compare: does a setting matter? Sweeps with statistics, races, and pinned runs."""

import streamlit as st

from irp.ui.compare.pinned_tab import pinned_tab
from irp.ui.compare.race_tab import race_tab
from irp.ui.compare.sweep_tab import sweep_tab
from irp.ui.instance_picker import instance_picker

VIEWS = {"Sweep": sweep_tab, "Race": race_tab, "Pinned runs": pinned_tab}

with st.sidebar:
    instance = instance_picker()

with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
    st.title("Compare", anchor=False, width="content")
    view = st.segmented_control(
        "View",
        list(VIEWS),
        default="Sweep",
        required=True,
        label_visibility="collapsed",
        key="view",
        bind="query-params",
    )

VIEWS[view](instance)
