"""Each customer's reorder point and delivery size, tuned by trying many of them on made-up days.

A customer is tuned alone. A visit is priced as a detour from the neighbours that are likely to be on the same route.
"""

from functools import lru_cache
from statistics import fmean
from typing import NamedTuple

import numpy as np

from irp.model import Instance, Policy
from irp.model.distances import Floats
from irp.model.reach import largest_load
from irp.simulation.calendar import Outlook, calendar
from irp.simulation.demand import repeated, surprise
from irp.simulation.scenario import Scenario, days_of_cover, lone_trips

TRIAL_DAYS = 400
FULL = 1e6  # more days than any tank holds
DEVIATIONS = np.array([*np.arange(0, 5, 0.25), 6, 8])  # the safety stocks that are tried
SPARE_DAYS = np.array([0, 0.5, 1, 2, 3, 5, 8, FULL])  # what a visit may bring beyond the reorder point
DETOUR_SHARE = 0.5  # of the way to that neighbour. docs/benchmarks.md compares the outcome with other safety stocks


class StockLevels(NamedTuple):
    """[node], in days of the forecast."""

    safety: Floats
    spare: Floats

    def reorder_point(self, instance: Instance, today: Outlook) -> Floats:
        """The forecast until a visit is next possible, and what should then be left. The minimum is part of that."""
        return np.minimum(today.demand + np.maximum(instance.minimum, self.safety * today.spread), instance.maximum)

    def target(self, instance: Instance, today: Outlook) -> Floats:
        """What a visit fills up to."""
        if instance.policy is Policy.OU:
            return instance.maximum
        spare = self.spare * instance.demand.mean(axis=0)
        return np.minimum(self.reorder_point(instance, today) + spare, instance.maximum)


def stock_levels(instance: Instance, scenario: Scenario, own_trip: bool = False) -> StockLevels:
    """With `own_trip`, a visit is priced as a drive from the supplier."""
    transfer_rate = scenario.transfer_rate if scenario.transshipment else None
    price = scenario.shortage_cost or 0
    return _tuned(instance, scenario.variation, price, transfer_rate, scenario.safety_stock, own_trip)


@lru_cache(maxsize=32)
def _tuned(
    instance: Instance,
    variation: float,
    price: float,
    transfer_rate: float | None,
    safety: float | None,
    own_trip: bool,
) -> StockLevels:
    safeties = np.array([*np.unique(variation * DEVIATIONS), FULL] if safety is None else [safety])
    spares = SPARE_DAYS if instance.policy is Policy.ML else SPARE_DAYS[-1:]
    trials = StockLevels(*(grid.reshape(-1, 1) for grid in np.meshgrid(safeties, spares)))
    detour = _distance_to_company(instance)
    prices = np.minimum(price, np.inf if transfer_rate is None else transfer_rate * detour)
    cost_factor = fmean(slot.kind.cost_factor for slot in instance.slots)
    visit = lone_trips(instance).min(axis=0) if own_trip else DETOUR_SHARE * cost_factor * detour
    best = _costs(instance, trials, variation, visit, prices).argmin(axis=0)
    return StockLevels(trials.safety[best, 0], trials.spare[best, 0])


def _distance_to_company(instance: Instance) -> Floats:
    """[node]: if tanks last k days, about every k-th neighbour is visited on the same day."""
    cover = days_of_cover(instance)
    rank = int(np.clip(np.median(cover[1:]).round(), 1, instance.size))
    either_way = (instance.distances + instance.distances.T) / 2
    return np.partition(either_way, rank, axis=1)[:, rank]


def _costs(instance: Instance, trials: StockLevels, variation: float, visit: Floats, price: Floats) -> Floats:
    """[trial, node]. Shortages are too rare to count, so each day is charged the shortage that it risks."""
    factors = surprise((np.arange(2000) + 0.5) / 2000, variation)
    covers = np.linspace(0, factors[-1], 400)
    risks = np.maximum(factors - covers[:, None], 0).mean(axis=1)
    draws = np.random.default_rng(0).choice(factors, TRIAL_DAYS)
    extra_holding = instance.holding - instance.holding[0]
    stock = np.tile(instance.start, (len(trials.safety), 1))
    stock[:, 0] = 0
    costs = np.zeros_like(stock)
    days, load = map(calendar(instance).on, range(TRIAL_DAYS)), largest_load(instance)
    for today, forecast, factor in zip(days, repeated(instance.demand, 0, TRIAL_DAYS), draws, strict=True):
        target = np.minimum(trials.target(instance, today), stock + load)
        due = today.can_visit & (stock < trials.reorder_point(instance, today) * (1 - 1e-9))
        stock = np.where(due, target, stock)
        risk = forecast * np.interp(stock / np.where(forecast > 0, forecast, np.inf), covers, risks)
        stock = np.maximum(stock - factor * forecast, 0)
        costs += np.where(due, visit, 0) + risk * price + stock * extra_holding
    return costs
