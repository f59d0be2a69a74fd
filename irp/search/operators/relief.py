"""A repair for a period that is more than the whole fleet can carry: some customers are served a trip earlier."""

import math

from numpy.random import Generator

from irp.search.chromosome import NO_VISIT, Pool
from irp.search.jit import below, inner
from irp.search.operators.visits import days_of, period_load, reschedule, visited_neighbour
from irp.search.problem import Problem

DRAWS = 15  # of customers, for each one that moves


@inner
def relieve(problem: Problem, pool: Pool, c: int, most: int, rng: Generator) -> None:
    """Move at most so many customers out of each period."""
    if problem.fixed_schedule:
        return
    capacity = 0.0
    for k in range(problem.vehicles):
        capacity += problem.capacity[k]
    for t in range(problem.periods - 1, 0, -1):
        overload = period_load(pool, c, t) - capacity
        if overload <= problem.slack:
            continue
        earlier = _trip_before(pool, c, t)
        for _ in range(most):
            i = _customer_to_move(problem, pool, c, t, earlier, rng) if overload > problem.slack else 0
            if i == 0:
                break
            overload -= pool.quantity[c, t, i]
            reschedule(problem, pool, c, i, days_of(problem, pool, c, i) & ~(1 << t) | 1 << earlier, True, rng)
            overload += pool.quantity[c, t, i]


@inner
def _trip_before(pool: Pool, c: int, t: int) -> int:
    for earlier in range(t - 1, -1, -1):
        if period_load(pool, c, earlier) > 0:
            return earlier
    return t - 1


@inner
def _customer_to_move(problem: Problem, pool: Pool, c: int, t: int, earlier: int, rng: Generator) -> int:
    """Of a few drawn at random, the one nearest to a stop of the earlier trip; 0 if none of them can move."""
    chosen, nearest = 0, math.inf
    for _ in range(DRAWS):
        i = 1 + below(rng, problem.customers)
        if pool.vehicle[c, t, i] != NO_VISIT and pool.vehicle[c, earlier, i] == NO_VISIT:
            j = visited_neighbour(problem, pool, c, earlier, i, 0.0, rng)
            apart = min(problem.distance[i, 0], problem.distance[i, j])
            if apart < nearest:
                chosen, nearest = i, apart
    return chosen
