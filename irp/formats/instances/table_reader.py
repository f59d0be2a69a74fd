"""From a CSV file or a workbook to an instance, step by step."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Any

from irp.formats.cells.numerals import is_amount, is_number
from irp.formats.cells.rows import Row, Sheet, text_of
from irp.formats.instances.assumptions import Assumer
from irp.formats.instances.beyond import unplanned
from irp.formats.instances.building import build_instance, with_cost_per_km
from irp.formats.instances.checks import odd_positions
from irp.formats.instances.columns import check_units, settle_columns
from irp.formats.instances.fleet_source import FleetSource
from irp.formats.instances.headings import AMOUNTS, PLACES, TIMES
from irp.formats.instances.places import Place, places_of, sign_degrees
from irp.formats.instances.road_sheets import Roads
from irp.formats.instances.settings import is_our_own, read_settings, settings_in_columns
from irp.formats.instances.sheets import TOO_MANY, Contents, contents_of
from irp.formats.instances.supplier import find_supplier
from irp.formats.instances.working_days import spread_settings
from irp.formats.messages import Notes, abridged, quoted, some
from irp.formats.tables.matching import chosen_columns, conclude
from irp.formats.tables.reading import Layout, Reading, Unsaid
from irp.formats.tables.table import TOTAL, Table, drop_totals, ignored_lines, share_numerals
from irp.model import InputError, Instance
from irp.model.instance import MAX_CUSTOMERS, check_size
from irp.model.labels import fitted
from irp.model.wording import listed


def instance_from_sheets(
    sheets: list[Sheet],
    name: str,
    given: dict[str, Any],
    layout: Layout,
    assume: Assumer | None,
    roads: Roads,
    fleet: FleetSource,
) -> Instance:
    reading = roads.reading
    notes, contents = reading.notes, contents_of(fleet.take_from(roads.take_from(sheets)), layout, reading, fleet.table)
    our_own = is_our_own(contents.lines)
    _settle_tables(contents, layout, reading, our_own=our_own)
    geographic = _check_columns(contents, assuming=assume is not None)
    settings = fleet.settings({"name": name} | _settings(contents, given, notes), given, contents.tables[0].numerals)
    check_units([*contents.tables, *filter(None, [fleet.table])], notes)
    notes += list(unplanned(contents.tables, notes))
    if merged := [sheet.on(cells) for sheet in sheets for cells in sheet.merged]:
        notes.append(f"Merged cells each count as having the number that they show: {some(merged, str)}.")
    per_km_of_matrix = None if geographic else settings.pop("cost_per_km", None)
    if geographic and "cost_per_km" not in settings:
        settings["cost_per_km"] = 1.0
        notes += [] if fleet.has_own_rates else ["The cost per km is not given, so it is 1."]
    places, period_names = places_of(contents, notes)
    if geographic:
        sign_degrees(places)
    settings.setdefault("period_names", period_names)
    supplier = find_supplier(places, layout.supplier, reading, assuming=assume is not None)
    customers = [place for place in places if place is not supplier]
    if not customers or len(customers) > MAX_CUSTOMERS:
        raise InputError(TOO_MANY if customers else "The table has a supplier but no customers.")
    _name(supplier, customers, notes)
    spread_settings(supplier, customers, settings, given, notes)
    instance = build_instance(supplier, customers, settings, assume, notes)
    notes[:0] = [*odd_positions(instance, our_own=our_own), *_passed_over(contents.tables, reading)]
    in_order = supplier is places[0] or supplier.called_supplier or not supplier.sources
    return with_cost_per_km(roads.add_to(instance, in_order=in_order), per_km_of_matrix, notes)


def _settle_tables(contents: Contents, layout: Layout, reading: Reading, *, our_own: bool) -> None:
    tables, notes = contents.tables, reading.notes
    reading.headings = list(tables[0].headings.values())
    chosen = chosen_columns(layout.columns, PLACES)
    questions = [each for table in tables for each in settle_columns(table, chosen, notes, our_own=our_own)]
    conclude(tables, PLACES, chosen, questions, reading)
    values = (cell for line in contents.lines for cell in line.row.filled[1:2])
    share_numerals([(table, table.columns(*AMOUNTS, *TIMES)) for table in tables], values)
    for table in tables:
        _drop_comments(table, notes, our_own=our_own)
        sums = table.columns("start", "max", "demand") if "period" not in table.single else []
        drop_totals(table, "name" if "name" in table.single else "x", sums, partial(_is_place, table), notes)


def _is_place(table: Table, row: Row) -> bool:
    """Total also sells fuel, but then it has a position."""
    if table.keys & {"x", "lat"}:
        return any(is_amount(table.text(row, axis)) for axis in ("x", "lat"))
    return not any(TOTAL.fullmatch(text_of(cell).strip(": ")) for cell in row.filled[:2])


def _drop_comments(table: Table, notes: Notes, *, our_own: bool) -> None:
    """A mark on all the rows, with or without the supplier's, is a way to write names. So is one in a table of ours."""
    marked = {row.number: row for row in table.rows if text_of(row.cell(0)).startswith(("#", "//"))}
    said = []
    for row in list(marked.values()) if len(marked) < max(len(table.rows) - 1, 2) else ():
        place = f"{table.line(row)}, {quoted(table.text(row, 'name') or row.words)},"
        if table.single.get("name") == 0 and (our_own or re.match(r"#\d", text_of(row.cell(0)))):
            said.append(f"{place} was read as a place: delete the row to leave it out.")
            del marked[row.number]
        else:
            said.append(f"{place} is commented out, and was ignored.")
    table.rows = [row for row in table.rows if not said or row.number not in marked]
    notes += abridged(said, "more rows start with #")


def _settings(contents: Contents, given: dict[str, Any], notes: Notes) -> dict[str, Any]:
    settings, other_lines = read_settings(contents.lines, contents.tables[0].numerals, given, notes)
    notes += ignored_lines(other_lines)
    for table in contents.tables:
        settings |= settings_in_columns(table, settings | given, notes)
    if "closing_stock" in given:
        settings.pop("cover", None)
    if "periods" in given and "period_names" in settings:
        settings["period_names"] = fitted(settings["period_names"], check_size(1, given["periods"])[1])
    return settings


def _passed_over(tables: Sequence[Table], reading: Reading) -> Notes:
    """The likeliest way to a wrong plan: an amount was assumed although the file has it, under a heading of its own."""
    kinds = {"start_cover": "start", "max_cover": "max", "holding": "holding"}
    assumed = [key for name, key in kinds.items() if name in reading.assumed and key not in reading.taken]
    numeric = [t.headings[i] for t in tables if assumed for i in t.other_columns() if all(map(is_number, t.values(i)))]
    titles = listed([PLACES.fields[key].title for key in assumed or PLACES.fields], "or")
    return (
        [f"The numbers under {some(numeric)} were not used. If they are the {titles}, choose the column."]
        if numeric
        else []
    )


def _check_columns(contents: Contents, *, assuming: bool) -> bool:
    """Returns whether the positions are in degrees. Either way, they are then called x and y."""
    keys = {key for table in contents.tables for key in table.keys}
    geographic = keys >= {"lat", "lon"} or (bool(keys & {"lat", "lon"}) and not keys >= {"x", "y"})
    essential = ("lat", "lon", "demand") if geographic else ("x", "y", "demand")
    needed = essential if assuming or not keys >= set(essential) else ("start", "max", "holding", "production")
    main = contents.listing[0]
    if missing := [key for key in needed if key not in keys]:
        message = f"{main.line(main.header)}: the header has no column {listed(map(repr, missing), 'or')}."
        raise Unsaid(message, *missing)
    if not any(table.rows for table in contents.listing):
        raise InputError("The table has a header but no rows.")
    names = {"lon": "x", "lat": "y", "x": "", "y": ""} if geographic else {"lon": "", "lat": ""}
    for table in contents.tables:
        table.single = {names.get(key, key): column for key, column in table.single.items() if names.get(key, key)}
    return geographic


def _name(supplier: Place, customers: Sequence[Place], notes: Notes) -> None:
    def has_no_column(place: Place) -> bool:
        return not place.name and not place.sources[0][0].keys & {"name", "id"}

    places = (supplier, *customers)
    if any(map(has_no_column, customers)):
        notes.append("No column has the customers' names, so they are numbered.")
    only_count = [place.own_id[1] for place in places] == [*map(str, range(len(places)))]  # as we number them ourselves
    for number, place in enumerate(places):
        if has_no_column(place):
            place.name = f"Customer {number}" if number else "Supplier"
        if place.own_id[1] and not only_count:
            place.details = dict([place.own_id]) | place.details
