"""Turn a draft into an instance, or find every cell that stands in the way."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from irp.formats.cells.numerals import Numerals, split_unit
from irp.formats.instances.words import value_of
from irp.model import Customer, InputError, Instance, Supplier, VehicleKind
from irp.model.errors import number
from irp.model.facts import Dimension, Fact
from irp.model.labels import titled
from irp.ui.instances.draft import KIND_FIELDS, SETTINGS, Draft, Row, fact_in, fields_of

_DEGREES = {"x": ("Longitude", 180), "y": ("Latitude", 90)}


@dataclass(frozen=True)
class Fault:
    node: int | None  # the row: 0 for the supplier, None for a fault of the whole instance
    column: str | None
    message: str


def heading(column: str, geographic: bool, *, of_supplier: bool = False) -> str:
    if column in _DEGREES:
        return _DEGREES[column][0] if geographic else column
    fact = fact_in(column)
    words = {"service": "loading" if of_supplier else "unloading", "count": "number"}.get(column)
    words = words or column.replace(fact.name, fact.key).replace("_", " ")
    return titled(words.capitalize(), "min" * (fact.dimension is Dimension.MINUTES))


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
    fleet = []
    for place, row in enumerate(draft.fleet, 1):
        try:
            fleet.append(_kind(row, place))
        except InputError as error:
            faults.append(Fault(None, None, f"Vehicles, row {place}: {error}"))
    if faults := faults or list(_unmeasured(draft)):
        return None, faults
    own = {name: getattr(draft, name) for name in ("name", "periods", "cost_per_km", "units")} | _roads(draft)
    try:
        settings = {name: _value(fact, draft.settings[name], "") for name, fact in SETTINGS.items()}
        settings |= rules
        if fleet:
            settings = {name: value for name, value in settings.items() if name not in ("capacity", "vehicles")}
        instance = Instance(supplier=nodes[0], customers=tuple(nodes[1:]), fleet=tuple(fleet), **own, **settings)
        return _covered(instance, draft.cover) if draft.cover else instance, []
    except InputError as error:
        is_label = error.field in SETTINGS and SETTINGS[error.field].dimension is Dimension.LABEL
        hint = " The periods are named under Labels." if error.field == "closed" else " Open Labels." * is_label
        return None, [Fault(None, None, f"{error}{hint}")]


def _covered(instance: Instance, cover: float) -> Instance:
    pairs = zip(instance.customers, instance.replace(cover=cover).customers, strict=True)
    return replace(instance, customers=tuple(covered if own.closing is None else own for own, covered in pairs))


def _unmeasured(draft: Draft) -> Iterator[Fault]:
    """A table of distances or durations knows only the places that it was made for."""
    places = draft.roads.nodes if draft.roads else ()
    unknown = "driving times" if draft.roads and draft.roads.distance_matrix is None else "distances"
    for node, row in enumerate(draft.rows if places else ()):
        origin = row.get("origin")
        if origin is None or (row["x"], row["y"]) != (places[origin].x, places[origin].y):
            what = f"{name_of(draft, node)} {'is new' if origin is None else 'has moved'}"
            yield Fault(node, None, f"{what}, so its {unknown} are not known. Press Undo, or Straight lines.")


def _roads(draft: Draft) -> dict[str, Any]:
    """Between the places that are left."""
    if not (roads := draft.roads):
        return {}
    kept = {row["origin"]: node for node, row in enumerate(draft.rows)}
    known = roads.road_shapes.items() if draft.geographic else ()
    shapes = {(kept[start], kept[end]): line for (start, end), line in known if start in kept and end in kept}
    matrices = {name: getattr(roads, name) for name in ("distance_matrix", "duration_matrix")}
    left = {name: each.array[np.ix_([*kept], [*kept])] for name, each in matrices.items() if each is not None}
    return left | {"road_shapes": shapes}


def name_of(draft: Draft, node: int) -> str:
    """A blank name is not a fault: the row's number serves."""
    return (draft.rows[node]["name"] or "").strip() or (f"Customer {node}" if node else "Supplier")


def _number_faults(draft: Draft, node: int) -> Iterator[Fault]:
    row, name = draft.rows[node], name_of(draft, node)
    for column in draft.columns(*(field for field, fact in fields_of(node).items() if fact.is_number)):
        if row[column] is None:
            if fact_in(column).required or (draft.per_period and _is_partly_filled(draft, node, fact_in(column))):
                yield Fault(node, column, f"{name} needs a number here.")
            continue
        limit = _DEGREES[column][1] if draft.geographic and column in _DEGREES else math.inf
        try:
            if isinstance(row[column], str):  # the reader says why it could not be read
                Numerals(None).read(split_unit(row[column])[0], f"The value for {name}")
            number(
                row[column], f"For {name} this", column, -limit if column in _DEGREES else fact_in(column).low, limit
            )
        except InputError as error:
            yield Fault(node, column, str(error))


def _is_partly_filled(draft: Draft, node: int, fact: Fact) -> bool:
    return any(draft.rows[node][column] is not None for column in draft.columns(fact.name))


def _node(draft: Draft, node: int) -> Supplier | Customer:
    row: dict[str, Any] = draft.rows[node] | {"name": name_of(draft, node)}
    values: dict[str, Any] = {}
    for name, fact in fields_of(node).items():
        cells = tuple(_value(fact, row[column], f" of {row['name']}") for column in draft.columns(name))
        values[name] = cells if len(set(cells)) > 1 else cells[0]
    return (Customer if node else Supplier)(details=row.get("details", {}), **values)


def _kind(row: Row, place: int) -> VehicleKind:
    """A blank name is not a fault here either."""
    name, values = (row["name"] or "").strip() or f"Kind {place}", {}
    for column, fact in ((column, fact) for column, fact in KIND_FIELDS.items() if fact.is_number):
        if isinstance(cell := row[column], str):
            Numerals(None).read(split_unit(cell)[0], f"The {fact.title} of {name}")
        if cell is None and fact.required:
            raise InputError(f"{name} needs a {fact.title}.")
        values[column] = _value(fact, cell, "")
    return VehicleKind(name=name, **values)


def _value(fact: Fact, cell: Any, whose: str) -> Any:
    if cell in (None, ""):
        return fact.default
    return cell if fact.is_number else value_of(fact, str(cell), f"The {fact.title}{whose}")
