"""What `irp bench`, `irp sweep` and `irp simulate` share: where the runs go, the progress bar, and Ctrl-C."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from irp.cli.describe import one_line
from irp.cli.exit_status import INTERRUPTED, NO_FEASIBLE_PLAN
from irp.experiments.running.records import Job, Record, uncounted
from irp.experiments.running.run_log import RunLog
from irp.experiments.running.runner import run_jobs
from irp.model import InputError, Result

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


@dataclass(frozen=True)
class Batch:
    records: list[Record]  # of the jobs that finished, in their order
    logged: list[
        Record
    ]  # the CSV's runs of this version, with other parameters too; without a CSV, the same as `records`
    planned: int
    interrupted: bool
    csv: Path | None
    error: InputError | None = None  # what ended the batch half-way, such as a full disk

    def conclude(self) -> None:
        """Call last: it says on standard error what went wrong, and sets the exit status."""
        failures = [record for record in self.records if record.failed]
        for record in failures[:FAILURES_SHOWN]:
            print(f"Failed: {record.title}: {record.reason}", file=sys.stderr)
        if self.error:
            raise self.error
        again = f" They are in {self.csv}: the same command resumes from there." if self.csv else ""
        finished = f"{len(self.records) - len(failures)} of {self.planned} runs finished.{again}"
        if self.interrupted or failures:
            print(f"{'Interrupted' if self.interrupted else f'{len(failures)} failed'}. {finished}", file=sys.stderr)
            raise typer.Exit(INTERRUPTED if self.interrupted else EXIT_FAILED_RUNS)
        if all(record.cost is None for record in self.records):
            print("No run found a feasible plan.", file=sys.stderr)
            raise typer.Exit(NO_FEASIBLE_PLAN)


def run_batch(
    jobs: Sequence[Job],
    *,
    csv: Path | None,
    workers: int | None,
    scheduler: str | None,
    on_result: Callable[[Job, Result], object] | None = None,
) -> Batch:
    """Run the jobs behind a progress bar. Ctrl-C ends the workers and returns what had finished."""
    log = RunLog(csv) if csv else None
    if log:
        mention(uncounted(jobs, log.records, csv))
    records: list[Record] = []
    interrupted, error = False, None
    with counting("Runs", len(jobs)) as count:

        def heard(record: Record) -> None:
            records.append(record)
            count()

        try:
            records = run_jobs(
                jobs,
                workers=workers,
                scheduler=scheduler,
                log=log,
                on_record=heard,
                on_result=on_result,
                on_trouble=mention,
            )
        except KeyboardInterrupt:
            interrupted = True
        except InputError as fault:
            if not records:
                raise
            error = fault
    versions = {job.version for job in jobs}
    logged = [record for record in log.records if record.version in versions] if log else records
    return Batch(records, logged, len(jobs), interrupted, csv, error)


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
