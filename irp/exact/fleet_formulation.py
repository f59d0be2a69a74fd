"""The model for a fleet in which it matters who drives. It shares the routes of formulation.py out among the slots.

A slot k is one trip of one vehicle. In each period t it has:

on[t, k][i]        1 if it visits customer i; on[t, k][0] is 1 if the trip is made at all
legs[t, k][i, j]   1 if it drives from i to j. A leg that no trip within the shift could use does not exist
load[t, k][i]      what it brings to i
"""

from collections.abc import Callable, Collection, Iterator
from itertools import combinations, pairwise

import numpy as np
from pyscipopt import Expr, Model, Variable, quicksum

from irp.exact.formulation import Formulation
from irp.exact.plans import Tour, Tours
from irp.model import Instance
from irp.model.evaluation import SHIFT_TOLERANCE
from irp.model.reach import leg_minutes, quickest_ways
from irp.model.roads import Leg


class FleetFormulation(Formulation):
    def __init__(self, scip: Model, instance: Instance, checkpoint: Callable[[], None]) -> None:
        self.on: dict[tuple[int, int], list[Variable]] = {}
        self.legs: dict[tuple[int, int], dict[Leg, Variable]] = {}
        self.load: dict[tuple[int, int], dict[int, Variable]] = {}
        self._minutes = leg_minutes(instance)
        there, back = quickest_ways(instance)
        self._quickest_trip = there[:, None] + self._minutes + back  # [i, j]: of those that use this leg
        np.fill_diagonal(self._quickest_trip, np.inf)
        self._checkpoint = checkpoint
        super().__init__(scip, instance, checkpoint)

    def _routes(self, t: int) -> None:
        self._edges(t)
        for k in range(len(self.instance.slots)):
            self._checkpoint()
            self._trip(t, k)
            self._load(t, k)
            self._in_order(t, k)
        self._shifts(t)
        self._add_up(t)

    def _trip(self, t: int, k: int) -> None:
        """It enters and leaves each place that it is on, once."""
        add, shift = self.scip.addVar, self.instance.slots[k].kind.shift
        usable = self._quickest_trip < (np.inf if shift is None else shift + SHIFT_TOLERANCE)
        kind = "B" if self.instance.directed else "C"  # or else whole edges and visits settle all that matters
        on = self.on[t, k] = [add(f"on_{t}_{k}_{i}", "B") for i in self.nodes]
        legs = {(i, j): add(f"leg_{t}_{k}_{i}_{j}", kind, ub=1) for i, j in np.argwhere(usable).tolist()}
        self.legs[t, k] = legs
        for i in self.nodes:
            self.scip.addCons(quicksum(legs.get((i, j), 0) for j in self.nodes) == on[i])
            self.scip.addCons(quicksum(legs.get((j, i), 0) for j in self.nodes) == on[i])
            self.scip.chgVarBranchPriority(on[i], 1 if i else 2)
        for i in self.customers:
            self.scip.addCons(on[i] <= on[0])

    def _load(self, t: int, k: int) -> None:
        """(10), with this vehicle's own capacity."""
        on, capacity = self.on[t, k], min(self.instance.slots[k].kind.capacity / self.units.amount, self.capacity)
        load = self.load[t, k] = {i: self.scip.addVar(f"load_{t}_{k}_{i}", "C") for i in self.customers}
        self.scip.addCons(quicksum(load.values()) <= capacity * on[0])
        for i in self.customers:
            self.scip.addCons(load[i] <= min(self.largest[i], capacity) * on[i])

    def _in_order(self, t: int, k: int) -> None:
        """A vehicle's trips could change places, and so could the vehicles of a kind. Allow only one of those orders.

        The earlier of two has the lower-numbered customer. So a vehicle that drives always makes its first trip.
        """
        slots = self.instance.slots
        earlier = k - 1 if slots[k].trip else k - slots[k].kind.trips
        if earlier >= 0 and slots[earlier].kind == slots[k].kind:
            on, before = self.on[t, k], self.on[t, earlier]
            self.scip.addCons(on[0] <= before[0])
            for i in self.customers:
                self.scip.addCons(on[i] <= quicksum(before[1:i]))

    def _shifts(self, t: int) -> None:
        for first, (_, trip, kind, _) in enumerate(self.instance.slots):
            if trip == 0 and kind.shift is not None:
                trips = (self.legs[t, k] for k in range(first, first + kind.trips))
                worked = quicksum(self._minutes[leg] * driven for legs in trips for leg, driven in legs.items())
                # A shift may be all but endless, and so large a number would blunt the solver.
                longest = min(kind.shift, kind.trips * self._minutes.max(axis=1).sum())
                self.scip.addCons(worked <= longest * self.on[t, first][0])

    def _add_up(self, t: int) -> None:
        """Together the slots make the period's visits, bring its quantities and drive its edges."""
        slots, require = range(len(self.instance.slots)), self.scip.addCons
        for i in self.nodes:
            require(quicksum(self.on[t, k][i] for k in slots) == self.x[t, i])
        for i in self.customers:
            require(quicksum(self.load[t, k][i] for k in slots) == self.q[t, i])
        for i, j in combinations(self.nodes, 2):
            require(quicksum(self.legs[t, k].get(leg, 0) for k in slots for leg in ((i, j), (j, i))) == self.y[t, i, j])

    def _transport(self) -> Expr:
        price, costs = self.instance.distances / self.units.money, []
        for (t, k), legs in self.legs.items():
            _, trip, kind, _ = self.instance.slots[k]
            costs += [kind.cost_factor * price[leg] * driven for leg, driven in legs.items()]
            if trip == 0:
                costs.append(kind.fixed_cost / self.units.money * self.on[t, k][0])
        return quicksum(costs)

    # For the cuts, and for reading a solution.

    def in_cuts(self) -> Iterator[Variable]:
        yield from super().in_cuts()
        for trip, on in self.on.items():
            yield from (*on, *self.legs[trip].values())

    def trip_entries(self, t: int, k: int, group: Collection[int]) -> Expr:
        """How often this trip enters a group of customers."""
        return quicksum(driven for (i, j), driven in self.legs[t, k].items() if j in group and i not in group)

    def in_slots(self, t: int, routes: list[Tour], value: Callable[[Variable], float]) -> list[Tour]:
        tours: list[Tour] = [() for _ in self.instance.slots]
        for route in routes:
            k = max(range(len(tours)), key=lambda k: value(self.on[t, k][route[0]]))
            setting_out = self.legs[t, k].get((0, route[0]))
            forwards = not self.instance.directed or (setting_out is not None and value(setting_out) > 0.5)
            tours[k] = route if forwards else route[::-1]
        return tours

    def changes(self, tours: Tours) -> Expr:
        """Here it is also a change to drive the same stops in another order, or with another vehicle."""
        visits = {(t, i) for t, routes in enumerate(tours) for route in routes for i in route}
        changes = quicksum(x for (t, i), x in self.x.items() if i != 0 and (t, i) not in visits)
        for (t, k), legs in self.legs.items():
            if route := tours[t][k]:
                driven = set(pairwise((0, *route, 0)))
                driven |= set() if self.instance.directed else {(j, i) for i, j in driven}
                changes += len(route) + 1 - quicksum(legs.get(leg, 0) for leg in sorted(driven))
        return changes
