"""The paper's mutation: swap two customers. In the full scope it may add, drop or move visits instead."""

from numpy.random import Generator

from irp.search.chromosome import NO_VISIT, Pool
from irp.search.jit import as_int, below, inner
from irp.search.operators.genes import move_gene, place_of, swap_genes
from irp.search.operators.repair import vehicle_nearby
from irp.search.operators.visits import move_period, period_beside
from irp.search.problem import Problem


@inner
def change_anywhere(problem: Problem, pool: Pool, c: int, t: int, i: int, rng: Generator) -> None:
    if problem.fixed_schedule or rng.random() < 0.35:
        _swap_customers(problem, pool, c, t, place_of(pool.order[c, t], i), rng)
        return
    kind, other_period = rng.random(), period_beside(problem, t, rng)
    if kind < 0.1:
        move_period(problem, pool, c, t, other_period)
    elif kind < 0.35:
        _add_visit(problem, pool, c, below(rng, problem.periods), i, rng)
    else:
        pool.vehicle[c, t, i] = NO_VISIT
        if kind < 0.75:
            _add_visit(problem, pool, c, other_period, i, rng)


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
    move_gene(pool.order[c, t], place_of(pool.order[c, t], i), below(rng, problem.customers))
