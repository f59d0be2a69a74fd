"""A setting that a study tunes, with the values that it may take."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from irp.experiments.running.records import check_own_names
from irp.formats.messages import quoted
from irp.model import Algorithm, InputError
from irp.model.parameters import BUDGET, SETTINGS
from irp.model.settings import written

TUNABLE = tuple(name for name in SETTINGS if name not in (*BUDGET, "threads"))
MOST_CHOICES = 20
WIDE = 20  # whole numbers whose ends are this many times apart are tried by their order of magnitude

_RANGE, _OR = "..", "/"


@dataclass(frozen=True)
class Dial:
    """It has either `ends` or `choices`. A value's *place* is from 0 to 1 between the ends, or its choice's index."""

    name: str
    ends: tuple[Any, ...] = ()
    choices: tuple[Any, ...] = ()

    @staticmethod
    def of(name: str, values: Any = None) -> "Dial":
        """A pair in a tuple is a range of numbers, and any other list has the choices. None means the usual ones."""
        setting = SETTINGS[name := _tunable(name)]
        values = _usual(name) if values is None else values
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise InputError(f"Give {setting.title} a range such as (0, 1), or a list of values.", "tune")
        checked = tuple(dict.fromkeys(map(setting.checked, given := list(values))))
        check_own_names(map(setting.checked, given), name)
        if None in checked or not 2 <= len(checked) <= MOST_CHOICES:
            raise InputError(f"{setting.title} needs from 2 to {MOST_CHOICES} different values to be tuned.", "tune")
        if setting.is_number and isinstance(values, tuple) and len(given) == 2:
            return Dial(name, ends=tuple(sorted(checked)))
        return Dial(name, choices=checked)

    @staticmethod
    def parse(text: str) -> "Dial":
        """From `pc`, `population=4..40` or `crossover=ox/region`."""
        name, equals, values = text.partition("=")
        setting = SETTINGS[name := _tunable(name)]
        if not equals:
            return Dial.of(name)
        if not setting.is_number:
            return Dial.of(name, [word.strip() for word in values.split(_OR)])
        try:
            numbers = [float(word) for word in values.split(_RANGE if _RANGE in values else _OR)]
        except ValueError:
            numbers = []
        if not numbers or (_RANGE in values and len(numbers) != 2):
            forms = f"{name}=LOW{_RANGE}HIGH or {name}=A{_OR}B{_OR}C"
            raise InputError(f"Write the numbers of {setting.title} as {forms}, not {quoted(values)}.", "tune")
        return Dial.of(name, tuple(numbers) if _RANGE in values else numbers)

    def __str__(self) -> str:
        """As `parse` reads it."""
        return f"{self.name}={(_RANGE if self.ends else _OR).join(map(written, self.ends or self.choices))}"

    @property
    def brief(self) -> str:
        """The same, without values that are the usual ones."""
        return self.name if self == Dial.of(self.name) else str(self)

    @property
    def title(self) -> str:
        return SETTINGS[self.name].title

    def value_at(self, place: float) -> Any:
        """Rounded, since nobody wants a Pc of 0.73182."""
        if self.choices:
            return self.choices[int(place)]
        (low, high), (start, end) = self.ends, map(self._stretched, self.ends)
        value = start + place * (end - start)
        if self.is_wide:
            value = float(f"{math.expm1(value):.2g}")
        digits = None if SETTINGS[self.name].kind is int else 2 - round(math.log10(high - low))
        return min(max(round(value, digits), low), high)

    def place_of(self, value: Any) -> float:
        if self.choices:
            return self.choices.index(value)
        start, end = map(self._stretched, self.ends)
        return (self._stretched(value) - start) / (end - start)

    def allows(self, value: Any) -> bool:
        return value in self.choices if self.choices else value is not None and self.ends[0] <= value <= self.ends[1]

    @property
    def is_wide(self) -> bool:
        return bool(self.ends) and self.ends[1] >= WIDE * max(self.ends[0], 1)

    def _stretched(self, value: float) -> float:
        return math.log1p(value) if self.is_wide else value


def dials_of(tune: str | Iterable[str] | Mapping[str, Any]) -> tuple[Dial, ...]:
    """From text with commas, a list of such texts, or the values for each name."""
    if isinstance(tune, Mapping):
        return tuple(Dial.of(name, values) for name, values in tune.items())
    texts = tune if isinstance(tune, Iterable) and not isinstance(tune, str) else [tune]
    return tuple(Dial.parse(word) for text in texts for word in str(text).split(",") if word.strip())


def _tunable(text: object) -> str:
    name = str(text).strip().lower().replace("-", "_").replace("neighborhood", "neighbourhood")
    if name in TUNABLE:
        return name
    if name in SETTINGS:
        reason = "it is the same for all trials, so that they can be compared"
        raise InputError(f"{SETTINGS[name].title} cannot be tuned: {reason}.", "tune")
    raise InputError(f"A study can tune {', '.join(TUNABLE)}, but not {quoted(str(text).strip())}.", "tune")


def _usual(name: str) -> Any:
    setting = SETTINGS[name]
    if name == "algorithm":
        return [Algorithm.GA, Algorithm.MA]
    if not setting.is_number:
        return setting.tries.split() or [False, True]
    tries = [float(word) for word in setting.tries.split()] or [setting.low, setting.high]
    return setting.span or (min(tries), max(tries))
