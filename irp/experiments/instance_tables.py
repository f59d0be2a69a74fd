"""The tables of an experiment on several instances: a row for each, and what they say of new ones."""

from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import stats

from irp.experiments.columns import Column, Figures, as_percent
from irp.experiments.findings import MOST_SHOWN, Findings
from irp.experiments.statistics import friedman_p_value, p_in_words, p_is
from irp.model.wording import counted


class _Row(NamedTuple):
    label: str
    values: dict[str, float | None]  # by setting


def instances_table(findings: Findings) -> Figures:
    """With many settings, only the best have a column."""
    shown = findings.leaders
    gaps = findings.gaps_by_instance
    rows = [_Row(name, dict(zip(findings.labels, map(_known, row), strict=True))) for name, row in gaps.items()]
    columns = [
        Column(findings.short_label(each.label), each.label, partial(_value, each.label), as_percent) for each in shown
    ]
    notes = [f"Gaps are from {findings.reference_in_words}, as means over the seeds that found a plan."]
    if len(axes := findings.experiment.axes) > 1:
        notes.append(f"The columns are {' / '.join(axis.title for axis in axes)}.")
    if len(shown) < len(findings.summaries):
        notes.append(f"These are the best {MOST_SHOWN} of {len(findings.summaries):,} settings.")
    heading = "Instance" + " " * ("Instance" in findings.labels)  # a setting may have any name
    return Figures("The mean gap on each instance", heading, rows, columns, " ".join(notes))


class _Standing(NamedTuple):
    label: str
    rank: float
    firsts: int


def ranks_table(findings: Findings) -> Figures:
    gaps = np.array(list(findings.gaps_by_instance.values()))
    firsts = (gaps == gaps.min(axis=1, keepdims=True)) & np.isfinite(gaps)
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
        f"Paired tests with the {counted(len(findings.gaps_by_instance), 'instance')} as the sample. The p-values "
        "have Holm's correction for all pairs of settings, and the intervals have none."
    )
    return Figures("What to expect on new instances like these", "Setting", findings.pairs, columns, note)


def _known(gap: float) -> float | None:
    return gap if np.isfinite(gap) else None


def _value(label: str, row: _Row) -> float | None:
    return row.values[label]
