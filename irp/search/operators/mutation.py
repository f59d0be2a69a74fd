"""Mutation (section 3.2.2): a random change to a child. It is blind to cost: survival does the choosing."""

from numpy.random import Generator

from irp.model import Mutation
from irp.search.chromosome import NO_VISIT, Pool, price
from irp.search.clock import Halt, halted
from irp.search.jit import Floats, Integers, as_int, below, inner, kernel
from irp.search.operators.neighbour_mutation import change_near_neighbours
from irp.search.operators.relief import relieve
from irp.search.operators.repair import restock, unload
from irp.search.operators.shifts import swap_drivers
from irp.search.operators.swap_mutation import change_anywhere
from irp.search.problem import Problem
from irp.search.tally import MUTATION, record

NEIGHBOUR = Mutation.NEIGHBOUR.number
ANOTHER_CHANGE = 0.25  # some better plans are two or three changes away
VEHICLE_SHARE = 0.15  # of the changes in a fleet hand a stop to any vehicle,
WHOLE_ROUTE_SHARE = 0.4  # and in a mixed fleet, this share of those its whole route
QUANTITY_SHARE = 0.25  # of the others, under maximum-level, change a quantity
MOST_RELIEVED = 20


@kernel
def mutate(
    problem: Problem,
    pool: Pool,
    children: Integers,
    pm: float,
    kind: int,
    rng: Generator,
    tally: Floats,
    halt: Halt,
) -> None:
    for c in children:
        if rng.random() < pm and not halted(halt):
            at = _change(problem, pool, c, kind, rng)
            while not problem.fixed_schedule and rng.random() < ANOTHER_CHANGE:
                _change(problem, pool, c, kind, rng)
            finish_mutating(problem, pool, c, at, rng, tally)


@inner
def finish_mutating(problem: Problem, pool: Pool, c: int, at: int, rng: Generator, tally: Floats) -> None:
    """Repair and price a child that was changed around customer `at`."""
    cost, excess = pool.cost[c], pool.excess[c]
    relieve(problem, pool, c, MOST_RELIEVED, rng)
    unload(problem, pool, c)
    price(problem, pool, c)
    if pool.cost[c] != cost or pool.excess[c] != excess:
        pool.changed_by[c] |= 1 << MUTATION
        pool.changed_at[c] = pool.changed_at[c] or at
    record(tally, MUTATION, pool.cost[c], pool.excess[c], cost, excess)


@inner
def _change(problem: Problem, pool: Pool, c: int, kind: int, rng: Generator) -> int:
    """One change, most often to a random visit. Returns its customer."""
    t, place = below(rng, problem.periods), below(rng, problem.customers)
    for _ in range(20):
        if pool.vehicle[c, t, pool.order[c, t, place]] != NO_VISIT:
            break
        t, place = below(rng, problem.periods), below(rng, problem.customers)
    i = as_int(pool.order[c, t, place])
    if pool.vehicle[c, t, i] != NO_VISIT and problem.vehicles > 1 and rng.random() < VEHICLE_SHARE:
        k = below(rng, problem.vehicles)
        if problem.mixed and rng.random() < WHOLE_ROUTE_SHARE:
            swap_drivers(problem, pool, c, t, as_int(pool.vehicle[c, t, i]), k)
        else:
            pool.vehicle[c, t, i] = k
    elif not problem.fill_up and rng.random() < QUANTITY_SHARE:
        pool.quantity[c, t, i] += round((2 * rng.random() - 1) * problem.room[i, t] * rng.random())
    elif kind == NEIGHBOUR:
        change_near_neighbours(problem, pool, c, t, i, rng)
    else:
        change_anywhere(problem, pool, c, t, i, rng)
    restock(problem, pool, c, i)
    return i
