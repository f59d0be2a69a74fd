"""The population at one moment: a dot for each member, by cost and by distance from the best."""

import math
from collections import Counter
from collections.abc import Sequence

from irp.charts.figure import NO_UNITS, Figure, Trace, axis, figure, label
from irp.charts.gap_scale import GapScale
from irp.charts.palette import ALGORITHM_COLOURS, BAD, MUTED, translucent
from irp.model import Parameters, Snapshot, Units
from irp.model.units import rounded

# Always the same, in percent. Random plans can cost ten times the best, and one that breaks a rule can cost less.
SCALE = GapScale(-0.3, 1000)

Dot = tuple[float, float]  # the distance in percent, and the cost


def population(
    history: Sequence[Snapshot],
    parameters: Parameters,
    at: Snapshot | None = None,
    units: Units = NO_UNITS,
    waiting: str = "Press Run: each plan of<br>the population is a dot",
) -> Figure:
    """The members at `at`, or else at the end. `waiting` is shown before the first snapshot."""
    at = at or (history[-1] if history else None)
    colour = ALGORITHM_COLOURS[parameters.algorithm]
    feasible, infeasible, zero = _dots(at, True), _dots(at, False), _zero(at)
    traces = [
        _trace("Feasible", feasible, zero, units, color=translucent(colour, 0.55), line={"color": colour, "width": 1}),
        _trace("Breaks a rule", infeasible, zero, units, color=BAD, symbol="triangle-up-open", line={"width": 1.3}),
    ]
    note = {"xref": "paper", "yref": "paper", "x": 0.5, "y": 0.5, "showarrow": False, "font": {"color": MUTED}}
    absent = "This run kept no record<br>of a population" if at else waiting
    return figure(
        traces,
        f"Plans that are feasible: {feasible.total()}. Plans that break a rule: {infeasible.total()}.",
        xaxis=axis("Distance from the best", range=[-7, 105], tickvals=[0, 50, 100], ticktext=["0%", "50%", "100%"]),
        yaxis=SCALE.axis("Cost above the best", note=False),
        annotations=[] if at and at.members else [note | {"text": absent}],
        showlegend=False,
        margin={"t": 8},
    )


def _zero(snapshot: Snapshot | None) -> float:
    """The best cost so far; before there is one, the lowest of any member."""
    if not (snapshot and snapshot.members):
        return 1.0
    return max(snapshot.best.cost.total if snapshot.best else float(snapshot.members.costs.min()), 0) or 0.01


def _dots(snapshot: Snapshot | None, feasible: bool) -> Counter[Dot]:
    """Copies would hide each other, so they are counted."""
    if not (snapshot and (members := snapshot.members)):
        return Counter()
    chosen = members.feasible == feasible
    pairs = zip(members.distances[chosen].tolist(), members.costs[chosen].tolist(), strict=True)
    return Counter((round(100 * distance, 1), rounded(cost)) for distance, cost in pairs)


def _trace(name: str, dots: Counter[Dot], zero: float, units: Units, **marker: object) -> Trace:
    """A member beyond the axis is drawn at its edge."""
    gaps = [min(max(100 * (cost / zero - 1), SCALE.low), SCALE.high) for _, cost in dots]
    texts = [
        f"<b>{name}</b>{f' × {count}' * (count > 1)}<br>Cost {label(units.money(cost))}"
        f"<br>{distance:g}% of the legs differ"
        for (distance, cost), count in dots.items()
    ]
    sizes = [round(min(3 + 3 * math.sqrt(count), 26), 1) for count in dots.values()]
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": [distance for distance, _ in dots],
        "y": [SCALE.place(gap) for gap in gaps],
        "marker": {"size": sizes or 6, "opacity": 1, **marker},
        "hovertext": texts,
        "hoverinfo": "text",
        "cliponaxis": False,
    }
