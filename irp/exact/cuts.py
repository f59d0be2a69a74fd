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

from irp.exact.fleet_formulation import FleetFormulation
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
    """For tours that pass only within the solver's tolerance."""
    return model.changes(tours) - 1


def fractional_cuts(model: Formulation, point: Point) -> Iterator[Expr]:
    """The cuts that a solution of the LP misses by most."""
    # An edge only between visited customers: the subtour cuts of the pairs.
    for t, i, j in np.argwhere(point.y[:, 1:, 1:] - point.x[:, 1:, None] > WORTHWHILE).tolist():
        yield subtour_cut(model, t, (i + 1, j + 1), j + 1)
    groups = suspect_groups(model, point)
    entries = point.entries(groups)
    for t, _, group in _worst((groups * point.x[:, None, :]).max(axis=2) - entries, groups):
        yield subtour_cut(model, t, group, group[point.x[t, group].argmax()])
    if len(model.instance.slots) > 1 and model.capacity > 0:
        for t, _, group in _worst(point.q @ groups.T / model.capacity - entries, groups):
            yield capacity_cut(model, t, group)
        yield from _trip_cuts(model, groups, entries)
    if isinstance(model, FleetFormulation) and len(model.instance.slots) > 1:
        yield from _slot_cuts(model, groups)


def _slot_cuts(model: FleetFormulation, groups: Floats) -> Iterator[Expr]:
    """The subtour cuts of each slot by itself, which keep a cheap vehicle from driving only the middle of a route."""
    for (t, k), legs in model.legs.items():
        on = np.array([visit.getLPSol() for visit in model.on[t, k]])
        if on[0] > WORTHWHILE:
            driven = np.zeros((len(on), len(on)))
            for leg, variable in legs.items():
                driven[leg] = variable.getLPSol()
            entries = (((1 - groups) @ driven) * groups).sum(axis=1)
            for _, _, group in _worst(np.array([(groups * on).max(axis=1) - entries]), groups, most=2):
                yield model.trip_entries(t, k, group) - model.on[t, k][group[on[list(group)].argmax()]]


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
