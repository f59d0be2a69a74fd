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
    ways = _ways_to_drive(instance)
    cost = search(
        instance, [[way for way in ways if _is_allowed(instance, t, way[1])] for t in range(instance.periods)]
    )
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


def _visited(loads):
    return tuple(sorted(i for group, _ in loads for i in group))


def _is_allowed(instance, period, loads):
    def is_closed(node):
        weekday = instance.period_names[period][:3] if instance.period_names else None
        return period + 1 in node.closed or weekday in node.closed

    visits = {(period, i) for i in _visited(loads)}
    if any(is_closed(instance.supplier) or is_closed(instance.nodes[i]) for _, i in visits):
        return False
    return not visits & instance.locks.forbidden and all(v in visits for v in instance.locks.kept if v[0] == period)


def _ways_to_drive(instance):
    """Every way to share some of the customers among the trips, as (transport cost, loads), cheapest first.

    A load is a group of customers, and the capacity that they share.
    """

    @cache
    def orders(group):
        """As (distance, minutes), without those that another beats in both."""
        tours = [list(pairwise((0, *order, 0))) for order in permutations(group)]
        found = [
            (sum(distances[i][j] for i, j in legs), sum(service[i] + durations[i][j] for i, j in legs))
            for legs in tours
        ]
        unbeaten = []
        for distance, minutes in sorted(found):
            if not unbeaten or minutes < unbeaten[-1][1]:
                unbeaten.append((distance, minutes))
        return unbeaten

    @cache
    def day(kind, groups):
        """The least that one vehicle costs if these are its trips."""
        shift = math.inf if kind.shift is None else kind.shift + SLACK
        days = (trips for trips in product(*map(orders, groups)) if sum(minutes for _, minutes in trips) <= shift)
        distance = min((sum(distance for distance, _ in trips) for trips in days), default=None)
        return math.inf if distance is None else kind.fixed_cost + kind.cost_factor * distance

    distances, durations = instance.distances.tolist(), instance.durations.tolist()
    service = [node.service for node in instance.nodes]
    ways = [()]  # each is the vehicles that drive, as (kind, groups)
    for i in range(1, instance.size + 1):
        ways += [longer for way in ways for longer in _with_customer(instance, way, i)]
    cheapest = {}
    for way in ways:
        loads = tuple(sorted((group, kind.capacity) for kind, groups in way for group in groups))
        cheapest[loads] = min(cheapest.get(loads, math.inf), sum(day(*vehicle) for vehicle in way))
    return sorted((cost, loads) for loads, cost in cheapest.items() if cost < math.inf)


def _with_customer(instance, way, i):
    """It joins a trip, gets a further trip of a vehicle that drives, or gets a vehicle of its own."""
    for v, (kind, groups) in enumerate(way):
        options = [(*groups[:k], (*groups[k], i), *groups[k + 1 :]) for k in range(len(groups))]
        options += [(*groups, (i,))] * (len(groups) < kind.trips)
        yield from ((*way[:v], (kind, option), *way[v + 1 :]) for option in options)
    for kind in instance.kinds:
        if sum(kind is driving for driving, _ in way) < kind.count:
            yield (*way, (kind, ((i,),)))


def _order_up_to(instance, ways):
    """The visits fix the quantities, so play every choice of visits in every period, in the cheapest way that fits."""
    by_visits = [{} for _ in ways]
    for period, allowed in enumerate(ways):
        for way in allowed:
            by_visits[period].setdefault(_visited(way[1]), []).append(way)
    least = _least(instance)

    @cache
    def cheapest(period, stock):
        if period == instance.periods:
            return 0.0
        best = math.inf
        room = instance.maximum - stock
        fits = cache(lambda group, capacity: sum(room[i] for i in group) <= capacity + SLACK)
        for customers, options in by_visits[period].items():
            visited, after = list(customers), stock - instance.demand[period]
            after[visited] += room[visited]
            after[0] += instance.production[period] - room[visited].sum()
            if (after >= least[period] - SLACK).all():
                transport = next((cost for cost, loads in options if all(fits(*load) for load in loads)), None)
                if transport is not None:
                    best = min(best, transport + after @ instance.holding + cheapest(period + 1, tuple(after)))
        return best

    return cheapest(0, tuple(instance.start))


def _maximum_level(instance, ways):
    """Try every choice of routes, with a linear programme for its quantities."""
    holding = _best_holding(instance)
    everyone = tuple(range(1, instance.size + 1))
    all_trips = sum(kind.capacity * kind.count * kind.trips for kind in instance.kinds)
    floor = holding([[(everyone, all_trips)]] * instance.periods)
    can_last = cache(lambda i, capacities: _can_last(instance, i, capacities))
    capacity_for = cache(lambda loads: {i: capacity for group, capacity in loads for i in group})
    best = math.inf
    for choice in sorted(product(*ways), key=lambda choice: sum(way[0] for way in choice)):
        transports, routes = zip(*choice, strict=True)
        if sum(transports) + floor >= best:
            break
        if all(can_last(i, tuple(capacity_for(loads).get(i, 0) for loads in routes)) for i in everyone):
            best = min(best, sum(transports) + holding(routes))
    return best


def _can_last(instance, i, capacities):
    """Whether customer i stays above its minimum when each visit brings all it can."""
    stock = instance.start[i]
    for capacity, demand, least in zip(capacities, instance.demand[:, i], _least(instance)[:, i], strict=True):
        stock = min(stock + capacity, instance.maximum[i]) - demand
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

    def holding(routes):
        loads = [
            np.isin(np.arange(periods * size), [period * size + i - 1 for i in group])
            for period, groups in enumerate(routes)
            for group, _ in groups
        ]
        capacities = [capacity for groups in routes for _, capacity in groups]
        bounds = [(0, None if visited else 0) for visited in sum(loads, np.zeros(periods * size))]
        answer = linprog(price, rows + loads, limits + capacities, bounds=bounds)
        return answer.fun + (unserved @ instance.holding).sum() if answer.success else math.inf

    return holding
