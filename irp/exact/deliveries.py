"""The half of the paper's MILP that says who gets how much, and when. Numbers in brackets are its equations.

x[t, i]       1 if customer i is visited in period t; x[t, 0] is the number of routes
q[t, i]       the quantity delivered
stock[t, i]   the paper's I: the stock at the end of period t
w[interval]   1 if the customer is visited at both ends of the interval, and not in between
"""

from collections.abc import Callable

import numpy as np
from pyscipopt import Expr, Model, Variable, quicksum

from irp.exact.intervals import START, Interval, intervals
from irp.exact.units import Units, largest_delivery
from irp.model import Instance, Policy
from irp.model.distances import Floats
from irp.model.evaluation import tolerance
from irp.model.infeasibility import least_delivered

Schedule = dict[Interval, Variable]


class Deliveries:
    """Without routes or an objective: the exact method adds true routes, and HAIR estimates of their cost."""

    def __init__(self, scip: Model, instance: Instance, checkpoint: Callable[[], None]) -> None:
        """`checkpoint` is called between steps, and may raise to abandon the work."""
        self.scip, self.instance, self.units = scip, instance, Units.of(instance)
        self.periods, self.nodes = range(instance.periods), range(instance.size + 1)
        self.customers = self.nodes[1:]
        self.largest = largest_delivery(instance) / self.units.amount
        self.capacity = min(instance.capacity / self.units.amount, float(self.largest.sum()))
        self.x: dict[tuple[int, int], Variable] = {}
        self.q: dict[tuple[int, int], Variable] = {}
        self.stock: dict[tuple[int, int], Expr] = {}

        for t in self.periods:
            checkpoint()
            self._visits(t)
            self._routes(t)
            self._fleet(t)
            self._inventory(t)
        for i in self.customers:
            checkpoint()
            policy = self._order_up_to if instance.policy is Policy.OU else self._maximum_level
            policy(i, self._schedule(i))
        self._least_visits()

    def holding(self) -> Expr:
        """The holding cost, less a constant: a delivery moves stock from the supplier for all the remaining periods."""
        instance = self.instance
        dearer = (instance.holding - instance.holding[0]) * self.units.amount / self.units.money
        return quicksum(dearer[i] * (instance.periods - t) * q for (t, i), q in self.q.items())

    def _visits(self, t: int) -> None:
        """(13) to (16). A closed day or a lock settles a visit."""
        add = self.scip.addVar
        self.x[t, 0] = add(f"x_{t}_0", "I", ub=min(len(self.instance.slots), self.instance.size))
        for i in self.customers:
            self.x[t, i] = add(f"x_{t}_{i}", "B", ub=int(self.instance.can_visit[t, i]))
            self.q[t, i] = add(f"q_{t}_{i}", "C", ub=self.largest[i])
            if self.instance.must_visit[t, i]:
                self.scip.addCons(self.x[t, i] >= 1)

    def _routes(self, t: int) -> None:
        """For a model that has them."""

    def _fleet(self, t: int) -> None:
        x, q, require = self.x, self.q, self.scip.addCons
        # (10), for the fleet as a whole.
        require(quicksum(q[t, i] for i in self.customers) <= self.capacity * x[t, 0])
        # Valid: no visit without a route.
        for i in self.customers:
            require(x[t, i] <= x[t, 0])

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
