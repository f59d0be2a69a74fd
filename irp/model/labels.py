"""What a user calls the periods and the units. Neither changes the problem, and no unit is ever converted."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, fields
from datetime import date
from typing import Annotated

from irp.model.errors import InputError
from irp.model.facts import Dimension, Fact
from irp.model.units import money
from irp.model.wording import counted, listed

MAX_PERIODS = 60
LONGEST_UNIT = 20
LONGEST_PERIOD_NAME = 40
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


def _unit(kind: str, example: str, usual: str = "") -> Fact:
    about = f"A label such as {example}. No number is converted."
    return Fact(f"unit of {kind}", about, Dimension.LABEL, since=2, key=f"{kind}_unit", usual=usual, example=example)


@dataclass(frozen=True, kw_only=True)
class Units:
    cost: Annotated[str, _unit("cost", "EUR", usual="currency")] = ""
    quantity: Annotated[str, _unit("quantity", "crates")] = ""
    distance: Annotated[str, _unit("distance", "km")] = ""

    def __post_init__(self) -> None:
        for kind, unit in vars(self).items():
            object.__setattr__(self, kind, _short_text(unit, f"The unit of {kind}", f"{kind}_unit", LONGEST_UNIT))

    @classmethod
    def of(cls, units: object) -> "Units":
        kinds = [field.name for field in fields(cls)]
        if isinstance(units, Mapping) and units.keys() <= set(kinds):
            return cls(**units)
        if not isinstance(units, cls):
            raise InputError(f"The units must be given for {listed(kinds, 'or')}, not as {units!r}.", "units")
        return units

    def money(self, cost: float, beside: float | None = None, grouping: str = ",") -> str:
        return with_unit(money(cost, beside, grouping), self.cost)


def with_unit(amount: str, unit: str) -> str:
    return f"{amount} {unit}" if unit else amount


def titled(title: str, unit: str) -> str:
    """For an axis or a column."""
    return f"{title} ({unit})" if unit else title


def period_names(names: str | Iterable[str], periods: int) -> tuple[str, ...]:
    """None, or one for each period. A single text lists them between commas, and weekdays or dates are continued."""
    given = listed_names(names)
    if given and len(named := continued(given, periods)) != periods:
        found = f"{counted(len(given), 'name')} for {counted(periods, 'period')}"
        continuing = "only weekdays such as Mon and dates such as 2027-03-01 are continued"
        raise InputError(f"Every period needs one name, but the list has {found}: {continuing}.", "period_names")
    return named if given else ()


def fitted(names: str | Iterable[str], periods: int) -> tuple[str, ...]:
    """For a horizon that is shorter or longer than the one that they were given for."""
    kept = continued(listed_names(names), periods)[:periods]
    return kept and (*kept, *(f"Period {period + 1}" for period in range(len(kept), periods)))


def names_text(names: Sequence[str]) -> str:
    return ("; " if any("," in name for name in names) else ", ").join(names)


def listed_names(names: str | Iterable[str]) -> tuple[str, ...]:
    if isinstance(names, str):
        names = names.strip(" ,;").split(";" if ";" in names else ",") if names.strip(" ,;") else ()
    given = tuple(_short_text(name, "The name of a period", "period_names", LONGEST_PERIOD_NAME) for name in names)
    if "" in given:
        raise InputError(f"The name of period {given.index('') + 1} is empty.", "period_names")
    return given


def continued(names: Sequence[str], periods: int) -> tuple[str, ...]:
    """With more at the end, if they are too few and it is plain how they go on."""
    more = range(1, periods - len(names) + 1)
    for week in (WEEKDAYS, [day[:3] for day in WEEKDAYS]):
        days = [week.index(name.title()) for name in names if name.title() in week]
        if names and len(days) == len(names):
            # Once a list has come round to its first day, it has shown its own week, such as Monday to Friday.
            turn = days[: days.index(days[0], 1)] if days[0] in days[1:] else [(days[0] + i) % 7 for i in range(7)]
            if days == (turn * len(days))[: len(days)]:
                return (*names, *(week[turn[(len(days) - 1 + step) % len(turn)]] for step in more))
    with suppress(ValueError, OverflowError):
        dates = [date.fromisoformat(name).toordinal() for name in names if re.fullmatch(r"\d{4}-\d\d-\d\d", name)]
        apart = dates[1] - dates[0] if len(dates) > 1 else 1
        if names and apart > 0 and dates and dates == [dates[0] + apart * i for i in range(len(names))]:
            return (*names, *(date.fromordinal(dates[-1] + apart * step).isoformat() for step in more))
    return tuple(names)


def _short_text(text: object, label: str, field: str, longest: int) -> str:
    words = " ".join(text.split()) if isinstance(text, str) else None
    if words is None or len(words) > longest or not words.isprintable():
        raise InputError(f"{label} must be a text of at most {longest} characters, not {text!r:.60}.", field)
    return words
