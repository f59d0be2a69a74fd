"""What the Solve page remembers for one tab."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from irp.charts.runs.earlier_runs import EarlierRun
from irp.charts.runs.known_costs import KnownCosts
from irp.model import Algorithm, Instance, Parameters, Result, Snapshot
from irp.model.method_limits import why_refused
from irp.ui.background.live_run import LiveRun
from irp.ui.background.paced import Pace
from irp.ui.plan_view import MapView, Plans
from irp.ui.presets import comparable
from irp.ui.visitors.link import own_operators
from irp.ui.visitors.session import Entry, current_entry, session
from irp.ui.visitors.store import current_tab

KEPT_INSTANCES = 4
KEPT_EARLIER_RUNS = 5


@dataclass
class View:
    """How the visitor is looking at one instance."""

    map: MapView = field(default_factory=MapView)
    curves: list[int] | None = None  # whose stock is drawn; None: the first few
    customer: int | None = None  # selected
    delivery: int | None = None  # the period of the selected delivery
    generation: int | None = None  # being replayed; None: the latest
    axis: str = "Generation"  # of the convergence chart
    tab: str = "Cost split"


@dataclass(eq=False)
class InstanceRuns:
    """An instance, with its latest run, the curves of those before it, and its latest proof."""

    entry: Entry
    run: LiveRun | None = None
    opened: Result | None = None  # in place of a run: from a file, or the proof's own
    proof: LiveRun | None = None
    earlier_runs: tuple[EarlierRun, ...] = ()  # the oldest first
    view: View = field(default_factory=View)

    @property
    def instance(self) -> Instance:
        return self.entry.instance

    @cached_property
    def plans(self) -> Plans:
        return Plans(self.instance)

    @property
    def running(self) -> bool:
        return bool(self.run and self.run.alive)

    @property
    def result(self) -> Result | None:
        return self.run.result if self.run else self.opened

    @property
    def history(self) -> tuple[Snapshot, ...]:
        return self.run.snapshots if self.run else self.opened.history if self.opened else ()

    @property
    def parameters(self) -> Parameters | None:
        """Those that made what is on show."""
        return self.run.parameters if self.run else self.opened.parameters if self.opened else None

    def show(self, result: Result) -> None:
        if self.run:
            self.run.stop()
        self.keep_as_earlier()
        self.run, self.opened, self.view.generation = None, result, None
        self.take_shapes(result)

    def take_shapes(self, result: Result) -> None:
        """Its instance is this one, but may know the shapes of more roads."""
        if result.instance.road_shapes.keys() - self.instance.road_shapes.keys():
            shapes = {**self.instance.road_shapes, **result.instance.road_shapes}
            self.entry = replace(self.entry, original=self.entry.original.replace(road_shapes=shapes))
            self.plans = Plans(self.instance)
        if self.run:
            self.run.result = result
        else:
            self.opened = result

    def keep_as_earlier(self) -> None:
        """Of the run on show, which is about to make way. A run that was only repeated is kept once."""
        parameters = self.parameters
        searched = parameters and parameters.algorithm is not Algorithm.EXACT
        if parameters and searched and (earlier := EarlierRun.of(comparable(parameters), self.history)):
            others = (other for other in self.earlier_runs if other != earlier)
            self.earlier_runs = (*others, earlier)[-KEPT_EARLIER_RUNS:]


@dataclass
class SolveState:
    """The runs of the last few instances, so that a look at another instance loses no run."""

    recent: list[InstanceRuns] = field(default_factory=list)  # the last is on show
    chosen: Entry | None = None  # what the sidebar had when last seen
    pace: Pace = Pace.WATCH
    proven: dict[str, KnownCosts] = field(default_factory=dict)  # by fingerprint
    proof: LiveRun | None = None  # until what it found is in `proven`
    policies: list[LiveRun] = field(default_factory=list)  # a run under each, while their dialog is open
    notice: str | None = None  # why something asked for was not done

    @property
    def active(self) -> InstanceRuns:
        return self.recent[-1]

    def follow_sidebar(self) -> None:
        """Turn to a newly chosen instance, unless that would hide a run under way."""
        if self.chosen is not current_entry() and not (self.recent and self.active.running):
            self.turn_to_chosen()
        if self.chosen and self.chosen is not current_entry():
            self.notice = None
        self.chosen = current_entry()

    def turn_to_chosen(self) -> None:
        entry = current_entry()
        active = next((each for each in self.recent if each.instance == entry.instance), None) or InstanceRuns(entry)
        others = [other for other in self.recent if other is not active and (other.run or other.opened or other.proof)]
        for other in others:
            if other.run:
                other.run.stop()
        self.recent = [*others, active][-KEPT_INSTANCES:]

    def live_run(self) -> LiveRun | None:
        """The run under way, or else a new one that waits for its first order; None if the settings allow none."""
        if self.active.run and self.active.running and not self.active.run.signal.is_set():
            return self.active.run
        if not self.can_search():
            return None
        self.turn_to_chosen()
        active = self.active
        active.keep_as_earlier()
        active.run, active.opened = LiveRun(active.instance, session().parameters, self.pace), None
        active.view.generation, self.notice = None, None
        active.view.axis = "Time" if active.view.axis == "Time" else "Generation"
        active.run.pause()
        return active.run.start()

    def can_search(self) -> bool:
        """With the sidebar's settings. If not, the page says why."""
        if own := own_operators(session().parameters):
            self.notice = (
                f"{own[0].label} is a Python function, and a saved run keeps only its name. "
                "Choose a preset, or another operator under More."
            )
        return not own and not sidebar_refusal()

    def set_pace(self, pace: Pace) -> None:
        self.pace = pace
        if self.active.run:
            self.active.run.pace = pace


def sidebar_refusal() -> str | None:
    """Why the sidebar's algorithm does not take the sidebar's instance."""
    return why_refused(current_entry().instance, [session().parameters])


def solve_state() -> SolveState:
    return current_tab().keep("solve_state", SolveState)
