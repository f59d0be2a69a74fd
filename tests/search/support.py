from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import strategies

from irp.model import Neighbourhood, Parameters, Rule, StopSignal, evaluate, why_infeasible
from irp.search import evolve
from irp.search.clock import Clock
from irp.search.population import Population
from irp.search.vns.decoding import read_chromosome
from irp.search.vns.neighbourhoods import enabled_flags
from irp.search.vns.state import accept, new_state, remember
from tests.support import one_way, random_instance, with_closing


def any_instance(seed, own_distances, closing, **sizes):
    instance = random_instance(seed, **sizes)
    instance = one_way(instance, seed) if own_distances else instance
    return with_closing(instance, seed) if closing else instance


instances = strategies.builds(
    any_instance,
    own_distances=strategies.booleans(),
    closing=strategies.booleans(),
    seed=strategies.integers(0, 10**6),
    customers=strategies.integers(1, 12),
    periods=strategies.integers(1, 8),
    vehicles=strategies.integers(1, 3),
    policy=strategies.sampled_from(["ou", "ml"]),
).filter(lambda instance: why_infeasible(instance) is None)


def seeded_population(instance, stop=None, **settings):
    population = Population(instance, Parameters(**{"population": 6, **settings}), Clock(None, stop or StopSignal()))
    population.seed()
    return population


def opened(population, c=1):
    """A state of the VNS whose trial, current and best plans are all member c."""
    state = new_state(population.problem, enabled_flags(population.problem, tuple(Neighbourhood)))
    read_chromosome(population.problem, population.pool, c, state.trial)
    accept(state)
    remember(state)
    return state


def assert_sound(instance, population, chromosomes):
    """Each is a permutation, breaks only the two penalised rules, and has the evaluator's cost and excess."""
    for c in chromosomes:
        assert (np.sort(population.pool.order[c]) == np.arange(1, instance.size + 1)).all()
        evaluation = evaluate(instance, population.plan(c))
        assert {violation.rule for violation in evaluation.violations} <= {Rule.CAPACITY, Rule.SUPPLIER_STOCK}
        overload = sum(max(load - instance.capacity, 0) for loads in evaluation.loads for load in loads)
        shortage = np.maximum(-evaluation.stock[:, 0], 0).sum()
        # The evaluator charges nothing on a shortage, where the kernels' linear cost goes below zero.
        cost = evaluation.cost.total - shortage * instance.supplier.holding
        assert population.fitness(c) == pytest.approx((cost, overload + shortage), abs=1e-6)


def trajectory(instance, **settings):
    """All that a run reports, but for its times."""
    return [
        replace(snapshot, seconds=0, best=snapshot.best and replace(snapshot.best, seconds=0))
        for snapshot in evolve(instance, Parameters(**settings))
    ]


def schedule(plan):
    return {(period, stop.customer) for period, _, stop in plan.stops()}


def legs(plan):
    """Each with its period, and without its direction."""
    tours = [(t, [0, *(stop.customer for stop in route), 0]) for t, day in enumerate(plan.periods) for route in day]
    return {(t, frozenset(leg)) for t, tour in tours for leg in pairwise(tour) if any(leg)}


def quantities_lp(problem, routes, penalty):
    """The LP for holding cost plus penalty, over quantities, overloads and shortages; and the visits."""
    t, i = np.nonzero(routes.route[:, : problem.customers + 1] >= 0)
    by = t <= np.arange(problem.periods)[:, None]
    on_route = routes.route[t, i] == np.arange(len(routes.size))[:, None]
    soft = np.vstack([on_route, by])
    received = np.vstack([by & (i == customer) for customer in range(1, problem.customers + 1)]).astype(float)
    stock_rows = np.hstack([received, np.zeros((len(received), len(soft)))])
    rows = np.vstack([np.hstack([soft, -np.eye(len(soft))]), stock_rows, -stock_rows])
    capacities = [problem.capacity] * len(routes.size)
    limits = [*capacities, *problem.supply, *problem.room[1:].ravel(), *-problem.need[1:].ravel()]
    holding = problem.extra_holding[i] * (problem.periods - t)
    return (np.array([*holding, *[penalty] * len(soft)]), rows, limits), (t, i)
