"""Region crossover: the child is one parent outside a region of the map, and the other parent inside it.

What makes a plan good is that neighbours are served on the same days and one after another, and a region hands on both.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from irp.search.chromosome import NO_VISIT, Pool
from irp.search.jit import Flags, Integers, as_int, below, inline, inner
from irp.search.problem import BEFORE, Problem, over, way
from irp.search.work import SPLICING, spend

TRIES = 10  # to find a customer that the parents treat differently
LARGEST_SHARE = 0.4  # of the customers lie in a region, so that a child takes after its keeper
OVERLOAD_TOLL = 2.0  # typical visits for a typical quantity


class Region(NamedTuple):
    inside: Flags  # [i]
    following: Integers  # [i]: the next stop in the child's period. Vehicle k starts and ends at customers + 1 + k
    customers: Integers  # those inside, and then a 0


def new_region(problem: Problem) -> Region:
    nodes = len(problem.distance)
    return Region(np.zeros(nodes, dtype=np.bool_), np.zeros(nodes, dtype=np.int64), np.zeros(nodes, dtype=np.int64))


@inner
def draw_region(problem: Problem, pool: Pool, one: int, other: int, rng: Generator) -> tuple[int, float]:
    """The centre and the radius of a disc on the map. The centre is a customer that the parents treat differently."""
    centre, differ = 1, False
    for _ in range(TRIES):
        centre = 1 + below(rng, problem.customers)
        for t in range(problem.periods):
            differ |= _differ_at(problem, pool, one, other, t, centre)
        if differ:
            break
    d, neighbours = problem.distance[centre], int(LARGEST_SHARE * problem.customers * rng.random())
    if neighbours > problem.near.shape[1]:  # beyond the list: as far as the nearer of two random customers
        return centre, min(d[1 + below(rng, problem.customers)], d[1 + below(rng, problem.customers)])
    return centre, d[problem.near[centre, neighbours - 1]] if neighbours else 0.0


@inline
def _differ_at(problem: Problem, pool: Pool, one: int, other: int, t: int, i: int) -> bool:
    before, after = pool.previous[one, t, i], pool.following[one, t, i]
    other_before, other_after = pool.previous[other, t, i], pool.following[other, t, i]
    turned = problem.directed & (before != other_before)
    return (
        turned | (min(before, after) != min(other_before, other_after)) | (before + after != other_before + other_after)
    )


@inner
def cross_region(
    problem: Problem, pool: Pool, keeper: int, donor: int, child: int, centre: int, radius: float, region: Region
) -> None:
    """Give a copy of the keeper the donor's visits inside the region, and its chains of consecutive stops there."""
    _mark_inside(problem, pool, keeper, donor, centre, radius, region)
    for t in range(problem.periods):
        differ = False
        for i in region.customers:
            if i == 0:
                break
            differ |= _differ_at(problem, pool, keeper, donor, t, i)
            pool.quantity[child, t, i] = pool.quantity[donor, t, i]
        if differ:
            _link_outside(problem, pool, keeper, t, region)
            spend(pool.work, SPLICING, 2 * problem.customers)
            for i in region.customers:
                if i == 0:
                    break
                before = pool.previous[donor, t, i]
                if before == NO_VISIT:
                    pool.vehicle[child, t, i] = NO_VISIT
                elif not region.inside[before]:
                    _insert_chain(problem, pool, donor, child, t, i, region)
            _write_order(problem, pool, keeper, child, t, region)


@inline
def _mark_inside(
    problem: Problem, pool: Pool, keeper: int, donor: int, centre: int, radius: float, region: Region
) -> None:
    """Leave out those whom the donor visits on a day when the keeper does not drive: a trip for a few rarely pays."""
    for i in range(1, problem.customers + 1):
        region.inside[i] = problem.distance[centre, i] <= radius
    for t in range(problem.periods):
        if pool.following[keeper, t, 0] == 0:
            for i in range(1, problem.customers + 1):
                region.inside[i] &= pool.vehicle[donor, t, i] == NO_VISIT
    count = 0
    for i in range(1, problem.customers + 1):
        region.customers[count] = i
        count += region.inside[i]
    region.customers[count] = 0


@inline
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


@inline
def _insert_chain(problem: Problem, pool: Pool, donor: int, child: int, t: int, first: int, region: Region) -> None:
    """Put a chain, either way round, into the leg where it adds least. Overloading a vehicle counts against a leg."""
    d, following = problem.distance, region.following
    last, load, turning = first, pool.quantity[child, t, first], 0.0
    while region.inside[pool.following[donor, t, last]]:
        behind, last = last, as_int(pool.following[donor, t, last])
        load += pool.quantity[child, t, last]
        turning += way(problem, behind, BEFORE, last) - d[behind, last]

    least, vehicle, start, turned, legs = np.inf, 0, 0, False, 0
    for k in range(problem.vehicles):
        capacity = problem.capacity[k]
        overload = over(problem, pool.load[k] + load, capacity) - over(problem, pool.load[k], capacity)
        toll = OVERLOAD_TOLL * problem.typical_cost * overload / problem.typical_quantity
        a = problem.customers + 1 + k
        while True:
            b = following[a]
            forwards = way(problem, first, BEFORE, a) + d[last, b]
            backwards = way(problem, last, BEFORE, a) + d[first, b] + turning
            added = min(forwards, backwards) - d[a, b] + toll
            if added < least:
                least, vehicle, start, turned = added, k, a, backwards < forwards
            a, legs = b, legs + 1
            if a > problem.customers:
                break

    spend(pool.work, SPLICING, legs)
    pool.load[vehicle] += load
    i = first
    while region.inside[i]:
        pool.vehicle[child, t, i] = vehicle
        following[i], following[start] = following[start], i
        start, i = start if turned else i, as_int(pool.following[donor, t, i])


@inline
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
