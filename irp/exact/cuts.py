"""The constraints that replace the paper's (11) and (12). Each is added only once a solution breaks it.

For a group S of customers, in each period:

    subtour     entries(S) >= x[k], for each k in S: a group with a visit is entered from outside
    capacity    Q entries(S) >= q(S): what a group receives fits in the vehicles that enter it

A cut is returned as an expression that must be at least 0.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from pyscipopt import Expr, Variable, quicksum

from irp.exact.formulation import Formulation
from irp.exact.min_cuts import bottlenecks
from irp.exact.plans import Tours
from irp.model.distances import Floats

ZERO = 1e-6
WORTHWHILE = 0.01  # a fractional solution must miss a cut by this many entries; less would hardly move the bound


class Point(NamedTuple):
    """The values of the variables in one solution, whole or fractional."""

    x: Floats  # [period, node]
    y: Floats  # [period, node, node], symmetric
    q: Floats  # [period, node]

    @classmethod
    def read(cls, model: Formulation, value: Callable[[Variable], float]) -> "Point":
        periods, nodes = len(model.periods), len(model.nodes)
        x, y, q = (np.reshape(list(map(value, kind.values())), (periods, -1)) for kind in (model.x, model.y, model.q))
        edges = np.zeros((periods, nodes, nodes))
        edges[:, ~np.tri(nodes, dtype=bool)] = np.where(y > ZERO, y, 0)
        return cls(x, edges + edges.transpose(0, 2, 1), np.hstack([np.zeros((periods, 1)), q.clip(0)]))

    def entries(self, t: int, group: tuple[int, ...]) -> float:
        leaving = self.y[t, group].sum(axis=0)
        return float(leaving.sum() - leaving[list(group)].sum()) / 2


def subtour_cut(model: Formulation, t: int, group: tuple[int, ...], k: int) -> Expr:
    return model.entries(t, group) - model.x[t, k]


def capacity_cut(model: Formulation, t: int, group: tuple[int, ...]) -> Expr:
    return model.capacity * model.entries(t, group) - quicksum(model.q[t, i] for i in group)


def exclusion_cut(model: Formulation, tours: Tours) -> Expr:
    """Some visit must change, or some route be split: for tours that pass only within the solver's tolerance."""
    visits = {(t, i) for t, routes in enumerate(tours) for route in routes for i in route}
    changes = quicksum(1 - x if (t, i) in visits else x for (t, i), x in model.x.items() if i != 0)
    splits = quicksum(model.entries(t, route) - 1 for t, routes in enumerate(tours) for route in routes)
    return 2 * changes + splits - 1


def fractional_cuts(model: Formulation, point: Point) -> Iterator[Expr]:
    yield from _edge_cuts(model, point)
    yield from _subtour_cuts(model, point)
    if model.instance.vehicles > 1 and model.capacity > 0:
        yield from _capacity_cuts(model, point)


def _edge_cuts(model: Formulation, point: Point) -> Iterator[Expr]:
    """An edge only between visited customers: the subtour cuts of the pairs."""
    excess = point.y[:, 1:, 1:] - point.x[:, 1:, None]
    for t, i, j in np.argwhere(excess > WORTHWHILE).tolist():
        yield subtour_cut(model, t, (i + 1, j + 1), j + 1)


def _subtour_cuts(model: Formulation, point: Point) -> Iterator[Expr]:
    """Can 2 x[k] flow from k to the supplier along the edges? If not, the bottleneck is a group entered too rarely."""
    sources = _sources(point)
    only = np.eye(len(model.nodes))
    groups = bottlenecks([(point.y[t], only[k] * 2 * (point.x[t, k] - WORTHWHILE)) for t, k in sources])
    for t, group in dict.fromkeys((t, group) for (t, _), group in zip(sources, groups, strict=True)):
        if len(group) > 2:
            yield subtour_cut(model, t, group, group[point.x[t, group].argmax()])


def _sources(point: Point) -> list[list[int]]:
    """The [t, k] worth a flow. A customer that is always next to a more visited one finds no better cut than it."""
    rank = point.x.argsort(axis=1, kind="stable").argsort(axis=1)
    follows = (point.y >= point.x[:, :, None] - ZERO) & (rank[:, None, :] > rank[:, :, None])
    worthwhile = (point.x > WORTHWHILE) & ~follows[:, :, 1:].any(axis=2)
    worthwhile[:, 0] = False
    return np.argwhere(worthwhile).tolist()


def _capacity_cuts(model: Formulation, point: Point) -> Iterator[Expr]:
    """Can every delivery flow to the supplier, if an edge carries half a load? If not, a group gets too much."""
    loads = point.q / model.capacity
    groups = bottlenecks([(point.y[t], 2 * loads[t]) for t in model.periods])
    for t, group in enumerate(groups):
        if group and loads[t, group].sum() - point.entries(t, group) > WORTHWHILE:
            yield capacity_cut(model, t, group)
