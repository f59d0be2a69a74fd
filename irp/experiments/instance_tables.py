"""The tables of an experiment on several instances: a row for each, and what they say of new ones."""

from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import stats

from irp.experiments.columns import Column, Figures, as_percent
from irp.experiments.findings import MOST_SHOWN, Findings
from irp.experiments.statistics import friedman_p_value, p_in_words, p_is
from irp.experiments.summary import Summary
from irp.model.units import money
from irp.model.wording import counted

BEYOND_ANY_GAP = 1e8


class _Row(NamedTuple):
    label: str
    reference: float | None
    gaps: dict[str, float | None]  # by setting


def instances_table(findings: Findings) -> Figures:
    """With many settings, only the best have a column."""
    shown, rows = findings.leaders, []
    for cells in findings.by_instance:
        gaps = {label: each.mean("gap") for label, each in zip(findings.labels, cells, strict=True)}
        reference = next(run.reference for each in cells for run in each.runs)
        rows.append(_Row(cells[0].label, reference.cost if reference else None, gaps))
    heading, cost = (
        title + " " * (title in findings.labels) for title in ("Instance", "Reference")
    )  # or two would merge
    columns = [Column(cost, "The cost that the gaps are from.", lambda row: row.reference, money)]
    columns += [
        Column(findings.short_label(each.label), each.label, partial(_gap, each.label), as_percent) for each in shown
    ]
    notes = [f"Gaps are means over the seeds that found a plan. The reference is {findings.reference_in_words}."]
    if len(axes := findings.experiment.axes) > 1:
        notes.append(f"The columns are {' / '.join(axis.title for axis in axes)}.")
    if len(shown) < len(findings.summaries):
        notes.append(f"These are the best {MOST_SHOWN} of {len(findings.summaries):,} settings.")
    return Figures("The mean gap on each instance", heading, rows, columns, " ".join(notes))


class _Standing(NamedTuple):
    label: str
    rank: float
    firsts: int


def ranks_table(findings: Findings) -> Figures:
    gaps = np.array([list(map(_standing, cells)) for cells in findings.by_instance])
    firsts = (gaps == gaps.min(axis=1, keepdims=True)) & (gaps < BEYOND_ANY_GAP)
    rows = map(_Standing, findings.labels, stats.rankdata(gaps, axis=1).mean(axis=0), firsts.sum(axis=0))
    columns = (
        Column("Mean rank", "1 is the lowest mean gap on an instance.", lambda each: each.rank, "{:.2f}".format),
        Column("Best on", "The instances on which no setting had a lower mean gap.", lambda each: each.firsts),
    )
    p_value = friedman_p_value(gaps)
    note = "" if p_value is None else f"Friedman's test of whether the ranks differ at all gives {p_is(p_value)}."
    title = f"The settings' ranks over {counted(len(gaps), 'instance')}"
    return Figures(title, "Setting", sorted(rows, key=lambda each: each.rank), columns, note)


def savings_table(findings: Findings) -> Figures:
    def interval(ends: tuple[float, float]) -> str:
        return " to ".join(map(as_percent, ends))

    columns = (
        Column("Against", "The setting that did worse overall.", lambda pair: pair.rival),
        Column("Saving", "In percent of the other's cost.", lambda pair: pair.saving.percent, as_percent),
        Column("95% interval", "Of the saving on instances like these.", lambda pair: pair.saving.interval, interval),
        Column("Won", "The instances on which it did better.", lambda pair: pair.saving.wins),
        Column("Lost", "The instances on which it did worse.", lambda pair: pair.saving.losses),
        Column("p", "Below 0.05, the two clearly differ.", lambda pair: pair.saving.p_value, p_in_words),
    )
    note = (
        f"Paired tests with the {counted(len(findings.by_instance), 'instance')} as the sample. The p-values "
        "have Holm's correction for all pairs of settings, and the intervals have none."
    )
    return Figures("What to expect on new instances like these", "Setting", findings.pairs, columns, note)


def _standing(runs: Summary) -> float:
    """Finding a plan comes first, and then its cost."""
    missed = 1 - len(runs.values("gap")) / len(runs.runs) if runs.runs else 1
    return missed * BEYOND_ANY_GAP + round(runs.mean("gap") or 0, 6)


def _gap(label: str, row: _Row) -> float | None:
    return row.gaps[label]
