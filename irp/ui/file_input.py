"""The one file uploader."""

from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from irp.formats.files import MAX_FILE_BYTES, MEGABYTE
from irp.ui.state.controls import bound, controls

Receive = Callable[[str, bytes], object]


def file_input(what: str, receive: Receive, *, key: str, limit: int = MAX_FILE_BYTES, **options: Any) -> None:
    """It hands a file on, and is empty again. The page then shows what became of that."""

    def save(file: object) -> None:
        if isinstance(file, UploadedFile):
            controls().retire(key)
            receive(file.name, file.getvalue())

    megabytes = limit // MEGABYTE
    label = f"{what}, up to {megabytes} MB"
    options["max_upload_size"] = megabytes
    with st.container(key=f"uploaders_{key}", width=options.get("width", "stretch")):
        # The one before stays, hidden by page.css: another file may have been given to it before it was replaced.
        if before := controls().last_retired(key):
            st.file_uploader(label, key=before.key, **options)
        bound(st.file_uploader, label, key=key, value=None, save=save, **options)
