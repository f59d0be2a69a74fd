"""What the searches leave: runs, proofs and races."""

from dataclasses import dataclass
from typing import Self

from irp.algorithms.labels import describe_settings
from irp.experiments.race import MOST_RACERS, Race, verdict
from irp.formats import parse_run, run_bytes
from irp.keeping.content import (
    Content,
    Files,
    Kind,
    Label,
    digest,
    digested,
    read,
    subject_of,
)
from irp.model import InputError, Instance, Parameters, Result, Status
from irp.reports.words import price_words

RUN = "run.json"


def comparable(parameters: Parameters) -> Parameters:
    """For telling runs apart. Threads change only the speed, so they are a difference only under a time limit."""
    own = Parameters(**parameters.in_use)
    return own if own.time_limit else own.replace(threads=1)


def settings_digest(*resolved: Parameters) -> str:
    return digest(*(digested(comparable(parameters)) for parameters in resolved))


@dataclass(frozen=True)
class KeptRun(Content):
    """A run of the exact method is a proof."""

    main_file = RUN

    result: Result

    @property
    def kind(self) -> Kind:  # type: ignore[override]
        return Kind.PROOF if self.result.parameters.algorithm.proves else Kind.RUN

    @staticmethod
    def name_for(instance: Instance, parameters: Parameters) -> str:
        method = "Proof" if parameters.algorithm.proves else parameters.algorithm.label
        return f"{method} on {instance.name}"

    @property
    def label(self) -> Label:
        result, instance = self.result, self.result.instance
        outcome = price_words(instance, result.cost) if result.cost else "No plan"
        if result.status is Status.OPTIMAL:
            outcome += ", proven optimal"
        elif result.history and result.history[-1].progress < 1 and result.bound is None:
            outcome += f" at generation {result.generations:,}"
        about = f"{outcome} · {describe_settings(result.parameters)}"
        return Label(
            self.name_for(instance, result.parameters), about, subject_of(instance), settings_digest(result.parameters)
        )

    @property
    def empty(self) -> bool:
        return not self.result.history

    def files(self) -> Files:
        return {RUN: run_bytes(self.result)}

    @classmethod
    def of_files(cls, files: Files) -> Self:
        return cls(read(files, RUN, parse_run))


@dataclass(frozen=True)
class KeptRace(Content):
    kind = Kind.RACE

    results: tuple[Result, ...]

    @property
    def race(self) -> Race:
        racers = tuple(result.parameters for result in self.results)
        instance, limits = self.results[0].instance, racers[0]
        if limits.effort:  # HAIR then has a time limit too
            return Race(instance=instance, racers=racers, effort=limits.effort)
        return Race(instance=instance, racers=racers, generations=limits.generations, seconds=limits.time_limit)

    @property
    def label(self) -> Label:
        race, costs = self.race, [result.cost.total if result.cost else None for result in self.results]
        about = verdict(race.labels, costs, race.instance.units.cost)
        return Label(f"Race on {race.instance.name}", about, subject_of(race.instance), race_digest(race))

    @property
    def empty(self) -> bool:
        return not any(result.history for result in self.results)

    def files(self) -> Files:
        return {f"racer-{place}.json": run_bytes(result) for place, result in enumerate(self.results, 1)}

    @classmethod
    def of_files(cls, files: Files) -> Self:
        names = [name for place in range(1, MOST_RACERS + 1) if (name := f"racer-{place}.json") in files or place < 3]
        kept = cls(tuple(read(files, name, parse_run) for name in names))
        if any(result.instance != kept.race.instance for result in kept.results):
            raise InputError("The runs of the race are not on one instance.")
        return kept


def race_digest(race: Race) -> str:
    return settings_digest(*(racer.resolved(race.instance) for racer in race.racers))
