"""`irp sweep`: does a parameter matter, beyond the luck of the seeds?"""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from irp.cli.batch import Csv, Runs, Scheduler, Workers, finished
from irp.cli.describe import one_line
from irp.cli.exit_status import BAD_INPUT
from irp.cli.options import InstanceOptions, SearchOptions, with_option_groups
from irp.cli.writing import Copy, complain, preparing, rescue, written
from irp.experiments.running.estimate import duration_in_words, time_runs
from irp.experiments.running.folders import holds_many
from irp.experiments.running.run_log import RunLog, records_csv
from irp.experiments.running.runner import cores_per_job, resumed, worker_count
from irp.experiments.summary import DEFAULT_TARGET, check_target
from irp.experiments.sweeps.axes import TITLES, parse_axis
from irp.experiments.sweeps.named import WORDS, Named, parse_named
from irp.experiments.sweeps.sweep import DEFAULT_RUNS, Sweep
from irp.formats.files import read_file
from irp.model import InputError, Instance, Parameters
from irp.model.parameters import BUDGET

if TYPE_CHECKING:
    from irp.experiments.findings import Findings

_VARY = (
    "Such as pvns=0,0.1,0.5. Repeat it for more, and every combination is run. "
    f"NAME is one of {', '.join(TITLES).replace('_', '-')}. "
    "A set of neighbourhoods is written swap+2-opt, without-group, all or none."
)


_SETTING = (
    "Instead of --vary: one setting to compare, such as Tuned:pc=0.9,population=6 or just hair. Repeat it for each. "
    f"A word is NAME=VALUE, one of {', '.join(WORDS)}, or a .json file of irp tune or irp solve."
)
_LATEX = "Also write the tables as LaTeX, and the charts as PDF and SVG, into this folder."


@with_option_groups
def sweep(
    files: Annotated[
        list[str],
        typer.Argument(metavar="FILE...", help="Instances, folders of them, or samples such as market-towns."),
    ],
    reading: InstanceOptions,
    search: SearchOptions,
    vary: Annotated[list[str] | None, typer.Option(metavar="NAME=VALUES", help=_VARY)] = None,
    setting: Annotated[list[str] | None, typer.Option(metavar="LABEL:WORDS", help=_SETTING)] = None,
    target: Annotated[
        float, typer.Option(metavar="PERCENT", help="A run succeeds if it comes this close to the best known cost.")
    ] = DEFAULT_TARGET,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Only say how many runs, and about how long.")] = False,
    report: Annotated[
        Path | None,
        typer.Option(metavar="FILE.html", help="Also write the charts and the tables as an offline report."),
    ] = None,
    latex: Annotated[Path | None, typer.Option(metavar="DIR", help=_LATEX)] = None,
    runs: Runs = DEFAULT_RUNS,
    csv: Csv = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Vary parameters, or compare named settings, over many seeds and instances, and test what matters."""
    if bool(vary) == bool(setting):
        raise InputError("Give either --vary, such as --vary pvns=0,0.1, or --setting for each setting to compare.")
    check_target(target)
    names, instances = _instances(files, reading, ignored=[path for path in (csv, latex) if path])
    plan = Sweep(
        axes=tuple(map(parse_axis, vary or ())),
        named=tuple(map(_named, setting or ())),
        base=search.parameters().for_comparison(),
        instances=instances,
        names=names,
        runs=runs,
    )
    if report:
        _check_report(report, csv)
    if dry_run:
        print(_forecast(plan, csv, workers, scheduler))
        return

    from irp.experiments.conclusion import paragraphs  # SciPy is slow to import
    from irp.experiments.findings import findings_of
    from irp.experiments.findings_table import tables_of
    from irp.reports.for_print import prepare_folder
    from irp.reports.words import describe_named, describe_sweep

    if latex:
        prepare_folder(latex)
    if sys.stderr.isatty():
        print(_forecast(plan, csv, workers, scheduler), file=sys.stderr)

    with finished(plan, log=RunLog(csv) if csv else None, workers=workers, scheduler=scheduler) as batch:
        findings = findings_of(plan, batch.records, target)
        for make in tables_of(findings).values():
            print(make().table().markdown(), end="\n\n")
        print(*map(one_line, (describe_sweep(plan), *describe_named(plan), *paragraphs(findings))), sep="\n")
        lost = not all([not report or _reported(report, plan, findings), not latex or _printed(latex, findings)])
        if lost and not csv:  # so that the report can be had without running them again
            words = "The table of runs, from which --csv resumes,"
            rescue([Copy(words, "irp-runs-*.csv", lambda: records_csv(batch.records))])
    if lost:
        raise typer.Exit(BAD_INPUT)


def _instances(
    files: list[str], reading: InstanceOptions, ignored: list[Path]
) -> tuple[tuple[str, ...], tuple[Instance, ...]]:
    """Their paths are their names, if their own repeat, as those of the public files do."""
    found: list[tuple[str, Instance]] = []
    for file in files:
        if holds_many(Path(file)):
            found += [
                (f"{Path(file).name}/{path}", each) for path, each in reading.find(Path(file), (), ignored).items()
            ]
        else:
            found.append((file, reading.read(file)[0]))
    paths, instances = zip(*found, strict=True)
    by_path = len({each.name for each in instances}) < len(set(paths)) == len(paths)
    return paths if by_path else (), instances


def _check_report(report: Path, csv: Csv) -> None:
    from irp.reports.saving import check_page  # slow to import

    check_page(report, "the report")
    if csv and csv.resolve() == report.resolve():
        raise InputError(f"Cannot write {report}: it is named for two different things.")


def _reported(report: Path, plan: Sweep, findings: "Findings") -> bool:
    from irp.reports.sweep_report import sweep_report

    return written(report, lambda: sweep_report(plan, findings).encode())


def _printed(folder: Path, findings: "Findings") -> bool:
    from irp.reports.for_print import save_for_print

    try:
        with preparing(folder):
            overview = save_for_print(findings, folder)[-1]
    except InputError as error:
        complain(error)
        return False
    print(one_line(f"Wrote the tables and charts to {folder}, where {overview.name} shows them all."))
    return True


def _named(text: str) -> Named:
    """As `parse_named`, or from a file: `Tuned:tuned.json`."""
    if not text.lower().endswith(".json"):
        return parse_named(text)
    has_name = ":" in text and not Path(text).drive  # on Windows, C: begins a path
    name, file = text.split(":", 1) if has_name else ("", text)
    path = Path(file.strip())
    try:
        document = json.loads(read_file(path))
        values = document["baseline"] | document["best"] if "best" in document else document["parameters"]
        changes = Parameters(**values).changed | document.get("best", {})
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        unread = f"{path} holds no settings: write it with the --json of irp tune or irp solve."
        raise error if isinstance(error, InputError) else InputError(unread) from None
    own = {key: value for key, value in changes.items() if key not in (*BUDGET, "threads")}
    return Named.of(name or path.stem, own)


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
