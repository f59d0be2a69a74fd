"""Rows to an Excel workbook."""

import io
from collections.abc import Mapping, Sequence
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter

from irp.formats.cells.numerals import plain
from irp.formats.cells.rows import printable

_BOLD = Font(name="Calibri", size=11, bold=True)

Rows = Sequence[Sequence[object]]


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
        sheet._writer = WorksheetWriter(sheet, io.BytesIO())  # not a temporary file, which a full disk would break
        sheet._writer.write_top()
        for number, row in enumerate(rows):
            sheet.append([_cell(sheet, value, bold=number == header_row) for value in row])
        header_row = 0
    _FromMemory(book, ZipFile(buffer := io.BytesIO(), "w", ZIP_DEFLATED)).save()
    return buffer.getvalue()


class _FromMemory(ExcelWriter):
    def write_worksheet(self, sheet: Any) -> None:
        sheet.close()
        self._archive.writestr(sheet.path[1:], sheet._writer.read())
        self.manifest.append(sheet)


def _cell(sheet: Any, value: object, *, bold: bool) -> Any:
    if isinstance(value, float) and f"{value:.16g}" != (digits := repr(plain(value))):
        cell = WriteOnlyCell(sheet, digits)  # openpyxl is faster with a float, but gives it just 16 digits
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
