"""A table: the rows under a header, told apart from the remarks, totals and settings around them."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from irp.formats.cells.headers import Columns, Top, Vocabulary, columns_of, keys_of
from irp.formats.cells.numerals import Numerals, is_currency, split_unit
from irp.formats.cells.rows import Cell, Row, Sheet, count_numbers, is_nothing, letters, text_of
from irp.formats.messages import placed, quoted
from irp.formats.notes import Notes, abridged
from irp.model import InputError

MAX_LOOSE_LINES = 5000

_LABELS = ("name", "id", "period", "customer", "vehicle")  # columns whose cells need not be numbers


class Kind(NamedTuple):
    """What is being looked for."""

    vocabulary: Vocabulary
    check_length: Callable[["Table"], None]  # refuses a table once it has too many rows
    is_setting: Callable[[Sequence[Cell]], bool] = lambda _: False


class Line(NamedTuple):
    """A row that belongs to no table."""

    sheet: Sheet
    row: Row

    @property
    def place(self) -> str:
        return self.sheet.line(self.row)


@dataclass(eq=False)
class Table:
    sheet: Sheet
    header: Row
    columns: Columns
    rows: list[Row] = field(default_factory=list)
    numerals: Numerals = field(default_factory=lambda: Numerals("."))
    _units: dict[int, str] = field(default_factory=dict)

    def heading(self, column: int) -> str:
        return " ".join(text_of(self.header.cell(column)).split()) or f"Column {letters(column)}"

    def line(self, row: Row) -> str:
        return self.sheet.line(row)

    def place(self, row: Row, column: int | str | None) -> str:
        """By the column's position or its key."""
        i = self.columns.single.get(column) if isinstance(column, str) else column
        return self.line(row) if i is None else f"{self.sheet.cell(row, i)}, column {quoted(self.heading(i))}"

    def text(self, row: Row, key: str) -> str:
        return text_of(row.cell(self.columns.single[key])) if key in self.columns.single else ""

    def other_columns(self) -> list[int]:
        """Those that hold something, and mean nothing to us."""
        filled = {i for row in self.rows for i, cell in enumerate(row.cells) if cell != ""}
        return sorted(filled - self.columns.used)

    def number(self, row: Row, column: int) -> float:
        cell = row.cell(column)
        try:
            return self.numerals.read(self._without_unit(cell, column) if isinstance(cell, str) else cell, "The value")
        except InputError as error:
            raise placed(error, self.place(row, column)) from None

    def unit(self, column: int) -> str:
        """The first that the column's cells are written with."""
        if column not in self._units:
            self._units[column] = next(filter(None, (split_unit(text_of(r.cell(column)))[1] for r in self.rows)), "")
        return self._units[column]

    def _without_unit(self, text: str, column: int) -> str:
        amount, unit = split_unit(text)
        if unit and unit != self.unit(column):
            kind = "currency" if is_currency(unit) else "unit"
            raise InputError(f"The {kind} is {quoted(unit)} here and {quoted(self.unit(column))} above: use only one.")
        return amount


def read_tables(top: Top, kind: Kind) -> tuple[list[Table], list[Line]]:
    """The sheet's tables, of which each further one starts with a header of its own, and its other lines."""
    sheet, loose = top.sheet, [row for row in top.above if row.filled]
    if top.header is None:
        return [], [Line(sheet, row) for row in loose]
    tables, after_gap = [Table(sheet, top.header, columns_of(top.header, kind.vocabulary))], False
    for row in chain(top.below, sheet.rows):
        table = tables[-1]
        if row.broken:
            raise InputError(f"Line {row.number}: a quotation mark is not closed at the end of its cell.")
        if not row.filled or row.cells == table.header.cells:
            after_gap = True
        elif _is_header(row, kind.vocabulary):
            tables.append(Table(sheet, row, columns_of(row, kind.vocabulary)))
            after_gap = False
        elif _is_loose(row, table, after_gap) or kind.is_setting(row.filled):
            loose.append(row)
        else:
            table.rows.append(row)
            kind.check_length(table)
            after_gap = False
        if len(loose) + len(tables) > MAX_LOOSE_LINES:
            raise InputError(f"{sheet.line(row)}: more than {MAX_LOOSE_LINES:,} rows do not fit the table's header.")
    for table in tables:
        loose += _cut_off_settings(table, kind)
        _check_width(table)
    return tables, [Line(sheet, row) for row in sorted(loose, key=lambda row: row.number)]


def _is_header(row: Row, vocabulary: Vocabulary) -> bool:
    """A row of data may have a heading or two by chance, such as a customer called "Store" and its bare numbers."""
    if count_numbers(row) >= 3 or text_of(row.filled[0]).startswith("#"):
        return False
    keys = keys_of(row, vocabulary)
    return len(keys) >= (4 if count_numbers(row) else 3) and 2 * len(keys) > len(row.filled) - count_numbers(row) > 2


def _is_loose(row: Row, table: Table, after_gap: bool) -> bool:
    numbers = count_numbers(row)
    if text_of(row.cell(0)).startswith("#") and numbers < 3:
        return True  # a name may start with # too, but then the row is full of numbers
    return not numbers or (after_gap and numbers == 1 and 2 * len(row.filled) <= len(table.columns.used))


def _cut_off_settings(table: Table, kind: Kind) -> list[Row]:
    """Settings may stand to the right of the table, beyond an empty column."""
    rows = [table.header, *table.rows]
    filled = {i for row in rows for i, cell in enumerate(row.cells) if cell != ""}
    for start in sorted(i for i in filled if i - 1 not in filled and i > min(filled)):
        beside = [side for row in rows if (side := row._replace(cells=row.cells[start:])).filled]
        if any(kind.is_setting(row.filled) for row in beside):
            table.header, *kept = (row._replace(cells=row.cells[:start]) for row in rows)
            table.columns, table.rows = columns_of(table.header, kind.vocabulary), [row for row in kept if row.filled]
            return beside
    return []


def _check_width(table: Table) -> None:
    width = len(table.header.cells)
    for row in table.rows if table.sheet.separator else ():
        if any(row.cells[width:]):
            cause = ", perhaps from a decimal comma or a comma in a name" if table.sheet.separator == "," else ""
            raise InputError(f"Line {row.number}: there are {len(row.cells)} cells under {width} headings{cause}.")


def share_numerals(tables: Sequence[Table], lines: Iterable[Line]) -> Numerals:
    """One file has one decimal mark, and any of its numbers may show which."""
    cells = [cell for line in lines for cell in line.row.filled[1:2]]
    for table in tables:
        amounts = [column for key in table.columns.keys - set(_LABELS) for column in table.columns.of(key)]
        cells += (row.cell(column) for row in table.rows for column in amounts)
    texts = (split_unit(cell)[0] for cell in cells if isinstance(cell, str) and not is_nothing(cell))
    numerals = Numerals.of(texts, point_is_usual=tables[0].sheet.separator != ";")
    for table in tables:
        table.numerals = numerals
    return numerals


def ignored_lines(lines: Iterable[Line]) -> Notes:
    """A comment in plain words needs no note. One with a number or a value could be meant as a setting."""
    notes = [
        f"{line.place} was ignored: {quoted(words)}."
        for line in lines
        if not re.fullmatch(r"#[^\d:=]*|sep=.?", words := line.row.words)
    ]
    return abridged(notes, "more lines around the table were ignored")
