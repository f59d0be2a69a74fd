"""The tables of an experiment: the same on the page, in the report, in the terminal and in Python."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from statistics import median

from irp.experiments.columns import MEAN_GAP, RUNS, SECONDS, Column, Figures, as_percent
from irp.experiments.findings import Findings
from irp.experiments.instance_tables import instances_table, ranks_table, savings_table
from irp.experiments.statistics import p_in_words
from irp.experiments.summary import Summary
from irp.experiments.sweeps.effect_tables import effects_table, values_table
from irp.model.errors import show
from irp.model.units import decimals
from irp.model.wording import counted

_SHARE, _TIME = "{:.0f}%".format, "{:,.2f} s".format


def tables_of(findings: Findings) -> dict[str, Callable[[], Figures]]:
    """Those that these runs can fill, each made when it is asked for."""
    tables = {"settings": partial(settings_table, findings)} if findings.summaries else {}
    if effects := findings.effects:
        tables |= {"effects": partial(effects_table, effects), "values": partial(values_table, effects)}
    if len(findings.by_instance) > 1 and findings.best:
        tables["instances"] = partial(instances_table, findings)
        if len(findings.summaries) > 1:
            tables |= {"ranks": partial(ranks_table, findings), "savings": partial(savings_table, findings)}
    return dict(tables)


def settings_table(findings: Findings) -> Figures:
    title = findings.experiment.size_in_words if findings.experiment.instances else counted(len(findings.runs), "run")
    return Figures(title, "Setting", findings.summaries, columns_of(findings), small_print(findings))


def columns_of(findings: Findings) -> list[Column]:
    def wins(summary: Summary) -> float | None:
        difference = findings.differences.get(summary.label)
        return 100 * (1 - difference.win_share) if difference else None

    def p_value(summary: Summary) -> float | None:
        difference = findings.differences.get(summary.label)
        return difference.p_value if difference else math.nan if summary is findings.best else None

    def p_or_best(p_value: float) -> str:
        return "best" if math.isnan(p_value) else p_in_words(p_value)

    about = "Runs without a feasible plan. They rank last."
    no_plan = Column("No plan", about, lambda each: each.count(lambda run: not run.solved))
    to_target = Column("To target", "When half of the runs had succeeded.", _half_on_target, _TIME)
    success = f"The share of runs that came within {show(findings.target)}% of {findings.reference_in_words}."
    return [
        RUNS,
        *([no_plan] if any(map(no_plan.value, findings.summaries)) else []),
        *_spread_columns(findings),
        Column("Success", success, _success, _SHARE),
        *([to_target] if findings.has_curves else []),
        Column("To best", "The median time at which a run found its plan.", _median_to_best, _TIME),
        replace(SECONDS, title="Run time", style=_TIME),
        Column("Wins", "How often a run is cheaper than one of the best setting, ties counting half.", wins, _SHARE),
        Column(
            "p", "Below 0.05, this setting clearly differs from the best. Corrected for all pairs.", p_value, p_or_best
        ),
    ]


def small_print(findings: Findings) -> str:
    """What a reader must know to read the table."""
    words = f"Gaps are from {findings.reference_in_words}; success is a gap within {show(findings.target)}%."
    if len(findings.by_instance) > 1:
        words += " The intervals and p-values speak of these instances alone."
    if cut_short := sum(run.cut_short for run in findings.runs):
        limit = (
            "effort or the time limit" if any(run.record.parameters.effort for run in findings.runs) else "time limit"
        )
        words += f" The {limit} ended {counted(cut_short, 'run')} before the last generation."
    return words


def _spread_columns(findings: Findings) -> list[Column]:
    """With one instance they give costs. Costs of several instances cannot be averaged, so they give gaps."""
    several = len(findings.fingerprints) > 1
    digits = decimals(max((run.cost for run in findings.runs if run.solved), default=0))
    measure, style = ("gap", as_percent) if several else ("cost", f"{{:z,.{digits}f}}".format)

    def ends(interval: tuple[float, float]) -> str:
        return " to ".join(map(style, interval))

    mean_gap = replace(MEAN_GAP, style=as_percent)
    about = "Where the mean of very many seeds would lie, with 95% confidence."
    interval = Column("95% interval", about, lambda each: each.interval(measure), ends)
    best = Column("Best", "The cost of the cheapest run.", lambda each: each.mean(measure, min), style)
    if several:
        about = "The gap of the cheapest run on each instance, averaged."
        return [replace(best, title="Best gap", meaning=about), mean_gap, interval]
    mean = Column("Mean", "The mean cost of the runs with a plan.", lambda each: each.mean("cost"), style)
    return [best, mean, interval, mean_gap]


def _success(summary: Summary) -> float:
    return 100 * summary.count(lambda run: round(run.gap, 9) <= run.target) / len(summary.runs)


def _median_to_best(summary: Summary) -> float | None:
    times = summary.values("record.seconds_to_best")
    return median(times) if times else None


def _half_on_target(summary: Summary) -> float | None:
    time = sorted(run.seconds_to_target for run in summary.runs)[(len(summary.runs) - 1) // 2]
    return time if math.isfinite(time) else None
