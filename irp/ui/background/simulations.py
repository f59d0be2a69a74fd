"""Simulations in the background."""

from collections.abc import Sequence
from typing import Any

from irp.experiments.simulations.study import Study, run_simulations
from irp.model import Instance
from irp.model.distances import Floats
from irp.simulation.record import Simulation
from irp.simulation.scenario import Scenario
from irp.simulation.simulator import day_by_day
from irp.ui.background.batch import Batch
from irp.ui.background.compilation import wait_until_compiled
from irp.ui.background.work import Work


class Simulations(Work):
    """One after another, taking turns for the server day by day. `finished` grows as they end."""

    def __init__(self, instance: Instance, scenarios: Sequence[Scenario], history: Floats | None = None) -> None:
        super().__init__()
        self.instance, self.scenarios, self.history = instance, tuple(scenarios), history
        self.finished: dict[Scenario, Simulation] = {}
        self._days = 0

    @property
    def progress(self) -> float:
        return self._days / sum(scenario.days for scenario in self.scenarios)

    def work(self) -> None:
        wait_until_compiled(self.signal)
        for scenario in self.scenarios:
            days = day_by_day(self.instance, scenario, self.history, self.signal)
            simulation: Simulation | None = next(days)
            while simulation and len(simulation.days) < scenario.days:
                with self.core() as entered:
                    simulation = next(days, None) if entered and not self.signal.is_set() else None
                self._days += simulation is not None
            if not simulation:
                return
            self.finished[scenario] = simulation


class StudyBatch(Batch):
    """Its context is its `Study`."""

    def __init__(self, study: Study) -> None:
        super().__init__(study.jobs(), study)

    def run(self, **options: Any) -> list[Any]:
        return run_simulations(self.jobs, **options)
