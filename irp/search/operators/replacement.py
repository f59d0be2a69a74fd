"""Who survives (section 3.2.3). A child that does is copied over the member that it beats.

Both kinds note in `origin` the slot that each member came from. Where a member is a parent twice, the second child meets
whoever holds its place by then.
"""

from irp.search.chromosome import Pool, copy_chromosome, is_fitter
from irp.search.jit import Integers, inner, kernel


@kernel
def keep_best_two(pool: Pool, families: Integers, origin: Integers) -> None:
    """The paper's: of two parents and their two children, the best two survive."""
    for mother, father, one, other in families:
        for child in (one, other):
            _challenge(pool, child, father if is_fitter(pool, mother, father) else mother, origin)


@kernel
def crowd(pool: Pool, families: Integers, origin: Integers) -> None:
    """A child can only take the place of the parent that it takes after, so no plan fills the population with copies."""
    for mother, father, one, other in families:
        _challenge(pool, one, mother, origin)
        _challenge(pool, other, father, origin)


@inner
def _challenge(pool: Pool, child: int, member: int, origin: Integers) -> None:
    if is_fitter(pool, child, member):
        copy_chromosome(pool, child, member)
        origin[member] = child
