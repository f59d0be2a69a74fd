"""A file uploader that says why it refuses a file."""

from typing import Any

import streamlit as st

from irp.formats.files import MAX_FILE_BYTES, MEGABYTE

# The browser refuses a file that is too large, so the server never hears of it. Streamlit writes the reason for screen
# readers alone; this shows it to everyone.
_SHOW_REASON = """<style>
[data-testid="stFileChip"][aria-invalid] { flex-wrap: wrap; height: auto; max-width: 100%; }
[data-testid="stFileChip"] [role="alert"] { all: unset; flex-basis: 100%; font-size: 0.875rem; }
</style>"""


def file_input(what: str, limit: int = MAX_FILE_BYTES, **options: Any) -> Any:
    megabytes = limit // MEGABYTE
    st.html(_SHOW_REASON)
    return st.file_uploader(f"{what}, up to {megabytes} MB", max_upload_size=megabytes, **options)
