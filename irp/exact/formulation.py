"""The MILP of the paper's section 2.3. Numbers in brackets are its equations; docs/exact.md says where we depart.

To the visits x and the quantities q of deliveries.py, it adds the routes:

y[t, i, j]    how often the edge between nodes i < j is driven in period t, in either direction
z[t, i, j]    if distances are directed: how often it is driven from i to j
"""

from collections.abc import Callable, Collection, Iterator
from itertools import combinations

from pyscipopt import Expr, Model, Variable, quicksum

from irp.exact.deliveries import Deliveries
from irp.exact.plans import Tour, Tours
from irp.model import Instance


class Formulation(Deliveries):
    """Everything but the cuts, which are too many to write down: see cuts.py."""

    def __init__(self, scip: Model, instance: Instance, checkpoint: Callable[[], None]) -> None:
        self.y: dict[tuple[int, int, int], Variable] = {}
        self.z: dict[tuple[int, int, int], Variable] = {}
        super().__init__(scip, instance, checkpoint)
        self._objective()

    def entries(self, t: int, group: Collection[int]) -> Expr:
        """How often a vehicle enters a group of customers. By (9): the visits to it, less the edges inside it."""
        rest = set(self.nodes).difference(group)
        side = sorted(group if len(group) < len(rest) else rest)  # the rest is entered as often: take the shorter sum
        return quicksum(self.x[t, i] for i in side) - quicksum(self.y[t, i, j] for i, j in combinations(side, 2))

    def changes(self, tours: Tours) -> Expr:
        """At least 1 in any solution where some visit differs from these tours, or one of their routes is split."""
        visits = {(t, i) for t, routes in enumerate(tours) for route in routes for i in route}
        changes = quicksum(1 - x if (t, i) in visits else x for (t, i), x in self.x.items() if i != 0)
        splits = quicksum(self.entries(t, route) - 1 for t, routes in enumerate(tours) for route in routes)
        return 2 * changes + splits

    def in_cuts(self) -> Iterator[Variable]:
        """The variables that a cut may hold."""
        yield from (*self.x.values(), *self.y.values(), *self.q.values())

    def in_slots(self, t: int, routes: list[Tour], value: Callable[[Variable], float]) -> list[Tour]:
        """A solution's routes, each in the place of the vehicle that drives it. Here any will do."""
        return routes

    def to_cost(self, objective: float) -> float:
        return objective * self.units.money + self._constant

    def to_objective(self, cost: float) -> float:
        return (cost - self._constant) / self.units.money

    def _routes(self, t: int) -> None:
        self._edges(t)
        if self.instance.directed:
            self._directions(t)

    def _edges(self, t: int) -> None:
        # An edge of the supplier is driven twice by a route with one stop.
        for i, j in combinations(self.nodes, 2):
            self.y[t, i, j] = self.scip.addVar(f"y_{t}_{i}_{j}", "I", ub=2 if i == 0 else 1)
        # (9), tied to the visits: each visit has a way in and a way out.
        for i in self.nodes:
            edges = (self.y[t, min(i, j), max(i, j)] for j in self.nodes if j != i)
            self.scip.addCons(quicksum(edges) == 2 * self.x[t, i])

    def _directions(self, t: int) -> None:
        """One way out of each visit. z need not be whole: once the edges are, a route's cheaper direction wins."""
        y, z = self.y, self.z
        for i, j in combinations(self.nodes, 2):
            z[t, i, j] = self.scip.addVar(f"z_{t}_{i}_{j}", "C", ub=1)
            self.scip.addCons(z[t, i, j] <= y[t, i, j])
        for i in self.customers:
            ways_out = (z[t, i, j] if i < j else y[t, j, i] - z[t, j, i] for j in self.nodes if j != i)
            self.scip.addCons(quicksum(ways_out) == self.x[t, i])

    def _transport(self) -> Expr:
        price = self.instance.distances / self.units.money
        transport = quicksum(price[j, i] * y for (_, i, j), y in self.y.items())
        return transport + quicksum((price[i, j] - price[j, i]) * z for (_, i, j), z in self.z.items())

    def _objective(self) -> None:
        """(1), with (2) and (3) put in."""
        instance = self.instance
        self.scip.setObjective(self.holding() + self._transport())

        unserved = instance.start - instance.demand.cumsum(axis=0)
        unserved[:, 0] += instance.production.cumsum()
        charged = unserved.sum(axis=0) + (instance.start if instance.initial_holding else 0)
        self._constant = float(charged @ instance.holding)
