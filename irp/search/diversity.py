"""How different the members of a population are."""

from irp.search.chromosome import NO_VISIT, Pool
from irp.search.jit import Floats, inner, kernel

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
    """The share of stops at which two plans arrive from unrelated places. A route driven backwards is the same."""
    stops = different = 0
    for t in range(pool.previous.shape[1]):
        ours, theirs = pool.previous[one, t], pool.previous[other, t]
        for i in range(1, len(ours)):
            j, rival = ours[i], theirs[i]
            stops += int(j != NO_VISIT) + int(rival != NO_VISIT)
            if j != rival:
                different += int(j > 0 and theirs[j] != i) + int(rival > 0 and ours[rival] != i)
                different += int(j + rival == NO_VISIT)  # a first stop that the other plan does not make at all
    return different / max(stops, 1)
