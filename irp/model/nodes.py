"""The places of a network: one supplier and its customers."""

import dataclasses
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from irp.model.errors import InputError, number, show

# Beyond this, sums of amounts are no longer exact to the cent.
LARGEST_AMOUNT = 1e12

PerPeriod = float | tuple[float, ...]
"""One amount for every period, or an amount for each."""

Details = Mapping[str, str]
"""The user's other columns, such as an address, by heading. They are no part of the problem, nor of equality."""


@dataclass(frozen=True, kw_only=True)
class Supplier:
    name: str = "Supplier"
    x: float
    y: float
    start: float
    production: PerPeriod
    holding: float
    details: Details = dataclasses.field(default_factory=dict, compare=False, repr=False)

    def __post_init__(self) -> None:
        _check_fields(self, "start", "production", "holding")


@dataclass(frozen=True, kw_only=True)
class Customer:
    """`start` is the stock before period 1, and `closing` the least that must be left after the last period.

    `holding` is the cost of keeping one unit for one period.
    """

    name: str
    x: float
    y: float
    start: float
    maximum: float
    minimum: float = 0.0
    demand: PerPeriod
    holding: float
    details: Details = dataclasses.field(default_factory=dict, compare=False, repr=False)
    closing: float | None = None

    def __post_init__(self) -> None:
        closing = () if self.closing is None else ("closing",)
        _check_fields(self, "start", "maximum", "minimum", "demand", "holding", *closing)
        if self.closing is not None and self.closing < self.minimum:
            least = f"at least its minimum of {show(self.minimum)}"
            raise InputError(f"The closing stock of {self.name} must be {least}, not {show(self.closing)}.", "closing")
        for field in ("minimum", "start", *closing):
            if (amount := getattr(self, field)) > self.maximum:
                raise InputError(
                    f"The {_LABELS[field]} of {self.name} must be at most its maximum of {show(self.maximum)}, "
                    f"not {show(amount)}.",
                    field,
                )


_LABELS = {
    "x": "x coordinate",
    "y": "y coordinate",
    "start": "starting stock",
    "maximum": "maximum",
    "minimum": "minimum",
    "closing": "closing stock",
    "demand": "demand",
    "production": "production",
    "holding": "holding cost",
}


def _check_fields(node: Supplier | Customer, *amounts: str) -> None:
    """Validate the coordinates and the amounts, and store them as floats."""
    if not isinstance(node.name, str) or not node.name.strip():
        raise InputError(f"A name must be some text, not {node.name!r}.", "name")
    if not isinstance(node.details, Mapping) or not all(
        isinstance(t, str) for pair in node.details.items() for t in pair
    ):
        raise InputError(f"The details of {node.name} must be texts by heading.", "details")
    object.__setattr__(node, "details", dict(node.details))
    for field in ("x", "y", *amounts):
        value, label = getattr(node, field), f"The {_LABELS[field]} of {node.name}"
        if field in ("demand", "production") and isinstance(value, Iterable) and not isinstance(value, str):
            value = tuple(_amount(item, label, field) for item in value)
        else:
            value = _amount(value, label, field)
        object.__setattr__(node, field, value)


def _amount(value: object, label: str, field: str) -> float:
    low = -LARGEST_AMOUNT if field in ("x", "y") else 0
    amount = number(value, label, field, low)
    return number(amount, label, field, low, LARGEST_AMOUNT) + 0.0  # adding 0.0 turns -0.0 into 0.0
