"""Gathering a visitor's work from the pages, and giving it back to them."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from irp.experiments.race import Race
from irp.experiments.work_file import Runs, SavedWork
from irp.model import InputError, Result
from irp.model.wording import counted, listed
from irp.solving import conclude
from irp.ui.background.batch import Batch
from irp.ui.benchmark.live import benchmark_batch, keep_benchmark
from irp.ui.compare.background import RaceRun
from irp.ui.compare.state import state
from irp.ui.compare.sweep_history import MAX_SWEEPS, sweeps
from irp.ui.instances.adding import add_with_unique_name
from irp.ui.solve.opening import show_saved
from irp.ui.solve.state import solve_state
from irp.ui.visitors.session import MAX_OWN_INSTANCES, MAX_PINNED_RUNS, find_with_rules, select_instance, session

T = TypeVar("T")


def work_collector() -> Callable[[], SavedWork]:
    """It gathers the work as it stands when it is called, which a download does outside the page's script."""
    library, solve, compare, history, benchmark = session().library, solve_state(), state(), sweeps(), benchmark_batch()

    def collect() -> SavedWork:
        recent = [each for each in solve.recent if each.history]
        return SavedWork(
            instances=[(entry.original, entry.recipe) for entry in library.instances.values()],
            pinned=library.pinned,
            runs=[b.result or conclude(b.instance, b.parameters, b.history) for b in recent if b.parameters],
            race=compare.race.standings() if compare.race else (),
            sweeps=[(batch.context, Runs(batch.records, batch.total)) for batch in history],
            benchmark=Runs(benchmark.records, benchmark.total) if benchmark else None,
        )

    return collect


def in_words(work: SavedWork) -> str:
    counts = {"instance": work.instances, "run": work.runs, "pinned run": work.pinned, "sweep": work.sweeps}
    parts = [counted(len(items), noun) for noun, items in counts.items() if items]
    parts += ["a race"] * bool(work.race) + ["a benchmark"] * bool(work.benchmark)
    return listed(parts) if parts else ""


def restore(work: SavedWork) -> None:
    """Add it to what the visitor has. Nothing is added twice, and nothing at all if that would push something out."""
    have = work_collector()()
    instances = _new(work.instances, have.instances, lambda item: item[0], MAX_OWN_INSTANCES, "instances")
    pinned = _new(work.pinned, have.pinned, _identity, MAX_PINNED_RUNS, "pinned runs")
    new_sweeps = _new(work.sweeps, have.sweeps, lambda item: item, MAX_SWEEPS, "sweeps")
    race = _race(work.race) if work.race else None
    for instance, recipe in instances:
        add_with_unique_name(instance, recipe)
    session().library.pinned = [*have.pinned, *pinned]
    sweeps().extend(Batch.ended(*runs, sweep) for sweep, runs in new_sweeps)
    if work.benchmark:
        keep_benchmark(Batch.ended(*work.benchmark, work.benchmark.records))
    if race:
        if key := find_with_rules(race.instance):
            select_instance(key)
        else:
            add_with_unique_name(race.instance)
        state().show_race(RaceRun.ended(race, work.race))
    for result in work.runs:
        show_saved(result)


def _new(items: Sequence[T], have: Sequence[T], identity: Callable[[T], object], most: int, nouns: str) -> list[T]:
    known = list(map(identity, have))
    new = [item for item in items if identity(item) not in known]
    if len(have) + len(new) > most:
        raise InputError(
            f"With its {nouns} you would have {len(have) + len(new)}, and {most} are kept. "
            "Save your own work, press Forget, and open it again."
        )
    return new


def _identity(result: Result) -> object:
    return result.instance, result.parameters, result.plan, result.seconds


def _race(results: Sequence[Result]) -> Race:
    first, racers = results[0], tuple(result.parameters for result in results)
    if any(result.instance != first.instance for result in results):
        raise InputError("The runs of its race are not on one instance.")
    limits = first.parameters
    return Race(instance=first.instance, racers=racers, generations=limits.generations, seconds=limits.time_limit)
