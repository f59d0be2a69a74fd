"""What a change is worth in a mixed fleet, where it matters who drives: cost factors, fixed costs and shifts."""

from typing import NamedTuple

from irp.search.fleet import END, FACTOR, FIRST, FIXED, LENGTH, MINUTES, minutes_worked, overtime
from irp.search.jit import Floats, Integers, as_int, inline, inner
from irp.search.problem import AFTER, BEFORE, Problem, over
from irp.search.tally import OR_OPT, SWAP, TWO_OPT
from irp.search.vns.route_moves import move_stops
from irp.search.vns.routes import Routes, beside, depot, is_depot
from irp.search.work import DRIVER, FLEET_STOP, spend


class Move(NamedTuple):
    """One of route_moves.py, with its arguments."""

    kind: int
    t: int
    i: int
    j: int
    side: int
    j_side: int
    length: int


class Amounts(NamedTuple):
    """Of a route or a stretch of one, or by how much they grow."""

    length: float
    minutes: float
    stops: int
    load: float


@inline
def _less(one: Amounts, other: Amounts) -> Amounts:
    return Amounts(
        one.length - other.length, one.minutes - other.minutes, one.stops - other.stops, one.load - other.load
    )


@inline
def _amounts(routes: Routes, r: int) -> Amounts:
    return Amounts(routes.driven[r, LENGTH], routes.driven[r, MINUTES], routes.size[r], routes.load[r])


@inline
def _leg(table: Floats, i: int, side: int, j: int) -> float:
    return table[i, j] if side == AFTER else table[j, i]


@inline
def _driver_cost(problem: Problem, routes: Routes, r: int, minutes: float, stops: int, penalty: float) -> float:
    """How much more the driver of route r costs with so many more minutes and stops."""
    fleet, worked, visits = problem.fleet, minutes_worked(problem.fleet, routes.driven, r), 0
    for trip in range(fleet.trips[r, FIRST], fleet.trips[r, END]):
        visits += routes.size[trip]
    late = overtime(fleet, r, worked + minutes) - overtime(fleet, r, worked)
    return fleet.terms[r, FIXED] * (int(visits + stops > 0) - int(visits > 0)) + penalty * late


@inline
def visit_price(problem: Problem, routes: Routes, r: int, i: int, stop: int, detour: float, penalty: float) -> float:
    """Of putting i after that stop of route r, but for its load."""
    table, following = problem.fleet.minutes, beside(routes, r // problem.vehicles, stop, AFTER)
    minutes = table[stop, i] + table[i, following] - table[stop, following]
    return problem.fleet.terms[r, FACTOR] * detour + _driver_cost(problem, routes, r, minutes, as_int(1), penalty)


@inline
def _route_cost(problem: Problem, routes: Routes, r: int, more: Amounts, penalty: float) -> float:
    load, capacity = routes.load[r], problem.capacity[r]
    overload = over(problem, load + more.load, capacity) - over(problem, load, capacity)
    return problem.fleet.terms[r, FACTOR] * more.length + penalty * overload


@inner
def _gain(problem: Problem, routes: Routes, r: int, more: Amounts, s: int, also: Amounts, penalty: float) -> float:
    """Of changing routes r and s by so much. They may be one route, or two trips of one driver."""
    if r == s:
        cost = problem.fleet.terms[r, FACTOR] * (more.length + also.length)
    else:
        cost = _route_cost(problem, routes, r, more, penalty) + _route_cost(problem, routes, s, also, penalty)
    if problem.fleet.trips[r, FIRST] == problem.fleet.trips[s, FIRST]:
        return -cost - _driver_cost(problem, routes, r, more.minutes + also.minutes, as_int(0), penalty)
    cost += _driver_cost(problem, routes, r, more.minutes, more.stops, penalty)
    return -cost - _driver_cost(problem, routes, s, also.minutes, also.stops, penalty)


class Stretch(NamedTuple):
    """The stops on that side of an anchor, up to `most` of them, and not beyond the supplier."""

    anchor: int
    side: int
    most: int


@inner
def _driven(problem: Problem, routes: Routes, t: int, stops: Stretch, place: Stretch) -> Amounts:
    """From the anchor of a place, through these stops instead of its own, to the stop beyond it."""
    beyond = beside(routes, t, place.anchor, place.side)
    for _ in range(place.most):
        if is_depot(problem, beyond):
            break
        beyond = beside(routes, t, beyond, place.side)
    length, minutes, count, load = 0.0, 0.0, 0, 0.0
    last, stop = place.anchor, beside(routes, t, stops.anchor, stops.side)
    while count < stops.most and not is_depot(problem, stop):
        length += _leg(problem.distance, last, place.side, stop)
        minutes += _leg(problem.fleet.minutes, last, place.side, stop)
        count, load = count + 1, load + routes.quantity[t, stop]
        last, stop = stop, beside(routes, t, stop, stops.side)
    length += _leg(problem.distance, last, place.side, beyond)
    return Amounts(length, minutes + _leg(problem.fleet.minutes, last, place.side, beyond), count, load)


@inner
def fleet_gain(problem: Problem, routes: Routes, move: Move, penalty: float, work: Integers) -> float:
    """The true gain of a possible move. All but a 2-opt within a route come down to two stretches that trade places."""
    kind, t, i, j, side, j_side, length = move
    r, s = as_int(routes.route[t, i]), as_int(routes.route[t, j])
    spend(work, FLEET_STOP, 8 + (routes.size[r] + routes.size[s] if kind == TWO_OPT and r != s else 0))
    if kind == OR_OPT:
        one, other = Stretch(beside(routes, t, i, side), 1 - side, length), Stretch(j, j_side, as_int(0))
    elif kind == SWAP:
        one, other = Stretch(i, side, as_int(1)), Stretch(beside(routes, t, j, 1 - side), side, as_int(1))
        if other.anchor == beside(routes, t, i, side):  # the two are neighbours, so one hops over the other
            other = Stretch(j, side, as_int(0))
    elif r != s:
        loose = beside(routes, t, j, j_side)
        one, other = Stretch(i, side, problem.customers), Stretch(loose, 1 - j_side, problem.customers)
    else:
        nothing = Amounts(0.0, 0.0, as_int(0), 0.0)
        return _gain(problem, routes, r, _turned(problem, routes, t, i, j, side), r, nothing, penalty)
    more = _less(_driven(problem, routes, t, other, one), _driven(problem, routes, t, one, one))
    also = _less(_driven(problem, routes, t, one, other), _driven(problem, routes, t, other, other))
    return _gain(problem, routes, r, more, s, also, penalty)


@inline
def _turned(problem: Problem, routes: Routes, t: int, i: int, j: int, side: int) -> Amounts:
    """What a route gains in length and time when the stops from the one beside i up to j are driven the other way."""
    length = _turning(problem.distance, routes, t, i, j, side, problem.directed)
    return Amounts(length, _turning(problem.fleet.minutes, routes, t, i, j, side, problem.directed), as_int(0), 0.0)


@inner
def _turning(table: Floats, routes: Routes, t: int, i: int, j: int, side: int, directed: bool) -> float:
    stop, beyond = beside(routes, t, i, side), beside(routes, t, j, side)
    more = _leg(table, i, side, j) + _leg(table, stop, side, beyond)
    more -= _leg(table, i, side, stop) + _leg(table, j, side, beyond)
    while directed and stop != j:
        following = beside(routes, t, stop, side)
        more += _leg(table, following, side, stop) - _leg(table, stop, side, following)
        stop = following
    return more


@inner
def trade_drivers(problem: Problem, routes: Routes, r: int, s: int) -> None:
    """Two routes of a period swap their slots. Either may be idle."""
    t, theirs, after = r // problem.vehicles, routes.size[s], as_int(AFTER)
    home, away = depot(problem, r % problem.vehicles), depot(problem, s % problem.vehicles)
    move_stops(
        problem,
        routes,
        t,
        beside(routes, t, home, AFTER),
        after,
        routes.size[r],
        beside(routes, t, away, BEFORE),
        after,
    )
    move_stops(problem, routes, t, beside(routes, t, away, AFTER), after, theirs, home, after)


@inner
def choose_drivers(
    problem: Problem, routes: Routes, before: Routes, every: bool, penalty: float, work: Integers
) -> None:
    """Each route that has changed, or every one, trades slots with the route for which that gains most."""
    for r in range(len(routes.size)):
        if routes.size[r] and (every or routes.driven[r, LENGTH] != before.driven[r, LENGTH]):
            first, ours = r - r % problem.vehicles, _amounts(routes, r)
            best, most = r, 1e-9 * problem.typical_cost + 2 * penalty * problem.slack
            spend(work, DRIVER, problem.vehicles)
            for s in range(first, first + problem.vehicles):
                theirs = _amounts(routes, s)
                gain = _gain(problem, routes, r, _less(theirs, ours), s, _less(ours, theirs), penalty)
                if gain > most:
                    best, most = s, gain
            if best != r:
                trade_drivers(problem, routes, r, best)
