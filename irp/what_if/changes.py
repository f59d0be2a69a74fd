"""How an instance that was made easier differs from the original: in words, and as settings."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from irp.model import ClosingStock, Instance, VehicleKind
from irp.model.errors import show
from irp.model.units import tidy
from irp.model.visit_words import locks_words, periods_words, visits_words
from irp.model.wording import counted, listed

MOST_NAMED = 4  # with their amounts
MOST_LISTED = 12
MOST_LOCKS = 100  # whoever lifts them in a table must be told them all
SETTINGS = ("capacity", "vehicles", "policy")


def changed_settings(before: Instance, after: Instance) -> dict[str, Any]:
    """Nothing if they are not all of the change, as when a place or a kind of vehicle has changed too."""
    if after.fleet != before.fleet:
        return {}
    changed = {name: getattr(after, name) for name in SETTINGS if getattr(after, name) != getattr(before, name)}
    if (cover := _new_cover(before, after)) is not None:
        changed["cover"] = cover
    return changed if before.replace(**changed) == after else {}


def changes_in_words(before: Instance, after: Instance) -> str:
    changes = (_locks, _vehicles, _rules, _opened_days, _stocks)
    words = "; ".join(each for change in changes for each in change(before, after))
    return words[0].upper() + words[1:]


def _new_cover(before: Instance, after: Instance) -> float | None:
    if not before.cover or np.array_equal(before.least_stock, after.least_stock):
        return None
    return 0.0 if after.closing_stock is ClosingStock.NONE else after.cover


def _locks(before: Instance, after: Instance) -> Iterator[str]:
    if lifted := before.locks - after.locks:
        which = "this lock" if len(lifted.visits) == 1 else "these locks"
        yield f"lifting {which}: {locks_words(before, lifted, MOST_LOCKS)}"


def _vehicles(before: Instance, after: Instance) -> Iterator[str]:
    if before.fleet:
        for old, new in zip(before.fleet, after.fleet, strict=True):
            yield from _kind(old, new)
        return
    if after.capacity != before.capacity:
        yield f"a vehicle capacity of {show(after.capacity)} instead of {show(before.capacity)}"
    if more := after.vehicles - before.vehicles:
        yield f"{_more(more, 'vehicle')}, {after.vehicles} in all"


def _kind(old: VehicleKind, new: VehicleKind) -> Iterator[str]:
    whom = f"each {new.name}" if new.count > 1 else new.name
    if more := new.count - old.count:
        yield f"{_more(more, 'vehicle')} of the kind {new.name}, {new.count} in all"
    if new.shift and new.shift != old.shift:
        yield f"a shift of {show(new.shift)} minutes for {whom} instead of {show(old.shift or 0)}"
    if more := new.trips - old.trips:
        yield f"{_more(more, 'trip')} a period for {whom}, {new.trips} in all"
    if new.capacity != old.capacity:
        yield f"a capacity of {show(new.capacity)} for {whom} instead of {show(old.capacity)}"


def _more(count: int, noun: str) -> str:
    return f"one more {noun}" if count == 1 else f"{count} more {noun}s"


def _rules(before: Instance, after: Instance) -> Iterator[str]:
    if after.policy != before.policy:
        yield "the maximum-level policy, so that a visit need not fill the store"
    if (cover := _new_cover(before, after)) is not None:
        yield f"a cover of {show(cover)} instead of {show(before.cover or 0)}"


def _opened_days(before: Instance, after: Instance) -> Iterator[str]:
    opened = before.closed & ~after.closed
    if days := np.flatnonzero(opened[:, 0]).tolist():
        yield f"opening the supplier in {periods_words(before, days)}"
    visits = [(period, i) for period, i in np.argwhere(opened).tolist() if i]
    if len(groups := list(visits_words(before, "opening", visits, MOST_LISTED))) > MOST_NAMED:
        yield f"opening {_names(before, sorted({i for _, i in visits}))} on {counted(len(visits), 'closed day')} in all"
    else:
        yield from groups


def _stocks(before: Instance, after: Instance) -> Iterator[str]:
    if after.start[0] != before.start[0]:
        yield f"a starting stock of {show(after.start[0])} at the supplier instead of {show(before.start[0])}"
    levels = {"starting stock": (before.start, after.start), "maximum": (before.maximum, after.maximum)}
    if _new_cover(before, after) is None:
        levels["closing stock"] = (before.least_stock[-1], after.least_stock[-1])
    for what, (old, new) in levels.items():
        nodes = [i for i in range(1, before.size + 1) if new[i] != old[i]]
        if len(nodes) > MOST_NAMED and what == "starting stock":
            each = show(tidy(float((new[nodes] - old[nodes]).max())))
            yield f"{each} more {what}, or as much as fits, at {_names(before, nodes)}"
        elif len(nodes) > MOST_NAMED and what == "closing stock":
            yield f"a {what} that is lower by up to {show(tidy(float((old - new).max())))} at {_names(before, nodes)}"
        elif len(nodes) > MOST_NAMED:
            enough = "lasts through the closed days" if before.closed.any() else "holds one period's demand"
            yield f"a {what} that {enough} at {_names(before, nodes)}"
        elif nodes:
            yield f"a {what} of " + listed(
                f"{show(new[i])} at {before.names[i]} instead of {show(old[i])}" for i in nodes
            )


def _names(instance: Instance, nodes: list[int]) -> str:
    if len(nodes) == instance.size:
        return "every customer"
    return listed(instance.names[i] for i in nodes) if len(nodes) <= MOST_LISTED else counted(len(nodes), "customer")
