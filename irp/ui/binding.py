"""Widgets that show a value kept elsewhere, so that it survives a change of page and can be set from anywhere."""

from collections.abc import Callable
from typing import Any

import streamlit as st


def bound(key: str, value: Any, save: Callable[[Any], object]) -> dict[str, Any]:
    """Arguments for a widget that shows `value` and calls `save` on a change: `st.slider("Pc", **bound(...))`."""
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: save(st.session_state[key])}
