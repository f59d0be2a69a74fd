"""How different the members of a population are."""

import numpy as np

from irp.search.chromosome import NO_VISIT, Pool
from irp.search.jit import Integers, inner, kernel
from irp.search.problem import Problem

PAIRS = 10


@kernel
def diversity(problem: Problem, pool: Pool, members: Integers) -> float:
    """The share of stops at which two members arrive from unrelated places, over a sample of pairs."""
    previous = np.empty((2, problem.customers + 1), dtype=np.int64)  # each order fills every customer's entry
    half, stops, different = len(members) // 2, 0, 0
    for pair in range(min(PAIRS, half)):
        for t in range(problem.periods):
            _note_previous_stops(problem, pool, members[pair], t, previous[0])
            _note_previous_stops(problem, pool, members[pair + half], t, previous[1])
            for i in range(1, problem.customers + 1):
                for one in range(2):
                    j = previous[one, i]
                    if j != NO_VISIT:
                        stops += 1
                        different += previous[1 - one, i] != j and (j == 0 or previous[1 - one, j] != i)
    return different / max(stops, 1)


@inner
def _note_previous_stops(problem: Problem, pool: Pool, c: int, t: int, previous: Integers) -> None:
    for k in range(problem.vehicles):
        pool.last_stop[k] = 0
    for i in pool.order[c, t]:
        k = pool.vehicle[c, t, i]
        previous[i] = NO_VISIT
        if k != NO_VISIT:
            previous[i], pool.last_stop[k] = pool.last_stop[k], i
