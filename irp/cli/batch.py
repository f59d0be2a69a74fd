"""What `irp bench`, `irp sweep` and `irp simulate` share: where the runs go, the progress bar, and Ctrl-C."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from irp.cli.describe import one_line
from irp.cli.exit_status import INTERRUPTED, NO_FEASIBLE_PLAN
from irp.experiments.batch import Batch
from irp.experiments.experiment import Experiment
from irp.experiments.running.records import uncounted
from irp.experiments.running.run_log import RunLog
from irp.model import InputError

FAILURES_SHOWN = 10
EXIT_FAILED_RUNS = 1

_PANEL = "Runs"
Runs = Annotated[int, typer.Option(metavar="N", help="Runs of each, with seeds from --seed.", rich_help_panel=_PANEL)]
Csv = Annotated[
    Path | None,
    typer.Option(metavar="OUT", help="Write each run here as it ends, and resume from it.", rich_help_panel=_PANEL),
]
Workers = Annotated[
    int | None,
    typer.Option(
        metavar="N", help="Local processes; by default the cores divided by --threads.", rich_help_panel=_PANEL
    ),
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster instead.", rich_help_panel=_PANEL)
]


@contextmanager
def finished(experiment: Experiment, noun: str = "run", log: RunLog | None = None, **options: Any) -> Iterator[Batch]:
    """Make the runs behind a progress bar. `options` are those of `run_jobs`.

    The block prints what has finished, also after Ctrl-C or a fault half-way, such as a full disk. Then comes what
    went wrong, with its exit status.
    """
    batch = Batch(experiment)
    ended_by: BaseException | None = None
    if log:
        mention(uncounted(experiment.jobs(), log.records, log.path))
    with counting(f"{noun.capitalize()}s", batch.total) as count:
        try:
            batch.run(count, log=log, on_trouble=mention, **options)
        except (KeyboardInterrupt, InputError) as reason:
            if isinstance(reason, InputError) and not batch.done:
                raise
            ended_by = reason
    yield batch

    failures = batch.failures
    for record in failures[:FAILURES_SHOWN]:
        print(f"Failed: {record.title}: {record.reason}", file=sys.stderr)
    if isinstance(ended_by, InputError):
        raise ended_by
    if ended_by or failures:
        again = f" They are in {log.path}: the same command resumes from there." if log else ""
        done = f"{batch.done - len(failures)} of {batch.total} {noun}s finished.{again}"
        print(f"{'Interrupted' if ended_by else f'{len(failures)} failed'}. {done}", file=sys.stderr)
        raise typer.Exit(INTERRUPTED if ended_by else EXIT_FAILED_RUNS)
    if all(record.cost is None for record in batch.records):
        print("No run found a feasible plan.", file=sys.stderr)
        raise typer.Exit(NO_FEASIBLE_PLAN)


@contextmanager
def counting(what: str, total: int) -> Iterator[Callable[[], None]]:
    """A progress bar, and the function that moves it on by one."""
    from rich.progress import MofNCompleteColumn, Progress, TimeElapsedColumn

    from irp.cli.bars import progress_bar

    columns = (*Progress.get_default_columns(), MofNCompleteColumn(), TimeElapsedColumn())
    with progress_bar(*columns) as bar:
        task = bar.add_task("Starting (the first time compiles the search)", total=total)
        yield lambda: bar.update(task, advance=1, description=what)


def mention(sentence: str | None) -> None:
    if sentence:
        print(one_line(sentence), file=sys.stderr)
