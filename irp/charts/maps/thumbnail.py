"""Small still maps, as SVG: a gallery of live charts would be slow to open, and paper needs no script.

They hold none of a user's text.
"""

from collections.abc import Iterable, Sequence
from itertools import groupby

import numpy as np

from irp.charts.maps.sketch import Mark, Sketch
from irp.charts.palette import ACCENT, INK, MUTED, PANEL
from irp.model import Instance, Plan
from irp.model.closed_days import weekday_of

WIDTH, HEIGHT = 300, 250
ROUTE_SIZE = 340, 300


def thumbnail(instance: Instance) -> str:
    """The places alone. Its colours suit both themes, and a dot's area follows the customer's demand."""
    sketch, demand = Sketch(instance, WIDTH, HEIGHT), instance.demand.mean(axis=0)
    sizes = max(sketch.dot, 3) * (0.6 + 0.8 * np.sqrt(demand / (demand.max() or 1)))
    dots = [Mark("dots", place[None], ACCENT, size) for place, size in zip(sketch.places(), sizes.round(), strict=True)]
    panel = Mark("box", np.array([(0, 0), sketch.size]), PANEL)
    return _svg(sketch, _drawn([panel, *sketch.streets(), *dots[1:], sketch.supplier(0, 9, MUTED)]))


def plan_thumbnail(instance: Instance, plan: Plan) -> str:
    """The routes of all the periods, side by side, in colours that suit both themes."""
    sketch, periods = Sketch(instance, WIDTH, HEIGHT, instance.periods), range(instance.periods)
    corners = (sketch.corners(period)[0] for period in periods)
    names = [weekday_of(name) for name in instance.period_names] or [None] * instance.periods
    titles = "".join(
        f'<text x="{x:.0f}" y="{max(y - 2, 8):.0f}">{name or f"Period {t}"}</text>'
        for t, (name, (x, y)) in enumerate(zip(names, corners, strict=True), 1)
    )
    marks = _drawn([*sketch.backdrop(streets=False), *sketch.routes(plan, periods, MUTED, thinnest=1.3)])
    return _svg(sketch, marks, f'<g fill="{MUTED}" font-size="10" font-family="sans-serif">{titles}</g>')


def streets_picture(instance: Instance) -> str:
    """To define once, on a page of `route_picture`s."""
    return f'<g id="streets">{_drawn(Sketch(instance, *ROUTE_SIZE).streets())}</g>'


def route_picture(instance: Instance, tours: Sequence[Sequence[int]]) -> str:
    """One vehicle's trips in black and white, with the stops numbered through the day."""
    tour = [0, *(node for each in tours for node in each[1:])]
    sketch, radius = Sketch(instance, *ROUTE_SIZE), 7 if len(tour) < 40 else 4.5
    stops = (
        f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius}" fill="white" stroke="{INK}"/>'
        f'<text x="{x:.1f}" y="{y:.1f}" dy=".35em" text-anchor="middle" font-size="{1.2 * radius:.1f}">{stop}</text>'
        for stop, (x, y) in enumerate(sketch.places()[[node for node in tour if node]], 1)
    )
    route = _drawn([Mark("line", sketch.at(sketch.grid.way(0, tour).points), INK, 1.6)])
    described = ' role="img" aria-label="Map of the driving, with the stops numbered"'
    return _svg(sketch, '<use href="#streets"/>', route, *stops, _drawn([sketch.supplier(0, 9)]), attributes=described)


def _svg(sketch: Sketch, *parts: str, attributes: str = "") -> str:
    box = f'viewBox="0 0 {sketch.size[0]} {sketch.size[1]}"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {box}{attributes}>{"".join(parts)}</svg>'


def _drawn(marks: Iterable[Mark]) -> str:
    """Marks that follow each other and look alike share a path."""
    paths = []
    for (shape, colour, size), alike in groupby(marks, lambda mark: (mark.shape, mark.colour, mark.size)):
        stroke = (
            f'fill="none" stroke="{colour}" stroke-width="{size:.1f}" stroke-linecap="round" stroke-linejoin="round"'
        )
        look = f'fill="{colour}"' if shape == "box" else stroke
        paths.append(f'<path d="{"".join(map(_outline, alike))}" {look}/>')
    return "".join(paths)


def _outline(mark: Mark) -> str:
    points = [f"{x:.1f},{y:.1f}" for x, y in mark.points.tolist()]
    if mark.shape == "box":
        (left, _), (right, bottom) = mark.points
        return f"M{points[0]}H{right:.1f}V{bottom:.1f}H{left:.1f}Z"
    return "M" + "L".join(points) if mark.shape == "line" else "".join(f"M{point}h0" for point in points)
