"""The vehicles: their kinds, and which of them drives each route of a period."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, NamedTuple

from irp.model.errors import InputError
from irp.model.facts import Dimension, Fact, check_facts, facts_of
from irp.model.wording import listed

MAX_VEHICLES = 50
MAX_TRIPS = 10
MAX_SLOTS = 120  # trips of the whole fleet in one period

VEHICLE_WORDS = "vehicle/truck/van/lorry/tanker"

_NAME = Fact(
    "name",
    "What this kind of vehicle is called.",
    Dimension.LABEL,
    since=3,
    key="vehicle",
    usual=f"truck, van, {VEHICLE_WORDS} (id/name/type/no/number)",
    possible="name, type, kind, model, id, registration, reg, (number/licence/license) plate",
)
_CAPACITY = Fact(
    "capacity",
    "What it carries on one trip.",
    Dimension.AMOUNT,
    since=3,
    usual="payload, max load, max payload, * capacity",
    possible="load, size, volume",
)
_COUNT = Fact(
    "number",
    "How many there are of this kind.",
    Dimension.NONE,
    since=3,
    low=1,
    high=MAX_VEHICLES,
    usual="how many, number of vehicles, number/no of vehicles/trucks/vans, number available",
    possible="number, quantity, qty, available, vehicles, units",
)
_FIXED_COST = Fact(
    "fixed cost",
    "What a vehicle costs in each period in which it drives.",
    Dimension.MONEY,
    since=3,
    usual="day rate, daily cost, daily rate, fixed cost/costs (per_day/per_period/per_vehicle), (vehicle) cost per day",
    doubt=r"\b(?:annual|annum|year|month|week)",
)
_COST_FACTOR = Fact(
    "cost factor", "Multiplies the cost of its driving.", Dimension.NONE, since=3, high=1000, usual="cost multiplier"
)
_SHIFT = Fact(
    "shift",
    "The most minutes that a vehicle works in a period, over all its trips.",
    Dimension.MINUTES,
    since=3,
    usual="shift length, max hours, (max/maximum/driver) shift/working (time/hours/h/minutes/min/limit), working day, "
    "max/maximum (route) hours/duration, hours per day",
    possible="hours",
)
_TRIPS = Fact(
    "number of trips",
    "The most loads that a vehicle takes out in a period.",
    Dimension.NONE,
    since=3,
    low=1,
    high=MAX_TRIPS,
    usual="trips per day, max trips, (max/maximum) trips/loads (per_day/per_period/per_vehicle/a_day/day)",
    counted_in="trip, trips",
)


@dataclass(frozen=True, kw_only=True)
class VehicleKind:
    name: Annotated[str, _NAME]
    capacity: Annotated[float, _CAPACITY]
    count: Annotated[int, _COUNT] = 1
    fixed_cost: Annotated[float, _FIXED_COST] = 0.0
    cost_factor: Annotated[float, _COST_FACTOR] = 1.0
    shift: Annotated[float | None, _SHIFT] = None
    trips: Annotated[int, _TRIPS] = 1

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise InputError(f"The name of a kind of vehicle must be some text, not {self.name!r}.", "name")
        check_facts(self, f" of {self.name}")


class Slot(NamedTuple):
    """A route's place in its period, which says who drives it. Vehicles and trips count from 0."""

    vehicle: int
    trip: int
    kind: VehicleKind
    name: str  # of the vehicle: "Lorry", or "Van 2"

    @property
    def title(self) -> str:
        return f"{self.name}, trip {self.trip + 1}" if self.kind.trips > 1 else self.name


def slots_of(kinds: Sequence[VehicleKind]) -> Iterator[Slot]:
    """The vehicles in the order of the list, each with a slot for each of its trips."""
    vehicles = ((kind, number) for kind in kinds for number in range(1, kind.count + 1))
    for vehicle, (kind, number) in enumerate(vehicles):
        name = f"{kind.name} {number}" if kind.count > 1 else kind.name
        yield from (Slot(vehicle, trip, kind, name) for trip in range(kind.trips))


def checked_fleet(kinds: object) -> tuple[VehicleKind, ...]:
    """Each kind may also be given as a dict of its fields."""
    if isinstance(kinds, str | Mapping) or not isinstance(kinds, Iterable):
        raise InputError(f"The fleet must be a list of kinds of vehicle, not {kinds!r:.60}.", "fleet")
    fleet = tuple(map(_kind, kinds))
    if (vehicles := sum(kind.count for kind in fleet)) > MAX_VEHICLES:
        raise InputError(f"A fleet may have at most {MAX_VEHICLES} vehicles, not {vehicles:,}.", "fleet")
    if (trips := sum(kind.count * kind.trips for kind in fleet)) > MAX_SLOTS:
        raise InputError(f"A fleet may make at most {MAX_SLOTS} trips in a period, not {trips:,}.", "fleet")
    for name, times in Counter(slot.name for slot in slots_of(fleet) if slot.trip == 0).items():
        if times > 1:
            raise InputError(f"{times} vehicles are called {name}: give each kind a name of its own.", "fleet")
    return fleet


def _kind(given: object) -> VehicleKind:
    if isinstance(given, VehicleKind):
        return given
    facts = facts_of(VehicleKind)
    if isinstance(given, Mapping) and {"name", "capacity"} <= given.keys() <= facts.keys():
        return VehicleKind(**given)
    others = listed([name for name, fact in facts.items() if not fact.required], "or")
    raise InputError(f"A kind of vehicle has a name and a capacity, and may have {others}: {given!r:.80}.", "fleet")
