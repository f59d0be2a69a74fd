"""A solution of the LP, and the groups of customers at which it is worth looking for a broken cut."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from pyscipopt import Variable

from irp.exact.formulation import Formulation
from irp.exact.min_cuts import bottlenecks
from irp.model.distances import Floats

ZERO = 1e-6
WORTHWHILE = 0.01  # a fractional solution must miss a cut by this many entries; less would hardly move the bound
FEW_CUSTOMERS = 10  # up to here, trying every group is quicker than looking for the right ones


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

    def entries(self, groups: Floats) -> Floats:
        """[period, group], for groups[group, node] of zeros and ones."""
        return ((groups @ self.y) * (1 - groups)).sum(axis=2) / 2


def suspect_groups(model: Formulation, point: Point) -> Floats:
    """[group, node], 1 for a member. If any group breaks a subtour or a capacity cut, one of these does."""
    if model.instance.size <= FEW_CUSTOMERS:
        return _all_groups(model.instance.size)
    # Can 2 x[k] flow from customer k to the supplier along the edges? If not, the bottleneck is entered too rarely.
    only = np.eye(len(model.nodes))
    networks = [(point.y[t], only[k] * 2 * (point.x[t, k] - WORTHWHILE)) for t, k in _sources(point)]
    # Can every delivery flow back, if an edge carries half a load? If not, the bottleneck receives too much.
    if len(model.instance.slots) > 1 and model.capacity > 0:
        networks += [(point.y[t], 2 * point.q[t] / model.capacity) for t in model.periods]
    distinct = {group.tobytes(): group for group in bottlenecks(networks) if group.any()}
    clusters = _clusters(point) if len(model.instance.slots) > 1 else []
    return np.vstack([1 - only[0], *distinct.values(), *clusters])


@cache
def _all_groups(customers: int) -> Floats:
    return (np.arange(2, 2 ** (customers + 1), 2)[:, None] >> np.arange(customers + 1) & 1).astype(float)


def _clusters(point: Point) -> list[Floats]:
    """Groups that are seldom entered, and all the customers but those: grown from each customer, one at a time."""
    ties, visits = point.y.sum(axis=0), point.x.sum(axis=0)
    everyone = np.arange(len(visits)) > 0
    groups, clusters = np.eye(len(visits))[1:], []
    for _ in range(FEW_CUSTOMERS):
        clusters += [groups, everyone - groups]
        saved = np.where(everyone & (groups == 0), (groups @ ties) / (visits + ZERO), -1)
        groups = groups + np.eye(len(visits))[saved.argmax(axis=1)]
    return clusters


def _sources(point: Point) -> list[list[int]]:
    """The [t, k] worth a flow. A customer that is always next to a more visited one finds no better cut than it."""
    rank = point.x.argsort(axis=1, kind="stable").argsort(axis=1)
    follows = (point.y >= point.x[:, :, None] - ZERO) & (rank[:, None, :] > rank[:, :, None])
    worthwhile = (point.x > WORTHWHILE) & ~follows[:, :, 1:].any(axis=2)
    worthwhile[:, 0] = False
    return np.argwhere(worthwhile).tolist()
