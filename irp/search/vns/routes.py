"""A plan in the form that local search changes quickly. Route r belongs to period r // vehicles."""

from typing import NamedTuple

import numpy as np

from irp.search.chromosome import NO_VISIT, Pool
from irp.search.jit import Floats, Integers, as_int, inner
from irp.search.problem import Problem, over


class Routes(NamedTuple):
    stops: Integers  # [r, place]: the supplier, `size[r]` customers, the supplier again
    size: Integers  # [r]
    load: Floats  # [r]
    route: Integers  # [t, i], or NO_VISIT
    place: Integers  # [t, i]
    quantity: Floats  # [t, i]


def new_routes(problem: Problem) -> Routes:
    count, visits = problem.periods * problem.vehicles, (problem.periods, problem.customers + 1)
    return Routes(
        stops=np.zeros((count, problem.customers + 2), dtype=np.uint16),
        size=np.zeros(count, dtype=np.int64),
        load=np.zeros(count),
        route=np.full(visits, NO_VISIT, dtype=np.int64),
        place=np.zeros(visits, dtype=np.int64),
        quantity=np.zeros(visits),
    )


@inner
def insert(routes: Routes, t: int, i: int, r: int, place: int, quantity: float) -> None:
    for later in range(routes.size[r], place - 1, -1):
        j = routes.stops[r, later]
        routes.stops[r, later + 1], routes.place[t, j] = j, later + 1
    routes.size[r] += 1
    routes.load[r] += quantity
    routes.stops[r, place], routes.stops[r, routes.size[r] + 1] = i, 0
    routes.route[t, i], routes.place[t, i], routes.quantity[t, i] = r, place, quantity


@inner
def remove(routes: Routes, t: int, i: int) -> float:
    """Take a visit out, and return its quantity."""
    r, quantity = routes.route[t, i], routes.quantity[t, i]
    for place in range(routes.place[t, i], routes.size[r] + 1):
        j = routes.stops[r, place + 1]
        routes.stops[r, place], routes.place[t, j] = j, place
    routes.size[r] -= 1
    routes.load[r] -= quantity
    routes.route[t, i], routes.quantity[t, i] = NO_VISIT, 0.0
    return quantity


@inner
def beside(routes: Routes, t: int, i: int, side: int) -> int:
    """The stop after a visit (side +1) or before it (side -1)."""
    return as_int(routes.stops[routes.route[t, i], routes.place[t, i] + side])


@inner
def reverse(routes: Routes, t: int, r: int, first: int, last: int) -> None:
    while first < last:
        i, j = routes.stops[r, first], routes.stops[r, last]
        routes.stops[r, first], routes.stops[r, last] = j, i
        routes.place[t, j], routes.place[t, i] = first, last
        first, last = first + 1, last - 1


@inner
def price_routes(problem: Problem, routes: Routes) -> tuple[float, float]:
    """The cost and the excess."""
    cost, excess, shipped = problem.idle_cost, 0.0, 0.0
    for t in range(problem.periods):
        for r in range(t * problem.vehicles, (t + 1) * problem.vehicles):
            transport, holding = problem.distance[0, routes.stops[r, 1]], 0.0
            for place in range(1, routes.size[r] + 1):
                i = routes.stops[r, place]
                transport += problem.distance[i, routes.stops[r, place + 1]]
                holding += routes.quantity[t, i] * problem.extra_holding[i]
            cost += transport + holding * (problem.periods - t)
            excess += over(problem, routes.load[r], problem.capacity)
            shipped += routes.load[r]
        excess += over(problem, shipped, problem.supply[t])
    return cost, excess


@inner
def copy_routes(source: Routes, target: Routes) -> None:
    for r in range(len(source.size)):
        target.size[r], target.load[r] = source.size[r], source.load[r]
        for place in range(source.size[r] + 2):
            target.stops[r, place] = source.stops[r, place]
    periods, nodes = source.route.shape
    for t in range(periods):
        for i in range(nodes):
            target.route[t, i] = source.route[t, i]
        for i in range(nodes):
            target.place[t, i] = source.place[t, i]
        for i in range(nodes):
            target.quantity[t, i] = source.quantity[t, i]


@inner
def read_chromosome(problem: Problem, pool: Pool, c: int, routes: Routes) -> None:
    for r in range(len(routes.size)):
        routes.size[r], routes.load[r], routes.stops[r, 1] = 0, 0.0, 0
    for t in range(problem.periods):
        for place in range(problem.customers):
            i = as_int(pool.order[c, t, place])
            routes.route[t, i], routes.quantity[t, i] = NO_VISIT, 0.0
            if pool.vehicle[c, t, i] != NO_VISIT:
                r = t * problem.vehicles + pool.vehicle[c, t, i]
                insert(routes, t, i, r, routes.size[r] + 1, pool.quantity[c, t, i])


@inner
def write_chromosome(problem: Problem, routes: Routes, pool: Pool, c: int, followers: Integers) -> None:
    """An unvisited customer is written after its nearest visited one: the right place if a child gains the visit."""
    for t in range(problem.periods):
        _link_followers(problem, routes, t, followers)
        written = 0
        for k in range(problem.vehicles):
            r = t * problem.vehicles + k
            for place in range(0 if k == 0 else 1, routes.size[r] + 1):
                i = routes.stops[r, place] if place else followers[0]
                while i:
                    pool.order[c, t, written] = i
                    pool.vehicle[c, t, i] = k if routes.route[t, i] == r else NO_VISIT
                    pool.quantity[c, t, i] = routes.quantity[t, i]
                    i, written = followers[i], written + 1


@inner
def _link_followers(problem: Problem, routes: Routes, t: int, followers: Integers) -> None:
    """Chain each unvisited customer behind a visited one, or behind the supplier if none is near."""
    for i in range(problem.customers + 1):
        followers[i] = 0
    for i in range(1, problem.customers + 1):
        if routes.route[t, i] == NO_VISIT:
            leader = 0
            for j in problem.near[i]:
                if routes.route[t, j] != NO_VISIT:
                    leader = j
                    break
            followers[i], followers[leader] = followers[leader], i
