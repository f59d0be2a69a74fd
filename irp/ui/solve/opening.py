"""Bringing things in: the link in the address bar, and a saved run."""

from dataclasses import replace

import streamlit as st

from irp.formats import parse_run
from irp.model import Algorithm, InputError, Result
from irp.ui.instances.file_input import file_input
from irp.ui.presets import as_preset
from irp.ui.session import add_instance, adopt_settings, available_instances, current_entry, select_instance, session
from irp.ui.solve.link import is_link, read_link
from irp.ui.solve.state import desk


def follow_link() -> None:
    """Apply the address's settings once, so that they do not undo later changes."""
    query = st.query_params.to_dict()
    if query == st.session_state.get("solve_link") or not is_link(query):
        return
    try:
        with st.spinner("Opening the link"):
            entry, parameters = read_link(query, current_entry())
    except InputError as error:
        desk().notice = f"The link was not followed. {error}"
    else:
        state = session()
        state.current = entry.sample or (add_instance(entry.original, entry.recipe) if entry.recipe else state.current)
        state.entries[state.current], state.parameters = entry, as_preset(parameters, entry.instance)
    st.session_state.solve_link = query


def open_control() -> None:
    about = "Open a saved run, with its replay."
    # A new key closes the menu, which would hide the run just opened, or the reason why it was not.
    with st.popover("Open", icon=":material/folder_open:", help=about, key=f"menu_{_uploader_key()}"):
        file_input(
            "A saved run (JSON)",
            type="json",
            key=_uploader_key(),
            on_change=_open,
            width=320,
            help="A file from Export, or from `irp solve --output run.json`.",
        )


def _uploader_key() -> str:
    """A new uploader for each file, so that the same file can be opened twice."""
    return f"run_file_{st.session_state.get('solve_files_opened', 0)}"


def _open() -> None:
    if not (file := st.session_state.get(_uploader_key())):
        return
    st.session_state.solve_files_opened = st.session_state.get("solve_files_opened", 0) + 1
    try:
        show_saved(parse_run(file.getvalue()))
    except InputError as error:
        desk().notice = f"The run was not opened. {error}"


def show_saved(result: Result) -> None:
    instances, instance = available_instances(), result.instance
    if key := next((key for key, known in instances.items() if known == instance), None):
        select_instance(key)
    else:
        if any(known.name == instance.name for known in instances.values()):
            instance = instance.replace(name=f"{instance.name} (saved run)")
        add_instance(instance)
    if result.parameters.algorithm is not Algorithm.EXACT:
        adopt_settings(result.parameters)
    desk().notice = None
    desk().turn_to_chosen()
    desk().board.show(replace(result, instance=instance))
