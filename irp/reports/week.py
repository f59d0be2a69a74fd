"""The week as one table, for the page and the report alike: each vehicle's day in figures, and on a timeline."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from markupsafe import Markup

from irp.charts.figure import amount
from irp.charts.palette import trip_colour
from irp.model import Instance, Plan
from irp.model.labels import with_unit
from irp.model.timetable import Trip, VehicleDay, clock, timetable
from irp.reports.page import render

MAX_ROWS = 400
MAX_STOPS_DRAWN = 1500  # with more, a trip is one bar
MAX_TICKS = 10


class _Bar(NamedTuple):
    look: str  # "load", "drive" or "unload"
    begins: float
    ends: float
    words: str


def has_working_days(instance: Instance) -> bool:
    """Whether the table says enough to be shown unasked."""
    return bool(instance.fleet) or instance.timed


def week_table(instance: Instance, plan: Plan) -> Markup:
    days = timetable(instance, plan)
    shown = days[:MAX_ROWS]
    periods = range(shown[-1].period + 1 if len(days) > MAX_ROWS else instance.periods)
    longest = max([60, *(kind.shift or 0 for kind in instance.kinds), *(day.minutes for day in days)])
    step = math.ceil(longest / 60 / MAX_TICKS)
    hours = range(0, math.ceil(longest / 60 - 1e-9) + step, step)
    in_detail = sum(day.stops for day in shown) <= MAX_STOPS_DRAWN

    def bars(day: VehicleDay) -> list[_Bar]:
        if in_detail:
            return [bar for trip in day.trips for bar in _bars(instance, trip) if bar.ends > bar.begins]
        return [_bar("drive", trip.begins, trip.ends, instance.slot(trip.slot).title) for trip in day.trips]

    html = render(
        "week.html",
        [],
        instance=instance,
        days=days,
        periods={period: [day for day in shown if day.period == period] for period in periods},
        left_out=len(days) - len(shown),
        hours=hours,
        share=lambda minutes: f"{100 * minutes / (60 * hours[-1]):.2f}%",
        bars=bars,
        colour=lambda day: trip_colour(instance, day.period, day.trips[0].slot),
        has_fixed_costs=any(kind.fixed_cost for kind in instance.kinds),
    )
    return Markup(html)


def _bars(instance: Instance, trip: Trip) -> Iterator[_Bar]:
    def goods(quantity: float) -> str:
        return with_unit(amount(quantity), instance.units.quantity)

    yield _bar("load", trip.begins, trip.calls[0].leaves, f"loads {goods(trip.load)}")
    for before, call in pairwise(trip.calls):
        name = instance.names[call.node]
        yield _bar("drive", before.leaves, call.arrives, f"drives to {name}")
        yield _bar("unload", call.arrives, call.leaves, f"{name} gets {goods(call.quantity)}")


def _bar(look: str, begins: float, ends: float, what: str) -> _Bar:
    return _Bar(look, begins, ends, f"{clock(begins)} to {clock(ends)}: {what}")
