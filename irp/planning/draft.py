"""A plan as a person makes it: routes, locks and a few typed quantities. The other quantities follow."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from irp.model import Evaluation, Instance, Plan, Policy, evaluate
from irp.model.evaluation import tolerance
from irp.model.locks import Locks, Visit
from irp.model.units import LARGEST_AMOUNT, negligible
from irp.model.wording import counted
from irp.planning.quantities import completed

Tour = tuple[int, ...]  # the customers of one route, in order
Tours = tuple[tuple[Tour, ...], ...]  # [period][slot]


@dataclass(frozen=True)
class Draft:
    """It may break rules, but visits nobody twice in a period. Each period has a tour for every slot of the fleet."""

    instance: Instance = field(repr=False)
    tours: Tours
    typed: Mapping[Visit, float] = field(default_factory=dict)
    locks: Locks = field(default_factory=Locks)

    @classmethod
    def of_tours(cls, instance: Instance, tours: Sequence[Sequence[Sequence[int]]] = ()) -> "Draft":
        """Without tours, nobody is visited. Of two visits to a customer in one period, the first stays."""

        def period(routes: Sequence[Sequence[int]]) -> Iterator[Tour]:
            seen: set[int] = set()
            for slot, route in enumerate([*routes, *[()] * (len(instance.slots) - len(routes))]):
                tour = tuple(i for i in dict.fromkeys(route) if i not in seen)
                if tour or slot < len(instance.slots):
                    yield tour
                seen.update(route)

        return cls(instance, tuple(tuple(period(routes)) for routes in tours or [()] * instance.periods))

    @classmethod
    def of(cls, instance: Instance, plan: Plan) -> "Draft":
        """With the plan's routes and locks. Its quantities are worked out afresh."""
        tours = [[[stop.customer for stop in route] for route in routes] for routes in plan.periods]
        return replace(cls.of_tours(instance, tours), locks=plan.locks)

    @classmethod
    def as_given(cls, instance: Instance, plan: Plan, blank: Collection[Visit] = ()) -> tuple["Draft", list[str]]:
        """Of a plan from a file, with a note on each thing that had to change. The `blank` visits had no quantity.

        Under maximum-level its quantities count as typed, unless those that follow do just as well.
        """
        given, draft, notes = evaluate(instance, plan), cls.of(instance, plan), []
        if twice := sum(1 for _ in plan.stops()) - len(draft.slots):
            notes.append(f"A customer is visited at most once in a period, so {counted(twice, 'visit')} went.")
        if np.allclose(given.delivered, draft.evaluation.delivered, rtol=0, atol=tolerance(instance)):
            return draft, notes
        if instance.policy is Policy.OU:
            return draft, [*notes, "Each visit fills the customer up, so some quantities differ from the file's."]
        if given.feasible and given.cost.total - draft.evaluation.cost.total < negligible(given.cost.total):
            return draft, [*notes, "The quantities were worked out again, at the same cost."]
        amounts = given.delivered.clip(0, LARGEST_AMOUNT)
        typed = {visit: float(amounts[visit]) for visit in draft.slots if visit not in blank}
        return replace(draft, typed=typed), [*notes, "The file's quantities count as typed, until you free them."]

    @cached_property
    def in_slots(self) -> Plan:
        """Each route is where it is in `tours`, even if the vehicles are alike and one before it stays at home."""
        outline = [
            [[(i, self.typed.get((t, i))) for i in tour] for tour in tours] for t, tours in enumerate(self.tours)
        ]
        return completed(self.instance, outline)

    @property
    def plan(self) -> Plan:
        """To save, to hand in or to start a run from."""
        return replace(Plan.of(self.in_slots.periods, self.instance), locks=self.locks)

    @cached_property
    def evaluation(self) -> Evaluation:
        return evaluate(self.instance, self.in_slots)

    @cached_property
    def slots(self) -> dict[Visit, int]:
        """Every visit, with the slot that makes it."""
        return {(t, i): k for t, tours in enumerate(self.tours) for k, tour in enumerate(tours) for i in tour}

    def is_locked(self, visit: Visit) -> bool:
        return visit in self.locks.kept or visit in self.locks.forbidden

    def with_tour(self, period: int, slot: int, tour: Sequence[int]) -> "Draft":
        tours = (*self.tours[period][:slot], tuple(tour), *self.tours[period][slot + 1 :])
        return replace(self, tours=(*self.tours[:period], tours, *self.tours[period + 1 :]))

    def without(self, visit: Visit) -> "Draft":
        (period, customer), slot = visit, self.slots[visit]
        return self.with_tour(period, slot, [i for i in self.tours[period][slot] if i != customer])

    def with_stop(self, visit: Visit, slot: int, position: int) -> "Draft":
        period, customer = visit
        tour = self.tours[period][slot]
        return self.with_tour(period, slot, (*tour[:position], customer, *tour[position:]))
