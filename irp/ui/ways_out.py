"""Under "no plan": the smallest changes that give one, each a click away."""

from collections.abc import Callable

import streamlit as st

from irp.model import Instance
from irp.model.instance import RULES
from irp.ui.background.compilation import COMPILING, compiling, start_compiling
from irp.ui.instances.adding import add_with_unique_name
from irp.ui.messages import plain
from irp.ui.visitors.session import change_rules, current_instance
from irp.ways_out import WayOut, find_ways_out

CHANGED = " (changed)"


def take(way: WayOut) -> None:
    """What the sidebar can set is set there. Anything else makes a copy, so that the original stays on offer."""
    if (
        way.settings
        and way.settings.keys() <= set(RULES)
        and current_instance().replace(**way.settings) == way.instance
    ):
        change_rules(**way.settings)
    else:
        add_with_unique_name(way.instance.replace(name=way.instance.name.removesuffix(CHANGED) + CHANGED))


def show_ways_out(instance: Instance, apply: Callable[[WayOut], None] = take) -> None:
    if not (ways := _ways_for(instance)):
        return
    with st.container(border=True, gap="xsmall", key="ways_out"):
        st.markdown(f"**{'Any one of these changes' if len(ways) > 1 else 'This change'} gives a plan.**")
        for i, way in enumerate(ways):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                about = "This is the smallest such change for which a plan was found."
                st.button("Apply", key=f"way_out_{i}", help=about, on_click=apply, args=(way,))
                st.markdown(plain(way.words), width="stretch")


def _ways_for(instance: Instance) -> list[WayOut]:
    """The last answer is kept, since it can take some seconds."""
    asked, ways = st.session_state.get("last_ways_out", (None, []))
    if asked != instance:
        waiting = st.empty()
        while compiling():
            waiting.caption(f":material/hourglass_top: {COMPILING}")  # each call lets a click interrupt the wait
            start_compiling().join(0.25)
        with waiting, st.spinner("Looking for the smallest change that gives a plan"):
            ways = find_ways_out(instance)
        waiting.empty()
        st.session_state.last_ways_out = instance, ways
    return ways
