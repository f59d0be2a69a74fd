"""Several runs on one convergence chart."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle, groupby
from typing import Any

from irp.charts.figure import NO_UNITS, Figure, Trace, figure, label
from irp.charts.gap_scale import GapScale
from irp.charts.palette import ALGORITHM_COLOURS, GOOD, RIVAL_COLOURS
from irp.charts.runs.progress import (
    Level,
    cost_axis,
    cost_range,
    curve,
    dot,
    positions,
    priced_in,
    progress_axis,
    progress_in_words,
)
from irp.model import Measure, Parameters, Snapshot, Units
from irp.model.units import rounded


@dataclass(frozen=True)
class Lane:
    name: str
    parameters: Parameters
    history: Sequence[Snapshot]


def lane_colours(lanes: Sequence[Lane]) -> list[str]:
    """An algorithm's first run has that algorithm's colour, and its others each get one of their own."""
    unused, others = dict(ALGORITHM_COLOURS), cycle(RIVAL_COLOURS)
    return [unused.pop(lane.parameters.algorithm, "") or next(others) for lane in lanes]


def shared_convergence(
    lanes: Sequence[Lane],
    *,
    against: Measure,
    levels: Sequence[Level] = (),
    magnified: bool = False,
    units: Units = NO_UNITS,
) -> Figure:
    """Each run's best cost so far."""
    x_axes = [progress_axis(lane.history, lane.parameters, against) for lane in lanes]
    x_axis = max(x_axes, key=lambda candidate: candidate["range"][1])
    traces = [curve(label(name), x_axis["range"], [cost] * 2, color=GOOD, width=1, dash="dot") for name, cost in levels]
    first, last = [cost for _, cost in levels], [cost for _, cost in levels]
    for lane, colour in zip(lanes, lane_colours(lanes), strict=True):
        steps = [next(same) for _, same in groupby(lane.history, key=lambda snapshot: id(snapshot.best))]
        steps += lane.history[-1:] if steps and steps[-1] is not lane.history[-1] else []
        name, x = label(lane.name), positions(steps, against)
        costs = [snapshot.best.cost.total if snapshot.best else None for snapshot in steps]
        traces.append(curve(name, x, costs, color=colour, width=2.5, shape="hv"))
        if found := [cost for cost in costs if cost is not None]:
            traces.append(dot(name, x[-1], found[-1], colour) | {"showlegend": False})
            first.append(found[0])
            last.append(found[-1])
    traces, y_axis = [priced_in(units, trace) for trace in traces], cost_axis(cost_range(first, last), units)
    if magnified and last:
        traces, y_axis = _as_gaps(traces, rounded(min(last)) or 0.01, max(first))
    view = f"{against} {magnified} {first}"
    summary = " ".join(f"{lane.name}: {progress_in_words(lane.history, units)}" for lane in lanes)
    return figure(traces, summary, xaxis=x_axis, yaxis=y_axis, showlegend=True, uirevision=view)


def _as_gaps(traces: Sequence[Trace], lowest: float, highest: float) -> tuple[list[Trace], dict[str, Any]]:
    scale = GapScale.of([0, 100 * (highest / lowest - 1)])
    return [scale.magnify(trace, lowest) for trace in traces], scale.axis("Gap")
