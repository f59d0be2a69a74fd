"""Who survives (section 3.2.3). A child that does is copied over the member that it beats.

`survivors` has a place for each member, and learns a newcomer's index in the pool. Where a member is a parent
twice, its second child meets whoever holds its place by then.
"""

from irp.search.chromosome import Pool, copy_chromosome, is_fitter
from irp.search.diversity import distance
from irp.search.jit import Integers, inner, kernel
from irp.search.tally import VNS

NICHE = 0.15  # plans that differ in a smaller share of their legs are rivals for one place


@kernel
def keep_best_two(pool: Pool, families: Integers, survivors: Integers) -> None:
    """The paper's: of two parents and their two children, the best two survive."""
    for f in range(len(families)):
        mother, father = families[f, 0], families[f, 1]
        for child in families[f, 2:]:
            _challenge(pool, child, father if is_fitter(pool, mother, father) else mother, survivors)


@kernel
def crowd(pool: Pool, families: Integers, niches: bool, survivors: Integers) -> None:
    """A child can take only the place of the parent that it takes after, so copies never fill the population.

    With niches, a child that the VNS has improved looks for its rival in the whole population instead. So a good plan
    gets relatives, whose separate gains crossover can then combine.
    """
    for f in range(len(families)):
        for side in range(2):
            rival, child = families[f, side], families[f, 2 + side]
            if niches and pool.changed_by[child] >> VNS & 1:
                rival = _rival_in_niche(pool, child, len(survivors))
            _challenge(pool, child, rival, survivors)


@inner
def _rival_in_niche(pool: Pool, child: int, size: int) -> int:
    """A like member that is as good, or else the most like one. If none is like the child, the worst member."""
    worst, nearest, least = 0, -1, NICHE
    for member in range(size):
        apart = distance(pool, child, member)
        if apart < NICHE and not is_fitter(pool, child, member):
            return member
        if apart < least:
            nearest, least = member, apart
        if is_fitter(pool, worst, member):
            worst = member
    return worst if nearest < 0 else nearest


@inner
def _challenge(pool: Pool, child: int, member: int, survivors: Integers) -> None:
    if is_fitter(pool, child, member):
        copy_chromosome(pool, child, member)
        survivors[member] = child
