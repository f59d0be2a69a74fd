"""The one change that saves most or, while rules are broken, that mends most.

A change adds, drops or moves one visit. There are thousands, so each first gets a quick bound, from its own customer
and routes alone. The evaluator then prices them, the most promising first, until no bound can beat the best.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from irp.model import Rule
from irp.model.distances import Floats
from irp.model.evaluation import tolerance
from irp.model.locks import Visit
from irp.model.units import negligible
from irp.planning import edits
from irp.planning.draft import Draft
from irp.planning.edits import Step, named, whereto
from irp.planning.places import Place, driving_cost, overtime, places
from irp.planning.quantities import spans, stock_without_open_calls

MOST_CELLS = 3000  # customers times periods
MOST_PRICED = 20_000  # stops, over all the changes that the evaluator prices
FURTHEST_MOVE = 7  # periods
ILLICIT = 1000  # the breach of one visit on a closed day, or by a vehicle that the fleet lacks


class Hint(NamedTuple):
    words: str
    step: Step | None = None  # that follows it
    visits: tuple[Visit, ...] = ()  # to point at


class Change(NamedTuple):
    """Neither the breach nor the cost can be lower after it."""

    breach: float
    cost: float
    customer: int
    dropped: int | None  # a period
    added: int | None
    place: Place | None


def hint(draft: Draft) -> Hint:
    instance, now = draft.instance, draft.evaluation
    if instance.size * instance.periods > MOST_CELLS:
        return Hint(f"Hints are for plans of up to {MOST_CELLS:,} cells. Improve the rest works at any size.")
    for fault in now.violations:
        if fault.rule in (Rule.MAXIMUM, Rule.ORDER_UP_TO) and (visit := (fault.period, fault.node or 0)) in draft.typed:
            return Hint(f"{fault} Let that quantity follow.", edits.set_quantity(draft, visit, None), (visit,))
    best, chosen, sure = _best_change(draft)
    if not chosen:
        none = "No change of one visit" if sure else "None of the most promising changes of one visit"
        return Hint(f"{none} {'saves anything' if now.feasible else 'mends anything'}. It may take several at once.")
    order, done = _words(draft, best, chosen)
    saving = now.cost.total - best.evaluation.cost.total
    if now.feasible:
        why = f"that saves {instance.units.money(saving)}" + ", the most of the changes tried" * (not sure)
    else:
        why = "then the plan keeps every rule" if best.evaluation.feasible else "that mends most"
    visits = tuple((period, chosen.customer) for period in (chosen.dropped, chosen.added) if period is not None)
    return Hint(f"{order}: {why}.", Step(best, done), visits)


def breach(draft: Draft) -> float:
    """How badly it breaks the rules, as one number that is 0 for a feasible plan."""
    instance, stock = draft.instance, draft.evaluation.stock[1:]
    short, slots = (instance.least_stock - stock).clip(0).sum(axis=0), instance.slots
    late = (overtime(instance, tours, k) for tours in draft.tours for k, slot in enumerate(slots) if not slot.trip)
    illicit = sum(_is_illicit(draft, visit) for visit in draft.slots)
    return _weighed(draft, short[1:].sum(), short[0] + edits.overload(draft), sum(late), illicit)


def _weighed(draft: Draft, dry: float, beyond: float, minutes: float, illicit: int) -> float:
    """A dry tank counts again in each period, so goods `beyond` a limit must count as much."""
    instance = draft.instance
    goods = (dry + instance.periods * beyond) / (1e6 * tolerance(instance))
    return round(float(goods + minutes + ILLICIT * illicit), 4)


def _is_illicit(draft: Draft, visit: Visit) -> bool:
    return not draft.instance.can_visit[visit] or draft.slots[visit] >= len(draft.instance.slots)


def _best_change(draft: Draft) -> tuple[Draft, Change | None, bool]:
    """And whether every change that might beat it was priced."""
    total, broken = draft.evaluation.cost.total, breach(draft)
    to_beat = (broken, -np.inf if broken else total - negligible(total))
    best, chosen = draft, None
    for count, change in enumerate(sorted(_Bounds(draft).changes(), key=lambda change: change[:2])):
        if change[:2] >= to_beat:
            break
        if count * (len(draft.slots) + draft.instance.size) > MOST_PRICED:
            return best, chosen, False
        changed = _after(draft, change)
        score = breach(changed), changed.evaluation.cost.total
        if score < to_beat and (changed.evaluation.feasible or not draft.evaluation.feasible):
            best, chosen, to_beat = changed, change, score
    return best, chosen, True


def _after(draft: Draft, change: Change) -> Draft:
    if change.dropped is not None:
        visit = change.dropped, change.customer
        typed = {each: q for each, q in draft.typed.items() if each != visit or change.added == change.dropped}
        draft = replace(draft.without(visit), typed=typed)
    if change.added is not None and change.place:
        draft = draft.with_stop((change.added, change.customer), change.place.slot, change.place.position)
    return draft


def _words(draft: Draft, after: Draft, change: Change) -> tuple[str, str]:
    """As advice, and as a deed."""
    customer, dropped, added = change.customer, change.dropped, change.added
    if dropped is not None and added is not None:
        what = f"{draft.instance.names[customer]} {whereto(draft, after, (dropped, customer), (added, customer))}"
        return f"Move {what}", f"Moved {what}"
    what = named(draft, (dropped or added or 0, customer))
    return (f"Visit {what}", f"Added {what}") if dropped is None else (f"Drop {what}", f"Dropped {what}")


class _Needs(NamedTuple):
    """Of one customer with certain visits, if the vehicles and the supplier set it no limit."""

    holding: float  # what its deliveries add to the cost of all stock
    dry: float
    loads: dict[int, float]  # the least that each visit brings, by period
    taken: Floats  # [period]: the least that it has had from the supplier


class _Bounds:
    def __init__(self, draft: Draft) -> None:
        self.draft, self.instance = draft, (instance := draft.instance)
        self.visits: dict[int, set[int]] = {i: set() for i in range(1, instance.size + 1)}
        for period, customer in draft.slots:
            self.visits[customer].add(period)
        self.needs = {i: self._needs(i, periods) for i, periods in self.visits.items()}
        self.loads: dict[tuple[int, int], float] = defaultdict(float)
        for (period, customer), slot in draft.slots.items():
            self.loads[period, slot] += self.needs[customer].loads[period]
        self.supply = instance.supplier.start + instance.production.cumsum() - sum(n.taken for n in self.needs.values())
        self.dry = sum(needs.dry for needs in self.needs.values())
        self.overload = sum(self._overload(trip, 0) for trip in [*self.loads])
        self.illicit = sum(_is_illicit(draft, visit) for visit in draft.slots)
        firsts = [k for k, slot in enumerate(instance.slots) if not slot.trip]
        self.overtime = sum(overtime(instance, tours, k) for tours in draft.tours for k in firsts)
        held = (draft.evaluation.delivered.cumsum(axis=0) * (instance.holding - instance.holding[0])).sum()
        self.cost = draft.evaluation.cost.total - held + sum(needs.holding for needs in self.needs.values())

    def changes(self) -> Iterator[Change]:
        draft, instance = self.draft, self.instance
        for customer, periods in self.visits.items():
            free = [t for t in range(instance.periods) if not draft.is_locked((t, customer))]
            vacant = [t for t in free if t not in periods and instance.can_visit[t, customer]]
            options = {t: places(instance, draft.tours[t], customer) for t in vacant}
            for added in vacant:
                yield from self._changes(customer, None, added, options[added])
            for period in sorted(periods):
                slot, tours = draft.slots[period, customer], draft.tours[period]
                rest = (*tours[:slot], tuple(i for i in tours[slot] if i != customer), *tours[slot + 1 :])
                freed = [f(instance, tours, slot) - f(instance, rest, slot) for f in (driving_cost, overtime)]
                if instance.can_visit[period, customer]:
                    yield from self._changes(customer, period, period, places(instance, rest, customer), *freed)
                if period in free:
                    yield from self._changes(customer, period, None, [None], *freed)
                    for added in (t for t in vacant if abs(t - period) <= FURTHEST_MOVE):
                        yield from self._changes(customer, period, added, options[added], *freed)

    def _changes(
        self,
        customer: int,
        dropped: int | None,
        added: int | None,
        options: list[Place] | list[None],
        saved: float = 0,
        minutes_saved: float = 0,
    ) -> Iterator[Change]:
        """One for each place."""
        draft, old = self.draft, self.needs[customer]
        periods = {t for t in (*(self.visits[customer] - {dropped}), added) if t is not None}
        new = old if added == dropped else self._needs(customer, periods)
        more = {
            (t, draft.slots[t, customer]): (0 if t == dropped else new.loads[t]) - load for t, load in old.loads.items()
        }
        lacking = (new.taken - old.taken - self.supply).clip(0).sum()
        illicit = self.illicit - (dropped is not None and _is_illicit(draft, (dropped, customer)))
        for place in options:
            loads, cost, minutes = (
                dict(more),
                self.cost + new.holding - old.holding - saved,
                self.overtime - minutes_saved,
            )
            if place and added is not None:
                loads[added, place.slot] = loads.get((added, place.slot), 0) + new.loads[added]
                cost, minutes = cost + place.cost, minutes + place.overtime
            over = self.overload + sum(self._overload(trip, q) - self._overload(trip, 0) for trip, q in loads.items())
            broken = _weighed(draft, self.dry + new.dry - old.dry, over + lacking, minutes, illicit)
            yield Change(broken, cost, customer, dropped, added, place)

    def _overload(self, trip: tuple[int, int], more: float) -> float:
        return max(0.0, self.loads[trip] + more - self.instance.slot(trip[1]).kind.capacity)

    def _needs(self, customer: int, periods: set[int]) -> _Needs:
        instance = self.instance
        calls = [(t, self.draft.typed.get((t, customer))) for t in sorted(periods)]
        loads = {t: quantity or 0.0 for t, quantity in calls}
        typed = np.cumsum([loads.get(t, 0.0) for t in range(instance.periods)])
        low, high, had = np.zeros(instance.periods), np.zeros(instance.periods), 0.0
        for span in spans(instance, customer, calls):
            low[span.period :], high[span.period :] = span.low, span.high
            loads[span.period], had = max(0.0, span.low - had), span.high
        dry = instance.least_stock[:, customer] - stock_without_open_calls(instance, customer, calls) - high
        price = instance.holding[customer] - instance.holding[0]
        return _Needs(price * (typed + (high if price < 0 else low)).sum(), dry.clip(0).sum(), loads, typed + low)
