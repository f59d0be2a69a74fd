"""A person as the strategy: they choose each day's customers, and the routes and quantities are the reorder point's."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from irp.model import StopSignal
from irp.model.distances import Floats
from irp.model.errors import whole_number
from irp.model.evaluation import tolerance
from irp.model.wording import listed
from irp.simulation.calendar import calendar
from irp.simulation.day import live_through
from irp.simulation.record import Simulation, percent
from irp.simulation.scenario import Strategy
from irp.simulation.stock_levels import stock_levels
from irp.simulation.strategies import dispatch


def with_another_day(game: Simulation, chosen: Iterable[object], demand: Floats) -> Simulation:
    """`demand` is that of all the days."""
    instance, scenario, day, stock = game.instance, game.scenario, len(game.days), game.stock[-1]
    customers = [whole_number(each, "A customer", "customer", 1, instance.size) for each in chosen]
    routes = dispatch(instance, scenario, day, stock, sorted(set(customers)), StopSignal())
    return replace(game, days=(*game.days, live_through(instance, scenario, day, stock, routes, demand[day])))


def usual_deliveries(game: Simulation, day: int) -> Floats:
    """[node]: what a visit on that day brings if there is room for it. Nothing, where no visit is possible."""
    instance, stock = game.instance, game.stock[day]
    today = calendar(instance).on(day)
    targets = stock_levels(instance, game.scenario).target(instance, today)
    deliveries = np.where(today.can_visit, targets - stock, 0).clip(0, None)
    deliveries[0] = 0
    return deliveries


def left_wanting(game: Simulation, chosen: Iterable[int]) -> list[int]:
    """Those of the last day's chosen customers who got less than usual, or nothing."""
    missing = usual_deliveries(game, len(game.days) - 1) - game.days[-1].delivered
    return [i for i in sorted(chosen) if missing[i] > tolerance(game.instance)]


def _best_blind(rivals: Sequence[Simulation]) -> Simulation:
    blind = (rival for rival in rivals if rival.scenario.strategy is not Strategy.HINDSIGHT)
    return min(blind, key=lambda rival: rival.cost.total)


def has_won(game: Simulation, rivals: Sequence[Simulation]) -> bool:
    """A draw counts, and hindsight does not."""
    return game.cost.total <= _best_blind(rivals).cost.total * (1 + 1e-9)


def verdict(game: Simulation, rivals: Sequence[Simulation]) -> str:
    cost, best = game.cost.total, _best_blind(rivals)
    beaten = [rival.scenario.strategy.words for rival in rivals if cost < rival.cost.total * (1 - 1e-9)]
    sentences = [f"You met {percent(game.fill_rate)} of the demand for {game.instance.units.money(cost)}."]
    if beaten:
        sentences.append(f"That beats {listed(beaten)}.")
    if best.cost.total and not has_won(game, rivals):
        sentences.append(f"It is {cost / best.cost.total - 1:.1%} more than {best.scenario.strategy.words} cost.")
    elif not beaten and has_won(game, rivals):
        sentences.append(f"That equals {best.scenario.strategy.words}.")
    if beaten and game.closing_stock < 0.75 * min(rival.closing_stock for rival in rivals):
        sentences.append("But you left far less in the tanks than they did, which tomorrow would pay for.")
    return " ".join(sentences)
