"""Small still maps, as SVG: a gallery of live charts would be slow to open, and paper needs no script.

They hold none of a user's text.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from irp.charts.maps.grid import MapGrid
from irp.charts.palette import ACCENT, INK, MUTED, PANEL, STREET
from irp.model import Instance
from irp.model.distances import Floats

WIDTH, HEIGHT = 300, 170
ROUTE_SIZE = 340, 300


class _Picture:
    def __init__(self, instance: Instance, width: int, height: int) -> None:
        self.grid, self.size = MapGrid(instance), (width, height)
        self.places = self.at(np.column_stack(self.grid.places(0)))

    def at(self, points: Floats) -> Floats:
        """[point, axis] in the picture, in pixels."""
        grid, (width, height) = self.grid, self.size
        scale = min(width / grid.width, height / (grid.height * grid.stretch))
        middle = [grid.left + grid.width / 2, grid.bottom + grid.height / 2]
        return np.array([width / 2, height / 2]) + (points - middle) * [scale, -scale * grid.stretch]

    def lines(self, lines: Iterable[Floats], colour: str, width: float) -> str:
        path = "".join("M" + "L".join(f"{x:.1f},{y:.1f}" for x, y in self.at(line)) for line in lines)
        return (
            path and f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width}" stroke-linejoin="round"/>'
        )

    def supplier(self, colour: str) -> str:
        x, y = self.places[0] - 4.5
        return f'<rect x="{x:.1f}" y="{y:.1f}" width="9" height="9" fill="{colour}"/>'

    def svg(self, *parts: str, attributes: str = "") -> str:
        box = f'viewBox="0 0 {self.size[0]} {self.size[1]}"'
        return f'<svg xmlns="http://www.w3.org/2000/svg" {box}{attributes}>{"".join(parts)}</svg>'


def thumbnail(instance: Instance) -> str:
    """Its colours suit both themes. A dot's area follows the customer's demand."""
    picture, demand = _Picture(instance, WIDTH, HEIGHT), instance.demand.mean(axis=0)
    radii = max(picture.grid.dot / 4, 1.6) * (0.6 + 0.8 * np.sqrt(demand / (demand.max() or 1)))
    dots = [f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{r:.1f}"/>' for (x, y), r in zip(picture.places, radii, strict=True)]
    return picture.svg(
        f'<rect width="{WIDTH}" height="{HEIGHT}" fill="{PANEL}"/>',
        picture.lines(picture.grid.streets(), STREET, 1),
        f'<g fill="{ACCENT}" fill-opacity="0.85">{"".join(dots[1:])}</g>',
        picture.supplier(MUTED),
    )


def streets_picture(instance: Instance) -> str:
    """To define once, on a page of `route_picture`s."""
    picture = _Picture(instance, *ROUTE_SIZE)
    return f'<g id="streets">{picture.lines(picture.grid.streets(), STREET, 1)}</g>'


def route_picture(instance: Instance, tour: Sequence[int]) -> str:
    """In black and white, with the stops numbered."""
    picture, radius = _Picture(instance, *ROUTE_SIZE), 7 if len(tour) < 40 else 4.5
    stops = (
        f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius}" fill="white" stroke="{INK}"/>'
        f'<text x="{x:.1f}" y="{y:.1f}" dy=".35em" text-anchor="middle" font-size="{1.2 * radius:.1f}">{stop}</text>'
        for stop, (x, y) in enumerate(picture.places[list(tour[1:-1])], 1)
    )
    route = picture.lines([picture.grid.way(0, tour).points], INK, 1.6)
    described = ' role="img" aria-label="Map of the trip, with its stops numbered"'
    return picture.svg('<use href="#streets"/>', route, *stops, picture.supplier(INK), attributes=described)
