"""The constraints that are too many to write down. Each is added only once a solution breaks it.

For a group S of customers, the first two replace the paper's (11) and (12), and the third only raises the bound:

    subtour     entries(S) >= x[k], for each k in S: a group with a visit is entered from outside
    capacity    Q entries(S) >= q(S): what a group receives fits in the vehicles that enter it
    trips       over a run of periods, what S needs beyond its stock takes a whole number of entries

A cut is returned as an expression that must be at least 0.
"""

from collections.abc import Iterator

import numpy as np
from pyscipopt import Expr, quicksum

from irp.exact.formulation import Formulation
from irp.exact.intervals import least_needed
from irp.exact.plans import Tours
from irp.exact.point import WORTHWHILE, Point, suspect_groups
from irp.model.distances import Floats

Group = tuple[int, ...]


def subtour_cut(model: Formulation, t: int, group: Group, k: int) -> Expr:
    return model.entries(t, group) - model.x[t, k]


def capacity_cut(model: Formulation, t: int, group: Group) -> Expr:
    return model.capacity * model.entries(t, group) - quicksum(model.q[t, i] for i in group)


def exclusion_cut(model: Formulation, tours: Tours) -> Expr:
    """Some visit must change, or some route be split: for tours that pass only within the solver's tolerance."""
    visits = {(t, i) for t, routes in enumerate(tours) for route in routes for i in route}
    changes = quicksum(1 - x if (t, i) in visits else x for (t, i), x in model.x.items() if i != 0)
    splits = quicksum(model.entries(t, route) - 1 for t, routes in enumerate(tours) for route in routes)
    return 2 * changes + splits - 1


def fractional_cuts(model: Formulation, point: Point) -> Iterator[Expr]:
    """The cuts that a solution of the LP misses by most."""
    # An edge only between visited customers: the subtour cuts of the pairs.
    for t, i, j in np.argwhere(point.y[:, 1:, 1:] - point.x[:, 1:, None] > WORTHWHILE).tolist():
        yield subtour_cut(model, t, (i + 1, j + 1), j + 1)
    groups = suspect_groups(model, point)
    entries = point.entries(groups)
    for t, _, group in _worst((groups * point.x[:, None, :]).max(axis=2) - entries, groups):
        yield subtour_cut(model, t, group, group[point.x[t, group].argmax()])
    if model.instance.vehicles > 1 and model.capacity > 0:
        for t, _, group in _worst(point.q @ groups.T / model.capacity - entries, groups):
            yield capacity_cut(model, t, group)
        yield from _trip_cuts(model, groups, entries)


def _trip_cuts(model: Formulation, groups: Floats, entries: Floats) -> Iterator[Expr]:
    for first in model.periods:
        trips = model.trips(least_needed(model.instance, first) @ groups.T)
        for row, column, group in _worst(trips - entries[first:].cumsum(axis=0), groups, most=1):
            yield quicksum(model.entries(t, group) for t in range(first, first + row + 1)) - trips[row, column]


def _worst(missing: Floats, groups: Floats, most: int = 5) -> Iterator[tuple[int, int, Group]]:
    """For each row of missing[row, group], the few groups that miss most: as (row, column, members)."""
    for row in np.flatnonzero(missing.max(axis=1) > WORTHWHILE).tolist():
        for column in np.argsort(-missing[row], kind="stable")[:most]:
            if missing[row, column] > WORTHWHILE:
                yield row, column, tuple(np.flatnonzero(groups[column]).tolist())
