"""Who breeds (section 3.1.5) and who survives (section 3.2.3)."""

import numpy as np
from numpy.random import Generator

from irp.search.chromosome import Pool, is_fitter
from irp.search.jit import Integers, kernel


def select_families(members: Integers, vacant: Integers, rng: Generator) -> Integers:
    """Uniform selection: shuffle the members and pair them off. Each row is two parents and two slots for children.

    In a population of odd size, the last member sits this generation out.
    """
    rng.shuffle(members)
    return np.hstack([members[: len(vacant)].reshape(-1, 2), vacant.reshape(-1, 2)])


@kernel
def keep_best_two(pool: Pool, families: Integers, members: Integers, vacant: Integers) -> None:
    """The best two of each family become members, and the slots of the other two fall vacant."""
    for f in range(len(families)):
        family = families[f]
        for survivor in range(2):
            for rival in range(survivor + 1, 4):
                if is_fitter(pool, family[rival], family[survivor]):
                    family[survivor], family[rival] = family[rival], family[survivor]
        for side in range(2):
            members[2 * f + side], vacant[2 * f + side] = family[side], family[2 + side]


def fittest(pool: Pool, chromosomes: Integers) -> int:
    return int(chromosomes[np.lexsort((pool.cost[chromosomes], pool.excess[chromosomes]))[0]])
