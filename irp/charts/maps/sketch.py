"""A map as plain marks in pixels, for the pictures that are drawn without Plotly."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from irp.charts.maps.grid import MapGrid
from irp.charts.palette import FADED, INK, PANEL, STREET, trip_colour
from irp.model import Instance, Plan
from irp.model.distances import Floats
from irp.model.plan import tour_of


class Mark(NamedTuple):
    shape: Literal["line", "dots", "box"]  # a box has two corners for its points
    points: Floats  # [point, axis]
    colour: str
    size: float = 0  # a line's width, or a dot's diameter


class Sketch:
    """Panels side by side, in the middle of a picture of this size."""

    def __init__(self, instance: Instance, width: int, height: int, panels: int = 1) -> None:
        self.instance, self.grid, self.size = instance, MapGrid(instance, panels, width / height), (width, height)
        ranges, stretch = np.array(self.grid.ranges()), self.grid.stretch
        scale = (self.size / (np.ptp(ranges, axis=1) * [1, stretch])).min()
        self._middle, self._scale = ranges.mean(axis=1), scale * np.array([1, -stretch])
        side = scale * np.sqrt(self.grid.width * self.grid.height * stretch)
        self.dot = side * np.clip(0.19 / np.sqrt(instance.size), 0.006, 0.045)

    def at(self, points: Floats) -> Floats:
        """[point, axis] in the picture."""
        return np.array(self.size) / 2 + (points - self._middle) * self._scale

    def places(self, panel: int = 0) -> Floats:
        return self.at(np.column_stack(self.grid.places(panel)))

    def corners(self, panel: int) -> Floats:
        """The top left, and the bottom right."""
        grid = self.grid
        box = [[grid.left, grid.bottom + grid.height], [grid.left + grid.width, grid.bottom]]
        return self.at(np.array(box) + grid.shift(panel))

    def streets(self, panel: int = 0, width: float = 1) -> list[Mark]:
        return [Mark("line", self.at(street + self.grid.shift(panel)), STREET, width) for street in self.grid.streets()]

    def supplier(self, panel: int, side: float, colour: str = INK) -> Mark:
        return Mark("box", self.places(panel)[0] + [[-side / 2], [side / 2]], colour)

    def backdrop(self, streets: bool) -> Iterator[Mark]:
        """What no plan changes."""
        for panel in range(self.grid.panels):
            yield Mark("box", self.corners(panel), PANEL)
            yield from self.streets(panel, self.dot / 5) if streets else ()
            yield Mark("dots", self.places(panel)[1:], FADED, 0.8 * self.dot)

    def routes(self, plan: Plan, periods: Sequence[int], ink: str = INK, thinnest: float = 1) -> Iterator[Mark]:
        """One of these periods in each panel."""
        for panel, period in enumerate(periods):
            for slot, route in plan.routes_in(period):
                tour, colour = tour_of(route), trip_colour(self.instance, period, slot)
                yield Mark("line", self.at(self.grid.way(panel, tour).points), colour, max(thinnest, self.dot / 3))
                yield Mark("dots", self.places(panel)[tour[1:-1]], colour, self.dot)
            yield self.supplier(panel, max(4 * thinnest, 1.4 * self.dot), ink)
