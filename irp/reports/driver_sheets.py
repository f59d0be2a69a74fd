"""A page to print for each vehicle and period: its stops in order, and a small map."""

from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from irp.charts.figure import amount
from irp.charts.maps.thumbnail import route_picture, streets_picture
from irp.formats.files import AnyPath, write_file
from irp.formats.plans.exports import required_plan
from irp.model import Customer, Instance, Result, Route, Supplier
from irp.model.evaluation import leg_lengths
from irp.model.plan import tour_of
from irp.model.roads import ROADS_CREDIT
from irp.reports.page import render


class _Line(NamedTuple):
    place: Supplier | Customer
    quantity: float
    on_board: str  # on leaving
    leg: float
    so_far: float


def save_driver_sheets(result: Result, path: AnyPath) -> None:
    """Write an HTML file that prints as a sheet for each vehicle and period."""
    write_file(path, driver_sheets(result).encode())


def driver_sheets(result: Result) -> str:
    instance = result.instance
    return render(
        "driver_sheets.html",
        [],
        instance=instance,
        sheets=list(_sheets(result)),
        streets=streets_picture(instance),
        credit=ROADS_CREDIT if instance.road_shapes else "",
    )


def _sheets(result: Result) -> Iterator[dict[str, Any]]:
    instance = result.instance
    for period, routes in enumerate(required_plan(result).plan.periods):
        for vehicle, route in enumerate(routes, 1):
            title = instance.period_title(period)
            repeats = instance.period_names.count(title) > 1
            yield {
                "title": f"{title}{f' (period {period + 1})' * repeats}, vehicle {vehicle}",
                "load": sum(stop.quantity for stop in route),
                "unrounded": sum(leg_lengths(instance, route)),
                "lines": _lines(instance, route),
                "picture": route_picture(instance, tour_of(route)),
            }


def _priced_legs(instance: Instance, route: Route) -> list[float]:
    """The lengths that give the route's cost, so rounded if that is."""
    if not instance.round_distances or instance.cost_per_km == 0:
        return leg_lengths(instance, route)
    return [float(instance.distances[leg]) / (instance.cost_per_km or 1) for leg in pairwise(tour_of(route))]


def _lines(instance: Instance, route: Route) -> list[_Line]:
    """From the supplier, back to the supplier."""
    places, legs = instance.nodes, [0.0, *_priced_legs(instance, route)]
    quantities = [0.0, *(stop.quantity for stop in route), 0.0]
    on_board = [amount(sum(quantities) - unloaded, sum(quantities)) for unloaded in accumulate(quantities)]
    return list(map(_Line, [places[node] for node in tour_of(route)], quantities, on_board, legs, accumulate(legs)))
