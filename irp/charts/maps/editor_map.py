"""The map of a network that is being edited, whose rows need not be valid yet."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from irp.charts.figure import Figure, Trace, axis, figure, label
from irp.charts.maps.grid import stretch_at
from irp.charts.maps.routes import MAX_NAMED, NAMES
from irp.charts.palette import ACCENT, BAD, INK, PANEL, PAPER


class Place(NamedTuple):
    node: int
    name: str
    x: float
    y: float
    faulty: bool


@dataclass(frozen=True)
class View:
    """The part of the plane that is shown."""

    x: float = 0.0  # its centre
    y: float = 0.0
    width: float = 0.0
    height: float = 0.0

    def showing(self, places: Sequence[Place]) -> "View":
        """This view while it suits the places, so that the map does not jump at every click; otherwise a new one."""
        xs, ys = [place.x for place in places] or [0], [place.y for place in places] or [0]
        wide, high = max(xs) - min(xs), max(ys) - min(ys)
        size = max(wide, high)
        across = max(abs(x - self.x) for x in xs) < self.width / 2
        if across and max(abs(y - self.y) for y in ys) < self.height / 2 and not 0 < size < self.width / 20:
            return self
        margin = 0.25 * size or 10.0
        return View(min(xs) + wide / 2, min(ys) + high / 2, wide + margin, high + margin)

    def snapped(self, coordinate: float) -> float:
        """Without the digits that are finer than a click."""
        return round(coordinate, 2 - math.floor(math.log10(max(self.width, self.height)))) + 0.0


def editor_map(places: Sequence[Place], view: View, *, geographic: bool, selected: int | None = None) -> Figure:
    """A point's `customdata` is its node. Rows with a bad cell are crosses."""
    size = 11 if len(places) <= 60 else 7 if len(places) <= 400 else 4
    named = len(places) - 1 <= MAX_NAMED
    sound = [place for place in places if not place.faulty]
    chosen = [place for place in places if place.node == selected]
    traces = [
        _points([place for place in sound if place.node], named, color=ACCENT, size=size),
        _points([place for place in sound if not place.node], named, color=INK, size=13, symbol="square"),
        _points([place for place in places if place.faulty], named, color=BAD, size=14, symbol="x"),
        _points(chosen, False, color=INK, size=size + 13, symbol="circle-open", line={"width": 2}),
    ]
    stretch = stretch_at(view.y) if geographic else 1
    x_title, y_title = ("Longitude", "Latitude") if geographic else ("x", "y")
    x_range = [view.x - view.width / 2, view.x + view.width / 2]
    y_range = [view.y - view.height / 2, view.y + view.height / 2]
    return figure(
        traces,
        xaxis=axis(x_title, range=x_range),
        yaxis=axis(y_title, range=y_range, scaleanchor="x", scaleratio=stretch),
        plot_bgcolor=PANEL,
        showlegend=False,
        hoverdistance=4,  # so that a click close beside a customer can still place another
        margin={"t": 8},
        uirevision=f"{view} {geographic}",
    )


def _points(places: Sequence[Place], named: bool, **marker: Any) -> Trace:
    return {
        "type": "scatter",
        "uid": f"{NAMES if named else 'plain'}-{marker.get('symbol', 'circle')}",
        "mode": "markers+text" if named else "markers",
        "x": [place.x for place in places],
        "y": [place.y for place in places],
        "customdata": [place.node for place in places],
        "text": [label(place.name, 18) for place in places] if named else [],
        "textposition": "top center",
        "textfont": {"size": 10},
        "hovertext": [label(place.name) for place in places],
        "hoverinfo": "text",
        "marker": {"line": {"color": PAPER, "width": 1}} | marker,
    }
