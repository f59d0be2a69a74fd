"""Neighbour mutation: join a customer to a near neighbour, on the road or in the calendar.

The move is drawn at random and is never priced first. It only has better odds than a swap of any two customers.
"""

from numpy.random import Generator

from irp.search.chromosome import NO_VISIT, Pool
from irp.search.jit import below, inner
from irp.search.operators.genes import next_stop, put_beside, reverse_to_join
from irp.search.operators.visits import days_of, move_period, period_beside, period_load, reschedule, visited_neighbour
from irp.search.problem import Problem

ROUTE_SHARE = 0.25  # of the changes are on the road,
TRIP_SHARE = 0.1  # and of the others, this share moves a whole period's visits,
ADOPTION_SHARE = 0.45  # and of the rest, this share takes a neighbour's days
SKIP_NEIGHBOUR = 0.7  # the chance of passing over each neighbour, nearest first
NEXT_STOP_TOO = (0.25, 0.9)  # the chance that a change of days goes on along the route: usually, and now and then


@inner
def change_near_neighbours(problem: Problem, pool: Pool, c: int, t: int, i: int, rng: Generator) -> None:
    if problem.fixed_schedule or rng.random() < ROUTE_SHARE:
        j = visited_neighbour(problem, pool, c, t, i, SKIP_NEIGHBOUR, rng)
        if j and pool.vehicle[c, t, i] != NO_VISIT:
            _join(pool, c, t, i, j, rng)
    elif rng.random() < TRIP_SHARE:
        _move_trip(problem, pool, c, t, _other_period(problem, t, rng), rng)
    else:
        _change_days(problem, pool, c, t, i, rng)


@inner
def _join(pool: Pool, c: int, t: int, i: int, j: int, rng: Generator) -> None:
    """Make i and j consecutive stops, by a 2-opt move or by an Or-opt move of up to three stops."""
    order, vehicle = pool.order[c, t], pool.vehicle[c, t]
    side, direction = 2 * below(rng, 2) - 1, 2 * below(rng, 2) - 1
    if vehicle[i] == vehicle[j] and rng.random() < 0.5:
        reverse_to_join(order, vehicle, i, j, side)
        return
    for _ in range(3):
        following = next_stop(order, vehicle, i, direction)
        put_beside(order, vehicle, i, j, side)
        if following == 0 or following == j or rng.random() < 0.5:
            break
        i, j = following, i


@inner
def _other_period(problem: Problem, t: int, rng: Generator) -> int:
    return below(rng, problem.periods) if rng.random() < 0.5 else period_beside(problem, t, rng)


@inner
def _move_trip(problem: Problem, pool: Pool, c: int, t: int, target: int, rng: Generator) -> None:
    """The visits of one period join the routes of another."""
    if period_load(pool, c, target) == 0:
        move_period(problem, pool, c, t, target)
        return
    for i in range(1, problem.customers + 1):
        if pool.vehicle[c, t, i] != NO_VISIT:
            reschedule(problem, pool, c, i, days_of(problem, pool, c, i) & ~(1 << t) | 1 << target, True, rng)


@inner
def _change_days(problem: Problem, pool: Pool, c: int, t: int, i: int, rng: Generator) -> None:
    """A customer, and perhaps the next on its route, take a neighbour's days, or add, move or drop a visit."""
    if problem.customers > 1 and rng.random() < ADOPTION_SHARE:
        model = problem.near[i, int(min(problem.near.shape[1], 10) * rng.random() ** 2)]
        kept, added = 0, days_of(problem, pool, c, model)
    else:
        kind = rng.random()
        kept, added = -1 if kind < 0.2 else ~(1 << t), 1 << _other_period(problem, t, rng) if kind < 0.7 else 0
    direction, go_on = 2 * below(rng, 2) - 1, NEXT_STOP_TOO[int(rng.random() < 0.1)]
    while i:
        following = next_stop(pool.order[c, t], pool.vehicle[c, t], i, direction)
        reschedule(problem, pool, c, i, days_of(problem, pool, c, i) & kept | added, rng.random() < 0.5, rng)
        i = following if rng.random() < go_on else 0
