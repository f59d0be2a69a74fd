"""Taking simulations away: files, a link and a command."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from irp.formats import instance_bytes
from irp.formats.cells.csv_files import rows_to_csv
from irp.formats.demand import demand_rows
from irp.keeping.simulations import Setting
from irp.model.wording import file_stem
from irp.reports.simulation_files import SUFFIXES
from irp.simulation.scenario import Scenario, Strategy
from irp.ui.simulate.state import scenario_query
from irp.ui.state.choice import entry_for
from irp.ui.state.link import INSTANCE_FILE, Query, command_on, instance_query

DEMAND_FILE = "demand.csv"


def export_menu(
    results: Mapping[str, Callable[[str], bytes]],
    setting: Setting,
    view: Query,
    strategies: Sequence[Strategy],
    runs: int | None = None,
) -> None:
    """`results` has a writer, which takes a suffix, for each name. The link and command are of their setting."""
    about = "Download the results, or get a link or a command that repeats them."
    with st.popover("Export", icon=":material/download:", help=about), st.container(width=460):
        if not results:
            st.caption("The files come when the days have been simulated.")
        for name, write in results.items():
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                st.markdown(name, width=130)
                for suffix in reversed(SUFFIXES):
                    file = f"{file_stem(setting.instance.name)}-{file_stem(name)}{suffix}"
                    st.download_button(suffix, partial(write, suffix), file, key=f"{name}{suffix}", on_click="ignore")
        _recipes(setting, view, strategies, runs)


def _recipes(setting: Setting, view: Query, strategies: Sequence[Strategy], runs: int | None) -> None:
    entry, history = entry_for(setting.instance), setting.history
    files: dict[str, Callable[[], bytes]] = {}
    if not (entry.sample or entry.recipe):
        files[INSTANCE_FILE] = partial(instance_bytes, entry.instance, ".json")
    if history is not None:
        files[DEMAND_FILE] = lambda: rows_to_csv(demand_rows(setting.instance, history))
    if files:
        st.caption("No link can hold your own instance or demand. The command below reads them from here.")
        for name, write in files.items():
            st.download_button(name, write, name, on_click="ignore", icon=":material/download:")
    else:
        query = {**view, **instance_query(entry), **scenario_query(setting.scenario)}
        st.caption("A link that repeats this simulation")
        st.code(f"{st.context.url or ''}?{urlencode(query, safe=',')}", language=None, wrap_lines=True)
    usual = vars(Scenario()) | {"days": None}
    options: dict[str, Any] = {"strategy": ",".join(dict.fromkeys(strategies))}
    options |= {name: value for name, value in vars(setting.scenario).items() if value != usual[name]}
    options |= {"runs": runs} if runs else {} if history is None else {"demand": DEMAND_FILE}
    st.caption("The same on the command line")
    st.code(command_on(entry, "simulate", options), language=None, wrap_lines=True)
