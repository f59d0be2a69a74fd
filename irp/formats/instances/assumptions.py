"""Stated guesses for what a file leaves out. They follow the paper's generator, and are made only when asked for."""

import math
from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from statistics import fmean, median
from typing import Any, NamedTuple

import numpy as np

from irp.formats.instances.places import Place
from irp.formats.messages import quoted
from irp.formats.tables.reading import Reading
from irp.model import InputError, Instance, Policy
from irp.model.checkup import check_feasibility
from irp.model.distances import euclidean, great_circle_km
from irp.model.errors import number, show
from irp.model.fleet import MAX_SLOTS, MAX_VEHICLES
from irp.model.units import LARGEST_AMOUNT, magnitude, tidy
from irp.model.wording import counted


class Assumption(NamedTuple):
    label: str
    meaning: str


ASSUMPTIONS = {
    "periods": Assumption("Periods", "the length of the plan"),
    "capacity": Assumption("Vehicle capacity", "what one vehicle carries"),
    "vehicles": Assumption("Vehicles", "the size of the fleet"),
    "max_cover": Assumption("Maximum, periods of use", "a customer has room for this many periods of its demand"),
    "start_cover": Assumption("Start, periods of use", "a customer starts with this many periods of its demand"),
    "cover": Assumption("Cover, periods of use", "a customer ends with this many periods of its demand, if they fit"),
    "holding": Assumption("Holding cost", "the cost of keeping one unit at a customer for one period"),
    "supplier_x": Assumption("Supplier's x", "the supplier's x or longitude"),
    "supplier_y": Assumption("Supplier's y", "the supplier's y or latitude"),
    "supplier_start": Assumption("Supplier's stock", "what the supplier has at the start"),
    "production": Assumption("Production", "what the supplier gains in each period"),
    "supplier_holding": Assumption("Supplier's holding cost", "the cost of keeping one unit there for one period"),
}

PERIODS, MAX_COVER, START_COVER, CAPACITY_FACTOR = 6, 3, 2, 1.5
COVER = 2  # without one, a plan is cheap only because it empties the tanks
WEEK = 7  # the periods, where something is closed on certain weekdays
HOLDING_SHARE = 0.01  # keeping a period's demand for a period costs this share of the drive to a customer
GROWTH = 1.2  # of the fleet, from one try at a plan to the next
MOST_TRIES = 12


class Assumer:
    """Hands out the user's value for an assumption, or else ours, and records it."""

    def __init__(self, values: Mapping[str, float], reading: Reading) -> None:
        self.reading, self.values = reading, {}
        for written, value in values.items():
            if (name := written.replace("-", "_")) not in ASSUMPTIONS:
                raise InputError(f"An assumption is one of {', '.join(ASSUMPTIONS)}, not {quoted(written)}.", "assume")
            low = -LARGEST_AMOUNT if name in ("supplier_x", "supplier_y") else 0
            self.values[name] = number(value, f"The assumption {name}", "assume", low, LARGEST_AMOUNT)

    def __call__(self, name: str, ours: float, whom: str = "") -> float:
        value = self.reading.assumed[name] = self.values.get(name, ours)
        self.reading.notes.append(f"Assumed {name}={show(value)}{whom}: {ASSUMPTIONS[name].meaning}.")
        return value

    def on_trial(self) -> "Assumer":
        return Assumer(self.values, Reading())

    def accept(self, trial: "Assumer") -> None:
        self.reading.assumed |= trial.reading.assumed
        self.reading.notes += trial.reading.notes

    def note_unneeded(self) -> None:
        for name in (name for name in self.values if name not in self.reading.assumed):
            self.reading.notes.append(f"The assumption {name} was not used, since that is not missing.")


def assume_places(
    supplier: Place,
    customers: Sequence[Place],
    settings: dict[str, Any],
    assume: Assumer,
    max_cover: int,
    *,
    generous: bool,
) -> None:
    """Fill in the amounts that the places lack. If `generous`, tanks start full and the supplier cannot run out."""

    def fill(key: str, name: str, ours: float, amount: Callable[[Place, float], float]) -> None:
        if lacking := [place for place in customers if key not in place.amounts]:
            whom = f" for {counted(len(lacking), 'customer')}" if len(lacking) < len(customers) else ""
            value = assume(name, ours, whom)
            for place in lacking:
                place.amounts[key] = amount(place, value)

    def cover(place: Place, periods: float) -> float:
        return tidy(place.amounts.get("min", 0) + periods * max(place.values("demand")))

    def held(place: Place) -> float:
        start = place.amounts.get("start", 0)
        closing = max(start * ends_as_begun, place.amounts.get("closing", 0))
        return max(start, closing and tidy(closing + max(place.values("demand"))))

    def fullest(place: Place) -> float:
        return max(tidy(place.amounts["max"] - ends_as_begun * max(place.values("demand"))), place.amounts["min"])

    def fill_supplier(key: str, name: str, ours: float) -> None:
        if not supplier.values(key):
            supplier.amounts[key] = assume(name, tidy(ours))

    ends_as_begun = settings.get("closing_stock") == "start"
    if "periods" not in settings:
        settings["periods"] = assume("periods", PERIODS)
    fill("max", "max_cover", max_cover, lambda place, value: max(cover(place, value), held(place)))
    full = (math.ceil(place.amounts["max"] / used) for place in customers if (used := max(place.values("demand"))))
    fill(
        "start",
        "start_cover",
        max(full, default=0) if generous else START_COVER,
        lambda place, value: min(cover(place, value), fullest(place)),
    )
    for axis in ("x", "y"):
        fill_supplier(axis, f"supplier_{axis}", float(f"{fmean(place.amounts[axis] for place in customers):.7g}"))
    if "holding" not in assume.values and not any("holding" in place.amounts for place in customers):
        settings["holding_assumed"] = True
    fill("holding", "holding", _holding(supplier, customers, settings), lambda _, value: value)
    tanks = sum(place.amounts["max"] for place in customers)
    used = sum(max(place.values("demand")) for place in customers)
    fill_supplier("start", "supplier_start", min(tanks + generous * used * settings["periods"], LARGEST_AMOUNT))
    fill_supplier("production", "production", min(used + generous * tanks, LARGEST_AMOUNT))
    fill_supplier("holding", "supplier_holding", min(place.amounts["holding"] for place in customers))


def _holding(supplier: Place, customers: Sequence[Place], settings: dict[str, Any]) -> float:
    if known := [place.amounts["holding"] for place in customers if "holding" in place.amounts]:
        return tidy(median(known))
    x, y = (np.array([place.amounts[axis] for place in (supplier, *customers)]) for axis in ("x", "y"))
    per_km = settings.get("cost_per_km")
    drive = (euclidean(x, y) if per_km is None else great_circle_km(x, y) * per_km)[0, 1:].mean()
    demand = fmean(fmean(place.values("demand")) for place in customers)
    return float(f"{HOLDING_SHARE * drive / demand:.1g}") if demand > 0 else 0.0


def assume_fleet(instance: Instance, missing: Sequence[str], assume: Assumer) -> Instance:
    """The smallest fleet for which the quick check finds a plan: larger vehicles if that is open, or else more."""
    need = float(instance.demand.sum(axis=1).mean())
    if "capacity" in missing:
        if "vehicles" in missing:
            instance = instance.replace(vehicles=assume("vehicles", _enough_for_shifts(instance)))
        least = max(CAPACITY_FACTOR * need / instance.vehicles, float(instance.demand.max()))
        if instance.policy is Policy.OU:  # a visit fills the tank
            visited = instance.start - instance.demand.sum(axis=0) < instance.least_stock[-1]
            least = float((instance.maximum - instance.start)[1:].max(initial=least, where=visited[1:]))
        sizes = [*(least * GROWTH**step for step in range(MOST_TRIES)), max(least, instance.maximum[1:].sum())]
        field, tries = "capacity", list(map(_rounded_up, sizes))
    elif "vehicles" in missing:
        most, loads = _most_vehicles(instance), need / instance.fleet_capacity if instance.capacity else 1
        least = max(math.ceil(min(loads, most)), _enough_for_shifts(instance))
        sizes = [min(max(least + step, round(least * GROWTH**step)), most) for step in range(MOST_TRIES)]
        field, tries = "vehicles", list(dict.fromkeys([*sizes, most]))
    else:
        return instance
    tried = () if field in assume.values else tries
    ours = next((size for size in tried if check_feasibility(instance.replace(**{field: size})).plan), tries[0])
    return instance.replace(**{field: assume(field, ours)})


def _enough_for_shifts(instance: Instance) -> int:
    """However large a vehicle is, it has only so much time."""
    if instance.kinds[0].shift is None:
        return 1
    roomy = instance.replace(capacity=min(float(instance.maximum[1:].sum()), LARGEST_AMOUNT))
    counts = range(1, _most_vehicles(instance) + 1)
    first = bisect_left(counts, True, key=lambda count: bool(check_feasibility(roomy.replace(vehicles=count)).plan))
    return counts[first] if first < len(counts) else 1


def _most_vehicles(instance: Instance) -> int:
    return min(instance.size, MAX_VEHICLES, MAX_SLOTS // instance.kinds[0].trips)


def _rounded_up(amount: float) -> float:
    """To two digits, as the sizes of vehicles are."""
    step = 10.0 ** (magnitude(amount) - 1)
    return min(tidy(math.ceil(tidy(amount / step)) * step), LARGEST_AMOUNT)
