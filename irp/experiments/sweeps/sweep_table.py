"""The table of a sweep, a row for each setting: the same on the page and in the terminal."""

from collections.abc import Callable
from dataclasses import dataclass

from irp.experiments.sweeps.conclusion import p_in_words
from irp.experiments.sweeps.summary import Findings, Spread, Summary
from irp.model.errors import show
from irp.model.units import decimals
from irp.model.wording import counted

Cell = str | float | None


@dataclass(frozen=True)
class Column:
    title: str
    meaning: str
    cells: list[Cell]
    decimals: int | None = None  # None for text
    unit: str = ""

    @property
    def texts(self) -> list[str]:
        style = "" if self.decimals is None else f"z,.{self.decimals}f"
        return ["-" if cell is None else f"{cell:{style}}{self.unit}" for cell in self.cells]


def sweep_table(findings: Findings) -> list[Column]:
    """With one instance it gives costs. Costs of several instances cannot be averaged, so it gives gaps."""

    def each(cell: Callable[[Summary], Cell]) -> list[Cell]:
        return [cell(summary) for summary in findings.summaries]

    reference = findings.reference_in_words
    gap = f"How far the mean cost lies above {reference}."
    success = f"The share of runs that came within {show(findings.target)}% of {reference}."
    wins = "How often a run of this setting is cheaper than a run of the best one, ties counting half."
    p_value = "Below 0.05, this setting clearly differs from the best. Corrected for all pairs of settings."
    columns = [
        Column("Setting", "The values that differ between the runs.", each(lambda s: s.label)),
        Column("Runs", "The runs that count in this row.", each(lambda s: len(s.runs)), 0),
        Column("No plan", "Runs without a feasible plan. They rank last.", each(lambda s: s.planless), 0),
        *_spread_columns(findings, Column("Mean gap", gap, each(lambda s: s.gap.mean if s.gap else None), 2, "%")),
        Column("Success", success, each(lambda s: 100 * s.success_rate), 0, "%"),
        Column("To target", "When half of the runs had succeeded.", each(lambda s: s.seconds_to_target), 2, " s"),
        Column("To best", "The median time at which a run found its plan.", each(lambda s: s.seconds_to_best), 2, " s"),
        Column("Run time", "The mean time of a whole run.", each(lambda s: s.seconds), 2, " s"),
        Column("Wins", wins, each(lambda s: 100 * (1 - s.against_best.win_share) if s.against_best else None), 0, "%"),
        Column("p", p_value, each(lambda s: _p_value(s, findings))),
    ]
    return [column for column in columns if column.title != "No plan" or any(column.cells)]


def small_print(findings: Findings) -> str:
    """What a reader must know to read the table."""
    words = f"Gaps are from {findings.reference_in_words}; success is a gap within {show(findings.target)}%."
    if cut_short := sum(run.cut_short for run in findings.runs):
        words += f" The time limit ended {counted(cut_short, 'run')} before the last generation."
    return words


def _spread_columns(findings: Findings, mean_gap: Column) -> list[Column]:
    interval = "Where the mean of very many seeds would lie, with 95% confidence."
    if len(findings.sweep.instances) > 1:
        gaps = [summary.gap for summary in findings.summaries]
        best = "The gap of the cheapest run on each instance, averaged."
        return [
            Column("Best gap", best, [gap.best if gap else None for gap in gaps], 2, "%"),
            mean_gap,
            Column("95% interval", interval, [_interval(gap, "%") for gap in gaps]),
        ]
    costs = [summary.cost for summary in findings.summaries]
    digits = decimals(max((cost.best for cost in costs if cost), default=0))
    return [
        Column("Best", "The cost of the cheapest run.", [cost.best if cost else None for cost in costs], digits),
        Column(
            "Mean", "The mean cost of the runs with a plan.", [cost.mean if cost else None for cost in costs], digits
        ),
        Column("95% interval", interval, [_interval(cost, "", digits) for cost in costs]),
        mean_gap,
    ]


def _interval(spread: Spread | None, unit: str, digits: int = 2) -> str | None:
    return " to ".join(f"{end:z,.{digits}f}{unit}" for end in spread.interval) if spread and spread.interval else None


def _p_value(summary: Summary, findings: Findings) -> str | None:
    if summary.against_best:
        return p_in_words(summary.against_best.p_value)
    return "best" if summary is findings.best else None
