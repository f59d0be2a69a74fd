"""The best visits for one customer, with everyone else's fixed: a shortest path through the periods.

A label is one way to get through the first periods: how much the customer has received, and at what cost. A label
with less received at a higher cost is dropped. Under order-up-to that leaves one label for each possible last visit.
"""

from typing import NamedTuple

import numpy as np

from irp.search.chromosome import NO_VISIT
from irp.search.jit import Floats, Integers, as_int, inline, inner, unsigned
from irp.search.problem import AFTER, BARRED, BEFORE, KEPT, Problem, way
from irp.search.vns.fleet_moves import visit_price
from irp.search.vns.routes import Routes, beside, depot, insert, remove, route_of
from irp.search.work import DETOUR, DRIVER, LABEL, PLANNING, spend

LOOK_AHEAD = 6  # under maximum-level, the most periods for which a delivery of just enough is tried
SHORT_ROUTE = 30  # stops. On a longer route a visit is tried only beside the supplier
NEAR_STOPS = 6  # and beside so many of the nearest stops
USUAL_CHOICES = 4  # quantities that are tried for a visit under maximum-level
RECEIVED, COST = range(2)
PARENT, ROUTE = range(2)


class Planner(NamedTuple):
    toll: Floats  # [r]: added to the price of a visit, to steer customers off a route or onto it
    detour: Floats  # [r]: the price of a visit
    place: Integers  # [r]: the stop after which that visit would go
    spare: Floats  # [t]: what the supplier can give this customer in all, by then
    labels: Floats  # [periods done, label, RECEIVED or COST]
    origin: Integers  # [periods done, label, PARENT or ROUTE]
    label_count: Integers  # [periods done]


def new_planner(problem: Problem) -> Planner:
    routes, labels = problem.periods * problem.vehicles, (problem.periods + 1, problem.periods + 16, 2)
    return Planner(
        toll=np.zeros(routes),
        detour=np.zeros(routes),
        place=np.zeros(routes, dtype=np.int64),
        spare=np.zeros(problem.periods),
        labels=np.zeros(labels),
        origin=np.zeros(labels, dtype=np.int64),
        label_count=np.zeros(problem.periods + 1, dtype=np.int64),
    )


@inner
def take_out(problem: Problem, routes: Routes, i: int) -> None:
    for t in range(problem.periods):
        if routes.route[t, i] != NO_VISIT:
            remove(problem, routes, t, i)


@inner
def put_back(problem: Problem, routes: Routes, planner: Planner, i: int, penalty: float, work: Integers) -> None:
    """Give a customer with no visits its cheapest ones: detours, holding cost and a penalty for each unit of excess."""
    _find_spare_supply(problem, routes, planner)
    labels, origin = planner.labels, planner.origin
    planner.label_count[0], labels[0, 0, RECEIVED], labels[0, 0, COST] = 1, 0.0, 0.0
    for t in range(problem.periods):
        if problem.rule[i, t] != BARRED:
            _price_detours(problem, routes, planner, i, t, work)
            if problem.mixed:
                _price_drivers(problem, routes, planner, i, t, penalty, work)
        _extend_labels(problem, routes, planner, i, t, penalty)
        spend(work, LABEL, planner.label_count[t] * problem.vehicles * (1 if problem.fill_up else USUAL_CHOICES))
    spend(work, PLANNING, problem.periods)

    label = 0
    for other in range(planner.label_count[problem.periods]):
        if labels[problem.periods, other, COST] < labels[problem.periods, label, COST]:
            label = other
    for t in range(problem.periods - 1, -1, -1):
        parent, r = origin[t + 1, label, PARENT], origin[t + 1, label, ROUTE]
        if r != NO_VISIT:
            quantity = labels[t + 1, label, RECEIVED] - labels[t, parent, RECEIVED]
            insert(problem, routes, t, i, planner.place[r], as_int(AFTER), quantity)
        label = parent


@inline
def _price_detours(problem: Problem, routes: Routes, planner: Planner, i: int, t: int, work: Integers) -> None:
    """The cheapest insertion into each route of a period."""
    any_long = False
    for k in range(problem.vehicles):
        r, stop = t * problem.vehicles + k, beside(routes, t, depot(problem, k), BEFORE)
        long = routes.size[r] > SHORT_ROUTE
        any_long |= long
        least, place = np.inf, stop
        places = 2 if long else routes.size[r] + 1
        spend(work, DETOUR, places + 2 * NEAR_STOPS * long)
        for _ in range(places):
            detour = _detour(problem, routes, t, i, stop)
            if detour < least:
                least, place = detour, stop
            stop = beside(routes, t, stop, AFTER)
        planner.detour[r], planner.place[r] = least + planner.toll[r], place
    left = NEAR_STOPS * any_long
    for j in problem.near[i]:
        if left == 0:
            break
        if route_of(routes, t, j) != NO_VISIT:
            route, left = unsigned(route_of(routes, t, j)), left - 1
            for stop in (beside(routes, t, j, BEFORE), j):
                detour = _detour(problem, routes, t, i, stop) + planner.toll[route]
                if detour < planner.detour[route]:
                    planner.detour[route], planner.place[route] = detour, stop


@inner
def _price_drivers(
    problem: Problem, routes: Routes, planner: Planner, i: int, t: int, penalty: float, work: Integers
) -> None:
    """Turn each route's shortest detour into what it costs with that vehicle."""
    spend(work, DRIVER, problem.vehicles)
    for r in range(t * problem.vehicles, (t + 1) * problem.vehicles):
        detour = planner.detour[r] - planner.toll[r]
        planner.detour[r] = visit_price(problem, routes, r, i, planner.place[r], detour, penalty) + planner.toll[r]


@inline
def _detour(problem: Problem, routes: Routes, t: int, i: int, stop: int) -> float:
    replaced = routes.leg[unsigned(t), unsigned(stop)]
    return way(problem, i, BEFORE, stop) + way(problem, i, AFTER, beside(routes, t, stop, AFTER)) - replaced


@inline
def _find_spare_supply(problem: Problem, routes: Routes, planner: Planner) -> None:
    shipped = 0.0
    for t in range(problem.periods):
        for r in range(t * problem.vehicles, (t + 1) * problem.vehicles):
            shipped += routes.load[r]
        planner.spare[t] = max(problem.supply[t] - shipped, 0.0)
    for t in range(problem.periods - 2, -1, -1):
        planner.spare[t] = min(planner.spare[t], planner.spare[t + 1])


@inline
def _extend_labels(problem: Problem, routes: Routes, planner: Planner, i: int, t: int, penalty: float) -> None:
    """From the labels before period t to those after it: no visit, or a visit with a quantity worth trying."""
    before, count, at = planner.labels[t], planner.label_count[t], (unsigned(i), unsigned(t))
    need, room = problem.need[at], problem.room[at]
    # Dear stock is charged on delivery and cheap stock credited as time passes, so more stock never costs more later.
    per_delivered = max(problem.extra_holding[i], 0.0) * (problem.periods - t)
    per_held = min(problem.extra_holding[i], 0.0)

    # With nothing to deliver, a visit still pays where it shortens a route, and must be made where it is locked.
    is_open, is_kept = problem.rule[at] != BARRED, problem.rule[at] == KEPT
    may_pass = is_open and not problem.fill_up and (problem.shortcuts or is_kept)
    passing, saved = NO_VISIT, np.inf if is_kept else 0.0
    for r in range(t * problem.vehicles, (t + may_pass) * problem.vehicles):
        if planner.detour[r] - min(planner.toll[r], 0.0) < saved:
            passing, saved = r, planner.detour[r] - min(planner.toll[r], 0.0)

    planner.label_count[t + 1] = 0
    for label in range(count):
        received, cost = before[label, RECEIVED], before[label, COST]
        if received >= need - problem.slack and saved < np.inf:
            cost += per_held * received + penalty * max(received - planner.spare[t], 0.0)
            _offer(planner, t + 1, received, cost + saved, label, passing)
    if not is_open:
        return

    # Quantities worth trying: up to the maximum, all that the supplier has, or just enough to last some periods.
    for choice in range(1 if problem.fill_up else 2 + min(LOOK_AHEAD, problem.periods - t)):
        target = room if choice == 0 else planner.spare[t] if choice == 1 else problem.need[i, t + choice - 2]
        if choice > 0 and not need <= target < room:
            continue
        best, parent, route = np.inf, 0, 0
        for r in range(t * problem.vehicles, (t + 1) * problem.vehicles):
            free = max(problem.capacity[unsigned(r)] - routes.load[unsigned(r)], 0.0)
            detour = planner.detour[unsigned(r)]
            for label in range(count):
                quantity = target - before[label, RECEIVED]
                cost = before[label, COST] + detour + per_delivered * quantity
                cost += penalty * max(quantity - free, 0.0)
                if cost < best and quantity >= -problem.slack:
                    best, parent, route = cost, label, r
        if best < np.inf:
            best += per_held * target + penalty * max(target - planner.spare[t], 0.0)
            _offer(planner, t + 1, target, best, parent, route)

    # And all that a vehicle has room for.
    for r in range(t * problem.vehicles, (t + (not problem.fill_up)) * problem.vehicles):
        free = problem.capacity[r] - routes.load[r]
        for label in range(count):
            target = before[label, RECEIVED] + free
            if free > problem.slack and need <= target < room:
                cost = before[label, COST] + planner.detour[r] + per_delivered * free
                cost += per_held * target + penalty * max(target - planner.spare[t], 0.0)
                _offer(planner, t + 1, target, cost, label, r)


@inline
def _offer(planner: Planner, done: int, received: float, cost: float, parent: int, route: int) -> None:
    """Add a label unless another is as good, and drop those that it beats."""
    labels, origin, count = planner.labels[done], planner.origin[done], planner.label_count[done]
    for label in range(count):
        if labels[label, RECEIVED] >= received and labels[label, COST] <= cost:
            return
    for label in range(count - 1, -1, -1):
        if labels[label, RECEIVED] <= received and labels[label, COST] >= cost:
            count -= 1
            labels[label, RECEIVED], labels[label, COST] = labels[count, RECEIVED], labels[count, COST]
            origin[label, PARENT], origin[label, ROUTE] = origin[count, PARENT], origin[count, ROUTE]
    if count < len(labels):
        labels[count, RECEIVED], labels[count, COST] = received, cost
        origin[count, PARENT], origin[count, ROUTE] = parent, route
        count += 1
    planner.label_count[done] = count
