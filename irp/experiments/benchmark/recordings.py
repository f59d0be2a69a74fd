"""Our recorded results: for each suite a CSV of its runs, and a note of how, where and when they were made.

A new suite is a new note with a title and commands, which scripts/record_benchmarks.py runs.
"""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from irp.catalogue.references import known_references
from irp.experiments.running.records import Record
from irp.experiments.running.run_log import RunLog
from irp.experiments.summary import Run, measured

RECORDED = Path(__file__).with_name("recorded")

# Those whose runs stand beside the paper's in its Tables 1 to 3.
SMALL_SUITES = ("ga-small", "ma-small")
LARGE_SUITES = ("ga-large-low", "ma-large-low", "ma-large-100")


@dataclass(frozen=True)
class Suite:
    note: Path
    title: str
    commands: Sequence[str]
    hardware: str = ""
    date: str = ""
    curves: bool = False  # whether it keeps each run's improvements over time

    @cached_property
    def records(self) -> list[Record]:
        """Read when they are first needed, since a page shows only a few suites."""
        return RunLog(self.note.with_suffix(".csv")).records


@cache
def suites(folder: Path = RECORDED) -> dict[str, Suite]:
    return {note.stem: Suite(note, **json.loads(note.read_bytes())) for note in sorted(folder.glob("*.json"))}


def recorded(*names: str) -> list[Run]:
    """The runs of these suites, measured against the best known costs."""
    return measured((record for name in names for record in suites()[name].records), known_references())
