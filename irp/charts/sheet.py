"""Where the panels of a map lie.

All the panels share one pair of axes, each shifted to its own place: far quicker to redraw than subplots.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from irp.charts.figure import axis
from irp.charts.palette import PANEL
from irp.model import Instance
from irp.model.distances import Floats

PADDING = 0.08  # around the network, as a share of its size
GUTTER = 0.04
HEADING = 0.11


def stretch_at(latitude: float) -> float:
    """A degree of latitude is this many degrees of longitude long."""
    return 1 / max(math.cos(math.radians(latitude)), 0.05)


class Sheet:
    def __init__(self, instance: Instance, panels: int = 1, aspect: float = 1.0) -> None:
        self.instance = instance
        self.panels = panels
        self._x = _unwrapped(instance.x) if instance.geographic else instance.x
        x, y = self._x, instance.y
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

    def layout(self, titles: Sequence[tuple[str, str]] = ()) -> dict[str, Any]:
        """Equal axes that stay put, and a title with its colour over each panel."""
        single = self.panels == 1
        rows = math.ceil(self.panels / self.columns)
        x_range = [self.left, self.left + (self.columns - 1) * self._across + self.width]
        y_range = [self.bottom - (rows - 1) * self._down, self.bottom + self.height + self._heading]
        x_title, y_title = ("Longitude", "Latitude") if self.instance.geographic else ("x", "y")
        look = {"showgrid": False, "visible": single, "constrain": "domain"}
        return {
            "xaxis": axis(x_title, range=x_range, **look),
            "yaxis": axis(y_title, range=y_range, scaleanchor="x", scaleratio=self.stretch, **look),
            "shapes": [self._backdrop(panel) for panel in range(self.panels)],
            "annotations": [self._title(panel, *title) for panel, title in enumerate(titles)],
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


def _unwrapped(longitude: Floats) -> Floats:
    """A network across the date line is drawn in one piece."""
    eastward = longitude % 360
    return eastward if np.ptp(eastward) < np.ptp(longitude) - 1 else longitude
