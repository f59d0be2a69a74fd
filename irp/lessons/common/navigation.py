"""Which lesson is open, and which part of it."""

from collections.abc import Mapping
from itertools import pairwise

import streamlit as st

from irp.lessons.common.state import LEARN, SCREENS
from irp.lessons.course import heading, show
from irp.ui.state.controls import act, bound


def show_lesson() -> None:
    with LEARN.shown():
        lesson = LEARN.now.lesson
        with st.sidebar:
            about = "Each builds on those before it, but any can be opened alone."
            bound(
                st.radio,
                "Lessons",
                SCREENS,
                format_func=heading,
                help=about,
                key="learn_menu",
                value=lesson,
                save=go_to,
            )
            st.caption("The address in your browser is a link to this lesson, with its sliders as you have set them.")
        show(lesson)


def go_to(lesson: str, part: str = "") -> None:
    LEARN.change(lesson=lesson, part=part)


def title_row(parts: Mapping[str, str] | None = None) -> str:
    """The title, a switch between the lesson's parts (keys and labels), and the way on. Returns the open part."""
    lesson, parts = LEARN.now.lesson, parts or {}
    if LEARN.now.part not in list(parts)[1:]:
        go_to(lesson)
    part = LEARN.now.part or next(iter(parts), "")
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.title(heading(lesson), anchor=False, width="content")
        if parts:
            bound(
                st.segmented_control,
                "Part of the lesson",
                list(parts),
                format_func=parts.get,
                required=True,
                label_visibility="collapsed",
                key=f"learn_part_{lesson}",
                value=part,
                save=lambda chosen: go_to(lesson, chosen),
            )
        st.space("stretch")
        _next_button(lesson, parts, part)
    return part


def _next_button(lesson: str, parts: Mapping[str, str], part: str) -> None:
    if target := dict(pairwise(parts)).get(part):
        action, name = act(go_to, lesson, target), parts[target]
    elif target := dict(pairwise(SCREENS)).get(lesson):
        action, name = act(go_to, target), heading(target)
    else:
        return
    icon, about = ":material/arrow_forward:", f"Go on to: {name}"
    st.button("Next", key="learn_next", on_click=action, icon=icon, icon_position="right", help=about)
