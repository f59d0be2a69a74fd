"""A plan in the form that local search changes quickly. Route r belongs to period r // vehicles.

A route is a ring of linked stops through its own copy of the supplier. Each change keeps the cost up to date and notes
the stops that it touched, so that pricing, keeping or undoing a round costs what the round changed.
"""

from typing import NamedTuple

import numpy as np

from irp.search.chromosome import NO_VISIT
from irp.search.fleet import LENGTH, MINUTES, fleet_price
from irp.search.jit import Floats, Integers, as_int, inline, inner, unsigned
from irp.search.problem import AFTER, BEFORE, Problem, over, way
from irp.search.vns.visit_set import VisitSet, new_visit_set, note, take


class Routes(NamedTuple):
    link: Integers  # [t, i, side]: the stop on that side
    leg: Floats  # [t, i]: the distance to the stop after it
    route: Integers  # [t, i], or NO_VISIT
    quantity: Floats  # [t, i]
    size: Integers  # [r]
    load: Floats  # [r]
    driven: Floats  # [r, LENGTH or MINUTES], only in a mixed fleet
    cost: Floats  # [0], as if all the vehicles were alike
    touched: VisitSet


def new_routes(problem: Problem) -> Routes:
    count, visits = problem.periods * problem.vehicles, (problem.periods, len(problem.distance))
    return Routes(
        link=np.zeros((*visits, 2), dtype=np.uint16),
        leg=np.zeros(visits),
        route=np.full(visits, NO_VISIT, dtype=np.int16),
        quantity=np.zeros(visits),
        size=np.zeros(count, dtype=np.int64),
        load=np.zeros(count),
        driven=np.zeros((count * problem.mixed, 2)),
        cost=np.zeros(1),
        touched=new_visit_set(problem),
    )


@inline
def depot(problem: Problem, k: int) -> int:
    """Vehicle k's copy of the supplier."""
    return problem.customers + 1 + k


@inline
def is_depot(problem: Problem, i: int) -> bool:
    return i > problem.customers


@inline
def beside(routes: Routes, t: int, i: int, side: int) -> int:
    return as_int(routes.link[unsigned(t), unsigned(i), unsigned(side)])


@inline
def route_of(routes: Routes, t: int, i: int) -> int:
    return as_int(routes.route[unsigned(t), unsigned(i)])


@inline
def connect(problem: Problem, routes: Routes, t: int, i: int, side: int, j: int) -> None:
    """Make j the stop on that side of i."""
    first, second = (i, j) if side == AFTER else (j, i)
    start, end = (unsigned(t), unsigned(first)), (unsigned(t), unsigned(second))
    leg = way(problem, first, AFTER, second)
    routes.link[start][AFTER], routes.link[end][BEFORE] = second, first
    routes.cost[0] += leg - routes.leg[start]
    routes.leg[start] = leg
    note(routes.touched, t, first)
    note(routes.touched, t, second)


@inline
def deliver(problem: Problem, routes: Routes, t: int, i: int, more: float) -> None:
    """Change the quantity of a visit."""
    routes.quantity[unsigned(t), unsigned(i)] += more
    routes.load[unsigned(route_of(routes, t, i))] += more
    routes.cost[0] += more * problem.extra_holding[unsigned(i)] * (problem.periods - t)
    note(routes.touched, t, i)


@inline
def _count_detour(problem: Problem, routes: Routes, t: int, i: int, sign: int) -> None:
    """Add what a visit makes its route longer and slower, or take it off."""
    before, after, r = beside(routes, t, i, BEFORE), beside(routes, t, i, AFTER), routes.route[t, i]
    length, minutes = problem.distance, problem.fleet.minutes
    routes.driven[r, LENGTH] += sign * (length[before, i] + length[i, after] - length[before, after])
    routes.driven[r, MINUTES] += sign * (minutes[before, i] + minutes[i, after] - minutes[before, after])


@inner
def measure_again(problem: Problem, routes: Routes, t: int, i: int) -> None:
    """The route through this stop."""
    r, stop = routes.route[t, i], i
    routes.driven[r, LENGTH] = routes.driven[r, MINUTES] = 0.0
    for _ in range(routes.size[r] + 1):
        following = beside(routes, t, stop, AFTER)
        routes.driven[r, LENGTH] += problem.distance[stop, following]
        routes.driven[r, MINUTES] += problem.fleet.minutes[stop, following]
        stop = following


@inner
def insert(problem: Problem, routes: Routes, t: int, i: int, j: int, side: int, quantity: float) -> None:
    """Visit i on that side of j."""
    connect(problem, routes, t, i, side, beside(routes, t, j, side))
    connect(problem, routes, t, j, side, i)
    routes.route[t, i] = routes.route[t, j]
    routes.size[routes.route[t, i]] += 1
    deliver(problem, routes, t, i, quantity)
    if problem.mixed:
        _count_detour(problem, routes, t, i, as_int(1))


@inner
def remove(problem: Problem, routes: Routes, t: int, i: int) -> float:
    """Take a visit out, and return its quantity."""
    quantity = routes.quantity[t, i]
    deliver(problem, routes, t, i, -quantity)
    if problem.mixed:
        _count_detour(problem, routes, t, i, as_int(-1))
    connect(problem, routes, t, beside(routes, t, i, BEFORE), AFTER, beside(routes, t, i, AFTER))
    routes.size[routes.route[t, i]] -= 1
    routes.cost[0] -= routes.leg[t, i]
    routes.route[t, i], routes.leg[t, i] = NO_VISIT, 0.0
    return quantity


@inline
def price_routes(problem: Problem, routes: Routes) -> tuple[float, float]:
    """The cost and the excess."""
    excess, shipped = 0.0, 0.0
    for t in range(problem.periods):
        for r in range(t * problem.vehicles, (t + 1) * problem.vehicles):
            excess += over(problem, routes.load[r], problem.capacity[unsigned(r)])
            shipped += routes.load[r]
        excess += over(problem, shipped, problem.supply[t])
    more_cost, more_excess = fleet_price(problem.fleet, routes.driven, routes.size)
    return routes.cost[0] + more_cost, excess + more_excess


@inner
def copy_changes(source: Routes, target: Routes, changes: VisitSet, log: VisitSet) -> None:
    """Make the target equal the source, from which it differs only in `changes`. They move on to the log."""
    while changes.size[0]:
        t, i = take(changes)
        at = unsigned(t), unsigned(i)
        target.link[at][BEFORE], target.link[at][AFTER] = source.link[at][BEFORE], source.link[at][AFTER]
        target.leg[at], target.route[at], target.quantity[at] = source.leg[at], source.route[at], source.quantity[at]
        note(log, t, i)
    for r in range(len(source.size)):
        target.size[r], target.load[r] = source.size[r], source.load[r]
    for r in range(len(source.driven)):
        target.driven[r, LENGTH], target.driven[r, MINUTES] = source.driven[r, LENGTH], source.driven[r, MINUTES]
    target.cost[0] = source.cost[0]
