"""Rows to and from Excel workbooks."""

import io
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import repeat
from typing import Any

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from irp.formats import archive
from irp.formats.cells.numerals import plain
from irp.formats.cells.rows import MAX_COLUMNS, Cell, Row, Sheet, printable
from irp.formats.cells.text import MAX_LINES
from irp.model import InputError

_FORMULA_TAG = re.compile(rb"<(\w+:)?f[ >]")
_BOLD = Font(name="Calibri", size=11, bold=True)

# It warns of styles and validation rules that it does not know, and we read only values.
warnings.filterwarnings("ignore", category=UserWarning, module=r"openpyxl\.(reader|styles|worksheet)")

Rows = Sequence[Sequence[object]]


def excel_sheets(data: bytes) -> list[Sheet]:
    with archive.opened(data) as package:
        if not any(name.endswith("workbook.xml") for name in package.namelist()):
            raise InputError("The file is a zip archive or another kind of document, not an Excel .xlsx workbook.")
        has_formulas = any(_FORMULA_TAG.search(archive.unpacked(package, part)) for part in package.infolist())
    with _damage_explained():
        values = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True) if has_formulas else None
        shown = [sheet for sheet in values.worksheets if sheet.sheet_state == "visible"]
        return [Sheet(_rows(sheet, formulas and formulas[sheet.title]), title=sheet.title) for sheet in shown]


def _rows(values: Any, formulas: Any) -> Iterator[Row]:
    with _damage_explained():
        sources = _stored_rows(formulas) if formulas else repeat(())
        for number, (cells, source) in enumerate(zip(_stored_rows(values), sources, strict=False), 1):
            if number > MAX_LINES:
                raise InputError(f"The sheet has more than {MAX_LINES:,} rows.")
            pairs = zip(cells[:MAX_COLUMNS], source or cells, strict=False)
            yield Row(number, [_value(cell, formula) for cell, formula in pairs])


def _stored_rows(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs state them wrongly
    return iter(sheet.rows)


def _value(cell: Any, formula: Any) -> Cell:
    if cell.value is None:
        # A script saves formulas without their results. Such a cell is not empty, whereas a result of "" is.
        return str(formula.value) if formula.data_type == "f" and cell.data_type == "n" else ""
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
    """A sheet for each title, with a bold header that stays in view."""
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
