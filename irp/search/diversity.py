"""How different the members of a population are."""

from irp.search.chromosome import NO_VISIT, Pool, genes
from irp.search.jit import Floats, inner, kernel
from irp.search.work import COMPARING, spend

PAIRS = 10


@kernel
def survey(pool: Pool, leader: int, from_leader: Floats) -> float:
    """Fill in each member's distance from the leader, and return the mean distance in a sample of pairs."""
    size = len(from_leader)
    for c in range(size):
        from_leader[c] = distance(pool, c, leader)
    pairs, total = min(PAIRS, size // 2), 0.0
    for c in range(pairs):
        total += distance(pool, c, c + size // 2)
    return total / pairs


@inner
def distance(pool: Pool, one: int, other: int) -> float:
    """The share of their legs that two plans do not have in common. A route driven backwards is the same."""
    legs = shared = 0
    for t in range(pool.previous.shape[1]):
        before, after = pool.previous[one, t, 1:], pool.following[one, t, 1:]
        other_before, other_after = pool.previous[other, t, 1:], pool.following[other, t, 1:]
        for i in range(len(before)):  # without a branch, which makes it many times faster
            visited = before[i] != NO_VISIT
            legs += int(visited) + int(other_before[i] != NO_VISIT)
            shared += int(visited & ((before[i] == other_before[i]) | (before[i] == other_after[i])))
            shared += int(visited & ((after[i] == other_before[i]) | (after[i] == other_after[i])))
    spend(pool.work, COMPARING, genes(pool))
    return 1 - shared / legs if legs else 0.0
