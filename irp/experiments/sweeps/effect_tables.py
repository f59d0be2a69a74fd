"""The tables of a sweep's effects."""

from typing import NamedTuple

from irp.experiments.columns import Column, Figures, as_percent
from irp.experiments.statistics import p_in_words
from irp.experiments.sweeps.effects import Effect, Effects


def _freedom(effect: Effect) -> str | None:
    return ", ".join(f"{round(each, 1):g}" for each in effect.test.freedom) if effect.test.freedom else None


_EFFECT_COLUMNS = (
    Column("Best value", "The one with the lowest mean gap.", lambda effect: effect.best_value),
    Column(
        "Size",
        "In points of gap, from the best value to the worst. For two parameters, the most that the effect of one "
        "changes with the other.",
        lambda effect: effect.size,
        "{:,.2f}".format,
    ),
    Column("Share", "Of the variance between the settings' mean gaps.", lambda effect: effect.share, "{:.0f}%".format),
    Column("F", "The effect's variance over that of luck.", lambda effect: effect.test.f_ratio, "{:,.1f}".format),
    Column("df", "The degrees of freedom of F.", _freedom),
    Column("p", "Below 0.05, the effect is clear. Corrected for all rows.", lambda each: each.p_value, p_in_words),
)


class _Value(NamedTuple):
    label: str
    gap: float
    above_best: float


def effects_table(effects: Effects) -> Figures:
    sample = effects.sample_in_words
    note = (
        f"Analysis of variance of the gaps with repeated measures, with the {sample} as the sample, and the "
        "corrections of Greenhouse and Geisser and of Holm. Size is in points of gap, and share is of the variance "
        "between the settings."
    )
    rows = (*effects.alone, *effects.interactions)
    return Figures("Each parameter's effect, and their interactions", "Parameter", rows, _EFFECT_COLUMNS, note)


def values_table(effects: Effects) -> Figures:
    rows = [
        _Value(f"{effect.label} {value}", gap, gap - effect.means.min())
        for effect in effects.alone
        for value, gap in zip(effect.axes[0].labels, effect.means, strict=True)
    ]
    columns = (
        Column("Mean gap", "Of all settings with this value.", lambda value: value.gap, as_percent),
        Column("Above the best", "In points of gap.", lambda value: value.above_best, "{:,.2f}".format),
    )
    note = "A run without a plan counts as the worst run on its instance."
    return Figures("Each value, pooled over the other parameters", "Value", rows, columns, note)
