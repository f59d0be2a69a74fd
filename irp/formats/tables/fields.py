"""What a kind of table declares: its fields, their headings, and what their values look like."""

import re
import unicodedata
from collections.abc import Callable
from difflib import get_close_matches
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from irp.formats.cells.numerals import is_amount
from irp.formats.cells.periods import Period, period_of

Looks = Callable[[str], object]

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_UNIT = re.compile(r"[(\[][^\d()\[\]][^()\[\]]*[)\]]")


class Field(NamedTuple):
    """Headings are listed as for `spelt_out`. "* date" is any heading whose last word is that."""

    key: str
    title: str
    about: str
    usual: str = ""  # headings that say so plainly, besides the key
    possible: str = ""  # those that may mean it. They count only where no column has a usual one
    fits: Looks = is_amount
    shows: Looks | None = None  # values that give the column away under any heading
    series: str = ""  # if it may have a column for each period: the words that stand beside the period
    needed: bool = False  # so "no column" is no answer
    doubt: str = ""  # a pattern in a heading whose amounts may need converting

    @property
    def is_amount(self) -> bool:
        return self.fits is is_amount


class Meaning(NamedTuple):
    key: str
    usual: bool = True
    period: Period | None = None
    mistyped: bool = False


class Kind:
    def __init__(self, name: str, *fields: Field, sheet: str = "") -> None:
        """`sheet` is the title under which we write such a table."""
        self.name, self.sheet, self.fields = name, sheet, {field.key: field for field in fields}
        self._series = {word: field.key for field in fields for word in field.series.split()}
        self._words = {
            "*" * ("*" in heading) + squeezed(heading): Meaning(field.key, usual)
            for usual in (False, True)
            for field in fields
            for heading in spelt_out(f"{field.key},{field.usual}" if usual else field.possible)
        }
        self.meaning = lru_cache(maxsize=4096)(self._meaning)

    def _meaning(self, heading: str) -> Meaning | None:
        words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:200]).casefold().replace("°", "deg")
        if in_series := self._in_series(words):
            return in_series
        if found := self._words.get(re.sub(r"[\W_]", "", words)) or self._words.get(squeezed(words)):
            return found
        if self._series and (period := period_in(words)):
            return Meaning(next(iter(self._series.values())), False, period)
        # "Other" is what we put before a user's column that is not to be taken for one of ours.
        first, *rest = re.findall(r"[^\W_]+", _UNIT.sub("", words)) or [""]
        return self._words.get(f"*{rest[-1]}") if rest and first != "other" else None

    def _in_series(self, words: str) -> Meaning | None:
        telling = [word for word in re.findall(r"[a-z]+", words) if len(word) > 4 or word in self._series]
        for word in telling[:3] if self._series else ():
            if period := period_in(re.sub(rf"{word}[\s_]*(?:(?:in|on|for)\b)?", " ", words, count=1)):
                for meant in get_close_matches(word, self._series, 1, cutoff=0.8):
                    return Meaning(self._series[meant], True, period, mistyped=meant != word)
        return None


def anything(_: str) -> bool:
    return True


def spelt_out(headings: str) -> list[str]:
    """They stand between commas. "max/top (stock)" is any of "max", "top", "max stock" and "top stock"."""
    found: list[str] = []
    for heading in filter(str.strip, headings.split(",")):
        words = (word.strip("()").split("/") + [""] * word.startswith("(") for word in heading.split())
        found += (" ".join(filter(None, phrase)) for phrase in product(*words))
    return found


def squeezed(text: str) -> str:
    """ "Initial stock (kg)" becomes "initialstock"."""
    return re.sub(r"[\W_]", "", _UNIT.sub("", unicodedata.normalize("NFKC", text[:200])).casefold())


def period_in(words: str) -> Period | None:
    return period_of(period_words(words))


def period_words(words: str) -> str:
    """Either in brackets, or beside brackets that hold a unit."""
    inside = (part for inner in _BRACKETS.findall(words) for part in inner.split(","))
    return _BRACKETS.sub(" ", words).strip(" _,:/-") or next(filter(period_of, inside), "")
