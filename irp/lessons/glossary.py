"""The glossary."""

import streamlit as st

from irp.lessons.common.navigation import go_to, title_row
from irp.lessons.common.widgets import dial_field
from irp.lessons.course import heading, look_up
from irp.ui.state.controls import act, bound


def show() -> None:
    title_row()
    about = "Searches the words and their meanings."
    field = dial_field("word", "", str, str)
    bound(st.text_input, "Find a word", live=True, help=about, width=360, **field)
    terms = look_up(field["value"])
    if not terms:
        st.info("No entry holds that. Try a shorter word.")
    for first in range(0, len(terms), 3):
        for term, cell in zip(terms[first : first + 3], st.columns(3, gap="medium"), strict=False):
            with cell, st.container(gap=None):
                st.markdown(f"**{term.name}**  \n{term.meaning}")
                st.button(
                    f":small[:primary[Lesson {heading(term.lesson)}]]",
                    key=f"term_{term.name}",
                    type="tertiary",
                    on_click=act(go_to, term.lesson),
                )
