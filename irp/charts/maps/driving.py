"""A plan acted out: the vehicles drive through the periods while the stock moves."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from irp.charts.figure import Figure, Trace, axis, label, vehicle_mark
from irp.charts.maps.grid import MapGrid, point_at
from irp.charts.maps.playback import animated, turn_of
from irp.charts.maps.routes import network_map, period_title
from irp.charts.palette import BAD, FADED, INK, PAPER, VEHICLE_DASHES, period_colour, vehicle_dash
from irp.model import Instance, Plan, evaluate
from irp.model.distances import Floats
from irp.model.plan import tour_of

MAX_BARS = 31
MAX_POINTS = 60_000  # over all the frames
USING_FRAMES = 5


def drive(instance: Instance, plan: Plan) -> Figure:
    """The map, beside a bar of stock for the supplier and each of the first customers."""
    animation = _Animation(instance, plan)
    points = sum(len(way.points) for way in animation.ways.values())
    steps = max(2, min(30, 300 // instance.periods, MAX_POINTS // max(points, 1)))
    moments = [(period, *moment) for period in range(instance.periods) for moment in animation.period(period, steps)]
    chart = network_map(instance)
    chart["data"][0]["marker"]["color"] = FADED
    still = [*chart["data"], animation.minimums()]
    moving = list(range(len(still), len(still) + len(moments[0][2])))
    frames = [{"data": traces, "traces": moving, "layout": {"title": _title(words)}} for _, words, traces in moments]
    layout = chart["layout"] | animation.bar_axes() | {"title": _title(moments[0][1]), "bargap": 0.3}
    layout["xaxis"]["domain"], layout["margin"]["t"] = [0, 0.56], 40
    starts = {period: frame for frame, (period, _, _) in reversed(list(enumerate(moments)))}
    labels = {starts[period]: label(instance.period_title(period)) for period in range(instance.periods)} | {
        len(frames) - 1: "End"
    }
    return animated(Figure(data=[*still, *moments[0][2]], layout=layout), frames, labels, 80 if steps > 8 else 160)


def _title(words: str) -> dict[str, Any]:
    return {"text": words, "x": 0.01, "font": {"size": 15}}


class _Trail(NamedTuple):
    """A trip, as far as it has been driven."""

    slot: int
    x: list[float]
    y: list[float]
    stops: int


class _Animation:
    def __init__(self, instance: Instance, plan: Plan) -> None:
        self.instance, self.plan = instance, plan
        self.grid = MapGrid(instance)
        self.ways = {(period, slot): self.grid.way(0, tour_of(route)) for period, slot, route in plan.routes()}
        self.stock = evaluate(instance, plan).stock
        self.bars = list(range(min(instance.size + 1, MAX_BARS)))
        full = np.array([self.stock[:, 0].max(), *instance.maximum[1:]])[self.bars]
        self.percent = 100 / np.where(full > 0, full, 1)

    def period(self, period: int, steps: int) -> Iterator[tuple[str, list[Trace]]]:
        """The words and the moving traces of each frame: first the deliveries, then demand and production."""
        routes, title = dict(self.plan.routes_in(period)), f"<b>{label(self.instance.period_title(period))}</b>: "
        vehicles = len({self.instance.slot(slot).vehicle for slot in routes})
        idle = period_title(self.instance, self.plan, period)[1]
        fleet = "the vehicles deliver" if vehicles > 1 else "the vehicle delivers" if routes else idle
        for share in np.linspace(0, 1, steps + 1 if routes else 2):
            trails = [trail for slot in routes if (trail := self._trail(period, slot, share))]
            done = [stop for trail in trails for stop in routes[trail.slot][: trail.stops]]
            served, levels = [stop.customer for stop in done], self.stock[period].copy()
            levels[served] += [stop.quantity for stop in done]
            levels[0] -= sum(stop.quantity for stop in done)
            on_map = self._on_map(period, trails, served)
            yield title + fleet, [*on_map, self._levels(period, levels, served)]
        for share in np.linspace(0, 1, min(USING_FRAMES, steps // 2) + 1)[1:]:
            using = levels + share * (self.stock[period + 1] - levels)
            yield title + "customers use their stock", [*on_map, self._levels(period, using, served)]

    def bar_axes(self) -> dict[str, Any]:
        names = [label(self.instance.names[node], 14) for node in self.bars]
        rows = {"tickvals": self.bars, "ticktext": names, "range": [len(names) - 0.5, -0.5], "tickfont": {"size": 10}}
        whose = "Place" if len(names) > self.instance.size else f"The first {len(names) - 1} customers"
        return {
            "xaxis2": axis("Stock, % of full", domain=[0.7, 0.95], range=[0, 101], anchor="y2", fixedrange=True),
            "yaxis2": axis(whose, anchor="x2", side="right", showgrid=False, fixedrange=True, **rows),
        }

    def minimums(self) -> Trace:
        rows = [node for node in self.bars if self.instance.minimum[node] > 0]
        marker = {"symbol": "line-ns", "size": 10, "line": {"color": BAD, "width": 2}}
        x = (self.instance.minimum[rows] * self.percent[rows]).tolist()
        place = {"x": x, "y": rows, "xaxis": "x2", "yaxis": "y2"}
        return {"type": "scatter", "mode": "markers", "marker": marker, "hoverinfo": "skip", **place}

    def _trail(self, period: int, slot: int, share: float) -> _Trail | None:
        """None until the vehicle is back from its earlier trips."""
        way, (begins, ends) = self.ways[period, slot], turn_of(self.instance, self.plan, period, slot)
        if share < begins:
            return None
        driven = self.grid.driven(way.points)
        now = min((share - begins) / (ends - begins), 1) * driven[-1]
        passed = int(np.searchsorted(driven, now, side="right"))
        xs, ys = np.vstack([way.points[:passed], point_at(way.points, driven, now)]).T.tolist()
        return _Trail(slot, xs, ys, sum(stop < passed for stop in way.stops[1:-1]))

    def _on_map(self, period: int, trails: list[_Trail], served: list[int]) -> list[Trace]:
        colour, dashes = period_colour(period), len(VEHICLE_DASHES)
        x, y = self.grid.places(0)
        drivers = [(self.instance.slot(trail.slot).vehicle, trail) for trail in trails]
        latest = dict(drivers).values()
        lines: list[Trace] = [
            {
                "mode": "lines",
                "x": [value for vehicle, trail in drivers if vehicle % dashes == first for value in (*trail.x, None)],
                "y": [value for vehicle, trail in drivers if vehicle % dashes == first for value in (*trail.y, None)],
                "line": {"color": colour, "width": max(1.5, self.grid.dot / 4), "dash": vehicle_dash(first)},
            }
            for first in range(min(self.instance.vehicles, dashes))
        ]
        dots = {"mode": "markers", "x": x[served].tolist(), "y": y[served].tolist()}
        vehicles = {
            "mode": "markers+text",
            "x": [trail.x[-1] for trail in latest],
            "y": [trail.y[-1] for trail in latest],
            "text": [f"<b>{vehicle_mark(self.instance, trail.slot)}</b>" for trail in latest],
            "textfont": {"color": INK, "size": 12},
            "marker": {"size": 22, "color": PAPER, "line": {"color": colour, "width": 3}},
        }
        traces: list[Trace] = [*lines, dots | {"marker": {"color": colour, "size": 1.3 * self.grid.dot}}, vehicles]
        return [{"type": "scatter", "hoverinfo": "skip", **trace} for trace in traces]

    def _levels(self, period: int, levels: Floats, served: list[int]) -> Trace:
        filled = set(served)
        return {
            "type": "bar",
            "orientation": "h",
            "x": (levels[self.bars].clip(min=0) * self.percent).round(1).tolist(),
            "y": self.bars,
            "xaxis": "x2",
            "yaxis": "y2",
            "marker": {"color": [INK, *(period_colour(period) if i in filled else FADED for i in self.bars[1:])]},
            "hovertemplate": "%{x:.0f}% full<extra></extra>",
        }
