"""What one tab has set up on the Compare page."""

import dataclasses
from typing import Any

from irp.experiments.race import Race
from irp.experiments.sweeps.questions import QUESTIONS, Design
from irp.experiments.sweeps.sweep import DEFAULT_TARGET
from irp.model import PRESETS, Algorithm, Crossover, Parameters
from irp.ui.background.batch import Batch
from irp.ui.background.paced import Pace
from irp.ui.binding import bound
from irp.ui.compare.background import Forecast, RaceRun
from irp.ui.plan_view import MapView
from irp.ui.visitors.session import current_instance
from irp.ui.visitors.store import current_tab

# The two MAs trade the lead until late, and the GA shows what both owe to the VNS. A deep MA would win at once.
RACERS = (
    PRESETS["Shallow"].replace(algorithm=Algorithm.GA),
    PRESETS["Shallow"],
    PRESETS["Shallow"].replace(crossover=Crossover.papers()),
)


@dataclasses.dataclass
class CompareState:
    design: Design = QUESTIONS[0].design
    more_instances: list[str] = dataclasses.field(default_factory=list)  # their keys, besides the current one
    target: float = DEFAULT_TARGET
    forecast: Forecast | None = None
    sweep: Batch | None = None  # the one of the history that is on show; None: the latest

    racers: list[Parameters] = dataclasses.field(default_factory=lambda: list(RACERS))
    equal_time: bool = False
    generations: int = 400
    seconds: float = 4.0
    pace: Pace = Pace.WATCH
    race: RaceRun | None = None
    examples: RaceRun | None = None  # runs that will be pinned when they end
    map: MapView = dataclasses.field(default_factory=MapView)
    magnified: bool = True
    by_time: bool = False  # the convergence of the pinned runs

    def chosen_race(self) -> Race:
        generations, seconds = (None, self.seconds) if self.equal_time else (self.generations, None)
        return Race(instance=current_instance(), racers=tuple(self.racers), generations=generations, seconds=seconds)

    def race_on_show(self) -> RaceRun | None:
        """Another instance ends a race. Another line-up takes its place once it has ended."""
        run = self.race
        if run and run.race.instance != current_instance():
            run.stop()
            return None
        return run if run and (run.alive or run.race == self.chosen_race()) else None

    def live_race(self) -> RaceRun:
        """The race under way, or else a new one that waits for its first order."""
        run = self.race_on_show()
        if not (run and run.alive and not run.signal.is_set()):
            run = self.race = RaceRun(self.chosen_race(), self.pace)
            run.pause()
            run.start()
        return run

    def show_race(self, run: RaceRun) -> None:
        """With its line-up in the sidebar. It is on show whenever its instance is chosen."""
        if self.race:
            self.race.stop()
        race, self.race = run.race, run
        self.racers, self.equal_time = list(race.racers), race.seconds is not None
        self.generations, self.seconds = race.generations or self.generations, race.seconds or self.seconds

    def set_pace(self, pace: Pace) -> None:
        self.pace = pace
        if self.race and self.race.race.seconds is None:
            self.race.pace = pace


def state() -> CompareState:
    return current_tab().keep("compare", CompareState)


def field(name: str) -> dict[str, Any]:
    """Arguments that tie a widget to one field of the state."""
    return bound(f"compare_{name}", getattr(state(), name), lambda value: setattr(state(), name, value))
