"""An instance as the kernels see it: arrays, with stock expressed through what has been delivered so far.

A customer's stock is within its limits exactly when the total it has received stays between `need` and `room`.
Delivering a unit moves it from the supplier's store to the customer's for the periods that remain, so the holding
cost is a constant plus `extra_holding * remaining periods` for each unit.
"""

import math
from statistics import fmean
from typing import NamedTuple

import numpy as np

from irp.model import Instance, Policy, Scope
from irp.model.evaluation import tolerance
from irp.search.fleet import Fleet, build_fleet
from irp.search.jit import Floats, Integers, inline, unsigned
from irp.search.ranking import capacities, delivery_bounds, rank_customers

NEIGHBOURS = 60
BEFORE, AFTER = range(2)  # the sides of a stop; 1 - side is the other one
FREE, BARRED, KEPT = range(3)  # a visit that the search may choose, may not make, or must make


class Problem(NamedTuple):
    customers: int
    periods: int
    vehicles: int  # the routes of a period
    capacity: Floats  # [r], where route r is vehicle r % vehicles in period r // vehicles
    mixed: bool  # it matters who drives, and only then is the fleet filled in
    fleet: Fleet
    fill_up: bool  # the order-up-to policy
    fixed_schedule: bool  # the scope `routes`
    directed: bool  # the way back may differ from the way there
    shortcuts: bool  # the way past a customer may be shorter than the direct one
    node: Integers  # [i]: its number in the instance
    distance: Floats  # [from, to]. Beyond the customers come copies of the supplier, one for each vehicle
    near: Integers  # [i]: the other customers, nearest first, by the shorter of the two ways
    need: Floats  # [i, t]: the least that i must have received by the end of t
    room: Floats  # [i, t]: the most that it may have received
    rule: Integers  # [i, t]: FREE, BARRED or KEPT
    supply: Floats  # [t]: the most that the supplier may have shipped
    extra_holding: Floats  # [i]: its holding cost less the supplier's
    idle_cost: float  # the holding cost if nothing were ever delivered
    slack: float  # amounts below this are rounding noise
    typical_cost: float  # of one visit; temperatures and penalties scale with these two, so units do not matter
    typical_quantity: float


def build_problem(instance: Instance, scope: Scope) -> Problem:
    node, capacity = _numbering(instance), capacities(instance)
    vehicles = len(capacity)
    with_depots = np.pad(node, (0, vehicles))
    distance = instance.distances[np.ix_(with_depots, with_depots)]
    need, room = (np.ascontiguousarray(bound.T[node]) for bound in delivery_bounds(instance))
    rule = np.where(instance.can_visit, np.where(instance.must_visit, KEPT, FREE), BARRED)
    supply = instance.supplier.start + instance.production.cumsum()
    holding = instance.holding[node]
    extra_holding = holding - holding[0]
    stock_periods = (instance.start - instance.demand.cumsum(axis=0)).sum(axis=0)
    stock_periods[0] = supply.sum()
    stock_periods += instance.start * instance.initial_holding

    between = distance[: len(node), : len(node)]
    between = np.minimum(between, between.T)
    near = _nearest(between)
    nearby = np.take_along_axis(between, near[:, :5], axis=1)[1:] if instance.size > 1 else between[0, 1:]
    quantity = float(room[1:, -1].mean()) / max(instance.periods / 2, 1) or 1.0
    driving = (nearby.mean() + 0.02 * between[0, 1:].mean()) * fmean(kind.cost_factor for kind in instance.kinds)
    cost = float(driving + np.abs(extra_holding[1:]).mean() * quantity)
    return Problem(
        customers=instance.size,
        periods=instance.periods,
        vehicles=vehicles,
        capacity=np.tile(capacity, instance.periods),
        mixed=bool(instance.fleet),
        fleet=build_fleet(instance, with_depots, near, quantity),
        fill_up=instance.policy is Policy.OU,
        fixed_schedule=scope is Scope.ROUTES,
        directed=instance.directed,
        shortcuts=instance.distance_matrix is not None or instance.duration_matrix is not None,
        node=node,
        distance=np.ascontiguousarray(distance),
        near=near,
        need=need,
        room=room,
        rule=np.ascontiguousarray(rule.T[node], dtype=np.int8),
        supply=supply,
        extra_holding=extra_holding,
        idle_cost=math.fsum(stock_periods[node] * holding),  # the last bit of `@` depends on the processor
        slack=tolerance(instance) / 4,
        typical_cost=cost or 1.0,
        typical_quantity=quantity,
    )


def _numbering(instance: Instance) -> Integers:
    """The supplier, then always the nearest customer left, so that neighbours lie together in memory.

    This is no route: no plan starts from it. Ranks break its ties, which makes the order in the file irrelevant.
    """
    node, left = [0], np.array(rank_customers(instance))
    while len(left):
        nearest = instance.distances[node[-1], left].argmin()
        node.append(left[nearest])
        left = np.delete(left, nearest)
    return np.array(node, dtype=np.int64)


def _nearest(distance: Floats) -> Integers:
    others = distance[:, 1:].copy()
    np.fill_diagonal(others[1:], np.inf)
    count = min(NEIGHBOURS, others.shape[1] - 1)
    limit = np.partition(others, count, axis=1)[:, count]
    near = np.empty((len(distance), count), dtype=np.int64)
    for i, row in enumerate(others):
        close = np.flatnonzero(row <= limit[i])
        near[i] = close[np.argsort(row[close], kind="stable")[:count]] + 1
    return near


@inline
def way(problem: Problem, i: int, side: int, j: int) -> float:
    """The leg that makes j the stop on that side of i. Where it makes no difference, the row of i is quicker."""
    start, end = (j, i) if problem.directed & (side == BEFORE) else (i, j)
    return problem.distance[unsigned(start), unsigned(end)]


@inline
def over(problem: Problem, amount: float, limit: float) -> float:
    """By how much an amount exceeds its limit."""
    return amount - limit if amount > limit + problem.slack else 0.0


@inline
def is_better(cost: float, excess: float, other_cost: float, other_excess: float) -> bool:
    """Fitness: first the excess (units overloaded, or that the supplier lacks), then the cost."""
    return excess < other_excess or (excess == other_excess and cost < other_cost - 1e-11 * abs(other_cost))
