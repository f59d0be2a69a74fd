"""From a CSV file or a workbook to an instance, step by step."""

from collections.abc import Sequence
from typing import Any

from irp.formats.cells.numerals import is_number
from irp.formats.cells.rows import Sheet, is_nothing, text_of
from irp.formats.cells.table import Table, ignored_lines, share_numerals
from irp.formats.instances.assumptions import Assumer
from irp.formats.instances.building import build_instance, with_cost_per_km
from irp.formats.instances.columns import check_choices, column_notes, settle_columns
from irp.formats.instances.headings import MEANINGS, Choices, vocabulary_with
from irp.formats.instances.places import Place, places_of
from irp.formats.instances.reading import Reading, Unsaid
from irp.formats.instances.road_sheets import Roads
from irp.formats.instances.set_aside import set_aside
from irp.formats.instances.settings import is_our_own, read_settings, settings_in_columns
from irp.formats.instances.sheets import TOO_MANY, Contents, contents_of
from irp.formats.instances.supplier import find_supplier
from irp.formats.notes import Notes, some
from irp.model import InputError, Instance
from irp.model.instance import MAX_CUSTOMERS, check_size
from irp.model.labels import fitted
from irp.model.wording import listed

COLUMNS = "name, x, y, start, max, min, demand, holding, production"


def instance_from_sheets(
    sheets: list[Sheet],
    name: str,
    given: dict[str, Any],
    choices: Choices,
    assume: Assumer | None,
    roads: Roads,
    reading: Reading,
) -> Instance:
    notes = reading.notes
    contents = contents_of(sheets, vocabulary_with(choices), reading)
    if not contents.listing:
        raise InputError(f"The file has no header row with the columns {COLUMNS}.")
    numerals = share_numerals(contents.tables, contents.lines)
    settings, other_lines = read_settings(contents.lines, numerals, given, notes)
    notes += ignored_lines(other_lines)
    for table in contents.tables:
        set_aside(table, notes, our_own=is_our_own(contents.lines))
        settle_columns(table, choices, notes)
        settings |= settings_in_columns(table, settings | given, notes)
    _record_columns(contents.tables, reading)
    check_choices(choices, reading.headings)
    geographic = _check_columns(contents, assuming=assume is not None)
    notes += dict.fromkeys(column_notes(contents.tables))
    if merged := [sheet.on(cells) for sheet in sheets for cells in sheet.merged]:
        notes.append(f"Merged cells each count as having the number that they show: {some(merged, str)}.")

    if "periods" in given and "period_names" in settings:
        settings["period_names"] = fitted(settings["period_names"], check_size(1, given["periods"])[1])
    settings = {"name": name} | settings | given
    per_km_of_matrix = None if geographic else settings.pop("cost_per_km", None)
    if geographic and "cost_per_km" not in settings:
        settings["cost_per_km"] = 1.0
        notes.append("The cost per km is not given, so it is 1.")
    places, period_names = places_of(contents, notes)
    settings.setdefault("period_names", period_names)
    supplier = find_supplier(places, notes, assuming=assume is not None)
    customers = [place for place in places if place is not supplier]
    if not customers or len(customers) > MAX_CUSTOMERS:
        raise InputError(TOO_MANY if customers else "The table has a supplier but no customers.")
    _name_and_position(supplier, customers, geographic, notes)
    instance = build_instance(supplier, customers, settings, assume, notes)
    notes[:0] = _passed_over(contents.tables, reading)
    return with_cost_per_km(roads.add_to(instance), per_km_of_matrix, notes)


def _passed_over(tables: Sequence[Table], reading: Reading) -> Notes:
    """The likeliest way to a wrong plan: an amount was assumed although the file has it, under a heading of its own."""
    kinds = {"start_cover": "start", "max_cover": "max", "holding": "holding"}
    assumed = [MEANINGS[key] for name, key in kinds.items() if name in reading.assumed and key not in reading.taken]
    numeric = [
        table.heading(column)
        for table in tables
        for column in table.other_columns()
        if all(is_nothing(cell) or is_number(text_of(cell)) for cell in (row.cell(column) for row in table.rows))
    ]
    if not (assumed and numeric):
        return []
    return [
        f"The numbers under {some(numeric)} were not used. If they are the {listed(assumed, 'or')}, choose the column."
    ]


def _record_columns(tables: Sequence[Table], reading: Reading) -> None:
    reading.headings = []
    for table in tables:
        headings = map(table.heading, sorted({*table.columns.used, *table.other_columns()}))
        reading.headings = list(dict.fromkeys([*reading.headings, *headings]))
        for key in (key for key in MEANINGS if key in table.columns.keys):
            taken = [*reading.taken.get(key, ()), *map(table.heading, table.columns.of(key))]
            reading.taken[key] = list(dict.fromkeys(taken))


def _check_columns(contents: Contents, *, assuming: bool) -> bool:
    """Returns whether the positions are in degrees."""
    keys = {key for table in contents.tables for key in table.columns.keys}
    if keys >= {"x", "y", "lat", "lon"}:
        both = "The table has both x, y and lat, lon, so remove the pair that distances should not use."
        raise InputError(both, "columns")
    geographic = keys >= {"lat", "lon"} or (bool(keys & {"lat", "lon"}) and not keys >= {"x", "y"})
    position, stray = (("lat", "lon"), ("x", "y")) if geographic else (("x", "y"), ("lat", "lon"))
    essential = (*position, "demand")
    needed = essential if assuming or not keys >= set(essential) else ("start", "max", "holding", "production")
    main = contents.listing[0]
    if missing := [key for key in needed if key not in keys]:
        raise Unsaid(
            f"{main.line(main.header)}: the header has no column {listed(map(repr, missing), 'or')}.", *missing
        )
    if not any(table.rows for table in contents.listing):
        raise InputError("The table has a header but no rows.")
    for table in contents.tables:
        for key in stray:
            table.columns.single.pop(key, None)
    return geographic


def _name_and_position(supplier: Place, customers: Sequence[Place], geographic: bool, notes: Notes) -> None:
    def has_no_column(place: Place) -> bool:
        return not place.name and not place.sources[0][0].columns.keys & {"name", "id"}

    if has_no_column(supplier):
        supplier.name = "Supplier"
    if any(map(has_no_column, customers)):
        notes.append("No column has the customers' names, so they are numbered.")
    for number, place in enumerate(customers, 1):
        if has_no_column(place):
            place.name = f"Customer {number}"
    for place in (supplier, *customers) if geographic else ():
        place.amounts |= {
            axis: place.amounts[key] for axis, key in (("x", "lon"), ("y", "lat")) if key in place.amounts
        }
