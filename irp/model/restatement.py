"""An instance in ordinary units, for the algorithms, and their findings back in the user's.

Instances that differ only by powers of ten in their units become the same instance, and so get the same run.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from irp.model.errors import InputError
from irp.model.evaluation import evaluate
from irp.model.facts import Dimension, each_amount, facts_of
from irp.model.instance import Instance
from irp.model.members import Members
from irp.model.nodes import Customer
from irp.model.plan import Plan
from irp.model.result import Current, Snapshot, Solution
from irp.model.units import grain, magnitude, tidy

PLENTY = 100  # times what all the customers could ever take. The holding cost of more would drown every saving


def amount_grain(instance: Instance) -> float:
    """The step in which the instance's quantities come."""
    size = magnitude(instance.demand.max() or instance.maximum[1:].max())
    names = [name for name, fact in facts_of(Customer).items() if fact.dimension is Dimension.AMOUNT]
    amounts = (
        each for customer in instance.customers for name in names for each in each_amount(getattr(customer, name))
    )
    return grain(amounts, size - 1, size - 4)


def _money_grain(instance: Instance) -> float:
    if instance.round_distances or type(instance) is not Instance:  # a subclass may have distances of its own
        return 1.0
    if instance.distance_matrix is not None and instance.cost_per_km is None:
        return 1.0
    lengths = [*instance.x.tolist(), *instance.y.tolist()] if instance.cost_per_km is None else [instance.cost_per_km]
    size = magnitude(max(map(abs, lengths)))
    return grain(lengths, size - (instance.cost_per_km is None), size - 3)


@dataclass(frozen=True)
class Restatement:
    original: Instance
    instance: Instance
    amount: float = 1.0  # one of its units, in the original's
    money: float = 1.0
    constant: float = 0.0  # what the original costs more, whatever the plan

    @classmethod
    def of(cls, original: Instance) -> "Restatement":
        amount, money, supplier = amount_grain(original), _money_grain(original), original.supplier
        plenty = PLENTY * float(original.maximum[1:].sum() + original.demand.sum())
        surplus = np.maximum(np.append(supplier.start, original.production) - plenty, 0).cumsum()
        if amount == money == 1 and not surplus.any():
            return cls(original, original)
        try:
            instance = _converted(original, amount, money, plenty)
        except InputError:  # its numbers lie too far apart for any one unit
            return cls(original, original)
        return cls(original, instance, amount, money, supplier.holding * surplus[not original.initial_holding :].sum())

    def plan_there(self, plan: Plan | None) -> Plan | None:
        return plan and (plan if self.amount == 1 else _scaled(plan, 1 / self.amount))

    def brought_back(self, snapshots: Iterable[Snapshot]) -> Iterator[Snapshot]:
        if self.instance is self.original:
            yield from snapshots
            return
        theirs = best = None
        for snapshot in snapshots:
            if snapshot.best and snapshot.best is not theirs:
                theirs, best = snapshot.best, self._solution(snapshot.best) or best
            yield self._snapshot(snapshot, best)

    def _solution(self, found: Solution) -> Solution | None:
        plan = _scaled(found.plan, self.amount)
        evaluation = evaluate(self.original, plan)
        return replace(found, plan=plan, cost=evaluation.cost) if evaluation.feasible else None

    def _snapshot(self, snapshot: Snapshot, best: Solution | None) -> Snapshot:
        def cost(theirs: Any) -> Any:
            return None if theirs is None else theirs * self.money + self.constant

        bound, members = cost(snapshot.bound), snapshot.members
        if best and snapshot.best and bound is not None:
            proven = snapshot.bound == snapshot.best.cost.total and best.seconds == snapshot.best.seconds
            bound = best.cost.total if proven else min(bound, best.cost.total)
        return replace(
            snapshot,
            best=best,
            mean_cost=cost(snapshot.mean_cost),
            bound=bound,
            contributions=tuple(replace(each, saving=each.saving * self.money) for each in snapshot.contributions),
            members=members and Members.of(cost(members.costs.astype(float)), members.distances, members.feasible),
            current=snapshot.current and self._current(snapshot.current),
        )

    def _current(self, theirs: Current) -> Current:
        amounts = theirs.overload * self.amount, theirs.shortfall * self.amount
        penalties = (each * self.money / self.amount for each in (theirs.overload_penalty, theirs.shortfall_penalty))
        return Current(theirs.cost * self.money + self.constant, *amounts, *penalties)


def _converted(original: Instance, amount: float, money: float, plenty: float) -> Instance:
    scales: dict[Dimension, Callable[[float], float]] = {
        Dimension.AMOUNT: lambda value: min(value, plenty) / amount,
        Dimension.MONEY: lambda value: value / money,
        Dimension.MONEY_PER_AMOUNT: lambda value: value * tidy(amount / money),
    }
    if original.cost_per_km is not None:
        scales[Dimension.MONEY_PER_LENGTH] = scales[Dimension.MONEY]
    elif money != 1:  # a length is its own cost
        scales[Dimension.LENGTH] = scales[Dimension.LENGTH_PER_HOUR] = scales[Dimension.MONEY]

    def changes(record: Any) -> dict[str, Any]:
        scaled = {}
        for name, fact in facts_of(record.__class__).items():
            if fact.dimension in scales and (value := getattr(record, name)) is not None:
                values = tuple(tidy(scales[fact.dimension](each)) for each in each_amount(value))
                scaled[name] = values if isinstance(value, tuple) else values[0]
        return scaled

    supplier, *customers = (replace(node, **changes(node)) for node in original.nodes)
    fleet = tuple(replace(kind, **changes(kind)) for kind in original.fleet)
    return original.replace(supplier=supplier, customers=tuple(customers), fleet=fleet, **changes(original))


def _scaled(plan: Plan, factor: float) -> Plan:
    return Plan.of((((i, tidy(q * factor)) for i, q in route) for route in routes) for routes in plan.periods)
