"""Runs side by side: what the Race tab and the Pinned runs tab both show."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st
from markupsafe import Markup

from irp.algorithms.labels import differing, follows_the_paper, paper_parts
from irp.catalogue import best_known
from irp.charts.palette import ACCENT, translucent
from irp.charts.runs.race import Lane, lane_colours
from irp.model import Snapshot
from irp.model.headline import headline
from irp.reports.week import has_working_days
from irp.reports.words import assumed_words, duration, gap
from irp.ui.compare.address import COMPARE
from irp.ui.live.chart import fed_plan_map
from irp.ui.live.feed import Content, Feed
from irp.ui.live.text import fed_text
from irp.ui.messages import plain
from irp.ui.plan_view import Plans, Priced
from irp.ui.state.controls import bound

_HEADING = Markup(
    '<div class="lane" style="--colour: {colour}"><b title="{name}">{name}</b>'
    '<p><strong>{cost}</strong> <span class="note">{gap}</span></p><span class="note">{length}</span></div>'
)


def lane_card(feed: Feed[list[Lane]], place: int, all_plans: Sequence[Plans], *, key: str, abreast: int) -> None:
    """A run's name, its best cost so far, and that plan's map. All the maps show the same period."""
    plans, view = all_plans[place], COMPARE.now.map
    name, colour, known = feed.first[place].name, lane_colours(feed.first)[place], best_known(plans.instance)

    def heading(lanes: list[Lane]) -> Markup:
        last = _last(lanes[place])
        cost = plans.at(last).cost
        above = f"gap {gap(cost, known.cost, known.rounding)}" if cost is not None and known else ""
        instance, parts = plans.instance, plans.at(last).evaluation.cost
        price = "No plan" if cost is None else instance.units.money(headline(instance, parts).cost)
        above = "" if cost is None else assumed_words(instance, parts) or above
        return _HEADING.format(name=name, colour=colour, cost=price, gap=above, length=_length(lanes[place]))

    def routes(lanes: list[Lane]) -> Content:
        busy = all_plans[0].busy_period(all_plans[0].at(_last(lanes[0])))
        return view.content(plans.at(_last(lanes[place])), busy, aspect=2.8 / abreast)

    fed_text(feed, heading, key=f"{key}_heading_{place}")
    alt = f"Map of the best plan of {name}"
    fed_plan_map(feed, routes, key=f"{key}_map_{place}", alt=alt, height="var(--lane-height)", on_view=_change_map)


def lane_weeks(feed: Feed[list[Lane]], all_plans: Sequence[Plans], *, key: str) -> None:
    """The table of the week, in a tab for each run."""

    def shown(place: int, lanes: list[Lane]) -> Priced:
        return all_plans[place].at(_last(lanes[place]))

    def table(place: int, lanes: list[Lane]) -> Markup:
        return shown(place, lanes).week()

    if any(has_working_days(plans.instance) for plans in all_plans):
        st.markdown("**Each vehicle's day**")
        for place, tab in enumerate(st.tabs([plain(lane.name) for lane in feed.first])):
            with tab:
                fed_text(feed, partial(table, place), key=f"{key}_week_{place}", version=partial(shown, place))


def _change_map(**changes: Any) -> None:
    COMPARE.change(map=replace(COMPARE.now.map, **changes))


def _last(lane: Lane) -> Snapshot | None:
    return lane.history[-1] if lane.history else None


def _length(lane: Lane) -> str:
    last, depth = _last(lane), lane.parameters.in_use.get("vns_depth")
    if last is None:
        return "The first plan, before any search"
    words = duration(last.seconds) + (f" · generation {last.generation:,}" if last.bound is None else "")
    return words + (f" · VNS depth {depth:,}" if depth else "")


def paper_lines(lanes: Sequence[Lane]) -> None:
    """Which parts of the runs are the paper's, said once for runs that are alike in that."""
    names = defaultdict(list)
    for lane in lanes:
        if follows_the_paper(lane.parameters):
            names[paper_parts(lane.parameters)].append(lane.name)
    if names:
        st.caption("  \n".join(f"**{plain(', '.join(names[parts]))}** · {plain(parts)}" for parts in names if parts))


def magnify_toggle() -> bool:
    about = "Chart each run's gap from the lowest cost known, on a scale that tells close runs apart."
    return bound(st.toggle, "Magnify gaps", help=about, **COMPARE.field("magnified"))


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
