"""The paper's ranking (section 3.1.2): a first schedule, built period by period. Plain Python."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from irp.model import Instance, Plan, Policy
from irp.model.distances import Floats
from irp.model.evaluation import tolerance
from irp.model.infeasibility import least_delivered

RETRIES_PER_PERIOD = 12


class Reason(IntEnum):
    """Why the ranking serves a customer in a period, or does not."""

    CAN_WAIT = 0  # it has enough, and stock is no cheaper here than at the supplier
    RUNS_OUT = 1
    MOVED_EARLIER = 2  # or the next period would overload the vehicle
    CHEAPER_HERE = 3
    ALREADY_FULL = 4
    NO_ROOM = 5  # in any vehicle
    NO_SUPPLY = 6


@dataclass(frozen=True, eq=False)
class Ranking:
    order: tuple[int, ...]  # the customers, most urgent first
    vehicle: NDArray[np.int8]  # [period, node]; -1 for no visit
    quantity: Floats  # [period, node]
    reasons: NDArray[np.int8]  # [period, node]: a Reason

    @property
    def plan(self) -> Plan:
        """Each route visits its customers in the order of their rank."""
        order = np.array(self.order)
        return Plan.of(
            [[(i, quantity[i]) for i in order[vehicle[order] == k]] for k in range(vehicle.max() + 1)]
            for vehicle, quantity in zip(self.vehicle, self.quantity, strict=True)
        )


def periods_of_cover(instance: Instance) -> Floats:
    """[node]: how long a full store lasts, (U - L) / r."""
    demand = instance.demand.mean(axis=0)
    usable = instance.maximum - instance.minimum
    return np.divide(usable, demand, out=np.full_like(demand, np.inf), where=demand > 0)


def rank_customers(instance: Instance) -> list[int]:
    """By cover, then by holding cost descending. The rest of the data breaks ties, never the place in the file."""
    rest = (instance.x, instance.y, instance.start, instance.maximum, instance.minimum, *instance.demand)
    keys = np.array([periods_of_cover(instance), -instance.holding, *rest])
    return (np.lexsort(keys[::-1, 1:]) + 1).tolist()


def delivery_bounds(instance: Instance) -> tuple[Floats, Floats]:
    """[period, node]: the least and the most that a customer may have received in all, up to that period.

    The least includes what it uses on the closed days that follow, so a visit never falls due on one of those.
    """
    used = instance.demand.cumsum(axis=0)
    room = instance.maximum - instance.start + used - instance.demand
    room[:, 0] = 0
    reachable = np.maximum.accumulate(np.where(instance.can_visit, room, 0))
    return np.clip(instance.stock_to_keep - instance.start + used, 0, reachable), room


def capacities(instance: Instance) -> Floats:
    """Of each route of a period. Of vehicles that are all alike, no plan needs more than there are customers."""
    return np.array([slot.kind.capacity for slot in instance.slots[: None if instance.fleet else instance.size]])


def ranking(instance: Instance, give_up: Callable[[], bool] = lambda: False) -> Ranking:
    """The ranking's schedule. No customer runs out in it, but on a tight instance it may not fit the vehicle."""
    generous = _Schedule(instance, generous=True)
    if generous.build(give_up) or give_up():
        return generous.result()
    frugal = _Schedule(instance, generous=False)
    return frugal.result() if frugal.build(give_up) else generous.result()


def ranking_plan(instance: Instance) -> Plan:
    return ranking(instance).plan


class _Schedule:
    """A schedule being built. One that is not generous delivers only what is due."""

    def __init__(self, instance: Instance, generous: bool) -> None:
        self.instance, self.generous = instance, generous
        self.slack = tolerance(instance) / 4
        self.order = np.array(rank_customers(instance))
        self.need, self.room = delivery_bounds(instance)
        self.capacity = capacities(instance)
        self.due = self.need.copy()  # raised to move a visit earlier
        self.least = least_delivered(instance)
        self.supply = instance.supplier.start + instance.production.cumsum()
        self.bearing = np.arctan2(instance.y - instance.y[0], instance.x - instance.x[0])
        self.vehicle = np.full(self.need.shape, -1, dtype=np.int8)
        self.quantity = np.zeros_like(self.need)
        self.reasons = np.zeros_like(self.vehicle)

    def result(self) -> Ranking:
        return Ranking(tuple(self.order.tolist()), self.vehicle, self.quantity, self.reasons)

    def build(self, give_up: Callable[[], bool]) -> bool:
        """Fill the periods in turn, going back when one is overloaded. True if everything fits."""
        t, fits, retries = 0, True, RETRIES_PER_PERIOD * self.instance.periods
        while t < self.instance.periods and not give_up():
            received = self.quantity[:t].sum(axis=0)
            loads = self._serve_due(t, received)
            if self._overloaded(loads):
                earlier = np.flatnonzero(self.instance.can_visit[:t, 0]).tolist()
                if fits and retries and earlier and self._move_earlier(t, earlier[-1], received, loads):
                    t, retries = earlier[-1], retries - 1
                    continue
                fits = False
            if self.generous:
                self._serve_more(t, received, loads)
            t += 1
        return fits and bool((self.quantity.sum(axis=1).cumsum() <= self.supply + self.slack).all())

    def _overloaded(self, loads: Floats) -> bool:
        return bool((loads > self.capacity + self.slack).any())

    def _serve_due(self, t: int, received: Floats) -> Floats:
        due = ((self.due[t] > received + self.slack) | self.instance.must_visit[t]) & self.instance.can_visit[t]
        target = self.room[t] if self.instance.policy is Policy.OU else np.maximum(self.due[t], received)
        self.quantity[t] = np.where(due, target - received, 0)
        self.reasons[t] = np.where(due, Reason.MOVED_EARLIER, Reason.CAN_WAIT)
        self.reasons[t, self.need[t] > received + self.slack] = Reason.RUNS_OUT
        customers = self.order[due[self.order]]
        # Loading by bearing keeps a route in one sector; largest first packs more tightly.
        for key in (self.bearing, -self.quantity[t]):
            self.vehicle[t], loads = -1, np.zeros_like(self.capacity)
            for i in customers[np.argsort(key[customers], kind="stable")].tolist():
                k = self._vehicle_for(self.quantity[t, i], loads)
                self.vehicle[t, i] = k
                loads[k] += self.quantity[t, i]
            if len(loads) == 1 or not self._overloaded(loads):
                break
        return loads

    def _vehicle_for(self, quantity: float, loads: Floats) -> int:
        """The first with room, or else the emptiest."""
        if len(loads) == 1:
            return 0
        has_room = loads <= self.capacity + self.slack - quantity
        first = has_room.argmax()
        return int(first if has_room[first] else (loads - self.capacity).argmin())

    def _move_earlier(self, t: int, earlier: int, received: Floats, loads: Floats) -> bool:
        """Make customers of overloaded vehicles due in an earlier period, those with the longest cover first."""
        overload, moved = loads - self.capacity, False
        space = np.where(self.instance.can_visit[earlier], self.room[earlier] - received, 0)
        for i in self.order[::-1].tolist():
            k = self.vehicle[t, i]
            if k >= 0 and overload[k] > self.slack and space[i] > self.slack:
                amount = min(space[i], self.quantity[t, i])
                if self.instance.policy is Policy.ML:
                    amount = min(amount, overload[k])
                self.due[earlier, i] = received[i] + amount
                overload[k] -= amount
                moved = True
        return moved

    def _serve_more(self, t: int, received: Floats, loads: Floats) -> None:
        """While there is room, fill up those already on a route, then those who store more cheaply."""
        total = received + self.quantity[t]
        spare = (self.supply[t:] - np.maximum(self.least[t:], total).sum(axis=1)).min()
        visited, cheaper = self.vehicle[t] >= 0, self.instance.holding < self.instance.holding[0]
        if self.instance.policy is Policy.ML:
            for i in self.order[visited[self.order]].tolist():
                k = self.vehicle[t, i]
                amount = max(min(self.room[t, i] - total[i], self.capacity[k] - loads[k], spare), 0)
                self.quantity[t, i] += amount
                loads[k] += amount
                spare -= amount
        for i in self.order[(cheaper & ~visited & self.instance.can_visit[t])[self.order]].tolist():
            amount = self.room[t, i] - total[i]
            k = self._vehicle_for(amount, loads)
            if amount <= self.slack:
                self.reasons[t, i] = Reason.ALREADY_FULL
            elif loads[k] + amount > self.capacity[k] + self.slack:
                self.reasons[t, i] = Reason.NO_ROOM
            elif amount > spare + self.slack:
                self.reasons[t, i] = Reason.NO_SUPPLY
            else:
                self.reasons[t, i], self.vehicle[t, i], self.quantity[t, i] = Reason.CHEAPER_HERE, k, amount
                loads[k] += amount
                spare -= amount
