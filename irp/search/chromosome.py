"""How a plan is written as genes.

Each period has an order of all the customers, and each customer a visit gene: its vehicle, or NO_VISIT. A vehicle
drives to its customers in that order and skips the rest. Since every order is a permutation of the same customers,
the textbook crossover works whatever the schedule.
"""

from typing import NamedTuple

import numpy as np

from irp.model import Plan
from irp.search.fleet import FIRST, LENGTH, MINUTES, fleet_price
from irp.search.jit import Floats, Integers, inline, inner
from irp.search.problem import Problem, is_better, over
from irp.search.work import CHANGING, COPYING, PRICING, TIMING, new_work, spend

NO_VISIT = -1
BYTES_PER_GENE = 15


class Pool(NamedTuple):
    """Room for many chromosomes, each known by its index c."""

    order: Integers  # [c, t, place]
    vehicle: Integers  # [c, t, i]
    quantity: Floats  # [c, t, i]; under order-up-to it follows from the visits
    previous: Integers  # [c, t, i]: the stop before a visit, or NO_VISIT. Pricing fills in this and the next three
    following: Integers  # [c, t, i]: the stop after it. After the supplier, some first stop, or 0 on a day of rest
    cost: Floats  # [c]
    excess: Floats  # [c]: 0 for a feasible plan, infinite for an unused place
    changed_by: Integers  # [c]: a bit for each operator that made it differ from its parent
    changed_at: Integers  # [c]: a customer amid the changes, or 0
    last_stop: Integers  # [vehicle], scratch
    load: Floats  # [vehicle], scratch
    driven: Floats  # [vehicle, LENGTH or MINUTES], scratch for a mixed fleet
    work: Integers  # what has been done with them

    @property
    def chromosomes(self) -> tuple[Floats | Integers, ...]:
        """The arrays that have a row for each."""
        return self[: self._fields.index("last_stop")]


def new_pool(problem: Problem, size: int, work: Integers | None = None) -> Pool:
    shape = (size, problem.periods, problem.customers + 1)
    return Pool(
        order=np.zeros((size, problem.periods, problem.customers), dtype=np.int16),
        vehicle=np.zeros(shape, dtype=np.int8),
        quantity=np.zeros(shape),
        previous=np.zeros(shape, dtype=np.int16),
        following=np.zeros(shape, dtype=np.int16),
        cost=np.full(size, np.inf),
        excess=np.full(size, np.inf),
        changed_by=np.zeros(size, dtype=np.int64),
        changed_at=np.zeros(size, dtype=np.int64),
        last_stop=np.zeros(problem.vehicles, dtype=np.int64),
        load=np.zeros(problem.vehicles),
        driven=np.zeros((problem.vehicles, 2)),
        work=new_work() if work is None else work,
    )


def decode(problem: Problem, pool: Pool, c: int) -> Plan:
    periods = []
    for order, vehicle, quantity in zip(pool.order[c], pool.vehicle[c], pool.quantity[c], strict=True):
        routes = [order[vehicle[order] == k] for k in range(problem.vehicles)]
        if problem.mixed:  # no second trip without a first
            idle = np.array([not len(route) for route in routes])
            routes = [routes[k] for k in np.lexsort((idle, problem.fleet.trips[: len(routes), FIRST]))]
        periods.append([[*zip(problem.node[r].tolist(), quantity[r].round(9).tolist(), strict=True)] for r in routes])
    return Plan.of(periods if problem.mixed else ([route for route in routes if route] for routes in periods))


def encode(problem: Problem, pool: Pool, c: int, plan: Plan) -> None:
    """Write a plan's genes into chromosome c, unpriced. Second visits are left out, and routes too many are joined."""
    number = np.argsort(problem.node)
    pool.vehicle[c], pool.quantity[c] = NO_VISIT, 0
    for t, routes in enumerate(plan.periods):
        for k, route in enumerate(routes if problem.mixed else filter(None, routes)):
            for customer, quantity in route:
                pool.vehicle[c, t, number[customer]] = k % problem.vehicles
                pool.quantity[c, t, number[customer]] += quantity
        visited = dict.fromkeys(number[stop.customer] for route in routes for stop in route)
        pool.order[c, t] = [*visited, *(np.flatnonzero(pool.vehicle[c, t, 1:] == NO_VISIT) + 1)]


@inline
def genes(pool: Pool) -> int:
    """In one chromosome."""
    return pool.order.shape[1] * pool.order.shape[2]


@inner
def price(problem: Problem, pool: Pool, c: int) -> None:
    cost, excess, shipped = problem.idle_cost, 0.0, 0.0
    for t in range(problem.periods):
        pool.following[c, t, 0] = 0
        for k in range(problem.vehicles):
            pool.last_stop[k], pool.load[k] = 0, 0.0
        for place in range(problem.customers):
            i = pool.order[c, t, place]
            k = pool.vehicle[c, t, i]
            pool.previous[c, t, i] = pool.following[c, t, i] = NO_VISIT
            if k != NO_VISIT:
                pool.previous[c, t, i], pool.following[c, t, pool.last_stop[k]] = pool.last_stop[k], i
                cost += problem.distance[pool.last_stop[k], i]
                cost += pool.quantity[c, t, i] * problem.extra_holding[i] * (problem.periods - t)
                pool.last_stop[k] = i
                pool.load[k] += pool.quantity[c, t, i]
        for k in range(problem.vehicles):
            cost += problem.distance[pool.last_stop[k], 0]
            if pool.last_stop[k]:
                pool.following[c, t, pool.last_stop[k]] = 0
            excess += over(problem, pool.load[k], problem.capacity[k])
            shipped += pool.load[k]
        excess += over(problem, shipped, problem.supply[t])
        if problem.mixed:
            more_cost, more_excess = _price_fleet(problem, pool, c, t)
            cost, excess = cost + more_cost, excess + more_excess
    pool.cost[c], pool.excess[c] = cost, excess
    spend(pool.work, CHANGING, 1)
    spend(pool.work, PRICING, genes(pool))


@inner
def _price_fleet(problem: Problem, pool: Pool, c: int, t: int) -> tuple[float, float]:
    """Of a period whose stops have just been linked."""
    spend(pool.work, TIMING, problem.customers)
    for k in range(problem.vehicles):
        pool.driven[k, LENGTH] = problem.distance[pool.last_stop[k], 0]
        pool.driven[k, MINUTES] = problem.fleet.minutes[pool.last_stop[k], 0]
    for i in range(1, problem.customers + 1):
        k, before = pool.vehicle[c, t, i], pool.previous[c, t, i]
        if k != NO_VISIT:
            pool.driven[k, LENGTH] += problem.distance[before, i]
            pool.driven[k, MINUTES] += problem.fleet.minutes[before, i]
    return fleet_price(problem.fleet, pool.driven, pool.last_stop)


@inline
def is_fitter(pool: Pool, c: int, other: int) -> bool:
    return is_better(pool.cost[c], pool.excess[c], pool.cost[other], pool.excess[other])


@inner
def copy_chromosome(pool: Pool, source: int, target: int) -> None:
    for t in range(pool.order.shape[1]):
        copy_row(pool.order[source, t], pool.order[target, t])
        copy_row(pool.vehicle[source, t], pool.vehicle[target, t])
        copy_row(pool.quantity[source, t], pool.quantity[target, t])
        copy_row(pool.previous[source, t], pool.previous[target, t])
        copy_row(pool.following[source, t], pool.following[target, t])
    pool.cost[target], pool.excess[target] = pool.cost[source], pool.excess[source]
    pool.changed_by[target] = pool.changed_by[source]
    spend(pool.work, COPYING, genes(pool))


@inline
def copy_row(source: Floats | Integers, target: Floats | Integers) -> None:
    for index in range(len(source)):
        target[index] = source[index]
