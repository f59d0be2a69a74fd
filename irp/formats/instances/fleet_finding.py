"""Finding the table of vehicles in an instance's file: on a sheet of its own, or above, below or beside the places."""

import re
from collections.abc import Iterator
from itertools import islice, pairwise

from irp.formats.cells.rows import MAX_COLUMNS, Row, Sheet, has_number, text_of
from irp.formats.instances.fleet import TOO_LARGE, VEHICLES, is_ours
from irp.formats.instances.headings import PLACES
from irp.formats.instances.settings import field_of, is_setting
from irp.formats.instances.sheets import SUPPLIER_WORDS
from irp.formats.tables.fields import Kind
from irp.formats.tables.finding import MAX_LOOSE_LINES, find_header, gives_units, known_to
from irp.formats.tables.reading import Layout
from irp.formats.tables.table import Table
from irp.model import InputError

_TITLE = re.compile(r"\W*(?:our |the )?(?:vehicle|fleet|truck|van|lorr|tanker)", re.IGNORECASE)
_OF_SUPPLIER = re.compile(rf"\W*(?:{SUPPLIER_WORDS}|production)\b", re.IGNORECASE)
_OF_PLACES = {"x", "y", "lat", "lon", "demand", "holding", "production"}
_OF_VEHICLES = {"shift", "trips", "fixed_cost", "cost_factor", "cost_per_km"}
_MOST_HEADINGS, _MOST_ROWS = 100, 1000


def take_fleet(sheets: list[Sheet], layout: Layout) -> tuple[Table | None, list[Sheet]]:
    """The first such table, and the sheets without it."""
    for sheet in sheets:
        for columns in _blocks(sheet):
            if found := _fleet_in(_only(sheet, columns), layout):
                table, numbers = found
                rest = (_blanked(row, columns) if row.number in numbers else row for row in sheet.rows)
                without = sheet._replace(rows=[row for row in rest if row.filled or row.broken])
                return table, [without if each is sheet else each for each in sheets]
    return None, sheets


def _blocks(sheet: Sheet) -> Iterator[range]:
    """All the columns, and then those between empty ones."""
    yield range(MAX_COLUMNS)
    filled = {i for row in sheet.rows[:200] for i, cell in enumerate(row.cells[:MAX_COLUMNS]) if cell != ""}
    if 1 < len(starts := sorted(i for i in filled if i - 1 not in filled)) < 6:
        yield from (range(*ends) for ends in pairwise([*starts, MAX_COLUMNS]))


def _only(sheet: Sheet, columns: range) -> Sheet:
    if len(columns) == MAX_COLUMNS:
        return sheet
    cut = (Row(row.number, [""] * columns.start + row.cells[columns.start : columns.stop]) for row in sheet.rows[:200])
    return sheet._replace(rows=[row for row in cut if row.filled])


def _blanked(row: Row, columns: range) -> Row:
    return row._replace(cells=["" if i in columns else cell for i, cell in enumerate(row.cells)])


def _fleet_in(sheet: Sheet, layout: Layout) -> tuple[Table, set[int]] | None:
    """With the numbers of the rows that it takes up."""
    for first, last, header in _headers(sheet, layout):
        table = Table(sheet, header)
        _add_rows(table, sheet.rows[last + 1 :], layout)
        is_settings = len(table.rows) == 1 and all(map(field_of, header.filled[:2]))  # as "Days, Trucks, Capacity"
        if table.rows and not is_settings:
            rows = (*sheet.rows[first : last + 1], *table.rows, *filter(None, [table.units_row]))
            return table, {row.number for row in rows}
    return None


def _headers(sheet: Sheet, layout: Layout) -> Iterator[tuple[int, int, Row]]:
    """Each with the indices of its first and its last row, which may be a title and two rows of headings."""
    known, rows = known_to(VEHICLES, layout), sheet.rows
    header = find_header(sheet, known) if _TITLE.match(sheet.title or "") else None
    if header and "capacity" in header.keys and not _keys(header.row, PLACES) & _OF_PLACES:
        yield header.first, header.last, header.row
    wordy = (i for i, row in enumerate(rows) if not has_number(row))
    for i in islice(wordy, MAX_LOOSE_LINES):
        keys = {known(text_of(cell)) for cell in rows[i].filled[:_MOST_HEADINGS]}
        if "capacity" in keys and len(keys) > 1 and not _keys(rows[i], PLACES) & _OF_PLACES:
            above = rows[i - 1] if i else Row(0, [])
            titled = len(set(above.filled)) == 1 and bool(_TITLE.match(above.words)) and not is_setting(above)
            if titled or _speaks_of_vehicles(rows[i]):
                yield i - titled, i, rows[i]


def _speaks_of_vehicles(header: Row) -> bool:
    """Under "Customer, Capacity, Truck" stand tanks, and who fills them."""
    first, *_ = headings = [text_of(cell) for cell in header.filled[:_MOST_HEADINGS]]
    if (place := PLACES.meaning(first)) and place.key in ("name", "id") and not VEHICLES.meaning(first):
        return False
    meanings = filter(None, map(VEHICLES.meaning, headings))
    return any(each.key in _OF_VEHICLES or (each.key in ("vehicle", "count") and each.usual) for each in meanings)


def _keys(row: Row, kind: Kind) -> set[str]:
    return {meaning.key for cell in row.filled[:_MOST_HEADINGS] if (meaning := kind.meaning(text_of(cell)))}


def _add_rows(table: Table, below: list[Row], layout: Layout) -> None:
    """Up to the next table. Settings and remarks stay in the sheet, and are read or get their notes there."""
    for before, row in pairwise([table.header, *below[:MAX_LOOSE_LINES]]):
        after_gap = row.number > before.number + 1
        if is_ours(table) and not after_gap and len(row.filled) >= len(table.header.filled) - 1:
            table.rows.append(row)
        elif is_setting(row):
            continue
        elif before is table.header and not has_number(row) and gives_units(row, table, known_to(VEHICLES, layout)):
            table.units_row = row
        elif _heads_another(row, table, after_gap):
            return
        elif has_number(row) and not _is_remark(row, table, after_gap):
            table.rows.append(row)
        if len(table.rows) > _MOST_ROWS:
            raise InputError(TOO_LARGE, "fleet")


def _heads_another(row: Row, table: Table, after_gap: bool) -> bool:
    keys = _keys(row, PLACES)
    if has_number(row):  # which may be the numbers of periods
        return len(keys & _OF_PLACES) > 2
    is_wide = len(row.filled) > (2 if after_gap else len(table.header.filled))
    return is_wide or (len(keys) > 1 and bool(keys & {"name", "id", "x", "lat"}))


def _is_remark(row: Row, table: Table, after_gap: bool) -> bool:
    """Such as "Updated, 2027", or a line about the supplier."""
    is_short = after_gap and bool(table.rows) and len(table.rows[-1].filled) > 2
    return len(row.filled) <= 2 and (is_short or bool(_OF_SUPPLIER.match(row.words)))
