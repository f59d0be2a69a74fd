"""The moves of the VNS, run uncompiled, against plain recomputation."""

from itertools import product

import numpy as np
import pytest
from scipy.optimize import linprog

from irp.model import Neighbourhood, Rule, evaluate, order_up_to
from irp.model.generator import generate
from irp.search import ranking_plan
from irp.search.chromosome import price
from irp.search.tally import CUSTOMER
from irp.search.vns import route_moves as moves
from irp.search.vns.decoding import write_chromosome
from irp.search.vns.descent import descend
from irp.search.vns.neighbourhoods import shake
from irp.search.vns.quantities import list_customers, optimise_quantities
from irp.search.vns.replanning import put_back, take_out
from irp.search.vns.routes import price_routes
from irp.search.vns.state import accept, remember, undo
from irp.search.vns.stepwise import Phase, vns_steps
from tests.search.support import any_instance, opened, quantities_lp, seeded_population
from tests.support import random_instance

PENALTY = 3.0


def working_plan(instance):
    population = seeded_population(instance)
    return population.problem, opened(population), population.clock.halt


def value(problem, routes):
    cost, excess = price_routes(problem, routes)
    return cost + PENALTY * excess


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("vehicles", [1, 3])
@pytest.mark.parametrize(
    ("gain", "move", "shapes"),
    [
        (moves.swap_gain, moves.swap, list(product((0, 1)))),
        (moves.two_opt_gain, moves.two_opt, list(product((0, 1), (0, 1)))),
        (moves.or_opt_gain, moves.or_opt, list(product((0, 1), (0, 1), (1, 3)))),
    ],
)
def test_a_move_gains_what_it_promises(gain, move, shapes, vehicles, directed):
    problem, state, _ = working_plan(any_instance(4, directed, False, customers=9, periods=4, vehicles=vehicles))
    routes, before = state.trial, value(problem, state.trial)
    t = (routes.route >= 0).sum(axis=1).argmax()
    visited, made = np.flatnonzero(routes.route[t, :10] >= 0).tolist(), 0
    for i, j, shape in product(visited, visited, shapes):
        if i != j and (promised := gain(problem, routes, t, i, j, *shape, PENALTY)) > moves.IMPOSSIBLE:
            move(problem, routes, state.pending, t, i, j, *shape)
            gained = before - value(problem, routes)
            assert gained == pytest.approx(promised, abs=1e-6) or gained < promised <= 0
            undo(state)
            made += 1
    assert made > 20


def contents(routes):
    visited = routes.route >= 0
    parts = (routes.link[visited], routes.leg, routes.route, routes.quantity, routes.size, routes.load, routes.cost)
    return [part.tolist() for part in parts]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("vehicles", "policy"), [(1, "ou"), (3, "ou"), (3, "ml")])
def test_rounds_that_are_kept_or_undone_leave_the_running_cost_true(vehicles, policy, directed):
    search = seeded_population(
        any_instance(2, directed, directed, customers=9, periods=4, vehicles=vehicles, policy=policy)
    )
    problem, pool, rng, halt, state = search.problem, search.pool, search.rng, search.clock.halt, opened(search)
    kept = best = contents(state.trial)
    for done in range(60):
        shake(problem, state, done % len(Neighbourhood), 1 + done % 9, 4, PENALTY, rng, halt)
        reported = descend(problem, state, 0, PENALTY, np.inf, rng, state.unreported, halt)
        write_chromosome(problem, state.trial, pool, 0, state.group)
        price(problem, pool, 0)
        assert reported == pytest.approx(search.fitness(0), abs=1e-6)
        if rng.random() < 0.5:
            kept = contents(state.trial)
            accept(state)
        else:
            undo(state)
        if done % 7 == 0:
            best = kept
            remember(state)
        assert (contents(state.trial), contents(state.current), contents(state.best)) == (kept, kept, best)


def test_a_small_shake_touches_only_a_few_stops_of_a_large_plan():
    search = seeded_population(generate(customers=300, periods=3, seed=1))
    state = opened(search)
    shake(search.problem, state, CUSTOMER, 1, 1, PENALTY, search.rng, search.clock.halt)
    assert 0 < state.trial.touched.size[0] <= 5 * 3  # in each period: itself, two old neighbours and two new ones


@pytest.mark.parametrize("seed", range(12))
def test_replanning_finds_the_best_visits_of_a_lone_customer(seed):
    instance = random_instance(seed, customers=1, periods=7).replace(capacity=1000)
    instance = instance.replace(supplier=type(instance.supplier)(x=50, y=50, start=500, production=0, holding=0.3))
    problem, state, halt = working_plan(instance)
    take_out(problem, state.trial, 1)
    put_back(problem, state.trial, state.planner, 1, PENALTY, halt.work)
    evaluations = (evaluate(instance, order_up_to(instance, tours)) for tours in product([[], [[1]]], repeat=7))
    assert value(problem, state.trial) == pytest.approx(min(e.cost.total for e in evaluations if e.feasible))


@pytest.mark.parametrize("seed", range(30))
def test_the_quantities_are_those_of_a_linear_program(seed):
    problem, state, halt = working_plan(random_instance(seed, customers=7, periods=5, vehicles=2, policy="ml"))
    (costs, rows, limits), visits = quantities_lp(problem, state.trial, PENALTY)
    optimum, holding = linprog(costs, rows, limits).fun, costs[: len(visits[0])]
    everyone = list_customers(problem, state.trial, state.network, problem.customers, np.random.default_rng(1))
    optimise_quantities(problem, state.trial, state.network, everyone, PENALTY, halt)
    _, excess = price_routes(problem, state.trial)
    assert holding @ state.trial.quantity[visits] + PENALTY * excess == pytest.approx(optimum, abs=1e-6)


@pytest.mark.parametrize("policy", ["ou", "ml"])
def test_the_steps_shown_form_a_chain_and_only_better_plans_are_accepted(policy):
    instance = random_instance(3, customers=8, vehicles=2, policy=policy)
    plan, kept = ranking_plan(instance), None
    steps = list(vns_steps(instance, plan, rounds=15))
    for step in steps:
        assert step.before == plan
        plan = step.after
        assert {v.rule for v in evaluate(instance, plan).violations} <= {Rule.CAPACITY, Rule.SUPPLIER_STOCK}
        if step.phase is Phase.SHAKE:
            kept = step.before
        elif step.phase is Phase.WIDEN:
            assert plan == kept
        elif step.phase is Phase.ACCEPT:
            assert evaluate(instance, plan).cost.total < evaluate(instance, kept).cost.total
    assert sum(step.phase is Phase.SHAKE for step in steps) == 15


def test_only_the_chosen_neighbourhoods_are_shown():
    instance = random_instance(3, customers=8)
    steps = vns_steps(instance, ranking_plan(instance), rounds=5, neighbourhoods=[Neighbourhood.SWAP])
    assert {step.neighbourhood for step in steps} == {Neighbourhood.SWAP, None}
