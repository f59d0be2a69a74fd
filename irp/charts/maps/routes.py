"""Maps: the bare network, and a plan's routes with its periods side by side."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from irp.charts.figure import Figure, Trace, figure, in_period, label, quantity, vehicle_mark
from irp.charts.maps.grid import MapGrid
from irp.charts.palette import ACCENT, FADED, INK, PANEL, PAPER, VEHICLE_COLOURS, VEHICLE_DASHES, period_colour
from irp.model import Instance, Plan
from irp.model.plan import tour_of
from irp.model.wording import counted

MAX_PANELS = 12
MAX_POINTS = 2400  # in all the panels: more would be slow to redraw
MAX_ARROWS = 60  # in one period
MAX_NAMED = 15  # customers whose names fit on any map
MAX_SPREAD = 100  # customers whose names the dashboard's large maps show, where there is room
RING = 10  # pixels that the ring round a selected place adds to its size
NAMES = "names"  # starts the `uid` of a trace whose labels the dashboard moves apart


class Look(NamedTuple):
    colour: str
    dash: str


def network_map(instance: Instance, *, selected: int | None = None, names: bool | None = None) -> Figure:
    """The supplier and the customers, on their true coordinates. A point's `customdata` is its node."""
    grid = MapGrid(instance)
    usual = instance.demand[:, 1:].mean(axis=0)
    nodes = list(range(1, instance.size + 1))
    customers = _points(
        grid,
        0,
        nodes,
        {"color": ACCENT, "size": (grid.dot * (0.75 + 0.7 * np.sqrt(usual / (usual.max() or 1)))).round(1).tolist()},
        [
            f"<b>{label(customer.name)}</b><br>Uses {quantity(instance, demand)} a period"
            f"<br>Holds {quantity(instance, customer.maximum)}"
            for customer, demand in zip(instance.customers, usual.tolist(), strict=True)
        ],
    )
    traces = [
        customers | {"customdata": nodes},
        _suppliers(grid) | {"customdata": [0]},
        _ring(grid, selected, grid.dot),
    ]
    if instance.size <= MAX_NAMED if names is None else names:
        traces.append(_names(grid, grid.dot, selected))
    return figure(traces, f"The supplier and {counted(instance.size, 'customer')}.", **grid.layout())


def bare_map(instance: Instance, about: Sequence[str]) -> Figure:
    """For the browser to paint tanks and trips on. `about` has each customer's hover text."""
    grid, nodes = MapGrid(instance), list(range(1, instance.size + 1))
    room = 2.4 * grid.dot
    hover = [f"<b>{label(name)}</b><br>{words}" for name, words in zip(instance.names[1:], about, strict=True)]
    unseen = _at(grid, 0, nodes, mode="lines", line={"width": 0}, hovertext=hover, hoverinfo="text", customdata=nodes)
    traces = [unseen, _suppliers(grid), _names(grid, room, None)]
    layout: dict[str, Any] = grid.layout() | {
        "margin": dict.fromkeys("lrtb", 0),
        "plot_bgcolor": PANEL,
        "shapes": grid.street_shapes(),
    }
    for name in ("xaxis", "yaxis"):
        layout[name] |= {"visible": False, "constrain": "range"}
    return figure(traces, **layout)


def route_map(
    instance: Instance,
    plan: Plan,
    periods: Sequence[int] | None = None,
    *,
    selected: int | None = None,
    aspect: float = 1.15,
    large: bool = False,
) -> Figure:
    """The routes of these periods (from 0; by default all), in a grid that suits a chart of this width ÷ height.

    A customer's `customdata` is [period, customer]. The `large` map leaves room for a tank in place of each dot,
    and gives each vehicle of a fleet its own colour.
    """
    periods = range(instance.periods) if periods is None else periods
    grid = MapGrid(instance, len(periods), aspect)
    traces = [
        trace
        for panel, period in enumerate(periods)
        for trace in _period_traces(grid, panel, period, plan, _looks(instance, period, large))
    ]
    room = 2.4 * grid.dot if large else grid.dot
    if large:
        for number, trace in enumerate(traces):
            trace["uid"] = f"plan{number}"  # by which the page hides it during Play
            if "customdata" in trace:  # it still answers the pointer, and unseen dots would be slow to draw
                trace |= {"mode": "lines", "line": {"width": 0}, "marker": {}}
    traces += [_suppliers(grid), _ring(grid, selected, room)]
    if len(periods) == 1 and (large or instance.size <= MAX_NAMED):
        traces.append(_names(grid, room, selected))
    titles = {period: period_title(instance, plan, period) for period in periods}
    marked = [(f"<b>{label(name)}</b> · {stops}", period_colour(period)) for period, (name, stops) in titles.items()]
    return figure(traces, _summary(instance, plan, periods), **grid.layout(marked))


def period_groups(instance: Instance) -> list[range]:
    """The horizon, cut into as few runs of periods as can each be drawn side by side."""
    most = max(1, min(MAX_PANELS, MAX_POINTS // instance.size))
    size = math.ceil(instance.periods / math.ceil(instance.periods / most))
    return [range(first, min(first + size, instance.periods)) for first in range(0, instance.periods, size)]


def _looks(instance: Instance, period: int, large: bool) -> list[Look]:
    """One for each vehicle. In a great fleet they repeat, since each is a trace to draw."""
    if large and instance.vehicles > 1:
        return [Look(colour, dash) for dash in VEHICLE_DASHES[:2] for colour in VEHICLE_COLOURS][: instance.vehicles]
    return [Look(period_colour(period), dash) for dash in VEHICLE_DASHES[: instance.vehicles]]


def _period_traces(grid: MapGrid, panel: int, period: int, plan: Plan, looks: list[Look]) -> list[Trace]:
    instance, routes = grid.instance, plan.routes_in(period)
    stops = [(slot, place, stop) for slot, route in routes for place, stop in enumerate(route, 1)]
    visited = [stop.customer for _, _, stop in stops]
    idle = sorted(set(range(1, instance.size + 1)) - set(visited))
    when, closed = in_period(instance, period), instance.closed[period]
    delivered = [
        f"<b>{label(instance.names[stop.customer])}</b><br>Gets {quantity(instance, stop.quantity)} {when}<br>"
        + (f"{label(instance.slot(slot).title)}, stop {place}" if len(instance.slots) > 1 else f"Stop {place}")
        for slot, place, stop in stops
    ]
    passed_over = [f"<b>{label(instance.names[i])}</b><br>{'Closed' if closed[i] else 'No visit'} {when}" for i in idle]
    faded: dict[str, Any] = {"color": FADED, "size": 0.75 * grid.dot}
    if instance.closed.any():
        faded["symbol"] = ["x" if closed[i] else "circle" for i in idle]
    tours, marks = [tour_of(route) for _, route in routes], [vehicle_mark(instance, slot) for slot, _ in routes]
    worn = [instance.slot(slot).vehicle % len(looks) for slot, _ in routes]
    colours = [looks[number].colour for number in worn]
    return [
        _points(grid, panel, idle, faded, passed_over) | {"customdata": [[period, i] for i in idle]},
        *(
            _lines(grid, panel, [tour for tour, its in zip(tours, worn, strict=True) if its == number], look)
            for number, look in enumerate(looks)
        ),
        _arrows(grid, panel, tours, colours),
        _points(grid, panel, visited, {"color": period_colour(period), "size": grid.dot}, delivered)
        | {"customdata": [[period, i] for i in visited]},
        *([_vehicle_marks(grid, panel, tours, colours, marks)] if instance.vehicles > 1 else []),
    ]


def period_title(instance: Instance, plan: Plan, period: int) -> tuple[str, str]:
    stops, idle = sum(map(len, plan.periods[period])), "closed" if instance.closed[period, 0] else "no trip"
    return instance.period_title(period), counted(stops, "stop") if stops else idle


def _summary(instance: Instance, plan: Plan, periods: Sequence[int]) -> str:
    def words(period: int) -> str:
        name, stops = period_title(instance, plan, period)
        if 0 < sum(map(len, plan.periods[period])) <= MAX_NAMED and len(periods) == 1:
            stops = "; ".join(
                f"{instance.slot(slot).title}: " * bool(instance.fleet)
                + ", then ".join(instance.names[stop.customer] for stop in route)
                for slot, route in plan.routes_in(period)
            )
        return f"{name}: {stops}."

    return " ".join(map(words, periods))


def _at(grid: MapGrid, panel: int, nodes: Sequence[int], **options: Any) -> Trace:
    x, y = grid.places(panel)
    return {"type": "scatter", "x": x[list(nodes)].tolist(), "y": y[list(nodes)].tolist(), **options}


def _points(grid: MapGrid, panel: int, nodes: Sequence[int], marker: dict[str, Any], hover: list[str]) -> Trace:
    edge = {"opacity": 1, "line": {"color": PAPER, "width": 1 if grid.dot >= 7 else 0}}
    return _at(grid, panel, nodes, mode="markers", marker=marker | edge, hovertext=hover, hoverinfo="text")


def _lines(grid: MapGrid, panel: int, tours: list[list[int]], look: Look) -> Trace:
    ways = [grid.way(panel, tour).points for tour in tours]
    return {
        "type": "scatter",
        "mode": "lines",
        "x": [value for way in ways for value in (*way[:, 0].tolist(), None)],
        "y": [value for way in ways for value in (*way[:, 1].tolist(), None)],
        "line": {"color": look.colour, "width": max(1, grid.dot / 4.5), "dash": look.dash},
        "hoverinfo": "skip",
    }


def _arrows(grid: MapGrid, panel: int, tours: list[list[int]], colours: list[str]) -> Trace:
    """An arrowhead on each leg that has room for one."""
    # Of a trip there and back, the two arrows would hide each other in the very middle.
    points, headings = grid.along(panel, [leg for tour in tours for leg in pairwise(tour)], 0.58)
    of_legs = [colour for tour, colour in zip(tours, colours, strict=True) for _ in pairwise(tour)]
    length = np.hypot(*headings.T)
    legs = np.argsort(-length)[:MAX_ARROWS]
    legs = legs[(length[legs] > 0.07 * math.sqrt(grid.columns) * grid.width) | (np.arange(len(legs)) < 2)]
    return {
        "type": "scatter",
        "mode": "markers",
        "x": points[legs, 0].tolist(),
        "y": points[legs, 1].tolist(),
        "marker": {
            "symbol": "arrow",
            "angle": np.degrees(np.arctan2(*headings.T))[legs].round().tolist(),
            "size": max(7, grid.dot),
            "color": [of_legs[leg] for leg in legs],
        },
        "hoverinfo": "skip",
    }


def _vehicle_marks(grid: MapGrid, panel: int, tours: list[list[int]], colours: list[str], marks: list[str]) -> Trace:
    """Each trip's badge, behind an arrow, where it is furthest from the places and from the other badges."""
    taken, spots = np.column_stack(grid.places(panel)), []
    for tour in tours:
        points, _ = grid.along(panel, list(pairwise(tour)), 0.35)
        room = np.hypot(*((points[:, None] - taken) * [1, grid.stretch]).T).min(axis=0)
        spots.append(points[room.argmax()].tolist())
        taken = np.vstack([taken, spots[-1]])
    return {
        "type": "scatter",
        "mode": "markers+text",
        "x": [x for x, _ in spots],
        "y": [y for _, y in spots],
        "text": marks,
        "textfont": {"size": 10, "color": INK},
        "marker": {"size": 19 if grid.instance.fleet else 15, "color": PAPER, "line": {"color": colours, "width": 2}},
        "hoverinfo": "skip",
    }


def _in_every_panel(grid: MapGrid, nodes: Sequence[int], **options: Any) -> Trace:
    panels = [_at(grid, panel, nodes) for panel in range(grid.panels)]
    places = {name: [value for trace in panels for value in trace[name]] for name in "xy"}
    return {"type": "scatter", "mode": "markers", **places, **options}


def _suppliers(grid: MapGrid) -> Trace:
    marker = {"symbol": "square", "color": INK, "size": max(9, grid.dot + 3), "line": {"color": PAPER, "width": 1}}
    hover = f"<b>{label(grid.instance.names[0])}</b><br>Every route starts and ends here"
    return _in_every_panel(grid, [0], name="Supplier", marker=marker, hovertext=hover, hoverinfo="text")


def _ring(grid: MapGrid, selected: int | None, around: float) -> Trace:
    marker = {"symbol": "circle-open", "color": INK, "size": around + RING, "line": {"width": 2}}
    return _in_every_panel(grid, [] if selected is None else [selected], marker=marker, hoverinfo="skip")


def _names(grid: MapGrid, above: float, selected: int | None) -> Trace:
    """The supplier's comes first, and has first choice of a place."""
    supplier, *customers = (label(name, 18) for name in grid.instance.names)
    names = [f"<b>{supplier}</b>", *(customers if len(customers) <= MAX_SPREAD else [])]
    sizes = [above + RING * (node == selected) for node in range(len(names))]
    look: Trace = {"textposition": "top center", "textfont": {"size": 11}, "marker": {"size": sizes, "opacity": 0}}
    look["uid"] = NAMES
    return _at(grid, 0, range(len(names)), mode="markers+text", text=names, cliponaxis=False, hoverinfo="skip", **look)
