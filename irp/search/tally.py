"""Counts of what each operator has achieved."""

import numpy as np

from irp.model import Contribution, Neighbourhood
from irp.search.jit import Floats, inner
from irp.search.problem import is_better

NAMES = (*(neighbourhood.value for neighbourhood in Neighbourhood), "crossover", "mutation", "vns")
SWAP, TWO_OPT, OR_OPT, CUSTOMER, GROUP, PERIOD, CROSSOVER, MUTATION, VNS = range(len(NAMES))
TRIED, IMPROVED, SAVING = range(3)


def new_tally() -> Floats:
    return np.zeros((len(NAMES), 3))


def contributions(tally: Floats) -> tuple[Contribution, ...]:
    rows = tally.tolist()
    order = (*range(CROSSOVER, len(NAMES)), *range(CROSSOVER))
    return tuple(Contribution(NAMES[o], int(rows[o][TRIED]), int(rows[o][IMPROVED]), rows[o][SAVING]) for o in order)


@inner
def record(tally: Floats, operator: int, cost: float, excess: float, old_cost: float, old_excess: float) -> None:
    tally[operator, TRIED] += 1
    if is_better(cost, excess, old_cost, old_excess):
        tally[operator, IMPROVED] += 1
        if old_excess == 0:
            tally[operator, SAVING] += old_cost - cost
