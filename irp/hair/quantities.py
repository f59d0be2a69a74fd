"""What one customer gets when its visits change. It never runs out or overflows, whatever that does to the vehicle."""

from irp.search.chromosome import NO_VISIT
from irp.search.jit import Floats, inline
from irp.search.problem import Problem
from irp.search.vns.routes import Routes

NO_PERIOD = -1
NEEDED, WANTED, AVAILABLE = range(3)  # the rows of the scratch, each a total received by the end of a period


@inline
def requantify(problem: Problem, routes: Routes, i: int, out: int, into: int, shift: Floats, scratch: Floats) -> bool:
    """Without the visit in period `out` and with one in `into`: by how much each delivery shifts, if i can last."""
    if not problem.fill_up:
        _look_ahead(problem, routes, i, out, into, scratch)
    received = 0.0
    for t in range(problem.periods):
        quantity = 0.0
        if _is_visited(routes, t, i, out, into):
            quantity = problem.room[i, t] - received
            if not problem.fill_up:
                optional = min(min(scratch[WANTED, t], scratch[AVAILABLE, t]) - received, _free(problem, routes, t, i))
                quantity = min(quantity, max(scratch[NEEDED, t] - received, optional, 0.0))
        received += quantity
        if received < problem.need[i, t] - problem.slack:
            return False
        shift[t] = quantity - routes.quantity[t, i]
    return True


@inline
def holding_cost(problem: Problem, i: int, shift: Floats) -> float:
    unit_periods = 0.0
    for t in range(problem.periods):
        unit_periods += shift[t] * (problem.periods - t)
    return unit_periods * problem.extra_holding[i]


@inline
def _look_ahead(problem: Problem, routes: Routes, i: int, out: int, into: int, scratch: Floats) -> None:
    """Maximum-level. A visit must bring what lasts until the next one. If the vehicle and the supplier allow, it also
    brings what a later vehicle has no room for, or all that fits where stock is cheaper than at the supplier."""
    to_others = 0.0
    for t in range(problem.periods):
        to_others += routes.load[t] - routes.quantity[t, i]
    needed = wanted = problem.need[i, problem.periods - 1]
    available = problem.room[i, problem.periods - 1]
    for t in range(problem.periods - 1, -1, -1):
        available = min(available, problem.supply[t] - to_others)
        to_others -= routes.load[t] - routes.quantity[t, i]
        if _is_visited(routes, t, i, out, into):
            scratch[NEEDED, t], scratch[AVAILABLE, t] = needed, available
            scratch[WANTED, t] = problem.room[i, t] if problem.extra_holding[i] < 0 else wanted
            needed = problem.need[i, max(t - 1, 0)]
            wanted = max(needed, min(wanted, problem.room[i, t]) - _free(problem, routes, t, i))


@inline
def _is_visited(routes: Routes, t: int, i: int, out: int, into: int) -> bool:
    return t == into or (t != out and routes.route[t, i] != NO_VISIT)


@inline
def _free(problem: Problem, routes: Routes, t: int, i: int) -> float:
    """The room that the others leave in the vehicle."""
    return max(problem.capacity[t] - routes.load[t] + routes.quantity[t, i], 0.0)
