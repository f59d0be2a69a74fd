"""The error that bad input raises, and the checks that raise it."""

import math
from enum import StrEnum
from numbers import Real
from typing import TypeVar

Choice = TypeVar("Choice", bound=StrEnum)


class InputError(ValueError):
    """Bad input. The message is one sentence for the user; `field` lets a reader point at the cell."""

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field


class InputWarning(UserWarning):
    """A note on a file that was read: something in it was ignored, or something that it lacks was filled in."""


def show(amount: float) -> str:
    """A number as a person writes it: 90, not 90.0."""
    return f"{amount:.10g}"


def number(value: object, label: str, field: str, low: float = 0, high: float = math.inf) -> float:
    """`value` as a finite float within the bounds."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(f"{label} must be a number, not {value!r}.", field)
    try:
        amount = float(value)
    except OverflowError:
        amount = math.inf
    if not math.isfinite(amount):
        raise InputError(f"{label} must be a finite number, not {amount}.", field)
    if not low <= amount <= high:
        wanted = f"at least {show(low)}" if high == math.inf else f"between {show(low)} and {show(high)}"
        raise InputError(f"{label} must be {wanted}, not {show(amount)}.", field)
    return amount


def whole_number(value: object, label: str, field: str, low: int = 0, high: float = math.inf) -> int:
    amount = number(value, label, field, low, high)
    if not amount.is_integer():
        raise InputError(f"{label} must be a whole number, not {show(amount)}.", field)
    return int(amount)


def choice(value: object, options: type[Choice], label: str, field: str) -> Choice:
    try:
        return options(str(value).strip().lower())
    except ValueError:
        raise InputError(f"{label} must be one of {', '.join(options)}, not {str(value)!r}.", field) from None
