"""What the searches leave: runs, proofs, races, sweeps and benchmarks."""

from codecs import BOM_UTF8
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import Field

from irp.algorithms.labels import describe_settings
from irp.experiments.race import MOST_RACERS, Race, verdict
from irp.experiments.running.records import Job
from irp.experiments.running.records import Record as RunRecord
from irp.experiments.running.run_log import parse_records, records_csv
from irp.experiments.sweeps.axes import parse_axis
from irp.experiments.sweeps.questions import QUESTIONS, Design
from irp.experiments.sweeps.sweep import Sweep
from irp.formats import parse_run, run_bytes
from irp.formats.documents import Record, Whole, json_bytes
from irp.formats.runs.run_json import parameters_from
from irp.keeping.content import (
    DETAILS,
    Content,
    Files,
    Kind,
    Label,
    digest,
    instance_file,
    read,
    read_instance,
    read_record,
    subject_of,
)
from irp.model import InputError, Instance, Parameters, Result, Status
from irp.model.wording import counted

RUN = "run.json"
TABLE = "runs.csv"


def comparable(parameters: Parameters) -> Parameters:
    """For telling runs apart. Threads change only the speed, so they are a difference only under a time limit."""
    own = Parameters(**parameters.in_use)
    return own if own.time_limit else own.replace(threads=1)


def settings_digest(*resolved: Parameters) -> str:
    return digest(*(comparable(parameters).in_use for parameters in resolved))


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
        outcome = instance.units.money(result.cost.total) if result.cost else "No plan"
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


class _Sweep(Record):
    instances: Annotated[Whole, Field(ge=1, le=1000)]
    vary: list[str]
    seeds: Whole
    parameters: dict[str, Any]


@dataclass(frozen=True)
class KeptSweep(Content):
    kind = Kind.SWEEP
    main_file = TABLE

    sweep: Sweep
    records: tuple[RunRecord, ...] = ()

    @property
    def label(self) -> Label:
        sweep, others = self.sweep, len(self.sweep.instances) - 1
        asked = (question.title for question in QUESTIONS if question.design == Design.of(sweep))
        what = next(asked, None) or " × ".join(f"{axis.title} {', '.join(axis.labels)}" for axis in sweep.axes)
        name = f"{what} · {sweep.instances[0].name}" + f" and {others} more" * bool(others)
        about = so_far(len(self.records), sweep.total_runs)
        return Label(name, about, subject_of(sweep.instances[0]), sweep_digest(sweep))

    def files(self) -> Files:
        sweep = self.sweep
        details = {"instances": len(sweep.instances), "vary": _varied(sweep), "seeds": sweep.runs}
        return {
            DETAILS: json_bytes(details | {"parameters": vars(sweep.base)}),
            TABLE: table_file(self.records),
            **{f"instance-{place}.json": instance_file(each) for place, each in enumerate(sweep.instances, 1)},
        }

    @classmethod
    def of_files(cls, files: Files) -> Self:
        details, records = read_record(files, _Sweep), _records(files)
        instances = tuple(read_instance(files, f"instance-{place + 1}.json") for place in range(details.instances))
        axes, base = tuple(map(parse_axis, details.vary)), parameters_from(details.parameters)
        sweep = Sweep(instances=instances, axes=axes, runs=details.seeds, base=base)
        fingerprints, settings = {instance.fingerprint for instance in instances}, set(sweep.settings)
        for number, record in enumerate(records, 1):  # any other run would be left out of the statistics in silence
            if record.fingerprint not in fingerprints or sweep.setting_of(record.parameters) not in settings:
                raise InputError(f"Run {number} of {TABLE} does not belong to its sweep.")
        return cls(sweep, records)


def sweep_digest(sweep: Sweep) -> str:
    fingerprints = [instance.fingerprint for instance in sweep.instances]
    return digest(fingerprints, _varied(sweep), sweep.runs, sweep.base.in_use)


def _varied(sweep: Sweep) -> list[str]:
    return [f"{axis.name}={','.join(axis.labels)}" for axis in sweep.axes]


class _Benchmark(Record):
    total: Annotated[Whole, Field(ge=0)]
    name: str = "Benchmark"
    settings: str = ""


@dataclass(frozen=True)
class KeptBenchmark(Content):
    kind = Kind.BENCHMARK
    main_file = TABLE

    name: str
    settings: str
    total: int
    records: tuple[RunRecord, ...] = ()

    @classmethod
    def of_jobs(cls, jobs: Iterable[Job]) -> Self:
        jobs = list(jobs)
        algorithms = ", ".join(dict.fromkeys(job.parameters.algorithm.label for job in jobs))
        instances: dict[str, Instance] = {job.name: job.instance for job in jobs}
        settings = [parameters.in_use for parameters in dict.fromkeys(job.parameters for job in jobs)]
        which = digest([each.fingerprint for each in instances.values()], settings)
        return cls(f"{algorithms} on {counted(len(instances), 'instance')}", which, len(jobs))

    @property
    def label(self) -> Label:
        return Label(self.name, so_far(len(self.records), self.total), "", self.settings)

    def files(self) -> Files:
        details = {"name": self.name, "settings": self.settings, "total": self.total}
        return {DETAILS: json_bytes(details), TABLE: table_file(self.records)}

    @classmethod
    def of_files(cls, files: Files) -> Self:
        details = read_record(files, _Benchmark)
        return cls(details.name, details.settings, details.total, _records(files))


def so_far(done: int, total: int) -> str:
    return counted(total, "run") if done >= total else f"{done:,} of {counted(total, 'run')}"


def table_file(records: Iterable[RunRecord]) -> bytes:
    """Always marked as UTF-8, since a row that is added later may be the first with an accent."""
    return BOM_UTF8 + records_csv(records).removeprefix(BOM_UTF8)


def table_row(record: RunRecord) -> tuple[str, bytes]:
    """The file that it is added to, and its line."""
    return TABLE, records_csv([record]).partition(b"\n")[2]


def _records(files: Files) -> tuple[RunRecord, ...]:
    return read(files, TABLE, lambda data: tuple(parse_records(data, "the table")))
