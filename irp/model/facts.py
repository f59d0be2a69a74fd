"""A field of a place or of the instance is declared once, as a Fact.

    start: Annotated[float, Fact("starting stock", "The stock before period 1.", Dimension.AMOUNT, since=1)]

Its check, the fingerprint, the restatement, JSON, sheets, the editor and its row in the manual follow. It may be a
number, `PerPeriod`, a switch, a choice, a text, or anything that has a `parse`. A new one needs a default.
"""

from collections.abc import Callable, Iterable
from dataclasses import MISSING, dataclass, field, fields, replace
from enum import Enum, StrEnum, auto
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from irp.model.errors import InputError, choice, number, whole_number
from irp.model.units import LARGEST_AMOUNT

PerPeriod = float | tuple[float, ...]
"""One amount for every period, or an amount for each."""


class Dimension(Enum):
    """What a value is counted in. That says how it changes with the units."""

    AMOUNT = auto()  # of the product
    MONEY = auto()
    LENGTH = auto()
    MINUTES = auto()
    MONEY_PER_AMOUNT = auto()
    MONEY_PER_LENGTH = auto()
    LENGTH_PER_HOUR = auto()
    NONE = auto()  # a count, a factor, a choice
    LABEL = auto()  # no part of the problem, so no part of the fingerprint


@dataclass(frozen=True)
class Fact:
    """Headings stand between commas. "max/top (stock)" is any of "max", "top", "max stock" and "top stock"."""

    title: str
    about: str
    dimension: Dimension
    since: int = field(kw_only=True)  # the version of the instance JSON that brought it
    low: float = 0
    high: float = LARGEST_AMOUNT

    key: str = ""  # the heading that we write in a sheet, if that is not the field's name
    usual: str = ""  # other headings that say so plainly
    possible: str = ""  # of a place: headings that may mean it. They count only where no column has a usual one
    series: str = ""  # of an amount for each period: other words than the key that stand beside the period
    doubt: str = ""  # of a place: a pattern in a heading whose amounts may not be for one period
    counted_in: str = ""  # of the instance: words that may follow its number, as in "4 days"

    parse: Callable[[Any, str], Any] | None = None  # from the value or its text, and what an error should call it
    text: Callable[[Any], str] = str  # what `parse` reads back
    example: str = ""  # of such a text

    # These come from the field.
    name: str = ""
    kind: Any = None
    default: Any = ...  # if it is required
    per_period: bool = False

    @property
    def required(self) -> bool:
        return self.default is ...

    @property
    def is_number(self) -> bool:
        return self.kind in (int, float) and not self.parse

    @property
    def choices(self) -> list[Any]:
        return list(self.kind) if isinstance(self.kind, type) and issubclass(self.kind, StrEnum) else []

    def checked(self, value: Any, label: str) -> Any:
        """The value as it is stored, or an InputError that begins with the label."""
        if value is None and self.default is None:
            return None
        if self.per_period and isinstance(value, Iterable) and not isinstance(value, str):
            return tuple(self._number(each, label) for each in value)
        if self.is_number:
            return self._number(value, label)
        if self.parse:
            return self.parse(value, label)
        if self.choices:
            return choice(value, self.kind, label, self.name)
        if self.kind is bool and value not in (True, False):
            raise InputError(f"{label} must be True or False, not {value!r}.", self.name)
        if self.kind is str and not isinstance(value, str):
            raise InputError(f"{label} must be some text, not {value!r}.", self.name)
        return self.kind(value)

    def _number(self, value: object, label: str) -> float:
        if self.high == LARGEST_AMOUNT:  # which is not worth naming to somebody whose number is too small
            number(value, label, self.name, self.low)
        as_number: Any = whole_number if self.kind is int else number
        return as_number(value, label, self.name, self.low, self.high) + 0  # adding 0 turns -0.0 into 0.0

    def cell(self, value: Any) -> float | str | None:
        """One value, as a table shows it."""
        if value is None or self.is_number:
            return value
        return ("yes" if value else "no") if self.kind is bool else self.text(value)


@cache
def facts_of(record: type) -> dict[str, Fact]:
    """Of a dataclass, in the order of its fields."""
    found = {}
    for each in (each for each in fields(record) if get_origin(each.type) is Annotated):
        written, fact = get_args(each.type)
        kinds = get_args(written) if get_origin(written) in (Union, UnionType) else (written,)
        found[each.name] = replace(
            fact,
            key=fact.key or each.name,
            name=each.name,
            kind=next(kind for kind in kinds if kind is not NoneType),
            default=... if each.default is MISSING else each.default,
            per_period=set(kinds) >= set(get_args(PerPeriod)),
        )
    return found


def check_facts(record: Any, whose: str = "") -> None:
    """For the `__post_init__` of a frozen dataclass."""
    for name, fact in facts_of(record.__class__).items():
        object.__setattr__(record, name, fact.checked(getattr(record, name), f"The {fact.title}{whose}"))


def stated(record: Any) -> list[tuple[Fact, Any]]:
    """What a file says of it. A later fact counts only where it is used, so that it changes nothing that is stored."""
    values = ((fact, getattr(record, name)) for name, fact in facts_of(record.__class__).items())
    return [(fact, value) for fact, value in values if fact.since == 1 or value != fact.default]


def each_amount(value: PerPeriod | None) -> tuple[float, ...]:
    return value if isinstance(value, tuple) else () if value is None else (value,)
