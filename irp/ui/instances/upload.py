"""The Upload tab: read a file, show what was read, and ask for what it leaves out."""

from functools import partial

import pandas as pd
import streamlit as st

from irp.charts.maps.routes import network_map
from irp.formats import template_bytes
from irp.formats.instances.assumptions import ASSUMPTIONS
from irp.formats.instances.table_writer import table_columns
from irp.formats.tables.reading import Question, Reading, Unsaid
from irp.model import Instance
from irp.model.nodes import PLACE_FACTS
from irp.model.wording import listed
from irp.ui.file_input import file_input
from irp.ui.instances.checkup import show_verdict
from irp.ui.instances.draft import KIND_FIELDS
from irp.ui.instances.faults import heading
from irp.ui.instances.upload_controls import (
    assumption_controls,
    distances_form,
    places_form,
    reading_controls,
    setting_controls,
)
from irp.ui.instances.upload_state import Upload, close, current_upload, receive, revise, take, use_distances
from irp.ui.live.chart import live_chart
from irp.ui.messages import plain, show_error
from irp.ui.state.choice import current_key, select_instance
from irp.ui.state.controls import act
from irp.ui.table_controls import SHOWN_COLUMNS, ask, column_controls, layout_controls, show_top


def show_upload() -> None:
    form, picture = st.columns(2, gap="medium")
    with form:
        file_input(
            "A .csv, .xlsx, .json, .dat or .vrp file",
            receive,
            key="instance_file",
            help="A list of customers with their positions and demand is enough to start.",
        )
        if upload := current_upload():
            _show_form(upload)
    with picture:
        if upload and upload.instance:
            _show_preview(upload, upload.instance)
        elif upload and (shown := (upload.reading.distances or upload.reading)).top:
            show_top(shown)
        else:
            _show_guide()


def _matrix_input(upload: Upload) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):  # always there, so that the expander stays open
        if upload.instance and upload.instance.distance_matrix:
            st.markdown(":green[:material/check:] It has its own distances, in place of straight lines.")
        if upload.file.distances:
            label = f"Remove {plain(upload.file.distances[0])}"
            st.button(label, key="matrix_remove", icon=":material/close:", on_click=act(use_distances, None))
    with st.expander("Your own distances", icon=":material/grid_on:"):
        st.caption(
            "A table with the places' names along the top and down the side: **from** the row, **to** the column. "
            "A row for each pair, under from, to and distance, works too."
        )
        file_input(
            "A .csv or .xlsx distance matrix",
            lambda name, data: use_distances((name, data)),
            key="matrix_file",
            help="It replaces the straight lines.",
        )
        with st.container(horizontal=True, key="matrix_layout"):
            layout_controls(form := distances_form(upload), upload.error if upload.reading.distances else None)
            column_controls(form)
        if (instance := upload.instance) and instance.distance_matrix:
            names = [f"{node}. {name}" for node, name in enumerate(instance.names[:SHOWN_COLUMNS])]
            read = pd.DataFrame(instance.distance_matrix.array[: len(names), : len(names)], names, names)
            st.caption(
                "What was read." if len(names) > instance.size else f"What was read, for the first {len(names)}."
            )
            st.dataframe(read, height=min(35 * len(names) + 38, 213), alt="The distances that were read")


def _show_form(upload: Upload) -> None:
    with st.container(gap="xsmall"):  # one container each, so that what comes and goes moves no widget
        _show_outcome(upload)
    with st.container(gap="xsmall"):
        assumption_controls(upload)
    with st.container(gap="xsmall"):
        if upload.instance or upload.reading.headings or isinstance(upload.error, Unsaid):
            setting_controls(upload)
    with st.container(gap="xsmall"):
        if upload.instance or upload.file.distances or upload.reading.distances:
            _matrix_input(upload)
    with st.container(gap="xsmall"):
        reading_controls(upload)


def _show_outcome(upload: Upload) -> None:
    of_matrix = upload.reading.distances and upload.error and upload.error.field == "distances"
    words = str(upload.error) if of_matrix and upload.file.distances else f"{upload.file.name}: {upload.error}"
    if isinstance(upload.error, Question):
        ask(distances_form(upload) if of_matrix else places_form(upload), upload.error, words)
    elif isinstance(upload.error, Unsaid):
        st.info(
            plain(words),
            title=f"Nearly there: {_next_step(upload.error)}",
            icon=":material/edit:",
        )
    elif upload.error:
        show_error(words)
    elif upload.key == current_key():
        eased = upload.choices.eased
        change = f" It has this change, until it is read again: {plain(eased)}." if eased else ""
        st.markdown(f"**{plain(upload.file.name)}** was read, and is now on every page.{change}")
    else:
        st.markdown(f"**{plain(upload.file.name)}** was read, but another instance is selected now.")
    if of_matrix and upload.file.distances:
        return  # it is the distances that can be removed, just below
    with st.container(horizontal=True):
        if upload.instance and upload.key != current_key():
            use = act(select_instance, upload.key) if upload.key else act(revise)
            st.button("Select it", key=f"upload_select--{upload.item_id}", on_click=use)
        key, about = f"upload_close--{upload.item_id}", "Put this file away. My work can bring it back."
        st.button(
            "Close the file",
            key=key,
            icon=":material/close:",
            type="tertiary",
            help=about,
            on_click=act(close, upload.item_id),
        )


def _next_step(error: Unsaid) -> str:
    if error.field in ("periods", "capacity"):
        return f"fill in the {error.field}"
    if not error.assumable:
        return "choose the missing columns below, or mend the file"
    return "switch on the assumptions for what the file lacks" + ", or choose their columns" * (error.field != "assume")


def _show_preview(upload: Upload, instance: Instance) -> None:
    show_verdict(instance, take)
    if notes := _notes(upload.reading):
        with st.container(key="upload_notes"):
            st.info(
                "\n".join(f"- {plain(note)}" for note in notes),
                title="Notes on the file",
                icon=":material/sticky_note_2:",
            )
    if instance.fleet:
        st.caption("The vehicles.")
        kinds = pd.DataFrame(map(vars, instance.fleet)).rename(columns=partial(heading, geographic=False))
        st.dataframe(kinds, hide_index=True, placeholder="no limit", alt="The vehicles that were read")
    st.caption("What was read. The first row is the supplier.")
    height = min(35 * len(instance.nodes) + 38, 283)
    table = pd.DataFrame(table_columns(instance))
    st.dataframe(table, hide_index=True, height=height, placeholder="", alt="The places that were read")
    live_chart(network_map(instance), key="upload_map", alt="Map of the uploaded network", height=340)


def _notes(reading: Reading) -> list[str]:
    """The assumptions have fields of their own, so here they share one line."""
    notes = [note for note in reading.notes if not note.startswith("Assumed ")]
    if assumed := [ASSUMPTIONS[name].label.partition(",")[0].lower() for name in reading.assumed]:
        notes.append(f"Assumed wherever the file does not say: {listed(assumed)}.")
    return notes


def _show_guide() -> None:
    st.markdown("**Upload your own list, or start from a template.** Positions and demand are enough.")
    with st.container(horizontal=True):
        for suffix, label in ((".csv", "CSV template"), (".xlsx", "Excel template")):
            st.download_button(
                label,
                lambda suffix=suffix: template_bytes(suffix),  # type: ignore[misc]
                f"template{suffix}",
                icon=":material/download:",
                on_click="ignore",
                help="A small table to fill in and upload.",
            )
    rows = (f"| `{fact.key}` | {'Optional. ' * (not fact.required)}{fact.about} |" for fact in PLACE_FACTS.values())
    st.markdown("\n".join(["| Column | Meaning |", "|---|---|", *rows]))
    st.caption("`lat` and `lon` may stand for `x` and `y`. A demand that varies has `demand_1`, `demand_2` and so on.")
    st.caption(f"A second table or sheet may list the vehicles, with {listed(f'`{key}`' for key in KIND_FIELDS)}.")
