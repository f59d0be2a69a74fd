"""Rows to and from Excel workbooks."""

import io
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from itertools import repeat
from typing import Any
from zipfile import ZipFile

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange

from irp.formats import archive
from irp.formats.cells.numerals import plain
from irp.formats.cells.rows import MAX_COLUMNS, Cell, Row, Sheet, printable
from irp.formats.cells.strict_excel import as_ordinary, is_strict
from irp.formats.cells.text import MAX_LINES
from irp.formats.messages import quoted
from irp.formats.notes import Notes
from irp.model import InputError

_FORMULA_TAG = re.compile(rb"<(\w+:)?f[ >]")
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})""")
_BOLD = Font(name="Calibri", size=11, bold=True)

# It warns of styles and validation rules that it does not know, and we read only values.
warnings.filterwarnings("ignore", category=UserWarning, module=r"openpyxl\.(reader|styles|worksheet)")

Rows = Sequence[Sequence[object]]


def excel_sheets(data: bytes, notes: Notes) -> list[Sheet]:
    with archive.opened(data) as package:
        if not any(name.endswith("workbook.xml") for name in package.namelist()):
            raise InputError("The file is a zip archive or another kind of document, not an Excel .xlsx workbook.")
        has_formulas = any(_FORMULA_TAG.search(archive.unpacked(package, part)) for part in package.infolist())
        data = as_ordinary(package) if is_strict(package) else data
    with _damage_explained():
        reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=True)
        reader.read()
        formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True) if has_formulas else None
        parts = {sheet.name: link.target for sheet, link in reader.parser.find_sheets()}
        sheets = []
        for sheet in reader.wb.worksheets:
            if sheet.sheet_state != "visible":
                notes.append(f"The sheet {quoted(sheet.title)} is hidden, and was ignored.")
                continue
            shared: list[str] = []
            rows = _rows(sheet, formulas and formulas[sheet.title])
            rows = _unmerged(rows, _merged_ranges(reader.archive, parts[sheet.title]), shared)
            sheets.append(Sheet(rows, sheet.title, one_of_many=len(reader.wb.worksheets) > 1, merged=shared))
        return sheets


def _rows(values: Any, formulas: Any) -> Iterator[Row]:
    with _damage_explained():
        sources = _stored_rows(formulas) if formulas else repeat(())
        for number, (cells, source) in enumerate(zip(_stored_rows(values), sources, strict=False), 1):
            if number > MAX_LINES:
                raise InputError(f"The sheet has more than {MAX_LINES:,} rows.")
            if any(cell.value is not None for cell in cells[MAX_COLUMNS:]):
                raise InputError(f"The sheet {quoted(values.title)} has more than {MAX_COLUMNS:,} columns.")
            pairs = zip(cells[:MAX_COLUMNS], source or cells, strict=False)
            yield Row(number, [_value(cell, formula) for cell, formula in pairs])


def _merged_ranges(package: ZipFile, part: str) -> dict[int, list[CellRange]]:
    """By first row. openpyxl tells them only when it holds a whole sheet in memory, however large."""
    ranges: dict[int, list[CellRange]] = {}
    for match in _MERGED.finditer(archive.unpacked(package, package.getinfo(part))):
        block = CellRange(match[1].decode())
        ranges.setdefault(block.min_row, []).append(block)
    return ranges


def _unmerged(rows: Iterator[Row], ranges: dict[int, list[CellRange]], shared: list[str]) -> Iterator[Row]:
    """A file keeps the value of merged cells in the first alone, but a person sees it in all of them."""
    spreading: dict[int, tuple[Cell, int]] = {}  # by column: the value, and its last row
    for row in rows:
        for block in ranges.get(row.number, ()):
            value = row.cell(block.min_col - 1)
            spreading |= dict.fromkeys(
                range(block.min_col - 1, min(block.max_col, MAX_COLUMNS)), (value, block.max_row)
            )
            if not isinstance(value, str):
                shared.append(block.coord)
        spreading = {column: spread for column, spread in spreading.items() if spread[1] >= row.number}
        if spreading and row.filled:
            columns = range(max(len(row.cells), max(spreading) + 1))
            row = row._replace(cells=[spreading[i][0] if i in spreading else row.cell(i) for i in columns])
        yield row


def _stored_rows(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs state them wrongly
    return iter(sheet.rows)


def _value(cell: Any, formula: Any) -> Cell:
    if cell.value is None:
        # A script saves formulas without their results. Such a cell is not empty, whereas a result of "" is.
        return str(formula.value) if formula.data_type == "f" and cell.data_type == "n" else ""
    if isinstance(cell.value, datetime):
        return str(cell.value).removesuffix(" 00:00:00")
    return float(cell.value) if type(cell.value) in (int, float) else str(cell.value).strip()


@contextmanager
def _damage_explained() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error of its own: damage surfaces as almost any kind
        raise InputError("The Excel workbook is damaged, so open it and save it again.") from error


def rows_to_excel(sheets: Mapping[str, Rows], header_row: int = 0) -> bytes:
    """A sheet for each title, with a bold header that stays in view. `header_row` is the first sheet's."""
    book = openpyxl.Workbook(write_only=True)
    book.properties.creator = "IRP Lab"
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        if header_row == 0:
            sheet.freeze_panes = "A2"
        for column, cells in enumerate(zip(*rows[header_row : header_row + 200], strict=False), 1):
            longest = max(len(cell) if isinstance(cell, str) else 8 for cell in cells)
            sheet.column_dimensions[get_column_letter(column)].width = min(max(longest, 16 * (column == 1)) + 3, 80)
        for number, row in enumerate(rows):
            sheet.append([_cell(sheet, value, bold=number == header_row) for value in row])
        header_row = 0
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _cell(sheet: Any, value: object, *, bold: bool) -> Any:
    if isinstance(value, float):
        cell = WriteOnlyCell(sheet, repr(plain(value)))  # given a float, openpyxl would drop its last digit
        cell.data_type = "n"
    elif isinstance(value, str):
        cell = WriteOnlyCell(sheet, printable(value))
        if cell.data_type != "s":  # it took the text for a formula or an error code
            cell.data_type, cell.quotePrefix = "s", True
    else:
        return value
    if bold:
        cell.font = _BOLD
    return cell
