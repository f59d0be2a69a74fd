"""Finding a table: its sheet, its header among titles and comments, and its rows among remarks."""

import re
from collections.abc import Callable
from itertools import accumulate, pairwise, zip_longest
from typing import NamedTuple

from irp.formats.cells.numerals import MEASURES, is_amount
from irp.formats.cells.rows import MAX_COLUMNS, Cell, Row, Sheet, count_numbers, has_number, text_of
from irp.formats.messages import quoted, some
from irp.formats.tables.fields import Kind, squeezed
from irp.formats.tables.reading import Layout, Question, Reading, names_in
from irp.formats.tables.table import Line, Table, ignored_lines
from irp.model import InputError
from irp.model.errors import whole_number

MAX_ROWS_ABOVE_HEADER = 500
MAX_LOOSE_LINES = 5000
TOP_ROWS = 12  # are shown to the user

_UNIT = re.compile(
    rf"^\W*(?:in )?(?:{MEASURES}|days|weeks|min|minutes|h|hours|percent|pct|deg(?:rees)?)\b|[%°]"
    r"|(?:\bper |/ ?)(?:day|week|month|year|yr|annum)",
    re.IGNORECASE,
)
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/A)")  # but not a spreadsheet's error, such as #REF!

Known = Callable[[str], str | None]  # the key that a heading may mean


class Header(NamedTuple):
    row: Row
    first: int  # the index of its row in the sheet, or of the upper of two
    last: int
    keys: set[str]


def known_to(kind: Kind, layout: Layout) -> Known:
    chosen = {heading.casefold(): key for key, names in layout.columns.items() for heading in names_in(names)}
    return lambda text: chosen.get(text.casefold()) or ((meaning := kind.meaning(text)) and meaning.key)


def find_header(sheet: Sheet, known: Known, number: int | None = None) -> Header | None:
    """Of the rows of words above the numbers, the one with the most headings that we know, or else the widest."""
    if number is not None:
        number = whole_number(number, "The header's row", "header_row", 1)
        for i, row in enumerate(sheet.rows):
            if row.number == number:
                return Header(row, i, i, _keys(row, known))
        raise Question(f"{sheet.line(Row(number, []))} is empty, so it cannot be the header.", "header_row")
    found: list[Header] = []
    sizes = accumulate(len(row.cells) for row in sheet.rows[:MAX_ROWS_ABOVE_HEADER])
    for i, row in enumerate(rows := sheet.rows[: 3 + sum(size < 20 * MAX_COLUMNS for size in sizes)]):
        wordy, width = _may_head(row, known), len(row.filled)
        if wordy and found and found[-1].last == i - 1 and (both := _stacked(rows[i - 1], row, known)):
            found.append(Header(both, i - 1, i, _keys(both, known)))
        # Under a header as wide as itself, 1, 2, 3 is a customer's demand, and not three periods.
        elif wordy and not (has_number(row) and any(len(h.row.filled) >= width for h in found)):
            found.append(Header(row, i, i, _keys(row, known)))
        elif has_number(row) and any(len(h.keys) > 1 and 2 * width > len(h.row.filled) > 2 for h in found):
            break
    found = [h for h in found if len(h.keys) > 1 or any(map(has_number, rows[h.last + 1 : h.last + 3]))]
    return max(found, key=lambda h: (max(len(h.keys), 1), len(h.row.filled), -h.first, h.last), default=None)


def _may_head(row: Row, known: Known) -> bool:
    """A row of words. Any numbers in it count its periods, unless its other headings leave no doubt."""
    texts = [text_of(cell) for cell in row.filled[:MAX_COLUMNS]]
    numbers = [int(text) if text.isdecimal() and len(text) < 9 else -9 for text in texts if is_amount(text)]
    count_periods = len(numbers) != 1 and all(b == a + 1 or a > 1e7 for a, b in pairwise(numbers))
    return len(set(texts)) > 1 and (count_periods or len(_keys(row, known)) > 2)


def _keys(row: Row, known: Known) -> set[str]:
    return {key for cell in row.filled[:MAX_COLUMNS] if (key := known(text_of(cell)))}


def _stacked(upper: Row, lower: Row, known: Known) -> Row | None:
    """If the two say more together, as "Demand" over "Mon" and "Tue" do. CSV has only the first of merged cells."""
    cells: list[Cell] = []
    group, merged = "", False
    for above, below in zip_longest(*(map(text_of, row.cells[:MAX_COLUMNS]) for row in (upper, lower)), fillvalue=""):
        group, merged = above or group, merged or bool(above == below and known(above))
        both = f"{group} {below}".strip()
        cells.append(above if below in ("", above) else below if known(below) and not known(both) else both)
    together, *alone = (len({c for c in each if known(text_of(c))}) for each in (cells, upper.cells, lower.cells))
    return Row(lower.number, cells) if together + merged > max(alone) else None


def tables_under(
    header: Header, sheet: Sheet, known: Known, is_aside: Callable[[Row], object] = lambda _: False
) -> tuple[list[Table], list[Line]]:
    """The sheet's tables, of which each further one starts with a header of its own, and its other lines."""
    tables, loose = [Table(sheet, header.row)], sheet.rows[: header.first]
    for before, row in pairwise(sheet.rows[header.last :]):
        table, first = tables[-1], text_of(row.cell(0))
        if row.cells == table.header.cells:
            continue
        if not has_number(row) and not row.broken:
            if len(keys := _keys(row, known)) > 2 and 2 * len(keys) > len(row.filled) and not first.startswith("#"):
                tables.append(Table(sheet, row))
            elif not (table.rows or table.units_row) and gives_units(row, table, known):
                table.units_row = row
            else:
                loose.append(row)
        elif is_aside(row) or ((first.startswith("#") or row.number > before.number + 1) and _is_remark(row, table)):
            loose.append(row)
        else:
            table.rows.append(row)
        if len(loose) + len(tables) > MAX_LOOSE_LINES:
            raise InputError(f"{sheet.line(row)}: more than {MAX_LOOSE_LINES:,} rows do not fit the table's header.")
    return tables, [Line(sheet, row) for row in loose]


def gives_units(row: Row, table: Table, known: Known) -> bool:
    """Under the names, "Cases" is a shop."""
    cells = zip(*(map(text_of, each.cells[:MAX_COLUMNS]) for each in (table.header, row)), strict=False)
    return any(_UNIT.search(cell[:100]) and known(heading) not in ("name", "id") for heading, cell in cells)


def _is_remark(row: Row, table: Table) -> bool:
    """With a number in it. A name may start with # too, but then its row is full."""
    if text_of(row.cell(0)).startswith("#"):
        return count_numbers(row) < 3 and len(row.filled) < len(table.header.filled)
    return count_numbers(row) == 1 and 3 * len(row.filled) <= len(table.header.filled)


def check_cells(table: Table, *, ragged: bool = False) -> None:
    """A cell too many or too few shifts the others into the wrong columns. Half a matrix is `ragged`."""
    width, separator = len(table.header.cells), table.sheet.separator
    for row in table.rows if separator else ():
        if row.broken:
            raise InputError(f"Line {row.number}: a quotation mark is not closed at the end of its cell.")
        if any(row.cells[width:]):
            cause = ", perhaps from a decimal comma or a comma in a name" * (separator == ",")
            raise InputError(f"Line {row.number}: there are {len(row.cells)} cells under {width} headings{cause}.")
        if separator == " " and len(row.filled) < len(table.header.filled) and not ragged:
            advice = "write each heading as one word and an empty cell as -, or separate the cells by commas"
            raise InputError(f"Line {row.number}: the header has more cells than this row, so {advice}.")


def chosen_sheets(sheets: list[Sheet], layout: Layout, reading: Reading) -> list[Sheet]:
    """Those that the user has named, if any."""
    reading.sheets = [sheet.title for sheet in sheets if sheet.title and sheet.rows]
    by_title = {sheet.title.casefold(): sheet for sheet in sheets if sheet.title}
    for title in (title for title in names_in(layout.sheet) if by_title and title.casefold() not in by_title):
        raise Question(f"There is no sheet {quoted(title)}.", "sheet", reading.sheets)
    return [by_title[title.casefold()] for title in names_in(layout.sheet) if by_title]


def only_sheet(
    sheets: list[Sheet], kind: Kind, layout: Layout, reading: Reading, fits: Callable[[Sheet], object]
) -> Sheet:
    filled = [sheet for sheet in sheets if sheet.rows]
    own = [sheet for sheet in filled if squeezed(sheet.title or "") == squeezed(kind.sheet)]
    found = chosen_sheets(sheets, layout, reading) or own or (filled if len(filled) < 2 else list(filter(fits, filled)))
    if not filled:
        raise InputError("The file is empty.")
    if len(found) != 1:
        titles = [sheet.title or "" for sheet in found or filled]
        raise Question(f"The {kind.name} is on one sheet, which could be any of {some(titles)}.", "sheet", titles)
    if not (own or layout.sheet) and (others := [sheet.title for sheet in filled if sheet is not found[0]]):
        reading.notes.append(f"Only the sheet {quoted(found[0].title)} was read, and not {some(others)}.")
    show(reading, found[0], None)
    return found[0]


def show(reading: Reading, sheet: Sheet, header: Row | None) -> None:
    reading.sheets_read, reading.header_row = names_in(sheet.title), header.number if header else None
    above = sum(row.number < (reading.header_row or 0) for row in sheet.rows[:MAX_ROWS_ABOVE_HEADER])
    reading.top = sheet.rows[: TOP_ROWS + above]


def only_table(
    sheets: list[Sheet],
    kind: Kind,
    layout: Layout,
    reading: Reading,
    known: Known | None = None,
    is_entry: Callable[[Row], object] = lambda _: False,
) -> Table:
    """Of a file that holds one. A row with no number in it belongs to it if it is mostly filled, or `is_entry`."""
    knows = known or known_to(kind, layout)
    sheet = only_sheet(sheets, kind, layout, reading, lambda each: (h := find_header(each, knows)) and len(h.keys) > 1)
    if not (header := find_header(sheet, knows, layout.header_row)):
        wanted = some([field.key for field in kind.fields.values()][:4])
        raise Question(f"The file is no {kind.name}: it has no header with columns such as {wanted}.", "header_row")
    show(reading, sheet, header.row)
    (table, *further), lines = tables_under(header, sheet, knows)
    if further:
        raise InputError(f"{further[0].line(further[0].header)}: a second table starts here, and a {kind.name} is one.")
    below = (row for _, row in lines if row.number > header.row.number and not _COMMENT.match(row.words))
    bare = {row.number: row for row in below if 2 * len(row.filled) > len(header.row.filled) or is_entry(row)}
    table.rows = sorted([*table.rows, *bare.values()], key=lambda row: row.number)
    reading.notes += ignored_lines(line for line in lines if line.row.number not in bare)
    check_cells(table)
    return table
