"""The top of the page: which instance is selected, and what to do with it."""

from pathlib import Path

import streamlit as st

from irp.catalogue import best_known
from irp.formats import instance_bytes
from irp.model import InputError, Instance
from irp.model.wording import file_stem
from irp.reports.words import describe_instance
from irp.ui.instance_picker import UNFINISHED, has_unfinished_edits
from irp.ui.messages import plain
from irp.ui.solve.state import solve_at_once
from irp.ui.state.choice import select_instance
from irp.ui.state.controls import act

FORMATS = {".json": "JSON", ".csv": "CSV table", ".xlsx": "Excel table", ".dat": "Benchmark .dat"}


def show_header(instance: Instance) -> None:
    st.html(Path(__file__).with_name("layout.css"))
    row = st.container(horizontal=True, vertical_alignment="center", key="instances_header")
    row.title("Instances", anchor=False, width="content")
    with row.container(key="selected_instance"):
        st.markdown(_summary(instance))
    with row.container(horizontal=True, gap="xsmall", width="content"):
        help_text = "Save this instance as a file."
        menu = st.popover("Download", icon=":material/download:", help=help_text, key="downloads", on_change="rerun")
        if menu.open:
            with menu:
                _downloads(instance)
        about = "Run it on the Solve page."
        st.button("Solve it", type="primary", icon=":material/play_arrow:", help=about, on_click=act(solve_it))


def solve_it(key: str = "") -> None:
    """By default, the chosen instance."""
    select_instance(key)
    if has_unfinished_edits():
        raise InputError(UNFINISHED)
    solve_at_once()


def _summary(instance: Instance) -> str:
    headline = f"Selected: **{plain(instance.name)}**"
    if reference := best_known(instance):
        price = instance.units.money(reference.cost)
        headline += (
            f" · {'optimum' if reference.proven else 'best known'} {plain(price) if instance.units.cost else price}"
        )
    return f"{headline}  \n:small[:gray[{plain(describe_instance(instance))}]]"


def _downloads(instance: Instance) -> None:
    stem = file_stem(instance.name)
    for suffix, label in FORMATS.items():
        try:
            with st.spinner(f"Writing {suffix}"):
                data = instance_bytes(instance, suffix)
        except InputError as error:
            st.button(label, disabled=True, width=280)
            st.caption(plain(error), width=280)
        else:
            st.download_button(label, data, stem + suffix, on_click="ignore", width=280)
