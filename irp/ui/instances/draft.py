"""An instance while it is being edited. Unlike an Instance, a draft may hold blank and bad cells."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce
from itertools import count
from numbers import Real
from secrets import token_hex
from statistics import fmean
from typing import Any

from pydantic import ConfigDict, Field

from irp.formats.documents import Record, Whole, checked
from irp.keeping.inputs import KeptInstance
from irp.model import Customer, InputError, Instance, Supplier, VehicleKind
from irp.model.facts import Fact, facts_of
from irp.model.instance import RULES
from irp.model.labels import fitted, names_text
from irp.model.nodes import PLACE_FACTS
from irp.model.units import rounded

Row = dict[str, Any]
"""A node's fields by name, None where blank. An amount that varies has a cell a period: demand_1, demand_2, ...

A number that could not be read is its text, as it was typed. So is any value that is no number.
`origin` is the node that it was in the instance from which the draft was made, and `id` stays with the row.
"""

_TYPICAL = {"start": 50.0, "maximum": 100.0, "minimum": 0.0, "demand": 50.0, "holding": 0.03}
_PLACING = ("name", "x", "y")


def _as_shown(kind: type) -> dict[str, Fact]:
    facts = facts_of(kind)
    return {
        name: facts[name] for name in sorted(facts, key=lambda name: not (name in _PLACING or facts[name].per_period))
    }


SUPPLIER_FIELDS, CUSTOMER_FIELDS = _as_shown(Supplier), _as_shown(Customer)
KIND_FIELDS = facts_of(VehicleKind)
_USUAL_KIND = {name: None if fact.required else fact.default for name, fact in KIND_FIELDS.items()}
# The rules are set in the sidebar, and a change of the others here changes more than their own value.
_APART = (*RULES, "description", "name", "periods", "cost_per_km")
SETTINGS = {name: fact for name, fact in facts_of(Instance).items() if name not in _APART}


class _Stored(Record):
    model_config = ConfigDict(extra="allow")  # the SETTINGS

    periods: Whole
    cost_per_km: float | None
    last_cost_per_km: float
    units: dict[str, str]
    per_period: bool
    supplier: Row
    customers: list[Row]
    fleet: list[Row] = Field(default_factory=list)
    cover: float | None = None


@dataclass(frozen=True, kw_only=True)
class Draft:
    name: str
    periods: int
    cost_per_km: float | None
    last_cost_per_km: float = 1.0  # for when Lat/lon is switched on again
    settings: dict[str, Any]  # the SETTINGS, each a number or a text as it was typed
    units: dict[str, str]
    roads: Instance | None  # whose tables of distances and durations apply
    per_period: bool  # do demand and production have a cell for each period?
    supplier: Row
    customers: tuple[Row, ...]
    fleet: tuple[Row, ...]  # the kinds of vehicle. Without any, the capacity among the settings applies
    cover: float | None  # it gives the closing stock wherever that is blank, so that it follows the other edits

    @classmethod
    def of(cls, instance: Instance) -> "Draft":
        per_period = any(
            isinstance(value, tuple)
            for fact, values in instance.columns().items()
            if fact.per_period
            for value in values
        )

        def row(node: Supplier | Customer, origin: int) -> Row:
            cells: Row = {"details": node.details, "origin": origin, "id": str(origin)}
            for name, fact in fields_of(origin).items():
                columns, cell = _columns(name, instance.periods, per_period), fact.cell(getattr(node, name))
                cells |= zip(columns, cell if isinstance(cell, tuple) else [cell] * len(columns), strict=True)
            return cells | ({"closing": None} if origin and instance.cover else {})

        return cls(
            name=instance.name,
            periods=instance.periods,
            cost_per_km=instance.cost_per_km,
            settings={name: fact.cell(getattr(instance, name)) for name, fact in SETTINGS.items()},
            units=dict(vars(instance.units)),
            roads=None if instance.distance_matrix is None and instance.duration_matrix is None else instance,
            per_period=per_period,
            supplier=row(instance.supplier, 0),
            customers=tuple(row(customer, i) for i, customer in enumerate(instance.customers, 1)),
            fleet=tuple(vars(kind) | {"id": str(place)} for place, kind in enumerate(instance.fleet)),
            cover=instance.cover,
        )

    @classmethod
    def of_kept(cls, kept: KeptInstance) -> "Draft":
        """With its unfinished edits, if it has any."""
        if not kept.draft:
            return cls.of(kept.instance).replace(last_cost_per_km=kept.last_cost_per_km)
        stored: dict[str, Any] = dict(checked(_Stored, kept.draft, "draft"))
        stored["customers"] = tuple(stored["customers"])
        stored["fleet"] = tuple(dict.fromkeys(KIND_FIELDS) | {"id": token_hex(4)} | row for row in stored["fleet"])
        own = {name: stored[name] for name in _Stored.model_fields}
        settings = {name: stored.get(name, cell) for name, cell in cls.of(kept.instance).settings.items()}
        draft = cls(name=kept.instance.name, roads=kept.draft_roads, settings=settings, **own)
        rows = []
        for node, row in enumerate(draft.rows):
            needed = draft.columns(*(name for name, fact in fields_of(node).items() if fact.required))
            if missing := {"id", *needed} - row.keys():
                raise InputError(f"The unfinished edits of {draft.name} are damaged: a row lacks {min(missing)!r}.")
            rows.append(draft.blank_row(node) | row)  # it may be older than a field
        return draft.replace(supplier=rows[0], customers=tuple(rows[1:]))

    def kept_with(self, last_sound: Instance) -> KeptInstance:
        stored = {name: getattr(self, name) for name in _Stored.model_fields} | self.settings
        stored |= {"customers": list(self.customers), "fleet": list(self.fleet)}
        return KeptInstance(last_sound.replace(name=self.name), edited=True, draft=stored, draft_roads=self.roads)

    def with_degrees(self, wanted: bool) -> "Draft":
        rate = self.last_cost_per_km if self.cost_per_km is None else self.cost_per_km
        return self.replace(cost_per_km=rate if wanted else None, last_cost_per_km=rate)

    def with_fleet(self, vehicles: int) -> "Draft":
        """Its equal vehicles become the first kind."""
        given = {"name": "Vehicle", "capacity": self.settings["capacity"], "count": vehicles, "id": token_hex(4)}
        return self.replace(fleet=self.fleet or (_USUAL_KIND | given,))

    def without_fleet(self) -> "Draft":
        """All the vehicles become as large as the largest."""
        capacities = [row["capacity"] for row in self.fleet if isinstance(row["capacity"], Real)]
        return self.replace(fleet=()).with_setting("capacity", max(capacities, default=self.settings["capacity"]))

    def typical_kind(self) -> Row:
        """For a new kind of vehicle."""
        return _USUAL_KIND | {"capacity": self.settings["capacity"]}

    def without_roads(self) -> "Draft":
        """Driving still takes time: a table of durations leaves its mean speed."""
        roads, speed = self.roads, self.settings["speed"]
        if roads and roads.duration_matrix is not None and speed is None and roads.durations.any():
            speed = float(f"{60 * roads.lengths().sum() / roads.durations.sum():.3g}") or None
        return self.replace(roads=None).with_setting("speed", speed)

    def replace(self, **changes: Any) -> "Draft":
        return replace(self, **changes)

    @property
    def rows(self) -> tuple[Row, ...]:
        """By node: the supplier is 0."""
        return (self.supplier, *self.customers)

    @property
    def geographic(self) -> bool:
        """A distance matrix may have a cost per km although its places are not in degrees."""
        flat = self.roads and self.roads.cost_per_km is not None and not self.roads.geographic
        return self.cost_per_km is not None and not flat

    def columns(self, *fields: str) -> list[str]:
        return [column for field in fields for column in _columns(field, self.periods, self.per_period)]

    def blank_row(self, node: int) -> Row:
        return dict.fromkeys(self.columns(*fields_of(node)))

    def with_setting(self, name: str, cell: Any) -> "Draft":
        return self.replace(settings=self.settings | {name: cell})

    def with_horizon(self, periods: int, per_period: bool) -> "Draft":
        """Added periods repeat the last one. Going back to one amount for all periods takes the mean."""

        def reshaped(row: Row, field: str) -> Row:
            old = self.columns(field)
            amounts = [row[column] for column in old]
            if not per_period and len(set(amounts)) > 1:
                unread = [amount for amount in amounts if isinstance(amount, str)]  # it stays, to be mended
                amounts = unread or [rounded(fmean(amount for amount in amounts if amount is not None), 4)]
            new = {c: amounts[min(t, len(amounts) - 1)] for t, c in enumerate(_columns(field, periods, per_period))}
            return {column: cell for column, cell in row.items() if column not in old} | new

        names = self.settings["period_names"]
        with suppress(InputError):  # names with a fault stay as they were typed
            names = names_text(fitted(names, periods))
        supplier, *customers = (
            reduce(reshaped, (name for name, fact in fields_of(node).items() if fact.per_period), row)
            for node, row in enumerate(self.rows)
        )
        changed = self.replace(periods=periods, per_period=per_period, supplier=supplier, customers=tuple(customers))
        return changed.with_setting("period_names", names)

    def typical_amounts(self) -> Row:
        """For a new customer: those of the complete row with the middle maximum, which are sure to fit together."""
        columns = self.columns(*_TYPICAL)
        complete = [row for row in self.customers if all(isinstance(row[column], Real) for column in columns)]
        if not complete:
            return {column: amount for name, amount in _TYPICAL.items() for column in self.columns(name)}
        middle = sorted(complete, key=lambda row: row["maximum"])[len(complete) // 2]
        unloading = {"service": middle["service"]} if isinstance(middle["service"], Real) else {}
        return {column: middle[column] for column in columns} | unloading

    def with_customer_at(self, x: float, y: float) -> "Draft":
        taken = {row["name"] for row in self.rows}
        name = next(name for i in count(len(self.rows)) if (name := f"Customer {i}") not in taken)
        row = self.blank_row(len(self.rows)) | {"name": name, "x": x, "y": y, "id": token_hex(4)}
        return self.replace(customers=(*self.customers, row | self.typical_amounts()))

    def with_node_at(self, node: int, x: float, y: float) -> "Draft":
        supplier, *customers = (row | {"x": x, "y": y} if i == node else row for i, row in enumerate(self.rows))
        return self.replace(supplier=supplier, customers=tuple(customers))

    def without_customer(self, node: int) -> "Draft":
        return self.replace(customers=tuple(row for i, row in enumerate(self.customers, 1) if i != node))


def fields_of(node: int) -> dict[str, Fact]:
    return CUSTOMER_FIELDS if node else SUPPLIER_FIELDS


def fact_in(column: str) -> Fact:
    return PLACE_FACTS.get(column) or KIND_FIELDS.get(column) or PLACE_FACTS[column.rpartition("_")[0]]


def _columns(field: str, periods: int, per_period: bool) -> list[str]:
    if per_period and PLACE_FACTS[field].per_period:
        return [f"{field}_{period}" for period in range(1, periods + 1)]
    return [field]
