"""Widgets that show a value kept elsewhere, so that it survives a change of page and can be set from anywhere."""

from collections.abc import Callable
from typing import Any
from uuid import uuid4

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx


def bound(key: str, value: Any, save: Callable[[Any], object], *, in_fragment: bool = False) -> dict[str, Any]:
    """Arguments for a widget that shows `value` and calls `save` on a change: `st.slider("Pc", **bound(...))`.

    A widget inside a fragment or a dialog must say so, or its changes would be taken for late refreshes.
    """
    st.session_state[key] = value
    return _saving(key, value, save, in_fragment)


def bound_afresh(key: str, value: Any, save: Callable[[Any], object]) -> dict[str, Any]:
    """Like `bound`, but a value that was set elsewhere gets a new widget.

    The browser would otherwise send its old value back: from a closed popover, which hears of no new one, or with a
    click that comes before the page is drawn again.
    """
    return bound(_widget_showing(key, value), value, save)


def bound_box(key: str, value: bool, save: Callable[[bool], object]) -> dict[str, Any]:
    """Like `bound_afresh`, for one of several checkboxes or toggles, which people click faster than the page is drawn.

    It is given only a value to start with. Otherwise a drawing that is under way would undo the next click.
    """
    return _saving(_widget_showing(key, value), value, save, in_fragment=False) | {"value": value}


def _widget_showing(key: str, value: Any) -> str:
    widget: str = st.session_state.get(f"{key}_widget", key)
    if st.session_state.get(widget, value) != value:
        widget = st.session_state[f"{key}_widget"] = f"{key}_{uuid4().hex}"
    return widget


def _saving(key: str, value: Any, save: Callable[[Any], object], in_fragment: bool) -> dict[str, Any]:
    def changed() -> None:
        nonlocal value
        if _is_fragment_run() and not in_fragment:
            # A refresh carries every widget's value, and may have left the browser before the page last changed.
            st.session_state[key] = value
        elif st.session_state[key] != value:  # a widget that has just left the page may be reported unchanged
            value = st.session_state[key]
            save(value)

    return {"key": key, "on_change": changed}


def _is_fragment_run() -> bool:
    """Streamlit has no public way to ask. Should this one go, every change is heard, and rarely a late one too."""
    return bool(getattr(get_script_run_ctx(), "fragment_ids_this_run", None))
