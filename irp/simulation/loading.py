"""From wishes to routes that obey the rules. When there is too little, the most urgent are served first."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from irp.model import Instance, Plan, Policy, Route, Stop, StopSignal
from irp.model.distances import Floats
from irp.model.evaluation import SHIFT_TOLERANCE, route_minutes, tolerance
from irp.model.reach import in_reach
from irp.simulation.calendar import calendar
from irp.simulation.day import supply
from irp.simulation.planning import best_routes

Tours = Sequence[Sequence[int]]  # [slot]


@dataclass(frozen=True, eq=False)
class Morning:
    """All that a dispatcher knows."""

    instance: Instance
    day: int  # from 0
    stock: Floats
    expected: Floats  # the demand of today, and of any closed days that follow

    @cached_property
    def by_urgency(self) -> list[int]:
        """The customers, by how much of that demand their stock will meet."""
        cover = np.divide(self.stock, self.expected, out=np.full_like(self.stock, np.inf), where=self.expected > 0)
        return (np.argsort(cover[1:], kind="stable") + 1).tolist()

    @cached_property
    def allowed(self) -> NDArray[np.bool_]:
        """[slot, node]: it can be visited today, and lies within the shift of that vehicle."""
        instance = self.instance
        slots = [kind.count * kind.trips for kind in instance.kinds]
        return in_reach(instance).repeat(slots, axis=0) & calendar(instance).can_visit[self.day]

    def missing(self, levels: Floats) -> Floats:
        """What would bring each customer to its level, or under order-up-to to its maximum."""
        full = self.instance.maximum
        return np.maximum((full if self.instance.policy is Policy.OU else np.minimum(levels, full)) - self.stock, 0)

    def load(self, tours: Tours, *rounds: Floats, keep_idle: bool = False) -> tuple[Route, ...]:
        """Fill the vans of these tours. One that would work beyond its shift leaves out its least urgent stops."""
        tours = [[i for i in tour if self.allowed[k, i]] for k, tour in enumerate(tours)]
        while too_many := self._beyond_the_shifts(routes := self._filled(tours, *rounds, keep_idle=keep_idle)):
            tours = [[i for i in tour if i not in too_many] for tour in tours]
        return routes

    def _filled(self, tours: Tours, *rounds: Floats, keep_idle: bool = False) -> tuple[Route, ...]:
        """Each round is a level for every customer, and is served before the next."""
        van = {customer: k for k, tour in enumerate(tours) for customer in tour}
        room, left = [slot.kind.capacity for slot in self.instance.slots], supply(self.instance, self.day, self.stock)
        given = dict.fromkeys(van, 0.0)
        for wanted in map(self.missing, rounds):
            for i in filter(van.__contains__, self.by_urgency):
                more = max(min(float(wanted[i]) - given[i], room[van[i]], left), 0.0)
                given[i] += more
                room[van[i]] -= more
                left -= more
        least = -1 if keep_idle else 0.001 * tolerance(self.instance)
        routes = [[Stop(i, given[i]) for i in tour if given[i] > least] for tour in tours]
        return Plan.of([routes], self.instance).periods[0]

    def _beyond_the_shifts(self, routes: Sequence[Route]) -> set[int]:
        """The least urgent customer of each vehicle that works too long."""
        trips = defaultdict(list)
        for slot, route in zip(self.instance.slots, routes, strict=False):
            trips[slot.vehicle, slot.kind.shift].append(route)
        too_many = set()
        for (_, shift), own in trips.items():
            if shift is not None and sum(route_minutes(self.instance, trip) for trip in own) > shift + SHIFT_TOLERANCE:
                stops = {customer for trip in own for customer, _ in trip}
                too_many.add(next(i for i in reversed(self.by_urgency) if i in stops))
        return too_many

    def follow(
        self, planned: Sequence[Route], needed: Floats, top_up: Floats | None = None, keep_idle: bool = False
    ) -> tuple[Route, ...]:
        """A plan's routes, with its quantities as far as the true stock and the vans allow."""
        levels = self.stock.copy()
        for customer, quantity in (stop for route in planned for stop in route):
            levels[customer] += quantity
        rounds = [np.minimum(needed, levels), levels, *([] if top_up is None else [top_up])]
        return self.load([[customer for customer, _ in route] for route in planned], *rounds, keep_idle=keep_idle)

    def dispatch(self, chosen: Sequence[int], needed: Floats, wanted: Floats, stop: StopSignal) -> tuple[Route, ...]:
        """Good routes to the chosen customers, or to as many as the fleet can serve.

        Smaller loads are planned if the usual ones do not fit, or take more trips than there is time for.
        """
        chosen = [i for i in chosen if self.allowed[:, i].any()]
        for level in (wanted, needed):
            tours, all_fit = self._packed(chosen, self.missing(level))
            if all_fit or level is needed:
                tours = best_routes(self.instance, self._filled(tours, level), stop)
                if not self._beyond_the_shifts(self._filled(tours, level)):
                    break
        return self.load(tours, needed, wanted)

    def _packed(self, chosen: Sequence[int], amounts: Floats) -> tuple[list[list[int]], bool]:
        """Each goes into the smallest van that has room, or else takes what the emptiest has left."""
        capacity = np.array([slot.kind.capacity for slot in self.instance.slots])
        tours: list[list[int]] = [[] for _ in capacity]
        room, all_fit = capacity.copy(), True
        for i in filter(set(chosen).__contains__, self.by_urgency):
            room_for_it = np.where(self.allowed[:, i], room, -np.inf)
            fits = room_for_it >= amounts[i]
            van = int(np.where(fits, capacity, np.inf).argmin() if fits.any() else room_for_it.argmax())
            all_fit &= bool(fits.any())
            if room[van] > 0:
                tours[van].append(i)
                room[van] -= amounts[i]
        return tours, all_fit and amounts[list(chosen)].sum() <= supply(self.instance, self.day, self.stock)
