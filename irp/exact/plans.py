"""From the solver's edges to a plan. Quantities are worked out afresh, so that none of its round-off remains."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_array

from irp.model import Instance, Plan, Policy, order_up_to
from irp.model.distances import Floats
from irp.model.evaluation import tolerance

Tour = tuple[int, ...]
Tours = Sequence[Sequence[Tour]]  # periods, then routes, then customers


def trace(edges: Floats) -> tuple[list[Tour], list[Tour]]:
    """Follow one period's whole edges. Returns the routes, and the subtours that never meet the supplier."""
    left = np.rint(edges)
    routes: list[Tour] = []
    subtours: list[Tour] = []
    for first in range(len(left)):
        while left[first].max() > 0:
            cycle = [first]
            while len(cycle) == 1 or (cycle[-1] != first and left[cycle[-1]].max() > 0):
                here, there = cycle[-1], int(left[cycle[-1]].argmax())
                left[[here, there], [there, here]] -= 1
                cycle.append(there)
            (subtours if first else routes).append(tuple(filter(None, cycle[:-1])))
    return routes, subtours


def best_plan(instance: Instance, tours: Tours) -> Plan | None:
    """The cheapest plan that drives these tours. It may break a rule, or be None, if no quantities suit them."""
    if all(kind.shift is None for kind in instance.kinds):  # or the other way round may take too long
        tours = [[_cheaper_way_round(instance, tour) for tour in routes] for routes in tours]
    if instance.policy is Policy.OU or not any(map(any, tours)):
        return order_up_to(instance, tours)
    quantities = _cheapest_quantities(instance, tours)
    if quantities is None:
        return None
    each = iter(quantities)
    return Plan.of([[(i, next(each)) for i in route] for route in routes] for routes in tours)


def _cheaper_way_round(instance: Instance, tour: Tour) -> Tour:
    starts, ends = (0, *tour), (*tour, 0)
    return tour[::-1] if instance.distances[ends, starts].sum() < instance.distances[starts, ends].sum() else tour


def _cheapest_quantities(instance: Instance, tours: Tours) -> list[float] | None:
    """A linear programme with one unknown a stop."""
    stops = [(t, k, i) for t, routes in enumerate(tours) for k, route in enumerate(routes) for i in route]
    period, vehicle, customer = np.transpose(stops)
    rows, limits = [], []
    for t, used in enumerate(instance.demand.cumsum(axis=0)):
        for k in range(len(tours[t])):
            rows.append((period == t) & (vehicle == k))
            limits.append(instance.slot(k).kind.capacity)
        rows.append(period <= t)
        limits.append(instance.supplier.start + instance.production[: t + 1].sum())
        for i in np.unique(customer):
            received = ((period <= t) & (customer == i)).astype(np.int8)
            unserved = instance.start[i] - used[i]
            rows += [received, -received]
            limits += [instance.maximum[i] - unserved - instance.demand[t, i], unserved - instance.least_stock[t, i]]

    price = (instance.holding[customer] - instance.holding[0]) * (instance.periods - period)
    unit = 2.0 ** round(np.log2(tolerance(instance) / 1e-6))  # the LP's tolerance stays below the evaluator's
    answer = linprog(
        price / (np.abs(price).max() or 1), csr_array(np.array(rows), dtype=float), np.divide(limits, unit)
    )
    return [max(0.0, round(float(amount) * unit, 10)) for amount in answer.x] if answer.success else None
