"""A mixed fleet as the kernels see it: the terms on which each route is driven.

A kernel's "vehicle" is a slot, so that a van with two trips is two of them. They share its shift and its fixed cost.
Working over a shift is an excess, like an overload, with each minute counted as so many units of load.
"""

import math
from typing import NamedTuple

import numpy as np

from irp.model import Instance
from irp.model.evaluation import SHIFT_TOLERANCE
from irp.search.jit import Floats, Integers, inline

FACTOR, FIXED, SHIFT = range(3)
FIRST, END = range(2)
LENGTH, MINUTES = range(2)
LEAST_OVERTIME = 1.0  # minutes. Or a few seconds over the shift would cost too little ever to be mended


class Fleet(NamedTuple):
    terms: Floats  # [r, FACTOR or FIXED or SHIFT]
    trips: Integers  # [r, FIRST or END]: the range of the routes that its driver may take in that period
    minutes: Floats  # [from, to]: the drive, and half of the service at each end, which adds up over any route
    per_minute: float  # the excess for a minute of overtime


def build_fleet(instance: Instance, node: Integers, near: Integers, typical_quantity: float) -> Fleet:
    """`node` numbers the places, with the supplier's copies. Vehicles that are all alike need none of this."""
    if not instance.fleet:
        return Fleet(np.zeros((0, 3)), np.zeros((0, 2), dtype=np.int64), np.zeros((0, 0)), 0.0)
    slots, service = instance.slots * instance.periods, instance.service[node]
    terms = [
        (kind.cost_factor, kind.fixed_cost, math.inf if kind.shift is None else kind.shift) for *_, kind, _ in slots
    ]
    trips = [(r - slot.trip, r - slot.trip + slot.kind.trips) for r, slot in enumerate(slots)]
    minutes = instance.durations[np.ix_(node, node)] + (service[:, None] + service) / 2
    minutes[np.ix_(node == 0, node == 0)] = 0  # a trip that is not made
    customers = minutes[1 : instance.size + 1]
    visit = np.take_along_axis(customers, near[1:, :5], axis=1) if instance.size > 1 else customers[:, 0]
    per_minute = typical_quantity / (float(visit.mean()) or 1.0)
    return Fleet(np.array(terms), np.array(trips, dtype=np.int64), np.ascontiguousarray(minutes), per_minute)


@inline
def overtime(fleet: Fleet, r: int, minutes: float) -> float:
    """The excess, if the driver of route r works so long in all."""
    late = minutes - fleet.terms[r, SHIFT]
    return fleet.per_minute * (late + LEAST_OVERTIME) if late > SHIFT_TOLERANCE / 4 else 0.0


@inline
def minutes_worked(fleet: Fleet, driven: Floats, r: int) -> float:
    """By the driver of route r. `driven` is [route, LENGTH or MINUTES]."""
    minutes = 0.0
    for trip in range(fleet.trips[r, FIRST], fleet.trips[r, END]):
        minutes += driven[trip, MINUTES]
    return minutes


@inline
def fleet_price(fleet: Fleet, driven: Floats, stops: Integers) -> tuple[float, float]:
    """What these routes cost beyond their length, and the excess of their overtime. An idle route has 0 stops."""
    cost, excess, minutes, drives = 0.0, 0.0, 0.0, False
    for r in range(len(driven)):
        cost += (fleet.terms[r, FACTOR] - 1) * driven[r, LENGTH]
        minutes, drives = minutes + driven[r, MINUTES], drives or stops[r] > 0
        if r + 1 == fleet.trips[r, END]:
            cost += fleet.terms[r, FIXED] * drives
            excess += overtime(fleet, r, minutes)
            minutes, drives = 0.0, False
    return cost, excess
