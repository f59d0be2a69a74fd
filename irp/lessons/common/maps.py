"""Route maps for the lessons: every place named, and faults or changes marked."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from irp.charts.figure import Figure, Trace, label
from irp.charts.maps.grid import MapGrid
from irp.charts.maps.routes import NAMES, route_map
from irp.charts.palette import BAD, GOOD, MUTED, SERIES, translucent
from irp.model import Instance, Plan, Rule, evaluate

Leg = tuple[int, int, int]  # a period, and two nodes in ascending order


def lesson_map(
    instance: Instance,
    plan: Plan,
    *,
    aspect: float,
    before: Plan | None = None,
    letters: int = 14,
    crosses: bool = True,
) -> Figure:
    """All the periods, with a cross on whoever runs out. Legs that differ from those of `before` are marked.

    Where there are several periods, names are cut to so many `letters`: 1 gives initials, and 0 none.
    """
    chart, grid = route_map(instance, plan, aspect=aspect), MapGrid(instance, instance.periods, aspect)
    layout = chart["layout"]
    _simplify(chart, several=instance.periods > 1)
    if letters and instance.periods > 1:  # a single period comes with its names
        chart["data"].append(_names(grid, letters))
    if crosses:
        chart["data"].append(_stock_outs(grid, plan))
    if before:
        recoloured(chart, MUTED)  # colour is kept for what has changed
        removed, added = changed_legs(before, plan)
        chart["data"][:0] = [
            _legs(grid, removed, "Removed", color=BAD, width=2.5, dash="5px,4px"),
            _legs(grid, added, "Added", color=translucent(GOOD, 0.8), width=8),
        ]
        layout |= {"showlegend": True, "legend": layout["legend"] | {"y": 0, "yanchor": "top", "itemclick": False}}
        layout["margin"] |= {"b": 30}
    return chart


def period_map(instance: Instance, plan: Plan, period: int, selected: int) -> Figure:
    """One period, with a ring round one customer."""
    chart = route_map(instance, plan, [period], selected=selected)
    _simplify(chart, several=False)
    return chart


def recoloured(chart: Figure, colour: str) -> Figure:
    """A map with all its routes in one colour."""
    for look in (trace.get(part, {}) for trace in chart["data"] for part in ("line", "marker")):
        if isinstance(look.get("color"), list) or look.get("color") in SERIES:
            look["color"] = colour
    return chart


def with_disc(chart: Figure, x: float, y: float, radius: float, colour: str) -> Figure:
    """A map of one period, with a region shaded."""
    corners = {"x0": x - radius, "x1": x + radius, "y0": y - radius, "y1": y + radius}
    look = {"fillcolor": translucent(colour, 0.15), "line": {"color": colour, "width": 1, "dash": "dot"}}
    chart["layout"]["shapes"].append({"type": "circle", "layer": "below", **corners, **look})
    return chart


def changed_legs(before: Plan, after: Plan) -> tuple[list[Leg], list[Leg]]:
    """Those removed and those added. Direction does not count."""
    old, new = _driven(before), _driven(after)
    return sorted(old - new), sorted(new - old)


def _simplify(chart: Figure, several: bool) -> None:
    """These maps are small: no coordinates, and titles that only name the period."""
    layout = chart["layout"]
    for name in ("xaxis", "yaxis"):
        layout[name] |= {"visible": False}
    layout["margin"] = {"l": 4, "r": 4, "t": 12, "b": 4}
    layout["annotations"] = [
        title | {"text": title["text"].split(" · ")[0]} for title in layout["annotations"] if several
    ]
    for trace in chart["data"]:
        trace |= {"showlegend": False, "cliponaxis": False}


def _driven(plan: Plan) -> Counter[Leg]:
    return Counter(
        (period, min(leg), max(leg))
        for period, routes in enumerate(plan.periods)
        for route in routes
        for leg in pairwise([0, *(stop.customer for stop in route), 0])
    )


def _places(grid: MapGrid, nodes: Iterable[tuple[int, int] | None]) -> Trace:
    """A trace through (period, node) pairs. None breaks the line."""
    points = [[float(axis[at[1]]) for axis in grid.places(at[0])] if at else [None, None] for at in nodes]
    return {"type": "scatter", "x": [x for x, _ in points], "y": [y for _, y in points], "hoverinfo": "skip"}


def _legs(grid: MapGrid, legs: Sequence[Leg], name: str, **line: object) -> Trace:
    ends = [end for period, one, other in legs for end in ((period, one), (period, other), None)]
    return _places(grid, ends or [None]) | {"mode": "lines", "name": name, "line": line, "showlegend": True}


def _names(grid: MapGrid, letters: int) -> Trace:
    nodes = [(period, node) for period in range(grid.panels) for node in range(grid.instance.size + 1)]
    return _places(grid, nodes) | {
        "mode": "markers+text",
        "uid": NAMES,
        "text": [label(grid.instance.names[node][:letters]) for _, node in nodes],
        "textposition": "top center",
        "cliponaxis": False,
        "textfont": {"size": 11},
        "marker": {"size": grid.dot, "opacity": 0},
        "showlegend": False,
    }


def _stock_outs(grid: MapGrid, plan: Plan) -> Trace:
    faults = evaluate(grid.instance, plan).violations
    short = [(fault.period, fault.node) for fault in faults if fault.rule is Rule.MINIMUM and fault.node]
    marker = {"symbol": "x", "color": BAD, "size": 12}
    return _places(grid, short) | {"mode": "markers", "name": "Runs out", "marker": marker, "showlegend": False}
