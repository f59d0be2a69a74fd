"""The visits that local search has yet to look at. Only those near a change are worth another look."""

from typing import NamedTuple

import numpy as np

from irp.search.jit import Flags, Integers, inner
from irp.search.problem import Problem
from irp.search.vns.routes import Routes


class Agenda(NamedTuple):
    visits: Integers  # a stack of (period, customer)
    count: Integers  # [0]
    listed: Flags  # [t, i]


def new_agenda(problem: Problem) -> Agenda:
    listed = np.zeros((problem.periods, problem.customers + 1), dtype=np.bool_)
    return Agenda(np.zeros((listed.size, 2), dtype=np.int64), np.zeros(1, dtype=np.int64), listed)


@inner
def note(agenda: Agenda, t: int, i: int) -> None:
    if i != 0 and not agenda.listed[t, i]:
        agenda.listed[t, i] = True
        agenda.visits[agenda.count[0], 0], agenda.visits[agenda.count[0], 1] = t, i
        agenda.count[0] += 1


@inner
def note_around(agenda: Agenda, routes: Routes, t: int, i: int) -> None:
    """Note a visit and the stops on either side of it."""
    r, place = routes.route[t, i], routes.place[t, i]
    for near in range(place - 1, place + 2):
        note(agenda, t, routes.stops[r, near])


@inner
def take(agenda: Agenda) -> tuple[int, int]:
    agenda.count[0] -= 1
    t, i = agenda.visits[agenda.count[0], 0], agenda.visits[agenda.count[0], 1]
    agenda.listed[t, i] = False
    return t, i
