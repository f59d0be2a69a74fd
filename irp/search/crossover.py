"""Order crossover, OX (section 3.2.1)."""

import numpy as np
from numpy.random import Generator

from irp.search.chromosome import Pool, copy_chromosome, is_fitter, price
from irp.search.clock import Halt, halted
from irp.search.jit import Flags, Floats, Integers, below, inner, kernel
from irp.search.problem import Problem
from irp.search.repair import unload
from irp.search.tally import CROSSOVER, record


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
def _cross(problem: Problem, pool: Pool, keeper: int, filler: int, child: int, cuts: Integers, kept: Flags) -> None:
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
def _draw_cuts(problem: Problem, cuts: Integers, rng: Generator) -> None:
    first = below(rng, problem.periods)
    for row in range(problem.periods):
        one, other = below(rng, problem.customers), below(rng, problem.customers)
        cuts[row, 0], cuts[row, 1], cuts[row, 2] = (first + row) % problem.periods, min(one, other), max(one, other) + 1


@kernel
def breed(
    problem: Problem, pool: Pool, families: Integers, pc: float, rng: Generator, tally: Floats, halt: Halt
) -> None:
    """Give each family (two parents, two children) its children: crossed with probability Pc, or else copies."""
    cuts = np.empty((problem.periods, 3), dtype=np.int64)
    kept = np.empty(problem.customers + 1, dtype=np.bool_)
    kept[0] = False
    for f in range(len(families)):
        crossed = rng.random() < pc
        if crossed:
            _draw_cuts(problem, cuts, rng)
        for side in range(2):
            keeper, filler, child = families[f, side], families[f, 1 - side], families[f, 2 + side]
            if halted(halt):
                pool.excess[child] = np.inf
            elif not crossed:
                copy_chromosome(pool, keeper, child)
            else:
                _cross(problem, pool, keeper, filler, child, cuts, kept)
                unload(problem, pool, child)
                price(problem, pool, child)
                fitter = keeper if is_fitter(pool, keeper, filler) else filler
                record(tally, CROSSOVER, pool.cost[child], pool.excess[child], pool.cost[fitter], pool.excess[fitter])
