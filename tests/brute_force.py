"""The optimum of a tiny instance by enumeration. It shares no code with the solvers, nor with the evaluator."""

import math
from functools import cache
from itertools import pairwise, permutations, product

import numpy as np
from scipy.optimize import linprog

SLACK = 1e-7


def optimum(instance):
    """The least total cost, or None if no plan is feasible. Meant for about ten customer-periods."""
    search = _order_up_to if instance.policy == "ou" else _maximum_level
    cost = search(instance, _ways_to_drive(instance))
    if cost == math.inf:
        return None
    return float(cost + (instance.start @ instance.holding if instance.initial_holding else 0))


def _least(instance):
    """[period, node]"""
    least = np.tile(instance.minimum, (instance.periods, 1))
    least[-1, 1:] = [
        customer.minimum if customer.closing is None else customer.closing for customer in instance.customers
    ]
    return least


def _ways_to_drive(instance):
    """Every way to share some of the customers among the vehicles, as (transport cost, groups), cheapest first."""

    @cache
    def tour(group):
        return min(sum(instance.distances[leg] for leg in pairwise((0, *order, 0))) for order in permutations(group))

    ways = [()]
    for i in range(1, instance.size + 1):
        joining = [(*way[:k], (*way[k], i), *way[k + 1 :]) for way in ways for k in range(len(way))]
        alone = [(*way, (i,)) for way in ways if len(way) < instance.vehicles]
        ways += joining + alone
    return sorted((sum(map(tour, way)), way) for way in ways)


def _order_up_to(instance, ways):
    """The visits fix the quantities, so play every way in every period."""
    least = _least(instance)

    @cache
    def cheapest(period, stock):
        if period == instance.periods:
            return 0.0
        best = math.inf
        room = instance.maximum - stock
        for transport, groups in ways:
            if any(room[list(group)].sum() > instance.capacity + SLACK for group in groups):
                continue
            visited = [i for group in groups for i in group]
            after = stock - instance.demand[period]
            after[visited] += room[visited]
            after[0] += instance.production[period] - room[visited].sum()
            if (after >= least[period] - SLACK).all():
                best = min(best, transport + after @ instance.holding + cheapest(period + 1, tuple(after)))
        return best

    return cheapest(0, tuple(instance.start))


def _maximum_level(instance, ways):
    """Try every choice of routes, with a linear programme for its quantities."""
    holding = _best_holding(instance)
    everyone = (tuple(range(1, instance.size + 1)),)
    floor = holding((everyone,) * instance.periods, instance.capacity * instance.vehicles)
    can_last = cache(lambda i, visits: _can_last(instance, i, visits))
    best = math.inf
    for choice in sorted(product(ways, repeat=instance.periods), key=lambda choice: sum(way[0] for way in choice)):
        transports, routes = zip(*choice, strict=True)
        if sum(transports) + floor >= best:
            break
        visited = [sum(groups, ()) for groups in routes]
        if all(can_last(i, tuple(i in stops for stops in visited)) for i in everyone[0]):
            best = min(best, sum(transports) + holding(routes, instance.capacity))
    return best


def _can_last(instance, i, visits):
    """Whether customer i stays above its minimum when each visit brings all it can."""
    stock = instance.start[i]
    for visit, demand, least in zip(visits, instance.demand[:, i], _least(instance)[:, i], strict=True):
        stock = min(stock + visit * instance.capacity, instance.maximum[i]) - demand
        if stock < least - SLACK:
            return False
    return True


def _best_holding(instance):
    """A function from routes to their least holding cost. The unknowns are the quantities [period, customer]."""
    periods, size = instance.periods, instance.size
    change = -instance.demand
    change[:, 0] = instance.production
    unserved = instance.start + change.cumsum(axis=0)  # each node's stock if nothing is ever delivered
    so_far = np.tri(periods)
    received, shipped = np.kron(so_far, np.eye(size)), np.kron(so_far, np.ones(size))
    rows = [*received, *-received, *shipped]
    limits = [
        *(instance.maximum - unserved - instance.demand)[:, 1:].ravel(),
        *(unserved - _least(instance))[:, 1:].ravel(),
        *unserved[:, 0],
    ]
    price = np.tile(instance.holding[1:] - instance.holding[0], periods) @ received

    def holding(routes, capacity):
        loads = [
            np.isin(np.arange(periods * size), [period * size + i - 1 for i in group])
            for period, groups in enumerate(routes)
            for group in groups
        ]
        bounds = [(0, None if visited else 0) for visited in sum(loads, np.zeros(periods * size))]
        answer = linprog(price, rows + loads, limits + [capacity] * len(loads), bounds=bounds)
        return answer.fun + (unserved @ instance.holding).sum() if answer.success else math.inf

    return holding
