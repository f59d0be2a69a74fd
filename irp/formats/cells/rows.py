"""What CSV files and Excel sheets have in common: numbered rows of cells."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from irp.formats.cells.numerals import is_amount, plain
from irp.formats.messages import quoted

MAX_COLUMNS = 1100  # a little over those of the largest distance matrix

Cell = str | float  # "" is an empty cell; only Excel knows a number from its text

_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NOTHING = {"", "-", "--", "–", "—", "n/a", "n.a.", "na", "#n/a", "<na>", "nan", "null", "none", "nil"}


class Row(NamedTuple):
    number: int  # as an editor or a spreadsheet shows it
    cells: list[Cell]
    broken: bool = False  # by a stray quotation mark

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]

    @property
    def words(self) -> str:
        """The row for a message. Cells that were merged count once."""
        return ", ".join(text for text, _ in groupby(map(text_of, self.filled)))

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


class Sheet(NamedTuple):
    """One sheet of a workbook, or a CSV file, without its empty rows."""

    rows: list[Row]
    title: str | None = None
    separator: str | None = None
    one_of_many: bool = False  # so messages have to name it
    merged: Sequence[str] = ()  # the ranges whose one number was given to every cell

    def line(self, row: Row) -> str:
        return f"Line {row.number}" if self.separator else self.on(f"Row {row.number}")

    def cell(self, row: Row, column: int) -> str:
        return self.line(row) if self.separator else self.on(f"Cell {letters(column)}{row.number}")

    def on(self, place: str) -> str:
        return f"{place} of {quoted(self.title)}" if self.one_of_many else place


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else str(plain(cell))


def is_nothing(cell: Cell) -> bool:
    """Empty, or one of the ways to write that no value applies."""
    return isinstance(cell, str) and cell.lower() in _NOTHING


def count_numbers(row: Row) -> int:
    return sum(not isinstance(cell, str) or is_amount(cell) for cell in row.filled)


def has_number(row: Row) -> bool:
    return any(cell != "" and (not isinstance(cell, str) or is_amount(cell)) for cell in reversed(row.cells))


def printable(text: str) -> str:
    """Without the control characters that no spreadsheet can hold."""
    return _UNPRINTABLE.sub("\ufffd", text)
