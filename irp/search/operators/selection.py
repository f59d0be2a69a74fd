"""Who breeds (section 3.1.5). Both kinds give pairs of different members, as many as the population can form."""

import numpy as np
from numpy.random import Generator

from irp.search.chromosome import Pool
from irp.search.jit import Integers


def select_uniformly(pool: Pool, size: int, rng: Generator) -> Integers:
    """Shuffle the members and pair them off. In a population of odd size, the last sits this generation out."""
    return rng.permutation(size)[: size // 2 * 2].reshape(-1, 2)


def select_by_tournament(pool: Pool, size: int, rng: Generator) -> Integers:
    """Each parent is the fittest of a few members drawn at random. The second is drawn from all but the first."""
    ranks = (size * (1 - rng.random((size // 2, 2)) ** (1 / 2))).astype(np.int64) % size
    ranks[:, 1] = (ranks[:, 1] + (ranks[:, 0] == ranks[:, 1])) % size
    return by_fitness(pool, size)[ranks]


def by_fitness(pool: Pool, size: int) -> Integers:
    return np.lexsort((pool.cost[:size], pool.excess[:size]))
