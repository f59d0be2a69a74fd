"""What a person can do to a draft. Each edit returns a new draft, with a few words on what was done."""

from dataclasses import replace
from typing import NamedTuple

from irp.model import InputError
from irp.model.errors import number, show
from irp.model.evaluation import tolerance
from irp.model.locks import Locks, Visit
from irp.model.units import LARGEST_AMOUNT
from irp.planning.draft import Draft
from irp.planning.places import best_place, places

MOST_TRIED = 4  # vehicles, for a new stop. Each try works out all the quantities


class Step(NamedTuple):
    draft: Draft
    words: str


def toggle(draft: Draft, visit: Visit) -> Step:
    """Drop the visit, or add it where it costs least, on a vehicle that has room and time if there is one."""
    _check_unlocked(draft, visit)
    if visit in draft.slots:
        return Step(_untyped(draft, visit).without(visit), f"Dropped {named(draft, visit)}")
    return Step(_placed(draft, visit), f"Added {named(draft, visit)}")


def move(draft: Draft, visit: Visit, period: int, slot: int | None = None, before: int | None = None) -> Step:
    """To a period, and perhaps to a slot in it and `before` one of its stops, or 0 for last. The rest is chosen."""
    _check_visited(draft, visit)
    instance, customer = draft.instance, visit[1]
    target, rest = (period, customer), draft.without(visit)
    if target != visit:
        _check_unlocked(draft, visit)
        _check_unlocked(draft, target)
        if target in draft.slots:
            raise InputError(f"{instance.names[customer]} is already visited in {instance.period_words(period)}.")
        rest = replace(rest, typed={target if each == visit else each: q for each, q in draft.typed.items()})
    elif slot is None or before == customer:
        return Step(draft, "")
    if slot is None:
        moved = _placed(rest, target)
    elif before is not None and before in (stops := (*rest.tours[period][slot], 0)):
        moved = rest.with_stop(target, slot, stops.index(before))
    else:
        moved = rest.with_stop(target, slot, best_place(instance, rest.tours[period], customer, slot).position)
    return Step(moved, f"Moved {instance.names[customer]} {whereto(draft, moved, visit, target)}")


def nudge(draft: Draft, visit: Visit, places_later: int) -> Step:
    """Along its route."""
    _check_visited(draft, visit)
    (period, customer), slot = visit, draft.slots[visit]
    position = max(draft.tours[period][slot].index(customer) + places_later, 0)
    moved = draft.without(visit).with_stop(visit, slot, position)
    return Step(moved, f"Moved {draft.instance.names[customer]} {whereto(draft, moved, visit, visit)}")


def set_quantity(draft: Draft, visit: Visit, quantity: float | None) -> Step:
    """With None, it follows by itself again."""
    _check_visited(draft, visit)
    if quantity is None:
        return Step(_untyped(draft, visit), f"Freed the quantity for {named(draft, visit)}")
    quantity = number(quantity, "The quantity", "quantity", 0, LARGEST_AMOUNT)
    return Step(replace(draft, typed={**draft.typed, visit: quantity}), f"{show(quantity)} for {named(draft, visit)}")


def free_quantities(draft: Draft) -> Step:
    return Step(replace(draft, typed={}), "Freed all quantities")


def clear(draft: Draft) -> Step:
    return Step(Draft.of_tours(draft.instance), "Cleared the plan")


def toggle_lock(draft: Draft, visit: Visit) -> Step:
    """A lock keeps a visit that is made, and forbids one that is not."""
    if draft.is_locked(visit):
        return Step(_locked(draft, {visit}, False), f"Unlocked {named(draft, visit)}")
    return Step(
        _locked(draft, {visit}, True), f"{'Locked' if visit in draft.slots else 'Forbade'} {named(draft, visit)}"
    )


def toggle_period_lock(draft: Draft, period: int) -> Step:
    visits = {(period, i) for i in range(1, draft.instance.size + 1)}
    lock = not all(map(draft.is_locked, visits))
    return Step(
        _locked(draft, visits, lock), f"{'Locked' if lock else 'Unlocked'} {draft.instance.period_words(period)}"
    )


def named(draft: Draft, visit: Visit) -> str:
    return f"{draft.instance.names[visit[1]]} in {draft.instance.period_words(visit[0])}"


def whereto(before: Draft, after: Draft, visit: Visit, target: Visit) -> str:
    instance, (period, customer), slot = after.instance, target, after.slots[target]
    if target != visit:
        return f"from {instance.period_words(visit[0])} to {instance.period_words(period)}"
    vehicle = f" of {instance.slot(slot).title}" if slot != before.slots[visit] else ""
    return f"to stop {after.tours[period][slot].index(customer) + 1}{vehicle} in {instance.period_words(period)}"


def overload(draft: Draft) -> float:
    """Summed over all routes."""
    slot, routes = draft.instance.slot, draft.in_slots.routes()
    return sum(max(0.0, sum(stop.quantity for stop in route) - slot(k).kind.capacity) for _, k, route in routes)


def _placed(draft: Draft, visit: Visit) -> Draft:
    instance, (period, customer) = draft.instance, visit
    options = places(instance, draft.tours[period], customer)
    in_time = [place for place in options if place.overtime <= max(options[0].overtime, 0)]
    if len(in_time) > MOST_TRIED:
        loads = {k: sum(stop.quantity for stop in route) for t, k, route in draft.in_slots.routes() if t == period}
        emptiest = max(in_time, key=lambda place: instance.slot(place.slot).kind.capacity - loads.get(place.slot, 0))
        in_time = [*in_time[: MOST_TRIED - 1], emptiest]
    best, slack = None, tolerance(instance)
    for place in in_time:
        tried = draft.with_stop(visit, place.slot, place.position)
        if best is None or overload(tried) < overload(best) - slack:
            best = tried
        if overload(best) <= slack:
            break
    assert best
    return best


def _untyped(draft: Draft, visit: Visit) -> Draft:
    return replace(draft, typed={each: quantity for each, quantity in draft.typed.items() if each != visit})


def _locked(draft: Draft, visits: set[Visit], lock: bool) -> Draft:
    kept, forbidden = draft.locks.kept - visits, draft.locks.forbidden - visits
    if lock:
        kept, forbidden = kept | (visits & draft.slots.keys()), forbidden | (visits - draft.slots.keys())
    return replace(draft, locks=Locks(kept, forbidden))


def _check_visited(draft: Draft, visit: Visit) -> None:
    if visit not in draft.slots:
        raise InputError(f"There is no visit to {named(draft, visit)}.")


def _check_unlocked(draft: Draft, visit: Visit) -> None:
    if draft.is_locked(visit):
        state = "locked" if visit in draft.locks.kept else "forbidden"
        raise InputError(f"The visit to {named(draft, visit)} is {state}: unlock it first.")
