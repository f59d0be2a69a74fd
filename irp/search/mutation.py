"""Mutation (section 3.2.2): swap two customers. In the full scope it may change visits instead. It is blind to cost."""

from numpy.random import Generator

from irp.search.chromosome import NO_VISIT, Pool, price
from irp.search.clock import Halt, halted
from irp.search.jit import Floats, Integers, as_int, below, inner, kernel
from irp.search.problem import Problem
from irp.search.repair import restock, unload, vehicle_nearby
from irp.search.tally import MUTATION, record

ANOTHER_CHANGE = 0.4  # some better plans are two or three changes away


@kernel
def mutate(
    problem: Problem, pool: Pool, children: Integers, pm: float, rng: Generator, tally: Floats, halt: Halt
) -> None:
    for c in children:
        if rng.random() < pm and not halted(halt):
            cost, excess = pool.cost[c], pool.excess[c]
            _change(problem, pool, c, rng)
            while not problem.fixed_schedule and rng.random() < ANOTHER_CHANGE:
                _change(problem, pool, c, rng)
            unload(problem, pool, c)
            price(problem, pool, c)
            record(tally, MUTATION, pool.cost[c], pool.excess[c], cost, excess)


@inner
def swap_genes(order: Integers, one: int, other: int) -> None:
    order[one], order[other] = order[other], order[one]


@inner
def _change(problem: Problem, pool: Pool, c: int, rng: Generator) -> None:
    """One random change, most often to a random visit."""
    t, place = below(rng, problem.periods), below(rng, problem.customers)
    for _ in range(20):
        if pool.vehicle[c, t, pool.order[c, t, place]] != NO_VISIT:
            break
        t, place = below(rng, problem.periods), below(rng, problem.customers)
    i = as_int(pool.order[c, t, place])
    other_period = min(max(t + (1 if rng.random() < 0.5 else -1), 0), problem.periods - 1)
    if pool.vehicle[c, t, i] != NO_VISIT and problem.vehicles > 1 and rng.random() < 0.15:
        pool.vehicle[c, t, i] = below(rng, problem.vehicles)
    elif not problem.fill_up and rng.random() < 0.25:
        pool.quantity[c, t, i] += round((2 * rng.random() - 1) * problem.room[i, t] * rng.random())
    elif problem.fixed_schedule or rng.random() < 0.35:
        _swap_customers(problem, pool, c, t, place, rng)
    else:
        kind = rng.random()
        if kind < 0.1:
            _move_period(problem, pool, c, t, other_period)
        elif kind < 0.35:
            _add_visit(problem, pool, c, below(rng, problem.periods), i, rng)
        else:
            pool.vehicle[c, t, i] = NO_VISIT
            if kind < 0.75:
                _add_visit(problem, pool, c, other_period, i, rng)
    restock(problem, pool, c, i)


@inner
def _swap_customers(problem: Problem, pool: Pool, c: int, t: int, place: int, rng: Generator) -> None:
    """Two customers of a period trade places, and vehicles."""
    order, vehicle = pool.order[c, t], pool.vehicle[c, t]
    for _ in range(20):
        other = below(rng, problem.customers)
        if other != place and vehicle[order[other]] != NO_VISIT and vehicle[order[place]] != NO_VISIT:
            swap_genes(vehicle, as_int(order[place]), as_int(order[other]))
            swap_genes(order, place, other)
            return


@inner
def _add_visit(problem: Problem, pool: Pool, c: int, t: int, i: int, rng: Generator) -> None:
    """Visit a customer at a random point of the period's order."""
    pool.vehicle[c, t, i] = vehicle_nearby(problem, pool, c, t, i)
    pool.quantity[c, t, i] = problem.room[i, t] if rng.random() < 0.5 else 0.0  # restocking trims or raises it
    order, place, target = pool.order[c, t], 0, below(rng, problem.customers)
    while order[place] != i:
        place += 1
    while place != target:
        step = 1 if target > place else -1
        swap_genes(order, place, place + step)
        place += step


@inner
def _move_period(problem: Problem, pool: Pool, c: int, t: int, target: int) -> None:
    """Move all the visits of one period to another, with their order."""
    if target != t:
        for place in range(problem.customers):
            pool.order[c, target, place] = pool.order[c, t, place]
        for i in range(1, problem.customers + 1):
            if pool.vehicle[c, t, i] != NO_VISIT:
                pool.vehicle[c, target, i], pool.vehicle[c, t, i] = pool.vehicle[c, t, i], NO_VISIT
                pool.quantity[c, target, i] += pool.quantity[c, t, i]
                restock(problem, pool, c, i)
