"""A parameter that a sweep varies, with its values, as typed and as shown."""

from dataclasses import dataclass
from typing import Any

from irp.experiments.running.records import check_own_names
from irp.model import InputError, Parameters
from irp.model.errors import show
from irp.model.parameters import SETTINGS

TITLES = {name: setting.title for name, setting in SETTINGS.items() if setting.tries}


@dataclass(frozen=True)
class Axis:
    name: str  # a key of TITLES, and a field of Parameters
    values: tuple[Any, ...]

    def __post_init__(self) -> None:
        _check_name(self.name)
        checked = [getattr(Parameters().replace(**{self.name: value}), self.name) for value in self.values]
        if not checked or None in checked:
            raise InputError(f"Give the values of {self.title} to try, separated by commas.", self.name)
        check_own_names(checked, self.name)
        object.__setattr__(self, "values", tuple(dict.fromkeys(checked)))

    @property
    def title(self) -> str:
        return TITLES[self.name]

    @property
    def labels(self) -> list[str]:
        return [value_text(value) for value in self.values]


def parse_axis(text: str) -> Axis:
    """From `pvns=0,0.1,0.5`, `crossover=ox,region` or `neighbourhoods=swap,swap+2-opt,without-group,all`."""
    name, equals, values = text.partition("=")
    if not equals:
        raise InputError(f"Write what to vary as NAME=VALUES, such as pvns=0,0.1,0.5, not {text!r}.", "vary")
    _check_name(name := setting_name(name))
    return Axis(name, tuple(parse_value(name, word.strip()) for word in values.split(",") if word.strip()))


def setting_name(typed: str) -> str:
    return typed.strip().lower().replace("-", "_").replace("neighborhood", "neighbourhood")


def value_text(value: object) -> str:
    """A parameter's value in the form that `parse_axis` reads."""
    return show(value) if isinstance(value, float) else str(value)


def _check_name(name: str) -> None:
    if name == "algorithm":
        raise InputError("To compare algorithms, give named settings such as ga, ma and hair instead.", "vary")
    if name not in TITLES:
        raise InputError(f"A sweep can vary {', '.join(TITLES)}, but not {name!r}.", "vary")


def parse_value(name: str, word: str) -> object:
    try:
        return float(word) if SETTINGS[name].is_number else word
    except ValueError:
        raise InputError(f"{SETTINGS[name].title} must be a number, not {word!r}.", name) from None
