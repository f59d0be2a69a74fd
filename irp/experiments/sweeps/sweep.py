"""A sweep: every combination of one or two parameters' values, with the same seeds, on each instance."""

import math
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from typing import Any

from irp.algorithms import check_runs
from irp.experiments.running.records import Job, with_seeds
from irp.experiments.sweeps.axes import TITLES, Axis, value_text
from irp.model import Algorithm, InputError, Instance, Parameters
from irp.model.errors import number
from irp.model.parameters import SETTINGS
from irp.model.wording import counted, listed

MAX_SETTINGS = 400
MAX_JOBS = 200_000
DEFAULT_RUNS = 10
DEFAULT_TARGET = 1.0  # a run succeeds if it comes within this many percent of the reference cost
MAX_TARGET = 1000.0

Setting = tuple[Any, ...]  # one value of each axis


@dataclass(frozen=True, kw_only=True)
class Sweep:
    instances: tuple[Instance, ...]
    axes: tuple[Axis, ...]
    runs: int  # of each setting on each instance, with consecutive seeds from the base's
    base: Parameters = field(default_factory=Parameters)  # all that does not vary

    def __post_init__(self) -> None:
        self._check_axes()
        self._check_instances()
        with_seeds(self.base, self.runs)
        if self.total_runs > MAX_JOBS:
            raise InputError(f"That makes {self.total_runs:,} runs, and a sweep may have {MAX_JOBS:,}.", "runs")

    @cached_property
    def settings(self) -> list[Setting]:
        return list(product(*(axis.values for axis in self.axes)))

    @property
    def total_runs(self) -> int:
        return len(self.settings) * len(self.instances) * self.runs

    @property
    def limited_by_time(self) -> bool:
        return self.base.generations is None and self.base.time_limit is not None

    @property
    def size_in_words(self) -> str:
        factors = [counted(len(self.settings), "setting"), counted(self.runs, "seed")]
        if len(self.instances) > 1:
            factors.append(counted(len(self.instances), "instance"))
        return f"{' × '.join(factors)} = {counted(self.total_runs, 'run')}"

    def jobs(self) -> list[Job]:
        """Seed by seed, so that a sweep that is cut short has tried every setting about as often."""
        return [
            Job(instance, self.parameters(setting).replace(seed=seeded.seed), name)
            for seeded in with_seeds(self.base, self.runs)
            for instance, name in zip(self.instances, self._names, strict=True)
            for setting in self.settings
        ]

    def parameters(self, setting: Setting) -> Parameters:
        return self.base.replace(**{axis.name: value for axis, value in zip(self.axes, setting, strict=True)})

    def setting_of(self, parameters: Parameters) -> Setting:
        return tuple(getattr(parameters, axis.name) for axis in self.axes)

    def label(self, setting: Setting) -> str:
        texts = [repr(value_text(value)) if isinstance(value, tuple) else value_text(value) for value in setting]
        return " with ".join(f"{axis.title} {text}" for axis, text in zip(self.axes, texts, strict=True))

    @cached_property
    def _names(self) -> list[str]:
        """The instances' names, numbered where two share one."""
        uses = Counter(instance.name for instance in self.instances)
        names = (instance.name for instance in self.instances)
        return [name if uses[name] == 1 else f"{name} ({place})" for place, name in enumerate(names, 1)]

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
        runs = list(map(self.parameters, self.settings))
        seen: dict[str, str] = {}
        for instance in self.instances:
            check_runs(instance, runs)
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


def check_target(target: object) -> float:
    return number(target, "The target", "target", 0, MAX_TARGET)
