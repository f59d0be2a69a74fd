"""The instances of a study: those that it tunes on, and those that it keeps for the test."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from irp.experiments.experiment import check_distinct
from irp.formats.cells.numerals import Numerals
from irp.formats.messages import quoted
from irp.model import InputError, Instance, why_infeasible
from irp.model.generator import MAX_COUNT, Recipe, generate_family
from irp.model.settings import settings_of

DEFAULT_COUNT = 18
FEWEST_RUNS = 8  # of a trial that is not pruned. With fewer instances, each gets several seeds
FEWEST_TEST_RUNS = 20


class Case(NamedTuple):
    """One run's instance, and how far its seed lies beyond the study's. No two cases share a seed."""

    instance: Instance
    number: int


@dataclass(frozen=True)
class Family:
    tuned_on: tuple[Instance, ...]
    unseen: tuple[Instance, ...] = ()  # none only if there is a single instance, which is then tested on new seeds

    @staticmethod
    def of(instances: Sequence[Instance], test: Sequence[Instance] = ()) -> "Family":
        """Without `test`, every third instance is held back, or the second of two."""
        if test:
            return Family(tuple(instances), tuple(test))
        held = range(2, len(instances), 3) or range(1, len(instances))
        rest = (instance for place, instance in enumerate(instances) if place not in held)
        return Family(tuple(rest), tuple(instances[place] for place in held))

    def __post_init__(self) -> None:
        if not self.tuned_on:
            raise InputError("A study needs at least one instance to tune on, or a recipe.", "instances")
        if len(self.instances) > MAX_COUNT:
            raise InputError(f"A study may have {MAX_COUNT:,} instances, not {len(self.instances):,}.", "instances")
        check_distinct(self.instances, "and each may be used once, to tune on or for the test")
        for instance in self.instances:
            if reason := why_infeasible(instance):
                raise InputError(f"{instance.name} has no feasible plan, so leave it out. {reason}", "instances")

    @property
    def instances(self) -> tuple[Instance, ...]:
        return self.tuned_on + self.unseen

    @property
    def in_order(self) -> list[Instance]:
        """As `of` would need them to hold the same ones back."""
        instances = list(self.tuned_on)
        for place, instance in enumerate(self.unseen):
            instances.insert(3 * place + 2, instance)
        return instances

    @property
    def tested_on(self) -> tuple[Instance, ...]:
        return self.unseen or self.tuned_on

    @cached_property
    def cases(self) -> tuple[Case, ...]:
        return _cases(self.tuned_on, FEWEST_RUNS, 0)

    @cached_property
    def test_cases(self) -> tuple[Case, ...]:
        return _cases(self.tested_on, FEWEST_TEST_RUNS, len(self.cases))


def from_recipe(settings: Mapping[str, Any] | None, count: int | None) -> tuple[Instance, ...]:
    """None are drawn without a recipe. Its values may be text."""
    if settings is None:
        if count is not None:
            raise InputError("A count says how many instances a recipe draws, so give a recipe too.", "count")
        return ()
    known, values = settings_of(Recipe), dict[str, Any]()
    for given, value in settings.items():
        if (name := str(given).replace("-", "_")) not in known:
            raise InputError(f"A recipe has {', '.join(known)}, but not {quoted(given)}.", "recipe")
        is_typed = isinstance(value, str) and known[name].is_number
        values[name] = Numerals(".").read(value, known[name].title) if is_typed else value
    return generate_family(Recipe(**values), DEFAULT_COUNT if count is None else count)


def _cases(instances: tuple[Instance, ...], fewest: int, first: int) -> tuple[Case, ...]:
    repeated = instances * math.ceil(fewest / len(instances))
    return tuple(Case(instance, number) for number, instance in enumerate(repeated, first))
