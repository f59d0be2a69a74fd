"""What CSV files and Excel sheets have in common: numbered rows of cells."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from irp.formats.cells.numerals import plain

MAX_COLUMNS = 1000

Cell = str | float  # "" is an empty cell; only Excel knows a number from its text

_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Row(NamedTuple):
    number: int  # as an editor or a spreadsheet shows it
    cells: list[Cell]
    broken: bool = False  # by a stray quotation mark

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


class Sheet(NamedTuple):
    """One sheet of a workbook, or a CSV file as it reads with one separator."""

    rows: Iterator[Row]
    title: str | None = None
    separator: str | None = None


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else str(plain(cell))


def printable(text: str) -> str:
    """Without the control characters that no spreadsheet can hold."""
    return _UNPRINTABLE.sub("\ufffd", text)
