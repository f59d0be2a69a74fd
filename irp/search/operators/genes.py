"""Small edits to a chromosome, which the mutations are made of."""

from numpy.random import Generator

from irp.search.chromosome import NO_VISIT, Pool
from irp.search.jit import Integers, inline, inner
from irp.search.operators.repair import restock
from irp.search.problem import Problem


@inline
def swap_genes(order: Integers, one: int, other: int) -> None:
    order[one], order[other] = order[other], order[one]


@inner
def place_of(order: Integers, i: int) -> int:
    place = 0
    while order[place] != i:
        place += 1
    return place


@inner
def move_gene(order: Integers, place: int, target: int) -> None:
    step = 1 if target > place else -1
    for between in range(place, target, step):
        swap_genes(order, between, between + step)


@inner
def period_beside(problem: Problem, t: int, rng: Generator) -> int:
    return min(max(t + (1 if rng.random() < 0.5 else -1), 0), problem.periods - 1)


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
