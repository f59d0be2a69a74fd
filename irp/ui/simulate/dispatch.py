"""You dispatch: the visitor is the strategy, and is scored against the others on the same days."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from irp.charts.figure import amount, quantity
from irp.charts.maps.day_maps import day_schedule
from irp.charts.maps.plan_map import tank_levels
from irp.charts.maps.routes import bare_map
from irp.charts.palette import ACCENT, INK, PAPER
from irp.experiments.simulations.summary import why_hindsight_lost
from irp.experiments.table import Table
from irp.keeping.content import Kind
from irp.keeping.simulations import KeptGame
from irp.model.labels import titled
from irp.model.units import roughly
from irp.model.wording import counted, listed
from irp.reports.simulation_files import simulation_bytes
from irp.simulation.calendar import calendar
from irp.simulation.day import supply
from irp.simulation.game import has_won, left_wanting, usual_deliveries, verdict, with_another_day
from irp.simulation.record import Simulation, cost_titles, percent
from irp.simulation.scenario import Strategy
from irp.simulation.simulator import demand_of
from irp.simulation.strategies import due
from irp.ui.background.compilation import compiling
from irp.ui.live.component import browser_module
from irp.ui.live.feed import Content, channel
from irp.ui.messages import plain
from irp.ui.navigation import ASSETS
from irp.ui.simulate.export import export_menu
from irp.ui.simulate.running import simulations
from irp.ui.simulate.state import SIMULATE, chosen_setting, open_setting
from irp.ui.simulate.watch import MAP
from irp.ui.state.choice import current_entry
from irp.ui.state.controls import act, listen
from irp.ui.state.tab import current_tab, current_visitor, shelf
from irp.ui.tables import show_table

KEY = "simulate_board"
MOST_NAMED = 12
DAYS_SHOWN = 3  # in the grid: today, and those that follow by the forecast

_board = browser_module(
    "dispatch",
    f"""<div class="dispatch"><div class="day-controls"><button type="button" class="send"></button>
    <button type="button" class="pick-due">Pick those that are low</button>
    <button type="button" class="pick-none">Clear</button><span class="load" role="status"></span></div>
    {MAP}<div class="visit-grid noted"></div></div>""",
)


def open_game(item_id: str) -> None:
    if shelf().get(item_id):
        open_setting(current_visitor().content(item_id, KeptGame).setting, view="You dispatch", game=item_id)
        shelf().touch(item_id)


def you_dispatch() -> None:
    item_id, game = _game()
    with st.container(horizontal=True, vertical_alignment="center", key="dispatch_title"):
        st.container().markdown("Pick today's customers, and the route is found for you. The lowest cost wins.")
        st.button(
            "Start again",
            key="game_again",
            icon=":material/replay:",
            on_click=act(SIMULATE.change, game=""),
            disabled=not game.days,
            help="This game stays under My work.",
        )
        yours = {"Your days": partial(simulation_bytes, game, player="you")} if game.days else {}
        export_menu(dict(yours), chosen_setting(), {"view": "You dispatch"}, list(Strategy))
    with st.container():
        if not compiling():
            listen(KEY, _send)
            version = _name(), item_id, len(game.days), game.scenario
            morning = channel().data(KEY, Content(partial(_morning, game, _name()), version))
            st.html(ASSETS / "visit_grid.css")
            _board(key=KEY, data=morning | {"ink": INK, "paper": PAPER})
    if wanting := current_tab().recall((left_wanting, item_id, len(game.days))):
        st.warning(plain(_too_little(game, wanting)), icon=":material/local_shipping:")
    rivals = simulations(list(Strategy))
    if rivals and len(game.days) == game.scenario.days:
        say, icon = (st.success, "emoji_events") if has_won(game, rivals) else (st.info, "sports_score")
        say(plain(verdict(game, rivals)), icon=f":material/{icon}:")
    if game.days:
        show_table(_score(game, rivals or []))
    st.caption(
        "The grid shows how long each tank will last by the forecast. An amber **↓** is low: today would take it "
        "below its own safety stock. A red **!** ran out yesterday. "
        + "No visit is possible on a hatched day. " * (not calendar(game.instance).can_visit.all())
        + "Other dials make another game, and this one waits for you."
    )


def _too_little(game: Simulation, customers: list[int]) -> str:
    names = [game.instance.names[i] for i in customers]
    who = listed(names) if len(names) <= MOST_NAMED else f"{len(names)} of those that you picked"
    or_time = " time or room" * any(kind.shift is not None for kind in game.instance.kinds)
    return f"On day {len(game.days)} there was not enough{or_time} for everyone: {who} got less, or nothing."


def _name() -> str:
    """Of the dials under which a game is played."""
    return f"{current_entry().subject} {chosen_setting().game_digest}"


def _game() -> tuple[str, Simulation]:
    """Its item, once it has one, and as many of its days as the sidebar has."""
    setting, chosen = chosen_setting(), SIMULATE.now.game
    item = shelf().get(chosen)
    if chosen != "" and not (item and f"{item.subject} {item.settings}" == _name()):
        item = shelf().latest(Kind.GAME, current_entry().subject, setting.game_digest)
    days = current_visitor().content(item.id, KeptGame).game.days if item else ()
    scenario = setting.scenario.replace(look_ahead=None).resolved(setting.instance)  # which is nothing to a person
    game = Simulation(setting.instance, scenario, days[: scenario.days], own_demand=bool(setting.table))
    return item.id if item else "", game


def _send(order: dict[str, Any]) -> None:
    """An order names its day, so a double click sends the van once."""
    (item_id, game), setting = _game(), chosen_setting()
    if (order.get("game"), order.get("day")) != (_name(), len(game.days)) or len(game.days) == game.scenario.days:
        return
    chosen = order.get("customers", ())
    game = with_another_day(game, chosen, demand_of(game.instance, game.scenario, setting.history))
    if item_id:
        current_visitor().put(item_id, KeptGame(setting, game))
    else:
        item_id = current_visitor().add(KeptGame(setting, game))
    SIMULATE.change(game=item_id)
    current_tab().memo((left_wanting, item_id, len(game.days)), None, lambda: left_wanting(game, map(int, chosen)))


def _morning(game: Simulation, name: str) -> dict[str, Any]:
    """For the browser, which is told nothing of the demand to come."""
    instance, day, stock = game.instance, len(game.days), game.stock[-1]
    forecast, ended = instance.demand[day % instance.periods], day == game.scenario.days
    takes = usual_deliveries(game, day)
    usual, nodes = instance.demand.mean(axis=0), range(1, instance.size + 1)
    ahead = [(day + later) % instance.periods for later in range(DAYS_SHOWN)]
    used = np.vstack([np.zeros_like(stock), instance.demand[ahead]]).cumsum(axis=0)  # by each morning
    barred = ~calendar(instance).can_visit[day : day + DAYS_SHOWN]
    about = [
        f"Has {amount(stock[i])} of {quantity(instance, instance.maximum[i])}<br>Forecast: {amount(forecast[i])}"
        for i in nodes
    ]
    return {
        "game": name,
        "day": day,
        "days": game.scenario.days,
        "ended": ended,
        "colour": ACCENT,
        "map": bare_map(instance, about),
        "schedule": day_schedule(game, ACCENT, first=max(day - 1, 0)),
        "targets": tank_levels(instance, stock + takes),
        "due": [] if ended else due(instance, game.scenario, day, stock),
        "columns": ["Today", *(f"Day {day + 1 + later}" for later in range(1, DAYS_SHOWN))],
        "customers": [
            {
                "customer": i,
                "name": instance.names[i],
                "note": f"lasts {min(stock[i] / usual[i], 999):.1f} days" if usual[i] else "no demand",
                "takes": takes[i],
                "full": instance.maximum[i],
                "left": stock[i] - used[:, i],
                "barred": barred[:, i].tolist(),
            }
            for i in nodes
        ],
        "room": 0 if barred[0, 0] else min(instance.fleet_capacity, supply(instance, day, stock)),
        "unit": instance.units.quantity,
        "send": "Send the van" + "s" * (instance.vehicles > 1),
    }


def _score(game: Simulation, rivals: list[Simulation]) -> Table:
    """The rivals as far as the visitor has come."""
    units, days = game.instance.units, len(game.days)
    players = {"You": game} | {each.scenario.strategy.label: replace(each, days=each.days[:days]) for each in rivals}
    dearest, room = max(each.cost.total for each in players.values()), game.instance.maximum[1:].sum()
    rows = [
        {
            "Dispatcher": "▶ You" if each is game else name,
            titled("Cost", units.cost): roughly(each.cost.total, dearest),
            **{title: roughly(getattr(each.cost, part), dearest) for part, title in cost_titles(game.scenario).items()},
            "Fill rate": percent(each.fill_rate),
            titled("In the tanks", units.quantity): roughly(each.closing_stock, room),
        }
        for name, each in sorted(players.items(), key=lambda player: player[1].cost.total)
    ]
    notes = why_hindsight_lost(rivals) if rivals and days == game.scenario.days else []
    return Table(f"The score after {counted(days, 'day')}", rows, notes)
