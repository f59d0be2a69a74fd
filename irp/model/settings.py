"""A setting is declared once, beside its field. Its check, flag, widget, link, column and row in the manual follow.

pc: Annotated[float, Setting("Pc", "The chance that two parents are crossed.", high=1)] = 0.5
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from enum import StrEnum
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

import numpy as np

from irp.model.errors import InputError, choice, number, show, whole_number


@dataclass(frozen=True)
class Setting:
    title: str
    about: str
    low: float = 0
    high: float = math.inf
    unset: str = ""  # what happens if it is None
    follows: Callable[[Any, Any], Any] | None = None  # its value in that case, from the settings and the instance
    phrase: str | Callable[[Any], str] = ""  # for a legend, such as "{} threads". By default its title and its value
    read_by: tuple[str, ...] = ()  # the algorithms, unless all of them read it
    tries: str = ""  # the values that a sweep starts with. Without any, a sweep cannot vary it
    span: tuple[float, ...] = ()  # the ends between which a study tunes a number; by default those of `tries`
    slider: float = 0  # where its slider ends, if it has one
    step: float | None = None
    check: Callable[[Any], Any] | None = None  # for a value that is more than a number, a choice or a switch

    # These come from the field.
    name: str = ""
    kind: Any = None
    default: Any = None

    @property
    def is_number(self) -> bool:
        return self.kind in (int, float)

    @property
    def choices(self) -> list[Any]:
        return list(self.kind) if isinstance(self.kind, type) and issubclass(self.kind, StrEnum) else []

    def is_read_by(self, algorithm: str) -> bool:
        return algorithm in self.read_by or not self.read_by

    def in_words(self, value: Any) -> str:
        if value is None:
            return f"{self.title} not set"
        if callable(self.phrase):
            return self.phrase(value)
        text = f"{value:,}" if self.kind is int else written(value)
        return self.phrase.format(text) if self.phrase else f"{self.title} {text}"

    def checked(self, value: object) -> Any:
        if value is None and self.default is None:
            return None
        if self.check:
            return self.check(value)
        if self.choices:
            return choice(value, self.kind, self.title, self.name)
        if self.kind is bool:
            if not isinstance(value, bool | np.bool_):
                raise InputError(f"{self.title} must be True or False, not {value!r}.", self.name)
            return bool(value)
        as_number: Any = whole_number if self.kind is int else number
        return as_number(value, self.title, self.name, self.low, self.high)


@cache
def settings_of(record: type) -> dict[str, Setting]:
    """Of a dataclass, in the order of its fields."""
    found = {}
    for field in fields(record):
        assert get_origin(field.type) is Annotated, f"{field.name} is not declared as a Setting"
        written, setting = get_args(field.type)
        kinds = get_args(written) if get_origin(written) in (Union, UnionType) else (written,)
        kind = next(kind for kind in kinds if kind is not NoneType)
        found[field.name] = replace(setting, name=field.name, kind=kind, default=field.default)
    return found


def check_settings(record: object) -> None:
    """For the `__post_init__` of a frozen dataclass."""
    for name, setting in settings_of(type(record)).items():  # type: ignore[arg-type]
        object.__setattr__(record, name, setting.checked(getattr(record, name)))


def written(value: Any) -> str:
    """A setting's value, as a command or a link takes it."""
    if isinstance(value, float):
        return show(value) if float(show(value)) == value else repr(value)
    return str(value).lower() if isinstance(value, bool) else str(value)
