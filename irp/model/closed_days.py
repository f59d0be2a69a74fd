"""When a place is closed: periods by their number from 1, and weekdays, which come round every week."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import date

from irp.model.errors import InputError, whole_number
from irp.model.labels import MAX_PERIODS, WEEKDAYS
from irp.model.wording import counted

DAYS = tuple(day[:3] for day in WEEKDAYS)

Closed = tuple[int | str, ...]

_BETWEEN = re.compile(r"[,;/&+|]|\band\b", re.IGNORECASE)
_UNTIL = re.compile(r"\s*(?:[-–]|\bto\b)\s*", re.IGNORECASE)
_NEVER = ("", "-", "–", "no", "none", "never")
_ALWAYS = (
    "daily",
    "every day",
    "everyday",
    "all",
    "all days",
    "all week",
    "always",
    "any",
    "any day",
    "7 days",
    "24/7",
)


def weekday_of(name: str) -> str | None:
    """Of a text such as "Saturdays", "sat.", "Sat 6 March" or "2027-03-06"."""
    if re.fullmatch(r"\d{4}-\d\d-\d\d", name):
        with suppress(ValueError):
            return DAYS[date.fromisoformat(name).weekday()]
    return _weekday(name.partition(" ")[0])


def _weekday(word: str) -> str | None:
    word = word.strip(" .,").title()
    return next((day[:3] for day in WEEKDAYS if len(word) > 1 and f"{day}s".startswith(word)), None)


def closed_days(given: object, label: str) -> Closed:
    """From a list, or a text such as "Sat, Sun" or "2, 5-7". Any other word may be the name of a period."""
    items = _BETWEEN.split(given) if isinstance(given, str) else given if isinstance(given, Iterable) else [given]
    days = {day for item in items for day in _days(item, label)}
    numbers = sorted(day for day in days if isinstance(day, int))
    names = sorted(day for day in days if isinstance(day, str) and day not in DAYS)
    return (*(day for day in DAYS if day in days), *numbers, *names)


def _days(item: object, label: str) -> Iterator[int | str]:
    if not isinstance(item, str):
        yield whole_number(item, label, "closed", 1, MAX_PERIODS)
        return
    text = " ".join(item.split())
    words, ends = text.split(), _UNTIL.split(text)
    if text.lower() in _NEVER:
        return
    if text.lower() in ("weekend", "weekends"):
        yield from DAYS[5:]
    elif text.lower() in ("weekdays", "workdays"):
        yield from DAYS[:5]
    elif all(word.isdecimal() and len(word) < 10 for word in words):
        yield from (day for word in words for day in _days(int(word), label))
    elif all(map(_weekday, words)):
        yield from filter(None, map(_weekday, words))
    elif len(ends) == 2 and all(end.isdecimal() and len(end) < 3 for end in ends) and int(ends[0]) <= int(ends[1]):
        yield from (day for number in range(int(ends[0]), int(ends[1]) + 1) for day in _days(number, label))
    elif len(ends) == 2 and all(map(_weekday, ends)):
        first, last = (DAYS.index(day) for day in filter(None, map(_weekday, ends)))
        yield from (DAYS[(first + step) % 7] for step in range((last - first) % 7 + 1))
    else:
        yield text


def open_days(given: object, label: str) -> Closed:
    """Like `closed_days`, and also from "daily"."""
    return DAYS if isinstance(given, str) and given.strip().lower() in _ALWAYS else closed_days(given, label)


def closed_unless(opened: Closed | None, whose: str, periods: int, names: Sequence[str]) -> Closed:
    """All the other days. None are closed if no open days are given."""
    if opened is None:
        return ()
    if opened and set(opened) <= set(DAYS):
        return tuple(day for day in DAYS if day not in opened)
    within = tuple(day for day in opened if isinstance(day, str) or day <= periods)
    numbers = closed_periods(fitted_days(within, whose, periods, names, "open"), names)
    return tuple(period for period in range(1, periods + 1) if period not in numbers)


def closed_text(closed: Closed) -> str:
    return ", ".join(map(str, closed))


def fitted_days(closed: Closed, whose: str, periods: int, names: Sequence[str], state: str = "closed") -> Closed:
    """Checked against a horizon. Only weekdays are left, and the numbers of the periods that they do not cover."""
    weekdays = [day for day in DAYS if day in closed]
    if weekdays and not (names and all(map(weekday_of, names))):
        remedy = "name the periods as weekdays or dates, such as Mon"
        raise InputError(
            f"{whose} is {state} on {weekdays[0]}, but no weekday is known for the periods: {remedy}.", "closed"
        )
    numbers = set()
    for day in (day for day in closed if day not in weekdays):
        if isinstance(day, str) and day not in names:
            known = "a weekday, nor the number or the name of a period"
            raise InputError(f"{whose} is {state} on {day!r:.40}, which is neither {known}.", "closed")
        if isinstance(day, int) and day > periods:
            raise InputError(
                f"{whose} is {state} in period {day}, but the plan has {counted(periods, 'period')}.", "closed"
            )
        numbers |= {day} if isinstance(day, int) else {t for t, name in enumerate(names, 1) if name == day}
    return (*weekdays, *sorted(numbers - set(closed_periods(tuple(weekdays), names))))


def closed_periods(closed: Closed, names: Sequence[str]) -> list[int]:
    """The numbers, from 1, of all the periods that these fitted days cover."""
    weekly = (period for period, name in enumerate(names, 1) if closed and weekday_of(name) in closed)
    return sorted({*weekly, *(day for day in closed if isinstance(day, int))})
