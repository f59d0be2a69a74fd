"""Which sheets of a file hold places, or add to them, and which hold something else."""

import re
from dataclasses import dataclass, field

from irp.formats.cells.headers import FEWEST_KNOWN_COLUMNS, Top, Vocabulary, columns_of, squeezed, tops_of
from irp.formats.cells.rows import Row, Sheet, text_of
from irp.formats.cells.table import Kind, Line, Table, read_tables
from irp.formats.instances.reading import Reading
from irp.formats.instances.settings import field_of, is_setting
from irp.formats.messages import quoted
from irp.model import InputError
from irp.model.instance import MAX_CUSTOMERS, MAX_PERIODS

SUPPLIER_WORDS = "supplier|depot|warehouse|factory|plant|vendor|distribution ?cent(?:re|er)|dc|hub"
TOO_MANY = f"The table has more than the limit of {MAX_CUSTOMERS} customers."

_SPARE_ROWS = 200  # for the supplier, totals, and rows that are commented out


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


def contents_of(sheets: list[Sheet], vocabulary: Vocabulary, reading: Reading) -> Contents:
    tops = tops_of(sheets, vocabulary)
    headed = [top for top in tops if top.header]
    if not headed:
        return Contents()
    main = max(headed, key=lambda top: (has_position(top.keys), not is_suppliers(top.sheet), len(top.keys)))
    if main.header:  # in case the table is refused for its headings
        reading.headings = list(dict.fromkeys(" ".join(text_of(cell).split()) for cell in main.header.filled))
    contents, tables = Contents(), []
    for top in tops:
        if top is main or _lists_places(top.keys, top.sheet, main.keys) or _adds(top.keys, main.keys):
            found, lines = read_tables(top, Kind(vocabulary, _check_length, is_setting))
            tables += found
            contents.lines += lines
        elif lines := _if_settings(top, vocabulary):
            contents.lines += lines
        elif top.header or any(row.filled for row in top.above):
            reading.notes.append(f"The sheet {quoted(top.sheet.title)} was ignored: it adds no place or setting.")
    for table in tables:
        is_main = table.header.number == (main.header and main.header.number) and table.sheet is main.sheet
        lists = is_main or _lists_places(table.columns.keys, table.sheet, main.keys)
        (contents.listing if lists else contents.adding).append(table)
    _take_upright_supplier(contents, vocabulary)
    return contents


def _lists_places(keys: set[str], sheet: Sheet, main: set[str]) -> bool:
    """A sheet of prospects has names and positions too, but not the demand that the customers have."""
    amounts = keys & {"demand", "production", "start", "max"}
    return has_position(keys) and bool(amounts or "demand" not in main or is_suppliers(sheet))


def _adds(keys: set[str], main: set[str]) -> bool:
    return len(keys) >= FEWEST_KNOWN_COLUMNS and bool(keys & {"name", "id"} and keys - main - {"name", "id", "period"})


def _if_settings(top: Top, vocabulary: Vocabulary) -> list[Line]:
    """All the lines of a sheet that has no table for us, if any of them says something of the fleet or the supplier."""
    rows = [row for row in (*top.above, *([top.header] if top.header else []), *top.below) if row.filled]
    lines = [Line(top.sheet, row) for row in rows]
    labelled = any(is_setting(row.filled) or all(map(field_of, row.filled[:2])) for row in rows)
    return lines if labelled or any(_supplier_label(line, vocabulary) for line in lines) else []


def _check_length(table: Table) -> None:
    """With a row for each period there may be many more rows, so their names are counted now and then."""
    most, rows = MAX_CUSTOMERS + _SPARE_ROWS, len(table.rows)
    names = len({table.text(row, "name") for row in table.rows}) if rows.bit_count() == 1 else 0
    if names > most or rows > most * (MAX_PERIODS if "period" in table.columns.single else 1):
        raise InputError(TOO_MANY)


@dataclass(eq=False)
class UprightSupplier(Table):
    """The supplier as labels and values, a line for each."""

    lines: list[Line] = field(default_factory=list)

    def place(self, row: Row, column: int | str | None) -> str:
        i = self.columns.single.get(column) if isinstance(column, str) else column
        return self.lines[i or 0].place


def _take_upright_supplier(contents: Contents, vocabulary: Vocabulary) -> None:
    labelled = [(line, label) for line in contents.lines if (label := _supplier_label(line, vocabulary))]
    if len(labelled) < 2:
        return
    lines = [line for line, _ in labelled]
    header = Row(lines[0].row.number, [label for _, label in labelled])
    values = header._replace(cells=[line.row.filled[1] for line in lines])
    table = UprightSupplier(lines[0].sheet, header, columns_of(header, vocabulary), [values], lines=lines)
    if has_position(table.columns.keys):
        contents.listing.append(table)
        contents.lines = [line for line in contents.lines if not any(line is taken for taken in lines)]


def _supplier_label(line: Line, vocabulary: Vocabulary) -> str | None:
    """ "Stock", for a line "Depot stock, 400", or for "Stock, 400" on the supplier's own sheet."""
    if len(line.row.filled) != 2 or field_of(line.row.filled[0]):
        return None
    text = text_of(line.row.filled[0])
    label = re.sub(rf"^\W*(?:{SUPPLIER_WORDS})(?:'s)?(?:[\W_]+|$)", "", text, flags=re.IGNORECASE) or "name"
    heading = vocabulary(label)
    about_supplier = label != text or is_suppliers(line.sheet) or squeezed(label) == "production"
    return label if heading and not heading.period and about_supplier else None
