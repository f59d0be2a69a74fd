"""An Inventory Routing instance: the network, the fleet, the horizon and the cost conventions."""

import dataclasses
import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from enum import StrEnum
from functools import cached_property
from typing import Annotated, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

import irp.model.instance_facts as declared
from irp.model.cell_html import cell_html, span
from irp.model.closed_days import closed_periods, fitted_days
from irp.model.distances import Floats, euclidean, great_circle_km
from irp.model.errors import InputError, choice, number, show, whole_number
from irp.model.facts import Dimension, Fact, check_facts, each_amount, facts_of, stated
from irp.model.fleet import MAX_VEHICLES, Slot, VehicleKind, checked_fleet, slots_of
from irp.model.labels import MAX_PERIODS, Units, fitted, period_names, with_unit
from irp.model.locks import Locks
from irp.model.nodes import PLACE_FACTS, Customer, Supplier
from irp.model.roads import DistanceMatrix, Leg, RoadShapes
from irp.model.shorthands import SHORTHANDS, Shorthands
from irp.model.units import tidy
from irp.model.wording import counted, listed

MAX_CUSTOMERS = 2000
MAX_DAYS = 365  # of a simulation, which plans a few periods at a time

_OF_THE_FLEET: Any = ...  # the capacity is required, unless a fleet gives it

# What makes variants of one network. The sidebar and a link can set each of them.
RULES = ("policy", "vehicles", "initial_holding", "round_distances", "closing_stock", "cover")
ENDINGS = {"closing_stock", "cover"}  # either takes the place of the other


class Policy(StrEnum):
    OU = "ou"  # order-up-to: a visit fills the customer to its maximum
    ML = "ml"  # maximum-level: any quantity that fits

    @property
    def label(self) -> str:
        return "Order-up-to" if self is Policy.OU else "Maximum-level"


class ClosingStock(StrEnum):
    """What the customers must have left after the last period."""

    NONE = "none"  # only their minimum
    START = "start"  # what they began with
    GIVEN = "given"  # each one's own `closing`

    @property
    def label(self) -> str:
        return {"none": "none", "start": "as at the start", "given": "as given"}[self]


def check_size(customers: object, periods: object, vehicles: object = 1) -> tuple[int, int, int]:
    """Refuse a size beyond the limits. Readers call this before they allocate anything."""
    return (
        whole_number(customers, "The number of customers", "customers", 1, MAX_CUSTOMERS),
        whole_number(periods, "The number of periods", "periods", 1, MAX_PERIODS),
        whole_number(vehicles, "The number of vehicles", "vehicles", 1, MAX_VEHICLES),
    )


@dataclass(frozen=True, kw_only=True, repr=False)
class Instance:
    """Immutable: make a variant with `instance.replace(vehicles=2)`.

    In every array, node 0 is the supplier and nodes 1..n are the customers. Periods count from 0 in arrays, and
    from 1 in words.

    A `fleet` lists kinds of vehicle. With one, `capacity` is that of the largest, and `vehicles` their number.
    """

    name: Annotated[str, declared.NAME] = "Unnamed"
    description: Annotated[str, declared.DESCRIPTION] = ""
    supplier: Supplier
    customers: tuple[Customer, ...]
    periods: Annotated[int, declared.PERIODS]
    capacity: Annotated[float, declared.CAPACITY] = _OF_THE_FLEET
    vehicles: Annotated[int, declared.VEHICLES] = 1
    policy: Annotated[Policy, declared.POLICY] = Policy.OU
    initial_holding: Annotated[bool, declared.INITIAL_HOLDING] = True
    round_distances: Annotated[bool, declared.ROUND_DISTANCES] = False
    cost_per_km: Annotated[float | None, declared.COST_PER_KM] = None  # when set, x is longitude and y is latitude
    distance_matrix: DistanceMatrix | None = None  # in place of straight lines. Any n + 1 rows of n + 1 numbers will do
    road_shapes: RoadShapes = dataclasses.field(default_factory=RoadShapes, compare=False)
    period_names: Annotated[tuple[str, ...], declared.PERIOD_NAMES] = ()
    units: Units = dataclasses.field(default_factory=Units)
    fleet: tuple[VehicleKind, ...] = ()
    speed: Annotated[float | None, declared.SPEED] = None
    duration_matrix: DistanceMatrix | None = None  # in minutes, in place of the speed
    detour: Annotated[float, declared.DETOUR] = 1.0
    holding_assumed: Annotated[bool, declared.HOLDING_ASSUMED] = False
    locks: Locks = dataclasses.field(default_factory=Locks)  # those of a starting plan, during its run. Never saved

    def __post_init__(self) -> None:
        check_size(len(self.customers), self.periods)
        self._take_size_from_fleet()
        check_facts(self)
        if self.speed == 0:
            raise InputError("The speed must be more than 0.", "speed")
        names = period_names(self.period_names, self.periods)
        checked = {
            "supplier": _fit_horizon(self.supplier, self.periods, names),
            "customers": tuple(_fit_horizon(customer, self.periods, names) for customer in self.customers),
            "period_names": names,
            "units": Units.of(self.units),
            "road_shapes": _fit_places(self.road_shapes, len(self.nodes)),
        }
        for what, matrix in (("distance", self.distance_matrix), ("duration", self.duration_matrix)):
            if matrix is not None and not (isinstance(matrix, DistanceMatrix) and len(matrix) == len(self.nodes)):
                checked[f"{what}_matrix"] = DistanceMatrix(matrix, self.names, what)
        for node in self.nodes if self.cost_per_km is not None and self.distance_matrix is None else ():
            number(node.x, f"The longitude of {node.name}", "x", -180, 180)
            number(node.y, f"The latitude of {node.name}", "y", -90, 90)
        for field, value in checked.items():
            object.__setattr__(self, field, value)
        if self.road_shapes and not self.geographic:
            raise InputError("The shapes of roads need places in latitude and longitude.", "road_shapes")

    def _take_size_from_fleet(self) -> None:
        object.__setattr__(self, "fleet", fleet := checked_fleet(self.fleet))
        if not fleet:
            if self.capacity is _OF_THE_FLEET:
                raise InputError("An instance needs a vehicle capacity, or a fleet.", "capacity")
            return
        largest, count = max(kind.capacity for kind in fleet), sum(kind.count for kind in fleet)
        if self.capacity not in (_OF_THE_FLEET, largest) or self.vehicles not in (1, count):
            raise InputError(
                "A fleet takes the place of the capacity and the number of vehicles: give one or the other.", "fleet"
            )
        object.__setattr__(self, "capacity", largest)
        object.__setattr__(self, "vehicles", count)

    def __repr__(self) -> str:
        size = f"customers={self.size}, periods={self.periods}, vehicles={self.vehicles}"
        return f"<Instance {self.name!r}: {size}, policy={self.policy}>"

    def _repr_html_(self) -> str:
        sizes = counted(self.size, "customer"), counted(self.periods, "period")
        facts = [*sizes, self.fleet_words, self.policy.label.lower()]
        columns = {fact: values for fact, values in self.columns().items() if fact.name not in ("x", "y")}
        rows = [
            {"Node": i} | {fact.title.capitalize(): _shown(fact, values[i]) for fact, values in columns.items()}
            for i in range(self.size + 1)
        ]
        return cell_html(self.name, [" · ".join(facts), self.description], rows)

    def __getstate__(self) -> dict[str, Any]:
        """Send workers the fields alone: the cached distances can be 32 MB."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def replace(self, **changes: Any) -> "Instance":
        """Besides the fields, it takes `closing_stock="start"` or `"none"`, and `Shorthands` such as `shift=480`."""
        shorthands = Shorthands(**{name: changes.pop(name) for name in SHORTHANDS if name in changes})
        wanted = choice(changes.pop("closing_stock", "given"), ClosingStock, "The closing stock", "closing_stock")
        if self.period_names and "periods" in changes and "period_names" not in changes:
            changes["period_names"] = fitted(self.period_names, check_size(1, changes["periods"])[1])
        if self.holding_assumed and {c.holding for c in changes.get("customers", ())} - {*self.holding.tolist()}:
            changes.setdefault("holding_assumed", False)  # they are the user's own now
        changed = replace(self, **changes | self._fleet_after(changes))
        parts = shorthands.of_fleet(changed.kinds) | shorthands.of_customers(changed.customers)
        if parts := parts | shorthands.of_supplier(changed.supplier, changed.periods, changed.period_names):
            changed = replace(changed, **parts)
        if shorthands.cover is not None:
            return changed._with_cover(shorthands.cover)
        if wanted is ClosingStock.GIVEN:
            return changed
        customers = (replace(c, closing=_at_start(c) if wanted == "start" else None) for c in changed.customers)
        return replace(changed, customers=tuple(customers))

    def _fleet_after(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        """A new fleet brings its own size, and a fleet of one kind takes a new capacity or number."""
        if changes.get("fleet"):
            return {"capacity": changes.get("capacity", _OF_THE_FLEET), "vehicles": changes.get("vehicles", 1)}
        capacity, count = changes.get("capacity", self.capacity), changes.get("vehicles", self.vehicles)
        if "fleet" in changes or not self.fleet or (capacity, count) == (self.capacity, self.vehicles):
            return {}
        if self.has_several_kinds:
            field = "capacity" if count == self.vehicles else "vehicles"
            kinds = listed(kind.name for kind in self.fleet)
            title = facts_of(Instance)[field].title
            raise InputError(f"The fleet has several kinds, {kinds}: change the {title} for one of them.", field)
        return {"fleet": (replace(self.fleet[0], capacity=capacity, count=count),)}

    def _with_cover(self, periods: float) -> "Instance":
        """Each customer must end with its minimum and so many periods of its mean demand, as far as it can."""
        wanted = np.minimum(self.minimum + periods * self.demand.mean(axis=0), self.highest_stock[-1])
        closing = np.maximum(wanted, self.minimum)[1:].tolist()
        customers = (
            replace(c, closing=min(max(tidy(level), c.minimum), c.maximum) if periods else None)
            for c, level in zip(self.customers, closing, strict=True)
        )
        return replace(self, customers=tuple(customers))

    @property
    def size(self) -> int:
        """The number of customers."""
        return len(self.customers)

    @property
    def nodes(self) -> tuple[Supplier | Customer, ...]:
        return (self.supplier, *self.customers)

    @cached_property
    def kinds(self) -> tuple[VehicleKind, ...]:
        """The fleet, or else the one kind that `capacity` and `vehicles` describe."""
        return self.fleet or (VehicleKind(name="Vehicle", capacity=self.capacity, count=self.vehicles),)

    @property
    def has_several_kinds(self) -> bool:
        """Then no one number or capacity can be set for the fleet."""
        return len(self.fleet) > 1

    @cached_property
    def slots(self) -> tuple[Slot, ...]:
        """Who may drive each route of a period."""
        return tuple(slots_of(self.kinds))

    def slot(self, route: int) -> Slot:
        """For any route of a plan. One that the fleet has no place for gets a further vehicle of the last kind."""
        if route < len(self.slots):
            return self.slots[route]
        vehicle = self.vehicles + route - len(self.slots)
        return Slot(vehicle, 0, self.kinds[-1], f"Vehicle {vehicle + 1}")

    @property
    def fleet_capacity(self) -> float:
        """The most that all the trips of one period can carry."""
        return sum(kind.capacity * kind.count * kind.trips for kind in self.kinds)

    @property
    def fleet_words(self) -> str:
        """Such as "2 vehicles of capacity 90", or "Van of 90 and Lorry of 200"."""

        def capacity(kind: VehicleKind) -> str:
            return with_unit(show(kind.capacity), self.units.quantity)

        if not self.fleet:
            return f"{counted(self.vehicles, 'vehicle')} of capacity {capacity(self.kinds[0])}"
        return listed(f"{f'{k.count} × ' * (k.count > 1)}{k.name} of {capacity(k)}" for k in self.fleet)

    @property
    def timed(self) -> bool:
        """Whether anything takes time."""
        return self.speed is not None or self.duration_matrix is not None or bool(self.service.any())

    @cached_property
    def geographic(self) -> bool:
        """Only with a distance matrix can a cost per km go with positions that are not degrees."""
        return self.cost_per_km is not None and bool(abs(self.x).max() <= 180 and abs(self.y).max() <= 90)

    @property
    def closing_stock(self) -> ClosingStock:
        if all(customer.closing is None for customer in self.customers):
            return ClosingStock.NONE
        return ClosingStock.START if all(c.closing == _at_start(c) for c in self.customers) else ClosingStock.GIVEN

    @cached_property
    def cover(self) -> float | None:
        """The cover that gives these closing stocks, if one does."""
        usual = self.demand.mean(axis=0)
        if self.closing_stock is not ClosingStock.GIVEN or not usual.any():
            return None
        lasts = (self.least_stock[-1] - self.minimum)[usual > 0] / usual[usual > 0]
        cover = float(np.ceil(100 * lasts.max() - 1e-6)) / 100
        is_cover = 0 < cover <= MAX_PERIODS and np.allclose(
            self._with_cover(cover).least_stock, self.least_stock, 1e-9, 0
        )
        return cover if is_cover else None

    @property
    def rules(self) -> dict[str, Any]:
        """Those of the RULES that say something of it. Several kinds of vehicle have their own numbers."""
        idle = {"closing_stock" if self.cover else "cover", *["vehicles"] * self.has_several_kinds}
        return {name: getattr(self, name) for name in RULES if name not in idle}

    @property
    def distance_unit(self) -> str:
        return self.units.distance or ("" if self.cost_per_km is None else "km")

    def period_title(self, period: int) -> str:
        """For a heading: "Period 3", or "Wed"."""
        return self.period_names[period] if self.period_names else f"Period {period + 1}"

    def period_words(self, period: int) -> str:
        """For a sentence: "period 3", or "period 3 (Wed)"."""
        return f"period {period + 1}" + (f" ({self.period_names[period]})" if self.period_names else "")

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(node.name for node in self.nodes)

    @cached_property
    def detail_headings(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(heading for node in self.nodes for heading in node.details))

    def columns(self) -> dict[Fact, list[Any]]:
        """For a table of the places: each fact that is in use, with its value by node, or None."""
        nodes = [{fact.name: value for fact, value in stated(node)} for node in self.nodes]
        used = {name for node in nodes for name in node}
        return {fact: [node.get(name) for node in nodes] for name, fact in PLACE_FACTS.items() if name in used}

    @cached_property
    def x(self) -> Floats:
        return _read_only([node.x for node in self.nodes])

    @cached_property
    def y(self) -> Floats:
        return _read_only([node.y for node in self.nodes])

    @cached_property
    def start(self) -> Floats:
        return _read_only([node.start for node in self.nodes])

    @cached_property
    def holding(self) -> Floats:
        return _read_only([node.holding for node in self.nodes])

    @cached_property
    def maximum(self) -> Floats:
        return _read_only([np.inf, *(customer.maximum for customer in self.customers)])

    @cached_property
    def minimum(self) -> Floats:
        return _read_only([0, *(customer.minimum for customer in self.customers)])

    @cached_property
    def service(self) -> Floats:
        return _read_only([node.service for node in self.nodes])

    @cached_property
    def closed(self) -> NDArray[np.bool_]:
        """[period, node]"""
        periods = (closed_periods(node.closed, self.period_names) for node in self.nodes)
        return self._marked((period - 1, i) for i, closed in enumerate(periods) for period in closed)

    @cached_property
    def can_visit(self) -> NDArray[np.bool_]:
        """[period, node]: neither it nor the supplier is closed, and no lock forbids it."""
        return ~(self.closed | self.closed[:, :1] | self._marked(self.locks.forbidden))

    @cached_property
    def must_visit(self) -> NDArray[np.bool_]:
        """[period, node]: a lock keeps this visit."""
        return self._marked(self.locks.kept)

    def _marked(self, visits: Iterable[tuple[int, int]]) -> NDArray[np.bool_]:
        marks = np.zeros((self.periods, self.size + 1), dtype=np.bool_)
        for visit in visits:
            marks[visit] = True
        return marks

    @cached_property
    def highest_stock(self) -> Floats:
        """[period, node]: what a customer has at its end if it is filled up whenever it can be visited."""
        stock, levels = self.start, []
        for can_visit, demand in zip(self.can_visit, self.demand, strict=True):
            levels.append(stock := np.where(can_visit, self.maximum, stock) - demand)
        return _read_only(levels)

    @cached_property
    def least_stock(self) -> Floats:
        """[period, node]: what must be left at its end. That is the minimum, and after the last the closing stock."""
        closing = np.maximum(self.minimum, [0, *(customer.closing or 0 for customer in self.customers)])
        return _read_only([*[self.minimum] * (self.periods - 1), closing])

    @cached_property
    def stock_to_keep(self) -> Floats:
        """[period, node]: the least stock, and enough besides for the coming days on which nobody can visit."""
        keep = self.least_stock.copy()
        for t in range(self.periods - 1, 0, -1):
            keep[t - 1] = np.where(self.can_visit[t], keep[t - 1], np.maximum(keep[t - 1], keep[t] + self.demand[t]))
        return _read_only(keep)

    @cached_property
    def demand(self) -> Floats:
        """[period, node]; 0 for the supplier."""
        amounts = (0.0, *(customer.demand for customer in self.customers))
        return _read_only(np.column_stack([np.broadcast_to(amount, self.periods) for amount in amounts]))

    @cached_property
    def production(self) -> Floats:
        """[period]"""
        return _read_only(np.broadcast_to(self.supplier.production, self.periods))

    @cached_property
    def distances(self) -> Floats:
        """[node, node]: the cost of driving from one to the other."""
        rate = 1 if self.cost_per_km is None else self.cost_per_km
        if not self.round_distances:
            return _read_only(self.lengths() * rate)
        if self.distance_matrix is None:
            return _read_only(np.floor(self.lengths() * rate + 0.5))
        return _read_only(np.floor(self.lengths() + 0.5) * rate)

    @cached_property
    def durations(self) -> Floats:
        """[node, node]: the minutes of driving from one to the other."""
        if self.duration_matrix is not None:
            return self.duration_matrix.array
        if self.speed is None:
            return np.broadcast_to(0.0, self.distances.shape)
        lengths = np.floor(self.lengths() + 0.5) if self.round_distances else self.lengths()
        return _read_only(60 * lengths / self.speed)

    @cached_property
    def directed(self) -> bool:
        """Whether some way back costs more or less than the way there, or takes more or less time."""
        tables = [self.distances] if self.duration_matrix is None else [self.distances, self.durations]
        return any(not np.array_equal(table, table.T) for table in tables)

    def lengths(self, nodes: Sequence[int] | slice = slice(None)) -> Floats:
        """[node, node], of all or of these: how far it is, unrounded and in the `distance_unit`."""
        if self.distance_matrix is not None:
            return self.distance_matrix.array[nodes][:, nodes]
        return self.detour * (great_circle_km if self.geographic else euclidean)(self.x[nodes], self.y[nodes])

    def way(self, leg: Leg) -> list[tuple[float, float]]:
        """The x and y of its points from door to door: along the road if that is known, and otherwise straight."""
        start, end = ((float(self.x[node]), float(self.y[node])) for node in leg)
        return [start, *self.road_shapes.points(leg), end]

    @cached_property
    def fingerprint(self) -> str:
        """Equal for instances that pose the same problem, whatever their names and their order of customers."""
        columns = (self.x, self.y, self.start, self.maximum, self.minimum, self.holding, *self.demand)
        supplier, *customers = np.column_stack(columns).tolist()
        rules = (self.capacity, self.vehicles, self.policy.value, self.cost_per_km)
        conventions = (bool(self.initial_holding), bool(self.round_distances))
        content = (supplier, sorted(customers), self.production.tolist(), rules, conventions)
        digest = hashlib.sha256(repr(content).encode())
        # These count only where they are used, so that stored fingerprints stay valid.
        closing, later = self.least_stock[-1], [*map(_later_facts, self.nodes)]
        for period, i in np.argwhere(self.closed).tolist():  # the same whether it is given by weekday or by number
            later[i].append(f"closed in {period + 1}")
        order = [0, *sorted(range(1, self.size + 1), key=lambda i: (customers[i - 1], closing[i], later[i]))]
        if (closing > self.minimum).any():
            digest.update(closing[order].astype("<f8").tobytes())
        if self.distance_matrix is not None:
            digest.update(self.lengths(order).astype("<f8").tobytes())
        if self.duration_matrix is not None:
            digest.update(b"durations" + self.durations[order][:, order].astype("<f8").tobytes())
        if self.fleet:  # its order counts, since a plan names a vehicle by its place
            digest.update(repr([*map(_later_facts, self.fleet)]).encode())
        if any(later) or _later_facts(self):
            digest.update(repr((_later_facts(self), [later[i] for i in order])).encode())
        return digest.hexdigest()[:16]


def _later_facts(record: Instance | Supplier | Customer | VehicleKind) -> list[str]:
    """Those that the fingerprint does not name."""
    facts = ((fact, value) for fact, value in stated(record) if fact.dimension is not Dimension.LABEL)
    return sorted(f"{fact.name}={value!r}" for fact, value in facts if fact.since > 2 and fact.name != "closed")


def _shown(fact: Fact, value: Any) -> object:
    if value is None:
        return ""
    return span(each_amount(value)) if fact.is_number else fact.cell(value)


def _at_start(customer: Customer) -> float:
    return max(customer.start, customer.minimum)


def _fit_places(shapes: Mapping[Leg, str], places: int) -> RoadShapes:
    for start, end in shapes:
        if not (0 <= start < places and 0 <= end < places):
            numbers = f"the places are numbered 0 to {places - 1}"
            raise InputError(f"A road leads from place {start} to {end}, but {numbers}.", "road_shapes")
    return shapes if isinstance(shapes, RoadShapes) else RoadShapes(shapes)


def _fit_horizon(node: Any, periods: int, names: Sequence[str]) -> Any:
    """Check the closed days and per-period amounts against the horizon, and store a constant one as one number."""
    if node.closed and (closed := fitted_days(node.closed, node.name, periods, names)) != node.closed:
        node = replace(node, closed=closed)
    for name, fact in facts_of(node.__class__).items():
        if fact.per_period and isinstance(amounts := getattr(node, name), tuple):
            if len(amounts) != periods:
                raise InputError(f"The {fact.title} of {node.name} covers {len(amounts)} periods, not {periods}.", name)
            if len(set(amounts)) == 1:
                node = replace(node, **{name: amounts[0]})
    return node


def _read_only(values: ArrayLike) -> Floats:
    array = np.array(values, dtype=np.float64)
    array.flags.writeable = False
    return array
