"""What the product needs to know of an algorithm. Only `run` has no default."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import NamedTuple

from irp.exact import limits
from irp.model import Instance, Parameters, Plan, Snapshot, StopSignal


class Task(NamedTuple):
    """One run to be made."""

    instance: Instance  # in ordinary units
    parameters: Parameters  # resolved
    stop: StopSignal
    start: Plan | None = None
    cores: Callable[[], int] | None = None  # how many threads the run may use just now


class Method(ABC):
    @abstractmethod
    def run(self, task: Task) -> Iterator[Snapshot]:
        """A snapshot after each generation, until the generations or the time are used up, or `stop` is set."""

    def compile(self) -> None:  # noqa: B027
        """Whatever must happen once before the first run, and is no part of its time."""

    def is_compiled(self) -> bool:
        return True

    def share_compiled(self) -> float:
        """From 0 to 1, while `compile` works."""
        return 0.0

    def has_head_start(self, instance: Instance, parameters: Parameters) -> bool:
        """Whether `compile` would take long, and this run can begin without it."""
        return False

    def head_start(self, task: Task) -> Iterator[Snapshot]:
        """The first snapshots of `run`, made slowly, for as long as the compilation takes."""
        return iter(())

    # What it refuses.

    def why_unavailable(self, parameters: Parameters) -> str | None:
        """On this computer, whatever the instance."""
        return None

    def why_not_on(self, instance: Instance) -> str | None:
        return None

    def advice(self, instance: Instance, parameters: Parameters) -> str:
        """For a run that ended without a plan."""
        if limits.why_no_solver() or limits.why_too_large(instance):
            return "No feasible plan was found: run for longer."
        return "No feasible plan was found: run for longer, or let the exact method decide whether there is one."

    # What it shows.

    colour = "#6f7686"
    dash = "solid"
    dials: tuple[str, ...] = ()  # its main settings. The others are under More, and are named only if they are unusual
    has_population = False  # then its snapshots have `members`. A search without one gives its `current` solution
    polishes = True  # with a local search, so that its plan is a good start for a proof
    trial_seconds = 0.2  # how long it must run to show how long a whole run will take

    about_generation = "The steps of the search; 0 is the start."
    about_state = "The solution that the search holds just now, beside the best plan, which is the line at 0%."
    about_convergence = "The best cost so far, and that of the current solution."
    about_steps = "What each step of the search has achieved so far."
    restart = ("restart", "the search starts afresh")  # its name, and what happens

    def makers(self, parameters: Parameters) -> dict[str, tuple[str, ...]]:
        """The legend for the drops of the best cost: each entry with the names in `made_by` that it stands for."""
        return {}

    def credit(self, parameters: Parameters) -> str:
        """Which parts of a run are its authors' and which are ours."""
        return ""
