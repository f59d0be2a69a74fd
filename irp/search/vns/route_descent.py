"""Descent on the routes: make improving moves until none is left."""

from irp.search.chromosome import NO_VISIT
from irp.search.clock import Halt, halted
from irp.search.jit import Flags, Floats, inner
from irp.search.problem import Problem
from irp.search.tally import IMPROVED, OR_OPT, SAVING, SWAP, TRIED, TWO_OPT
from irp.search.vns.agenda import Agenda, take
from irp.search.vns.route_moves import or_opt, or_opt_gain, swap, swap_gain, two_opt, two_opt_gain
from irp.search.vns.routes import Routes, beside

CANDIDATES = 8  # visited neighbours tried for each leg
LONGEST_SEGMENT = 3
NO_MOVE = -1


@inner
def improve_routes(
    problem: Problem, routes: Routes, agenda: Agenda, enabled: Flags, penalty: float, tally: Floats, halt: Halt
) -> None:
    while agenda.size[0]:
        t, i = take(agenda)
        if routes.route[t, i] != NO_VISIT and not halted(halt):
            move, gain = improve_visit(problem, routes, agenda, enabled, penalty, t, i)
            for tried in range(SWAP, OR_OPT + 1):
                tally[tried, TRIED] += enabled[tried]
            if move != NO_MOVE:
                tally[move, IMPROVED] += 1
                tally[move, SAVING] += gain


@inner
def improve_visit(
    problem: Problem, routes: Routes, agenda: Agenda, enabled: Flags, penalty: float, t: int, i: int
) -> tuple[int, float]:
    """Make the first improving move that replaces a leg of i by a leg to a neighbour. Returns it and its gain."""
    least = 1e-9 * problem.typical_cost + 2 * penalty * problem.slack
    overloaded = problem.vehicles > 1 and routes.load[routes.route[t, i]] > problem.capacity + problem.slack
    for side in range(-1, 2, 2):
        leg, tried = problem.distance[i, beside(routes, t, i, side)], 0
        for j in problem.near[i]:
            # An improving move has a new leg shorter than the old one beside it, and is found from that end.
            if tried == CANDIDATES or (problem.distance[i, j] >= leg and not overloaded):
                break
            if routes.route[t, j] == NO_VISIT:
                continue
            tried += 1
            for j_side in range(-1, 2, 2):
                if enabled[TWO_OPT]:
                    gain = two_opt_gain(problem, routes, t, i, j, side, j_side, penalty)
                    if gain > least:
                        two_opt(routes, agenda, t, i, j, side, j_side)
                        return TWO_OPT, gain
                for length in range(1, 1 + LONGEST_SEGMENT * enabled[OR_OPT]):
                    gain = or_opt_gain(problem, routes, t, i, j, side, j_side, length, penalty)
                    if gain > least:
                        or_opt(routes, agenda, t, i, j, side, j_side, length)
                        return OR_OPT, gain
            if enabled[SWAP]:
                gain = swap_gain(problem, routes, t, i, j, side, penalty)
                if gain > least:
                    swap(routes, agenda, t, i, j, side)
                    return SWAP, gain
    return NO_MOVE, 0.0
