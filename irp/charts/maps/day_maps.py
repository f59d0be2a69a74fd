"""What the browser needs to play simulated days on a map. The other end is assets/js/day_map.js."""

from itertools import pairwise
from typing import Any

import numpy as np

from irp.charts.figure import Figure, amount, quantity
from irp.charts.maps.grid import MapGrid
from irp.charts.maps.plan_map import tank_levels, tank_places
from irp.charts.maps.routes import bare_map
from irp.model import Instance
from irp.model.labels import with_unit
from irp.model.plan import tour_of
from irp.model.wording import counted
from irp.simulation.calendar import calendar
from irp.simulation.day import Day
from irp.simulation.record import Simulation


def day_map(instance: Instance) -> Figure:
    sizes = zip(instance.maximum[1:].tolist(), instance.demand[:, 1:].mean(axis=0).tolist(), strict=True)
    about = [f"Holds {quantity(instance, full)}, and is forecast to use {amount(usual)} a day" for full, usual in sizes]
    return bare_map(instance, about)


def day_schedule(simulation: Simulation, colour: str, first: int = 0) -> dict[str, Any]:
    """As the schedule of a plan's map, from this day on. The bends of each road are sent once."""
    instance, days = simulation.instance, simulation.days[first:]
    grid, stock = MapGrid(instance), tank_levels(instance, simulation.stock[first:])
    legs = {leg for day in days for route in day.routes for leg in pairwise(tour_of(route))}

    def period(morning: int, day: Day) -> dict[str, Any]:
        fills = tank_levels(instance, simulation.stock[first + morning] + day.delivered) - stock[morning]
        tours = [tour_of(route)[1:-1] for route in day.routes if route]
        return {
            "trips": [{"stops": tour, "fills": fills[tour], "colour": colour} for tour in tours],
            "short": np.flatnonzero(day.lost),
            "transfers": [transfer[:2] for transfer in day.transfers],
            "words": _words(instance, day, calendar(instance).closed[first + morning, 0]),
        }

    return {
        **tank_places(grid),
        "stock": stock,
        "roads": {f"{i},{j}": grid.bends((i, j)) for i, j in sorted(legs) if (i, j) in instance.road_shapes},
        "periods": [period(morning, day) for morning, day in enumerate(days)],
    }


def _words(instance: Instance, day: Day, supplier_is_closed: bool) -> list[str]:
    """Plain text: the day's trips, and then what went wrong."""
    stops, short = sum(map(len, day.routes)), np.flatnonzero(day.lost).tolist()
    who = instance.names[short[0]] if len(short) == 1 else counted(len(short), "customer")
    events = [counted(len(day.transfers), "transfer")] * bool(day.transfers)
    lost = with_unit(amount(float(day.lost.sum())), instance.units.quantity)
    events += [f"{who} ran out: {lost} short"] * bool(short)
    at_home = "the supplier is closed" if supplier_is_closed else "no trip"
    return [counted(stops, "stop") if stops else at_home, " · ".join(events)]
