"""Inventory curves: one lane of saw teeth for each place."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from irp.charts.figure import Figure, Trace, amount, axis, figure, in_period, label, quantity
from irp.charts.palette import BAD, FADED, GRID, INK, MUTED, PANEL, PAPER, period_colour
from irp.model import Evaluation, Instance
from irp.model.distances import Floats
from irp.model.labels import with_unit
from irp.model.wording import counted, listed

LANE = 0.8  # of the distance between two lanes
USUAL_CUSTOMERS = 5
CLEAR = "rgba(0,0,0,0)"


def usual_nodes(instance: Instance) -> list[int]:
    """The supplier and the first few customers."""
    return list(range(min(instance.size, USUAL_CUSTOMERS) + 1))


def inventory_curves(instance: Instance, evaluation: Evaluation, nodes: Sequence[int] | None = None) -> Figure:
    """Each lane runs from empty to that place's maximum; the supplier's (node 0), to the most that it holds.

    Period t covers t ± 0.5 on the axis, and its deliveries come first. A delivery's `customdata` is [period, customer].
    """
    nodes = usual_nodes(instance) if nodes is None else nodes
    lanes = [_Lane(instance, evaluation, node, len(nodes) - 1 - row) for row, node in enumerate(nodes)]
    span = [0.5, instance.periods + 0.5]
    middles = [lane.floor + LANE / 2 for lane in lanes]
    y_range = [-0.15, len(lanes) - 0.05]
    names = [label(instance.names[node], 16) for node in nodes]
    return figure(
        [
            *_closed(lanes, instance),
            *(trace for lane in lanes for trace in lane.traces()),
            *_deliveries(lanes, instance),
        ],
        " ".join(lane.summary() for lane in lanes if lane.node),
        xaxis=period_axis(instance, range=[0.42, span[1] + 0.02]),
        yaxis=axis("Stock, empty to full", range=y_range, tickvals=middles, ticktext=names, showgrid=False),
        shapes=[shape for lane in lanes for shape in lane.shapes(span)],
        showlegend=False,
        margin={"t": 8},
        uirevision=f"{instance.periods} {list(nodes)}",
    )


def period_axis(instance: Instance, **options: Any) -> dict[str, Any]:
    ticks: dict[str, Any] = {"tick0": 0, "dtick": 1 if instance.periods <= 15 else 5}
    if names := instance.period_names:
        shown = range(0, len(names), 1 + len(names) // 16)
        ticks = {"tickvals": [t + 1 for t in shown], "ticktext": [label(names[t], 12) for t in shown]}
    return axis("Period", **{"range": [0.5, instance.periods + 0.5], **ticks, "showgrid": False, **options})


def after_deliveries(evaluation: Evaluation) -> Floats:
    """[period, node]: the stock once the vehicles have been, before demand and production."""
    levels = evaluation.stock[:-1] + evaluation.delivered
    levels[:, 0] -= evaluation.delivered.sum(axis=1)
    return levels


class _Lane:
    def __init__(self, instance: Instance, evaluation: Evaluation, node: int, floor: int) -> None:
        self.instance, self.node, self.floor = instance, node, floor
        self.stock = evaluation.stock[:, node]
        self.delivered = evaluation.delivered[:, node]
        # The supplier may ship what it makes in the same period, so its stock is drawn no lower than empty.
        self.served = after_deliveries(evaluation)[:, node].clip(min=0 if node == 0 else -np.inf)
        self.full = float(instance.maximum[node] if node else self.stock.max()) or 1.0
        self.name = f"<b>{label(instance.names[node])}</b>"

    def height(self, level: Any) -> Any:
        return np.round(self.floor + LANE * np.clip(np.asarray(level) / self.full, -0.2, 1.2), 4).tolist()

    def summary(self) -> str:
        unit, when = self.instance.units.quantity, self.instance.period_words
        visits = [f"{with_unit(amount(each), unit)} in {when(t)}" for t, each in enumerate(self.delivered) if each]
        words = counted(len(visits), "visit") if len(visits) > 3 else listed(visits) if visits else "nothing"
        return f"{self.instance.names[self.node]} gets {words}."

    def traces(self) -> list[Trace]:
        starts = np.arange(self.instance.periods) + 0.5
        x = [0.5, *np.column_stack([starts, starts + 1]).ravel().tolist()]
        levels = [float(self.stock[0]), *np.column_stack([self.served, self.stock[1:]]).ravel().tolist()]
        limits = f" (from {amount(self.instance.minimum[self.node])} to {amount(self.full)})" if self.node else ""
        shade = {"fill": "toself", "fillcolor": GRID, "line": {"width": 0}, "hoverinfo": "skip"}
        curve = {"type": "scatter", "mode": "lines", "x": x, "y": self.height(levels)}
        return [
            curve | shade | {"x": [*x, x[-1], x[0]], "y": self.height([*levels, 0, 0])},
            curve
            | {
                "name": label(self.instance.names[self.node]),
                "line": {"color": MUTED if self.node else INK, "width": 1.5},
                "hovertext": [f"{self.name}<br>Stock {quantity(self.instance, v, self.full)}{limits}" for v in levels],
                "hoverinfo": "text",
            },
        ]

    def shapes(self, span: list[float]) -> list[dict[str, Any]]:
        across = {"x0": span[0], "x1": span[1], "layer": "below"}
        band = {"type": "rect", "y0": self.floor, "y1": self.floor + LANE, "fillcolor": PANEL, "line": {"width": 0}}
        minimum = self.instance.minimum[self.node]
        line = {"color": BAD, "width": 1, "dash": "dot"} if minimum else {"color": FADED, "width": 1}
        level = self.height(minimum)
        shapes = [band | across, {"type": "line", "y0": level, "y1": level, "line": line} | across]
        if (closing := self.instance.least_stock[-1, self.node]) > minimum:
            mark = {"x0": span[1] - 0.04 * self.instance.periods, "x1": span[1], "line": {"color": BAD, "width": 2}}
            shapes.append({"type": "line", "y0": self.height(closing), "y1": self.height(closing), **mark})
        return shapes


def _closed(lanes: list[_Lane], instance: Instance) -> list[Trace]:
    """Hatching over each period in which a place is closed, or the supplier is."""
    closed = instance.closed
    shut = [(t, lane) for lane in lanes for t in np.flatnonzero(closed[:, lane.node] | closed[:, 0]).tolist()]
    hatching = {"shape": "/", "fgcolor": MUTED, "fgopacity": 0.6, "bgcolor": CLEAR, "size": 6, "solidity": 0.18}
    bars = {
        "type": "bar",
        "name": "Closed",
        "x": [t + 1 for t, _ in shut],
        "base": [lane.floor for _, lane in shut],
        "y": [LANE] * len(shut),
        "width": 1,
        "marker": {"color": CLEAR, "pattern": hatching},
        "hovertext": [
            f"{lane.name}<br>{'Closed' if closed[t, lane.node] else 'The supplier is closed'} {in_period(instance, t)}"
            for t, lane in shut
        ],
        "hoverinfo": "text",
    }
    return [bars] if shut else []


def _deliveries(lanes: list[_Lane], instance: Instance) -> list[Trace]:
    """Each delivery as a rise in its period's colour, with a marker on top."""
    periods = instance.periods
    made = [(period, lane) for period in range(periods) for lane in lanes if lane.delivered[period] > 0]
    rises = [
        {
            "type": "scatter",
            "mode": "lines",
            "x": [x for period, _ in own for x in (period + 0.5, period + 0.5, None)],
            "y": [y for period, lane in own for y in (*lane.height([lane.stock[period], lane.served[period]]), None)],
            "line": {"color": colour, "width": 3 if periods <= 15 else 1.5},
            "hoverinfo": "skip",
        }
        for colour in dict.fromkeys(map(period_colour, range(periods)))
        for own in [[(period, lane) for period, lane in made if period_colour(period) == colour]]
    ]
    tops = {
        "type": "scatter",
        "mode": "markers",
        "name": "Deliveries",
        "x": [period + 0.5 for period, _ in made],
        "y": [lane.height(lane.served[period]) for period, lane in made],
        "marker": {
            "color": [period_colour(period) for period, _ in made],
            "size": 8 if periods <= 15 else 5,
            "line": {"color": PAPER, "width": 1},
        },
        "customdata": [[period, lane.node] for period, lane in made],
        "hovertext": [
            f"{lane.name}<br>Gets {quantity(instance, lane.delivered[t])} {in_period(instance, t)}" for t, lane in made
        ],
        "hoverinfo": "text",
    }
    return [*rises, tops]
