"""Moves within a period. Each makes customer i and its near neighbour j consecutive stops.

`side` is +1 to put j after i, and -1 to put it before. For each move, `..._gain` is what it would save in distance
and in penalty for overload, and a second function makes it.
"""

from irp.search.jit import as_int, inner
from irp.search.problem import Problem, over
from irp.search.vns.agenda import Agenda, note, note_around
from irp.search.vns.routes import Routes, beside, insert, remove, reverse

IMPOSSIBLE = -1e300


@inner
def _relief(problem: Problem, routes: Routes, source: int, target: int, amount: float) -> float:
    """By how much the overload falls when an amount passes from one route to another."""
    if source == target:
        return 0.0
    one, other, capacity = routes.load[source], routes.load[target], problem.capacity
    before = over(problem, one, capacity) + over(problem, other, capacity)
    return before - over(problem, one - amount, capacity) - over(problem, other + amount, capacity)


@inner
def swap_gain(problem: Problem, routes: Routes, t: int, i: int, j: int, side: int, penalty: float) -> float:
    """The paper's move: j trades places with the successor of i."""
    d, s = problem.distance, beside(routes, t, i, side)
    if s == 0 or s == j:
        return IMPOSSIBLE
    after_s, before_j, after_j = beside(routes, t, s, side), beside(routes, t, j, -side), beside(routes, t, j, side)
    gain = d[i, s] + d[j, after_j] - d[i, j] - d[s, after_j]
    if after_j == i:
        gain = d[before_j, j] + d[s, after_s] - d[before_j, s] - d[j, after_s]
    elif after_s != j:
        gain += d[s, after_s] + d[before_j, j] - d[j, after_s] - d[before_j, s]
    amount = routes.quantity[t, s] - routes.quantity[t, j]
    return gain + penalty * _relief(problem, routes, routes.route[t, s], routes.route[t, j], amount)


@inner
def swap(routes: Routes, agenda: Agenda, t: int, i: int, j: int, side: int) -> None:
    s = beside(routes, t, i, side)
    route_s, place_s, route_j, place_j = routes.route[t, s], routes.place[t, s], routes.route[t, j], routes.place[t, j]
    routes.stops[route_s, place_s], routes.route[t, j], routes.place[t, j] = j, route_s, place_s
    routes.stops[route_j, place_j], routes.route[t, s], routes.place[t, s] = s, route_j, place_j
    routes.load[route_s] += routes.quantity[t, j] - routes.quantity[t, s]
    routes.load[route_j] += routes.quantity[t, s] - routes.quantity[t, j]
    note_around(agenda, routes, t, s)
    note_around(agenda, routes, t, j)


@inner
def two_opt_gain(
    problem: Problem, routes: Routes, t: int, i: int, j: int, side: int, j_side: int, penalty: float
) -> float:
    """Cut a leg at i and one at j, join i to j, and join the two loose ends. Two routes trade tails this way."""
    d, route_i, route_j = problem.distance, routes.route[t, i], routes.route[t, j]
    if route_i == route_j and side != j_side:
        return IMPOSSIBLE
    loose_i, loose_j = beside(routes, t, i, side), beside(routes, t, j, j_side)
    gain = d[i, loose_i] + d[j, loose_j] - d[i, j] - d[loose_i, loose_j]
    if route_i == route_j or (gain <= 0 and max(routes.load[route_i], routes.load[route_j]) <= problem.capacity):
        return gain
    amount = _load_from(routes, t, i, side) - routes.quantity[t, i] - _load_from(routes, t, j, -j_side)
    return gain + penalty * _relief(problem, routes, route_i, route_j, amount)


@inner
def _load_from(routes: Routes, t: int, i: int, side: int) -> float:
    load, r, place = 0.0, routes.route[t, i], routes.place[t, i]
    while routes.stops[r, place] != 0:
        load += routes.quantity[t, routes.stops[r, place]]
        place += side
    return load


@inner
def two_opt(routes: Routes, agenda: Agenda, t: int, i: int, j: int, side: int, j_side: int) -> None:
    note_around(agenda, routes, t, i)
    note_around(agenda, routes, t, j)
    route_i, route_j = routes.route[t, i], routes.route[t, j]
    if route_i == route_j:
        first, last = min(routes.place[t, i], routes.place[t, j]), max(routes.place[t, i], routes.place[t, j])
        reverse(routes, t, route_i, first + (side > 0), last - (side < 0))
        return
    # Turn the routes so that what follows i trades with j and what follows it.
    if side < 0:
        reverse(routes, t, route_i, 1, routes.size[route_i])
    if j_side > 0:
        reverse(routes, t, route_j, 1, routes.size[route_j])
    place_i, place_j = routes.place[t, i], routes.place[t, j]
    from_i, from_j = routes.size[route_i] - place_i, routes.size[route_j] - place_j + 1
    for step in range(from_i + from_j):
        moved = as_int(routes.stops[route_i, place_i + 1] if step < from_i else routes.stops[route_j, place_j])
        target = route_j if step < from_i else route_i
        insert(routes, t, moved, target, routes.size[target] + 1, remove(routes, t, moved))


@inner
def or_opt_gain(
    problem: Problem, routes: Routes, t: int, i: int, j: int, side: int, j_side: int, length: int, penalty: float
) -> float:
    """Move `length` stops, from i away from `side`, to lie on `j_side` of j, with i next to j."""
    d, r, first = problem.distance, routes.route[t, i], routes.place[t, i]
    last = first - side * (length - 1)
    if not 1 <= last <= routes.size[r]:
        return IMPOSSIBLE
    other, amount = beside(routes, t, j, j_side), 0.0
    for step in range(length):
        stop = routes.stops[r, first - side * step]
        if stop == j or stop == other:  # noqa: SIM109 - two comparisons compile faster
            return IMPOSSIBLE
        amount += routes.quantity[t, stop]
    end, outside_i, outside_end = routes.stops[r, last], routes.stops[r, first + side], routes.stops[r, last - side]
    gain = d[outside_i, i] + d[end, outside_end] - d[outside_i, outside_end] + d[j, other] - d[j, i] - d[end, other]
    return gain + penalty * _relief(problem, routes, r, routes.route[t, j], amount)


@inner
def or_opt(routes: Routes, agenda: Agenda, t: int, i: int, j: int, side: int, j_side: int, length: int) -> None:
    note_around(agenda, routes, t, i)
    note_around(agenda, routes, t, j)
    for _ in range(length):
        following = beside(routes, t, i, -side)
        quantity = remove(routes, t, i)
        insert(routes, t, i, routes.route[t, j], routes.place[t, j] + (j_side > 0), quantity)
        i, j = following, i
    note(agenda, t, i)
    note(agenda, t, j)
