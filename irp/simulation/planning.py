"""Ask the MA for a plan of the coming days, from the stock as it is now."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from irp.model import Customer, Instance, Parameters, Plan, Policy, Route, StopSignal, Supplier
from irp.model.distances import Floats
from irp.model.units import LARGEST_AMOUNT, magnitude
from irp.search import fittest_plan
from irp.simulation.demand import repeated

ROUTING = Parameters(population=4, generations=2, pvns=1)
DEEPEST = 600  # rounds of a VNS: there are many plans to make


@dataclass(frozen=True, kw_only=True, repr=False)
class _Window(Instance):
    """An instance that takes its distances as they are, and whose reserves may differ from day to day."""

    driving: Floats = field(compare=False)
    reserves: Floats = field(compare=False)

    @cached_property
    def distances(self) -> Floats:
        return self.driving

    @cached_property
    def least_stock(self) -> Floats:
        return self.reserves


def plan_ahead(
    instance: Instance,
    day: int,
    stock: Floats,
    demand: Floats,
    reserves: Floats,
    search: Parameters,
    stop: StopSignal,
    start: Plan | None = None,
) -> Plan:
    """For as many days as `demand` has rows. It may overload the vans, where nothing else keeps the reserves.

    What no tank can hold is not planned for: first the reserve gives way, and then the demand.
    """
    demand = np.minimum(demand, instance.maximum)
    reserves = np.minimum(reserves, instance.maximum - demand)
    plenty = float(instance.maximum[1:].sum() + demand.sum())
    # The search's tolerances suit amounts in the hundreds, and the model's limit is 1e12.
    unit = 10.0 ** max(magnitude(float(demand[:, 1:].mean())) - 2, magnitude(plenty) - 11)
    holding = np.minimum(instance.holding * unit, LARGEST_AMOUNT)
    production = np.minimum(repeated(instance.production, day, len(demand)), plenty)
    supplier = Supplier(
        x=instance.x[0],
        y=instance.y[0],
        start=min(stock[0], plenty) / unit,
        production=tuple(production / unit),
        holding=holding[0],
    )
    customers = tuple(
        Customer(
            name=customer.name,
            x=customer.x,
            y=customer.y,
            start=min(stock[i], customer.maximum) / unit,
            maximum=customer.maximum / unit,
            demand=tuple(demand[:, i] / unit),
            holding=holding[i],
        )
        for i, customer in enumerate(instance.customers, 1)
    )
    window = _Window(
        supplier=supplier,
        customers=customers,
        periods=len(demand),
        capacity=min(instance.capacity, plenty) / unit,
        vehicles=instance.vehicles,
        policy=instance.policy,
        driving=instance.distances,
        reserves=reserves / unit,
    )
    return _scaled(_best(window, search, stop, start and _scaled(start, 1 / unit)), unit)


def best_routes(instance: Instance, loads: Sequence[Route], stop: StopSignal) -> list[list[int]]:
    """Tours that bring the same customers the same amounts as these vanloads, by a shorter way."""
    stops = [stop for load in loads for stop in load]
    if not stops:
        return []
    nodes, unit = [0, *(customer for customer, _ in stops)], max(quantity for _, quantity in stops)
    amounts = [max(quantity / unit, 1e-5) for _, quantity in stops]
    window = _Window(
        supplier=Supplier(x=instance.x[0], y=instance.y[0], start=len(nodes), production=0, holding=0),
        customers=tuple(
            Customer(name=str(i), x=instance.x[i], y=instance.y[i], start=0, maximum=amount, demand=amount, holding=0)
            for i, amount in zip(nodes[1:], amounts, strict=True)
        ),
        periods=1,
        capacity=min(instance.capacity / unit, len(nodes)),
        vehicles=instance.vehicles,
        policy=Policy.OU,
        driving=instance.distances[np.ix_(nodes, nodes)],
        reserves=np.zeros((1, len(nodes))),
    )
    number = {node: i for i, node in enumerate(nodes)}
    start = Plan.of([[[(number[customer], 0) for customer, _ in load] for load in loads]])
    return [[nodes[i] for i, _ in route] for route in _best(window, ROUTING, stop, start).periods[0]]


def _best(window: _Window, search: Parameters, stop: StopSignal, start: Plan | None) -> Plan:
    return fittest_plan(window, search.replace(vns_depth=min(3 * window.size, DEEPEST)), stop, start)


def _scaled(plan: Plan, factor: float) -> Plan:
    return Plan.of((((i, q * factor) for i, q in route) for route in routes) for routes in plan.periods)
