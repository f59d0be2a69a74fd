"""The Gallery tab: a card for each of the visitor's own instances, and for each sample."""

from functools import cache
from textwrap import shorten

import streamlit as st

from irp.catalogue.references import best_plans
from irp.catalogue.samples import TEACHES, load_sample
from irp.charts.maps.thumbnail import plan_thumbnail, thumbnail
from irp.keeping.content import Kind
from irp.model.wording import counted
from irp.ui.instances.header import solve_it
from irp.ui.messages import input_errors, plain
from irp.ui.notices import delete_with_undo
from irp.ui.state.choice import Entry, current_key, entry_of, select_instance
from irp.ui.state.controls import act
from irp.ui.state.tab import go_to, shelf

OWN_CARDS = 12


def show_gallery() -> None:
    st.caption(
        "An instance is one problem to solve: a supplier (the square), its customers (the dots) and a fleet. "
        "Each sample shows the best plan known for it, period by period."
    )
    with st.container():
        if own := shelf().items(Kind.INSTANCE):
            st.subheader("Yours")
            _cards([item.id for item in reversed(own[-OWN_CARDS:])])
            if len(own) > OWN_CARDS:
                st.button(f"See all {len(own)} under My work", on_click=act(go_to, "work", kind="instances"))
            st.subheader("Samples")
    _cards(list(TEACHES))


def _cards(keys: list[str]) -> None:
    grid = st.grid("auto", min_column_width=240)
    for key in keys:
        with grid.container(border=True, height="stretch", gap="xsmall"), input_errors():
            _card(key, entry_of(key))


@cache
def _best_routes(key: str) -> str:
    instance = load_sample(key)
    return plan_thumbnail(instance, best_plans()[instance.fingerprint])


def _card(key: str, entry: Entry) -> None:
    instance, selected = entry.instance, key == current_key()
    picture = _best_routes(key) if key in TEACHES else thumbnail(instance)
    st.image(picture, width="stretch", alt=f"Map of {instance.name}")
    counts = (
        counted(instance.size, "customer"),
        counted(instance.periods, "period"),
        counted(instance.vehicles, "vehicle"),
    )
    size = " · ".join((*counts, instance.policy.upper()))
    teaches = f":primary[{TEACHES[key]}]  \n" if key in TEACHES else ""
    st.markdown(f"**{plain(instance.name)}**  \n{teaches}:small[:gray[{size}]]")
    if instance.description:
        st.markdown(f":small[{plain(shorten(instance.description, 200, placeholder='…'))}]")
    st.space("stretch")
    with st.container(horizontal=True, gap="xsmall"):
        st.button(
            "Selected" if selected else "Select",
            key=f"select_{key}",
            icon=":material/check:" if selected else None,
            type="primary" if selected else "secondary",
            on_click=act(select_instance, key),
            width="stretch",
        )
        st.button(
            "Solve", key=f"solve_{key}", icon=":material/play_arrow:", width="stretch", on_click=act(solve_it, key)
        )
        if not entry.sample:
            delete = act(delete_with_undo, key)
            st.button("Delete", key=f"delete--{key}", icon=":material/delete:", type="tertiary", on_click=delete)
