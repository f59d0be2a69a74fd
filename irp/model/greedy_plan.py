"""A quick attempt at any feasible plan, however costly, as evidence that an instance has one."""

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


class _Loading:
    """The vehicles of one period, as they are loaded."""

    def __init__(self, instance: Instance, supply: float) -> None:
        self.supply = supply
        self.slack = tolerance(instance) / 2
        self.free = [instance.capacity] * instance.vehicles
        self.routes: list[dict[int, float]] = [{} for _ in self.free]
        self.vehicle_of: dict[int, int] = {}

    def add(self, customer: int, quantity: float, whole: bool) -> float:
        """Load the quantity, or what fits of it unless it must be whole. Returns what was loaded."""
        vehicle = self.vehicle_of.get(customer, self.free.index(max(self.free)))
        fits = min(self.free[vehicle], self.supply)
        if quantity > fits + self.slack:
            quantity = 0.0 if whole else fits
        if quantity <= self.slack:
            return 0.0
        self.vehicle_of[customer] = vehicle
        self.routes[vehicle][customer] = self.routes[vehicle].get(customer, 0.0) + quantity
        self.free[vehicle] -= quantity
        self.supply -= quantity
        return quantity


def _soonest_first(instance: Instance, look_ahead: int, fill_up: bool) -> Plan | None:
    stock = instance.start.copy()
    periods = []
    for period, demand in enumerate(instance.demand):
        loading = _Loading(instance, stock[0] + instance.production[period])
        ahead = slice(period, period + look_ahead + 1)
        for needed in instance.least_stock[ahead] + instance.demand[ahead].cumsum(axis=0):
            _cover(instance, loading, stock, needed, fill_up)
        stock -= demand
        stock[0] = max(loading.supply, 0)
        if (stock < instance.least_stock[period] - loading.slack).any():
            return None
        periods.append([route.items() for route in loading.routes])
    return Plan.of(periods, instance)


def _cover(instance: Instance, loading: _Loading, stock: Floats, needed: Floats, fill_up: bool) -> None:
    """Lift those who hold less than is needed, the largest delivery first, since small ones are easier to fit."""
    target = instance.maximum if fill_up else np.minimum(needed, instance.maximum)
    wanted = np.where(needed - stock > loading.slack, target - stock, 0)
    if fill_up:
        wanted[wanted > max(loading.free) + loading.slack] = 0
    for i in sorted(np.flatnonzero(wanted > loading.slack).tolist(), key=lambda i: -wanted[i]):
        stock[i] += loading.add(i, float(wanted[i]), whole=fill_up)
