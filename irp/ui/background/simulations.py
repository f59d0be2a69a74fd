"""Simulations in the background."""

from collections.abc import Hashable, Sequence
from typing import Self

from irp.keeping.simulations import KeptSimulations, Setting
from irp.simulation.record import Simulation
from irp.simulation.scenario import Scenario
from irp.simulation.simulator import day_by_day
from irp.ui.background.compilation import wait_until_compiled
from irp.ui.background.work import Work


class Simulations(Work):
    """One after another, taking turns for the server day by day. `finished` grows as they end."""

    def __init__(self, setting: Setting, scenarios: Sequence[Scenario], finished: Sequence[Simulation] = ()) -> None:
        super().__init__()
        self.setting, self.scenarios, self.finished = setting, tuple(scenarios), tuple(finished)
        self._days = 0

    @classmethod
    def restored(cls, content: KeptSimulations) -> Self:
        return cls(content.setting, (), content.simulations)

    def content(self) -> KeptSimulations:
        return KeptSimulations(self.setting, self.finished)

    @property
    def progress(self) -> float:
        return self._days / max(sum(scenario.days for scenario in self.scenarios), 1)

    @property
    def news(self) -> Hashable:
        return len(self.finished)

    def work(self) -> None:
        wait_until_compiled(self.signal)
        for scenario in self.scenarios:
            days = day_by_day(self.setting.instance, scenario, self.setting.history, self.signal)
            simulation: Simulation | None = next(days)
            while simulation and len(simulation.days) < scenario.days:
                with self.core() as entered:
                    simulation = next(days, None) if entered and not self.signal.is_set() else None
                self._days += simulation is not None
            if not simulation:
                return
            self.finished += (simulation,)
