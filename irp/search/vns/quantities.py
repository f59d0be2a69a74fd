"""The best quantities for fixed routes under maximum-level: a min-cost flow, by cancelling negative cycles.

The nodes are the routes, the supplier in each period, and the end of the horizon. An arc is a way to pass goods on:
load more onto a route, or give a customer more at one visit and less at the next. The search asks this thousands of
times a second, and its quantities are then only a few cycles from the best; a library's solver would start afresh.
After a small change it asks about a shortlist of customers only, so that the time does not grow with the instance.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from irp.search.chromosome import NO_VISIT
from irp.search.clock import Halt, halted
from irp.search.jit import Flags, Floats, Integers, as_int, inline, inner
from irp.search.problem import Problem
from irp.search.vns.routes import Routes, deliver, is_depot
from irp.search.work import ARC, LISTING, spend

TAIL, HEAD, CUSTOMER = range(3)
COST, LIMIT = range(2)
NO_ARC = -1


class Network(NamedTuple):
    ends: Integers  # [arc, TAIL or HEAD or CUSTOMER]; customer 0 for loading and for the supplier's stock
    terms: Floats  # [arc, COST or LIMIT]
    potential: Floats  # [node]
    arc_in: Integers  # [node]
    seen_from: Integers  # [node]
    shortlist: Integers  # the customers whose quantities may change
    listed: Flags  # [i], scratch
    span: Integers  # [i, 0 or 1]: where a customer's arcs begin and end


def new_network(problem: Problem) -> Network:
    nodes, customers = problem.periods * (problem.vehicles + 1) + 1, problem.customers + 1
    arcs = 0 if problem.fill_up else 2 * (problem.periods * (2 * customers + nodes) + nodes)
    return Network(
        ends=np.zeros((arcs, 3), dtype=np.uint16),
        terms=np.zeros((arcs, 2)),
        potential=np.zeros(nodes),
        arc_in=np.zeros(nodes, dtype=np.int64),
        seen_from=np.zeros(nodes, dtype=np.int64),
        shortlist=np.zeros(customers, dtype=np.int64),
        listed=np.zeros(customers, dtype=np.bool_),
        span=np.zeros((customers, 2), dtype=np.int64),
    )


@inner
def list_customers(problem: Problem, routes: Routes, network: Network, others: int, rng: Generator) -> int:
    """Shortlist those whose visits were touched, and so many others from all over the map. Returns how many in all."""
    count, touched = 0, routes.touched
    for index in range(touched.size[0]):
        count = _shortlist(problem, network, touched.visits[index, 1], count)
    stride = max(problem.customers / max(others, 1), 1.0)
    position = stride * rng.random()
    while position < problem.customers:
        count, position = _shortlist(problem, network, 1 + int(position), count), position + stride
    for index in range(count):
        network.listed[network.shortlist[index]] = False
    return count


@inline
def _shortlist(problem: Problem, network: Network, i: int, count: int) -> int:
    if is_depot(problem, i) or network.listed[i]:
        return count
    network.shortlist[count], network.listed[i] = i, True
    return count + 1


@inner
def optimise_quantities(
    problem: Problem, routes: Routes, network: Network, count: int, penalty: float, halt: Halt
) -> None:
    """Minimise the holding cost plus the penalty for each unit of excess, over the first `count` on the shortlist."""
    least = 1e-9 * (penalty + problem.typical_cost / problem.typical_quantity)
    for node in range(len(network.potential)):
        network.potential[node] = 0.0
    arcs = len(network.ends)
    for _ in range(len(network.ends)):  # a bound, in case rounding keeps a cycle alive
        first = _supplier_arcs(problem, routes, network, penalty)
        if arcs + 2 * problem.periods * len(network.potential) > len(network.ends):  # no room for a cycle's new arcs
            arcs = first
            for index in range(count):
                arcs = _customer_arcs(problem, routes, network, network.shortlist[index], arcs)
            spend(halt.work, LISTING, count * problem.periods)
        start = _find_negative_cycle(network, arcs, least, halt.work)
        if start == NO_ARC or halted(halt):
            return
        arcs = _push_around(problem, routes, network, start, arcs)


@inline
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
                arcs = _soft_limit_arcs(network, arcs, store, r, problem.capacity[r] - routes.load[r], penalty, slack)
        arcs = _soft_limit_arcs(network, arcs, store + 1, store, problem.supply[t] - shipped, penalty, slack)
    return arcs


@inline
def _soft_limit_arcs(network: Network, arcs: int, tail: int, head: int, free: float, fine: float, slack: float) -> int:
    """Flow beyond what is free pays the fine, and flow back earns it while the limit is exceeded."""
    cost, limit = (0.0, free) if free > slack else (fine, np.inf)
    arcs = _add_arc(network, arcs, tail, head, 0, cost, limit, slack)
    cost, limit = (-fine, -free) if free < -slack else (0.0, np.inf)
    return _add_arc(network, arcs, head, tail, 0, cost, limit, slack)


@inline
def _customer_arcs(problem: Problem, routes: Routes, network: Network, i: int, arcs: int) -> int:
    """Delivering earlier or later: between a customer's consecutive visits, and from its last visit to the end."""
    network.span[i, 0], received = arcs, 0.0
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
    network.span[i, 1] = arcs
    return arcs


@inner
def _find_negative_cycle(network: Network, arcs: int, least: float, work: Integers) -> int:
    """Bellman-Ford, looking for a loop among the best arcs after each pass. Returns a node on it."""
    ends, potential, arc_in, seen_from = network.ends, network.potential, network.arc_in, network.seen_from
    nodes = len(potential)
    for node in range(nodes):
        arc_in[node] = NO_ARC
    for _ in range(2 * nodes):
        spend(work, ARC, arcs + nodes)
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
                seen_from[node], node = start, as_int(ends[arc_in[node], TAIL])
            if seen_from[node] == start:
                return node
    return NO_ARC


@inner
def _push_around(problem: Problem, routes: Routes, network: Network, start: int, arcs: int) -> int:
    """Send all that fits around the cycle, and give the customers on it new arcs in place of their old ones."""
    node, amount = start, np.inf
    while True:
        amount = min(amount, network.terms[network.arc_in[node], LIMIT])
        node = as_int(network.ends[network.arc_in[node], TAIL])
        if node == start:
            break
    while True:
        arc = network.arc_in[node]
        i = as_int(network.ends[arc, CUSTOMER])
        for end in range(2):
            r, change = as_int(network.ends[arc, end]), amount if end == TAIL else -amount
            if i != 0 and r < len(routes.size):
                deliver(problem, routes, r // problem.vehicles, i, change)
        node = as_int(network.ends[arc, TAIL])
        if node == start:
            break
    while True:
        i = as_int(network.ends[network.arc_in[node], CUSTOMER])
        if i != 0:
            for arc in range(network.span[i, 0], network.span[i, 1]):
                network.terms[arc, COST] = np.inf
            arcs = _customer_arcs(problem, routes, network, i, arcs)
        node = as_int(network.ends[network.arc_in[node], TAIL])
        if node == start:
            return arcs
