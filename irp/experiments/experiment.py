"""An experiment: every setting on every instance, with the same seeds."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from irp.algorithms import why_refused
from irp.algorithms.labels import short_labels
from irp.experiments.running.records import MAX_RUNS, Job, Record
from irp.experiments.sweeps.axes import Axis
from irp.model import InputError, Instance, Measure, Parameters
from irp.model.errors import whole_number
from irp.model.wording import counted


@dataclass(frozen=True, kw_only=True)
class Experiment:
    """A benchmark is one as it stands. A `Sweep` and a `Study` work out their settings for themselves."""

    instances: tuple[Instance, ...]  # none if only its records are at hand
    settings: Mapping[str, Any]  # by their labels: Parameters, or the Scenarios of a study
    runs: int  # of each setting on each instance, with consecutive seeds from the setting's own
    names: tuple[str, ...] = ()  # of the instances in records; by default their own, numbered where two share one
    axes: tuple[Axis, ...] = ()  # if the settings are every combination of these values

    def __post_init__(self) -> None:
        object.__setattr__(self, "runs", whole_number(self.runs, "The number of runs", "runs", 1, MAX_RUNS))
        object.__setattr__(self, "names", self.names or _told_apart(self.instances))
        for setting in self.settings.values():
            setting.replace(seed=setting.seed + self.runs - 1)  # refuses a last seed past the limit

    @staticmethod
    def of_records(records: Iterable[Record]) -> "Experiment":
        settings = {_but_the_seed(record.parameters): record.parameters.replace(seed=1) for record in records}
        labels = short_labels(list(settings.values()))
        return Experiment(instances=(), settings=dict(zip(labels, settings.values(), strict=True)), runs=1)

    def jobs(self) -> list[Any]:
        """Seed by seed, so that an experiment that is cut short has tried every setting about as often."""
        jobs = []
        for run in range(self.runs):
            seeded = {label: setting.replace(seed=setting.seed + run) for label, setting in self.settings.items()}
            for name, instance in zip(self.names, self.instances, strict=True):
                jobs += [
                    self.job(instance, seeded[label], name) for label in seeded if (name, label) not in self.skipped
                ]
        return jobs

    def job(self, instance: Instance, setting: Any, name: str) -> Any:
        return Job(instance, setting, name)

    @cached_property
    def skipped(self) -> dict[tuple[str, str], str]:
        """Why an algorithm refuses an instance, by the instance's name and the setting's label."""
        return {
            (name, label): reason
            for name, instance in zip(self.names, self.instances, strict=True)
            for label, setting in self._searches.items()
            if (reason := why_refused(instance, [setting]))
        }

    def skipped_in_words(self) -> str:
        """Empty if nothing is skipped, and an InputError if everything is."""
        if not self.skipped:
            return ""
        (name, label), reason = next(iter(self.skipped.items()))
        count = sum(skipper == label for _, skipper in self.skipped)
        words = f"{label} skips {counted(count, 'instance')}, such as {name}. {reason}"
        if not self.total_runs:
            raise InputError(words, "algorithm")
        return words

    def label_of(self, record: Record) -> str | None:
        """None for a run with other settings."""
        return self._labels.get(_but_the_seed(record.parameters))

    @property
    def total_runs(self) -> int:
        return (len(self.settings) * len(self.instances) - len(self.skipped)) * self.runs

    @property
    def threads(self) -> int:
        """The most that a run asks for."""
        return max((setting.threads for setting in self._searches.values()), default=1)

    @property
    def measure(self) -> Measure:
        """What its runs get equal amounts of."""
        searches = self._searches.values()
        if all(each.effort for each in searches):
            return Measure.EFFORT
        timed = all(each.generations is None and each.time_limit for each in searches)
        return Measure.TIME if timed else Measure.GENERATIONS

    @property
    def size_in_words(self) -> str:
        factors = [counted(len(self.settings), "setting"), counted(self.runs, "seed")]
        if len(self.instances) > 1:
            factors.append(counted(len(self.instances), "instance"))
        return f"{' × '.join(factors)} = {counted(self.total_runs, 'run')}"

    @property
    def _searches(self) -> dict[str, Parameters]:
        return {label: setting for label, setting in self.settings.items() if isinstance(setting, Parameters)}

    @cached_property
    def _labels(self) -> dict[Hashable, str]:
        return {_but_the_seed(setting): label for label, setting in self._searches.items()}


def check_distinct(instances: Iterable[Instance], why: str) -> None:
    seen: dict[str, str] = {}
    for instance in instances:
        if instance.fingerprint in seen:
            twins = f"{seen[instance.fingerprint]} and {instance.name}"
            raise InputError(f"{twins} are the same problem, {why}.", "instances")
        seen[instance.fingerprint] = instance.name


def _but_the_seed(parameters: Parameters) -> Hashable:
    return tuple(value for name, value in parameters.in_use.items() if name != "seed")


def _told_apart(instances: tuple[Instance, ...]) -> tuple[str, ...]:
    names = [instance.name for instance in instances]
    uses = Counter(names)
    return tuple(name if uses[name] == 1 else f"{name} ({place})" for place, name in enumerate(names, 1))
