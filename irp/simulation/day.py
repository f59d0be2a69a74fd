"""One day, by the rules: deliveries, demand, transfers, lost sales and holding cost. Every strategy is priced here."""

from collections.abc import Iterable
from dataclasses import astuple, dataclass
from typing import NamedTuple

import numpy as np

from irp.model import Instance, Route
from irp.model.distances import Floats
from irp.model.evaluation import tolerance, transport_costs
from irp.simulation.calendar import calendar
from irp.simulation.scenario import Scenario


class Transfer(NamedTuple):
    source: int  # customers, from 1
    target: int
    quantity: float


@dataclass(frozen=True)
class SimulationCost:
    transport: float = 0.0
    holding: float = 0.0  # the supplier's too
    shortage: float = 0.0
    transshipment: float = 0.0

    @property
    def total(self) -> float:
        return self.transport + self.holding + self.shortage + self.transshipment

    @classmethod
    def sum(cls, costs: Iterable["SimulationCost"]) -> "SimulationCost":
        return cls(*map(sum, zip(*map(astuple, costs), strict=True)))


COST_TITLES = {"transport": "Driving", "holding": "Holding", "shortage": "Lost sales", "transshipment": "Transfers"}


@dataclass(frozen=True, eq=False)
class Day:
    """The arrays go by node: 0 is the supplier."""

    routes: tuple[Route, ...]  # as in a period of a plan
    delivered: Floats
    demand: Floats
    transfers: tuple[Transfer, ...]
    lost: Floats
    stock: Floats  # in the evening
    cost: SimulationCost


def live_through(
    instance: Instance, scenario: Scenario, day: int, stock: Floats, routes: tuple[Route, ...], demand: Floats
) -> Day:
    """From the morning's stock to the evening's. The scenario is a resolved one."""
    delivered = np.zeros_like(stock)
    for customer, quantity in (stop for route in routes for stop in route):
        delivered[customer] += quantity
    left = stock + delivered - demand
    left[0] = supply(instance, day, stock) - delivered.sum()
    left[(left < 0) & (left > -0.01 * tolerance(instance))] = 0  # rounding is no shortage

    transfers = _transfers(instance, scenario, day, left) if scenario.transshipment else ()
    lost, left = np.maximum(-left, 0) + 0.0, np.maximum(left, 0) + 0.0
    lost[0] = 0
    cost = SimulationCost(
        transport=float(sum(transport_costs(instance, routes))),
        holding=float((left * instance.holding).sum()),
        shortage=float(lost.sum() * (scenario.shortage_cost or 0)),
        transshipment=float(sum(q * instance.distances[i, j] * scenario.transfer_rate for i, j, q in transfers)),
    )
    return Day(routes, delivered, demand, transfers, lost, left, cost)


def supply(instance: Instance, day: int, stock: Floats) -> float:
    """The most that the supplier can ship today."""
    return float(stock[0] + instance.production[day % instance.periods])


def _transfers(instance: Instance, scenario: Scenario, day: int, left: Floats) -> tuple[Transfer, ...]:
    """Moves stock within `left`: the nearest pair first, for as long as a transfer is cheaper than a lost sale."""
    on_offer = np.where(calendar(instance).closed[day], 0, left)[1:]  # who is closed neither gives nor gets
    sources, targets = np.flatnonzero(on_offer > 0) + 1, np.flatnonzero(on_offer < 0) + 1
    prices = instance.distances[np.ix_(sources, targets)].ravel() * scenario.transfer_rate
    worthwhile = np.flatnonzero(prices < (scenario.shortage_cost or 0))
    transfers, unserved, stocked = [], len(targets), len(sources)
    for pair in worthwhile[np.argsort(prices[worthwhile], kind="stable")].tolist():
        source, target = int(sources[pair // len(targets)]), int(targets[pair % len(targets)])
        if (quantity := float(min(left[source], -left[target]))) > 0:
            transfers.append(Transfer(source, target, quantity))
            left[source] -= quantity
            left[target] += quantity
            unserved, stocked = unserved - (left[target] == 0), stocked - (left[source] == 0)
            if not unserved or not stocked:
                break
    return tuple(transfers)
