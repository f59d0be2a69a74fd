"""Numbers as people write them: 0.03, .03, 0,03, 1 250, 1.250,5, $0.03 and 20 kg."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from irp.formats.messages import quoted
from irp.model import InputError

_SPACES = " \u00a0\u202f\u2009'’"  # these can only separate thousands


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{thousands}{_SPACES}]\d{{3}})+)"
    return re.compile(rf"[+\-−]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?", re.ASCII)


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
PLAIN = re.compile(r"\d{1,15}(?:\.\d+)?", re.ASCII)

_FULL_WIDTH = {wide: wide - 0xFEE0 for wide in range(0xFF0B, 0xFF1A)}  # the digits and signs of Japanese keyboards
_CURRENCY = r"[a-z]{0,2}[$¢£¥￥₠-₿฿]|eur|usd|gbp|chf|jpy|cad|aud|inr|try|tl|pln|zł|czk|kč|huf|[sdn][eko]k|kr\.?|rs\.?"
# A closed list, since "5k" is not 5, and "2O" is a typing error.
MEASURES = (
    r"kgs?|t|tonnes?|tons?|lbs?|l|litres?|liters?|gal|kl|hl|mt|bbl|m3|m³|units?|pcs|pieces|pallets?|boxes|cases|crates"
)
_WITH_UNIT = re.compile(
    rf"(?:(?P<before>{_CURRENCY})\s*)?(?P<amount>[+\-−]?[\d.,][\d.,{_SPACES}eE+\-]*?)\s*"
    rf"(?P<after>{_CURRENCY}|{MEASURES}|km|mi|miles|min|(?<=\s)m|°)?",
    re.IGNORECASE,
)


def split_unit(text: str) -> tuple[str, str]:
    """ "€ 0,03" is "0,03" and "€". Any other text comes back whole."""
    text = text if text.isascii() else text.translate(_FULL_WIDTH)
    if len(text) > 40 or PLAIN.fullmatch(text) or not (match := _WITH_UNIT.fullmatch(text)):
        return text, ""
    return match["amount"], (match["before"] or match["after"] or "").lower()


def _readings(text: str) -> dict[str, float]:
    """The value under each decimal mark with which the text makes sense."""
    if text.isascii() and text.isdigit():
        return dict.fromkeys(_PATTERNS, float(text))
    return {
        mark: float(re.sub(rf"[^\deE+\-{mark}]", "", text.replace("−", "-")).replace(",", "."))
        for mark, pattern in _PATTERNS.items()
        if pattern.fullmatch(text)
    }


def is_number(text: str) -> bool:
    return any(pattern.fullmatch(text) for pattern in _PATTERNS.values())


@lru_cache(maxsize=2**14)
def is_amount(text: str) -> bool:
    """A number, perhaps with its unit or as a percentage."""
    return is_number(split_unit(text.removesuffix("%").rstrip())[0])


@dataclass(frozen=True)
class Numerals:
    """Reads the numbers of one file. "1,250" is 1250 or 1.25, so the file's other numbers have to tell which."""

    decimal_mark: str | None

    @classmethod
    def of(cls, texts: Iterable[str], *, point_is_usual: bool) -> "Numerals":
        """`point_is_usual`: in this kind of file "1.250" is 1.25 unless some number has a comma in it."""
        marked = [text for text in texts if "." in text or "," in text]
        if point_is_usual and not any("," in text and is_number(text) for text in marked):
            return cls(".")
        shown = {mark for text in marked if len(readings := _readings(text)) == 1 for mark in readings}
        return cls(shown.pop() if len(shown) == 1 else None)

    def read(self, text: str | float, label: str) -> float:
        if not isinstance(text, str):  # a cell in which Excel holds a number
            return text
        readings = _readings(text)
        if not readings:
            found = f"not {quoted(text)}" if text else "but it is missing"
            raise InputError(f"{label} must be a number, {found}.")
        if self.decimal_mark in readings:
            value = readings[self.decimal_mark]
        elif len(set(readings.values())) == 1:
            value = readings.popitem()[1]
        else:
            small, large = sorted(readings.values(), key=abs)
            raise InputError(f"{label}, {quoted(text)}, could be {small:g} or {large:g}: write {text}0 or {large:g}.")
        if not math.isfinite(value):
            raise InputError(f"{label} must be a finite number, not {quoted(text)}.")
        return value


def plain(amount: float) -> int | float:
    """For writing: 90 and not 90.0, and otherwise every digit, so that it reads back equal."""
    return int(amount) if float(amount).is_integer() and abs(amount) < 2**53 else float(amount)
