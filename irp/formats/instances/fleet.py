"""A sheet with a row for each vehicle, or for each kind of them."""

from collections.abc import Collection

from irp.formats.cells.rows import Sheet, count_numbers
from irp.formats.messages import Notes, quoted, some
from irp.formats.tables.fields import Field, Kind, anything
from irp.formats.tables.finding import find_header, known_to, tables_under
from irp.formats.tables.matching import match, note_unused
from irp.formats.tables.reading import Layout
from irp.formats.tables.table import Table, drop_totals, share_numerals
from irp.model import InputError
from irp.model.errors import show

_VEHICLE = "truck, van, lorry, tanker, vehicle id, vehicle name, vehicle type, truck id"
VEHICLES = Kind(
    "fleet",
    Field("vehicle", "vehicle", "", _VEHICLE, fits=anything),
    Field("capacity", "capacity", "", "payload, max load, * capacity", "load, size"),
    Field("count", "number of vehicles", "", "number of vehicles, how many, available", "quantity, qty"),
)
_TITLES = ("vehicle", "fleet", "truck", "van", "lorr", "tanker")


def fleet_table(sheet: Sheet) -> Table | None:
    """One row of numbers alone, as under "Days, Trucks, Capacity", is settings."""
    known = known_to(VEHICLES, Layout())
    header = find_header(sheet, known)
    if not header or "capacity" not in header.keys:
        return None
    (table, *_), _ = tables_under(header, sheet, known)
    titled = (sheet.title or "").casefold().startswith(_TITLES)
    listed = len(table.rows) > 1 or any(count_numbers(row) < len(row.filled) for row in table.rows)
    return table if listed and (titled or "vehicle" in header.keys) else None


def fleet_of(table: Table, given: Collection[str], notes: Notes) -> dict[str, float]:
    """The settings `vehicles` and `capacity`, but for those that are `given` elsewhere."""
    title = f"The sheet {quoted(table.sheet.title)}"
    if not (wanted := {"vehicles", "capacity"}.difference(given)):
        notes.append(f"{title} was not used, since the vehicles and their capacity are given elsewhere.")
        return {}
    if questions := match(table, VEHICLES, {}):
        raise InputError(f"{title} is unclear, so rename a column or give the fleet yourself. {questions[0]}")
    share_numerals([(table, amounts := table.columns("capacity", "count"))])
    drop_totals(table, "vehicle", amounts * ("vehicle" in table.single), lambda _: False, notes)
    note_unused(table, notes)
    sizes = sorted({table.number(row, i) for i in table.columns("capacity") for row in table.rows})
    listing = f"{title} gives a capacity of {some([*map(show, sizes)] or ['nothing'], str)}"
    if "capacity" in wanted and len(sizes) != 1:
        raise InputError(f"{listing}, and all must be alike: give one yourself.", "fleet")
    count = sum(table.number(row, table.single["count"]) if "count" in table.single else 1 for row in table.rows)
    notes.append(f"{listing}, and a fleet of {show(count)}.")
    return {name: count if name == "vehicles" else sizes[0] for name in wanted}
