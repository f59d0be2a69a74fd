"""Neighbour mutation: join a customer to a near neighbour, on the road or in the calendar.

The move is drawn at random and is never priced first. It only has better odds than a swap of any two customers.
"""

from numpy.random import Generator

from irp.search.chromosome import NO_VISIT, Pool
from irp.search.jit import Integers, as_int, below, inner
from irp.search.operators.genes import move_gene, move_period, period_beside, place_of, swap_genes
from irp.search.operators.repair import restock
from irp.search.problem import Problem

SKIP_NEIGHBOUR = 0.7  # the chance of passing over each neighbour, nearest first


@inner
def change_near_neighbours(problem: Problem, pool: Pool, c: int, t: int, i: int, rng: Generator) -> None:
    if problem.fixed_schedule or rng.random() < 0.4:
        j = _visited_neighbour(problem, pool, c, t, i, SKIP_NEIGHBOUR, rng)
        if j and pool.vehicle[c, t, i] != NO_VISIT:
            _join(problem, pool, c, t, i, j, rng)
    elif rng.random() < 0.05:
        move_period(problem, pool, c, t, period_beside(problem, t, rng))
    else:
        _change_visits(problem, pool, c, t, i, rng)


@inner
def _visited_neighbour(problem: Problem, pool: Pool, c: int, t: int, i: int, skip: float, rng: Generator) -> int:
    """One of the nearest customers with a visit in the period, or 0 if there is none."""
    found = 0
    for j in problem.near[i]:
        if pool.vehicle[c, t, j] != NO_VISIT:
            found = j
            if rng.random() >= skip:
                break
    return found


@inner
def _join(problem: Problem, pool: Pool, c: int, t: int, i: int, j: int, rng: Generator) -> None:
    """Make i and j consecutive stops, by a 2-opt or an Or-opt move."""
    order, vehicle, side = pool.order[c, t], pool.vehicle[c, t], 2 * below(rng, 2) - 1
    if vehicle[i] == vehicle[j] and rng.random() < 0.5:
        reverse_to_join(order, vehicle, i, j, side)
        return
    direction, first = 2 * below(rng, 2) - 1, j
    while i and i != first:
        following = _next_stop(order, vehicle, i, direction)
        put_beside(order, vehicle, i, j, side)
        if following == j:
            break
        i, j = following * (rng.random() < 0.5), i


@inner
def reverse_to_join(order: Integers, vehicle: Integers, i: int, j: int, side: int) -> None:
    """2-opt: turn round the stops between i and j, and the later of the two (side +1) or the earlier (side -1)."""
    one, other = place_of(order, i), place_of(order, j)
    first, last = min(one, other) + (side > 0), max(one, other) - (side < 0)
    while first < last:
        if vehicle[order[first]] != vehicle[i]:
            first += 1
        elif vehicle[order[last]] != vehicle[i]:
            last -= 1
        else:
            swap_genes(order, first, last)
            first, last = first + 1, last - 1


@inner
def put_beside(order: Integers, vehicle: Integers, i: int, j: int, side: int) -> None:
    """Or-opt: i gets on j's vehicle, after j (side +1) or before it (side -1)."""
    place, target = place_of(order, i), place_of(order, j)
    move_gene(order, place, target + (side > 0) - (place < target))
    vehicle[i] = vehicle[j]


@inner
def _next_stop(order: Integers, vehicle: Integers, i: int, direction: int) -> int:
    """On the route of i, or 0 at its end."""
    for place in range(place_of(order, i) + direction, len(order) if direction > 0 else -1, direction):
        if vehicle[order[place]] == vehicle[i]:
            return as_int(order[place])
    return 0


@inner
def _change_visits(problem: Problem, pool: Pool, c: int, t: int, i: int, rng: Generator) -> None:
    """A customer, and perhaps the next few on its route, take a neighbour's days, or add, drop or move a visit."""
    model = 0
    if problem.customers > 1 and rng.random() < 0.3:
        model = problem.near[i, int(min(problem.near.shape[1], 10) * rng.random() ** 2)]
    kind, direction = rng.random(), 2 * below(rng, 2) - 1
    added = below(rng, problem.periods) if kind < 0.2 else period_beside(problem, t, rng) if kind < 0.7 else NO_VISIT
    for _ in range(problem.customers):
        following = _next_stop(pool.order[c, t], pool.vehicle[c, t], i, direction)
        before = _days(problem, pool, c, i)
        for day in range(problem.periods):
            wanted = day == added or (pool.vehicle[c, day, i] != NO_VISIT and (day != t or kind < 0.2))
            if model:
                wanted = pool.vehicle[c, day, model] != NO_VISIT
            if not wanted:
                pool.vehicle[c, day, i] = NO_VISIT
            elif pool.vehicle[c, day, i] == NO_VISIT:
                pool.vehicle[c, day, i] = 0
                pool.quantity[c, day, i] = problem.room[i, day] * below(rng, 2)  # restocking trims or raises it
        restock(problem, pool, c, i)
        _place_new_visits(problem, pool, c, i, _days(problem, pool, c, i) & ~before, rng)
        i = following
        if not i or rng.random() >= 0.4:
            break


@inner
def _days(problem: Problem, pool: Pool, c: int, i: int) -> int:
    """A bit for each period with a visit."""
    days = 0
    for t in range(problem.periods):
        if pool.vehicle[c, t, i] != NO_VISIT:
            days |= 1 << t
    return days


@inner
def _place_new_visits(problem: Problem, pool: Pool, c: int, i: int, days: int, rng: Generator) -> None:
    for t in range(problem.periods):
        if days >> t & 1:
            j = _visited_neighbour(problem, pool, c, t, i, 0.2, rng)
            if j:
                put_beside(pool.order[c, t], pool.vehicle[c, t], i, j, 2 * below(rng, 2) - 1)
