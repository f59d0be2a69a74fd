"""A plan: who gets how much, from which vehicle and in which order, in each period."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

from irp.model.instance import Instance
from irp.model.roads import Leg


class Stop(NamedTuple):
    customer: int  # 1..n, in the order of the instance
    quantity: float


Route = tuple[Stop, ...]


@dataclass(frozen=True)
class Plan:
    """`periods[t][k]` is the route of vehicle k in period t. A vehicle that stays at home has no route."""

    periods: tuple[tuple[Route, ...], ...]

    @classmethod
    def of(cls, periods: Iterable[Iterable[Iterable[tuple[int, float]]]]) -> "Plan":
        """From nested lists of (customer, quantity): periods, then routes, then stops. Empty routes are dropped."""

        def routes(period: Iterable[Iterable[tuple[int, float]]]) -> Iterator[Route]:
            return (tuple(Stop(int(customer), float(quantity)) for customer, quantity in stops) for stops in period)

        return cls(tuple(tuple(filter(None, routes(period))) for period in periods))

    def stops(self) -> Iterator[tuple[int, int, Stop]]:
        """Every stop, with its period and its vehicle."""
        for period, routes in enumerate(self.periods):
            for vehicle, route in enumerate(routes):
                for stop in route:
                    yield period, vehicle, stop

    def legs(self) -> set[Leg]:
        """Those that some vehicle drives."""
        return {leg for routes in self.periods for route in routes for leg in pairwise(tour_of(route))}


def tour_of(route: Route) -> list[int]:
    """Its nodes, from the supplier back to the supplier."""
    return [0, *(stop.customer for stop in route), 0]


def trips(stops: Iterable[Stop]) -> Iterator[list[Stop]]:
    """The routes in a list of stops that may include the supplier: each return to it ends one."""
    return (list(trip) for away, trip in groupby(stops, key=lambda stop: stop.customer > 0) if away)


def order_up_to(instance: Instance, tours: Sequence[Sequence[Sequence[int]]]) -> Plan:
    """The plan that drives these tours (periods, then routes, then customers) and fills everyone it visits."""
    stock = instance.start.copy()
    periods = []
    for routes, demand in zip(tours, instance.demand, strict=True):
        periods.append([[(i, instance.maximum[i] - stock[i]) for i in route] for route in routes])
        visited = [i for route in routes for i in route]
        stock[visited] = instance.maximum[visited]
        stock -= demand
    return Plan.of(periods)
