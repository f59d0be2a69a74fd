"""The plain evaluator: it plays a plan period by period, prices it and names every broken rule.

Every cost that a user sees comes from here.
"""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from irp.model.distances import Floats
from irp.model.errors import InputError, show
from irp.model.instance import Instance, Policy
from irp.model.plan import Plan, Route, tour_of
from irp.model.units import magnitude

SHIFT_TOLERANCE = 1e-6  # minutes


@dataclass(frozen=True)
class Cost:
    transport: float  # with the fixed costs of the vehicles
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
    SHIFT = "shift"
    CLOSED = "closed"
    LOCK = "lock"


@dataclass(frozen=True)
class Violation:
    rule: Rule
    period: int
    node: int | None
    message: str
    slot: int | None = None  # of the route that is overloaded, or of the last trip of a shift that runs over

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True, eq=False)
class Evaluation:
    cost: Cost
    stock: Floats  # [0, node] at the start, [t + 1, node] at the end of period t
    delivered: Floats  # [period, node]
    loads: tuple[tuple[float, ...], ...]  # [period][slot]
    transport: tuple[tuple[float, ...], ...]  # [period][slot]. A vehicle's first trip bears its fixed cost
    violations: tuple[Violation, ...]
    minutes: tuple[tuple[float, ...], ...]  # [period][slot]: loading, driving and unloading
    fixed_cost: float  # the part of the transport cost that does not depend on the distance
    trips: int

    @property
    def feasible(self) -> bool:
        return not self.violations


def tolerance(instance: Instance) -> float:
    """How far an amount may miss a bound: room for rounding, which grows with the amounts."""
    largest = max(instance.maximum[1:].sum(), instance.demand.sum())
    size = magnitude(instance.demand.max() or largest)
    return max(1e-6 * 10.0 ** min(size, 0), 1e-13 * float(largest))


def route_cost(instance: Instance, route: Route) -> float:
    """Before its vehicle's cost factor and fixed cost."""
    tour = tour_of(route)
    return float(instance.distances[tour[:-1], tour[1:]].sum())


def route_minutes(instance: Instance, route: Route) -> float:
    if not (route and instance.timed):
        return 0.0
    tour = tour_of(route)
    return float(instance.service[tour[:-1]].sum() + instance.durations[tour[:-1], tour[1:]].sum())


def transport_costs(instance: Instance, routes: tuple[Route, ...]) -> tuple[float, ...]:
    """Of each route of one period."""
    return tuple(
        instance.slot(k).kind.cost_factor * route_cost(instance, route) + fixed
        for k, (route, fixed) in enumerate(zip(routes, fixed_costs(instance, routes), strict=True))
    )


def fixed_costs(instance: Instance, routes: tuple[Route, ...]) -> Iterator[float]:
    for k, route in enumerate(routes):
        slot = instance.slot(k)
        is_first_trip = route and not any(routes[k - slot.trip : k])
        yield slot.kind.fixed_cost if is_first_trip else 0.0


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
    transport = tuple(transport_costs(instance, routes) for routes in plan.periods)
    minutes = tuple(tuple(route_minutes(instance, route) for route in routes) for routes in plan.periods)
    fixed = sum(sum(fixed_costs(instance, routes)) for routes in plan.periods)
    loads = tuple(tuple(sum(stop.quantity for stop in route) for route in routes) for routes in plan.periods)
    cost = Cost(float(sum(map(sum, transport))), float(holding[0]), float(holding[1:].sum()))

    slack = tolerance(instance)
    violations = tuple(
        Violation(fault.rule, period, fault.node, f"In {instance.period_words(period)}, {fault.what}.", fault.slot)
        for period, routes in enumerate(plan.periods)
        for fault in (
            *_route_faults(instance, routes, loads[period], slack),
            *_shift_faults(instance, routes, minutes[period]),
            *_closed_faults(instance, period, routes),
            *_lock_faults(instance, period, routes),
            *_delivery_faults(instance, routes, stock[period], slack),
            *_stock_faults(instance, period, stock[period + 1], slack),
        )
    )
    return Evaluation(
        cost, stock, delivered, loads, transport, violations, minutes, float(fixed), len([*plan.routes()])
    )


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


class Fault(NamedTuple):
    rule: Rule
    node: int | None
    what: str
    slot: int | None = None


Faults = Iterator[Fault]


def _route_faults(instance: Instance, routes: tuple[Route, ...], loads: tuple[float, ...], slack: float) -> Faults:
    count, most = len(routes) if instance.fleet else sum(map(bool, routes)), len(instance.slots)
    if count > most:
        trips = f" that can make {most} trips" if most > instance.vehicles else ""
        yield Fault(Rule.FLEET, None, f"there are {count} routes for a fleet of {instance.vehicles}{trips}")
    for customer, visits in Counter(stop.customer for route in routes for stop in route).items():
        if visits > 1:
            yield Fault(Rule.ONE_VISIT, customer, f"{instance.names[customer]} is visited {visits} times")
    for k, load in enumerate(loads):
        slot = instance.slot(k)
        if load > slot.kind.capacity + slack:
            vehicle = slot.name if instance.fleet else f"vehicle {k + 1}"
            when = f" on trip {slot.trip + 1}" if slot.kind.trips > 1 else ""
            what = f"{vehicle} carries {show(load)}{when} but holds {show(slot.kind.capacity)}"
            yield Fault(Rule.CAPACITY, None, what, k)


def _shift_faults(instance: Instance, routes: tuple[Route, ...], minutes: tuple[float, ...]) -> Faults:
    last_trips = {instance.slot(k).vehicle: k for k, route in enumerate(routes) if route}
    for k in last_trips.values():
        slot = instance.slot(k)
        worked, shift = sum(minutes[k - slot.trip : k + 1]), slot.kind.shift
        if shift is not None and worked > shift + SHIFT_TOLERANCE:
            shown = math.ceil(10 * worked - 1e-6) / 10  # never rounded down to the shift itself
            yield Fault(
                Rule.SHIFT, None, f"{slot.name} works {show(shown)} minutes but has a shift of {show(shift)}", k
            )


def _closed_faults(instance: Instance, period: int, routes: tuple[Route, ...]) -> Faults:
    closed = instance.closed[period]
    if closed[0] and any(routes):
        yield Fault(Rule.CLOSED, 0, "a vehicle goes out although the supplier is closed")
    for i in (i for route in routes for i, _ in route if closed[i]) if closed.any() else ():
        yield Fault(Rule.CLOSED, i, f"{instance.names[i]} is visited although it is closed")


def _lock_faults(instance: Instance, period: int, routes: tuple[Route, ...]) -> Faults:
    if not instance.locks:
        return
    visits = {(period, stop.customer) for route in routes for stop in route}
    for _, i in sorted(visits & instance.locks.forbidden):
        yield Fault(Rule.LOCK, i, f"{instance.names[i]} is visited although that is forbidden")
    for _, i in sorted(visit for visit in instance.locks.kept - visits if visit[0] == period):
        yield Fault(Rule.LOCK, i, f"{instance.names[i]} is not visited although that visit is locked")


def _delivery_faults(instance: Instance, routes: tuple[Route, ...], before: Floats, slack: float) -> Faults:
    room = (instance.maximum - before).tolist()
    for i, quantity in (stop for route in routes for stop in route):
        name = instance.names[i]
        if quantity < -slack:
            yield Fault(Rule.QUANTITY, i, f"{name} gets a negative quantity, {show(quantity)}")
        elif quantity > room[i] + slack:
            yield Fault(Rule.MAXIMUM, i, f"{name} gets {show(quantity)} but has room for only {show(room[i])}")
        elif instance.policy is Policy.OU and quantity < room[i] - slack:
            yield Fault(Rule.ORDER_UP_TO, i, f"{name} gets {show(quantity)} but needs {show(room[i])} to be filled up")


def _stock_faults(instance: Instance, period: int, after: Floats, slack: float) -> Faults:
    missing, least = instance.minimum - after, instance.least_stock[period]
    for i in np.flatnonzero(least - after > slack).tolist():
        if missing[i] <= slack:
            level = f"{show(after[i])}, below its closing stock of {show(least[i])}"
            yield Fault(Rule.CLOSING, i, f"{instance.names[i]} ends with {level}")
        elif i == 0:
            yield Fault(Rule.SUPPLIER_STOCK, 0, f"the supplier runs out: it is {show(missing[0])} short")
        elif instance.minimum[i] == 0:
            yield Fault(Rule.MINIMUM, i, f"{instance.names[i]} runs out: it is {show(missing[i])} short")
        else:
            level = f"{show(after[i])}, below its minimum of {show(instance.minimum[i])}"
            yield Fault(Rule.MINIMUM, i, f"{instance.names[i]} falls to {level}")
