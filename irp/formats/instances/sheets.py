"""Which sheets of a file hold places, or add to them, and which hold something else."""

import re
from dataclasses import dataclass, field

from irp.formats.cells.rows import Row, Sheet, text_of
from irp.formats.instances.headings import PLACES
from irp.formats.instances.settings import field_of, is_setting
from irp.formats.messages import quoted, some
from irp.formats.tables.fields import squeezed
from irp.formats.tables.finding import (
    Header,
    Known,
    check_cells,
    chosen_sheets,
    find_header,
    known_to,
    show,
    tables_under,
)
from irp.formats.tables.reading import Layout, Question, Reading
from irp.formats.tables.table import Line, Table
from irp.model import InputError
from irp.model.instance import MAX_CUSTOMERS, MAX_PERIODS

TOO_MANY = f"The table has more than the limit of {MAX_CUSTOMERS} customers."
SUPPLIER_WORDS = "supplier|depot|warehouse|factory|plant|vendor|distribution ?cent(?:re|er)|dc|hub"


@dataclass
class Contents:
    listing: list[Table] = field(default_factory=list)  # each brings places of its own
    adding: list[Table] = field(default_factory=list)  # each has more columns for those places
    lines: list[Line] = field(default_factory=list)

    @property
    def tables(self) -> list[Table]:
        return [*self.listing, *self.adding]


def has_position(keys: set[str]) -> bool:
    return keys >= {"x", "y"} or keys >= {"lat", "lon"}


def is_suppliers(sheet: Sheet) -> bool:
    return re.match(rf"(?:{SUPPLIER_WORDS})s?\b", sheet.title or "", re.IGNORECASE) is not None


def contents_of(sheets: list[Sheet], layout: Layout, reading: Reading, fleet: Table | None) -> Contents:
    """If the user names sheets, the others can still give the supplier and settings. The `fleet` is taken out."""
    known, named, contents = known_to(PLACES, layout), chosen_sheets(sheets, layout, reading), Contents()
    headers = {sheet.title: find_header(sheet, known) for sheet in sheets}
    keys = {title: header.keys if header else set() for title, header in headers.items()}

    def promise(sheet: Sheet) -> tuple[int, ...]:
        own = keys[sheet.title]
        return has_position(own), not is_suppliers(sheet), len(own), 0 if own else len(sheet.rows)

    main = max(named or sheets, key=promise)
    show(reading, main, None)
    if not (header := find_header(main, known, layout.header_row)):
        raise Question("The file has no header row with columns such as name, x, y and demand.", "header_row")
    headers[main.title], ours = header, header.keys
    show(reading, main, header.row)
    for sheet in (sheet for sheet in sheets if sheet.rows):
        header, own = headers[sheet.title], keys[sheet.title]
        useful = is_suppliers(sheet) and has_position(own) if named else _lists(own, sheet, ours) or _adds(own, ours)
        if header and (sheet is main or useful or any(sheet is each for each in named)):
            _add_tables(contents, sheet, header, known, ours, is_main=sheet is main)
            reading.sheets_read += {sheet.title or ""} - {"", *reading.sheets_read}
        elif lines := _if_settings(sheet):
            contents.lines += lines
        elif fleet and fleet.sheet.title == sheet.title:
            contents.lines += (Line(sheet, row) for row in sheet.rows[:500])
        elif not named:
            reading.notes.append(f"The sheet {quoted(sheet.title)} was ignored: it adds no place or setting.")
    if len(titles := {table.sheet.title: 0 for table in contents.listing if len(table.rows) > 2}) > 1 and not named:
        reading.notes.append(f"The places on the sheets {some([*titles])} were put together.")
    _take_upright_supplier(contents)
    return contents


def _add_tables(
    contents: Contents, sheet: Sheet, header: Header, known: Known, ours: set[str], *, is_main: bool
) -> None:
    if len(sheet.rows) > (MAX_CUSTOMERS + 200) * MAX_PERIODS:
        raise InputError(TOO_MANY)
    tables, lines = tables_under(header, sheet, known, is_setting)
    for table in tables:
        lines += _cut_off_settings(table)
        check_cells(table)
        keys = {key for cell in table.header.filled if (key := known(text_of(cell)))}
        lists = (is_main and table is tables[0]) or _lists(keys, sheet, ours)
        (contents.listing if lists else contents.adding).append(table)
    contents.lines += sorted(lines, key=lambda line: line.row.number)


def _lists(keys: set[str], sheet: Sheet, main: set[str]) -> bool:
    """A sheet of prospects has names and positions too, but not the demand that the customers have."""
    amounts = keys & {"demand", "production", "start", "max"}
    return has_position(keys) and bool(amounts or "demand" not in main or is_suppliers(sheet))


def _adds(keys: set[str], main: set[str]) -> bool:
    return bool(keys & {"name", "id"} and keys - main - {"name", "id", "period"})


def _if_settings(sheet: Sheet) -> list[Line]:
    """All the lines of a sheet that has no table for us, if any of them says something of the fleet or the supplier."""
    lines = [Line(sheet, row) for row in sheet.rows[:500]]
    labelled = any(is_setting(row) or all(map(field_of, row.filled[:2])) for _, row in lines)
    return lines if labelled or any(map(_supplier_label, lines)) else []


def _cut_off_settings(table: Table) -> list[Line]:
    """Settings may stand to the right of the table, beyond an empty column."""
    rows = [table.header, *table.rows]
    filled = {i for row in rows[:200] for i, cell in enumerate(row.cells) if cell != ""}
    for start in sorted(i for i in filled if i - 1 not in filled and i > min(filled)):
        beside = [side for row in rows if (side := row._replace(cells=row.cells[start:])).filled]
        if any(is_setting(row) for row in beside):
            table.header, *kept = (row._replace(cells=row.cells[:start]) for row in rows)
            table.rows = [row for row in kept if row.filled]
            return [Line(table.sheet, row) for row in beside]
    return []


def _take_upright_supplier(contents: Contents) -> None:
    """Labels and values, a line for each, become a table whose one row has the number of its header."""
    labelled = [(line, label) for line in contents.lines if (label := _supplier_label(line))]
    if has_position({meaning.key for _, label in labelled if (meaning := PLACES.meaning(label))}):
        lines = [line for line, _ in labelled]
        header = Row(lines[0].row.number, [label for _, label in labelled])
        values = header._replace(cells=[line.row.filled[1] for line in lines])
        contents.listing.append(Table(lines[0].sheet, header, [values]))
        contents.lines = [line for line in contents.lines if not any(line is taken for taken in lines)]


def _supplier_label(line: Line) -> str | None:
    """ "Stock", for a line "Depot stock, 400", or for "Stock, 400" on the supplier's own sheet."""
    if len(line.row.filled) != 2:
        return None
    if (setting := field_of(line.row.filled[0])) and not (setting == "unloading" and is_suppliers(line.sheet)):
        return None
    text = text_of(line.row.filled[0])
    label = re.sub(rf"^\W*(?:{SUPPLIER_WORDS})(?:'s)?(?:[\W_]+|$)", "", text, flags=re.IGNORECASE) or "name"
    about_supplier = label != text or is_suppliers(line.sheet) or squeezed(label) == "production"
    return label if about_supplier and (meaning := PLACES.meaning(label)) and not meaning.period else None
