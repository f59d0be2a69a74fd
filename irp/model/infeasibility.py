"""Quick proofs that an instance has no plan. Finding none does not prove that it has one."""

from collections.abc import Iterator

import numpy as np

from irp.model.distances import Floats
from irp.model.errors import show
from irp.model.evaluation import tolerance
from irp.model.instance import Instance, Policy


def why_infeasible(instance: Instance) -> str | None:
    """One sentence on why no plan can exist, where a simple argument shows it."""
    slack = tolerance(instance)
    for argument in (_small_stores, _high_closing_stocks, _unreachable_customers, _short_supply):
        for reason in argument(instance, slack):
            return reason
    return None


def least_delivered(instance: Instance) -> Floats:
    """[period, node]: what any plan must have delivered by the end of that period."""
    missing = np.maximum(instance.least_stock + instance.demand.cumsum(axis=0) - instance.start, 0)
    if instance.policy is Policy.OU:
        missing = np.where(missing > tolerance(instance), np.maximum(missing, instance.maximum - instance.start), 0)
    return missing


def _small_stores(instance: Instance, slack: float) -> Iterator[str]:
    usable = instance.maximum - instance.minimum
    for period, i in np.argwhere(instance.demand > usable + slack):
        when = (
            f"in {instance.period_words(period)}" if isinstance(instance.customers[i - 1].demand, tuple) else "a period"
        )
        above = " above its minimum" if instance.minimum[i] else ""
        uses = f"{instance.names[i]} uses {show(instance.demand[period, i])} {when}"
        yield f"{uses} but holds only {show(usable[i])}{above}."


def highest_closing(instance: Instance) -> Floats:
    """[node]: deliveries come before demand, so under either policy nobody can end with more."""
    return instance.maximum - instance.demand[-1]


def _high_closing_stocks(instance: Instance, slack: float) -> Iterator[str]:
    closing, highest = instance.least_stock[-1], highest_closing(instance)
    for i in np.flatnonzero(closing > highest + slack):
        limit = f"its maximum of {show(instance.maximum[i])} less its last demand of {show(instance.demand[-1, i])}"
        asked = f"{instance.names[i]} has a closing stock of {show(closing[i])}"
        yield f"{asked}, but cannot end with more than {show(highest[i])}: {limit}."


def short_even_alone(instance: Instance) -> set[int]:
    """The customers that run out even with a whole vehicle to themselves in every period."""
    return {i for _, i in _shortages_alone(instance, tolerance(instance))}


def _shortages_alone(instance: Instance, slack: float) -> Iterator[tuple[int, int]]:
    stock = instance.start.copy()
    for period, demand in enumerate(instance.demand):
        room = instance.maximum - stock
        if instance.policy is Policy.OU:
            stock += np.where(room <= instance.capacity + slack, room, 0)
        else:
            stock += np.minimum(room, instance.capacity)
        stock -= demand
        yield from ((period, i) for i in np.flatnonzero(stock < instance.least_stock[period] - slack).tolist())


def _unreachable_customers(instance: Instance, slack: float) -> Iterator[str]:
    if instance.policy is Policy.OU:
        cause = f"filling it up takes more than the {show(instance.capacity)} that a vehicle holds"
    else:
        cause = f"one visit a period brings at most {show(instance.capacity)}"
    for period, i in _shortages_alone(instance, slack):
        closing = instance.least_stock[period, i] > instance.minimum[i]
        what = "cannot reach its closing stock" if closing else f"runs short in {instance.period_words(period)}"
        yield f"{instance.names[i]} {what}, because {cause}."


def _short_supply(instance: Instance, slack: float) -> Iterator[str]:
    supply = instance.supplier.start + instance.production.cumsum()
    for period, needed in enumerate(least_delivered(instance).sum(axis=1)):
        need = f"By the end of {instance.period_words(period)} the customers need at least {show(needed)}"
        carried = instance.fleet_capacity * int(instance.can_visit[: period + 1, 0].sum())
        if needed > supply[period] + slack:
            yield f"{need}, but the supplier has only {show(supply[period])}."
        if needed > carried + slack:
            yield f"{need}, but the {'vehicle' if instance.vehicles == 1 else 'fleet'} can carry only {show(carried)}."
