"""The simulations to be made, and the short record that each leaves."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from irp.experiments.experiment import Experiment
from irp.model import Instance, StopSignal
from irp.model.distances import Floats
from irp.simulation.day import SimulationCost
from irp.simulation.record import Simulation
from irp.simulation.scenario import Scenario, Strategy


class SimulationRecord(NamedTuple):
    scenario: Scenario
    cost: SimulationCost = SimulationCost()
    fill_rate: float = 0.0
    closing_stock: float = 0.0
    seconds: float = 0.0
    reason: str = ""  # why it crashed, if it did

    @classmethod
    def of(cls, run: Simulation) -> "SimulationRecord":
        return cls(run.scenario, run.cost, run.fill_rate, run.closing_stock, run.seconds)

    @property
    def key(self) -> Scenario:
        return self.scenario

    @property
    def problem(self) -> None:
        """A study has only one."""

    @property
    def failed(self) -> bool:
        return bool(self.reason)

    @property
    def title(self) -> str:
        return f"{self.scenario.strategy}, seed {self.scenario.seed}"


@dataclass(frozen=True, eq=False)
class SimulationJob:
    instance: Instance
    scenario: Scenario
    history: Floats | None = None
    cores = 1

    @property
    def key(self) -> Scenario:
        return self.scenario

    def perform(self, stop: StopSignal | None = None) -> tuple[SimulationRecord, None]:
        from irp.simulation.simulator import run_to_the_end  # Numba is slow to import

        return SimulationRecord.of(run_to_the_end(self.instance, self.scenario, self.history, stop)), None

    def failure(self, reason: str) -> tuple[SimulationRecord, None]:
        return SimulationRecord(self.scenario, reason=" ".join(reason.split())), None


@dataclass(frozen=True, kw_only=True)
class Study(Experiment):
    """Each strategy on the same days of one instance. Transshipment is tried beside its absence."""

    scenario: Scenario
    strategies: tuple[Strategy, ...] = tuple(Strategy)
    history: Floats | None = field(default=None, compare=False)  # the true demand, for a single run
    settings: Mapping[str, Scenario] = field(init=False)

    def __post_init__(self) -> None:
        base = self.scenario.resolved(self.instance)
        scenarios = (
            base.replace(strategy=strategy, transshipment=transfers)
            for strategy in self.strategies
            for transfers in sorted({False, base.transshipment})
            if transfers == base.transshipment or strategy is not Strategy.HINDSIGHT  # which never plans on one
        )
        object.__setattr__(self, "settings", {label_of(scenario): scenario for scenario in scenarios})
        super().__post_init__()

    @property
    def instance(self) -> Instance:
        return self.instances[0]

    def job(self, instance: Instance, setting: Scenario, name: str) -> SimulationJob:
        return SimulationJob(instance, setting, self.history)


def label_of(scenario: Scenario) -> str:
    return scenario.strategy.label + " with transfers" * scenario.transshipment
