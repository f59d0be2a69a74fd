"""Order crossover, OX (section 3.2.1)."""

from numpy.random import Generator

from irp.search.chromosome import Pool
from irp.search.jit import Flags, Integers, below, inner
from irp.search.problem import Problem


@inner
def order_crossover(keeper: Integers, filler: Integers, start: int, end: int, child: Integers, kept: Flags) -> None:
    """Keep keeper[start:end] in place, and fill the rest from the second cut on, in the filler's order.

    Afterwards `kept[gene]` tells whether a gene came from the keeper.
    """
    size = len(keeper)
    for place in range(size):
        child[place] = keeper[place]
        kept[keeper[place]] = start <= place < end
    place = end
    for read in range(end, end + size):
        gene = filler[read if read < size else read - size]
        if not kept[gene]:
            child[place if place < size else place - size] = gene
            place += 1


@inner
def cross_orders(
    problem: Problem, pool: Pool, keeper: int, filler: int, child: int, cuts: Integers, kept: Flags
) -> None:
    """OX in every period. A customer's visits stay together, so it never runs out: they come from the keeper if
    the customer lies in the kept segment of the last period crossed, and otherwise from the filler."""
    for row in range(problem.periods):
        t, start, end = cuts[row, 0], cuts[row, 1], cuts[row, 2]
        order_crossover(pool.order[keeper, t], pool.order[filler, t], start, end, pool.order[child, t], kept)
    for t in range(problem.periods):
        for i in range(problem.customers + 1):
            parent = keeper if kept[i] else filler
            pool.vehicle[child, t, i] = pool.vehicle[parent, t, i]
            pool.quantity[child, t, i] = pool.quantity[parent, t, i]


@inner
def draw_cuts(problem: Problem, cuts: Integers, rng: Generator) -> None:
    first = below(rng, problem.periods)
    for row in range(problem.periods):
        one, other = below(rng, problem.customers), below(rng, problem.customers)
        cuts[row, 0], cuts[row, 1], cuts[row, 2] = (first + row) % problem.periods, min(one, other), max(one, other) + 1
