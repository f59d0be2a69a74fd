"""How hard a VNS works. It is counted in rounds and not in seconds, so that a seed fixes the run.

A young population gets less: it first sorts out its schedules cheaply, and a viewer can follow the improvement.
"""

import math

from irp.search.jit import Flags
from irp.search.problem import Problem

SHORT_ROUNDS = 10
LONGEST_ROUNDS = 9000  # about a quarter of a second at the size below
REFERENCE_SIZE = 200 * 6  # customers times periods; beyond it rounds cost more, so there are fewer
WARM_UP_GENERATIONS = 15
GENERATIONS_PER_NEIGHBOURHOOD = 2


def neighbourhoods_in_use(chosen: Flags, age: int) -> Flags:
    """The chosen neighbourhoods join one by one, the simplest first."""
    return chosen & (chosen.cumsum() <= math.ceil(age / GENERATIONS_PER_NEIGHBOURHOOD))


def effort_share(age: int) -> float:
    """Of its full length, how much a VNS gets in a population of this age."""
    return min(1.0, age / WARM_UP_GENERATIONS) ** 3


def vns_rounds(problem: Problem, age: int) -> tuple[int, int]:
    """The rounds of a short VNS and of a long one, in a population of this age.

    One long search gains more than many short ones, so a generation spends most of its effort on one child.
    """
    size = problem.customers * problem.periods
    longest = LONGEST_ROUNDS * min(1.0, math.sqrt(REFERENCE_SIZE / size))
    long = min(60 + problem.customers * size / 10, longest)
    share = effort_share(age)
    return int(SHORT_ROUNDS * share), int(long * share)
