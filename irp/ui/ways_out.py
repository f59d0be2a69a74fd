"""Under "no plan": the smallest changes that give one, each a click away."""

from collections.abc import Callable

import streamlit as st

from irp.model import Instance
from irp.model.instance import RULES
from irp.ui.background.compilation import COMPILING, compiling
from irp.ui.messages import plain
from irp.ui.state.choice import add_instance, change_rules, current_entry
from irp.ui.state.controls import act
from irp.ui.state.tab import current_tab
from irp.what_if.ways_out import WayOut, find_ways_out

CHANGED = " (changed)"


def take(way: WayOut) -> None:
    """What the sidebar can set is set there. Anything else makes a copy, so that the original stays on offer."""
    if (
        way.settings
        and way.settings.keys() <= set(RULES)
        and current_entry().changed(**way.settings).instance == way.instance
    ):
        change_rules(**way.settings)
    else:
        add_instance(way.instance.replace(name=way.instance.name.removesuffix(CHANGED) + CHANGED))


def show_ways_out(instance: Instance, apply: Callable[[WayOut], None] = take) -> None:
    if compiling():
        st.caption(f":material/hourglass_top: {COMPILING}")
        return
    with st.spinner("Looking for the smallest change that gives a plan"):
        ways = current_tab().memo(WayOut, instance, lambda: find_ways_out(instance))
    if not ways:
        return

    def apply_once(way: WayOut) -> None:
        if current_tab().recall(WayOut) is ways:  # a late click must not change another instance
            current_tab().drop(WayOut)
            apply(way)

    with st.container(border=True, gap="xsmall", key="ways_out"):
        st.markdown(f"**{'Any one of these changes' if len(ways) > 1 else 'This change'} gives a plan.**")
        for i, way in enumerate(ways):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                about = "This is the smallest such change for which a plan was found."
                st.button("Apply", key=f"way_out_{i}_{instance.fingerprint}", help=about, on_click=act(apply_once, way))
                st.markdown(plain(way.words), width="stretch")
