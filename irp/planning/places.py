"""Where in a period's routes a stop can go, and what that adds in driving and in overtime."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from irp.model import Instance
from irp.model.distances import Floats
from irp.model.evaluation import SHIFT_TOLERANCE
from irp.planning.draft import Tour


class Place(NamedTuple):
    """The better of two sorts first."""

    overtime: float  # minutes that it adds beyond the shift
    cost: float
    slot: int
    position: int


def places(instance: Instance, tours: Sequence[Tour], customer: int) -> list[Place]:
    """The best one in each slot that is worth trying, the best first."""
    return sorted(best_place(instance, tours, customer, slot) for slot in _distinct_slots(instance, tours))


def best_place(instance: Instance, tours: Sequence[Tour], customer: int, slot: int) -> Place:
    kind, way = instance.slot(slot).kind, np.array([0, *tours[slot], 0])
    costs = kind.cost_factor * detours_of(instance.distances, way, customer)
    if not any(_trips_of(instance, tours, slot)):
        costs += kind.fixed_cost
    over = np.zeros_like(costs)
    if kind.shift is not None:
        loading = 0 if tours[slot] else instance.service[0]
        added = detours_of(instance.durations, way, customer) + instance.service[customer] + loading
        worked = minutes_worked(instance, tours, slot)
        over = (worked + added - kind.shift - SHIFT_TOLERANCE).clip(0) - overtime(instance, tours, slot)
    position = int(np.lexsort((costs, over))[0])
    return Place(float(over[position]), float(costs[position]), slot, position)


def minutes_worked(instance: Instance, tours: Sequence[Tour], slot: int) -> float:
    """By the vehicle of this slot, on all its trips."""
    ways = ([0, *tour, 0] for tour in _trips_of(instance, tours, slot) if tour)
    return float(sum(instance.service[way[:-1]].sum() + instance.durations[way[:-1], way[1:]].sum() for way in ways))


def overtime(instance: Instance, tours: Sequence[Tour], slot: int) -> float:
    shift = instance.slot(slot).kind.shift
    return 0.0 if shift is None else max(0.0, minutes_worked(instance, tours, slot) - shift - SHIFT_TOLERANCE)


def driving_cost(instance: Instance, tours: Sequence[Tour], slot: int) -> float:
    """Of the vehicle of this slot, with its fixed cost."""
    kind, ways = instance.slot(slot).kind, [[0, *tour, 0] for tour in _trips_of(instance, tours, slot) if tour]
    driven = sum(instance.distances[way[:-1], way[1:]].sum() for way in ways)
    return float(kind.cost_factor * driven + kind.fixed_cost * bool(ways))


def detours_of(table: Floats, way: np.ndarray, customer: int) -> Floats:
    """[position]: what a stop there adds to the distance or the duration of a way from the supplier and back."""
    return table[way[:-1], customer] + table[customer, way[1:]] - table[way[:-1], way[1:]]


def _trips_of(instance: Instance, tours: Sequence[Tour], slot: int) -> Sequence[Tour]:
    if slot >= len(instance.slots):
        return tours[slot : slot + 1]
    first = slot - instance.slots[slot].trip
    return tours[first : first + instance.slots[slot].kind.trips]


def _distinct_slots(instance: Instance, tours: Sequence[Tour]) -> Iterator[int]:
    """Of a vehicle's spare trips, one is as good as another, and so are the idle vehicles of a kind."""
    seen = set()
    for number, slot in enumerate(instance.slots):
        spare = slot.vehicle if any(_trips_of(instance, tours, number)) else slot.kind.name
        if tours[number] or spare not in seen:
            yield number
        if not tours[number]:
            seen.add(spare)
