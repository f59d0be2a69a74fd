"""The Gallery tab: a card for each of the visitor's own instances, and for each sample."""

from textwrap import shorten

import streamlit as st

from irp.charts.maps.thumbnail import thumbnail
from irp.model.wording import counted
from irp.ui.messages import plain
from irp.ui.visitors.session import Entry, select_instance, send_to_solve, session
from irp.ui.visitors.store import KEEP_HOURS


def show_gallery() -> None:
    st.caption("An instance is one problem to solve: a supplier (the square), its customers (the dots) and a fleet.")
    entries = session().entries
    if own := {key: entry for key, entry in reversed(entries.items()) if not entry.sample}:
        st.subheader(
            "Yours", help=f"The server keeps them for {KEEP_HOURS} hours after you leave. **My work** saves them."
        )
        _cards(own)
        st.subheader("Samples")
    _cards({key: entry for key, entry in entries.items() if entry.sample})


def _cards(entries: dict[str, Entry]) -> None:
    grid = st.grid("auto", min_column_width=240)
    for key, entry in entries.items():
        with grid.container(border=True, height="stretch", gap="xsmall"):
            _card(key, entry)


def _card(key: str, entry: Entry) -> None:
    instance, selected = entry.instance, key == session().current
    st.image(thumbnail(instance), width="stretch", alt=f"Map of {instance.name}")
    counts = (
        counted(instance.size, "customer"),
        counted(instance.periods, "period"),
        counted(instance.vehicles, "vehicle"),
    )
    size = " · ".join((*counts, instance.policy.upper()))
    st.markdown(f"**{plain(instance.name)}**  \n:small[:gray[{size}]]")
    if instance.description:
        st.markdown(f":small[{plain(shorten(instance.description, 200, placeholder='…'))}]")
    st.space("stretch")
    with st.container(horizontal=True, gap="xsmall"):
        st.button(
            "Selected" if selected else "Select",
            key=f"select_{key}",
            icon=":material/check:" if selected else None,
            type="primary" if selected else "secondary",
            on_click=select_instance,
            args=(key,),
            width="stretch",
        )
        if st.button("Solve", key=f"solve_{key}", icon=":material/play_arrow:", width="stretch"):
            select_instance(key)
            send_to_solve(run=True)
