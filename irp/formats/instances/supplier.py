"""Which of a table's places is the supplier."""

import re
from collections.abc import Callable, Sequence

from irp.formats.instances.naming import spelling
from irp.formats.instances.places import Place
from irp.formats.instances.sheets import SUPPLIER_WORDS, is_suppliers
from irp.formats.messages import Notes, quoted, some
from irp.formats.tables.reading import Question, Reading, Unsaid
from irp.model import Customer, InputError, Supplier
from irp.model.errors import show
from irp.model.facts import facts_of
from irp.model.nodes import PLACE_FACTS

_NAMED = re.compile(rf"\b(?:{SUPPLIER_WORDS})\b", re.IGNORECASE)
_SIGNS: dict[str, Callable[[Place], object]] = {
    "it is listed apart from the customers": lambda place: place.called_supplier,
    "its row says so": lambda place: any(map(_NAMED.fullmatch, place.details.values())),
    "of its name": lambda place: _NAMED.search(place.name),
    "it alone has no demand filled in": lambda place: not place.values("demand"),
}


def find_supplier(places: list[Place], chosen: str | None, reading: Reading, *, assuming: bool) -> Place:
    """The one that the user has `chosen`, where "" is none of them, or else the row with a production.

    Any further depots are taken out of the places.
    """
    notes, reading.places = reading.notes, [place.label for place in places]
    idle = [place for place in places if not any(place.values("demand"))]
    rows = [place for place in places if any(place.values("production"))]
    if chosen is not None:
        supplier = _called(chosen, places) if chosen else None
    else:  # people also write a production of 0 for customers
        rows = rows or [place for place in idle if place.values("production") and not any(place.values("max"))]
        depots = [place for place in idle if _is_depot(place)]
        supplier = rows[0] if rows else depots[0] if len(depots) > 1 else _by_other_signs(idle, places, notes)
    if supplier and (further := [p for p in idle if p is not supplier and (_is_depot(p) or _is_named_depot(p))]):
        left_out, verb = some([place.label for place in further]), "was" if len(further) == 1 else "were"
        notes.append(
            f"Plans have one depot, so {quoted(supplier.label)} is the supplier, and {left_out} {verb} left out."
        )
        places[:] = (place for place in places if place not in further)
    for other in (place for place in rows if place is not supplier and place in places):
        is_it = f"is {quoted(supplier.label)}" if supplier else "has no row"
        raise InputError(f"{other.where('production')}: only the supplier may have a production, and it {is_it}.")
    if supplier is None:
        if not assuming:
            raise Unsaid("The table has no supplier: exactly one row must have a production.", "production")
        notes.append("No row is the supplier's, so one was added.")
        return Place("Supplier")
    reading.supplier = supplier.label
    for fact in (fact for name, fact in PLACE_FACTS.items() if name not in facts_of(Supplier)):
        if value := _said(supplier, fact.key):
            what = f"the supplier's {fact.title}, {value},"
            if fact.key in ("min", "demand") and not chosen:
                raise InputError(f"{supplier.where(fact.key)}: {what} must be left empty.")
            notes.append(f"A supplier has no such amount, so {what} was not used.")
    for fact in (fact for name, fact in PLACE_FACTS.items() if name not in facts_of(Customer)):
        if others := [place.label for place in places if place is not supplier and _said(place, fact.key)]:
            notes.append(f"Only the supplier's {fact.title} is used, and not that of {some(others)}.")
    return supplier


def _is_depot(place: Place) -> bool:
    """Of a place without demand. One that has a maximum may be a customer that is idle."""
    listed_as_one = is_suppliers(place.sources[0][0].sheet) or any(map(_NAMED.fullmatch, place.details.values()))
    return any(place.values("production")) or (listed_as_one and not any(place.values("max")))


def _is_named_depot(place: Place) -> bool:
    return bool(_NAMED.search(place.name)) and not place.values("demand") and not any(place.values("max"))


def _said(place: Place, key: str) -> str:
    """Nothing, for a 0."""
    amount = max(place.values(key), default=0)
    return show(amount) if amount else place.texts.get(key, "")


def _called(name: str, places: Sequence[Place]) -> Place:
    found = [place for place in places if place.label == name]
    found = found or [place for place in places if spelling(name) in (spelling(place.name), spelling(place.own_id[1]))]
    if len(found) != 1:
        labels = [place.label for place in found or places]
        raise Question(f"{'Several places are' if found else 'No place is'} called {quoted(name)}.", "supplier", labels)
    return found[0]


def _by_other_signs(idle: Sequence[Place], places: Sequence[Place], notes: Notes) -> Place | None:
    """Among the places without demand. A demand of 0 alone may as well be a customer's."""
    for reason, sign in _SIGNS.items():
        if len(found := [place for place in idle if sign(place)]) == 1:
            notes.append(f"{quoted(found[0].label)} was taken as the supplier, because {reason}.")
            return found[0]
        if found and reason != next(iter(_SIGNS)):
            idle = found
            break
    called = [place for place in places if any(map(_NAMED.fullmatch, (place.name, *place.details.values())))]
    if labels := [place.label for place in idle or called * (len(called) == 1)]:
        raise Question(f"It is not clear whether the supplier is {some(labels)}.", "supplier", [*labels, ""])
    return None
