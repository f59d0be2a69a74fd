from dataclasses import replace

import numpy as np
from hypothesis import strategies

from irp.model import Parameters, StopSignal, why_infeasible
from irp.search import evolve
from irp.search.clock import Clock
from irp.search.population import Population
from tests.support import random_instance

instances = strategies.builds(
    random_instance,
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


def trajectory(instance, **settings):
    """All that a run reports, but for its times."""
    return [
        replace(snapshot, seconds=0, best=snapshot.best and replace(snapshot.best, seconds=0))
        for snapshot in evolve(instance, Parameters(**settings))
    ]


def schedule(plan):
    return {(period, stop.customer) for period, _, stop in plan.stops()}


def quantities_lp(problem, routes, penalty):
    """The LP for holding cost plus penalty, over quantities, overloads and shortages; and the visits."""
    t, i = np.nonzero(routes.route >= 0)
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
