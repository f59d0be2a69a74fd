"""`irp tune`: find the best settings for a family of instances, and test them on others."""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from irp.cli.batch import EXIT_FAILED_RUNS, Scheduler, Workers, mention
from irp.cli.describe import one_line
from irp.cli.exit_status import BAD_INPUT, INTERRUPTED, NO_FEASIBLE_PLAN
from irp.cli.layouts import pairs
from irp.cli.options import InstanceOptions, SearchOptions, with_option_groups
from irp.cli.writing import Copy, complain, rescue
from irp.experiments.running.folders import holds_many
from irp.experiments.running.runner import worker_count
from irp.experiments.table import Table
from irp.experiments.tuning.dials import TUNABLE
from irp.experiments.tuning.family import Family, from_recipe
from irp.experiments.tuning.study import DEFAULT_TRIALS, Study
from irp.experiments.tuning.study_file import resumed, save_study, study_bytes
from irp.experiments.tuning.tuner import RunFailed, Tuner
from irp.formats import instance_bytes
from irp.formats.instances.loading import read_instance
from irp.formats.tables.reading import Reading
from irp.model import InputError, Instance
from irp.model.settings import written
from irp.model.wording import counted

_FILES = "Instances, folders or zips of them, or samples such as market-towns."
_TUNE = (
    f"What to tune, with commas: any of {', '.join(TUNABLE).replace('_', '-')}. Each may have values of your own, as "
    "in population=4..40 or crossover=ox/region. By default, the algorithm's dials."
)
_TEST = "Test the winner on these: every word up to the next option. By default a third of the instances is held back."
_RECIPE = "Tune on instances that are drawn as by irp generate, such as customers=60,periods=6,vehicles=3."


class TuneCommand(typer.core.TyperCommand):
    """An option takes one value, yet `--test held/*.json` must not leave all files but the first to be tuned on."""

    def parse_args(self, ctx: typer.Context, args: list[str]) -> list[str]:  # type: ignore[override]
        words: list[str] = []
        for word in args:
            follows_a_test = words[-2:-1] == ["--test"] or (words and words[-1].startswith("--test="))
            words += ["--test", word] if follows_a_test and not word.startswith("-") else [word]
        return super().parse_args(ctx, words)


@with_option_groups
def tune(
    reading: InstanceOptions,
    search: SearchOptions,
    files: Annotated[list[str] | None, typer.Argument(metavar="FILE_OR_FOLDER...", help=_FILES)] = None,
    test: Annotated[list[str] | None, typer.Option(metavar="FILE_OR_FOLDER...", help=_TEST)] = None,
    recipe: Annotated[str | None, typer.Option(metavar="NAME=VALUE,...", help=_RECIPE)] = None,
    count: Annotated[int | None, typer.Option(metavar="N", help="How many instances --recipe draws.")] = None,
    tune: Annotated[list[str] | None, typer.Option(metavar="NAMES", help=_TUNE)] = None,
    trials: Annotated[int, typer.Option(metavar="N", help="How many settings to try.")] = DEFAULT_TRIALS,
    file: Annotated[
        Path | None,
        typer.Option("--study", metavar="FILE.json", help="Keep the study here, to resume it or to add --trials."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Find the best settings for a family of instances, and test them on instances that they never saw.

    The search options are the baseline, and fix whatever is not tuned. Without a limit, runs get --effort 0.25.
    """
    worker_count(workers, scheduler)
    base = search.parameters()
    instances = [*_read(files or (), reading, file), *_drawn(recipe, count, reading)]
    study = Study.new(Family.of(instances, _read(test or (), reading, file)), base, tune, trials)
    tuner = Tuner(resumed(study, file) if file else study)
    before, ended_by = tuner.study.runs, None
    with _followed(tuner, file) as on_progress:
        try:
            tuner.run(on_progress, workers=workers, scheduler=scheduler, on_trouble=mention)
        except (KeyboardInterrupt, InputError) as reason:
            if isinstance(reason, InputError) and not isinstance(reason, RunFailed) and tuner.study.runs == before:
                raise
            ended_by = reason
    study = tuner.study
    if as_json or study.best:
        _report(study, as_json)
    if ended_by:
        _end_early(study, file, ended_by)
    if study.best and min(study.best.tested + study.baseline.tested) == float("inf"):
        raise typer.Exit(NO_FEASIBLE_PLAN)


def _read(names: Sequence[str], reading: InstanceOptions, study_file: Path | None) -> list[Instance]:
    instances: list[Instance] = []
    for name in names:
        if holds_many(Path(name)):
            instances += reading.find(Path(name), ignored=[study_file] if study_file else []).values()
        else:
            instances.append(reading.read(name)[0])
    return instances


def _drawn(recipe: str | None, count: int | None, reading: InstanceOptions) -> list[Instance]:
    """The instance options hold for these as they would for their files."""
    settings = None if recipe is None else dict(pairs(recipe.split(","), "--recipe", "customers=60"))
    files = (instance_bytes(instance, ".json") for instance in from_recipe(settings, count))
    return [read_instance(data, "drawn.json", Reading(), **reading.for_reader()) for data in files]


@contextmanager
def _followed(tuner: Tuner, file: Path | None) -> Iterator[Callable[[], None]]:
    """The function that moves the progress bar and saves the study."""
    from rich.progress import Progress, TimeElapsedColumn

    from irp.cli.bars import progress_bar

    def on_progress() -> None:
        bar.update(task, completed=tuner.study.progress, description=tuner.study.progress_in_words)
        if file:
            save_study(tuner.study, file)

    with progress_bar(*Progress.get_default_columns(), TimeElapsedColumn()) as bar:
        task = bar.add_task("Starting (the first time compiles the search)", total=1)
        yield on_progress


def _end_early(study: Study, file: Path | None, reason: BaseException) -> None:
    if isinstance(reason, InputError):
        complain(reason)
    mention(f"Stopped at {study.progress_in_words.lower()}.")
    try:
        if file:
            save_study(study, file)
            mention(f"The study is in {file}: the same command resumes from there.")
    except InputError:
        file = None
    if study.runs and not file:
        rescue([Copy("The study, from which --study resumes,", "irp-study-*.json", lambda: study_bytes(study))])
    failed = EXIT_FAILED_RUNS if isinstance(reason, RunFailed) else BAD_INPUT
    raise typer.Exit(failed if isinstance(reason, InputError) else INTERRUPTED)


def _report(study: Study, as_json: bool) -> None:
    from irp.experiments.tuning.effects import effects_of  # SciPy is slow to import
    from irp.experiments.tuning.outcome import baseline_value, outcome
    from irp.reports.commands import flags

    found = outcome(study, effects_of(study))
    if as_json:
        print(json.dumps(found, indent=2, allow_nan=False))
        return
    rows = [
        {
            "Setting": dial.title,
            "Baseline": baseline_value(study, dial),
            "Winner" if study.is_tuned else "Best so far": written(found["best"][dial.name]),
            "Importance": f"{found['importance'][dial.name]:.0%}",
        }
        for dial in study.dials
    ]
    title = f"{counted(study.ended_trials, 'trial')} on {counted(len(study.family.tuned_on), 'instance')}"
    print(Table(title, rows, found["notes"]).markdown(), end="\n\n")
    print(f"As options: {flags(study.base.replace(seed=1, **found['best']).changed)}\n")
    print(one_line(found["conclusion"]))
