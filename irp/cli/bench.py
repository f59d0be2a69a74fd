"""`irp bench`: run a folder of instances, and set the results beside the published ones."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from irp.algorithms import check_runs
from irp.catalogue.references import known_references
from irp.cli.batch import Csv, Runs, Scheduler, Workers, finished, mention
from irp.cli.options import InstanceOptions, SearchOptions, with_option_groups
from irp.experiments.batch import Batch
from irp.experiments.benchmark.paper_tables import paper_tables
from irp.experiments.benchmark.reference_table import read_reference_table
from irp.experiments.benchmark.set_tables import by_setting, set_table
from irp.experiments.experiment import Experiment
from irp.experiments.running.plans import PlanFolder
from irp.experiments.running.run_log import RunLog
from irp.experiments.summary import measured
from irp.model import Algorithm
from irp.model.wording import counted
from irp.version import VERSION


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
    chosen = [parameters, parameters.replace(algorithm=Algorithm.GA)] if with_ga else [parameters]
    settings = {each.algorithm.label: each for each in chosen}
    found = reading.find(folder, match or (), [path for path in (csv, plans, reference) if path])
    references = dict(known_references())
    if reference:
        references |= read_reference_table(reference, folder, **reading.for_reader())

    experiment = Experiment(instances=tuple(found.values()), names=tuple(found), settings=settings, runs=runs)
    mention(experiment.skipped_in_words())
    log, kept = RunLog(csv) if csv else None, PlanFolder(plans) if plans else None
    with finished(experiment, log=log, workers=workers, scheduler=scheduler, on_result=kept and kept.keep) as batch:
        logged = [record for record in log.records if record.version == VERSION] if log else batch.records
        results = measured(logged, references)
        for table in (*paper_tables(results), *map(set_table, by_setting(results))):
            print(table.markdown(), end="\n\n")
        if earlier := len(logged) - batch.done:
            print(f"The tables include {counted(earlier, 'other run')} from {csv}.")
        if kept and (missing := _missing_plans(kept, batch)):
            print(f"{kept.folder} has no plan for {counted(missing, 'run')} resumed from {csv}.", file=sys.stderr)


def _missing_plans(kept: PlanFolder, batch: Batch) -> int:
    solved = {record.key for record in batch.records if record.cost is not None}
    return sum(job.key in solved and not kept.path(job).exists() for job in batch.experiment.jobs())
