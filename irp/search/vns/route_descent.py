"""Descent on the routes: make improving moves until none is left.

The pending visits are those that it has yet to look at. Only those with a new leg are worth another look.
"""

from irp.search.chromosome import NO_VISIT
from irp.search.clock import Halt, halted
from irp.search.fleet import minutes_worked, overtime
from irp.search.jit import Flags, Floats, as_int, inline, inner, unsigned
from irp.search.problem import AFTER, BEFORE, Problem, way
from irp.search.tally import IMPROVED, OR_OPT, SAVING, SWAP, TRIED, TWO_OPT
from irp.search.vns.fleet_moves import Move, fleet_gain
from irp.search.vns.route_moves import LONGEST_TAIL, or_opt, or_opt_gain, swap, swap_gain, two_opt, two_opt_gain
from irp.search.vns.routes import Routes, beside, is_depot, route_of
from irp.search.vns.visit_set import VisitSet, note, take
from irp.search.work import GAIN, LOOKING, TAIL_STOP, spend

CANDIDATES = 8  # visited neighbours tried for each leg
LONGEST_SEGMENT = 3
NO_MOVE = -1


@inner
def note_new_legs(pending: VisitSet, routes: Routes, before: Routes) -> None:
    """Note as pending the touched visits that no longer lie between the same two stops."""
    for index in range(routes.touched.size[0]):
        t, i = routes.touched.visits[index, 0], routes.touched.visits[index, 1]
        one, other = beside(routes, t, i, BEFORE), beside(routes, t, i, AFTER)
        old, old_other = beside(before, t, i, BEFORE), beside(before, t, i, AFTER)
        same_legs = (one == old and other == old_other) or (one == old_other and other == old)
        r = route_of(routes, t, i)
        if r != NO_VISIT and (r != route_of(before, t, i) or not same_legs):
            note(pending, t, i)


@inner
def note_every_visit(problem: Problem, pending: VisitSet, routes: Routes) -> None:
    for t in range(problem.periods):
        for i in range(1, problem.customers + 1):
            if routes.route[t, i] != NO_VISIT:
                note(pending, t, i)


@inner
def improve_routes(
    problem: Problem, routes: Routes, pending: VisitSet, enabled: Flags, penalty: float, tally: Floats, halt: Halt
) -> None:
    while pending.size[0]:
        t, i = take(pending)
        if route_of(routes, t, i) != NO_VISIT and not is_depot(problem, i) and not halted(halt):
            # The same call twice: each is compiled in place, so the second has none of the rare checks left in it.
            if problem.directed | problem.mixed:
                move, gain, neighbours = improve_visit(problem, routes, pending, enabled, penalty, t, i, halt)
            else:
                move, gain, neighbours = improve_visit(problem, routes, pending, enabled, penalty, t, i, halt)
            spend(halt.work, LOOKING, 1)
            spend(halt.work, GAIN, neighbours * (enabled[SWAP] + 2 * enabled[TWO_OPT] + 4 * enabled[OR_OPT]))
            if enabled[TWO_OPT] and _is_overloaded(problem, routes, t, i):  # it weighs the tails to be traded
                spend(halt.work, TAIL_STOP, neighbours * min(routes.size[routes.route[t, i]], LONGEST_TAIL))
            for tried in (SWAP, TWO_OPT, OR_OPT):
                tally[tried, TRIED] += enabled[tried]
            if move != NO_MOVE:
                tally[move, IMPROVED] += 1
                tally[move, SAVING] += gain


@inline
def _is_overloaded(problem: Problem, routes: Routes, t: int, i: int) -> bool:
    """Whether its route is, in a fleet where another could help."""
    r = unsigned(route_of(routes, t, i))
    return problem.vehicles > 1 and routes.load[r] > problem.capacity[r] + problem.slack


@inline
def improve_visit(
    problem: Problem, routes: Routes, pending: VisitSet, enabled: Flags, penalty: float, t: int, i: int, halt: Halt
) -> tuple[int, float, int]:
    """Make the first improving move that replaces a leg of i by a leg to a neighbour.

    Returns the move, its gain, and how many neighbours were tried.
    """
    least = 1e-9 * problem.typical_cost + 2 * penalty * problem.slack
    overloaded, tried, hopeful = _is_overloaded(problem, routes, t, i), 0, least
    if problem.mixed:  # a move that looks hopeful is then priced in full. It may pay for driving with less overtime
        r = route_of(routes, t, i)
        hopeful -= penalty * overtime(problem.fleet, r, minutes_worked(problem.fleet, routes.driven, r))
    for side in range(2):
        leg, most = way(problem, i, side, beside(routes, t, i, side)), tried + CANDIDATES
        for j in problem.near[i]:
            # An improving move has a new leg shorter than the old one beside it, and is found from that end.
            # On one-way roads that holds for most moves, and the shakes make the others.
            apart = min(way(problem, i, AFTER, j), way(problem, i, BEFORE, j))
            if tried == most or (apart >= leg and not overloaded):
                break
            if route_of(routes, t, j) == NO_VISIT:
                continue
            tried += 1
            for j_side in range(2):
                if enabled[TWO_OPT]:
                    gain = two_opt_gain(problem, routes, t, i, j, side, j_side, penalty)
                    if problem.mixed and gain > hopeful:
                        move = Move(as_int(TWO_OPT), t, i, j, side, j_side, as_int(0))
                        gain = fleet_gain(problem, routes, move, penalty, halt.work)
                    if gain > least:
                        two_opt(problem, routes, pending, t, i, j, side, j_side)
                        return TWO_OPT, gain, tried
                for length in range(1, 1 + LONGEST_SEGMENT * enabled[OR_OPT]):
                    gain = or_opt_gain(problem, routes, t, i, j, side, j_side, length, penalty)
                    if problem.mixed and gain > hopeful:
                        move = Move(as_int(OR_OPT), t, i, j, side, j_side, length)
                        gain = fleet_gain(problem, routes, move, penalty, halt.work)
                    if gain > least:
                        or_opt(problem, routes, pending, t, i, j, side, j_side, length)
                        return OR_OPT, gain, tried
            if enabled[SWAP]:
                gain = swap_gain(problem, routes, t, i, j, side, penalty)
                if problem.mixed and gain > hopeful:
                    move = Move(as_int(SWAP), t, i, j, side, side, as_int(1))
                    gain = fleet_gain(problem, routes, move, penalty, halt.work)
                if gain > least:
                    swap(problem, routes, pending, t, i, j, side)
                    return SWAP, gain, tried
    return NO_MOVE, 0.0, tried
