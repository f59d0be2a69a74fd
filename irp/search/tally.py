"""Counts of what each operator has achieved."""

from functools import lru_cache

import numpy as np

from irp.model import Contribution, Neighbourhood
from irp.search.jit import Floats, inline
from irp.search.problem import is_better

NAMES = (*(neighbourhood.value for neighbourhood in Neighbourhood), "crossover", "mutation", "vns")
CROSSOVER, MUTATION, VNS = map(NAMES.index, ("crossover", "mutation", "vns"))
SWAP, TWO_OPT, OR_OPT, CUSTOMER = map(NAMES.index, ("swap", "2-opt", "or-opt", "customer"))  # the descent's own moves
TRIED, IMPROVED, SAVING = range(3)
_SHOWN_ORDER = (*range(CROSSOVER, len(NAMES)), *range(CROSSOVER))


def new_tally() -> Floats:
    return np.zeros((len(NAMES), 3))


def contributions(tally: Floats) -> tuple[Contribution, ...]:
    rows = tally.tolist()
    return tuple([_contribution(NAMES[operator], *rows[operator]) for operator in _SHOWN_ORDER])


@lru_cache(maxsize=64)  # most rows stay as they were a generation ago, and a GA has thousands a second
def _contribution(name: str, tried: float, improved: float, saving: float) -> Contribution:
    return Contribution(name, int(tried), int(improved), saving)


def made_by(changed_by: int) -> tuple[str, ...]:
    """The names in a chromosome's `changed_by`."""
    return tuple(NAMES[step] for step in (CROSSOVER, MUTATION, VNS) if changed_by >> step & 1) or ("seeding",)


@inline
def record(tally: Floats, operator: int, cost: float, excess: float, old_cost: float, old_excess: float) -> None:
    tally[operator, TRIED] += 1
    if is_better(cost, excess, old_cost, old_excess):
        tally[operator, IMPROVED] += 1
        if old_excess == 0:
            tally[operator, SAVING] += old_cost - cost
