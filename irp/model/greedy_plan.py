"""A quick attempt at any feasible plan, however costly, as evidence that an instance has one."""

import math
from typing import NamedTuple

import numpy as np

from irp.model.distances import Floats
from irp.model.evaluation import evaluate, tolerance
from irp.model.instance import Instance, Policy
from irp.model.plan import Plan

GREEDY = "greedy"  # in a solution's `made_by`
ONLY_GREEDY = "The search was cut short before it found a plan, so this is a greedy one, which may cost far more."
LOOK_AHEADS = (60, 2, 1, 0)  # early deliveries relieve a tight fleet, and late ones a short supplier


def greedy_plan(instance: Instance) -> Plan | None:
    """Deliver to whoever runs out soonest, while the vehicles and the supplier allow. None proves nothing."""
    # A plan that fills everyone up obeys the maximum-level policy too.
    for fill_up in (True,) if instance.policy is Policy.OU else (True, False):
        for look_ahead in LOOK_AHEADS:
            plan = _soonest_first(instance, look_ahead, fill_up)
            if plan is not None and evaluate(instance, plan).feasible:
                return plan
    return None


class _Stop(NamedTuple):
    slot: int
    place: int = 0
    minutes: float = 0.0  # that it adds


class _Loading:
    """The trips of one period, as they are loaded."""

    def __init__(self, instance: Instance, supply: float) -> None:
        self.instance, self.supply = instance, supply
        self.slack = tolerance(instance) / 2
        self.free = [slot.kind.capacity for slot in instance.slots]
        self.tours: list[list[int]] = [[] for _ in self.free]
        self.slot_of: dict[int, int] = {}
        self.quantity: dict[int, float] = {}
        self.time_left = {slot.vehicle: slot.kind.shift for slot in instance.slots if slot.kind.shift is not None}

    def add(self, customer: int, quantity: float, whole: bool, is_locked: bool = False) -> float:
        """Load the quantity, or what fits of it unless it must be whole. Returns what was loaded."""
        is_new = customer not in self.slot_of
        stop = self._new_stop(customer, quantity) if is_new else _Stop(self.slot_of[customer])
        if stop is None:
            return 0.0
        fits = min(self.free[stop.slot], self.supply)
        if quantity > fits + self.slack:
            quantity = 0.0 if whole else fits
        if quantity <= self.slack and not is_locked:
            return 0.0
        if is_new:
            self.slot_of[customer] = stop.slot
            self.tours[stop.slot].insert(stop.place, customer)
            if (vehicle := self.instance.slots[stop.slot].vehicle) in self.time_left:
                self.time_left[vehicle] -= stop.minutes
        self.quantity[customer] = self.quantity.get(customer, 0.0) + quantity
        self.free[stop.slot] -= quantity
        self.supply -= quantity
        return quantity

    def _new_stop(self, customer: int, quantity: float) -> _Stop | None:
        """On the emptiest trip. Where there are shifts, wherever most of it fits and it takes least time."""
        if not self.time_left:
            emptiest = self.free.index(max(self.free))
            return _Stop(emptiest, len(self.tours[emptiest]))
        stops = (
            stop
            for k, slot in enumerate(self.instance.slots)
            if (stop := self._quickest(customer, k)).minutes <= self.time_left.get(slot.vehicle, math.inf)
        )
        return min(stops, key=lambda stop: (max(quantity - self.free[stop.slot], 0), stop.minutes), default=None)

    def _quickest(self, customer: int, slot: int) -> _Stop:
        durations, service, tour = self.instance.durations, self.instance.service, self.tours[slot]
        before, after = [0, *tour], [*tour, 0]
        detours = durations[before, customer] + durations[customer, after] - durations[before, after]
        loading = 0 if tour else service[0]
        return _Stop(slot, int(detours.argmin()), float(detours.min() + service[customer] + loading))


def _soonest_first(instance: Instance, look_ahead: int, fill_up: bool) -> Plan | None:
    stock = instance.start.copy()
    periods = []
    for period, demand in enumerate(instance.demand):
        loading = _Loading(instance, stock[0] + instance.production[period])
        ahead = slice(period, period + look_ahead + 1)
        for i in np.flatnonzero(instance.must_visit[period]).tolist():
            stock[i] += loading.add(i, float(instance.maximum[i] - stock[i]) * fill_up, whole=True, is_locked=True)
        for needed in instance.stock_to_keep[ahead] + instance.demand[ahead].cumsum(axis=0):
            _cover(instance, loading, stock, needed * instance.can_visit[period], fill_up)
        stock -= demand
        stock[0] = max(loading.supply, 0)
        if (stock < instance.least_stock[period] - loading.slack).any():
            return None
        periods.append([[(i, loading.quantity[i]) for i in tour] for tour in loading.tours])
    return Plan.of(periods, instance)


def _cover(instance: Instance, loading: _Loading, stock: Floats, needed: Floats, fill_up: bool) -> None:
    """Lift those who hold less than is needed, the largest delivery first, since small ones are easier to fit."""
    target = instance.maximum if fill_up else np.minimum(needed, instance.maximum)
    wanted = np.where(needed - stock > loading.slack, target - stock, 0)
    if fill_up:
        wanted[wanted > max(loading.free) + loading.slack] = 0
    for i in sorted(np.flatnonzero(wanted > loading.slack).tolist(), key=lambda i: -wanted[i]):
        stock[i] += loading.add(i, float(wanted[i]), whole=fill_up)
