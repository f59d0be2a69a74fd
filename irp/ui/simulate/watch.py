"""Two strategies, side by side on the same days."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from irp.catalogue.samples import SIMULATION_SAMPLE
from irp.charts.experiments.simulation import running_cost, running_fill_rate
from irp.charts.maps.day_maps import day_map, day_schedule
from irp.charts.palette import INK, PAPER, STRATEGY_COLOURS
from irp.experiments.simulations.summary import against, why_hindsight_lost
from irp.model.labels import with_unit
from irp.model.units import roughly
from irp.model.wording import counted
from irp.reports.simulation_files import simulation_bytes
from irp.simulation.record import Simulation, cost_titles, percent
from irp.simulation.scenario import Strategy, days_of_cover
from irp.ui.background.simulations import Simulations
from irp.ui.live.chart import CHART
from irp.ui.live.component import browser_module
from irp.ui.live.feed import Content, channel
from irp.ui.messages import out_of_date
from irp.ui.simulate.export import export_menu
from irp.ui.simulate.running import simulations
from irp.ui.simulate.state import SIMULATE, chosen_setting, open_setting
from irp.ui.state.choice import current_instance, select_instance
from irp.ui.state.controls import act, bound
from irp.ui.state.tab import current_tab, shelf

MAP = f'<div class="day-map">{CHART}<p class="trips"></p><p class="events"></p></div>'
SHORT_TANKS = 3.5  # days
LEGEND = (
    "The square is the supplier. Each bar is a customer's tank, with today's delivery in colour. A red **!** ran out, "
    "and a green arrow is a transfer. The fill rate is the share of all demand that was met."
)

_NUMBERS = "".join(f"<div><dt>{name}</dt><dd data-total></dd></div>" for name in ("Cost", "Fill rate", "In the tanks"))
_SIDE = f'<div class="side">{MAP}<dl class="numbers">{_NUMBERS}</dl><p class="parts" data-total></p></div>'
_player = browser_module(
    "days",
    f"""<div class="days"><div class="day-controls"><button type="button" class="play"></button>
    <button type="button" class="speed">Speed 1×</button><input type="range" min="0" aria-label="Day">
    <output aria-live="off"></output><button type="button" class="to-end">Skip to the end</button></div>
    {2 * _SIDE}{2 * f'<div class="curve">{CHART}</div>'}</div>""",
)


def open_simulations(item_id: str) -> None:
    if work := Simulations.of(shelf().get(item_id)):
        sides = dict(zip(("left", "right"), (each.scenario.strategy for each in work.finished), strict=False))
        open_setting(work.setting, view="Watch", **sides)


def watch() -> None:
    state, setting, tab = SIMULATE.now, chosen_setting(), current_tab()
    with st.container(key="simulate_status"):
        row = st.container(horizontal=True, vertical_alignment="center")
        with row.container():
            pair = simulations([state.left, state.right])
            # The last film stays until the next is ready, so that the page does not jump at every turn of a dial.
            shown = tab.memo("film", pair, lambda: tuple(pair)) if pair else tab.recall("film")
            shown = shown if shown and (pair or shown[0].instance == setting.instance) else None
            if pair:
                st.markdown(_outcome(*pair))
    with row:
        writers = {each.scenario.strategy.label: partial(simulation_bytes, each) for each in pair or ()}
        export_menu(writers, setting, {"left": state.left, "right": state.right}, [state.left, state.right])
        if shown and not pair:
            out_of_date("The days below are those of your earlier settings.", brief=True)
    for side, column in zip(("left", "right"), st.columns(2), strict=True):
        bound(
            column.selectbox,
            f"Strategy on the {side}",
            list(Strategy),
            format_func=lambda strategy: f"{strategy.label}: {strategy.gist}",
            label_visibility="collapsed",
            **SIMULATE.field(side),
        )
    if shown:
        film = channel().data("simulate_player", Content(partial(_film, shown), shown))
        _player(key="simulate_player", data=film | {"ink": INK, "paper": PAPER})
        st.caption(LEGEND)
    _mention_short_tanks()


def _outcome(left: Simulation, right: Simulation) -> str:
    one, other = (each.scenario.strategy for each in (right, left))
    if one is other:
        return "Both sides have the same strategy: choose another for one of them."
    days = counted(len(left.days), "day") + (" of your demand" if left.own_demand else " of uncertain demand")
    outcome = f"After the same {days}, {one.words} will have cost **{against(right.cost, left.cost)}** {other.words}."
    return " ".join([outcome, *why_hindsight_lost([left, right])])


def _film(pair: Sequence[Simulation]) -> dict[str, Any]:
    def side(simulation: Simulation) -> dict[str, Any]:
        strategy = simulation.scenario.strategy
        colour = STRATEGY_COLOURS[strategy]
        schedule = day_schedule(simulation, colour)
        return {"label": strategy.label, "colour": colour, "schedule": schedule, "totals": _totals(simulation)}

    curves = [running_cost(pair), running_fill_rate(pair)]
    return {"map": day_map(pair[0].instance), "sides": list(map(side, pair)), "curves": curves}


def _totals(simulation: Simulation) -> list[list[str]]:
    """The texts under a map, at the start and after each day."""
    instance, final = simulation.instance, simulation.cost.total
    kinds = {kind: title.lower() for kind, title in cost_titles(simulation.scenario).items()}
    parts = np.cumsum(
        [[0.0] * len(kinds), *([getattr(d.cost, kind) for kind in kinds] for d in simulation.days)], axis=0
    )
    return [
        [
            with_unit(roughly(sum(costs), final), instance.units.cost),
            percent(fill_rate),
            with_unit(roughly(stock[1:].sum(), instance.maximum[1:].sum()), instance.units.quantity),
            " + ".join(f"{roughly(cost, final)} for {kinds[kind]}" for kind, cost in zip(kinds, costs, strict=True)),
        ]
        for costs, fill_rate, stock in zip(parts.tolist(), simulation.running_fill_rate, simulation.stock, strict=True)
    ]


def _mention_short_tanks() -> None:
    if 0 < np.median(days_of_cover(current_instance())[1:]) < SHORT_TANKS:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption("Most tanks here last three days or less, so there is little to plan.", width="content")
            st.button("Try Heating oil", type="tertiary", on_click=act(select_instance, SIMULATION_SAMPLE))
