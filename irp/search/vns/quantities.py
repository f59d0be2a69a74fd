"""The best quantities for fixed routes under maximum-level: a min-cost flow, by cancelling negative cycles.

The nodes are the routes, the supplier in each period, and the end of the horizon. An arc is a way to pass goods on:
load more onto a route, or give a customer more at one visit and less at the next. The search asks this thousands of
times a second, and its quantities are then only a few cycles from the best; a library's solver would start afresh.
"""

from typing import NamedTuple

import numpy as np

from irp.search.chromosome import NO_VISIT
from irp.search.clock import Halt, halted
from irp.search.jit import Floats, Integers, inner
from irp.search.problem import Problem
from irp.search.vns.routes import Routes

TAIL, HEAD, CUSTOMER = range(3)
COST, LIMIT = range(2)
NO_ARC = -1


class Network(NamedTuple):
    ends: Integers  # [arc, TAIL or HEAD or CUSTOMER]; customer 0 for loading and for the supplier's stock
    terms: Floats  # [arc, COST or LIMIT]
    potential: Floats  # [node]
    arc_in: Integers  # [node]
    seen_from: Integers  # [node]


def new_network(problem: Problem) -> Network:
    nodes = problem.periods * (problem.vehicles + 1) + 1
    arcs = 0 if problem.fill_up else 2 * (problem.periods * problem.customers + nodes)
    ends, per_node = np.zeros((arcs, 3), dtype=np.int64), np.zeros(nodes, dtype=np.int64)
    return Network(ends, np.zeros((arcs, 2)), np.zeros(nodes), per_node, per_node.copy())


@inner
def optimise_quantities(problem: Problem, routes: Routes, network: Network, penalty: float, halt: Halt) -> None:
    """Minimise the holding cost plus the penalty for each unit of excess."""
    for node in range(len(network.potential)):
        network.potential[node] = 0.0
    for _ in range(len(network.ends)):  # a bound, in case rounding keeps a cycle alive
        arcs = _customer_arcs(problem, routes, network, _supplier_arcs(problem, routes, network, penalty))
        node = _find_negative_cycle(network, arcs, 1e-9 * (penalty + problem.typical_cost / problem.typical_quantity))
        if node == NO_ARC or halted(halt):
            return
        _push_around(problem, routes, network, node)


@inner
def _add_arc(network: Network, arcs: int, tail: int, head: int, i: int, cost: float, limit: float, slack: float) -> int:
    network.ends[arcs, TAIL], network.ends[arcs, HEAD], network.ends[arcs, CUSTOMER] = tail, head, i
    network.terms[arcs, COST], network.terms[arcs, LIMIT] = cost, limit
    return arcs + (limit > slack)


@inner
def _supplier_arcs(problem: Problem, routes: Routes, network: Network, penalty: float) -> int:
    """Loading a route, and keeping stock for the next period. Both are free within their limits."""
    arcs, shipped, slack = 0, 0.0, problem.slack
    for t in range(problem.periods):
        store = len(routes.size) + t
        for r in range(t * problem.vehicles, (t + 1) * problem.vehicles):
            if routes.size[r]:
                shipped += routes.load[r]
                arcs = _soft_limit_arcs(network, arcs, store, r, problem.capacity - routes.load[r], penalty, slack)
        arcs = _soft_limit_arcs(network, arcs, store + 1, store, problem.supply[t] - shipped, penalty, slack)
    return arcs


@inner
def _soft_limit_arcs(network: Network, arcs: int, tail: int, head: int, free: float, fine: float, slack: float) -> int:
    """Flow beyond what is free pays the fine, and flow back earns it while the limit is exceeded."""
    cost, limit = (0.0, free) if free > slack else (fine, np.inf)
    arcs = _add_arc(network, arcs, tail, head, 0, cost, limit, slack)
    cost, limit = (-fine, -free) if free < -slack else (0.0, np.inf)
    return _add_arc(network, arcs, head, tail, 0, cost, limit, slack)


@inner
def _customer_arcs(problem: Problem, routes: Routes, network: Network, arcs: int) -> int:
    """Delivering earlier or later: between a customer's consecutive visits, and from its last visit to the end."""
    for i in range(1, problem.customers + 1):
        received = 0.0
        for t in range(problem.periods + 1):
            node, quantity = len(network.potential) - 1, np.inf
            if t < problem.periods:
                node, quantity = routes.route[t, i], routes.quantity[t, i]
            if node == NO_VISIT:
                continue
            for before in range(t - 1, -1, -1):
                r, cost = routes.route[before, i], problem.extra_holding[i] * (t - before)
                if r != NO_VISIT:
                    earlier = min(problem.room[i, before] - received, quantity)
                    arcs = _add_arc(network, arcs, r, node, i, cost, earlier, problem.slack)
                    later = min(received - problem.need[i, t - 1], routes.quantity[before, i])
                    arcs = _add_arc(network, arcs, node, r, i, -cost, later, problem.slack)
                    if routes.quantity[before, i] > problem.slack:
                        break  # only a visit that brings nothing has to be bypassed
            received += quantity
    return arcs


@inner
def _find_negative_cycle(network: Network, arcs: int, least: float) -> int:
    """Bellman-Ford, looking for a loop among the best arcs after each pass. Returns a node on it."""
    ends, potential, arc_in, seen_from = network.ends, network.potential, network.arc_in, network.seen_from
    nodes = len(potential)
    for node in range(nodes):
        arc_in[node] = NO_ARC
    for _ in range(2 * nodes):
        settled = True
        for arc in range(arcs):
            reached = potential[ends[arc, TAIL]] + network.terms[arc, COST]
            if reached < potential[ends[arc, HEAD]] - least:
                potential[ends[arc, HEAD]], arc_in[ends[arc, HEAD]], settled = reached, arc, False
        if settled:
            break
        for node in range(nodes):
            seen_from[node] = NO_ARC
        for start in range(nodes):
            node = start
            while seen_from[node] == NO_ARC and arc_in[node] != NO_ARC:
                seen_from[node], node = start, ends[arc_in[node], TAIL]
            if seen_from[node] == start:
                return node
    return NO_ARC


@inner
def _push_around(problem: Problem, routes: Routes, network: Network, start: int) -> None:
    node, amount = start, np.inf
    while True:
        amount = min(amount, network.terms[network.arc_in[node], LIMIT])
        node = network.ends[network.arc_in[node], TAIL]
        if node == start:
            break
    while True:
        arc = network.arc_in[node]
        i = network.ends[arc, CUSTOMER]
        for end in range(2):
            r, change = network.ends[arc, end], amount if end == TAIL else -amount
            if i != 0 and r < len(routes.size):
                routes.quantity[r // problem.vehicles, i] += change
                routes.load[r] += change
        node = network.ends[arc, TAIL]
        if node == start:
            break
