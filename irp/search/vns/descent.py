"""Descent: from a shaken plan down to a local optimum. Excess is allowed on the way, at a penalty for each unit."""

import math

from numpy.random import Generator

from irp.search.clock import Halt, halted
from irp.search.jit import Floats, inner, shuffle
from irp.search.problem import Problem
from irp.search.tally import CUSTOMER, record
from irp.search.vns.quantities import list_customers, optimise_quantities
from irp.search.vns.replanning import put_back, take_out
from irp.search.vns.route_descent import improve_routes, note_new_legs
from irp.search.vns.routes import price_routes
from irp.search.vns.visit_set import clear
from irp.search.vns.workshop import Workshop

HOPELESS = 3.5  # typical visits: more than a descent usually gains after a small shake
QUANTITIES_GAIN = 1.0  # likewise, more than better quantities usually gain
SHORTLIST = 60  # untouched customers whose quantities may make room after a small shake


@inner
def descend(
    problem: Problem,
    shop: Workshop,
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
    routes, value = shop.trial, math.inf
    cost, excess = price_routes(problem, routes)
    if cost > to_beat + HOPELESS * problem.typical_cost:
        clear(shop.agenda)
        return cost, excess
    for sweep in range(1 + sweeps * shop.enabled[CUSTOMER]):
        if sweep:
            _replan_everyone(problem, shop, penalty, rng, tally, halt)
            note_new_legs(shop.agenda, routes, shop.current)
        improve_routes(problem, routes, shop.agenda, shop.enabled, penalty, tally, halt)
        cost, excess = price_routes(problem, routes)
        if not problem.fill_up and cost < to_beat + QUANTITIES_GAIN * problem.typical_cost:
            others = problem.customers if sweeps else SHORTLIST
            count = list_customers(problem, routes, shop.network, others, rng)
            optimise_quantities(problem, routes, shop.network, count, penalty, halt)
            cost, excess = price_routes(problem, routes)
        if cost + penalty * excess > value - 1e-9 * problem.typical_cost:
            break
        value = cost + penalty * excess
    return cost, excess


@inner
def _replan_everyone(
    problem: Problem, shop: Workshop, penalty: float, rng: Generator, tally: Floats, halt: Halt
) -> None:
    for index in range(problem.customers):
        shop.group[index] = index + 1
    shuffle(rng, shop.group, problem.customers)
    old_cost, old_excess = price_routes(problem, shop.trial)
    for index in range(problem.customers):
        if not halted(halt):
            take_out(problem, shop.trial, shop.group[index])
            put_back(problem, shop.trial, shop.planner, shop.group[index], penalty)
    cost, excess = price_routes(problem, shop.trial)
    record(tally, CUSTOMER, cost, excess, old_cost, old_excess)
