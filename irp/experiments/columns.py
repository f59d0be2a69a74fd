"""The columns of every table of runs. Each is declared once, with its meaning, its figure and how that is written."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from irp.experiments.summary import Summary
from irp.experiments.table import Table
from irp.model import Status
from irp.model.units import money


@dataclass(frozen=True)
class Column:
    title: str
    meaning: str
    value: Callable[[Any], Any]  # of a summary; None where it has none
    style: Callable[[Any], str] = str

    def text(self, summary: Any, blank: str = "") -> str:
        return blank if (value := self.value(summary)) is None else self.style(value)


@dataclass(frozen=True)
class Figures:
    """A table whose cells are still numbers, for a page that sorts them and for Python."""

    title: str
    heading: str
    rows: Sequence[Any]  # each has a label, and whatever the columns read
    columns: Sequence[Column]
    note: str = ""

    def table(self) -> Table:
        table = tabulate(self.title, self.heading, self.rows, self.columns, *filter(None, [self.note]), blank="-")
        texts = [each.title for each in self.columns if all(isinstance(each.value(row), str) for row in self.rows)]
        return replace(table, text_columns=texts)


def tabulate(
    title: str, heading: str, summaries: Sequence[Any], columns: Sequence[Column], *notes: str, blank: str = ""
) -> Table:
    """A row for each summary, with its label under `heading`."""
    rows = [
        {heading: each.label} | {column.title: column.text(each, blank) for column in columns} for each in summaries
    ]
    return Table(title, rows, notes)


def as_cost(cost: float) -> str:
    """As the paper prints it."""
    return money(cost, cost, grouping="")


def as_gap(gap: float) -> str:
    return f"{gap:z.3f}%"


def as_percent(share: float) -> str:
    return f"{share:z,.2f}%"


def as_seconds(seconds: float) -> str:
    return f"{seconds:.{2 if seconds < 1000 else 0}f}"


def _files(summary: Summary) -> str:
    files, known = len(summary.blocks("cost")), summary.runs[0].public_set
    return f"{files} of {known.size}" if known and _is_one_set(summary) and files != known.size else str(files)


def _is_one_set(summary: Summary) -> bool:
    """The costs of unlike instances cannot be averaged."""
    return len({run.public_set or run.problem for run in summary.runs}) == 1


def _reference(summary: Summary) -> float | None:
    solved = summary.only(lambda run: run.solved)
    return solved.mean("reference.cost") if _is_one_set(summary) and all(run.reference for run in solved.runs) else None


def _hits(summary: Summary) -> str | None:
    compared = summary.count(lambda run: run.reference)
    return f"{summary.count(lambda run: run.hit)}/{compared}" if compared else None


def _has_bounds(summary: Summary) -> bool:
    return any(run.record.bound is not None for run in summary.runs)


def _proven(summary: Summary) -> str | None:
    proven = summary.count(lambda run: run.record.status == Status.OPTIMAL)
    return f"{proven}/{len(summary.runs)}" if _has_bounds(summary) else None


RUNS = Column("Runs", "The runs that count in this row.", lambda each: len(each.runs), "{:,}".format)
FILES = Column("Files", "How many were run, and of how many if the set is not complete.", _files)
MEAN_COST = Column(
    "Mean cost",
    "Of the runs that found a plan.",
    lambda each: each.mean("cost") if _is_one_set(each) else None,
    as_cost,
)
REFERENCE = Column("Reference", "The optimum, or else the best cost known.", _reference, as_cost)
MEAN_GAP = Column("Mean gap", "How far the cost lies above the reference.", lambda each: each.mean("gap"), as_gap)
WORST_GAP = Column("Worst gap", "That of the worst run.", lambda each: max(each.values("gap"), default=None), as_gap)
HITS = Column("Hits", "The runs that reached or beat the reference.", _hits)
PROVEN = Column("Proven", "The runs that proved their plan optimal.", _proven)
OPEN_GAP = Column("Cost above bound", "The gap that is left open.", lambda each: each.mean("open_gap"), as_gap)
NO_PLAN = Column(
    "No plan",
    "Runs that failed or found no plan.",
    lambda each: each.count(lambda run: not run.solved and run.record.status != Status.INFEASIBLE) or None,
)
INFEASIBLE = Column(
    "Infeasible",
    "Runs that proved that there is no plan.",
    lambda each: each.count(lambda run: run.record.status == Status.INFEASIBLE) or None,
)
SECONDS = Column("Seconds", "The mean time of a whole run.", lambda each: each.mean("seconds"), as_seconds)
LONGEST = Column(
    "Longest",
    "The time of the longest proof.",
    lambda each: max(each.values("seconds")) if _has_bounds(each) else None,
    as_seconds,
)
TO_BEST = Column(
    "To best (s)",
    "The mean time at which a run found its plan.",
    lambda each: each.mean("record.seconds_to_best"),
    as_seconds,
)
