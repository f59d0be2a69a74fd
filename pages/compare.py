"""Compare: does a setting matter? Sweeps with statistics, races, and pinned runs."""

import streamlit as st

from irp.ui.compare import address
from irp.ui.compare.pinned_tab import pinned_tab
from irp.ui.compare.race_tab import race_tab
from irp.ui.compare.sweep_tab import sweep_tab
from irp.ui.instance_picker import instance_picker
from irp.ui.navigation import ASSETS
from irp.ui.presenter import presenting, stop_presenting
from irp.ui.visitors.address import follow_address, write_address
from irp.ui.visitors.session import current_instance

VIEWS = {  # how it is drawn, read from a link, and written as one
    "Sweep": (sweep_tab, address.follow_sweep, address.sweep_query),
    "Race": (race_tab, address.follow_race, address.race_query),
    "Pinned runs": (pinned_tab, address.follow_pinned, address.pinned_query),
}

st.html(ASSETS / "compare.css")
with st.container(horizontal=True, vertical_alignment="center", gap="medium", key="compare_title"):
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

show, follow, query = VIEWS[view]
follow_address(follow)
if view != "Race":
    stop_presenting()
if not presenting():
    with st.sidebar:
        instance_picker()
write_address(query())
show(current_instance())
