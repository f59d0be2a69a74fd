"""`irp sweep`: does a parameter matter, beyond the luck of the seeds?"""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from irp.cli.batch import Csv, Runs, Scheduler, Workers, finished
from irp.cli.describe import one_line
from irp.cli.exit_status import BAD_INPUT
from irp.cli.options import InstanceOptions, SearchOptions, with_option_groups
from irp.cli.writing import Copy, rescue, written
from irp.experiments.running.estimate import duration_in_words, time_runs
from irp.experiments.running.run_log import RunLog, records_csv
from irp.experiments.running.runner import cores_per_job, resumed, worker_count
from irp.experiments.summary import DEFAULT_TARGET, check_target
from irp.experiments.sweeps.axes import TITLES, parse_axis
from irp.experiments.sweeps.sweep import DEFAULT_RUNS, Sweep
from irp.model import InputError

if TYPE_CHECKING:
    from irp.experiments.findings import Findings

_VARY = (
    f"Such as pvns=0,0.1,0.5; give it once or twice. NAME is one of {', '.join(TITLES).replace('_', '-')}. "
    "A set of neighbourhoods is written swap+2-opt, without-group, all or none."
)


@with_option_groups
def sweep(
    files: Annotated[
        list[str], typer.Argument(metavar="FILE...", help="One or more instances, or samples such as market-towns.")
    ],
    vary: Annotated[list[str], typer.Option(metavar="NAME=VALUES", help=_VARY)],
    reading: InstanceOptions,
    search: SearchOptions,
    target: Annotated[
        float, typer.Option(metavar="PERCENT", help="A run succeeds if it comes this close to the best known cost.")
    ] = DEFAULT_TARGET,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Only say how many runs, and about how long.")] = False,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE.html", help="Also write the charts and the table as an offline report.")
    ] = None,
    runs: Runs = DEFAULT_RUNS,
    csv: Csv = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Vary one or two parameters over many seeds, and test whether they matter."""
    check_target(target)
    plan = Sweep(
        axes=tuple(map(parse_axis, vary)),
        base=search.parameters().for_comparison(),
        instances=tuple(reading.read(file)[0] for file in files),
        runs=runs,
    )
    if report:
        _check_report(report, csv)
    if dry_run:
        print(_forecast(plan, csv, workers, scheduler))
        return
    if sys.stderr.isatty():
        print(_forecast(plan, csv, workers, scheduler), file=sys.stderr)

    from irp.experiments.conclusion import conclusion  # SciPy is slow to import
    from irp.experiments.findings import findings_of
    from irp.experiments.findings_table import findings_table

    with finished(plan, log=RunLog(csv) if csv else None, workers=workers, scheduler=scheduler) as batch:
        findings = findings_of(plan, batch.records, target)
        if findings.summaries:
            print(findings_table(findings).markdown(), end="\n\n")
        print(one_line(conclusion(findings)))
        lost = report and not _reported(report, plan, findings)
        if lost and not csv:  # so that the report can be had without running them again
            words = "The table of runs, from which --csv resumes,"
            rescue([Copy(words, "irp-runs-*.csv", lambda: records_csv(batch.records))])
    if lost:
        raise typer.Exit(BAD_INPUT)


def _check_report(report: Path, csv: Csv) -> None:
    from irp.reports.saving import check_page  # slow to import

    check_page(report, "the report")
    if csv and csv.resolve() == report.resolve():
        raise InputError(f"Cannot write {report}: it is named for two different things.")


def _reported(report: Path, plan: Sweep, findings: "Findings") -> bool:
    from irp.reports.sweep_report import sweep_report

    return written(report, lambda: sweep_report(plan, findings).encode())


def _forecast(plan: Sweep, csv: Csv, workers: int | None, scheduler: str | None) -> str:
    from rich.console import Console

    jobs = plan.jobs()
    threads = cores_per_job(jobs)
    count = min(worker_count(workers, scheduler, threads), 1 if scheduler else worker_count(None, None, threads))
    done = resumed(jobs, RunLog(csv).records) if csv else {}
    already = f", of which {len(done):,} are already in {csv}" if done else ""
    if len(done) == len(jobs):
        return f"{plan.size_in_words}{already}."
    with Console(stderr=True).status("Timing a few generations (the first time compiles the search)"):
        seconds = time_runs(jobs).seconds(len(jobs) - len(done), count)
    shared = " on one core of this machine, to be shared among the cluster's" if scheduler else ""
    return f"{plan.size_in_words}{already}: {duration_in_words(seconds)}{shared}."
