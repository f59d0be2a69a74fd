"""The places of a network: one supplier and its customers."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated

from irp.model.closed_days import Closed, closed_days, closed_text
from irp.model.errors import InputError, show
from irp.model.facts import Dimension, Fact, PerPeriod, check_facts, facts_of
from irp.model.units import LARGEST_AMOUNT

Details = Mapping[str, str]
"""The user's other columns, such as an address, by heading. They are no part of the problem, nor of equality."""

_STOCK = "(stock/inventory/quantity/qty) (level)"
_YEARLY = r"\b(?:annual|annum|year|yr|p\.a)"
_NOT_DAILY = rf"{_YEARLY}|%|(?:per |/ ?)(?:month|week|100)"


def _coordinate(axis: str, about: str, direction: str) -> Fact:
    words = "coordinate/coord/position/pos"
    usual, possible = f"{direction}ing, {axis} {words}, {words} {axis}", f"{direction}, * {axis}"
    return Fact(
        f"{axis} coordinate", about, Dimension.LENGTH, since=1, low=-LARGEST_AMOUNT, usual=usual, possible=possible
    )


_NAME = Fact(
    "name",
    "What the place is called.",
    Dimension.LABEL,
    since=1,
    usual="customer/site/location/node/place/store name",
    possible="customer, site, location, node, place, store, client, label, shop, outlet, company, supplier, depot, "
    "* name",
)
_X = _coordinate("x", "The position from west to east.", "east")
_Y = _coordinate("y", "The position from south to north.", "north")
_START = Fact(
    "starting stock",
    "The stock before period 1.",
    Dimension.AMOUNT,
    since=1,
    usual=f"initial stock, start/starting/initial/opening/beginning/init {_STOCK}",
    possible="on hand, current level, (current) stock/inventory, stock/inventory level, stock on hand",
)
_MAXIMUM = Fact(
    "maximum",
    "The most that a customer can hold.",
    Dimension.AMOUNT,
    since=1,
    key="max",
    usual=f"max/maximum {_STOCK}, storage/max/maximum capacity",
    possible="capacity, tank size, storage, tank/inventory capacity",
)
_MINIMUM = Fact(
    "minimum",
    "The least that a customer must keep.",
    Dimension.AMOUNT,
    since=1,
    key="min",
    usual=f"safety stock, min/minimum {_STOCK}",
    possible="reserve, reserve stock, buffer (stock), safety level",
)
_DEMAND = Fact(
    "demand",
    "What a customer uses in a period.",
    Dimension.AMOUNT,
    since=1,
    usual="consumption, usage, daily demand, demand per period, demand/consumption rate",
    possible="demand per day, daily usage/consumption/use/sales, average demand, quantity, qty, sales, forecast, "
    "units/crates/cases/boxes/pallets/litres/liters/kg per day",
    series="consumption usage sales forecast",
    doubt=_YEARLY,
)
_HOLDING = Fact(
    "holding cost",
    "The cost of keeping one unit for one period.",
    Dimension.MONEY_PER_AMOUNT,
    since=1,
    usual="holding cost, storage cost, inventory cost, holding costs, unit holding cost, holding cost per unit/period",
    possible="carrying cost, holding cost per day, holding cost per unit per day, inventory holding cost",
    doubt=_NOT_DAILY,
)
_PRODUCTION = Fact(
    "production",
    "What the supplier gains in a period.",
    Dimension.AMOUNT,
    since=1,
    usual="production rate, daily production, production per period",
    possible="supply, daily supply, production per day",
    series="supply",
    doubt=_NOT_DAILY,
)
_CLOSING = Fact(
    "closing stock",
    "The least that a customer must have left after the last period.",
    Dimension.AMOUNT,
    since=2,
    possible=f"closing stock, end stock, closing {_STOCK}, ending/final stock/inventory",
)
_SERVICE = Fact(
    "service time",
    "The minutes of unloading at each visit, or at the supplier of loading before each trip.",
    Dimension.MINUTES,
    since=3,
    usual="unloading, service time, service/unloading/unload/stop time/minutes/min/mins/duration, unload, "
    "time/minutes per stop/visit",
)
_CLOSED = Fact(
    "closed days",
    "Periods from 1, or weekdays, in which a customer gets no visit, or the supplier sends nobody out.",
    Dimension.NONE,
    since=3,
    usual="closed on, days closed, closed/closing days/day, closed periods, no delivery/deliveries (on)",
    parse=closed_days,
    text=closed_text,
    example="2, 3",
)


@dataclass(frozen=True, kw_only=True)
class Supplier:
    name: Annotated[str, _NAME] = "Supplier"
    x: Annotated[float, _X]
    y: Annotated[float, _Y]
    start: Annotated[float, _START]
    production: Annotated[PerPeriod, _PRODUCTION]
    holding: Annotated[float, _HOLDING]
    details: Details = dataclasses.field(default_factory=dict, compare=False, repr=False)
    service: Annotated[float, _SERVICE] = 0.0
    closed: Annotated[Closed, _CLOSED] = ()

    def __post_init__(self) -> None:
        _check_fields(self)


@dataclass(frozen=True, kw_only=True)
class Customer:
    name: Annotated[str, _NAME]
    x: Annotated[float, _X]
    y: Annotated[float, _Y]
    start: Annotated[float, _START]
    maximum: Annotated[float, _MAXIMUM]
    minimum: Annotated[float, _MINIMUM] = 0.0
    demand: Annotated[PerPeriod, _DEMAND]
    holding: Annotated[float, _HOLDING]
    details: Details = dataclasses.field(default_factory=dict, compare=False, repr=False)
    closing: Annotated[float | None, _CLOSING] = None
    service: Annotated[float, _SERVICE] = 0.0
    closed: Annotated[Closed, _CLOSED] = ()

    def __post_init__(self) -> None:
        _check_fields(self)
        if self.closing is not None and self.closing < self.minimum:
            least = f"at least its minimum of {show(self.minimum)}"
            raise InputError(f"The closing stock of {self.name} must be {least}, not {show(self.closing)}.", "closing")
        for field in ("minimum", "start", "closing"):
            if (amount := getattr(self, field) or 0) > self.maximum:
                most = f"at most its maximum of {show(self.maximum)}"
                raise InputError(
                    f"The {PLACE_FACTS[field].title} of {self.name} must be {most}, not {show(amount)}.", field
                )


# A table has one column for a field that both have.
PLACE_FACTS = facts_of(Customer) | {name: f for name, f in facts_of(Supplier).items() if name not in facts_of(Customer)}


def _check_fields(node: Supplier | Customer) -> None:
    if not isinstance(node.name, str) or not node.name.strip():
        raise InputError(f"A name must be some text, not {node.name!r}.", "name")
    if not isinstance(node.details, Mapping) or not all(
        isinstance(t, str) for pair in node.details.items() for t in pair
    ):
        raise InputError(f"The details of {node.name} must be texts by heading.", "details")
    object.__setattr__(node, "details", dict(node.details))
    check_facts(node, f" of {node.name}")
