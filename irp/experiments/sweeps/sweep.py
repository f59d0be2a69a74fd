"""A sweep: every combination of one or two parameters' values, with the same seeds, on each instance."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import product

from irp.experiments.experiment import Experiment
from irp.experiments.running.records import Record
from irp.experiments.sweeps.axes import TITLES, value_text
from irp.model import Algorithm, InputError, Parameters
from irp.model.parameters import SETTINGS
from irp.model.wording import listed

MAX_SETTINGS = 400
MAX_JOBS = 200_000
DEFAULT_RUNS = 10


@dataclass(frozen=True, kw_only=True)
class Sweep(Experiment):
    base: Parameters = field(default_factory=Parameters)  # all that does not vary
    settings: Mapping[str, Parameters] = field(init=False)

    def __post_init__(self) -> None:
        self._check_axes()
        names, grid = [axis.name for axis in self.axes], product(*(axis.values for axis in self.axes))
        settings = (self.base.replace(**dict(zip(names, values, strict=True))) for values in grid)
        object.__setattr__(self, "settings", {self._label(setting): setting for setting in settings})
        super().__post_init__()
        self._check_instances()
        if self.total_runs > MAX_JOBS:
            raise InputError(f"That makes {self.total_runs:,} runs, and a sweep may have {MAX_JOBS:,}.", "runs")

    def label_of(self, record: Record) -> str | None:
        """By the varied values alone: an earlier release may have written the others in another way."""
        return label if (label := self._label(record.parameters)) in self.settings else None

    def _label(self, setting: Parameters) -> str:
        values = (getattr(setting, axis.name) for axis in self.axes)
        texts = [repr(value_text(value)) if isinstance(value, tuple) else value_text(value) for value in values]
        return " with ".join(f"{axis.title} {text}" for axis, text in zip(self.axes, texts, strict=True))

    def _check_axes(self) -> None:
        names = [axis.name for axis in self.axes]
        if not 1 <= len(names) <= 2:
            raise InputError(f"A sweep varies one or two parameters, not {len(names)}.", "vary")
        if len(set(names)) < len(names):
            raise InputError(f"{self.axes[0].title} is varied twice: list all its values once.", "vary")
        if (settings := math.prod(len(axis.values) for axis in self.axes)) > MAX_SETTINGS:
            raise InputError(f"That makes {settings:,} settings, and a sweep may have {MAX_SETTINGS}.", "vary")
        for name in names:
            _check_read(name, self.base)
        if {"neighbourhoods", "vns_depth", "threads"} & set(names) and "pvns" not in names and self.base.pvns == 0:
            raise InputError("With Pvns 0 the VNS never runs and no neighbourhood is ever used, so raise Pvns.", "pvns")

    def _check_instances(self) -> None:
        if not self.instances:
            raise InputError("A sweep needs at least one instance.", "instances")
        if self.skipped:
            raise InputError(next(iter(self.skipped.values())), "algorithm")
        seen: dict[str, str] = {}
        for instance in self.instances:
            if instance.fingerprint in seen:
                twins = f"{seen[instance.fingerprint]} and {instance.name}"
                raise InputError(f"{twins} are the same problem, whose runs would count twice.", "instances")
            seen[instance.fingerprint] = instance.name


def _check_read(name: str, base: Parameters) -> None:
    if name not in base.in_use:
        readers = listed([Algorithm(reader).label for reader in SETTINGS[name].read_by], "or")
        raise InputError(
            f"{TITLES[name]} is not a setting of {base.algorithm.label}, so choose {readers}.", "algorithm"
        )
