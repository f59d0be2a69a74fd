"""Each route as a travelling salesman's tour. Where the authors use Lin-Kernighan, we kick and descend by Or-opt."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from irp.search.chromosome import NO_VISIT
from irp.search.clock import Halt, halted
from irp.search.jit import Flags, Floats, as_int, below, inner, kernel
from irp.search.problem import AFTER, Problem
from irp.search.tally import NAMES, OR_OPT, TWO_OPT, new_tally
from irp.search.vns.route_descent import improve_routes, note_every_visit, note_new_legs
from irp.search.vns.route_moves import move_stops
from irp.search.vns.routes import Routes, beside, copy_changes, is_depot, new_routes
from irp.search.vns.visit_set import VisitSet, new_visit_set

KICKS_PER_STOP = 10
LONGEST_KICK = 25  # stops in each of the two stretches


class TourSearch(NamedTuple):
    kept: Routes  # as they were before the kick
    pending: VisitSet
    enabled: Flags
    tally: Floats  # which nobody reads


def new_tour_search(problem: Problem) -> TourSearch:
    enabled = np.isin(np.arange(len(NAMES)), (TWO_OPT, OR_OPT))
    return TourSearch(new_routes(problem), new_visit_set(problem), enabled, new_tally())


@inner
def untangle(problem: Problem, routes: Routes, tours: TourSearch, halt: Halt) -> None:
    """2-opt and or-opt, from the stops whose legs are new, until neither gains."""
    note_new_legs(tours.pending, routes, tours.kept)
    improve_routes(problem, routes, tours.pending, tours.enabled, 0.0, tours.tally, halt)


@inner
def keep(routes: Routes, tours: TourSearch) -> None:
    copy_changes(routes, tours.kept, routes.touched, tours.kept.touched)


@kernel
def shorten(problem: Problem, routes: Routes, tours: TourSearch, periods: Flags, rng: Generator, halt: Halt) -> None:
    """In these periods, again and again: two stretches trade places, and the descent's result stays unless longer."""
    note_every_visit(problem, tours.pending, routes)
    untangle(problem, routes, tours, halt)
    keep(routes, tours)
    for t in range(problem.periods):
        for _ in range(KICKS_PER_STOP * problem.customers if periods[t] and routes.size[t] > 2 else 0):
            i = 1 + below(rng, problem.customers)
            if routes.route[t, i] != NO_VISIT and not halted(halt):
                _double_bridge(problem, routes, t, i, rng)
                untangle(problem, routes, tours, halt)
                if routes.cost[0] <= tours.kept.cost[0]:
                    keep(routes, tours)
                else:
                    copy_changes(tours.kept, routes, routes.touched, tours.kept.touched)


@inner
def _double_bridge(problem: Problem, routes: Routes, t: int, first: int, rng: Generator) -> None:
    longest = min(routes.size[t] // 2, LONGEST_KICK)
    count, last, wanted = 1, first, 1 + below(rng, longest)
    while count < wanted and not is_depot(problem, beside(routes, t, last, AFTER)):
        count, last = count + 1, beside(routes, t, last, AFTER)
    for _ in range(1 + below(rng, longest)):
        last = beside(routes, t, last, AFTER)
    move_stops(problem, routes, t, first, as_int(AFTER), count, last, as_int(AFTER))
