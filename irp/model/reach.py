"""Which customers a vehicle can get to, and home again, within its shift."""

import numpy as np
from numpy.typing import NDArray

from irp.model.distances import Floats
from irp.model.evaluation import SHIFT_TOLERANCE
from irp.model.instance import Instance


def leg_minutes(instance: Instance) -> Floats:
    """[from, to]: the loading or unloading at the first place, and the drive to the second."""
    return instance.service[:, None] + instance.durations


def quickest_ways(instance: Instance) -> tuple[Floats, Floats]:
    """[node]: the fewest minutes until a trip arrives there, and from then until it is home.

    In a table of durations, the way past other customers may be quicker than the direct one.
    """
    minutes = leg_minutes(instance)
    return _from_the_supplier(minutes), _from_the_supplier(minutes.T)


def _from_the_supplier(minutes: Floats) -> Floats:
    """Dijkstra's shortest paths."""
    best, is_open = np.full(len(minutes), np.inf), np.ones(len(minutes), dtype=np.bool_)
    best[0] = 0
    for _ in range(len(minutes)):
        nearest = np.where(is_open, best, np.inf).argmin()
        is_open[nearest] = False
        best = np.minimum(best, best[nearest] + minutes[nearest])
    return best


def in_reach(instance: Instance) -> NDArray[np.bool_]:
    """[kind, node]: False where no trip of that kind of vehicle can visit the node."""
    shifts = np.array([[np.inf if kind.shift is None else kind.shift + SHIFT_TOLERANCE] for kind in instance.kinds])
    if np.isinf(shifts).all():
        return np.ones((len(shifts), instance.size + 1), dtype=np.bool_)
    trips = instance.service[0] + instance.durations[0] + instance.service + instance.durations[:, 0]
    trips[0] = 0
    if trips.max() > shifts.min():
        trips = np.add(*quickest_ways(instance))
    return np.asarray(trips <= shifts)


def largest_load(instance: Instance) -> Floats:
    """[node]: the capacity of the largest vehicle that reaches it, or minus infinity if none does."""
    capacities = np.array([[kind.capacity] for kind in instance.kinds])
    return np.asarray(np.where(in_reach(instance), capacities, -np.inf).max(axis=0))
