"""A plan: who gets how much, from which vehicle and in which order, in each period."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import Any, NamedTuple, TypeVar

from irp.model.instance import Instance
from irp.model.locks import Locks
from irp.model.roads import Leg


class Stop(NamedTuple):
    customer: int  # 1..n, in the order of the instance
    quantity: float


Route = tuple[Stop, ...]
AnyStop = TypeVar("AnyStop", bound=tuple[int, Any])  # perhaps with no quantity yet


@dataclass(frozen=True)
class Plan:
    """`periods[t][k]` is a route of period t, and `instance.slot(k)` says who drives it.

    An empty route is a trip that is not made. There are none after the last that is made.
    """

    periods: tuple[tuple[Route, ...], ...]
    locks: Locks = field(default_factory=Locks, repr=False)  # a run that starts from this plan keeps them

    @classmethod
    def of(cls, periods: Iterable[Iterable[Iterable[tuple[int, float]]]], instance: Instance | None = None) -> "Plan":
        """From nested lists of (customer, quantity): periods, then routes, then stops.

        Given an instance whose vehicles are all alike, it drops the empty routes, since their places say nothing.
        """

        def routes(period: Iterable[Iterable[tuple[int, float]]]) -> tuple[Route, ...]:
            found = [tuple(Stop(int(customer), float(quantity)) for customer, quantity in stops) for stops in period]
            while found and not found[-1]:
                found.pop()
            return tuple(filter(None, found) if instance and not instance.fleet else found)

        return cls(tuple(map(routes, periods)))

    def routes(self) -> Iterator[tuple[int, int, Route]]:
        """Every route that is driven, with its period and its slot."""
        return ((t, k, route) for t, routes in enumerate(self.periods) for k, route in enumerate(routes) if route)

    def routes_in(self, period: int) -> list[tuple[int, Route]]:
        """The routes that are driven in one period, with their slots."""
        return [(k, route) for k, route in enumerate(self.periods[period]) if route]

    def stops(self) -> Iterator[tuple[int, int, Stop]]:
        """Every stop, with its period and its slot."""
        return ((t, k, stop) for t, k, route in self.routes() for stop in route)

    def legs(self) -> set[Leg]:
        """Those that some vehicle drives."""
        return {leg for _, _, route in self.routes() for leg in pairwise(tour_of(route))}


def tour_of(route: Route) -> list[int]:
    """Its nodes, from the supplier back to the supplier."""
    return [0, *(stop.customer for stop in route), 0]


def trips(stops: Iterable[AnyStop]) -> Iterator[list[AnyStop]]:
    """The routes in a list of stops that may include the supplier: each return to it ends one."""
    return (list(trip) for away, trip in groupby(stops, key=lambda stop: stop[0] > 0) if away)


def order_up_to(instance: Instance, tours: Sequence[Sequence[Sequence[int]]]) -> Plan:
    """The plan that drives these tours (periods, then routes, then customers) and fills everyone it visits."""
    stock = instance.start.copy()
    periods = []
    for routes, demand in zip(tours, instance.demand, strict=True):
        periods.append([[(i, instance.maximum[i] - stock[i]) for i in route] for route in routes])
        visited = [i for route in routes for i in route]
        stock[visited] = instance.maximum[visited]
        stock -= demand
    return Plan.of(periods, instance)
