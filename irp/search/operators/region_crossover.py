"""Region crossover: the child is one parent outside a region of the map, and the other parent inside it.

What makes a plan good is that neighbours are served on the same days and one after another, and a region hands on both.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from irp.search.chromosome import NO_VISIT, Pool
from irp.search.jit import Flags, Integers, as_int, below, inner
from irp.search.problem import Problem, over

TRIES = 10  # to find a customer that the parents treat differently


class Region(NamedTuple):
    inside: Flags  # [i]
    following: Integers  # [i]: the next stop in the child's period. Vehicle k starts and ends at customers + 1 + k
    donated: Integers  # [i]: the next stop of a chain in the donor's period, or 0


def new_region(problem: Problem) -> Region:
    nodes = len(problem.distance)
    return Region(np.zeros(nodes, dtype=np.bool_), np.zeros(nodes, dtype=np.int64), np.zeros(nodes, dtype=np.int64))


@inner
def draw_region(problem: Problem, pool: Pool, one: int, other: int, region: Region, rng: Generator) -> int:
    """A disc of up to half the customers, around one where the parents differ. Returns that centre."""
    centre = 1
    for _ in range(TRIES):
        centre = 1 + below(rng, problem.customers)
        if _differ_at(problem, pool, one, other, centre):
            break
    rank = int(0.5 * problem.customers * rng.random() ** 1.0)
    radius = 0.0
    if 0 < rank <= problem.near.shape[1]:
        radius = problem.distance[centre, problem.near[centre, rank - 1]]
    elif rank:  # beyond the list of neighbours
        radius = min(
            problem.distance[centre, 1 + below(rng, problem.customers)],
            problem.distance[centre, 1 + below(rng, problem.customers)],
        )
    for i in range(1, problem.customers + 1):
        region.inside[i] = problem.distance[centre, i] <= radius
    return centre


@inner
def _differ_at(problem: Problem, pool: Pool, one: int, other: int, i: int) -> bool:
    for t in range(problem.periods):
        j, rival = pool.previous[one, t, i], pool.previous[other, t, i]
        if j != rival and (j == NO_VISIT or rival == NO_VISIT or (j != 0 and pool.previous[other, t, j] != i)):
            return True
    return False


@inner
def cross_region(problem: Problem, pool: Pool, keeper: int, donor: int, child: int, region: Region) -> None:
    """Inside the region the child gets the donor's visits, and its chains of consecutive stops."""
    for t in range(problem.periods):
        for i in range(1, problem.customers + 1):
            parent = donor if region.inside[i] else keeper
            pool.vehicle[child, t, i] = pool.vehicle[parent, t, i]
            pool.quantity[child, t, i] = pool.quantity[parent, t, i]
            region.donated[i] = 0
        _link_outside(problem, pool, keeper, t, region)
        for i in range(1, problem.customers + 1):
            if region.inside[i] and pool.previous[donor, t, i] > 0:
                region.donated[pool.previous[donor, t, i]] = i
        for i in pool.order[donor, t]:
            before = pool.previous[donor, t, i]
            if region.inside[i] and before != NO_VISIT and not region.inside[before]:
                _insert_chain(problem, pool, child, t, as_int(i), region)
        _write_order(problem, pool, keeper, child, t, region)


@inner
def _link_outside(problem: Problem, pool: Pool, keeper: int, t: int, region: Region) -> None:
    """The keeper's routes without the region."""
    depot = problem.customers + 1
    for k in range(problem.vehicles):
        pool.last_stop[k], pool.load[k] = depot + k, 0.0
    for i in pool.order[keeper, t]:
        k = pool.vehicle[keeper, t, i]
        if k != NO_VISIT and not region.inside[i]:
            region.following[pool.last_stop[k]], pool.last_stop[k] = i, i
            pool.load[k] += pool.quantity[keeper, t, i]
    for k in range(problem.vehicles):
        region.following[pool.last_stop[k]] = depot + k


@inner
def _insert_chain(problem: Problem, pool: Pool, child: int, t: int, first: int, region: Region) -> None:
    """Put a chain, either way round, into the leg where it adds least. Overloading a vehicle counts against a leg."""
    last, load = first, pool.quantity[child, t, first]
    while region.donated[last]:
        last = region.donated[last]
        load += pool.quantity[child, t, last]

    d, following = problem.distance, region.following
    least, vehicle, start, turned = np.inf, 0, 0, False
    for k in range(problem.vehicles):
        overload = over(problem, pool.load[k] + load, problem.capacity) - over(problem, pool.load[k], problem.capacity)
        toll = 2.0 * problem.typical_cost * overload / problem.typical_quantity
        a = problem.customers + 1 + k
        while True:
            b = following[a]
            forwards, backwards = d[first, a] + d[last, b], d[last, a] + d[first, b]
            added = min(forwards, backwards) - d[a, b] + toll
            if added < least:
                least, vehicle, start, turned = added, k, a, backwards < forwards
            a = b
            if a > problem.customers:
                break

    pool.load[vehicle] += load
    i = first
    while i:
        pool.vehicle[child, t, i] = vehicle
        following[i], following[start] = following[start], i
        start, i = start if turned else i, region.donated[i]


@inner
def _write_order(problem: Problem, pool: Pool, keeper: int, child: int, t: int, region: Region) -> None:
    """Those who get no visit keep their place in the order, and the routes fill the other places."""
    stop = problem.customers + 1
    for place in range(problem.customers):
        i = as_int(pool.order[keeper, t, place])
        if pool.vehicle[child, t, i] != NO_VISIT:
            stop = region.following[stop]
            while stop > problem.customers:  # home again: on to the next vehicle
                stop = region.following[stop + 1]
            i = stop
        pool.order[child, t, place] = i
