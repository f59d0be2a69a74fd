"""An instance while it is being edited. Unlike an Instance, a draft may hold blank and bad cells."""

from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count
from numbers import Real
from secrets import token_hex
from statistics import fmean
from typing import Any

from irp.formats.documents import Record, Whole, checked
from irp.keeping.inputs import KeptInstance
from irp.model import Customer, InputError, Instance, Supplier
from irp.model.labels import fitted, names_text
from irp.model.units import rounded

Row = dict[str, Any]
"""A node's fields by name, None where blank. An amount that varies has a cell a period: demand_1, demand_2, ...

A number that could not be read is its text, as it was typed.
`origin` is the node that it was in the instance from which the draft was made, and `id` stays with the row.
"""

SETTINGS = ("name", "periods", "capacity", "cost_per_km", "period_names", "units")
SUPPLIER_FIELDS = ("name", "x", "y", "production", "start", "holding")
CUSTOMER_FIELDS = ("name", "x", "y", "demand", "start", "maximum", "minimum", "holding", "closing")
OPTIONAL = ("minimum", "closing")
_TYPICAL = {"start": 50.0, "maximum": 100.0, "minimum": 0.0, "holding": 0.03}


class _Stored(Record):
    periods: Whole
    capacity: float
    cost_per_km: float | None
    last_cost_per_km: float
    period_names: str
    units: dict[str, str]
    per_period: bool
    supplier: Row
    customers: list[Row]


@dataclass(frozen=True, kw_only=True)
class Draft:
    name: str
    periods: int
    capacity: float
    cost_per_km: float | None
    last_cost_per_km: float = 1.0  # for when Lat/lon is switched on again
    period_names: str  # as typed
    units: dict[str, str]
    roads: Instance | None  # whose distance matrix applies
    per_period: bool  # do demand and production have a cell for each period?
    supplier: Row
    customers: tuple[Row, ...]

    @classmethod
    def of(cls, instance: Instance) -> "Draft":
        amounts = (instance.supplier.production, *(customer.demand for customer in instance.customers))
        per_period = any(isinstance(amount, tuple) for amount in amounts)

        def row(node: Supplier | Customer, field: str, origin: int) -> Row:
            cells = vars(node) | {"origin": origin, "id": str(origin)}
            amount = cells.pop(field)
            columns = _columns(field, instance.periods, per_period)
            each = amount if isinstance(amount, tuple) else [amount] * len(columns)
            return cells | dict(zip(columns, each, strict=True))

        return cls(
            name=instance.name,
            periods=instance.periods,
            capacity=instance.capacity,
            cost_per_km=instance.cost_per_km,
            period_names=names_text(instance.period_names),
            units=dict(vars(instance.units)),
            roads=None if instance.distance_matrix is None else instance,
            per_period=per_period,
            supplier=row(instance.supplier, "production", 0),
            customers=tuple(row(customer, "demand", i) for i, customer in enumerate(instance.customers, 1)),
        )

    @classmethod
    def of_kept(cls, kept: KeptInstance) -> "Draft":
        """With its unfinished edits, if it has any."""
        if not kept.draft:
            return cls.of(kept.instance).replace(last_cost_per_km=kept.last_cost_per_km)
        stored: dict[str, Any] = dict(checked(_Stored, kept.draft, "draft"))
        stored["customers"] = tuple(stored["customers"])
        draft = cls(name=kept.instance.name, roads=kept.draft_roads, **stored)
        for node, row in enumerate(draft.rows):
            if missing := {"id", *draft.columns(*(CUSTOMER_FIELDS if node else SUPPLIER_FIELDS))} - row.keys():
                raise InputError(f"The unfinished edits of {draft.name} are damaged: a row lacks {min(missing)!r}.")
        return draft

    def kept_with(self, last_sound: Instance) -> KeptInstance:
        stored = {name: getattr(self, name) for name in _Stored.model_fields} | {"customers": list(self.customers)}
        return KeptInstance(last_sound.replace(name=self.name), edited=True, draft=stored, draft_roads=self.roads)

    def with_degrees(self, wanted: bool) -> "Draft":
        rate = self.last_cost_per_km if self.cost_per_km is None else self.cost_per_km
        return self.replace(cost_per_km=rate if wanted else None, last_cost_per_km=rate)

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

        names = self.period_names
        with suppress(InputError):  # names with a fault stay as they were typed
            names = names_text(fitted(names, periods))
        return self.replace(
            periods=periods,
            period_names=names,
            per_period=per_period,
            supplier=reshaped(self.supplier, "production"),
            customers=tuple(reshaped(row, "demand") for row in self.customers),
        )

    def typical_amounts(self) -> Row:
        """For a new customer: those of the complete row with the middle maximum, which are sure to fit together."""
        columns = self.columns(*CUSTOMER_FIELDS[3:-1])
        complete = [row for row in self.customers if all(isinstance(row[column], Real) for column in columns)]
        if not complete:
            return _TYPICAL | dict.fromkeys(self.columns("demand"), 50.0)
        middle = sorted(complete, key=lambda row: row["maximum"])[len(complete) // 2]
        return {column: middle[column] for column in columns}

    def with_customer_at(self, x: float, y: float) -> "Draft":
        taken = {row["name"] for row in self.rows}
        name = next(name for i in count(len(self.rows)) if (name := f"Customer {i}") not in taken)
        row = {"name": name, "x": x, "y": y, "closing": None, "id": token_hex(4)}
        return self.replace(customers=(*self.customers, row | self.typical_amounts()))

    def with_node_at(self, node: int, x: float, y: float) -> "Draft":
        supplier, *customers = (row | {"x": x, "y": y} if i == node else row for i, row in enumerate(self.rows))
        return self.replace(supplier=supplier, customers=tuple(customers))

    def without_customer(self, node: int) -> "Draft":
        return self.replace(customers=tuple(row for i, row in enumerate(self.customers, 1) if i != node))


def _columns(field: str, periods: int, per_period: bool) -> list[str]:
    if per_period and field in ("demand", "production"):
        return [f"{field}_{period}" for period in range(1, periods + 1)]
    return [field]
