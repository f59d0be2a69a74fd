"""The plain evaluator: it plays a plan period by period, prices it and names every broken rule.

Every cost that a user sees comes from here.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from irp.model.distances import Floats
from irp.model.errors import InputError, show
from irp.model.instance import Instance, Policy
from irp.model.plan import Plan, Route, tour_of
from irp.model.units import magnitude


@dataclass(frozen=True)
class Cost:
    transport: float
    supplier_holding: float
    customer_holding: float

    @property
    def total(self) -> float:
        return self.transport + self.supplier_holding + self.customer_holding


class Rule(StrEnum):
    FLEET = "fleet"
    ONE_VISIT = "one_visit"
    CAPACITY = "capacity"
    QUANTITY = "quantity"
    MAXIMUM = "maximum"
    ORDER_UP_TO = "order_up_to"
    SUPPLIER_STOCK = "supplier_stock"
    MINIMUM = "minimum"
    CLOSING = "closing"


@dataclass(frozen=True)
class Violation:
    rule: Rule
    period: int
    node: int | None
    message: str

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True, eq=False)
class Evaluation:
    cost: Cost
    stock: Floats  # [0, node] at the start, [t + 1, node] at the end of period t
    delivered: Floats  # [period, node]
    loads: tuple[tuple[float, ...], ...]  # [period][vehicle]
    transport: tuple[tuple[float, ...], ...]  # [period][vehicle]
    violations: tuple[Violation, ...]

    @property
    def feasible(self) -> bool:
        return not self.violations


def tolerance(instance: Instance) -> float:
    """How far an amount may miss a bound: room for rounding, which grows with the amounts."""
    largest = max(instance.maximum[1:].sum(), instance.demand.sum())
    size = magnitude(instance.demand.max() or largest)
    return max(1e-6 * 10.0 ** min(size, 0), 1e-13 * float(largest))


def route_cost(instance: Instance, route: Route) -> float:
    tour = tour_of(route)
    return float(instance.distances[tour[:-1], tour[1:]].sum())


def leg_lengths(instance: Instance, route: Route) -> list[float]:
    """To each stop, and then home."""
    return list(instance.lengths(tour_of(route)).diagonal(1).tolist())


def evaluate(instance: Instance, plan: Plan) -> Evaluation:
    """Price a plan. One that breaks rules is priced too; one that does not fit the instance is an InputError."""
    delivered = _deliveries(instance, plan)
    change = delivered - instance.demand
    change[:, 0] = instance.production - delivered.sum(axis=1)
    stock = np.vstack([instance.start, change]).cumsum(axis=0)

    charged = stock if instance.initial_holding else stock[1:]
    holding = np.maximum(charged, 0).sum(axis=0) * instance.holding
    transport = tuple(tuple(route_cost(instance, route) for route in routes) for routes in plan.periods)
    loads = tuple(tuple(sum(stop.quantity for stop in route) for route in routes) for routes in plan.periods)
    cost = Cost(float(sum(map(sum, transport))), float(holding[0]), float(holding[1:].sum()))

    slack = tolerance(instance)
    violations = tuple(
        Violation(rule, period, node, f"In {instance.period_words(period)}, {what}.")
        for period, routes in enumerate(plan.periods)
        for rule, node, what in (
            *_route_faults(instance, routes, loads[period], slack),
            *_delivery_faults(instance, routes, stock[period], slack),
            *_stock_faults(instance, period, stock[period + 1], slack),
        )
    )
    return Evaluation(cost, stock, delivered, loads, transport, violations)


def _deliveries(instance: Instance, plan: Plan) -> Floats:
    if len(plan.periods) != instance.periods:
        raise InputError(f"The plan has {len(plan.periods)} periods, but the instance has {instance.periods}.")
    delivered = np.zeros_like(instance.demand)
    for period, _, (customer, quantity) in plan.stops():
        if not 1 <= customer <= instance.size:
            raise InputError(
                f"In period {period + 1} the plan visits customer {customer}, "
                f"but the customers are numbered 1 to {instance.size}."
            )
        delivered[period, customer] += quantity
    if not np.isfinite(delivered).all():
        raise InputError("The plan has a quantity that is not a finite number.")
    return delivered


Faults = Iterator[tuple[Rule, int | None, str]]


def _route_faults(instance: Instance, routes: tuple[Route, ...], loads: tuple[float, ...], slack: float) -> Faults:
    if len(routes) > instance.vehicles:
        yield Rule.FLEET, None, f"there are {len(routes)} routes for a fleet of {instance.vehicles}"
    for customer, visits in Counter(stop.customer for route in routes for stop in route).items():
        if visits > 1:
            yield Rule.ONE_VISIT, customer, f"{instance.names[customer]} is visited {visits} times"
    for vehicle, load in enumerate(loads, 1):
        if load > instance.capacity + slack:
            yield Rule.CAPACITY, None, f"vehicle {vehicle} carries {show(load)} but holds {show(instance.capacity)}"


def _delivery_faults(instance: Instance, routes: tuple[Route, ...], before: Floats, slack: float) -> Faults:
    room = (instance.maximum - before).tolist()
    for i, quantity in (stop for route in routes for stop in route):
        name = instance.names[i]
        if quantity < -slack:
            yield Rule.QUANTITY, i, f"{name} gets a negative quantity, {show(quantity)}"
        elif quantity > room[i] + slack:
            yield Rule.MAXIMUM, i, f"{name} gets {show(quantity)} but has room for only {show(room[i])}"
        elif instance.policy is Policy.OU and quantity < room[i] - slack:
            yield Rule.ORDER_UP_TO, i, f"{name} gets {show(quantity)} but needs {show(room[i])} to be filled up"


def _stock_faults(instance: Instance, period: int, after: Floats, slack: float) -> Faults:
    missing, least = instance.minimum - after, instance.least_stock[period]
    for i in np.flatnonzero(least - after > slack).tolist():
        if missing[i] <= slack:
            level = f"{show(after[i])}, below its closing stock of {show(least[i])}"
            yield Rule.CLOSING, i, f"{instance.names[i]} ends with {level}"
        elif i == 0:
            yield Rule.SUPPLIER_STOCK, 0, f"the supplier runs out: it is {show(missing[0])} short"
        elif instance.minimum[i] == 0:
            yield Rule.MINIMUM, i, f"{instance.names[i]} runs out: it is {show(missing[i])} short"
        else:
            level = f"{show(after[i])}, below its minimum of {show(instance.minimum[i])}"
            yield Rule.MINIMUM, i, f"{instance.names[i]} falls to {level}"
