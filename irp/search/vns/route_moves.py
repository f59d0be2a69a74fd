"""Moves within a period. Each makes customer i and its near neighbour j consecutive stops, with j on `side` of i.

For each move, `..._gain` is what it would save in distance and in penalty for overload, and a second function makes it
and notes the stops with a new leg as pending. Where distances are directed, turning stops round has a cost too.
"""

import math

from irp.search.jit import inline, inner, unsigned
from irp.search.problem import Problem, over, way
from irp.search.vns.routes import Routes, beside, connect, depot, insert, is_depot, measure_again, remove, route_of
from irp.search.vns.visit_set import VisitSet, note

IMPOSSIBLE = -1e300
LONGEST_TAIL = 80  # stops that two routes may trade, so that no move costs the length of a huge route
SHORT_TURN = 10  # legs. A longer stretch is priced in reverse only if the rest of the move gains


@inline
def _relief(problem: Problem, routes: Routes, source: int, target: int, amount: float) -> float:
    """By how much the overload falls when an amount passes from one route to another."""
    one, one_holds = routes.load[unsigned(source)], problem.capacity[unsigned(source)]
    other, other_holds = routes.load[unsigned(target)], problem.capacity[unsigned(target)]
    before = over(problem, one, one_holds) + over(problem, other, other_holds)
    return before - over(problem, one - amount, one_holds) - over(problem, other + amount, other_holds)


@inline
def _loads_matter(problem: Problem, routes: Routes, source: int, target: int, gain: float) -> bool:
    """They cannot make a move pay if it saves no distance, and neither route is overloaded. That is most moves."""
    one, other = unsigned(source), unsigned(target)
    overloaded = (routes.load[one] > problem.capacity[one]) | (routes.load[other] > problem.capacity[other])
    return (source != target) & ((gain > 0) | overloaded)


@inner
def _turning_cost(problem: Problem, routes: Routes, t: int, i: int, onward: int, last: int, longest: int) -> float:
    """What the legs from i onward to `last` cost more in the other direction; infinite if they are too many."""
    extra = 0.0
    for _ in range(longest):
        if i == last:
            return extra
        following = beside(routes, t, i, onward)
        extra += way(problem, following, onward, i) - way(problem, i, onward, following)
        i = following
    return math.inf


@inline
def _note_around(pending: VisitSet, routes: Routes, t: int, i: int) -> None:
    note(pending, t, beside(routes, t, i, 0))
    note(pending, t, i)
    note(pending, t, beside(routes, t, i, 1))


@inner
def move_stops(problem: Problem, routes: Routes, t: int, i: int, onward: int, count: int, j: int, side: int) -> int:
    """Move up to `count` stops, from i onward, to lie on that side of j. Returns the last one moved."""
    for _ in range(count):
        if is_depot(problem, i):
            break
        following = beside(routes, t, i, onward)
        insert(problem, routes, t, i, j, side, remove(problem, routes, t, i))
        i, j = following, i
    return j


@inline
def swap_gain(problem: Problem, routes: Routes, t: int, i: int, j: int, side: int, penalty: float) -> float:
    """The paper's move: j trades places with the successor of i."""
    p, s = problem, beside(routes, t, i, side)
    if is_depot(problem, s) or s == j:
        return IMPOSSIBLE
    after_s, before_j, after_j = beside(routes, t, s, side), beside(routes, t, j, 1 - side), beside(routes, t, j, side)
    gain = way(p, i, side, s) + way(p, j, side, after_j) - way(p, i, side, j) - way(p, s, side, after_j)
    if after_s == j:
        gain += way(p, s, side, j) - way(p, j, side, s)
    else:
        old = way(p, s, side, after_s) + way(p, before_j, side, j)
        gain += old - way(p, j, side, after_s) - way(p, before_j, side, s)
    source, target = route_of(routes, t, i), route_of(routes, t, j)
    if not _loads_matter(problem, routes, source, target, gain):
        return gain
    return gain + penalty * _relief(problem, routes, source, target, routes.quantity[t, s] - routes.quantity[t, j])


@inner
def swap(problem: Problem, routes: Routes, pending: VisitSet, t: int, i: int, j: int, side: int) -> None:
    s = beside(routes, t, i, side)
    if s != j:
        insert(problem, routes, t, s, j, side, remove(problem, routes, t, s))
        insert(problem, routes, t, j, i, side, remove(problem, routes, t, j))
        _note_around(pending, routes, t, s)
        _note_around(pending, routes, t, j)


@inline
def two_opt_gain(
    problem: Problem, routes: Routes, t: int, i: int, j: int, side: int, j_side: int, penalty: float
) -> float:
    """Cut a leg at i and one at j, join i to j, and join the two loose ends. Two routes trade tails this way."""
    p, route_i, route_j = problem, route_of(routes, t, i), route_of(routes, t, j)
    if route_i == route_j and side != j_side:
        return IMPOSSIBLE
    loose_i, loose_j = beside(routes, t, i, side), beside(routes, t, j, j_side)
    gain = way(p, i, side, loose_i) + way(p, j, j_side, loose_j) - way(p, i, side, j) - way(p, loose_i, j_side, loose_j)
    if problem.directed and side == j_side:
        longest = LONGEST_TAIL if gain > 0 else SHORT_TURN
        if route_i == route_j:
            gain -= _turning_cost(problem, routes, t, loose_i, side, j, longest)
        else:
            home_i, home_j = depot(problem, route_i % problem.vehicles), depot(problem, route_j % problem.vehicles)
            gain -= _turning_cost(problem, routes, t, loose_i, side, home_i, longest)
            gain -= _turning_cost(problem, routes, t, j, 1 - side, home_j, longest)
    if not _loads_matter(problem, routes, route_i, route_j, gain):
        return gain
    given, taken = _tail_load(problem, routes, t, loose_i, side), _tail_load(problem, routes, t, j, 1 - j_side)
    if given + taken == math.inf:
        return IMPOSSIBLE
    return gain + penalty * _relief(problem, routes, route_i, route_j, given - taken)


@inline
def _tail_load(problem: Problem, routes: Routes, t: int, i: int, onward: int) -> float:
    load = 0.0
    for _ in range(LONGEST_TAIL):
        if is_depot(problem, i):
            return load
        load += routes.quantity[unsigned(t), unsigned(i)]
        i = beside(routes, t, i, onward)
    return math.inf


@inner
def two_opt(
    problem: Problem, routes: Routes, pending: VisitSet, t: int, i: int, j: int, side: int, j_side: int
) -> None:
    loose_i, loose_j = beside(routes, t, i, side), beside(routes, t, j, j_side)
    for stop in (loose_i, i, loose_j, j):
        note(pending, t, stop)
    if routes.route[t, i] != routes.route[t, j]:
        move_stops(problem, routes, t, j, 1 - j_side, problem.customers, i, side)
        move_stops(problem, routes, t, loose_i, side, problem.customers, loose_j, 1 - j_side)
        return
    # The cuts part the ring in two. Unless distances are directed, turning either part will do: take the shorter.
    one, other = loose_i, loose_j
    while one != j and (other != i or problem.directed):
        one, other = beside(routes, t, one, side), beside(routes, t, other, side)
    start, end = (i, j) if one == j else (j, i)
    stop, behind = beside(routes, t, start, side), beside(routes, t, end, side)
    while behind != end:
        following = beside(routes, t, stop, side)
        connect(problem, routes, t, stop, side, behind)
        stop, behind = following, stop
    connect(problem, routes, t, start, side, end)
    if problem.mixed:
        measure_again(problem, routes, t, i)


@inline
def or_opt_gain(
    problem: Problem, routes: Routes, t: int, i: int, j: int, side: int, j_side: int, length: int, penalty: float
) -> float:
    """Move `length` stops, from i away from `side`, to lie on `j_side` of j, with i next to j."""
    p, other = problem, beside(routes, t, j, j_side)
    end, outside_end, amount = i, i, 0.0
    for _ in range(length):
        if is_depot(problem, outside_end) or outside_end == j or outside_end == other:  # noqa: SIM109 - compiles faster
            return IMPOSSIBLE
        end, outside_end = outside_end, beside(routes, t, outside_end, 1 - side)
        amount += routes.quantity[unsigned(t), unsigned(end)]
    outside_i = beside(routes, t, i, side)
    back = 1 - side
    gain = way(p, outside_i, back, i) + way(p, end, back, outside_end) - way(p, outside_i, back, outside_end)
    gain = gain + way(p, j, j_side, other) - way(p, j, j_side, i) - way(p, end, j_side, other)
    if problem.directed and side == j_side:
        gain -= _turning_cost(problem, routes, t, i, back, end, length)
    source, target = route_of(routes, t, i), route_of(routes, t, j)
    if not _loads_matter(problem, routes, source, target, gain):
        return gain
    return gain + penalty * _relief(problem, routes, source, target, amount)


@inner
def or_opt(
    problem: Problem, routes: Routes, pending: VisitSet, t: int, i: int, j: int, side: int, j_side: int, length: int
) -> None:
    outside = beside(routes, t, i, side)
    end = move_stops(problem, routes, t, i, 1 - side, length, j, j_side)
    for stop in (outside, i, end):
        _note_around(pending, routes, t, stop)
