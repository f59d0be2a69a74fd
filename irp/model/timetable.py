"""A plan as each vehicle's day: when it loads, arrives, unloads and is home.

Times are minutes from the start of the shift. Nobody waits, so a trip takes the evaluator's minutes.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

from irp.model.evaluation import leg_lengths, transport_costs
from irp.model.fleet import Slot
from irp.model.instance import Instance
from irp.model.plan import Plan, Route, tour_of


class Call(NamedTuple):
    """A vehicle's stay at one place."""

    node: int
    quantity: float  # unloaded here
    leg: float  # the distance from the call before
    arrives: float
    leaves: float


@dataclass(frozen=True)
class Trip:
    slot: int
    calls: tuple[Call, ...]  # the first is the loading, and the last is the return

    @property
    def stops(self) -> tuple[Call, ...]:
        return self.calls[1:-1]

    @property
    def load(self) -> float:
        return sum(call.quantity for call in self.calls)

    @property
    def distance(self) -> float:
        return sum(call.leg for call in self.calls)

    @property
    def begins(self) -> float:
        return self.calls[0].arrives

    @property
    def ends(self) -> float:
        return self.calls[-1].arrives


@dataclass(frozen=True)
class VehicleDay:
    period: int
    driver: Slot  # of its first trip
    trips: tuple[Trip, ...]
    cost: float  # with the fixed cost

    @property
    def stops(self) -> int:
        return sum(len(trip.stops) for trip in self.trips)

    @property
    def load(self) -> float:
        return sum(trip.load for trip in self.trips)

    @property
    def distance(self) -> float:
        return sum(trip.distance for trip in self.trips)

    @property
    def minutes(self) -> float:
        return self.trips[-1].ends


def timetable(instance: Instance, plan: Plan) -> list[VehicleDay]:
    """Of the vehicles that drive, by period and in the order of the fleet."""
    return [day for period in range(instance.periods) for day in _days(instance, plan, period)]


def clock(minutes: float) -> str:
    """Hours and minutes, such as 7:05."""
    hours, rest = divmod(round(minutes), 60)
    return f"{hours:,}:{rest:02}"


def _days(instance: Instance, plan: Plan, period: int) -> Iterator[VehicleDay]:
    costs = transport_costs(instance, plan.periods[period])
    for _, own in groupby(plan.routes_in(period), key=lambda driven: instance.slot(driven[0]).vehicle):
        trips: list[Trip] = []
        for slot, route in own:
            trips.append(Trip(slot, tuple(_calls(instance, route, trips[-1].ends if trips else 0.0))))
        yield VehicleDay(period, instance.slot(trips[0].slot), tuple(trips), sum(costs[trip.slot] for trip in trips))


def _calls(instance: Instance, route: Route, begins: float) -> Iterator[Call]:
    call = Call(0, 0.0, 0.0, begins, begins + float(instance.service[0]))
    yield call
    for (node, quantity), leg in zip([*route, (0, 0.0)], _priced_legs(instance, route), strict=True):
        arrives = call.leaves + float(instance.durations[call.node, node])
        call = Call(node, quantity, leg, arrives, arrives + float(instance.service[node] if node else 0))
        yield call


def _priced_legs(instance: Instance, route: Route) -> list[float]:
    """The lengths that give the route's cost, so rounded if that is."""
    if not instance.round_distances or instance.cost_per_km == 0:
        return leg_lengths(instance, route)
    return [float(instance.distances[leg]) / (instance.cost_per_km or 1) for leg in pairwise(tour_of(route))]
