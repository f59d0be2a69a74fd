"""A table with a row for each vehicle, or for each kind of them."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from irp.formats.cells.durations import between, is_bare, is_duration, minutes_of, shift_unit, time_unit_in
from irp.formats.cells.numerals import Numerals, is_amount
from irp.formats.cells.rows import Row, is_nothing, letters, text_of
from irp.formats.instances.settings import SETTINGS, settings_in_columns
from irp.formats.messages import Notes, at, placed, quoted, some
from irp.formats.tables.fields import Field, Kind, anything, squeezed
from irp.formats.tables.matching import Chosen, chosen_columns, conclude, match, note_unused, require
from irp.formats.tables.reading import Layout, Question, Reading
from irp.formats.tables.table import Table, drop_totals, share_numerals
from irp.model import InputError, VehicleKind
from irp.model.errors import show
from irp.model.facts import Dimension, Fact, facts_of
from irp.model.fleet import MAX_VEHICLES, checked_fleet
from irp.model.units import tidy

TOO_LARGE = f"A fleet may have at most {MAX_VEHICLES} vehicles, and the table has more."

_FACTS = facts_of(VehicleKind)
_PRICE = r"(?i)(?:cost|rate|price|[$£€]|\beur|\busd|\bgbp).*(?:/|\bper) ?"
_BY_UNIT = {"cost_per_km": rf"{_PRICE}(?:km|kilomet)", "fixed_cost": rf"{_PRICE}day"}  # as in "Cost (€/km)"


def _column(fact: Fact) -> Field:
    fits = is_duration if fact.dimension is Dimension.MINUTES else is_amount if fact.is_number else anything
    needed = fact.required and fact.is_number
    return Field(fact.key, fact.title, fact.about, fact.usual, fact.possible, fits, needed=needed, doubt=fact.doubt)


VEHICLES = Kind(
    "table of vehicles",
    *map(_column, _FACTS.values()),
    Field("cost_per_km", "cost per km", "Instead of the cost factor.", SETTINGS["cost_per_km"].usual),
    Field("shift_start", "start of the shift", "A time of day.", "start time", "start, from", is_duration),
    Field("shift_end", "end of the shift", "A time of day.", "end/finish time", "end, finish, to, until", is_duration),
    sheet="Vehicles",
)
OUR_HEADER = [fact.key + " (min)" * (fact.dimension is Dimension.MINUTES) for fact in _FACTS.values()]


def fleet_rows(fleet: Sequence[VehicleKind]) -> list[Sequence[object]]:
    return [OUR_HEADER, *([getattr(kind, name) for name in _FACTS] for kind in fleet)]


def is_ours(table: Table) -> bool:
    """Each of its rows is then a kind, just as it stands."""
    return table.header.filled == OUR_HEADER


def settle_fleet(table: Table, layout: Layout, reading: Reading, numerals: Numerals | None) -> dict[str, Any]:
    """Give the table its columns. Returns the settings among them, such as a speed that all the vehicles share.

    `numerals` are those of the places, if they are in the same file.
    """
    chosen = chosen_columns(layout.columns, VEHICLES)
    evident = {key: names for key, names in _evident(table).items() if names not in chosen.values()}
    questions = match(table, VEHICLES, evident | dict(chosen))
    conclude([table], VEHICLES, chosen, questions or ([] if "count" in chosen else _doubts(table)), reading)
    require(table, reading, "capacity")
    if not share_numerals([(table, table.columns(*table.keys - {"vehicle"}))]).decimal_mark and numerals:
        table.numerals = numerals
    if not is_ours(table):
        sums = table.columns("capacity", "count") * ("vehicle" in table.single)
        drop_totals(table, "vehicle", sums, lambda _: False, reading.notes)
    for key in ("shift_start", "shift_end"):
        if "shift" in table.single or not table.keys >= {"shift_start", "shift_end"}:
            table.single.pop(key, None)
    settings = settings_in_columns(table, SETTINGS.keys() - {"speed", "detour"}, reading.notes)
    note_unused(table, reading.notes)
    return settings


def _evident(table: Table) -> Chosen:
    """Of a number plate and a type, the name is whichever tells more vehicles apart."""
    meanings = {i: VEHICLES.meaning(heading) for i, heading in table.headings.items()}
    names = [i for i, meaning in meanings.items() if meaning and meaning.key == "vehicle"]
    evident = {"vehicle": [table.headings[max(names, key=lambda i: len(table.values(i)))]]} if names else {}
    for key, pattern in _BY_UNIT.items():
        if len(found := [i for i in table.headings if re.search(pattern, table.in_full(i)[:200])]) == 1:
            evident[key] = [table.headings[found[0]]]
    return evident


def _doubts(table: Table) -> list[Question]:
    heading, counts = (
        table.headings.get(table.single.get("count", -1), ""),
        [table.text(r, "count") for r in table.rows],
    )
    if squeezed(heading) == "number" and len(set(counts)) > 1 and counts == [str(k + 1) for k in range(len(counts))]:
        return [
            Question(f"The column {quoted(heading)} may count the vehicles, or number them.", "count", [heading, ""])
        ]
    return []


def kinds_in(table: Table, usual: Mapping[str, Any], cost_per_km: float, notes: Notes) -> tuple[VehicleKind, ...]:
    """`usual` has the fields for a vehicle that does not give its own."""
    unit, kinds = _shift_unit(table, notes), []
    for row in table.rows:
        count = table.single.get("count")
        if not is_ours(table) and text_of(row.filled[0]).startswith(("# ", "//")):
            notes.append(f"{table.line(row)}, {quoted(row.words)}, is commented out, and was ignored.")
        elif count is not None and not is_nothing(row.cell(count)) and table.number(row, count) == 0:
            notes.append(f"{table.line(row)}, {quoted(row.words)}, has no vehicles, and was left out.")
        else:
            kinds.append(_kind(table, row, {**usual, **_shift(table, row, unit), **_factor(table, row, cost_per_km)}))
        if len(kinds) > MAX_VEHICLES:
            raise InputError(TOO_LARGE, "fleet")
    if not kinds:
        raise InputError(f"{table.line(table.header)}: the table of vehicles has a header but no vehicles.", "fleet")
    if "cost_per_km" in table.single and (bare := [r for r in table.rows if is_nothing(table.text(r, "cost_per_km"))]):
        whose = some([table.text(row, "vehicle") or table.line(row) for row in bare])
        notes.append(f"No cost per km is given for {whose}, so it is {show(cost_per_km)}.")
    with at(table.line(table.header)):
        return checked_fleet(kinds if is_ours(table) else _told_apart(kinds))


def _kind(table: Table, row: Row, known: dict[str, Any]) -> VehicleKind:
    name = table.text(row, "vehicle")
    if not is_ours(table) and (is_nothing(name) or name.isdecimal()):
        name = "Vehicle" if is_nothing(name) else f"Vehicle {name}"
    for key, fact in _FACTS.items():
        if VEHICLES.fields[fact.key].is_amount and (fact.required or not is_nothing(table.text(row, key))):
            known[key] = table.number(row, table.single[key])
    try:
        return VehicleKind(name=name, **known)
    except InputError as error:
        raise placed(error, table.place(row, error.field)) from None


def _shift_unit(table: Table, notes: Notes) -> str:
    if (column := table.single.get("shift")) is None:
        return ""
    cells, heading = [cell for cell in table.cells(column) if not is_nothing(cell)], table.in_full(column)
    unit = shift_unit(cells, heading)
    if any(map(is_bare, cells)) and not time_unit_in(heading):
        notes.append(f"The column {quoted(heading)} has no unit, and was read as {unit}.")
    return unit


def _shift(table: Table, row: Row, unit: str) -> dict[str, float]:
    def minutes(key: str, unit: str) -> float:
        with at(table.place(row, key)):
            return minutes_of(row.cell(table.single[key]), f"The {VEHICLES.fields[key].title}", unit, table.numerals)

    if all(is_nothing(table.text(row, key)) for key in ("shift", "shift_start", "shift_end")):
        return {}
    if "shift" in table.single:
        return {"shift": minutes("shift", unit)}
    ends = [row.cell(column) for column in table.columns("shift_start", "shift_end")]
    return {"shift": between(*(minutes(key, shift_unit(ends, "")) for key in ("shift_start", "shift_end")))}


def _factor(table: Table, row: Row, cost_per_km: float) -> dict[str, float]:
    """A vehicle's own cost per km, as a multiple of the instance's."""
    if is_nothing(table.text(row, "cost_per_km")):
        return {}
    if not is_nothing(table.text(row, "cost_factor")):
        raise InputError(f"{table.line(row)}: a vehicle has a cost factor or a cost per km, and not both.", "fleet")
    if not cost_per_km:
        raise InputError("The vehicles have their own costs per km, so the instance's cannot be 0.", "fleet")
    return {"cost_factor": tidy(table.amount(row, table.single["cost_per_km"], "cost per km") / cost_per_km)}


def _told_apart(kinds: Iterable[VehicleKind]) -> list[VehicleKind]:
    """Equal rows become one kind. Unlike ones of the same name get a letter each."""
    counts = Counter[VehicleKind]()
    for kind in kinds:
        counts[replace(kind, count=1)] += kind.count
    namesakes, seen, apart = Counter(kind.name for kind in counts), Counter[str](), []
    for kind, count in counts.items():
        name = f"{kind.name} {letters(seen[kind.name])}" if namesakes[kind.name] > 1 else kind.name
        seen[kind.name] += 1
        apart.append(replace(kind, name=name, count=count))
    return apart
