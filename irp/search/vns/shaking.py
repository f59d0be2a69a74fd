"""The steps from which neighbourhoods.py builds its shakes."""

from typing import NamedTuple

from numpy.random import Generator

from irp.search.chromosome import NO_VISIT
from irp.search.clock import Halt, halted
from irp.search.jit import Integers, as_int, below, inner, shuffle
from irp.search.problem import AFTER, Problem
from irp.search.tally import OR_OPT, SWAP, TWO_OPT
from irp.search.vns.replanning import put_back, take_out
from irp.search.vns.route_moves import IMPOSSIBLE, or_opt, or_opt_gain, swap, two_opt
from irp.search.vns.routes import Routes, beside, depot, insert, is_depot, remove
from irp.search.vns.state import VnsState

STRETCH_SHARE = 0.3  # of groups begin as a stretch of a route
LOCAL_SHARE = 0.6  # of groups lie around a single customer
STEERING_TOLL = 1e3  # typical visits: enough to decide, unless the customer has no other way


class Replanning(NamedTuple):
    size: int  # so many customers, at the start of the state's group
    closed: int  # a route that the customers are kept off, or NO_VISIT
    opened: int  # a route that some are drawn onto, or NO_VISIT
    lured: int  # how many
    keep_home: bool  # the idle vehicles of the closed route's period are closed too


NOBODY = Replanning(0, NO_VISIT, NO_VISIT, 0, False)


@inner
def random_moves(problem: Problem, state: VnsState, kind: int, centre: int, width: int, rng: Generator) -> None:
    """A few moves of one kind, whatever they cost."""
    routes, pending, i = state.trial, state.pending, centre
    t, _ = visit_of(problem, routes, centre, rng)
    if t == NO_VISIT:
        return
    if problem.vehicles > 1 and rng.random() < 0.2:
        home = depot(problem, below(rng, problem.vehicles))  # the only way onto an idle vehicle
        insert(problem, routes, t, i, home, as_int(AFTER), remove(problem, routes, t, i))
    moves = 2 + width // 6
    for _ in range(8 * moves * (problem.customers > 1)):
        j = problem.near[i, below(rng, min(problem.near.shape[1], 6 + 2 * width))]
        side, j_side, length = below(rng, 2), below(rng, 2), 1 + below(rng, 2 * width)
        if moves == 0 or routes.route[t, j] == NO_VISIT:
            continue
        if kind == SWAP and not is_depot(problem, beside(routes, t, i, side)):
            swap(problem, routes, pending, t, i, j, side)
        elif kind == TWO_OPT:
            two_opt(problem, routes, pending, t, i, j, side, j_side)
        elif kind == OR_OPT and or_opt_gain(problem, routes, t, i, j, side, j_side, length, 0.0) > IMPOSSIBLE:
            or_opt(problem, routes, pending, t, i, j, side, j_side, length)
        else:
            continue
        i, moves = j, moves - 1


@inner
def replan(
    problem: Problem, state: VnsState, replanning: Replanning, penalty: float, rng: Generator, halt: Halt
) -> None:
    """Take the customers out, and put them back one by one in a random order."""
    routes, planner, group = state.trial, state.planner, state.group
    size, closed, opened, lured, keep_home = replanning
    for index in range(size):
        take_out(problem, routes, group[index])
    shuffle(rng, group, size)
    toll = STEERING_TOLL * problem.typical_cost
    for r in range(len(routes.size)):
        idle_twin = routes.size[r] == 0 and closed != NO_VISIT and r // problem.vehicles == closed // problem.vehicles
        planner.toll[r] = toll if r == closed or (idle_twin and keep_home) else 0.0
    for index in range(size):
        if opened != NO_VISIT:
            planner.toll[opened] = -toll if index < lured else 0.0
        if not halted(halt):
            put_back(problem, routes, planner, group[index], penalty, halt.work)
    for r in range(len(routes.size)):
        planner.toll[r] = 0.0


@inner
def visit_of(problem: Problem, routes: Routes, i: int, rng: Generator) -> tuple[int, int]:
    """The period and the route of one of a customer's visits. Both are NO_VISIT if it has none."""
    chosen, visits = NO_VISIT, 0
    for t in range(problem.periods):
        if routes.route[t, i] != NO_VISIT:
            visits += 1
            if below(rng, visits) == 0:
                chosen = t
    return chosen, as_int(routes.route[chosen, i]) if visits else NO_VISIT


@inner
def steered_group(
    problem: Problem, state: VnsState, centre: int, most: int, steered: float, rng: Generator
) -> Replanning:
    """The share `steered` of groups is kept off the centre's route, and as many are drawn onto another."""
    t, own_route = visit_of(problem, state.trial, centre, rng)
    size = _choose_group(problem, state.trial, state.group, centre, t, most, rng)
    closed, opened, lured = NO_VISIT, NO_VISIT, 1
    if rng.random() < steered:
        closed = own_route
    if rng.random() < steered:
        opened = below(rng, len(state.trial.size))
        lured = 1 + int(size * rng.random() ** 3)
    return Replanning(size, closed, opened, lured, False)


@inner
def _choose_group(
    problem: Problem, routes: Routes, group: Integers, centre: int, t: int, size: int, rng: Generator
) -> int:
    """A stretch of the centre's route, its neighbours, or customers from anywhere. Returns how many."""
    kind, count = rng.random(), 1
    group[0] = centre
    if kind < STRETCH_SHARE and t != NO_VISIT:
        side, stretch = below(rng, 2), size if rng.random() < 0.5 else (size + 1) // 2
        while count < stretch and not is_depot(problem, beside(routes, t, group[count - 1], side)):
            group[count] = beside(routes, t, group[count - 1], side)
            count += 1
    # A full vehicle is relieved anywhere along its route, so some groups have two centres or none.
    local = size if rng.random() < LOCAL_SHARE else below(rng, size + 1)
    scattered, anchor, rank = rng.random() < 0.5, centre, 0
    for _ in range(3 * size):
        if count == size or rank == problem.near.shape[1]:
            break
        j, rank = problem.near[anchor, rank], rank + 1
        if count >= local and (scattered or anchor == centre):
            anchor, rank = 1 + below(rng, problem.customers), 0
            j = anchor
        for index in range(count):
            if group[index] == j:
                break
        else:
            group[count] = j
            count += 1
    return count


@inner
def choose_period_change(
    problem: Problem, routes: Routes, group: Integers, centre: int, own_route: int, rng: Generator
) -> tuple[int, int, int]:
    """Close the centre's route, open another, or both. Returns the two routes and the size of the group."""
    opened = below(rng, len(routes.size))
    rival = below(rng, len(routes.size))
    opened = rival if routes.size[rival] < routes.size[opened] else opened
    kind = rng.random()
    if own_route == NO_VISIT or kind < 0.35 or opened == own_route:
        size = 1 + below(rng, problem.near.shape[1] + 1)
        for index in range(size):
            group[index] = problem.near[centre, index - 1] if index else centre
        return NO_VISIT, opened, size
    size, t, stop = routes.size[own_route], own_route // problem.vehicles, depot(problem, own_route % problem.vehicles)
    for index in range(size):
        group[index] = stop = beside(routes, t, stop, AFTER)
    return own_route, (opened if kind < 0.7 else NO_VISIT), size
