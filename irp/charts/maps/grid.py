"""Where the panels of a map lie.

All the panels share one pair of axes, each shifted to its own place: far quicker to redraw than subplots.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from irp.charts.figure import axis
from irp.charts.palette import MUTED, PANEL, STREET
from irp.model import Instance
from irp.model.distances import Floats
from irp.model.roads import ROADS_CREDIT, Leg

PADDING = 0.08  # around the network, as a share of its size
GUTTER = 0.04
HEADING = 0.11
MOST_STREET_POINTS = 5000  # more would be slow to send with every update


class Way(NamedTuple):
    points: Floats  # [point, axis]
    stops: list[int]  # which of the points are the nodes


def stretch_at(latitude: float) -> float:
    """A degree of latitude is this many degrees of longitude long."""
    return 1 / max(math.cos(math.radians(latitude)), 0.05)


class MapGrid:
    def __init__(self, instance: Instance, panels: int = 1, aspect: float = 1.0) -> None:
        self.instance = instance
        self.panels = panels
        # A network across the date line is drawn in one piece.
        self._eastward = instance.geographic and np.ptp(instance.x % 360) < np.ptp(instance.x) - 1
        self._x = instance.x % 360 if self._eastward else instance.x
        roads = instance.road_shapes.corners[: 0 if self._eastward else 2]
        x, y = np.append(self._x, roads[:, 0]), np.append(instance.y, roads[:, 1])
        self.stretch = stretch_at((y.min() + y.max()) / 2) if instance.geographic else 1.0
        size = float(max(np.ptp(x), np.ptp(y) * self.stretch)) or 1.0
        self.width = max(float(np.ptp(x)), size if panels == 1 else size / 2) + 2 * PADDING * size
        self.height = (max(float(np.ptp(y)) * self.stretch, size / 2) + 2 * PADDING * size) / self.stretch
        self.left = float(x.min() + x.max() - self.width) / 2
        self.bottom = float(y.min() + y.max() - self.height) / 2
        self._heading = HEADING * size / self.stretch if panels > 1 else 0
        self._across = self.width + GUTTER * size
        self._down = self.height + self._heading + GUTTER * size / self.stretch
        self.columns = min(range(1, panels + 1), key=lambda columns: self._span(columns, aspect))
        self.dot = round(float(np.clip(75 / math.sqrt(instance.size * self.columns**1.3), 3, 12)), 1)  # in pixels

    def places(self, panel: int) -> tuple[Floats, Floats]:
        """The x and the y of every node in this panel."""
        dx, dy = self.shift(panel)
        return self._x + dx, self.instance.y + dy

    def way(self, panel: int, nodes: Sequence[int]) -> Way:
        """Through these nodes, and along the roads where their shapes are known."""
        places = np.column_stack(self.places(panel))[list(nodes)]
        if not self.instance.road_shapes:
            return Way(places, list(range(len(nodes))))
        parts, stops = [places[:1]], [0]
        for leg, end in zip(pairwise(nodes), places[1:], strict=True):
            parts += [bends := self.bends(leg) + self.shift(panel), end[None]]
            stops.append(stops[-1] + len(bends) + 1)
        return Way(np.vstack(parts).round(6), stops)

    def bends(self, leg: Leg) -> Floats:
        """[point, axis] of its road, in the first panel."""
        return self._on_sheet(self.instance.road_shapes.points(leg))

    def along(self, panel: int, legs: Sequence[Leg], share: float) -> tuple[Floats, Floats]:
        """[leg, axis] twice: the point at this share of each leg, and the heading there, as long as the leg looks."""
        places, (starts, ends) = np.column_stack(self.places(panel)), np.array(legs, dtype=int).reshape(-1, 2).T
        points = (1 - share) * places[starts] + share * places[ends]
        headings = (places[ends] - places[starts]) * [1, self.stretch]
        for row, leg in enumerate(legs):
            if leg in self.instance.road_shapes:
                way = self.way(panel, leg).points
                driven = self.driven(way)
                before, here, after = (point_at(way, driven, (share + step) * driven[-1]) for step in (-0.01, 0, 0.01))
                points[row], headings[row] = here, (after - before) * [1, self.stretch] / 0.02
        return points, headings

    def driven(self, points: Floats) -> Floats:
        """How far along the way each of its points looks to be."""
        return np.append(0, np.hypot(*(np.diff(points, axis=0) * [1, self.stretch]).T).cumsum())

    def streets(self) -> list[Floats]:
        return [self._on_sheet(street) for street in self.instance.road_shapes.streets(MOST_STREET_POINTS)]

    def street_shapes(self) -> list[dict[str, Any]]:
        """The roads that are known make a faint street map, which needs no network."""
        if self.panels > 1 or not self.instance.road_shapes:
            return []
        path = "".join("M" + "L".join(f"{x:.5f},{y:.5f}" for x, y in street.tolist()) for street in self.streets())
        return [{"type": "path", "path": path, "layer": "below", "line": {"color": STREET, "width": 1.5}}]

    def credit(self) -> list[dict[str, Any]]:
        corner = {"xref": "paper", "yref": "paper", "x": 1, "y": 0, "xanchor": "right", "yanchor": "bottom"}
        words = {"text": ROADS_CREDIT, "showarrow": False, "font": {"size": 10, "color": MUTED}}
        return [corner | words] if self.instance.road_shapes else []

    def _on_sheet(self, points: Sequence[tuple[float, float]]) -> Floats:
        array = np.array(points).reshape(-1, 2)
        array[:, 0] += 360 * (self._eastward & (array[:, 0] < 0))
        return array

    def ranges(self) -> tuple[list[float], list[float]]:
        """Of x and of y, over all the panels."""
        rows = math.ceil(self.panels / self.columns)
        x_range = [self.left, self.left + (self.columns - 1) * self._across + self.width]
        return x_range, [self.bottom - (rows - 1) * self._down, self.bottom + self.height + self._heading]

    def layout(self, titles: Sequence[tuple[str, str]] = ()) -> dict[str, Any]:
        """Equal axes that stay put, and a title with its colour over each panel."""
        single = self.panels == 1
        x_range, y_range = self.ranges()
        x_title, y_title = ("Longitude", "Latitude") if self.instance.geographic else ("x", "y")
        look = {"showgrid": False, "visible": single, "constrain": "domain"}
        return {
            "xaxis": axis(x_title, range=x_range, **look),
            "yaxis": axis(y_title, range=y_range, scaleanchor="x", scaleratio=self.stretch, **look),
            "shapes": [self._backdrop(panel) for panel in range(self.panels)] + self.street_shapes(),
            "annotations": [self._title(panel, *title) for panel, title in enumerate(titles)] + self.credit(),
            "meta": {
                "panels": {"columns": self.columns, "aspect": float(np.ptp(x_range) / np.ptp(y_range)) / self.stretch}
            },
            "showlegend": False,
            "margin": {"l": 22, "r": 4, "t": 24, "b": 22} if single else {"l": 4, "r": 4, "t": 8, "b": 4},
            "uirevision": f"{x_range} {y_range}",
        }

    def _span(self, columns: int, aspect: float) -> float:
        """How much of the plane a chart must show to hold a grid with this many columns."""
        return max(columns * self._across / aspect, math.ceil(self.panels / columns) * self._down * self.stretch)

    def shift(self, panel: int) -> tuple[float, float]:
        row, column = divmod(panel, self.columns)
        return column * self._across, -row * self._down

    def _backdrop(self, panel: int) -> dict[str, Any]:
        dx, dy = self.shift(panel)
        x, y = self.left + dx, self.bottom + dy
        corners = {"x0": x, "x1": x + self.width, "y0": y, "y1": y + self.height}
        return {"type": "rect", "layer": "below", "fillcolor": PANEL, "line": {"width": 0}, **corners}

    def _title(self, panel: int, text: str, colour: str) -> dict[str, Any]:
        dx, dy = self.shift(panel)
        corner = {"x": self.left + dx, "y": self.bottom + self.height + dy, "xanchor": "left", "yanchor": "bottom"}
        return {"text": f'<span style="color:{colour}">●</span> {text}', "showarrow": False, **corner}


def point_at(points: Floats, driven: Floats, distance: float) -> Floats:
    return np.array([np.interp(distance, driven, values) for values in points.T])
