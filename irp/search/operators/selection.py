"""Who breeds (section 3.1.5). Both kinds give pairs of different members, as many as the population can form."""

import numpy as np
from numpy.random import Generator

from irp.search.chromosome import Pool
from irp.search.jit import Integers
from irp.search.problem import Problem

CUSTOMERS_PER_RIVAL = 10  # a large instance leaves time to polish only a few plans, so its tournaments are larger
MOST_RIVALS = 20


def select_uniformly(size: int, rng: Generator) -> Integers:
    """Shuffle the members and pair them off. In a population of odd size, the last sits this generation out."""
    return rng.permutation(size)[: size // 2 * 2].reshape(-1, 2)


def select_by_tournament(problem: Problem, pool: Pool, size: int, rng: Generator) -> Integers:
    """Each parent is the fittest of a few members drawn at random. One that wins twice mates with the next best."""
    rivals = min(max(problem.customers // CUSTOMERS_PER_RIVAL, 2), MOST_RIVALS)
    ranks = (size * rng.random((rivals, size // 2, 2)).min(axis=0)).astype(np.int64)
    ranks[:, 1] = (ranks[:, 1] + (ranks[:, 0] == ranks[:, 1])) % size
    return by_fitness(pool, size)[ranks]


def by_fitness(pool: Pool, size: int) -> Integers:
    return np.lexsort((pool.cost[:size], pool.excess[:size]))
