"""Turn a draft into an instance, or find every cell that stands in the way."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from irp.formats.cells.numerals import Numerals, split_unit
from irp.model import Customer, InputError, Instance, Supplier
from irp.model.errors import number
from irp.ui.instances.draft import CUSTOMER_FIELDS, OPTIONAL, SETTINGS, SUPPLIER_FIELDS, Draft

_DEGREES = {"x": ("Longitude", 180), "y": ("Latitude", 90)}


@dataclass(frozen=True)
class Fault:
    node: int | None  # the row: 0 for the supplier, None for a fault of the whole instance
    column: str | None
    message: str


def heading(column: str, geographic: bool) -> str:
    if column in _DEGREES:
        return _DEGREES[column][0] if geographic else column
    return {"maximum": "Max", "minimum": "Min"}.get(column, column.replace("_", " ").capitalize())


def build(draft: Draft, **rules: Any) -> tuple[Instance | None, list[Fault]]:
    """The instance, or the faults. `rules` are the instance's fields that a draft does not hold."""
    nodes: list[Any] = []
    faults: list[Fault] = []
    for node in range(len(draft.rows)):
        bad_cells = list(_number_faults(draft, node))
        faults += bad_cells
        if not bad_cells:
            try:
                nodes.append(_node(draft, node))
            except InputError as error:
                faults.append(Fault(node, error.field, str(error)))
    if faults := faults or list(_unmeasured(draft)):
        return None, faults
    settings = {setting: getattr(draft, setting) for setting in SETTINGS} | _roads(draft)
    try:
        return Instance(supplier=nodes[0], customers=tuple(nodes[1:]), **settings, **rules), []
    except InputError as error:
        hint = " Open Labels." if error.field == "period_names" else ""
        return None, [Fault(None, None, f"{error}{hint}")]


def _unmeasured(draft: Draft) -> Iterator[Fault]:
    """A distance matrix knows only the places that it was made for."""
    places = draft.roads.nodes if draft.roads else ()
    for node, row in enumerate(draft.rows if places else ()):
        origin = row.get("origin")
        if origin is None or (row["x"], row["y"]) != (places[origin].x, places[origin].y):
            what = f"{name_of(draft, node)} {'is new' if origin is None else 'has moved'}"
            yield Fault(node, None, f"{what}, so its distances are not known. Press Undo, or Straight lines.")


def _roads(draft: Draft) -> dict[str, Any]:
    """Between the places that are left."""
    if not (roads := draft.roads):
        return {}
    kept = {row["origin"]: node for node, row in enumerate(draft.rows)}
    known = roads.road_shapes.items() if draft.geographic else ()
    shapes = {(kept[start], kept[end]): line for (start, end), line in known if start in kept and end in kept}
    return {"distance_matrix": roads.lengths(list(kept)), "road_shapes": shapes}


def name_of(draft: Draft, node: int) -> str:
    """A blank name is not a fault: the row's number serves."""
    return (draft.rows[node]["name"] or "").strip() or (f"Customer {node}" if node else "Supplier")


def _number_faults(draft: Draft, node: int) -> Iterator[Fault]:
    row, name = draft.rows[node], name_of(draft, node)
    for column in draft.columns(*(CUSTOMER_FIELDS if node else SUPPLIER_FIELDS)[1:]):
        if row[column] is None:
            if column not in OPTIONAL:
                yield Fault(node, column, f"{name} needs a number here.")
            continue
        limit = _DEGREES[column][1] if draft.geographic and column in _DEGREES else math.inf
        try:
            if isinstance(row[column], str):  # the reader says why it could not be read
                Numerals(None).read(split_unit(row[column])[0], f"The value for {name}")
            number(row[column], f"For {name} this", column, -limit if column in _DEGREES else 0, limit)
        except InputError as error:
            yield Fault(node, column, str(error))


def _node(draft: Draft, node: int) -> Supplier | Customer:
    row = draft.rows[node]
    names, varying = (CUSTOMER_FIELDS, "demand") if node else (SUPPLIER_FIELDS, "production")
    amounts = tuple(row[column] for column in draft.columns(varying))
    fields: dict[str, Any] = {field: row.get(field) or 0 for field in names}
    fields |= {"name": name_of(draft, node), varying: amounts if draft.per_period else amounts[0]}
    fields["details"] = row.get("details", {})
    return Customer(**fields | {"closing": row["closing"]}) if node else Supplier(**fields)
