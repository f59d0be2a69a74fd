"""Lengths of time as people write them: 90, 90 min, 1.5 h, 1:30, 1h30, 1 h 30 min, and 6:00-14:30 for a shift."""

import re
import unicodedata

from irp.formats.cells.numerals import Numerals, is_number
from irp.formats.cells.rows import Cell, text_of
from irp.formats.messages import quoted
from irp.model import InputError
from irp.model.units import tidy

MINUTES_IN = {"hours": 60.0, "minutes": 1.0, "seconds": 1 / 60}
DAY = 24 * 60
LONGEST_STOP = 4 * 60  # at a place, "6:00" is likelier to be a time of day, and "12:30" minutes and seconds

_WORDS = {"hours": r"h|hrs?|hours?", "minutes": r"mins?|minutes?", "seconds": r"s|secs?|seconds?"}
_HOURS, _MINUTES, _SECONDS = (f"(?:{words})\\.?" for words in _WORDS.values())
_CLOCK = re.compile(rf"(\d{{1,3}}):([0-5]\d)(?::([0-5]\d))?(?: ?([ap])m| ?{_HOURS})?")
_HOURS_AND_MINUTES = re.compile(rf"(\d{{1,3}}) ?{_HOURS} ?([0-5]?\d) ?(?:{_MINUTES}|m)?")
_WITH_UNIT = re.compile(rf"([\d.,]+) ?(?:({_HOURS})|({_MINUTES}|m)|({_SECONDS}))")
_UNTIL = re.compile(r" ?(?:[-–]|\bto\b) ?")
_EXCEL_DAY = "1 day, 0:00:00"  # its 24:00


def time_unit_in(heading: str) -> str:
    """ "hours", of "Shift (h)". Nothing if it names none."""
    words = re.findall(r"[^\W\d_]+(?:'s)?", heading[:200].casefold().replace("(s)", " sec"))
    return next((unit for word in reversed(words) for unit, known in _WORDS.items() if re.fullmatch(known, word)), "")


def is_bare(cell: Cell) -> bool:
    """A number that does not say its unit."""
    return not isinstance(cell, str) or is_number(_tidied(cell))


def is_duration(text: str) -> bool:
    text = _tidied(text)
    if match := _WITH_UNIT.fullmatch(text):
        return is_number(match[1])
    return is_number(text) or _in_parts(text) is not None


def is_stop_time(text: str) -> bool:
    text = _tidied(text)
    if ":" in text:
        return bool(_CLOCK.fullmatch(text)) and (_in_parts(text) or 0) < LONGEST_STOP
    return is_duration(text)


def minutes_of(cell: Cell, label: str, unit: str = "", numerals: Numerals | None = None) -> float:
    """`unit` is that of a bare number."""
    numerals = numerals or Numerals(".")
    if is_bare(cell):
        amount = numerals.read(_tidied(cell) if isinstance(cell, str) else cell, label)
        return amount if unit in ("", "minutes") else tidy(amount * MINUTES_IN[unit])
    if match := _WITH_UNIT.fullmatch(text := _tidied(text_of(cell))):
        own = next(each for each, found in zip(_WORDS, match.groups()[1:], strict=True) if found)
        return minutes_of(numerals.read(match[1], label), label, own)
    if (minutes := _in_parts(text)) is None:
        found = f"not {quoted(cell)}" if cell else "but it is missing"
        raise InputError(f"{label} must be a length of time, such as 90 min, 1.5 h or 1:30, {found}.")
    return minutes


def stop_minutes(cell: Cell, label: str, unit: str = "", numerals: Numerals | None = None) -> float:
    minutes = minutes_of(cell, label, unit, numerals)
    if isinstance(cell, str) and not is_stop_time(cell):
        raise InputError(f"{label}, {quoted(cell)}, may be a time of day: write how long it takes, such as 15 min.")
    return minutes


def shift_unit(cells: list[Cell], heading: str) -> str:
    """Nobody works for 8 minutes, or for 480 hours."""
    whole = [float(re.split(r"\D", _tidied(text_of(cell)))[0] or 0) for cell in cells if is_bare(cell)]
    return time_unit_in(heading) or ("hours" if whole and max(whole) <= 24 else "minutes")


def between(begins: float, ends: float) -> float:
    """Of two times of day. A night's shift ends before it begins."""
    return (ends - begins) % DAY or DAY


def _tidied(text: str) -> str:
    """Japanese keyboards write wide digits."""
    return " ".join(unicodedata.normalize("NFKC", text[:60]).casefold().split())


def _in_parts(text: str) -> float | None:
    if text == _EXCEL_DAY:
        return DAY
    if match := _CLOCK.fullmatch(text):
        hours = int(match[1]) % 12 + 12 * (match[4] == "p") if match[4] else int(match[1])
        return tidy(60 * hours + int(match[2]) + int(match[3] or 0) / 60)
    if match := _HOURS_AND_MINUTES.fullmatch(text):
        return 60.0 * int(match[1]) + int(match[2])
    if len(ends := _UNTIL.split(text)) == 2 and all(map(_CLOCK.fullmatch, ends)):
        return between(*(_in_parts(end) or 0 for end in ends))
    return None
