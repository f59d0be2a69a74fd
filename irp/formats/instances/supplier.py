"""Which of a table's places is the supplier."""

import re
from collections.abc import Callable, Sequence

from irp.formats.instances.places import Place
from irp.formats.instances.reading import Unsaid
from irp.formats.instances.sheets import SUPPLIER_WORDS
from irp.formats.messages import quoted
from irp.formats.notes import Notes
from irp.model import InputError
from irp.model.errors import show

_NAMED = re.compile(rf"\b(?:{SUPPLIER_WORDS})\b", re.IGNORECASE)


def find_supplier(places: Sequence[Place], notes: Notes, *, assuming: bool) -> Place:
    """The row with a production. People also write a production of 0 for customers."""
    producing = [place for place in places if any(place.values("production"))]
    idle = [place for place in places if not any(place.values("demand"))]
    rows = producing or [place for place in idle if place.values("production") and not any(place.values("max"))]
    if len(rows) > 1:
        first = rows[0].where()
        already = f"{first[0].lower()}{first[1:]} already has one"
        raise InputError(f"{rows[1].where('production')}: only the supplier may have a production, and {already}.")
    supplier = rows[0] if rows else _by_other_signs(idle, notes)
    if supplier is None:
        if not assuming:
            raise Unsaid("The table has no supplier: exactly one row must have a production.", "production")
        notes.append("No row is the supplier's, so one was added.")
        return Place("Supplier")
    for key in ("min", "demand"):
        if amount := max(supplier.values(key), default=0):
            raise InputError(f"{supplier.where(key)}: this must be empty in the supplier's row, not {show(amount)}.")
    if amount := supplier.amounts.get("max", 0):
        notes.append(f"The supplier's storage capacity, {show(amount)}, is not a limit: it can hold any amount.")
    if amount := supplier.amounts.get("closing", 0):
        notes.append(f"The supplier's closing stock, {show(amount)}, was not used: only a customer can have one.")
    return supplier


def _by_other_signs(idle: Sequence[Place], notes: Notes) -> Place | None:
    """Among the places without demand."""
    signs: dict[str, Callable[[Place], object]] = {
        "it stands apart from the customers": lambda place: place.called_supplier,
        "its row says so": lambda place: any(map(_NAMED.fullmatch, place.details.values())),
        "of its name": lambda place: _NAMED.search(place.name),
        "it alone has no demand filled in": lambda place: not place.values("demand"),
        "it alone has no demand": lambda place: True,
    }
    for reason, sign in signs.items():
        found = [place for place in idle if sign(place)]
        if len(found) == 1:
            notes.append(f"{quoted(found[0].name or found[0].where())} was taken as the supplier, because {reason}.")
            return found[0]
        if found and reason in ("its row says so", "of its name"):
            both = f"{quoted(found[0].name)} and {quoted(found[1].name)}"
            raise InputError(f"Both {both} look like the supplier, and a network has only one.")
    return None
