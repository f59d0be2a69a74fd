"""The MILP of the paper's section 2.3. Numbers in brackets are its equations; docs/exact.md says where we depart.

x[t, i]       1 if customer i is visited in period t; x[t, 0] is the number of routes
y[t, i, j]    how often the edge between nodes i < j is driven in period t, in either direction
z[t, i, j]    if distances are directed: how often it is driven from i to j
q[t, i]       the quantity delivered
stock[t, i]   the paper's I: the stock at the end of period t
w[interval]   1 if the customer is visited at both ends of the interval, and not in between
"""

from collections.abc import Callable, Collection
from itertools import combinations

import numpy as np
from pyscipopt import Expr, Model, Variable, quicksum

from irp.exact.intervals import START, Interval, intervals
from irp.exact.units import Units, largest_delivery
from irp.model import Instance, Policy
from irp.model.distances import Floats
from irp.model.evaluation import tolerance
from irp.model.infeasibility import least_delivered

Schedule = dict[Interval, Variable]


class Formulation:
    """Everything but the cuts, which are too many to write down: see cuts.py."""

    def __init__(self, scip: Model, instance: Instance, checkpoint: Callable[[], None]) -> None:
        """`checkpoint` is called between steps, and may raise to abandon the work."""
        self.scip, self.instance, self.units = scip, instance, Units.of(instance)
        self.periods, self.nodes = range(instance.periods), range(instance.size + 1)
        self.customers = self.nodes[1:]
        self.largest = largest_delivery(instance) / self.units.amount
        self.capacity = min(instance.capacity / self.units.amount, float(self.largest.sum()))
        self.x: dict[tuple[int, int], Variable] = {}
        self.y: dict[tuple[int, int, int], Variable] = {}
        self.z: dict[tuple[int, int, int], Variable] = {}
        self.q: dict[tuple[int, int], Variable] = {}
        self.stock: dict[tuple[int, int], Expr] = {}

        for t in self.periods:
            checkpoint()
            self._variables(t)
            self._routing(t)
            if instance.directed:
                self._directions(t)
            self._inventory(t)
        for i in self.customers:
            checkpoint()
            policy = self._order_up_to if instance.policy is Policy.OU else self._maximum_level
            policy(i, self._schedule(i))
        self._least_visits()
        self._objective()

    def entries(self, t: int, group: Collection[int]) -> Expr:
        """How often a vehicle enters a group of customers. By (9): the visits to it, less the edges inside it."""
        rest = set(self.nodes).difference(group)
        side = sorted(group if len(group) < len(rest) else rest)  # the rest is entered as often: take the shorter sum
        return quicksum(self.x[t, i] for i in side) - quicksum(self.y[t, i, j] for i, j in combinations(side, 2))

    def to_cost(self, objective: float) -> float:
        return objective * self.units.money + self._fixed_cost

    def to_objective(self, cost: float) -> float:
        return (cost - self._fixed_cost) / self.units.money

    def _variables(self, t: int) -> None:
        """(13) to (16). An edge of the supplier is driven twice by a route with one stop."""
        add = self.scip.addVar
        self.x[t, 0] = add(f"x_{t}_0", "I", ub=min(self.instance.vehicles, self.instance.size))
        for i in self.customers:
            self.x[t, i] = add(f"x_{t}_{i}", "B")
            self.q[t, i] = add(f"q_{t}_{i}", "C", ub=self.largest[i])
        for i, j in combinations(self.nodes, 2):
            self.y[t, i, j] = add(f"y_{t}_{i}_{j}", "I", ub=2 if i == 0 else 1)

    def _routing(self, t: int) -> None:
        x, y, q, require = self.x, self.y, self.q, self.scip.addCons
        # (9), tied to the visits: each visit has a way in and a way out.
        for i in self.nodes:
            require(quicksum(y[t, min(i, j), max(i, j)] for j in self.nodes if j != i) == 2 * x[t, i])
        # (10), for the fleet as a whole.
        require(quicksum(q[t, i] for i in self.customers) <= self.capacity * x[t, 0])
        # Valid: no visit without a route.
        for i in self.customers:
            require(x[t, i] <= x[t, 0])

    def _directions(self, t: int) -> None:
        """One way out of each visit. z need not be whole: once the edges are, a route's cheaper direction wins."""
        y, z = self.y, self.z
        for i, j in combinations(self.nodes, 2):
            z[t, i, j] = self.scip.addVar(f"z_{t}_{i}_{j}", "C", ub=1)
            self.scip.addCons(z[t, i, j] <= y[t, i, j])
        for i in self.customers:
            ways_out = (z[t, i, j] if i < j else y[t, j, i] - z[t, j, i] for j in self.nodes if j != i)
            self.scip.addCons(quicksum(ways_out) == self.x[t, i])

    def _inventory(self, t: int) -> None:
        instance, stock, q, unit = self.instance, self.stock, self.q, self.units.amount
        before = [stock[t - 1, i] if t else instance.start[i] / unit for i in self.nodes]
        # (2) and (15)
        stock[t, 0] = before[0] + instance.production[t] / unit - quicksum(q[t, i] for i in self.customers)
        self.scip.addCons(stock[t, 0] >= 0)
        # (3)
        for i in self.customers:
            stock[t, i] = q[t, i] + before[i] - instance.demand[t, i] / unit

    def _schedule(self, i: int) -> Schedule:
        """The customer's visits as a path of intervals. One that it cannot last through does not exist."""
        w = {gap: self.scip.addVar(f"w_{i}_{gap.opens}_{gap.closes}", "B") for gap in intervals(self.instance, i)}
        self.scip.addCons(quicksum(w[gap] for gap in w if gap.opens == START) == 1)
        for t in self.periods:
            self.scip.addCons(quicksum(w[gap] for gap in w if gap.closes == t) == self.x[t, i])
            self.scip.addCons(quicksum(w[gap] for gap in w if gap.opens == t) == self.x[t, i])
        return w

    def _order_up_to(self, i: int, w: Schedule) -> None:
        """(4) to (8) in one: the interval that a visit ends decides its quantity."""
        for t in self.periods:
            refill = quicksum(gap.refill / self.units.amount * w[gap] for gap in w if gap.closes == t)
            self.scip.addCons(self.q[t, i] == refill)

    def _maximum_level(self, i: int, w: Schedule) -> None:
        instance, unit, require = self.instance, self.units.amount, self.scip.addCons
        demand = instance.demand[:, i] / unit
        least = instance.least_stock[:, i] / unit
        needs = (demand.cumsum() + (least - least[0])).tolist()  # a closing stock counts as demand of the last period
        for t in self.periods:
            # (4), tightened: the stock must also cover the demand until the next visit.
            ahead = quicksum(
                (needs[gap.closes - 1] - needs[t]) * w[gap] for gap in w if gap.opens <= t < gap.closes - 1
            )
            require(self.stock[t, i] >= least[t] + ahead)
            # (5) and (7): what is delivered must fit.
            require(self.stock[t, i] + demand[t] <= instance.maximum[i] / unit)
            # (8), tightened: a first visit finds a known stock.
            room = {gap: gap.refill / unit if gap.opens == START else np.inf for gap in w if gap.closes == t}
            require(self.q[t, i] <= quicksum(min(room[gap], self.largest[i]) * w[gap] for gap in room))

    def _least_visits(self) -> None:
        """Valid: what must have arrived by each period takes a whole number of visits, and of routes."""
        needed = least_delivered(self.instance)
        needed[:, 0] = needed.sum(axis=1)
        trips = self.trips(needed)
        for t, i in np.argwhere(np.diff(trips, axis=0, prepend=0) > 0).tolist():
            self.scip.addCons(quicksum(self.x[s, i] for s in range(t + 1)) >= trips[t, i])

    def trips(self, amounts: Floats) -> Floats:
        """The fewest vehicle loads that carry each amount. Rounding error never adds one."""
        slack = tolerance(self.instance)
        return np.ceil((amounts - slack * self.instance.size) / (self.instance.capacity + slack)).clip(0, 1e6)

    def _objective(self) -> None:
        """(1), with (2) and (3) put in: a delivery moves stock from the supplier for all the remaining periods."""
        instance, money = self.instance, self.units.money
        dearer = (instance.holding - instance.holding[0]) * self.units.amount / money
        holding = quicksum(dearer[i] * (instance.periods - t) * q for (t, i), q in self.q.items())
        price = instance.distances / money
        transport = quicksum(price[j, i] * y for (_, i, j), y in self.y.items())
        transport += quicksum((price[i, j] - price[j, i]) * z for (_, i, j), z in self.z.items())
        self.scip.setObjective(holding + transport)

        unserved = instance.start - instance.demand.cumsum(axis=0)
        unserved[:, 0] += instance.production.cumsum()
        charged = unserved.sum(axis=0) + (instance.start if instance.initial_holding else 0)
        self._fixed_cost = float(charged @ instance.holding)
