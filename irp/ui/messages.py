"""Where errors become messages, and where users' text is kept as text."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from irp.model import InputError

FAULT = "Something went wrong on our side. Your work is kept; the server's log has the details."

_JOINER = "\u2060"  # invisible; breaks up what Streamlit would still turn into a link, an icon or an arrow


def plain(text: object) -> str:
    """Text that shows as written wherever Streamlit reads Markdown: labels, help, captions, alerts and pills.

    The options of a selectbox or a multiselect, and the cells of a dataframe, are text already.
    """
    words = " ".join(str(text).split())
    words = re.sub(r"(:(?=\S)|@|(?<=www)(?=\.)|-(?=[->])|[<>](?=[-=]))", rf"\1{_JOINER}", words, flags=re.IGNORECASE)
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", words)


def show_error(error: object) -> None:
    st.error(plain(error), icon=":material/error:")


def out_of_date(words: str, *, brief: bool = False) -> None:
    """Say that the controls have left the results behind. page.css then fades the charts and numbers."""
    with st.container(key="out_of_date", width="content"):
        badge = ":orange-badge[:material/history: Out of date]"
        st.markdown(badge if brief else f"{badge} :small[{words}]", help=words if brief else None, width="content")


@contextmanager
def input_errors() -> Iterator[None]:
    """Show an InputError from the block as its sentence, and carry on after the block."""
    try:
        yield
    except InputError as error:
        show_error(error)


def report_fault(error: Exception) -> bool:
    """The last resort for any page. Streamlit has already logged the trace; the visitor gets a sentence."""
    if isinstance(error, InputError):
        show_error(error)
    else:
        with st.container(key="fault"):
            show_error(FAULT)
    return True
