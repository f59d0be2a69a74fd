"""The ways in which people name periods (3, Day 3, Wed, March, 2025-03-05), and the order of such names."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import datetime
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from dateutil.parser import parse as parse_date

from irp.formats.messages import Notes, quoted
from irp.model import InputError

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_NO_YEAR = datetime(2000, 1, 1)  # a leap year, so that 29 February exists
CYCLES = {"weekday": 7, "month": 12, "week": 53, "day of the year": 366}

_NUMBERED = re.compile(r"(period|day|month|week|wk|cw|[tpdwm])?[ #.=-]*0*(\d{1,6})")
_YEAR_FIRST = re.compile(r"(\d{4})(?:[-/.](\d\d?)[-/.](\d\d?)|(\d\d)(\d\d))")
_DAY_AND_MONTH = re.compile(r"(?<![\d/.:-])(\d\d?)[/.-](\d\d?)(?!\d)")
TIME = re.compile(r"(?<=\d)(?:T|,? )\d\d?:\d\d.*")
_MONTH = "|".join(month[:3] for month in _MONTHS)
_DATE = re.compile(rf"\d\d?[/-]\d|\d\.\d\d?\.|(?:{_MONTH})[a-z]*\W*\d|\d(?:st|nd|rd|th)?\W*(?:{_MONTH})")


class Period(NamedTuple):
    kind: str  # "number", "date", or one of the cycles
    rank: int
    other_rank: int  # of a date such as 03/04, with the month first
    repeat: int = 0  # the second Monday is 1


def period_of(text: str) -> Period | None:
    """A moment counts as its day."""
    return _period_of(TIME.sub("", text[:100]) if ":" in text else text)


@lru_cache(maxsize=8192)
def _period_of(text: str) -> Period | None:
    words = text.casefold().replace("_", " ").strip(" .:-")
    if len(words) > 40:
        return None
    if match := _YEAR_FIRST.fullmatch(words):  # dateutil would take a mistyped month for the day
        with suppress(ValueError):
            day = datetime(*map(int, filter(None, match.groups()))).toordinal()  # type: ignore[arg-type]
            return Period("date", day, day)
        return None
    if match := _NUMBERED.fullmatch(words):
        return Period("week" if match[1] in ("week", "wk", "cw", "w") else "number", int(match[2]), int(match[2]))
    for kind, names in (("weekday", _WEEKDAYS), ("month", _MONTHS)):
        for rank, name in enumerate(names):
            if name.startswith(words) and len(words) >= (2 if kind == "weekday" else 3):
                return Period(kind, rank, rank)
    if _DATE.search(text.casefold()) and (dates := list(_dates(words))):
        kind = "day of the year" if dates[0].year == _NO_YEAR.year else "date"
        return Period(kind, dates[0].toordinal(), dates[-1].toordinal())
    return None


def _dates(words: str) -> Iterator[datetime]:
    """With the day first and with the month first, as far as each makes sense."""
    for day_first in (False,) if re.match(r"\d{4}", words) else (True, False):
        with suppress(ValueError, OverflowError):
            yield parse_date(
                re.sub(r"(?<=\d)\.(?=\d)", "/", words), default=_NO_YEAR, dayfirst=day_first, ignoretz=True
            )


def in_order(named: dict[Period, str], what: str, notes: Notes) -> list[Period]:
    """`named` has each period's words, in the order of the file."""
    periods, steps = with_steps(named, what)
    if (kind := periods[0].kind) == "number":
        _check_numbering([period.rank for period in periods], what)
    if steps and max(steps) > 1.2 * (1 if kind in ("weekday", "month") else min(steps)):  # months differ a little
        earlier, later = (quoted(named[period]) for period in periods[steps.index(max(steps)) :][:2])
        notes.append(f"The {what} skips from {earlier} to {later}. They count as periods that follow each other.")
    return periods


def with_steps(named: dict[Period, str], what: str) -> tuple[list[Period], list[int]]:
    """In order, and how far each is from the next."""
    periods = list(named)
    kind = periods[0].kind
    if other := next((period for period in periods if period.kind != kind), None):
        both = f"{quoted(named[periods[0]])} and {quoted(named[other])}"
        raise InputError(f"The periods of the {what} are named in two ways, as in {both}.")
    if any(period.repeat for period in periods):
        return periods, [1] * (len(periods) - 1)
    periods, ranks = _by_likelier_rank(named, CYCLES.get(kind))
    return periods, [(later - earlier) % CYCLES.get(kind, 10**9) for earlier, later in pairwise(ranks)]


def _by_likelier_rank(named: dict[Period, str], cycle: int | None) -> tuple[list[Period], list[int]]:
    """03/04 is in April or in March. A 13 elsewhere tells which, or else the reading that keeps the dates closer."""
    readings = [_sorted({p: p.rank for p in named}, cycle), _sorted({p: p.other_rank for p in named}, cycle)]
    pairs = [(int(a), int(b)) for text in named.values() for a, b in _DAY_AND_MONTH.findall(text)]
    day_first, month_first = (any(pair[i] > 12 for pair in pairs) for i in (0, 1))
    if day_first != month_first:
        return readings[month_first]
    spans = [(ranks[-1] - ranks[0]) % (cycle or 10**9) for _, ranks in readings]
    if spans[0] == spans[1] and readings[0][0] != readings[1][0]:
        unclear = quoted(named[next(period for period in named if period.rank != period.other_rank)])
        raise InputError(f"The date {unclear} could start with the day or the month, so write dates as 2025-03-31.")
    return readings[spans.index(min(spans))]


def _sorted(ranks: dict[Period, int], cycle: int | None) -> tuple[list[Period], list[int]]:
    """A week may start on any day: where the file goes once round a cycle, its own order stands."""
    first = next(iter(ranks.values()))
    turned = [(rank - first) % cycle for rank in ranks.values()] if cycle else None
    periods = list(ranks) if turned and turned == sorted(turned) else sorted(ranks, key=ranks.__getitem__)
    return periods, [ranks[period] for period in periods]


def _check_numbering(numbers: Sequence[int], what: str) -> None:
    first = numbers[0] if numbers[0] == 0 or numbers[0] > 1900 else 1  # the large ones are years
    for expected, found in enumerate(numbers, first):
        if found != expected:
            rule = "must be numbered from 0 or 1 without gaps"
            raise InputError(f"The periods of the {what} {rule}, but {what}_{expected} is missing.")
