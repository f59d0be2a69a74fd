from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import strategies

from irp.model import Locks, Neighbourhood, Parameters, Rule, StopSignal, evaluate, why_infeasible
from irp.search import evolve
from irp.search.clock import Clock
from irp.search.fleet import LEAST_OVERTIME
from irp.search.population import Population
from irp.search.vns.decoding import read_chromosome
from irp.search.vns.neighbourhoods import enabled_flags
from irp.search.vns.state import accept, new_state, remember
from tests.support import one_way, random_instance, with_closing, with_fleet


def any_instance(seed, own_distances, closing, fleet=False, locks=False, **sizes):
    instance = random_instance(seed, **sizes)
    instance = one_way(instance, seed) if own_distances else instance
    instance = with_closing(instance, seed) if closing else instance
    if fleet:
        instance = with_fleet(instance, seed)
        instance = (
            instance.replace(duration_matrix=one_way(instance, seed + 1).distances) if seed % 3 == 0 else instance
        )
        if (short := instance.highest_stock < instance.least_stock).any():
            instance = reopened(instance, {0, *short.any(axis=0).nonzero()[0]})
    return instance.replace(locks=random_locks(instance, seed)) if locks else instance


def reopened(instance, places):
    supplier, *customers = (replace(n, closed=()) if i in places else n for i, n in enumerate(instance.nodes))
    return instance.replace(supplier=supplier, customers=tuple(customers))


def random_locks(instance, seed):
    """Kept visits, and forbidden ones wherever the customer can do without."""
    draws = np.random.default_rng(seed).random(instance.can_visit.shape)
    draws[:, 0], draws[~instance.can_visit] = 0.5, 0.5
    kept, forbidden = (frozenset(map(tuple, np.argwhere(chosen).tolist())) for chosen in (draws < 0.15, draws > 0.85))
    short = (instance.replace(locks=Locks(kept, forbidden)).highest_stock < instance.least_stock).any(axis=0)
    return Locks(kept, frozenset((t, i) for t, i in forbidden if not short[i]))


instances = strategies.builds(
    any_instance,
    own_distances=strategies.booleans(),
    closing=strategies.booleans(),
    fleet=strategies.booleans(),
    locks=strategies.booleans(),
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
    """Each is a permutation, breaks only the penalised rules, and has the evaluator's cost and excess."""
    for c in chromosomes:
        assert (np.sort(population.pool.order[c]) == np.arange(1, instance.size + 1)).all()
        evaluation = evaluate(instance, population.plan(c))
        assert {violation.rule for violation in evaluation.violations} <= {
            Rule.CAPACITY,
            Rule.SUPPLIER_STOCK,
            Rule.SHIFT,
        }
        loads = ((load, instance.slot(k).kind) for loads in evaluation.loads for k, load in enumerate(loads))
        overload = sum(max(load - kind.capacity, 0) for load, kind in loads)
        for fault in (fault for fault in evaluation.violations if fault.rule is Rule.SHIFT):
            slot = instance.slot(fault.slot)
            late = sum(evaluation.minutes[fault.period][fault.slot - slot.trip : fault.slot + 1]) - slot.kind.shift
            overload += (late + LEAST_OVERTIME) * population.problem.fleet.per_minute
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
    limits = [*problem.capacity, *problem.supply, *problem.room[1:].ravel(), *-problem.need[1:].ravel()]
    holding = problem.extra_holding[i] * (problem.periods - t)
    return (np.array([*holding, *[penalty] * len(soft)]), rows, limits), (t, i)
