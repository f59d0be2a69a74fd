"""Runs side by side: what the Race tab and the Pinned runs tab both show."""

from collections import defaultdict
from collections.abc import Sequence

import pandas as pd
import streamlit as st

from irp.catalogue import best_known
from irp.charts import network_map, route_map
from irp.charts.palette import ACCENT, ALGORITHM_COLOURS, translucent
from irp.charts.race import Lane
from irp.experiments.labels import differing, paper_parts
from irp.model import Algorithm, Instance, Snapshot
from irp.model.units import money
from irp.reports.words import duration, gap
from irp.ui.live_chart import live_chart
from irp.ui.messages import plain

PERIODS_THAT_FIT = {2: 6, 3: 4, 4: 1}  # by the number of maps abreast
MAP_HEIGHTS = {2: "clamp(210px, 100vh - 540px, 480px)", 3: "clamp(210px, 100vh - 540px, 370px)", 4: "230px"}


def period_choice(periods: int, abreast: int, key: str) -> list[int] | None:
    """None for all of them, which is the default wherever they fit."""
    crowded = periods > PERIODS_THAT_FIT[abreast]
    choice = st.selectbox(
        "Periods on the maps",
        range(-1, periods),
        index=int(crowded),
        format_func=lambda period: "All periods" if period < 0 else f"Period {period + 1}",
        label_visibility="collapsed",
        width=140,
        key=f"{key}_{periods}_{crowded}",
    )
    return None if choice < 0 else [choice]


def lane_card(instance: Instance, lane: Lane, periods: list[int] | None, *, key: str, abreast: int) -> None:
    """A run's name, its best cost so far, and that plan's map."""
    last = lane.history[-1] if lane.history else None
    best = last.best if last else None
    cost = f"**{money(best.cost.total)}**" if best else "No plan" if last else "Ready"
    colour = ALGORITHM_COLOURS[lane.parameters.algorithm]
    st.markdown(f':color[●]{{foreground="{colour}"}} **{plain(lane.name)}**', wrap=False)
    known = best_known(instance)
    above = f" :gray[· gap {gap(best.cost.total, known.cost, known.rounding)}]" if best and known else ""
    st.markdown(cost + above, wrap=False)
    depth = lane.parameters.vns_depth if lane.parameters.algorithm is Algorithm.MA else None
    st.caption(_effort(last) + ("" if depth is None else f" · VNS depth {depth:,}"), wrap=False)
    shown = [min(periods[0], instance.periods - 1)] if periods else None
    live_chart(
        lambda: route_map(instance, best.plan, shown, aspect=2.8 / abreast) if best else network_map(instance),
        key=key,
        alt=f"The routes of {lane.name}",
        height=MAP_HEIGHTS[abreast],
        version=(instance, best, shown, abreast),
    )


def paper_lines(lanes: Sequence[Lane]) -> None:
    """Which parts of the runs are the paper's, said once for runs that are alike in that."""
    names = defaultdict(list)
    for lane in lanes:
        names[paper_parts(lane.parameters)].append(lane.name)
    st.caption("  \n".join(f"**{plain(', '.join(names[parts]))}** · {plain(parts)}" for parts in names if parts))


def magnify_toggle(key: str) -> bool:
    about = "Chart each run's gap from the lowest cost known, on a scale that tells close runs apart."
    return st.toggle("Magnify gaps", True, help=about, key=key, persist_state="session")


def differences_table(names: Sequence[str], settings: Sequence[dict[str, str]], key: str) -> None:
    """A row for each run, with only the settings that differ; the others follow in one line."""
    differ = differing(settings)
    if differ:
        table = pd.DataFrame([[run.get(name, "–") for name in differ] for run in settings], list(names), differ)
        picked_out = table.style.map(lambda _: f"background-color: {translucent(ACCENT, 0.14)}")
        st.dataframe(picked_out, key=key, alt="The settings that differ between the runs")
    same = {name: value for run in settings for name, value in run.items() if name not in differ}
    words = ", ".join(f"{name} {value}" for name, value in same.items())
    st.caption(plain(f"The same wherever it applies: {words}." if differ else f"All settings are the same: {words}."))


def _effort(last: Snapshot | None) -> str:
    if last is None:
        return "At the start line"
    return duration(last.seconds) + (f" · generation {last.generation:,}" if last.bound is None else "")
