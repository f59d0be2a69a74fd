"""The My work menu, on every page: save all of it to a file, open such a file, or have the server forget it."""

import streamlit as st

from irp.experiments.work_file import MAX_WORK_BYTES, parse_work, work_bytes
from irp.model import InputError
from irp.ui.instances.file_input import file_input
from irp.ui.messages import plain
from irp.ui.visitors.saved_work import in_words, restore, work_collector
from irp.ui.visitors.store import KEEP_HOURS, STORE, current_visitor


def my_work_menu() -> None:
    opened, collect = st.session_state.get("work_files_opened", 0), work_collector()
    # A new key closes the menu, and lets the same file be opened twice.
    menu = st.container(key="my_work").popover("My work", icon=":material/save:", type="tertiary", key=f"work_{opened}")
    with menu, st.container(width=340):
        st.download_button(
            "Save all my work",
            lambda: work_bytes(collect()),
            "irp-lab-work.zip",
            "application/zip",
            on_click="ignore",
            type="primary",
            icon=":material/download:",
            width="stretch",
        )
        st.caption(
            "One file with your instances, runs, pinned runs, race, sweeps and benchmark. A reload loses none of them: "
            f"the server keeps them for this browser, for up to {KEEP_HOURS} hours after you leave."
        )
        key = f"work_file_{opened}"
        file_input("Open saved work", MAX_WORK_BYTES, type="zip", key=key, on_change=_open, args=(key,))
        if st.button("Forget my work…", type="tertiary", icon=":material/delete:"):
            _confirm_forgetting()
    if outcome := st.session_state.pop("work_outcome", None):
        st.toast(plain(outcome[0]), icon=outcome[1], duration="infinite" if "error" in outcome[1] else "long")


def _open(key: str) -> None:
    if not (file := st.session_state.get(key)):
        return
    st.session_state.work_files_opened = st.session_state.get("work_files_opened", 0) + 1
    try:
        restore(work := parse_work(file.getvalue()))
    except InputError as error:
        st.session_state.work_outcome = f"The file was not opened. {error}", ":material/error:"
    else:
        words = f"Opened {parts}." if (parts := in_words(work)) else "The file was saved before there was any work."
        st.session_state.work_outcome = words, ":material/folder_open:"


@st.dialog("Forget your work?")
def _confirm_forgetting() -> None:
    st.markdown("The server stops your runs, and drops all that it holds for this browser. Files that you saved stay.")
    if st.button("Forget it all", type="primary", icon=":material/delete:"):
        STORE.forget(current_visitor())
        st.session_state.work_files_opened = st.session_state.get("work_files_opened", 0) + 1
        st.rerun()
