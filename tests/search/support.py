from dataclasses import replace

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
