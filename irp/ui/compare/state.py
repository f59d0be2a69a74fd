"""The Compare page's state, and the sweep and the race that it describes."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from irp.algorithms import why_refused
from irp.experiments.race import Race
from irp.experiments.summary import DEFAULT_TARGET
from irp.experiments.sweeps.questions import QUESTIONS, Design
from irp.experiments.sweeps.sweep import Sweep
from irp.keeping.content import Kind
from irp.keeping.experiments import sweep_digest
from irp.keeping.searches import race_digest
from irp.model import PRESETS, Algorithm, Crossover, InputError, Measure, Parameters, why_infeasible
from irp.ui.background.batch import BatchWork
from irp.ui.background.paced import Pace
from irp.ui.background.race_run import RaceRun
from irp.ui.compare.tune_design import TuneDesign
from irp.ui.plan_view import MapView
from irp.ui.state.choice import current_entry, current_instance, current_key, entry_of, is_on_offer
from irp.ui.state.tab import shelf

VIEWS = ("Sweep", "Tune", "Race", "Pinned runs")
MOST_SEEDS = 100
MOST_RUNS = 5000
MOST_NAMED = 12
MOST_GENERATIONS = 100_000
MOST_SECONDS = 600.0  # or as much effort
LEAST_EFFORT = 0.01

# The two MAs trade the lead until late, and the GA shows what both owe to the VNS. A deep MA would win at once.
RACERS = (
    PRESETS["Shallow"].replace(algorithm=Algorithm.GA),
    PRESETS["Shallow"],
    PRESETS["Shallow"].replace(crossover=Crossover.papers()),
)


class Racer(NamedTuple):
    id: int  # it stays the same when another racer is removed
    parameters: Parameters


def line_up(racers: tuple[Parameters, ...]) -> tuple[Racer, ...]:
    return tuple(Racer(*racer) for racer in enumerate(racers))


@dataclass(frozen=True)
class CompareState:
    view: str = VIEWS[0]

    design: Design = QUESTIONS[0].design
    more: tuple[str, ...] = ()  # the keys of instances, besides the current one
    target: float = DEFAULT_TARGET
    against: Measure | None = None  # the sweep's convergence; None: as the sweep is limited
    sweep: str | None = None  # the item on show

    tuning: TuneDesign = field(default_factory=TuneDesign)
    study: str | None = None  # the item on show
    landscape: tuple[str, ...] = ()  # the two settings across and up

    racers: tuple[Racer, ...] = line_up(RACERS)
    budget: Measure = Measure.EFFORT  # what the racers get equal amounts of
    effort: float = 0.25
    generations: int = 400
    seconds: float = 4.0
    pace: Pace = Pace.WATCH
    race: str | None = None  # the item on show

    map: MapView = field(default_factory=MapView)
    magnified: bool = True
    by_time: bool = False  # the convergence of the pinned runs
    pins_page: int = 1

    @property
    def more_instances(self) -> list[str]:
        return [key for key in self.more if is_on_offer(key) and key != current_key()]

    def chosen_sweep(self) -> Sweep:
        """Raises InputError if the controls describe none."""
        sweep = self.design.sweep(current_instance(), *(entry_of(key).instance for key in self.more_instances))
        if sweep.total_runs > MOST_RUNS:
            raise InputError(f"That makes {sweep.total_runs:,} runs: above {MOST_RUNS:,}, use irp sweep in a terminal.")
        return sweep

    @property
    def race_limit(self) -> dict[str, Any]:
        """By its name in a race, and in a link."""
        name = "seconds" if self.budget is Measure.TIME else self.budget.value
        return {name: getattr(self, name)}

    def chosen_race(self) -> Race:
        racers = tuple(racer.parameters for racer in self.racers)
        return Race(instance=current_instance(), racers=racers, **self.race_limit)

    def new_race(self) -> RaceRun:
        """It has not been started."""
        race = self.chosen_race()
        if reason := why_infeasible(race.instance) or why_refused(race.instance, race.racers):
            raise InputError(reason)
        return RaceRun(race, self.pace)

    def shown_sweep(self) -> BatchWork | None:
        return BatchWork.of(shelf().get(self.sweep))

    def shown_race(self) -> RaceRun | None:
        return RaceRun.of(shelf().get(self.race))

    def sweep_is_current(self) -> bool:
        try:
            return bool((item := shelf().get(self.sweep)) and item.settings == sweep_digest(self.chosen_sweep()))
        except InputError:
            return False

    def race_is_current(self) -> bool:
        return bool((item := shelf().get(self.race)) and item.settings == race_digest(self.chosen_race()))

    def settled(self) -> "CompareState":
        """With the latest sweep and study, and the latest race on the chosen instance, unless others are on show."""
        sweep, race, subject = shelf().get(self.sweep), shelf().get(self.race), current_entry().subject
        sweep = sweep or shelf().latest(Kind.SWEEP)
        race = race if race and race.subject == subject else shelf().latest(Kind.RACE, subject)
        study = shelf().get(self.study) or shelf().latest(Kind.TUNING)
        sweep_id, study_id, race_id = (item.id if item else None for item in (sweep, study, race))
        return replace(self, sweep=sweep_id, study=study_id, race=race_id)
