"""Record the benchmark results that come with IRP Lab, or print them as Markdown.

    IRP_BENCHMARKS=FOLDER python -m scripts.record_benchmarks run [SUITE ...] [--workers N]
    python -m scripts.record_benchmarks show [SUITE ...]

Times mean something only on a machine that does nothing else. An interrupted suite resumes where it stopped.
"""

import hashlib
import os
import platform
import shlex
import shutil
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from irp.catalogue.references import known_references
from irp.cli import main as irp
from irp.experiments.benchmark.paper_tables import paper_tables
from irp.experiments.benchmark.recorded_tables import PAPER_SUITES, provenance, suite_tables
from irp.experiments.benchmark.recordings import RECORDED, Recording, load_recordings, pooled
from irp.experiments.benchmark.suites import SUITES, Suite
from irp.experiments.running.run_log import RunLog
from irp.experiments.running.workers import local_cores
from irp.formats.plans.dimacs import processor_name
from irp.version import VERSION

SCRATCH = Path(__file__).parents[1] / "build" / "benchmarks"

cli = typer.Typer(add_completion=False, help=__doc__)
Names = Annotated[list[str] | None, typer.Argument(metavar="SUITE...", help=f"By default all: {', '.join(SUITES)}.")]
Folder = Annotated[Path, typer.Option(help="Where the recorded results are.")]


@cli.command()
def run(
    names: Names = None,
    workers: Annotated[int, typer.Option(help="Cores to use, for runs and their threads.")] = local_cores(),
    fresh: Annotated[bool, typer.Option("--fresh", help="Forget earlier runs, as after a change of code.")] = False,
    scratch: Annotated[Path, typer.Option(help="Where the runs and their plans are kept.")] = SCRATCH,
    recorded: Folder = RECORDED,
) -> None:
    """Run suites through `irp bench`, and record each one that finishes."""
    if not (public := os.environ.get("IRP_BENCHMARKS")):
        raise typer.BadParameter("Set IRP_BENCHMARKS to the folder of public files.")
    for suite in chosen(names):
        # A suite that has been redefined must not pick up the runs of its old definition.
        work = scratch / f"{suite.name}-{hashlib.sha256(repr(suite.commands()).encode()).hexdigest()[:6]}"
        if fresh and work.exists():
            shutil.rmtree(work)
        record(suite, Path(public), work, workers).save(recorded)
        print(f"Recorded {suite.name}; its plans are in {work / 'plans'}.\n", flush=True)


@cli.command()
def show(names: Names = None, recorded: Folder = RECORDED) -> None:
    """Print the paper's tables and each suite's own table."""
    wanted, references = chosen(names), known_references()
    recordings = {name: found for name, found in load_recordings(recorded).items() if found.suite in wanted}
    for table in paper_tables(pooled(recordings, *PAPER_SUITES)):
        if table.rows:
            print(table.markdown(), end="\n\n")
    for recording in recordings.values():
        tables = (table.markdown() for table in suite_tables(recording, references))
        print(*tables, provenance(recording), sep="\n\n", end="\n\n")
    if missing := [suite.name for suite in wanted if suite.name not in recordings]:
        typer.echo(f"Not recorded: {', '.join(missing)}.", err=True)


def chosen(names: list[str] | None) -> list[Suite]:
    if unknown := set(names or ()) - set(SUITES):
        raise typer.BadParameter(f"There is no suite {min(unknown)}; the suites are {', '.join(SUITES)}.")
    return [SUITES[name] for name in names or SUITES]


def record(suite: Suite, public: Path, work: Path, workers: int) -> Recording:
    commands = [[*options, "--workers", str(max(workers // suite.threads, 1))] for options in suite.commands()]
    outputs = ["--csv", str(work / "runs.csv"), "--plans", str(work / "plans")]
    for options in commands:
        if status := irp(["bench", str(public / suite.folder), *options, *outputs]):
            raise typer.Exit(status)
    folder = f"$IRP_BENCHMARKS/{suite.folder}".rstrip("/")
    shown = [f"irp bench {folder} {shlex.join(options)}" for options in commands]
    records = sorted(
        (run for run in RunLog(work / "runs.csv").records if run.version == VERSION), key=lambda run: run.instance
    )
    return Recording(suite, records, shown, hardware(), date.today().isoformat())


def hardware() -> str:
    return f"{processor_name()} ({local_cores()} cores), {platform.system()}, Python {platform.python_version()}"


if __name__ == "__main__":
    cli()
