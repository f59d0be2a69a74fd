"""The ways in which a mixed fleet can be made to do more: a longer shift, more room, another trip or vehicle."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from irp.model import InputError, Instance, Plan, VehicleKind
from irp.model.fleet import MAX_SLOTS, MAX_TRIPS, MAX_VEHICLES
from irp.model.reach import leg_minutes
from irp.model.timetable import timetable
from irp.what_if.steps import Easing, Steps

MOST_KINDS = 3  # that are tried for each change
MINUTES = Steps(5)


def fleet_easings(instance: Instance, amounts: Steps, largest_load: float) -> Iterator[Easing]:
    """The largest vehicles come first, since they need the smallest change."""
    kinds = dict(enumerate(instance.fleet))
    largest = sorted(kinds, key=lambda k: -kinds[k].capacity)[:MOST_KINDS]

    def easing(k: int, field: str, raised: Callable[[float, int], float], most: int) -> Easing:
        return Easing(partial(_changed, k, field, raised), most, topic=field)

    if shifts := [kind.shift for kind in instance.fleet if kind.shift is not None]:
        yield Easing(_longer_shifts, MINUTES.up_to(min(shifts), _longest_day(instance)))
    for k in largest:
        yield easing(k, "trips", _more, min(instance.size, MAX_TRIPS) - kinds[k].trips)
    for k in largest:
        yield easing(k, "capacity", amounts.raised, amounts.up_to(kinds[k].capacity, largest_load))
    for k in largest:
        yield easing(k, "count", _more, min(instance.size - kinds[k].count, MAX_VEHICLES - instance.vehicles))


def _more(number: float, steps: int) -> float:
    return number + steps


def _longer_shifts(base: Instance, steps: int) -> Instance:
    """All of them, so that no one driver gets all the overtime. Those that are not needed are taken back afterwards."""
    fleet = (k if k.shift is None else replace(k, shift=MINUTES.raised(k.shift, steps)) for k in base.fleet)
    return base.replace(fleet=tuple(fleet))


def without_idle_time(original: Instance, eased: Instance, plan: Plan) -> Instance:
    """No shift is made longer than this plan needs, even if there was no time to look for the shortest."""
    days = timetable(eased, plan) if eased.fleet else []

    def shortened(old: VehicleKind, new: VehicleKind) -> VehicleKind:
        if old.shift is None or new.shift is None:
            return new
        worked = max((day.minutes for day in days if day.driver.kind == new), default=0)
        return replace(new, shift=min(new.shift, MINUTES.raised(worked, 1) if worked > old.shift else old.shift))

    return eased.replace(fleet=tuple(map(shortened, original.fleet, eased.fleet)))


def _longest_day(instance: Instance) -> float:
    """No vehicle can work longer."""
    longest_legs = leg_minutes(instance).max(axis=1)
    return float(longest_legs[1:].sum() + MAX_TRIPS * longest_legs[0])


def _changed(k: int, field: str, raised: Callable[[float, int], float], base: Instance, steps: int) -> Instance:
    """As far as the limits of a fleet allow."""
    kind, spare_slots = base.fleet[k], MAX_SLOTS - len(base.slots)
    room = {"trips": spare_slots // kind.count, "count": min(spare_slots // kind.trips, MAX_VEHICLES - base.vehicles)}
    change: dict[str, Any] = {field: raised(getattr(kind, field), min(steps, room.get(field, steps)))}
    with suppress(InputError):  # a second Van would be the namesake of a kind called Van 2
        return base.replace(fleet=(*base.fleet[:k], replace(kind, **change), *base.fleet[k + 1 :]))
    return base
