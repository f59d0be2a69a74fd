"""Settings that stand for a field of every vehicle, of every customer or of the supplier.

Each is a keyword of `Instance.replace` and of `load_instance`, a flag, and a line in a sheet.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any

from irp.model.closed_days import Closed, closed_days, closed_text, closed_unless, open_days
from irp.model.facts import Dimension, Fact, check_facts, facts_of
from irp.model.fleet import VehicleKind
from irp.model.labels import MAX_PERIODS
from irp.model.nodes import Customer, Supplier

_SUPPLIER = "(supplier/depot/warehouse)"

OF_VEHICLES = {name: facts_of(VehicleKind)[name] for name in ("shift", "trips", "fixed_cost")}

_UNLOADING = Fact(
    "unloading time",
    "The minutes at each visit to a customer.",
    Dimension.MINUTES,
    since=3,
    usual="service time, unloading/service/stop time/minutes (per_stop/per_visit), time/minutes per stop/visit",
)
_LOADING = Fact(
    "loading time",
    "The minutes at the supplier before each trip.",
    Dimension.MINUTES,
    since=3,
    usual=f"loading time, {_SUPPLIER} loading/reloading (time/minutes)",
)
_CLOSED = Fact(
    "closed days",
    "Weekdays, or periods from 1, in which nobody drives.",
    Dimension.NONE,
    since=3,
    usual=f"closed on, {_SUPPLIER} closed (on/days), no deliveries (on)",
    parse=closed_days,
    text=closed_text,
)
_OPEN = Fact(
    "open days",
    "The only days on which anybody drives.",
    Dimension.NONE,
    since=3,
    usual=f"delivery days, {_SUPPLIER} open (on/days), working/opening days",
    parse=open_days,
    text=closed_text,
)
_COVER = Fact(
    "cover",
    "Each customer ends with its minimum and so many periods of demand, as far as it can.",
    Dimension.NONE,
    since=3,
    high=MAX_PERIODS,
    usual="closing cover, days/periods of cover",
    counted_in="day, days, period, periods",
)


@dataclass(frozen=True, kw_only=True)
class Shorthands:
    """One that is None changes nothing. Each method gives the field of the instance that changes, if it does."""

    shift: Annotated[float | None, OF_VEHICLES["shift"]] = None
    trips: Annotated[int | None, OF_VEHICLES["trips"]] = None
    fixed_cost: Annotated[float | None, OF_VEHICLES["fixed_cost"]] = None
    unloading: Annotated[float | None, _UNLOADING] = None
    loading: Annotated[float | None, _LOADING] = None
    closed: Annotated[Closed | None, _CLOSED] = None
    open_on: Annotated[Closed | None, _OPEN] = None
    cover: Annotated[float | None, _COVER] = None

    def __post_init__(self) -> None:
        check_facts(self)

    def of_fleet(self, kinds: tuple[VehicleKind, ...]) -> dict[str, Any]:
        changes = {name: value for name in OF_VEHICLES if (value := getattr(self, name)) is not None}
        fleet = tuple(replace(kind, **changes) for kind in kinds) if changes else kinds
        return {} if fleet == kinds else {"fleet": fleet}

    def of_customers(self, customers: Sequence[Customer]) -> dict[str, Any]:
        if self.unloading is None:
            return {}
        return {"customers": tuple(replace(customer, service=self.unloading) for customer in customers)}

    def of_supplier(self, supplier: Supplier, periods: int, names: Sequence[str]) -> dict[str, Any]:
        changes: dict[str, Any] = {} if self.loading is None else {"service": self.loading}
        if self.closed is not None or self.open_on is not None:
            changes["closed"] = (*(self.closed or ()), *closed_unless(self.open_on, supplier.name, periods, names))
        return {"supplier": replace(supplier, **changes)} if changes else {}


SHORTHANDS = facts_of(Shorthands)
