"""Days of uncertain demand: strategies side by side, many seeds, and a person's game."""

import json
from dataclasses import astuple, dataclass, replace
from functools import cached_property
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, Strict

from irp.experiments.simulations.study import SimulationRecord, Study
from irp.formats.demand import read_demand
from irp.formats.documents import Document, Record, checked, json_bytes, json_document
from irp.formats.plans.plan_json import CustomerNumber, Quantity
from irp.formats.tables.reading import Reading
from irp.keeping.content import (
    DETAILS,
    INSTANCE,
    Content,
    Files,
    Kind,
    Label,
    digest,
    from_options,
    instance_file,
    read,
    read_instance,
    read_record,
    subject_of,
)
from irp.keeping.experiments import KeptExperiment
from irp.keeping.inputs import KeptFile, Purpose
from irp.model import InputError, Instance, Plan
from irp.model.distances import Floats
from irp.model.instance import MAX_DAYS
from irp.model.wording import counted
from irp.simulation.day import SimulationCost, live_through
from irp.simulation.record import Simulation
from irp.simulation.scenario import Scenario, Strategy

_TABLE = "demand-table"
_ROWS = "simulations.jsonl"
_Amount = Annotated[float, Field(ge=0)]


class _Setting(Record):
    scenario: dict[str, Any]
    table: str | None
    choices: dict[str, Any] = Field(default_factory=dict)


@dataclass(frozen=True)
class Setting:
    """All that decides how the days go, but for the strategy."""

    instance: Instance
    scenario: Scenario
    table: KeptFile | None = None  # the true demand

    @cached_property
    def history(self) -> Floats | None:
        return read_demand(self.table.data, self.instance, Reading(), self.table.said.layout) if self.table else None

    @property
    def digest(self) -> str:
        choices = [self.table.choices] if self.table and self.table.choices else []
        return digest(vars(self.scenario), self.table and self.table.label.settings, *choices)

    @property
    def game_digest(self) -> str:
        """The look-ahead is nothing to a person, and a game goes on if it is given more days or fewer."""
        return replace(self, scenario=self.scenario.replace(days=1, look_ahead=None)).digest

    @property
    def words(self) -> str:
        random = f"variation {self.scenario.variation:.0%} · seed {self.scenario.seed}"
        return f"demand from {self.table.name}" if self.table else random

    def scenario_of(self, strategy: Strategy) -> Scenario:
        return self.scenario.replace(strategy=strategy)

    def files(self) -> Files:
        details = {"scenario": vars(self.scenario), "table": self.table and self.table.name}
        details |= {"choices": self.table.choices} if self.table and self.table.choices else {}
        table = {_TABLE: self.table.data} if self.table else {}
        return {INSTANCE: instance_file(self.instance), DETAILS: json_bytes(details), **table}

    @classmethod
    def of_files(cls, files: Files) -> Self:
        details = read_record(files, _Setting)
        table = details.table and KeptFile(details.table, read(files, _TABLE, bytes), Purpose.DEMAND, details.choices)
        return cls(read_instance(files), _scenario(details.scenario), table or None)


@dataclass(frozen=True)
class KeptSimulations(Content):
    kind = Kind.SIMULATION

    setting: Setting
    simulations: tuple[Simulation, ...] = ()  # those strategies that have lived through all the days

    @property
    def label(self) -> Label:
        setting, money = self.setting, self.setting.instance.units.money
        costs = [f"{each.scenario.strategy.label} {money(each.cost.total)}" for each in self.simulations]
        name = f"{counted(setting.scenario.days, 'day')} on {setting.instance.name}"
        return Label(name, " · ".join([*costs, setting.words]), subject_of(setting.instance), setting.digest)

    @property
    def empty(self) -> bool:
        return not self.simulations

    def files(self) -> Files:
        return self.setting.files() | {f"{each.scenario.strategy}.json": _days_file(each) for each in self.simulations}

    @classmethod
    def of_files(cls, files: Files) -> Self:
        setting, names = Setting.of_files(files), [name for each in Strategy if (name := f"{each}.json") in files]
        return cls(setting, tuple(_read_days(files, name, setting) for name in names))


@dataclass(frozen=True)
class KeptGame(Content):
    kind = Kind.GAME

    setting: Setting
    game: Simulation

    @property
    def label(self) -> Label:
        setting, game = self.setting, self.game
        about = f"{game.instance.units.money(game.cost.total)} after {counted(len(game.days), 'day')} · {setting.words}"
        return Label(f"You dispatch on {game.instance.name}", about, subject_of(game.instance), setting.game_digest)

    def files(self) -> Files:
        return self.setting.files() | {"days.json": _days_file(self.game)}

    @classmethod
    def of_files(cls, files: Files) -> Self:
        setting = Setting.of_files(files)
        return cls(setting, _read_days(files, "days.json", setting))


class _Day(Record):
    routes: list[list[Annotated[tuple[CustomerNumber, Quantity], Strict(False)]]]
    demand: list[_Amount]


class _Days(Record):
    scenario: dict[str, Any]
    seconds: _Amount
    days: Annotated[list[_Day], Field(max_length=MAX_DAYS)]


def _days_file(simulation: Simulation) -> bytes:
    """What was decided and what was asked for. The stock and the costs follow from those."""
    days = [{"routes": day.routes, "demand": day.demand[1:].tolist()} for day in simulation.days]
    return json_bytes({"scenario": vars(simulation.scenario), "seconds": simulation.seconds, "days": days})


def _read_days(files: Files, name: str, setting: Setting) -> Simulation:
    written, instance = read_record(files, _Days, name), setting.instance
    scenario, stock, days = _scenario(written.scenario).resolved(instance), instance.start, []
    for number, day in enumerate(written.days):
        (routes,) = Plan.of([day.routes]).periods
        visited = [stop.customer for route in routes for stop in route]
        if len(day.demand) != instance.size or not all(1 <= customer <= instance.size for customer in visited):
            raise InputError(f"Day {number + 1} of {name} has other customers than its instance.")
        days.append(live_through(instance, scenario, number, stock, routes, np.array([0, *day.demand], float)))
        stock = days[-1].stock
    return Simulation(instance, scenario, tuple(days), written.seconds, own_demand=bool(setting.table))


class _Study(Record):
    scenario: dict[str, Any]
    seeds: float


class _Row(Record):
    scenario: dict[str, Any]
    cost: Annotated[tuple[float, float, float, float], Strict(False)]
    fill_rate: float
    closing_stock: float
    seconds: float
    reason: str


class KeptStudy(KeptExperiment):
    kind = Kind.STUDY

    experiment: Study

    @property
    def label(self) -> Label:
        study, scenario = self.experiment, self.experiment.scenario
        name = f"{counted(study.runs, 'seed')} of {counted(scenario.days, 'day')} on {study.instance.name}"
        about = self.so_far(len(self.records))
        return Label(
            f"{name} · variation {scenario.variation:.0%}", about, subject_of(study.instance), study_digest(study)
        )

    def row(self, record: SimulationRecord) -> tuple[str, bytes]:
        row = record._asdict() | {"scenario": vars(record.scenario), "cost": astuple(record.cost)}
        return _ROWS, json.dumps(row).encode() + b"\n"

    def files(self) -> Files:
        return {
            INSTANCE: instance_file(self.experiment.instance),
            DETAILS: json_bytes({"scenario": vars(self.experiment.scenario), "seeds": self.experiment.runs}),
            _ROWS: b"".join(self.row(record)[1] for record in self.records),
        }

    @classmethod
    def of_files(cls, files: Files) -> Self:
        details: Any = read_record(files, _Study)
        study = Study(instances=(read_instance(files),), scenario=_scenario(details.scenario), runs=details.seeds)
        return cls(study, read(files, _ROWS, lambda data: tuple(map(_record, filter(bytes.strip, data.splitlines())))))


def study_digest(study: Study) -> str:
    return digest(vars(study.scenario), study.runs)


def _record(line: bytes) -> SimulationRecord:
    row = checked(_Row, json_document(line))
    scenario, cost = _scenario(row.scenario), SimulationCost(*row.cost)
    return SimulationRecord(scenario, cost, row.fill_rate, row.closing_stock, row.seconds, row.reason)


def _scenario(options: Document) -> Scenario:
    return from_options(Scenario, options, "scenario")
