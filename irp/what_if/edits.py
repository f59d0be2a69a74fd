"""What-if edits to one customer's visits. Its quantities follow; everyone else's stay as they are.

An edited plan may break a rule: ask the evaluator. Periods count from 0.
"""

from collections.abc import Collection

import numpy as np

from irp.model import Instance, Plan, Policy, Route, Stop
from irp.model.distances import Floats
from irp.model.evaluation import SHIFT_TOLERANCE, route_minutes, tolerance
from irp.model.plan import tour_of
from irp.planning.places import detours_of

Place = tuple[int, int]  # a slot, and a position in its route


def visits(plan: Plan, customer: int) -> list[int]:
    """The periods in which the customer is visited."""
    return list(_places(plan, customer))


def drop_visit(instance: Instance, plan: Plan, period: int, customer: int) -> Plan:
    return reschedule(instance, plan, customer, set(visits(plan, customer)) - {period})


def add_visit(instance: Instance, plan: Plan, period: int, customer: int) -> Plan:
    return reschedule(instance, plan, customer, {*visits(plan, customer), period})


def move_visit(instance: Instance, plan: Plan, period: int, customer: int, *, to: int) -> Plan:
    return reschedule(instance, plan, customer, set(visits(plan, customer)) - {period} | {to})


def reschedule(instance: Instance, plan: Plan, customer: int, periods: Collection[int]) -> Plan:
    """Visit the customer in just these periods. A new visit takes the cheapest detour with room and time."""
    others = [[tuple(stop for stop in route if stop.customer != customer) for route in day] for day in plan.periods]
    places = {period: place for period, place in _places(plan, customer).items() if period in periods}
    shipped = np.array([sum(map(_load, routes)) for routes in others])
    supply = instance.supplier.start + (instance.production - shipped).cumsum()
    space = np.zeros(instance.periods)
    space[list(periods)] = instance.capacity
    for period, (slot, _) in places.items():
        space[period] = _room(instance, others[period], slot)

    for period in sorted(set(periods) - set(places)):
        routes = others[period]
        idle = len(instance.slots) - len(routes)
        routes += [()] * (idle if instance.fleet else min(idle, 1))  # of vehicles that are alike, any one will do
        options = _detours(instance, routes, customer)
        for place in (*options, options[0]):  # if no vehicle has room, overload the nearest
            places[period], space[period] = place, _room(instance, routes, place[0])
            if _quantities(instance, customer, periods, space, supply)[period] <= space[period] + tolerance(instance):
                break

    quantities = _quantities(instance, customer, periods, space, supply)
    for period, (slot, position) in places.items():
        route = others[period][slot]
        others[period][slot] = (*route[:position], Stop(customer, float(quantities[period])), *route[position:])
    return Plan.of(others, instance)


def _places(plan: Plan, customer: int) -> dict[int, Place]:
    return {
        period: (slot, position)
        for period, slot, route in plan.routes()
        for position, stop in enumerate(route)
        if stop.customer == customer
    }


def _load(route: Route) -> float:
    return sum(stop.quantity for stop in route)


def _room(instance: Instance, routes: list[Route], slot: int) -> float:
    return instance.slot(slot).kind.capacity - _load(routes[slot])


def _detours(instance: Instance, routes: list[Route], customer: int) -> list[Place]:
    """The best place in each route, the cheapest first. Those beyond a shift count only if all of them are."""
    options = []
    for slot, route in enumerate(routes):
        _, trip, kind, _ = instance.slot(slot)
        own, way = routes[slot - trip : slot - trip + kind.trips], np.array(tour_of(route))
        costs = kind.cost_factor * detours_of(instance.distances, way, customer) + (0 if any(own) else kind.fixed_cost)
        worked = sum(route_minutes(instance, each) for each in own) + (0 if route else instance.service[0])
        minutes = worked + instance.service[customer] + detours_of(instance.durations, way, customer)
        is_late = minutes > (np.inf if kind.shift is None else kind.shift + SHIFT_TOLERANCE)
        position = int(np.lexsort((costs, is_late))[0])
        options.append((is_late[position], costs[position], slot, position))
    options.sort()
    return [(slot, position) for is_late, _, slot, position in options if is_late == options[0][0]]


def _quantities(instance: Instance, customer: int, periods: Collection[int], space: Floats, supply: Floats) -> Floats:
    """[period]: what the visits bring, given the `space` left on their vehicles and the `supply` left by others.

    Under maximum-level: the cheapest quantities that fit, or else those it needs, whether they fit or not.
    """
    demand, start = instance.demand[:, customer], instance.start[customer]
    # These, and the amounts below, are totals received by the end of each period.
    needed = np.maximum(instance.least_stock[:, customer] - start + demand.cumsum(), 0)
    full = instance.maximum[customer] - start + demand.cumsum() - demand
    unlimited = np.where(np.isin(range(instance.periods), list(periods)), np.inf, 0)

    received = _earliest(full, unlimited)
    if instance.policy is Policy.ML:
        space = space.clip(0)
        most = _earliest(np.minimum(full, supply.clip(0)), space)
        if (most < needed - tolerance(instance)).any():
            most = np.minimum(received, _latest(needed, unlimited))
        elif instance.holding[customer] >= instance.holding[0]:
            most = np.minimum(most, _latest(needed, space))
        received = most
    return np.diff(received, prepend=0)


def _earliest(ceiling: Floats, space: Floats) -> Floats:
    """Running totals that stay under the ceiling, with everything brought as early as there is space."""
    totals = np.minimum.accumulate(ceiling[::-1])[::-1]
    for period in range(len(totals)):
        totals[period] = min(totals[period], (totals[period - 1] if period else 0) + space[period])
    return totals


def _latest(floor: Floats, space: Floats) -> Floats:
    """Running totals that stay above the floor, with everything brought as late as there is space."""
    totals = floor.copy()
    for period in range(len(totals) - 1, 0, -1):
        totals[period - 1] = max(totals[period - 1], totals[period] - space[period])
    return totals
