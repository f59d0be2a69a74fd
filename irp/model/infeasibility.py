"""Quick proofs that an instance has no plan. Finding none does not prove that it has one."""

import math
from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from irp.model.distances import Floats
from irp.model.errors import show
from irp.model.evaluation import SHIFT_TOLERANCE, tolerance
from irp.model.instance import Instance, Policy
from irp.model.locks import Locks
from irp.model.reach import largest_load, leg_minutes, quickest_ways
from irp.model.visit_words import closed_words, locks_words, periods_words


class _Proof(NamedTuple):
    words: str
    locks: Locks = Locks()  # those that it rests on


Proofs = Iterator[_Proof]


def why_infeasible(instance: Instance) -> str | None:
    """One sentence on why no plan can exist, where a simple argument shows it. Locks that are to blame come first."""
    arguments = (
        _small_stores,
        _high_closing_stocks,
        _impossible_visits,
        _long_closures,
        _unreachable_customers,
        _crowded_periods,
        _short_supply,
        _short_shifts,
    )
    slack = tolerance(instance)
    for words, locks in (proof for argument in arguments for proof in argument(instance, slack)):
        if not locks:
            return words
        blame = f"These locks leave no plan: {locks_words(instance, locks)}."
        return why_infeasible(instance.replace(locks=Locks())) or f"{blame} {words}"
    return None


def least_delivered(instance: Instance) -> Floats:
    """[period, node]: what any plan must have delivered by the end of that period."""
    used = instance.demand.cumsum(axis=0)
    missing = np.maximum(instance.stock_to_keep + used - instance.start, 0)
    if instance.policy is Policy.OU:
        missing = np.where(missing > tolerance(instance), np.maximum(missing, instance.maximum - instance.start), 0)
        filled = np.where(instance.must_visit, instance.maximum - instance.start + used - instance.demand, 0)
        missing = np.maximum(missing, np.maximum.accumulate(filled))
    return missing


def _locks(instance: Instance, customers: Collection[int], kept: Collection[int], forbidden: Collection[int]) -> Locks:
    """Those of these customers in these periods. It makes no difference to forbid a visit on a closed day."""
    closed = instance.closed | instance.closed[:, :1]
    return Locks(
        frozenset((t, i) for t, i in instance.locks.kept if t in kept and i in customers),
        frozenset(
            (t, i) for t, i in instance.locks.forbidden if t in forbidden and i in customers and not closed[t, i]
        ),
    )


def _small_stores(instance: Instance, slack: float) -> Proofs:
    usable = instance.maximum - instance.minimum
    for period, i in np.argwhere(instance.demand > usable + slack):
        when = (
            f"in {instance.period_words(period)}" if isinstance(instance.customers[i - 1].demand, tuple) else "a period"
        )
        above = " above its minimum" if instance.minimum[i] else ""
        uses = f"{instance.names[i]} uses {show(instance.demand[period, i])} {when}"
        yield _Proof(f"{uses} but holds only {show(usable[i])}{above}.")


def _high_closing_stocks(instance: Instance, slack: float) -> Proofs:
    """Deliveries come before demand, so under either policy nobody can end with a full store."""
    closing, highest = instance.least_stock[-1], instance.maximum - instance.demand[-1]
    for i in np.flatnonzero(closing > highest + slack):
        limit = f"its maximum of {show(instance.maximum[i])} less its last demand of {show(instance.demand[-1, i])}"
        asked = f"{instance.names[i]} has a closing stock of {show(closing[i])}"
        yield _Proof(f"{asked}, but cannot end with more than {show(highest[i])}: {limit}.")


def _impossible_visits(instance: Instance, slack: float) -> Proofs:
    for period, i in np.argwhere(instance.must_visit & ~instance.can_visit).tolist():
        cause = closed_words(instance, i, [period]) or "that visit is also forbidden"
        yield _Proof(
            f"{instance.names[i]} cannot be visited, because {cause}.", _locks(instance, [i], [period], [period])
        )


def _long_closures(instance: Instance, slack: float) -> Proofs:
    """A store must last through the periods in which nobody may visit it."""
    for period, i in np.argwhere(instance.highest_stock < instance.least_stock - slack).tolist():
        first = max((t + 1 for t in range(period + 1) if instance.can_visit[t, i]), default=0)
        barred = range(first, period + 1)
        locks = _locks(instance, [i], (), barred)
        cause = f"it gets no visit in {periods_words(instance, barred)}" if locks else closed_words(instance, i, barred)
        stock = f"a full store of {show(instance.maximum[i])}" if first else f"its stock of {show(instance.start[i])}"
        yield _Proof(f"{_falls_short(instance, period, i)}, because {cause}, and {stock} does not last so long.", locks)


def _falls_short(instance: Instance, period: int, i: int) -> str:
    closing = instance.least_stock[period, i] > instance.minimum[i]
    what = "cannot reach its closing stock" if closing else f"runs short in {instance.period_words(period)}"
    return f"{instance.names[i]} {what}"


def short_even_alone(instance: Instance) -> set[int]:
    """The customers that run out even with a whole vehicle to themselves in every period."""
    slack = tolerance(instance)
    stock = _stock_alone(instance, largest_load(instance), slack)[1:]
    return set(np.flatnonzero((stock < instance.least_stock - slack).any(axis=0)).tolist())


def _stock_alone(instance: Instance, load: Floats, slack: float) -> Floats:
    """[0, node] at the start and [t + 1, node] after period t: the most that visits of at most this load can leave."""
    levels = [stock := instance.start]
    for can_visit, demand in zip(instance.can_visit, instance.demand, strict=True):
        room = instance.maximum - stock
        brought = np.where(room <= load + slack, room, 0) if instance.policy is Policy.OU else np.minimum(room, load)
        levels.append(stock := stock + np.where(can_visit, brought.clip(0), 0) - demand)
    return np.array(levels)


def _unreachable_customers(instance: Instance, slack: float) -> Proofs:
    load = largest_load(instance)
    stock = _stock_alone(instance, load, slack)
    short = stock[1:] < instance.least_stock - slack
    least_brought = instance.maximum - stock[:-1] if instance.policy is Policy.OU else 0
    for period, i in np.argwhere(short | instance.must_visit & (least_brought > load + slack)).tolist():
        what = _falls_short(instance, period, i) if short[period, i] else f"{instance.names[i]} cannot get that visit"
        so_far = range(period + 1) if load[i] >= 0 else ()
        locks = _locks(instance, [i], () if short[period, i] else [period], so_far)
        closed = closed_words(instance, i, so_far)
        yield _Proof(f"{what}, because {_too_little(instance, i, load[i])}{closed and ', and '}{closed}.", locks)


def _too_little(instance: Instance, i: int, load: float) -> str:
    if load < 0:
        trip, shift = np.add(*quickest_ways(instance))[i], max(kind.shift or 0 for kind in instance.kinds)
        takes = f"a trip to it takes at least {show(math.ceil(10 * trip - 1e-6) / 10)} minutes"
        return f"no shift can reach it: {takes}, and the longest shift is {show(shift)}"
    which = " whose shift reaches it" if load < instance.capacity else ""
    if instance.policy is Policy.OU:
        return f"filling it up takes more than the {show(load)} that a vehicle{which} holds"
    return f"one visit a period{which and ', by a vehicle' + which + ','} brings at most {show(load)}"


def _crowded_periods(instance: Instance, slack: float) -> Proofs:
    """Closed days and locks can force more into one period than it has room for, however full the stores are."""
    if not (instance.locks or instance.closed.any()):
        return
    before = np.vstack([instance.start, instance.highest_stock[:-1]])
    before[:, 0] = 0
    due = np.maximum(instance.stock_to_keep + instance.demand - before, 0)
    if instance.policy is Policy.OU:
        due = np.where((due > slack) | instance.must_visit, instance.maximum - before, 0)
    for period in np.flatnonzero(due.sum(axis=1) > instance.fleet_capacity + slack * instance.size).tolist():
        need = f"In {instance.period_words(period)} the customers need at least {show(due[period].sum())}"
        locks = _locks(instance, set(np.flatnonzero(due[period]).tolist()), [period], range(instance.periods))
        yield _Proof(f"{need}, but {_carrier(instance)} can carry only {show(instance.fleet_capacity)}.", locks)


def _carrier(instance: Instance) -> str:
    return "the vehicle" if instance.vehicles == 1 else "the fleet"


def _short_supply(instance: Instance, slack: float) -> Proofs:
    supply = instance.supplier.start + instance.production.cumsum()
    for period, least in enumerate(least_delivered(instance)):
        needed, open_days = least.sum(), int(instance.can_visit[: period + 1, 0].sum())
        need = f"By the end of {instance.period_words(period)} the customers need at least {show(needed)}"
        if needed > supply[period] + slack:
            words = f"{need}, but the supplier has only {show(supply[period])}."
            yield _Proof(words, _locks_that_hurry(instance, period, least))
        if needed > (carried := instance.fleet_capacity * open_days) + slack:
            when = " on the days when the supplier is open" if open_days <= period else ""
            words = f"{need}, but {_carrier(instance)} can carry only {show(carried)}{when}."
            yield _Proof(words, _locks_that_hurry(instance, period, least))


def _locks_that_hurry(instance: Instance, period: int, least: Floats) -> Locks:
    """Those that make a customer need more by the end of the period than it otherwise would."""
    if not instance.locks:
        return instance.locks
    hurried = np.flatnonzero(least > least_delivered(instance.replace(locks=Locks()))[period])
    return _locks(instance, set(hurried.tolist()), range(period + 1), range(period + 1, instance.periods))


def _short_shifts(instance: Instance, slack: float) -> Proofs:
    """A visit takes at least its unloading and the shortest drive away from it."""
    if any(kind.shift is None for kind in instance.kinds):
        return
    a_day = sum(kind.count * (kind.shift or 0) for kind in instance.kinds)
    legs = leg_minutes(instance)
    np.fill_diagonal(legs, np.inf)
    visit, kept = legs.min(axis=1), instance.must_visit.cumsum(axis=0)
    for period, least in enumerate(least_delivered(instance)):
        visits, open_days = np.maximum(least > slack, kept[period]), int(instance.can_visit[: period + 1, 0].sum())
        if (minutes := visits @ visit) > (a_day + SHIFT_TOLERANCE * instance.vehicles) * open_days:
            take = f"The visits that are due by the end of {instance.period_words(period)} take at least"
            words = f"{take} {show(round(minutes, 2))} minutes, but the shifts add up to {show(a_day * open_days)}."
            due = set(np.flatnonzero(visits).tolist())
            yield _Proof(words, _locks(instance, due, range(period + 1), range(period + 1, instance.periods)))
