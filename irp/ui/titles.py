"""A page's title, beside the switch between its views."""

from collections.abc import Sequence

import streamlit as st

from irp.ui.state.controls import Field, bound


def title_with_views(title: str, views: Sequence[str], view: Field) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="medium", key=f"{title.lower()}_title"):
        st.title(title, anchor=False, width="content")
        bound(st.segmented_control, "View", views, required=True, label_visibility="collapsed", **view)
