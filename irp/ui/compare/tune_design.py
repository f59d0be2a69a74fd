"""The study that the Tune view's controls describe."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from irp.algorithms import method_of
from irp.experiments.tuning import example
from irp.experiments.tuning.dials import Dial
from irp.experiments.tuning.family import DEFAULT_COUNT, Family
from irp.experiments.tuning.study import DEFAULT_EFFORT, Study
from irp.keeping.tuning import KeptTuning
from irp.model import InputError, Parameters
from irp.model.generator import Recipe, generate_family
from irp.ui.benchmark.sources import latest_zip
from irp.ui.state.choice import entry_for, entry_of, is_on_offer
from irp.ui.state.tab import current_tab

GENERATED, PICKED, ZIP = SOURCES = ("Generated", "Picked", "Zip")
MOST_TRIALS = 400
MOST_INSTANCES = 60
MOST_CUSTOMERS = 200  # of generated ones
MOST_PERIODS = 12
LEAST_EFFORT, MOST_EFFORT = 0.01, 30.0

_SAMPLES = ("market-towns", "kotka-groceries", "gas-bottles", "milk-round", "heating-oil", "vending-machines")
NO_LIMITS: dict[str, Any] = {"effort": None, "generations": None, "time_limit": None}


@dataclass(frozen=True)
class TuneDesign:
    source: str = GENERATED
    recipe: Recipe = example.RECIPE
    count: int = DEFAULT_COUNT
    picked: tuple[str, ...] = _SAMPLES  # the keys of instances
    tune: tuple[str, ...] = example.TUNED  # as `Dial.parse` reads them
    trials: int = example.TRIALS
    effort: float = DEFAULT_EFFORT
    base: Parameters = example.BASELINE

    @staticmethod
    def of(kept: KeptTuning, design: "TuneDesign") -> "TuneDesign":
        """The one that made this study. Instances that are no longer on offer leave `design` its own."""
        study = kept.study
        if kept.recipe:
            design = replace(design, source=GENERATED, recipe=kept.recipe, count=len(study.family.instances))
        elif all(keys := [entry_for(instance).key for instance in study.family.in_order]):
            design = replace(design, source=PICKED, picked=tuple(keys))
        else:
            design = replace(design, source=ZIP)
        tune = tuple(dial.brief for dial in study.dials)
        design = replace(design, tune=tune, trials=study.size, base=study.base.replace(**NO_LIMITS))
        return replace(design, effort=study.base.effort or design.effort).within_limits()

    def within_limits(self) -> "TuneDesign":
        """Saved work and links may ask for more than the controls offer."""
        customers, periods = min(self.recipe.customers, MOST_CUSTOMERS), min(self.recipe.periods, MOST_PERIODS)
        return replace(
            self,
            recipe=self.recipe.replace(customers=customers, periods=periods),
            count=min(self.count, MOST_INSTANCES),
            trials=min(self.trials, MOST_TRIALS),
            effort=min(max(self.effort, LEAST_EFFORT), MOST_EFFORT),
        )

    @property
    def tuned(self) -> tuple[str, ...]:
        """Without what the baseline's algorithm does not read. If that leaves nothing, its own dials."""
        names = [Dial.parse(text).name for text in self.tune]
        read = (text for text, name in zip(self.tune, names, strict=True) if name in self.base.in_use)
        return tuple(read) or method_of(self.base).dials

    @property
    def picked_on_offer(self) -> list[str]:
        return [*filter(is_on_offer, self.picked)]

    def kept(self) -> KeptTuning:
        """A new study. Raises InputError if the controls describe none."""
        study = Study.new(self._family(), self.base.replace(effort=self.effort), self.tuned, self.trials)
        return KeptTuning(study, self.recipe if self.source == GENERATED else None)

    def describes(self, study: Study) -> bool:
        """Whatever its number of trials."""
        with suppress(InputError):
            new = self.kept().study
            prints = [[instance.fingerprint for instance in each.family.instances] for each in (new, study)]
            return (new.base, new.dials, prints[0]) == (study.base, study.dials, prints[1])
        return False

    def _family(self) -> Family:
        if self.source == GENERATED:
            subject = self.recipe, self.count
            return current_tab().memo(Family, subject, lambda: Family.of(generate_family(*subject)))
        if self.source == ZIP:
            instances, remedy = list(latest_zip().instances.values()), "Upload a zip of instances"
        else:
            instances, remedy = [entry_of(key).instance for key in self.picked_on_offer], "Pick at least one instance"
        if not instances:
            raise InputError(f"{remedy} in the sidebar.")
        if (count := len(instances)) > MOST_INSTANCES:
            raise InputError(f"That is {count:,} instances: above {MOST_INSTANCES}, use irp tune in a terminal.")
        return current_tab().memo(Family, instances, lambda: Family.of(instances))
