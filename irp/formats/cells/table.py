"""Finding the table in a CSV file or a workbook, among titles, comments, empty rows and extra columns."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

from irp.formats.cells.numerals import Numerals, is_number
from irp.formats.cells.rows import MAX_COLUMNS, Cell, Row, Sheet, text_of
from irp.formats.instances.headings import Heading
from irp.formats.messages import placed, quoted
from irp.model import InputError

MAX_ROWS_ABOVE_HEADER = 500
FEWEST_KNOWN_COLUMNS = 2

Vocabulary = Callable[[str], Heading | None]

_NOTHING = ("", "-", "–", "—", "n/a", "na", "null", "none")


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    preamble: list[Row]
    header: Row
    columns: dict[str, int]
    rows: list[Row]
    numerals: Numerals

    def line(self, row: Row) -> str:
        return f"{'Line' if self.sheet.separator else 'Row'} {row.number}"

    def place(self, row: Row, key: str | None) -> str:
        if key is None or key not in self.columns:
            return self.line(row)
        column = self.columns[key]
        where = self.line(row) if self.sheet.separator else f"Cell {_letters(column)}{row.number}"
        return f"{where}, column {quoted(self.header.cell(column))}"

    def cell(self, row: Row, key: str) -> Cell:
        return row.cell(self.columns[key]) if key in self.columns else ""

    def text(self, row: Row, key: str) -> str:
        return text_of(self.cell(row, key))

    def has(self, row: Row, key: str) -> bool:
        """Is there meant to be a number in this cell?"""
        return self.text(row, key).lower() not in _NOTHING

    def number(self, row: Row, key: str) -> float:
        try:
            return self.numerals.read(self.cell(row, key), "The value")
        except InputError as error:
            raise placed(error, self.place(row, key)) from None


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


class _Candidate(NamedTuple):
    known: int  # how many of the header's columns mean something
    sheet: Sheet
    top: list[Row]  # the rows read so far
    header: int  # its index among them


def find_table(sheets: list[Sheet], vocabulary: Vocabulary, most_rows: int, too_many: str) -> Table | None:
    """The table under the header with the most known columns; None if there is no such header."""
    candidates = sorted((_candidate(sheet, vocabulary) for sheet in sheets), key=lambda each: -each.known)
    if not candidates or candidates[0].known < FEWEST_KNOWN_COLUMNS:
        return None
    known, sheet, top, index = candidates[0]
    if sheet.title and len(candidates) > 1 and candidates[1].known == known:
        titles = f"{quoted(sheet.title)} and {quoted(candidates[1].sheet.title)}"
        raise InputError(f"The sheets {titles} both have such a table, so hide or remove one of them.")

    preamble, header = top[:index], top[index]
    rows = list(islice(_data_rows(chain(top[index + 1 :], sheet.rows), header, sheet), most_rows + 1))
    if len(rows) > most_rows:
        raise InputError(too_many)
    columns = _columns(header, vocabulary)
    amounts = [column for key, column in columns.items() if key not in ("name", "id")]
    cells = chain(*(row.filled[1:2] for row in preamble), (row.cell(column) for row in rows for column in amounts))
    numerals = Numerals.of((cell for cell in cells if isinstance(cell, str)), point_is_usual=sheet.separator != ";")
    return Table(sheet, preamble, header, columns, rows, numerals)


def header_keys(sheets: list[Sheet], vocabulary: Vocabulary) -> Iterator[set[str]]:
    """The known columns of each sheet's likeliest header."""
    for _, _, top, index in (_candidate(sheet, vocabulary) for sheet in sheets):
        yield _keys(top[index], vocabulary) if top else set()


def _keys(row: Row, vocabulary: Vocabulary) -> set[str]:
    return {heading.key for cell in row.cells[:MAX_COLUMNS] if cell and (heading := vocabulary(text_of(cell)))}


def _candidate(sheet: Sheet, vocabulary: Vocabulary) -> _Candidate:
    """The header is the likeliest row above the first row of numbers; of two alike, the lower."""
    best, top = (0, 0), []
    for row in islice(sheet.rows, MAX_ROWS_ABOVE_HEADER):
        top.append(row)
        if best[0] >= FEWEST_KNOWN_COLUMNS and _count_numbers(row) >= 3:
            break
        best = max(best, (len(_keys(row, vocabulary)), len(top) - 1))
    return _Candidate(best[0], sheet, top, best[1])


def _count_numbers(row: Row) -> int:
    return sum(not isinstance(cell, str) or is_number(cell) for cell in row.cells)


def _is_remark(row: Row) -> bool:
    """A name may start with # too, but then the row is full of numbers."""
    return text_of(row.cell(0)).startswith("#") and _count_numbers(row) < 3


def _data_rows(rows: Iterator[Row], header: Row, sheet: Sheet) -> Iterator[Row]:
    width = len(header.cells)
    for row in rows:
        if row.broken:
            raise InputError(f"Line {row.number}: a quotation mark is not closed at the end of its cell.")
        if not row.filled or _is_remark(row) or row.cells == header.cells:
            continue
        if sheet.separator and any(row.cells[width:]):
            cause = ", perhaps from a decimal comma or a comma in a name" if sheet.separator == "," else ""
            raise InputError(f"Line {row.number}: there are {len(row.cells)} cells under {width} headings{cause}.")
        yield row


def _columns(header: Row, vocabulary: Vocabulary) -> dict[str, int]:
    """Where each key is. A vague heading, such as "stock", counts only if no column has a plain one."""
    known = [(heading, i) for i, cell in enumerate(header.cells) if (heading := vocabulary(text_of(cell)))]
    plain = {heading.key for heading, _ in known if not heading.vague}
    columns: dict[str, int] = {}
    for (key, vague), i in known:
        if not (vague and key in plain) and columns.setdefault(key, i) != i:
            both = f"{quoted(header.cells[columns[key]])} and {quoted(header.cells[i])}"
            raise InputError(f"The columns {both} both mean {key!r}, so rename or remove one of them.")
    return columns
