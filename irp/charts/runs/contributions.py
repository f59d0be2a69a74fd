"""What each operator has achieved in a run."""

from collections.abc import Sequence

from irp.charts.figure import NO_UNITS, Figure, axis, figure, hover_cost, label
from irp.charts.palette import ACCENT, MUTED
from irp.model import Contribution, HairStep, Neighbourhood, Units
from irp.model.labels import titled
from irp.model.units import rounded

OPERATOR_NAMES = {"crossover": "Crossover", "mutation": "Mutation", "vns": "VNS, in all"} | {
    move.value: f"VNS: {move.label}" for move in Neighbourhood
}
OPERATOR_NAMES |= {step.value: step.label for step in HairStep}
_GREY = {*Neighbourhood, *(step for step in HairStep if not step.is_program)}


def operator_contributions(contributions: Sequence[Contribution], units: Units = NO_UNITS) -> Figure:
    """What each operator has saved, and how often it has helped."""
    used = [item for item in contributions if item.tried]
    rows = list(range(len(used)))
    helped = [f"helped {item.improved:,} of {item.tried:,} times" for item in used]
    saved = hover_cost("x", [item.saving for item in used], units.cost)
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": rows,
        "x": [rounded(item.saving) for item in used],
        "marker": {"color": [MUTED if item.name in _GREY else ACCENT for item in used]},
        "text": helped,
        "textposition": ["auto" if item.saving else "outside" for item in used],
        "hovertemplate": f"Saved {saved}<br>%{{text}}<extra></extra>",
    }
    names = [label(OPERATOR_NAMES.get(item.name, item.name)) for item in used]
    return figure(
        [bars],
        " ".join(f"{name} {words}." for name, words in zip(names, helped, strict=True)),
        xaxis=axis(
            f"{label(titled('Cost saved', units.cost))}, summed over every plan that it improved", rangemode="tozero"
        ),
        yaxis=axis("Operator", tickvals=rows, ticktext=names, range=[max(len(rows), 1) - 0.5, -0.5], showgrid=False),
        margin={"t": 8},
    )
