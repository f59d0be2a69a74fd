"""The large map of a plan, with what the browser needs to paint its tanks and to play it."""

from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from irp.charts.figure import Figure, amount, label, quantity, vehicle_mark
from irp.charts.maps.grid import MapGrid
from irp.charts.maps.playback import turn_of
from irp.charts.maps.routes import period_groups, period_title, route_map
from irp.charts.palette import PANEL, period_colour, trip_colour
from irp.model import Evaluation, Instance, Plan, Route
from irp.model.plan import tour_of

TITLE_ROOM = 20  # pixels


def plan_map(
    instance: Instance,
    plan: Plan,
    evaluation: Evaluation,
    period: int,
    *,
    side_by_side: bool = False,
    selected: int | None = None,
    aspect: float = 1.05,
) -> Figure:
    """One period, or side by side with as many others as fit. Its `schedule` is for assets/js/plan_map.js."""
    periods = next(group for group in period_groups(instance) if period in group) if side_by_side else [period]
    chart = route_map(instance, plan, periods, selected=selected, aspect=aspect, large=True)
    grid, layout = MapGrid(instance, len(periods), aspect), chart["layout"]
    for trace in chart["data"]:
        if "customdata" in trace:
            stocks = (_stock_words(instance, evaluation, *point) for point in trace["customdata"])
            trace["hovertext"] = [words + stock for words, stock in zip(trace["hovertext"], stocks, strict=True)]
    for name in ("xaxis", "yaxis"):
        layout[name] |= {"visible": False, "constrain": "range"}
    layout["margin"] = dict.fromkeys("lrtb", 0)
    if len(periods) == 1:  # the map fills the frame, and the page writes its title, which Plotly is slow to change
        band = {"type": "rect", "xref": "paper", "yref": "paper", "x0": 0, "x1": 1, "line": {"width": 0}}
        band |= {"ysizemode": "pixel", "yanchor": 1, "y0": 0, "y1": 4 * TITLE_ROOM, "fillcolor": PANEL}
        layout["margin"]["t"] = TITLE_ROOM
        layout |= {"plot_bgcolor": PANEL, "shapes": [band, *layout["shapes"][1:]], "annotations": grid.credit()}
        layout["font"]["size"] = 14
    panels = [dict(zip(("period", "dx", "dy"), (t, *grid.shift(i)), strict=True)) for i, t in enumerate(periods)]
    chart["schedule"] = _schedule(grid, plan, evaluation) | {"panels": panels, "sideBySide": side_by_side}
    return chart


def busy_period(plan: Plan, shown: int = 0) -> int:
    """A period that is worth looking at. The one on show stays until it has few stops, or the map would jump about."""
    stops = [sum(map(len, routes)) for routes in plan.periods]
    return shown if 2 * stops[shown] > max(stops) or not any(stops) else stops.index(max(stops))


def _stock_words(instance: Instance, evaluation: Evaluation, period: int, node: int) -> str:
    full = instance.maximum[node]
    return f"<br>Starts the period with {amount(evaluation.stock[period, node], full)} of {quantity(instance, full)}"


def tank_levels(instance: Instance, amounts: Any) -> Any:
    """In per cent of each tank."""
    return (amounts * (100 / np.where(instance.maximum > 0, instance.maximum, np.inf))).clip(0, 100).round().astype(int)


def tank_places(grid: MapGrid) -> dict[str, Any]:
    """The part of a schedule that no plan changes."""
    x, y = grid.places(0)
    frame = {name: getattr(grid, name) for name in ("left", "bottom", "width", "height", "stretch")}
    instance = grid.instance
    return frame | {"x": x, "y": y, "fleet": instance.vehicles > 1, "minimum": tank_levels(instance, instance.minimum)}


def _schedule(grid: MapGrid, plan: Plan, evaluation: Evaluation) -> dict[str, Any]:
    instance = grid.instance
    levels = partial(tank_levels, instance)

    def trip(period: int, slot: int, route: Route) -> dict[str, Any]:
        tour = tour_of(route)
        roads = {"bends": [grid.bends(leg) for leg in pairwise(tour)]} if instance.road_shapes else {}
        vehicle = {"colour": trip_colour(instance, period, slot), "mark": vehicle_mark(instance, slot)}
        turn = {"turn": turn_of(instance, plan, period, slot)}
        return {"stops": tour[1:-1], "fills": fills[period, tour[1:-1]], **vehicle, **turn, **roads}

    fills = levels(evaluation.stock[:-1] + evaluation.delivered) - levels(evaluation.stock[:-1])
    return {
        **tank_places(grid),
        "stock": levels(evaluation.stock),
        "periods": [
            {
                "name": instance.period_title(period),
                "mark": instance.period_names[period] if instance.period_names else period + 1,
                "title": (title := " · ".join(period_title(instance, plan, period))),
                "label": label(title),
                "colour": period_colour(period),
                "trips": [trip(period, slot, route) for slot, route in plan.routes_in(period)],
                "closed": np.flatnonzero(instance.closed[period]),
            }
            for period in range(instance.periods)
        ],
    }
