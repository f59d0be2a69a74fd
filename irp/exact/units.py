"""The units in which the solver counts. Its tolerances are fixed, so it needs numbers of an ordinary size."""

import math
from dataclasses import dataclass

import numpy as np

from irp.model import Instance, Policy
from irp.model.distances import Floats
from irp.model.evaluation import tolerance
from irp.model.infeasibility import least_delivered


@dataclass(frozen=True)
class Units:
    amount: float
    money: float

    @classmethod
    def of(cls, instance: Instance) -> "Units":
        largest = float(largest_delivery(instance).max())
        # What the evaluator can hardly tell from nothing is not magnified.
        amount = _unit(largest, 16, 1024) if largest > 100 * tolerance(instance) else 1.0
        driving = max(max(kind.cost_factor * instance.distances.max(), kind.fixed_cost) for kind in instance.kinds)
        dearest = max(driving, np.ptp(instance.holding) * amount * instance.periods)
        return cls(amount, _unit(float(dearest), 16, 2**20))


def largest_delivery(instance: Instance) -> Floats:
    """[node]: the most that one visit need bring. A store or a vehicle may be all but unlimited."""
    room = instance.maximum - np.minimum(instance.start, instance.minimum)
    room = np.minimum(room, instance.maximum - instance.start + instance.demand.sum(axis=0))
    if instance.policy is Policy.ML:
        # Where stock costs no less than at the supplier, there is no gain in bringing more than is used.
        room = np.where(instance.holding >= instance.holding[0], np.minimum(room, least_delivered(instance)[-1]), room)
    room[0] = 0
    return np.minimum(room, min(instance.capacity, instance.supplier.start + instance.production.sum()))


def _unit(size: float, low: float, high: float) -> float:
    """A unit that brings `size` to about the given range: a power of two, so that dividing by it loses nothing."""
    return 2.0 ** round(math.log2(size / min(max(size, low), high))) if size > 1e-100 else 1.0
