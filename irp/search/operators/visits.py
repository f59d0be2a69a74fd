"""Edits to the schedule of a chromosome. A set of days is a whole number with a bit for each period."""

from numpy.random import Generator

from irp.search.chromosome import NO_VISIT, Pool
from irp.search.jit import as_int, inner
from irp.search.operators.genes import next_stop, put_beside
from irp.search.operators.repair import restock
from irp.search.problem import BEFORE, Problem, way
from irp.search.work import RESCHEDULING, spend

SKIP_NEAREST = 0.2  # the chance that a new visit passes over a neighbour, and goes beside the next


@inner
def days_of(problem: Problem, pool: Pool, c: int, i: int) -> int:
    days = 0
    for t in range(problem.periods):
        if pool.vehicle[c, t, i] != NO_VISIT:
            days |= 1 << t
    return days


@inner
def period_beside(problem: Problem, t: int, rng: Generator) -> int:
    return min(max(t + (1 if rng.random() < 0.5 else -1), 0), problem.periods - 1)


@inner
def period_load(pool: Pool, c: int, t: int) -> float:
    load = 0.0
    for quantity in pool.quantity[c, t]:
        load += quantity
    return load


@inner
def visited_neighbour(problem: Problem, pool: Pool, c: int, t: int, i: int, skip: float, rng: Generator) -> int:
    """The nearest customer with a visit in the period, passing over each with probability `skip`; 0 if none."""
    found = 0
    for j in problem.near[i]:
        if pool.vehicle[c, t, j] != NO_VISIT:
            found = j
            if rng.random() >= skip:
                break
    return found


@inner
def reschedule(problem: Problem, pool: Pool, c: int, i: int, days: int, fill: bool, rng: Generator) -> None:
    """Visit a customer on these days, and on any that it then needs. A new visit fills it up, or brings just enough."""
    before = days_of(problem, pool, c, i)
    for t in range(problem.periods):
        if not days >> t & 1:
            pool.vehicle[c, t, i] = NO_VISIT
        elif not before >> t & 1:
            pool.vehicle[c, t, i], pool.quantity[c, t, i] = 0, problem.room[i, t] * fill
    restock(problem, pool, c, i)
    for t in range(problem.periods):
        if pool.vehicle[c, t, i] != NO_VISIT and not before >> t & 1:
            _place_visit(problem, pool, c, t, i, rng)


@inner
def _place_visit(problem: Problem, pool: Pool, c: int, t: int, i: int, rng: Generator) -> None:
    """Beside a near neighbour, on the side where the detour is shorter."""
    j = visited_neighbour(problem, pool, c, t, i, SKIP_NEAREST, rng)
    if j:
        order, vehicle, d = pool.order[c, t], pool.vehicle[c, t], problem.distance
        vehicle[i] = NO_VISIT
        before, after = next_stop(order, vehicle, j, as_int(-1)), next_stop(order, vehicle, j, as_int(1))
        later = d[i, after] - d[j, after] + (d[j, i] - d[i, j])
        earlier = way(problem, i, BEFORE, before) - way(problem, j, BEFORE, before)
        put_beside(order, vehicle, i, j, 1 if later < earlier else -1)
        spend(pool.work, RESCHEDULING, problem.customers)


@inner
def move_period(problem: Problem, pool: Pool, c: int, t: int, target: int) -> None:
    """Move all the visits of one period to another, with their order."""
    if target != t:
        for place in range(problem.customers):
            pool.order[c, target, place] = pool.order[c, t, place]
        for i in range(1, problem.customers + 1):
            if pool.vehicle[c, t, i] != NO_VISIT:
                pool.vehicle[c, target, i], pool.vehicle[c, t, i] = pool.vehicle[c, t, i], NO_VISIT
                pool.quantity[c, target, i] += pool.quantity[c, t, i]
                restock(problem, pool, c, i)
