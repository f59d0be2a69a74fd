"""Experiments, with the runs that they have so far: sweeps, benchmarks, and many seeds of a simulation."""

from codecs import BOM_UTF8
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import Field

from irp.experiments.experiment import Experiment
from irp.experiments.running.run_log import parse_records, records_csv
from irp.experiments.sweeps.axes import Axis, parse_axis
from irp.experiments.sweeps.named import Named, parse_named
from irp.experiments.sweeps.questions import QUESTIONS, Design
from irp.experiments.sweeps.sweep import Sweep
from irp.formats.documents import Record, Whole, json_bytes
from irp.formats.runs.run_json import parameters_from
from irp.keeping.content import (
    DETAILS,
    Content,
    Files,
    Kind,
    Label,
    digest,
    digested,
    instance_file,
    read,
    read_instance,
    read_record,
    subject_of,
)
from irp.model import InputError, Instance
from irp.model.neighbourhoods import ALL_NEIGHBOURHOODS, Neighbourhoods
from irp.model.wording import counted

TABLE = "runs.csv"
INSTANCES = "instances.jsonl"  # one a line: a benchmark may have more than saved work has room for as files


@dataclass(frozen=True)
class KeptExperiment(Content):
    """Its runs are the rows of one file, which gains a row as each ends."""

    experiment: Any
    records: tuple[Any, ...] = ()

    @property
    def total(self) -> int:
        return self.experiment.total_runs

    def so_far(self, done: int) -> str:
        return counted(self.total, "run") if done >= self.total else f"{done:,} of {counted(self.total, 'run')}"

    def row(self, record: Any) -> tuple[str, bytes]:
        """The file that it is added to, and its line."""
        return TABLE, records_csv([record]).partition(b"\n")[2]

    def _table(self) -> Files:
        """Always marked as UTF-8, since a row that is added later may be the first with an accent."""
        return {TABLE: BOM_UTF8 + records_csv(self.records).removeprefix(BOM_UTF8)}


class _Sweep(Record):
    instances: Annotated[Whole, Field(ge=1, le=1000)]
    vary: list[str]
    named: list[str] = Field(default_factory=list)
    seeds: Whole
    parameters: dict[str, Any]
    all_neighbourhoods: str = "swap+2-opt+or-opt+customer+group+period"

    def as_meant(self, name: str, value: Any) -> Any:
        """The word "all" must not take in a neighbourhood that was added after the sweep was run."""
        then = Neighbourhoods.of(self.all_neighbourhoods)
        return [move for move in value if move in then] if name == "neighbourhoods" and value else value


class KeptSweep(KeptExperiment):
    kind = Kind.SWEEP
    main_file = TABLE

    experiment: Sweep

    @property
    def label(self) -> Label:
        sweep, others = self.experiment, len(self.experiment.instances) - 1
        asked = (question.title for question in QUESTIONS if question.design == Design.of(sweep))
        varied = " × ".join(f"{axis.title} {', '.join(axis.labels)}" for axis in sweep.axes)
        what = next(asked, None) or varied or sweep.subject
        name = f"{what} · {sweep.instances[0].name}" + f" and {others} more" * bool(others)
        return Label(name, self.so_far(len(self.records)), subject_of(sweep.instances[0]), sweep_digest(sweep))

    def files(self) -> Files:
        sweep = self.experiment
        details = {"instances": len(sweep.instances), "vary": _varied(sweep), "seeds": sweep.runs}
        details |= {"all_neighbourhoods": "+".join(ALL_NEIGHBOURHOODS)}
        details |= {"named": _named(sweep)} if sweep.named else {}
        return {
            DETAILS: json_bytes(details | {"parameters": vars(sweep.base)}),
            **self._table(),
            **{f"instance-{place}.json": instance_file(each) for place, each in enumerate(sweep.instances, 1)},
        }

    @classmethod
    def of_files(cls, files: Files) -> Self:
        details = read_record(files, _Sweep)
        instances = tuple(read_instance(files, f"instance-{place + 1}.json") for place in range(details.instances))
        axes = tuple(
            Axis(axis.name, tuple(details.as_meant(axis.name, value) for value in axis.values))
            for axis in map(parse_axis, details.vary)
        )
        named = tuple(
            Named(each.name, tuple((name, details.as_meant(name, value)) for name, value in each.changes))
            for each in map(parse_named, details.named)
        )
        base = parameters_from(details.parameters)
        sweep = Sweep(instances=instances, axes=axes, named=named, runs=details.seeds, base=base)
        return cls(sweep, _records_of(sweep, files))


def sweep_digest(sweep: Sweep) -> str:
    fingerprints = [instance.fingerprint for instance in sweep.instances]
    return digest(fingerprints, _varied(sweep) or _named(sweep), sweep.runs, digested(sweep.base))


def _varied(sweep: Sweep) -> list[str]:
    return [f"{axis.name}={','.join(axis.labels)}" for axis in sweep.axes]


def _named(sweep: Sweep) -> list[str]:
    return [f"{each.name}:{each.words}" for each in sweep.named]


class _Benchmark(Record):
    total: Annotated[Whole, Field(ge=0)]
    name: str = "Benchmark"
    settings: str = ""
    instances: list[str] = Field(default_factory=list)
    seeds: Whole = 1
    parameters: dict[str, dict[str, Any]] = Field(default_factory=dict)


@dataclass(frozen=True)
class KeptBenchmark(KeptExperiment):
    kind = Kind.BENCHMARK
    main_file = TABLE

    experiment: Experiment
    stated: _Benchmark | None = None  # if it was stored without its instances, and so cannot be finished

    @property
    def total(self) -> int:
        return self.stated.total if self.stated else super().total

    @property
    def label(self) -> Label:
        benchmark, about = self.experiment, self.so_far(len(self.records))
        if self.stated:
            return Label(self.stated.name, about, "", self.stated.settings)
        name = f"{', '.join(benchmark.settings)} on {counted(len(benchmark.instances), 'instance')}"
        return Label(name, about, "", benchmark_digest(benchmark))

    def files(self) -> Files:
        benchmark, label = self.experiment, self.label
        details: dict[str, Any] = {"name": label.name, "settings": label.settings, "total": self.total}
        if self.stated:
            return {DETAILS: json_bytes(details), **self._table()}
        details |= {"instances": benchmark.names, "seeds": benchmark.runs}
        details |= {"parameters": {name: vars(setting) for name, setting in benchmark.settings.items()}}
        return {DETAILS: json_bytes(details), **self._table(), INSTANCES: instance_lines(benchmark.instances)}

    @classmethod
    def of_files(cls, files: Files) -> Self:
        details = read_record(files, _Benchmark)
        if not details.instances:
            return cls(Experiment.of_records(records := _records(files)), records, details)
        instances = read_instance_lines(files)
        if not len(instances) == len(details.instances) == len(set(details.instances)):
            raise InputError(f"{INSTANCES} does not have one line for each instance that {DETAILS} names.")
        settings = {label: parameters_from(each) for label, each in details.parameters.items()}
        benchmark = Experiment(
            instances=instances, names=tuple(details.instances), settings=settings, runs=details.seeds
        )
        return cls(benchmark, _records_of(benchmark, files))


def instance_lines(instances: Iterable[Instance]) -> bytes:
    return b"".join(instance_file(each).replace(b"\n", b"") + b"\n" for each in instances)


def read_instance_lines(files: Files) -> tuple[Instance, ...]:
    lines = filter(bytes.strip, read(files, INSTANCES, bytes.splitlines))
    return tuple(read_instance({INSTANCES: line}, INSTANCES) for line in lines)


def benchmark_digest(benchmark: Experiment) -> str:
    seeded = (
        each.replace(seed=each.seed + run) for run in range(benchmark.runs) for each in benchmark.settings.values()
    )
    return digest([each.fingerprint for each in benchmark.instances], [digested(each) for each in seeded])


def _records(files: Files) -> tuple[Any, ...]:
    return read(files, TABLE, lambda data: tuple(parse_records(data, "the table")))


def _records_of(experiment: Experiment, files: Files) -> tuple[Any, ...]:
    records, fingerprints = _records(files), {instance.fingerprint for instance in experiment.instances}
    for number, record in enumerate(records, 1):  # any other run would be left out of the statistics in silence
        if record.fingerprint not in fingerprints or experiment.label_of(record) is None:
            raise InputError(f"Run {number} of {TABLE} does not belong to its instances and settings.")
    return records
