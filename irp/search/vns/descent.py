"""Descent: from a shaken plan down to a local optimum. Excess is allowed on the way, at a penalty for each unit."""

import math

from numpy.random import Generator

from irp.search.clock import Halt, halted
from irp.search.jit import Floats, inner, shuffle
from irp.search.problem import Problem
from irp.search.tally import CUSTOMER, record
from irp.search.vns.fleet_moves import choose_drivers
from irp.search.vns.quantities import list_customers, optimise_quantities
from irp.search.vns.replanning import put_back, take_out
from irp.search.vns.route_descent import improve_routes, note_new_legs
from irp.search.vns.routes import price_routes
from irp.search.vns.state import VnsState
from irp.search.vns.visit_set import clear

HOPELESS = 3.5  # typical visits: more than a descent usually gains after a small shake
QUANTITIES_GAIN = 1.0  # likewise, more than better quantities usually gain
SHORTLIST = 60  # untouched customers whose quantities may make room after a small shake


@inner
def descend(
    problem: Problem,
    state: VnsState,
    sweeps: int,
    penalty: float,
    to_beat: float,
    rng: Generator,
    tally: Floats,
    halt: Halt,
) -> tuple[float, float]:
    """Improve the trial plan's routes and quantities, then re-plan every customer, up to `sweeps` times over.

    Most shakes land far above the cost to beat, and are given up here. Returns the cost and the excess.
    """
    routes, value = state.trial, math.inf
    cost, excess = price_routes(problem, routes)
    if cost > to_beat + HOPELESS * problem.typical_cost:
        clear(state.pending)
        return cost, excess
    for sweep in range(1 + sweeps * state.enabled[CUSTOMER]):
        if sweep:
            _replan_everyone(problem, state, penalty, rng, tally, halt)
            note_new_legs(state.pending, routes, state.current)
        improve_routes(problem, routes, state.pending, state.enabled, penalty, tally, halt)
        if problem.mixed:
            choose_drivers(problem, routes, state.current, sweeps > 0, penalty, halt.work)
        cost, excess = price_routes(problem, routes)
        if not problem.fill_up and cost < to_beat + QUANTITIES_GAIN * problem.typical_cost:
            others = problem.customers if sweeps else SHORTLIST
            count = list_customers(problem, routes, state.network, others, rng)
            optimise_quantities(problem, routes, state.network, count, penalty, halt)
            cost, excess = price_routes(problem, routes)
        if cost + penalty * excess > value - 1e-9 * problem.typical_cost:
            break
        value = cost + penalty * excess
    return cost, excess


@inner
def _replan_everyone(
    problem: Problem, state: VnsState, penalty: float, rng: Generator, tally: Floats, halt: Halt
) -> None:
    for index in range(problem.customers):
        state.group[index] = index + 1
    shuffle(rng, state.group, problem.customers)
    old_cost, old_excess = price_routes(problem, state.trial)
    for index in range(problem.customers):
        if not halted(halt):
            take_out(problem, state.trial, state.group[index])
            put_back(problem, state.trial, state.planner, state.group[index], penalty, halt.work)
    cost, excess = price_routes(problem, state.trial)
    record(tally, CUSTOMER, cost, excess, old_cost, old_excess)
