"""The visits that local search has yet to look at. Only those near a change are worth another look."""

from typing import NamedTuple

import numpy as np

from irp.search.chromosome import NO_VISIT
from irp.search.jit import Flags, Integers, inner
from irp.search.problem import Problem
from irp.search.vns.routes import Routes, beside


class Agenda(NamedTuple):
    visits: Integers  # a stack of (period, customer)
    size: Integers  # [0]
    listed: Flags  # [t, i]


def new_agenda(problem: Problem) -> Agenda:
    listed = np.zeros((problem.periods, problem.customers + 1), dtype=np.bool_)
    return Agenda(np.zeros((listed.size, 2), dtype=np.int64), np.zeros(1, dtype=np.int64), listed)


@inner
def note(agenda: Agenda, t: int, i: int) -> None:
    if i != 0 and not agenda.listed[t, i]:
        agenda.listed[t, i] = True
        agenda.visits[agenda.size[0], 0], agenda.visits[agenda.size[0], 1] = t, i
        agenda.size[0] += 1


@inner
def note_around(agenda: Agenda, routes: Routes, t: int, i: int) -> None:
    """Note a visit and the stops on either side of it."""
    for side in range(-1, 2):
        note(agenda, t, beside(routes, t, i, side))


@inner
def take(agenda: Agenda) -> tuple[int, int]:
    agenda.size[0] -= 1
    t, i = agenda.visits[agenda.size[0], 0], agenda.visits[agenda.size[0], 1]
    agenda.listed[t, i] = False
    return t, i


@inner
def forget_unchanged(agenda: Agenda, routes: Routes, before: Routes) -> None:
    """Drop the visits that ended up between the same two stops as before."""
    count, agenda.size[0] = agenda.size[0], 0
    for index in range(count):
        t, i = agenda.visits[index, 0], agenda.visits[index, 1]
        agenda.listed[t, i] = False
        if routes.route[t, i] != NO_VISIT and (
            routes.route[t, i] != before.route[t, i]
            or beside(routes, t, i, 1) != beside(before, t, i, 1)
            or beside(routes, t, i, -1) != beside(before, t, i, -1)
        ):
            note(agenda, t, i)


@inner
def note_all(agenda: Agenda) -> None:
    periods, nodes = agenda.listed.shape
    for t in range(periods):
        for i in range(1, nodes):
            note(agenda, t, i)


@inner
def clear(agenda: Agenda) -> None:
    while agenda.size[0]:
        take(agenda)
