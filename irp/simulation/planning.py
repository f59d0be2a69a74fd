"""Ask the MA for a plan of the coming days, from the stock as it is now."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from irp.model import Customer, Instance, Parameters, Plan, Policy, Route, StopSignal, Supplier
from irp.model.distances import Floats
from irp.model.units import LARGEST_AMOUNT, magnitude
from irp.search import fittest_plan
from irp.simulation.calendar import calendar
from irp.simulation.demand import repeated

ROUTING = Parameters(population=4, generations=2, pvns=1)
DEEPEST = 600  # rounds of a VNS: there are many plans to make


@dataclass(frozen=True, kw_only=True, repr=False)
class _Window(Instance):
    """An instance that takes its distances and durations as they are, and whose reserves may differ from day to day."""

    driving: Floats = field(compare=False)
    minutes: Floats = field(compare=False)
    reserves: Floats = field(compare=False)

    @cached_property
    def distances(self) -> Floats:
        return self.driving

    @cached_property
    def durations(self) -> Floats:
        return self.minutes

    @cached_property
    def directed(self) -> bool:
        return any(not np.array_equal(table, table.T) for table in (self.driving, self.minutes))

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
    """For as many days as `demand` has rows. It may overload or overwork a van, if nothing else keeps the reserves."""
    can_visit = calendar(instance).can_visit[day : day + len(demand)]
    demand, reserves = _within_the_tanks(instance, stock, can_visit, demand, reserves)
    closed = [(np.flatnonzero(~days) + 1).tolist() for days in can_visit.T]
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
        service=instance.supplier.service,
        closed=tuple(closed[0]),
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
            service=customer.service,
            closed=tuple(closed[i]),
        )
        for i, customer in enumerate(instance.customers, 1)
    )
    window = _Window(
        supplier=supplier,
        customers=customers,
        periods=len(demand),
        **_vehicles(instance, lambda capacity: min(capacity, plenty) / unit),
        policy=instance.policy,
        driving=instance.distances,
        minutes=instance.durations,
        reserves=reserves / unit,
    )
    return _scaled(_best(window, search, stop, start and _scaled(start, 1 / unit)), unit)


def _within_the_tanks(
    instance: Instance, stock: Floats, can_visit: NDArray[np.bool_], demand: Floats, reserves: Floats
) -> tuple[Floats, Floats]:
    """What no tank can hold until its next visit is not planned for: first the reserve gives way, then the demand."""
    demand, reserves, most = demand.copy(), reserves.copy(), np.minimum(stock, instance.maximum)
    for day in range(len(demand)):
        most = np.where(can_visit[day], instance.maximum, most)
        demand[day] = np.minimum(demand[day], most)
        most = most - demand[day]
        reserves[day] = np.minimum(reserves[day], most)
    return demand, reserves


def _vehicles(instance: Instance, scaled: Callable[[float], float]) -> dict[str, Any]:
    """Those of the instance, for a window whose amounts are scaled."""
    if instance.fleet:
        return {"fleet": tuple(replace(kind, capacity=scaled(kind.capacity)) for kind in instance.fleet)}
    return {"capacity": scaled(instance.capacity), "vehicles": instance.vehicles}


def best_routes(instance: Instance, loads: Sequence[Route], stop: StopSignal) -> list[list[int]]:
    """Tours that bring the same customers the same amounts as these vanloads, by a cheaper way within the shifts."""
    stops = [stop for load in loads for stop in load]
    if not stops:
        return []
    nodes, unit = [0, *(customer for customer, _ in stops)], max(quantity for _, quantity in stops)
    amounts = [max(quantity / unit, 1e-5) for _, quantity in stops]
    places: list[dict[str, Any]] = [
        {"x": node.x, "y": node.y, "service": node.service, "holding": 0} for node in instance.nodes
    ]
    window = _Window(
        supplier=Supplier(start=len(nodes), production=0, **places[0]),
        customers=tuple(
            Customer(name=str(i), start=0, maximum=amount, demand=amount, **places[i])
            for i, amount in zip(nodes[1:], amounts, strict=True)
        ),
        periods=1,
        **_vehicles(instance, lambda capacity: min(capacity / unit, len(nodes))),
        policy=Policy.OU,
        driving=instance.distances[np.ix_(nodes, nodes)],
        minutes=instance.durations[np.ix_(nodes, nodes)],
        reserves=np.zeros((1, len(nodes))),
    )
    number = {node: i for i, node in enumerate(nodes)}
    start = Plan.of([[[(number[customer], 0) for customer, _ in load] for load in loads]])
    return [[nodes[i] for i, _ in route] for route in _best(window, ROUTING, stop, start).periods[0]]


def _best(window: _Window, search: Parameters, stop: StopSignal, start: Plan | None) -> Plan:
    return fittest_plan(window, search.replace(vns_depth=min(3 * window.size, DEEPEST)), stop, start)


def _scaled(plan: Plan, factor: float) -> Plan:
    return Plan.of((((i, q * factor) for i, q in route) for route in routes) for routes in plan.periods)
