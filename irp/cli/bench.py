"""`irp bench`: run a folder of instances, and set the results beside the published ones."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from irp.algorithms import check_runs
from irp.catalogue.references import known_references
from irp.cli.batch import Batch, Csv, Runs, Scheduler, Workers, run_batch
from irp.cli.describe import print_notes
from irp.cli.options import InstanceOptions, SearchOptions, with_option_groups
from irp.experiments.benchmark.paper_tables import paper_tables
from irp.experiments.benchmark.reference_table import read_reference_table
from irp.experiments.benchmark.set_tables import set_tables
from irp.experiments.running.folders import bench_jobs, find_instances
from irp.experiments.running.plans import PlanFolder
from irp.experiments.running.records import Job
from irp.experiments.running.runner import resumed
from irp.model import Algorithm
from irp.model.wording import counted


@with_option_groups
def bench(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A folder, searched with those below it, or a zip.")],
    reading: InstanceOptions,
    search: SearchOptions,
    match: Annotated[
        list[str] | None,
        typer.Option(metavar="GLOB", help="Only paths like this, such as 'abs1n*'. Repeat it for more."),
    ] = None,
    reference: Annotated[
        Path | None,
        typer.Option(metavar="CSV", help="Your own best costs, by file and policy, to measure gaps against."),
    ] = None,
    with_ga: Annotated[bool, typer.Option("--with-ga", help="Run the GA too, with the same settings.")] = False,
    plans: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Keep each plan here, as `irp solve --json` prints it.")
    ] = None,
    runs: Runs = 1,
    csv: Csv = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Run every instance in a folder, and print the results beside the published ones."""
    parameters = search.parameters()
    check_runs(None, [parameters])
    settings = dict.fromkeys([parameters, parameters.replace(algorithm=Algorithm.GA)] if with_ga else [parameters])
    options = reading.for_reader()
    found = find_instances(folder, match or (), [path for path in (csv, plans, reference) if path], **options)
    for name, notes in found.notes.items():
        print_notes(notes, name)
    for name, fault in found.skipped.items():
        print(f"Skipped {name}: {fault}", file=sys.stderr)
    references = dict(known_references())
    if reference:
        references |= read_reference_table(reference, folder, **options)

    jobs = bench_jobs(found.instances, settings, runs)
    kept = PlanFolder(plans) if plans else None
    batch = run_batch(jobs, csv=csv, workers=workers, scheduler=scheduler, on_result=kept.keep if kept else None)

    for table in (*paper_tables(batch.logged), *set_tables(batch.logged, references)):
        print(table.markdown(), end="\n\n")
    if earlier := len(batch.logged) - len(batch.records):
        print(f"The tables include {counted(earlier, 'other run')} from {csv}.")
    if kept:
        _mention_missing_plans(kept, jobs, batch)
    batch.conclude()


def _mention_missing_plans(kept: PlanFolder, jobs: list[Job], batch: Batch) -> None:
    solved = [jobs[index] for index, run in resumed(jobs, batch.records).items() if run.cost is not None]
    if missing := sum(not kept.path(job).exists() for job in solved):
        print(f"{kept.folder} has no plan for {counted(missing, 'run')} resumed from {batch.csv}.", file=sys.stderr)
