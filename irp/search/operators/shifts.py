"""Edits to who drives in a mixed fleet. Like the other repairs, they look at loads and minutes, and never at cost."""

import math

from irp.model.evaluation import SHIFT_TOLERANCE
from irp.search.chromosome import NO_VISIT, Pool
from irp.search.fleet import MINUTES, SHIFT, minutes_worked
from irp.search.jit import as_int, inline, inner
from irp.search.problem import Problem
from irp.search.work import TIMING, spend


@inner
def swap_drivers(problem: Problem, pool: Pool, c: int, t: int, one: int, other: int) -> None:
    vehicle = pool.vehicle[c, t]
    for i in range(1, problem.customers + 1):
        vehicle[i] = other if vehicle[i] == one else one if vehicle[i] == other else vehicle[i]


@inner
def keep_shifts(problem: Problem, pool: Pool, c: int, t: int) -> None:
    """Drive a period in its order, and hand a stop that would run over the shift to another vehicle with time and room.

    `pool.load` must hold the period's loads.
    """
    spend(pool.work, TIMING, problem.customers)
    for k in range(problem.vehicles):
        pool.last_stop[k], pool.driven[k, MINUTES] = 0, 0.0
    for i in pool.order[c, t]:
        k, quantity = as_int(pool.vehicle[c, t, i]), pool.quantity[c, t, i]
        if k == NO_VISIT:
            continue
        if _time_left(problem, pool, k, as_int(i)) < 0:
            spend(pool.work, TIMING, problem.vehicles)
            pool.load[k] -= quantity
            k = _taker(problem, pool, k, as_int(i), quantity)
            pool.vehicle[c, t, i] = k
            pool.load[k] += quantity
        pool.driven[k, MINUTES] += _longer_by(problem, pool, k, as_int(i))
        pool.last_stop[k] = i


@inline
def _longer_by(problem: Problem, pool: Pool, k: int, i: int) -> float:
    minutes, last = problem.fleet.minutes, pool.last_stop[k]
    return minutes[last, i] + minutes[i, 0] - minutes[last, 0]


@inline
def _time_left(problem: Problem, pool: Pool, k: int, i: int) -> float:
    """Of the shift, if route k goes on to i and then home."""
    worked = minutes_worked(problem.fleet, pool.driven, k) + _longer_by(problem, pool, k, i)
    return problem.fleet.terms[k, SHIFT] - worked + SHIFT_TOLERANCE / 4


@inline
def _taker(problem: Problem, pool: Pool, k: int, i: int, quantity: float) -> int:
    """The vehicle that has room and is delayed least, or else k."""
    taker, least = k, math.inf
    for other in range(problem.vehicles):
        has_room = pool.load[other] + quantity <= problem.capacity[other] + problem.slack
        if has_room and _time_left(problem, pool, other, i) >= 0 and _longer_by(problem, pool, other, i) < least:
            taker, least = other, _longer_by(problem, pool, other, i)
    return taker
