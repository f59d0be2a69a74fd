"""Runs side by side: what the Race tab and the Pinned runs tab both show."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from irp.catalogue import best_known
from irp.charts import network_map, route_map
from irp.charts.palette import ACCENT, ALGORITHM_COLOURS, translucent
from irp.charts.progress import Level
from irp.charts.race import Lane
from irp.experiments.race import differing
from irp.model import Instance
from irp.ui.live_chart import live_chart
from irp.ui.messages import plain

MOST_PERIODS_AT_ONCE = 6


def period_choice(periods: int, key: str) -> list[int] | None:
    """None for all of them."""
    choice = st.selectbox(
        "Periods on the maps",
        range(-1, periods),
        index=int(periods > MOST_PERIODS_AT_ONCE),
        format_func=lambda period: "All periods" if period < 0 else f"Period {period + 1}",
        label_visibility="collapsed",
        width=140,
        key=f"{key}_{periods}",
    )
    return None if choice < 0 else [choice]


def lane_card(instance: Instance, lane: Lane, periods: list[int] | None, *, key: str, abreast: int) -> None:
    """A run's name, its best cost so far, and that plan's map."""
    last = lane.history[-1] if lane.history else None
    best = last.best if last else None
    cost = f"**{best.cost.total:,.2f}**" if best else ":gray[no plan yet]" if last else ":gray[ready]"
    colour = ALGORITHM_COLOURS[lane.parameters.algorithm]
    st.markdown(f':color[●]{{foreground="{colour}"}} **{plain(lane.name)}** · {cost}', wrap=False)
    st.caption(_status(instance, lane), wrap=False)
    shown = [min(periods[0], instance.periods - 1)] if periods else None
    live_chart(
        lambda: route_map(instance, best.plan, shown, aspect=3.4 / abreast) if best else network_map(instance),
        key=key,
        alt=f"The routes of {lane.name}",
        height=290,
        version=(instance, best, shown, abreast),
    )


def levels(instance: Instance) -> list[Level]:
    known = best_known(instance)
    return [("Optimum" if known.proven else "Best known", known.cost)] if known else []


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


def _status(instance: Instance, lane: Lane) -> str:
    if not lane.history:
        return "At the start line"
    last, known = lane.history[-1], best_known(instance)
    parts = [f"{last.seconds:.2f} s"]
    if last.bound is None:
        parts.insert(0, f"Generation {last.generation:,}")
    if last.best and known and known.cost:
        parts.append(f"gap {round(100 * (last.best.cost.total / known.cost - 1), 2) + 0.0:.2f}%")
    return " · ".join(parts)
