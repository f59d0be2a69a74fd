"""A table: the rows under a header, and the values in them."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from irp.formats.cells.numerals import PLAIN, Numerals, split_unit
from irp.formats.cells.periods import Period
from irp.formats.cells.rows import MAX_COLUMNS, Cell, Row, Sheet, is_nothing, letters, text_of
from irp.formats.messages import Notes, abridged, placed, quoted
from irp.model import InputError
from irp.model.units import LARGEST_AMOUNT

TOTAL = re.compile(
    r"\b(?:(?:sub|grand)?total(?:s|e|es)?|totaal|toplam|sum|summe|suma|somme|gesamt|razem|average|mean)\b|合計",
    re.IGNORECASE,
)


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
    rows: list[Row] = field(default_factory=list)
    units_row: Row | None = None  # right under the header
    single: dict[str, int] = field(default_factory=dict)  # by key: its column
    series: dict[str, dict[Period, int]] = field(default_factory=dict)  # by key: its column for each period
    numerals: Numerals = field(default_factory=lambda: Numerals("."))
    _numbers: dict[tuple[int, str], float] = field(default_factory=dict)
    _cells: dict[tuple[int, int], list[Cell]] = field(default_factory=dict)
    _units: dict[int, str] = field(default_factory=dict)

    @cached_property
    def headings(self) -> dict[int, str]:
        """Of each column that has a heading or a value. No two are alike, so that the user can choose one."""
        if (width := max(len(row.cells) for row in (self.header, *self.rows))) > MAX_COLUMNS:
            raise InputError(f"The table has more than the limit of {MAX_COLUMNS:,} columns.")
        headings, seen = {}, Counter[str]()
        for i in range(width):
            if (written := " ".join(text_of(self.header.cell(i)).split())) or self.values(i):
                seen[written := written or f"Column {letters(i)}"] += 1
                headings[i] = f"{written} {seen[written]}" if seen[written] > 1 else written
        return headings

    def in_full(self, column: int) -> str:
        """Its heading, with what the row of units says of it in brackets."""
        unit = text_of(self.units_row.cell(column)).strip("()[] ") if self.units_row else ""
        return self.headings[column] if is_nothing(unit) else f"{self.headings[column]} ({unit})"

    @property
    def keys(self) -> set[str]:
        return {*self.single, *self.series}

    def columns(self, *keys: str) -> list[int]:
        single = [self.single[key] for key in keys if key in self.single]
        return single + [column for key in keys for column in self.series.get(key, {}).values()]

    def other_columns(self) -> list[int]:
        """Those that hold something, and mean nothing to us."""
        used = set(self.columns(*self.keys))
        return [i for i in self.headings if i not in used and any(cell != "" for cell in self.cells(i))]

    def cells(self, column: int) -> list[Cell]:
        """The different ones."""
        if (key := (column, len(self.rows))) not in self._cells:
            self._cells[key] = [*dict.fromkeys([r.cells[column] for r in self.rows if column < len(r.cells)])]
        return self._cells[key]

    def values(self, column: int) -> list[str]:
        return [text_of(cell) for cell in self.cells(column) if not is_nothing(cell)]

    def line(self, row: Row) -> str:
        return self.sheet.line(row)

    def place(self, row: Row, column: int | str | None) -> str:
        """By the column's position or its key."""
        i = self.single.get(column) if isinstance(column, str) else column
        return self.line(row) if i is None else f"{self.sheet.cell(row, i)}, column {quoted(self.headings[i])}"

    def text(self, row: Row, key: str) -> str:
        return text_of(row.cell(self.single[key])) if key in self.single else ""

    def number(self, row: Row, column: int) -> float:
        if not isinstance(cell := row.cell(column), str):
            return cell
        if self.numerals.decimal_mark == "." and PLAIN.fullmatch(cell):  # most cells, of which there may be a million
            return float(cell)
        if (column, cell) not in self._numbers:
            amount, unit = split_unit(cell)
            try:
                if unit and unit != self.unit(column):
                    raise InputError(f"The unit is {quoted(unit)} here and {quoted(self.unit(column))} above: use one.")
                self._numbers[column, cell] = self.numerals.read(amount, "The value")
            except InputError as error:
                raise placed(error, self.place(row, column)) from None
        return self._numbers[column, cell]

    def amount(self, row: Row, column: int, what: str) -> float:
        if not 0 <= (amount := self.number(row, column)) <= LARGEST_AMOUNT:
            bound = "at least 0" if amount < 0 else f"at most {LARGEST_AMOUNT:g}"
            raise InputError(f"{self.place(row, column)}: the {what} must be {bound}, not {amount:g}.")
        return amount

    def unit(self, column: int) -> str:
        """The first that the column's cells are written with."""
        if column not in self._units:
            texts = (cell for cell in self.cells(column) if isinstance(cell, str) and not PLAIN.fullmatch(cell))
            self._units[column] = next(filter(None, ("%" * t.endswith("%") or split_unit(t)[1] for t in texts)), "")
        return self._units[column]


def share_numerals(amounts: Sequence[tuple[Table, Iterable[int]]], others: Iterable[Cell] = ()) -> Numerals:
    """One file has one decimal mark, and any number in these columns may show which."""
    texts = {text_of(cell) for cell in others if isinstance(cell, str)}
    for table, columns in amounts:
        texts |= {cell for i in columns for cell in table.cells(i) if isinstance(cell, str)}
    marked = (split_unit(text)[0] for text in texts if not text.isdigit())
    numerals = Numerals.of(marked, point_is_usual=amounts[0][0].sheet.separator != ";")
    for table, _ in amounts:
        table.numerals = numerals
    return numerals


def drop_totals(table: Table, label: str, amounts: list[int], is_entry: Callable[[Row], object], notes: Notes) -> None:
    """Take out the rows that say they are totals, and a last one with no `label` that adds up the others."""
    labels = {cell for i in table.headings for cell in table.cells(i) if isinstance(cell, str) and TOTAL.search(cell)}
    totals = [row for row in table.rows if not labels.isdisjoint(row.cells) and not is_entry(row)]
    numbers = {row.number for row in totals}
    table.rows = [row for row in table.rows if row.number not in numbers]
    if len(table.rows) > 3:
        *above, last = table.rows
        if (not (text := table.text(last, label)) or TOTAL.search(text)) and _adds_up(table, last, above, amounts):
            totals.append(table.rows.pop())
    said = [f"{table.line(row)}, {quoted(row.words)}, was taken as a total, and ignored." for row in totals]
    notes += abridged(said, "more rows were taken as totals")


def _adds_up(table: Table, last: Row, above: list[Row], amounts: list[int]) -> bool:
    columns = [i for i in amounts if not is_nothing(last.cell(i))]
    with suppress(InputError):  # a bad cell gets its message later
        sums = [sum(table.number(row, i) for row in above if not is_nothing(row.cell(i))) for i in columns]
        return any(sums) and all(map(math.isclose, sums, (table.number(last, i) for i in columns)))
    return False


def ignored_lines(lines: Iterable[Line]) -> Notes:
    """A comment in plain words needs no note. One with a number or a value could be meant as a setting."""
    notes = [
        f"{line.place} was ignored: {quoted(words)}."
        for line in lines
        if not re.fullmatch(r"#[^\d:=]*|sep=.?", words := line.row.words)
    ]
    return abridged(notes, "more lines around the table were ignored")
