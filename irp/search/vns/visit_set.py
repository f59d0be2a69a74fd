"""A set of visits, each a period and a stop, that costs nothing for those that are not in it."""

from typing import NamedTuple

import numpy as np

from irp.search.jit import Flags, Integers, inline, unsigned
from irp.search.problem import Problem


class VisitSet(NamedTuple):
    visits: Integers  # a stack of (period, stop)
    size: Integers  # [0]
    listed: Flags  # [t, i]


def new_visit_set(problem: Problem) -> VisitSet:
    listed = np.zeros((problem.periods, len(problem.distance)), dtype=np.bool_)
    return VisitSet(np.zeros((listed.size, 2), dtype=np.int64), np.zeros(1, dtype=np.int64), listed)


@inline
def note(chosen: VisitSet, t: int, i: int) -> None:
    visit, place = (unsigned(t), unsigned(i)), unsigned(chosen.size[0])
    if not chosen.listed[visit]:
        chosen.listed[visit] = True
        chosen.visits[place, 0], chosen.visits[place, 1] = t, i
        chosen.size[0] += 1


@inline
def take(chosen: VisitSet) -> tuple[int, int]:
    chosen.size[0] -= 1
    place = unsigned(chosen.size[0])
    t, i = chosen.visits[place, 0], chosen.visits[place, 1]
    chosen.listed[unsigned(t), unsigned(i)] = False
    return t, i


@inline
def clear(chosen: VisitSet) -> None:
    while chosen.size[0]:
        take(chosen)
