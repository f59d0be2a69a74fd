"""The sheets of an Excel workbook."""

import io
import re
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from python_calamine import CalamineWorkbook, CellError, SheetTypeEnum, SheetVisibleEnum

from irp.formats import archive
from irp.formats.cells.rows import MAX_COLUMNS, Cell, Row, Sheet, letters
from irp.formats.messages import Notes, quoted
from irp.model import InputError

MAX_CELLS = 10_000_000  # from A1 to the farthest row and column, since the empty ones take memory too

_FILLED = re.compile(rb'c r="([A-Z]{1,3})(\d{1,7})"[^<>]*(?<!/)>')
_WITHOUT_RESULT = re.compile(
    rb'<c r="([A-Z]{1,3}\d+)"(?![^<>]*t="str")[^<>]*><f[^<>]*>[^<>]*</f>(?:<v ?/>|<v></v>)?</c>'
)


def excel_sheets(data: bytes, notes: Notes) -> list[Sheet]:
    with archive.opened(data) as package:
        if not any(name.endswith("workbook.xml") for name in package.namelist()):
            raise InputError("The file is a zip archive or another kind of document, not an Excel .xlsx workbook.")
        for part in package.infolist():
            _check_cells(archive.unpacked(package, part))
    try:
        return list(_sheets(CalamineWorkbook.from_filelike(io.BytesIO(data)), notes))
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic of its Rust code is no Exception
        raise InputError("The Excel workbook is damaged, so open it and save it again.") from error


def _check_cells(part: bytes) -> None:
    """A script saves formulas without their results, and those would pass for empty cells."""
    if b"<f" in part and (formula := _WITHOUT_RESULT.search(part)):
        raise InputError(f"Cell {formula[1].decode()} has a formula but no result, so open the workbook and save it.")
    if cells := _FILLED.findall(part):
        last = max({column for column, _ in cells}, key=lambda column: (len(column), column))
        width = sum((letter - ord("@")) * 26**place for place, letter in enumerate(reversed(last)))
        height = max(map(int, {row for _, row in cells}))
        if width > MAX_COLUMNS or width * height > MAX_CELLS:
            limits = f"the limit is {MAX_COLUMNS:,} columns and {MAX_CELLS:,} cells"
            raise InputError(f"A sheet reaches to column {last.decode()} and row {height:,}, and {limits}.")


def _sheets(book: CalamineWorkbook, notes: Notes) -> Iterator[Sheet]:
    for about in (about for about in book.sheets_metadata if about.typ == SheetTypeEnum.WorkSheet):
        if about.visible != SheetVisibleEnum.Visible:
            notes.append(f"The sheet {quoted(about.name)} is hidden, and was ignored.")
            continue
        sheet = book.get_sheet_by_name(about.name, load_merged_cells=True)
        grid = [[*map(_cell, row)] for row in sheet.to_python(skip_empty_area=False, preserve_errors=True)]
        merged = _unmerge(grid, sheet.merged_cell_ranges)
        rows = [row for number, cells in enumerate(grid, 1) if (row := Row(number, cells)).filled]
        yield Sheet(rows, about.name, one_of_many=len(book.sheet_names) > 1, merged=merged)


def _cell(value: Any) -> Cell:
    if type(value) in (float, int):
        return float(value)
    if isinstance(value, datetime):
        return str(value).removesuffix(" 00:00:00")
    return value.value if isinstance(value, CellError) else str(value).strip()


def _unmerge(grid: list[list[Cell]], ranges: Any) -> list[str]:
    """A file keeps a merged value in the first cell alone, but a person sees it in all. Returns those of numbers."""
    numbers = []
    for (top, left), (bottom, right) in ranges:
        for value in grid[top][left : left + 1] if top < len(grid) else ():
            for cells in grid[top : bottom + 1]:
                cells[left : right + 1] = [value] * len(cells[left : right + 1])
            if not isinstance(value, str):
                numbers.append(f"{letters(left)}{top + 1}:{letters(right)}{bottom + 1}")
    return numbers
