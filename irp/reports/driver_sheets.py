"""A page to print for each vehicle and period: the stops of each trip in order, their times, and a small map."""

from itertools import accumulate
from typing import Any, NamedTuple

from irp.charts.figure import amount
from irp.charts.maps.thumbnail import route_picture, streets_picture
from irp.formats.files import AnyPath, write_file
from irp.formats.plans.exports import required_plan
from irp.model import Customer, Instance, Plan, Result, Supplier
from irp.model.evaluation import leg_lengths
from irp.model.roads import ROADS_CREDIT
from irp.model.timetable import Call, Trip, VehicleDay, timetable
from irp.reports.page import render


class _Line(NamedTuple):
    place: Supplier | Customer
    call: Call
    on_board: str  # on leaving
    so_far: float


def save_driver_sheets(result: Result, path: AnyPath) -> None:
    """Write an HTML file that prints as a sheet for each vehicle and period."""
    write_file(path, driver_sheets(result).encode())


def driver_sheets(result: Result) -> str:
    return sheets_of_plan(result.instance, required_plan(result).plan)


def sheets_of_plan(instance: Instance, plan: Plan) -> str:
    return render(
        "driver_sheets.html",
        [],
        instance=instance,
        sheets=[_sheet(instance, plan, day) for day in timetable(instance, plan)],
        streets=streets_picture(instance),
        credit=ROADS_CREDIT if instance.road_shapes else "",
    )


def _sheet(instance: Instance, plan: Plan, day: VehicleDay) -> dict[str, Any]:
    title = instance.period_title(day.period)
    title += f" (period {day.period + 1})" * (instance.period_names.count(title) > 1)
    vehicle = day.driver.name if instance.fleet else f"vehicle {day.driver.vehicle + 1}"
    return {
        "title": f"{title}, {vehicle}",
        "day": day,
        "unrounded": sum(sum(leg_lengths(instance, plan.periods[day.period][trip.slot])) for trip in day.trips),
        "trips": [(trip, _lines(instance, trip)) for trip in day.trips],
        "picture": route_picture(instance, [[call.node for call in trip.calls] for trip in day.trips]),
    }


def _lines(instance: Instance, trip: Trip) -> list[_Line]:
    """From the supplier, back to the supplier."""
    nodes, calls = instance.nodes, trip.calls
    on_board = [amount(trip.load - unloaded, trip.load) for unloaded in accumulate(call.quantity for call in calls)]
    return list(map(_Line, [nodes[call.node] for call in calls], calls, on_board, accumulate(c.leg for c in calls)))
