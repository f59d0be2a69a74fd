"""Opening a saved run."""

from dataclasses import replace

import streamlit as st

from irp.formats import parse_run
from irp.model import Algorithm, InputError, Result
from irp.ui.instances.file_input import file_input
from irp.ui.solve.state import solve_state
from irp.ui.visitors.session import (
    add_instance,
    adopt_settings,
    available_instances,
    find_with_rules,
    select_instance,
)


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
        solve_state().notice = f"The run was not opened. {error}"


def show_saved(result: Result) -> None:
    instances, instance = available_instances(), result.instance
    if key := find_with_rules(instance):
        select_instance(key)
    else:
        if any(known.name == instance.name for known in instances.values()):
            instance = instance.replace(name=f"{instance.name} (saved run)")
        add_instance(instance)
    if result.parameters.algorithm is not Algorithm.EXACT:
        adopt_settings(result.parameters)
    solve_state().notice = None
    solve_state().turn_to_chosen()
    solve_state().active.show(replace(result, instance=instance))
