"""Crossover (section 3.2.1): from two parents to two children."""

import numpy as np
from numpy.random import Generator

from irp.model import Crossover
from irp.search.chromosome import Pool, copy_chromosome, is_fitter, price
from irp.search.clock import Halt, halted
from irp.search.jit import Floats, Integers, inner, kernel
from irp.search.operators.order_crossover import cross_orders, draw_cuts
from irp.search.operators.region_crossover import Region, cross_region, draw_region
from irp.search.operators.relief import relieve
from irp.search.operators.repair import unload
from irp.search.problem import Problem
from irp.search.tally import CROSSOVER, record

REGION = Crossover.REGION.number
MOST_RELIEVED = 3


@kernel
def breed(
    problem: Problem,
    pool: Pool,
    families: Integers,
    pc: float,
    kind: int,
    region: Region,
    rng: Generator,
    tally: Floats,
    halt: Halt,
) -> None:
    """Give each family (two parents, two children) its children: crossed with probability Pc, or else copies."""
    cuts = np.empty((problem.periods, 3), dtype=np.int64)
    for f in range(len(families)):
        crossed, centre, radius = rng.random() < pc, 0, 0.0
        if crossed and kind == REGION:
            centre, radius = draw_region(problem, pool, families[f, 0], families[f, 1], rng)
        elif crossed:
            draw_cuts(problem, cuts, rng)
        for side in range(2):
            keeper, donor, child = families[f, side], families[f, 1 - side], families[f, 2 + side]
            if halted(halt):
                pool.excess[child] = np.inf
                continue
            copy_chromosome(pool, keeper, child)
            pool.changed_by[child] = pool.changed_at[child] = 0
            if crossed:
                if kind == REGION:
                    cross_region(problem, pool, keeper, donor, child, centre, radius, region)
                else:
                    cross_orders(problem, pool, keeper, donor, child, cuts, region.inside)
                finish_crossing(problem, pool, keeper, donor, child, centre, rng, tally)


@inner
def finish_crossing(
    problem: Problem, pool: Pool, keeper: int, donor: int, child: int, at: int, rng: Generator, tally: Floats
) -> None:
    """Repair and price a child that was changed around customer `at`, or all over if that is 0."""
    relieve(problem, pool, child, MOST_RELIEVED, rng)
    unload(problem, pool, child)
    price(problem, pool, child)
    differs = pool.cost[child] != pool.cost[keeper] or pool.excess[child] != pool.excess[keeper]
    pool.changed_by[child], pool.changed_at[child] = differs << CROSSOVER, at * differs
    fitter = keeper if is_fitter(pool, keeper, donor) else donor
    record(tally, CROSSOVER, pool.cost[child], pool.excess[child], pool.cost[fitter], pool.excess[fitter])
