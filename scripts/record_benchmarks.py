"""Record the benchmark results that come with IRP Lab again, by the commands in their notes, or print them.

    IRP_BENCHMARKS=FOLDER python -m scripts.record_benchmarks run [SUITE ...] [--fresh]
    python -m scripts.record_benchmarks show [SUITE ...]

Times mean something only on a machine that does nothing else. An interrupted suite resumes where it stopped.
"""

import argparse
import hashlib
import json
import os
import platform
import shlex
import shutil
from dataclasses import replace
from datetime import date
from pathlib import Path

from irp.cli import main as irp
from irp.experiments.benchmark.paper_tables import paper_tables
from irp.experiments.benchmark.recordings import LARGE_SUITES, SMALL_SUITES, Suite, recorded, suites
from irp.experiments.benchmark.suite_tables import suite_tables
from irp.experiments.running.run_log import RunLog, records_csv
from irp.experiments.running.workers import local_cores
from irp.formats.plans.dimacs import processor_name
from irp.version import VERSION

SCRATCH = Path(__file__).parents[1] / "build" / "benchmarks"


def record(suite: Suite, work: Path) -> None:
    """`work` is a folder for the runs and their plans."""
    for command in suite.commands:
        _, *words = map(os.path.expandvars, shlex.split(command))
        if status := irp([*words, "--csv", str(work / "runs.csv"), "--plans", str(work / "plans")]):
            raise SystemExit(status)
    runs = sorted(
        (run for run in RunLog(work / "runs.csv").records if run.version == VERSION), key=lambda run: run.instance
    )
    suite.note.with_suffix(".csv").write_bytes(
        records_csv(run if suite.curves else replace(run, curve=()) for run in runs)
    )
    hardware = f"{processor_name()} ({local_cores()} cores), {platform.system()}, Python {platform.python_version()}"
    note = json.loads(suite.note.read_bytes()) | {"hardware": hardware, "date": date.today().isoformat()}
    suite.note.write_text(json.dumps(note, indent=2) + "\n", encoding="utf-8")


def run(name: str, fresh: bool) -> None:
    # A suite that has been redefined must not pick up the runs of its old definition.
    work = SCRATCH / f"{name}-{hashlib.sha256(repr(suites()[name].commands).encode()).hexdigest()[:6]}"
    if fresh and work.exists():
        shutil.rmtree(work)
    record(suites()[name], work)
    print(f"Recorded {name}; its plans are in {work / 'plans'}.\n", flush=True)


def show(names: list[str]) -> None:
    for table in paper_tables(recorded(*(name for name in (*SMALL_SUITES, *LARGE_SUITES) if name in names))):
        print(table.markdown(), end="\n\n")
    for name in names:
        print(*(table.markdown() for table in suite_tables(name)), *suites()[name].commands, sep="\n\n", end="\n\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("action", choices=["run", "show"])
    parser.add_argument("names", nargs="*", metavar="SUITE", help=f"by default all: {', '.join(suites())}")
    parser.add_argument("--fresh", action="store_true", help="forget the runs of an interrupted recording")
    options = parser.parse_args()
    if unknown := set(options.names) - set(suites()):
        parser.error(f"there is no suite {min(unknown)}; the suites are {', '.join(suites())}")
    if options.action == "run" and not os.environ.get("IRP_BENCHMARKS"):
        parser.error("set IRP_BENCHMARKS to the folder of public files")
    if options.action == "run":
        for name in options.names or suites():
            run(name, options.fresh)
    else:
        show(options.names or list(suites()))


if __name__ == "__main__":
    main()
