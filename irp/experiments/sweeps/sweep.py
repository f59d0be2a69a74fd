"""A sweep: every combination of some parameters' values, or some named settings, on each instance."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product

from irp.experiments.experiment import Experiment, check_distinct
from irp.experiments.running.records import Record, check_own_names
from irp.experiments.sweeps.axes import TITLES, Axis, value_text
from irp.experiments.sweeps.named import Named
from irp.model import Algorithm, InputError, Parameters
from irp.model.parameters import DEFAULT_OPERATORS, SETTINGS
from irp.model.wording import listed

MAX_SETTINGS = 1000
MAX_JOBS = 200_000
DEFAULT_RUNS = 10


@dataclass(frozen=True, kw_only=True)
class Sweep(Experiment):
    base: Parameters = field(default_factory=Parameters)  # all that does not vary
    named: tuple[Named, ...] = ()  # instead of axes
    settings: Mapping[str, Parameters] = field(init=False)

    def __post_init__(self) -> None:
        if bool(self.axes) == bool(self.named):
            raise InputError("A sweep needs either parameters to vary or named settings, and not both.", "vary")
        if (count := len(self.named) or math.prod(len(axis.values) for axis in self.axes)) > MAX_SETTINGS:
            raise InputError(f"That makes {count:,} settings, and a sweep may have {MAX_SETTINGS:,}.", "vary")
        self._check_axes()
        object.__setattr__(self, "settings", self._listed() if self.named else _grid(self.axes, self.base))
        super().__post_init__()
        self._check_instances()
        if self.total_runs > MAX_JOBS:
            raise InputError(f"That makes {self.total_runs:,} runs, and a sweep may have {MAX_JOBS:,}.", "runs")

    @property
    def subject(self) -> str:
        """What is varied, for a title."""
        return listed([axis.title for axis in self.axes] or self.settings)

    def label_of(self, record: Record) -> str | None:
        """By the varied values alone: an earlier release may have written the others in another way."""
        if self.named:
            return super().label_of(record)
        return label if (label := _label(self.axes, record.parameters)) in self.settings else None

    def _listed(self) -> dict[str, Parameters]:
        settings: dict[str, Parameters] = {}
        for operator in DEFAULT_OPERATORS:
            check_own_names((getattr(each.on(self.base), operator) for each in self.named), operator)
        names_by_values: dict[object, str] = {}
        for each in self.named:
            if each.name in settings:
                raise InputError(f"Two settings are called {each.name}, so rename one.", "setting")
            settings[each.name] = setting = each.on(self.base)
            if (twin := names_by_values.setdefault(tuple(setting.in_use.items()), each.name)) != each.name:
                raise InputError(f"{twin} and {each.name} are the same setting, so change or remove one.", "setting")
        return settings

    def _check_axes(self) -> None:
        names = [axis.name for axis in self.axes]
        for name in names:
            if names.count(name) > 1:
                raise InputError(f"{TITLES[name]} is varied twice: list all its values once.", "vary")
            _check_read(name, self.base)
        if {"neighbourhoods", "vns_depth", "threads"} & set(names) and "pvns" not in names and self.base.pvns == 0:
            raise InputError("With Pvns 0 the VNS never runs and no neighbourhood is ever used, so raise Pvns.", "pvns")

    def _check_instances(self) -> None:
        if not self.instances:
            raise InputError("A sweep needs at least one instance.", "instances")
        for (name, label), reason in self.skipped.items():
            raise InputError(f"{label} cannot run on {name}. " * bool(self.named) + reason, "algorithm")
        check_distinct(self.instances, "whose runs would count twice")


def grid_of(experiment: Experiment) -> Experiment:
    """With the axes that its settings had in their sweep, if they are every combination of some values."""
    settings = list(experiment.settings.values())
    values = {name: tuple(dict.fromkeys(getattr(each, name) for each in settings)) for name in SETTINGS}
    varied = {name: tried for name, tried in values.items() if len(tried) > 1}
    whole = len(settings) == math.prod(map(len, varied.values())) > 1
    if not whole or any(name not in TITLES or None in tried for name, tried in varied.items()):
        return experiment
    axes = tuple(Axis(name, tried) for name, tried in varied.items())
    return replace(experiment, axes=axes, settings=_grid(axes, settings[0]))


def _grid(axes: Sequence[Axis], base: Parameters) -> dict[str, Parameters]:
    names, grid = [axis.name for axis in axes], product(*(axis.values for axis in axes))
    settings = (base.replace(**dict(zip(names, values, strict=True))) for values in grid)
    return {_label(axes, setting): setting for setting in settings}


def _label(axes: Sequence[Axis], setting: Parameters) -> str:
    values = (getattr(setting, axis.name) for axis in axes)
    texts = [repr(value_text(value)) if isinstance(value, tuple) else value_text(value) for value in values]
    joint = " with " if len(axes) == 2 else ", "
    return joint.join(f"{axis.title} {text}" for axis, text in zip(axes, texts, strict=True))


def _check_read(name: str, base: Parameters) -> None:
    if name not in base.in_use:
        readers = listed([Algorithm(reader).label for reader in SETTINGS[name].read_by], "or")
        raise InputError(
            f"{TITLES[name]} is not a setting of {base.algorithm.label}, so choose {readers}.", "algorithm"
        )
