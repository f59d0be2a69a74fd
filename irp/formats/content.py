"""The one way from a file's bytes to its text or its sheets. The content decides, since people rename files."""

import re

from irp.formats.archive import is_archive
from irp.formats.cells.csv_files import csv_sheet
from irp.formats.cells.rows import Sheet
from irp.formats.cells.text import decode
from irp.formats.cells.workbooks import excel_sheets
from irp.formats.files import check_length
from irp.formats.messages import Notes
from irp.model import InputError

Content = str | list[Sheet]

_NOT_READ = {
    rb"\xd0\xcf\x11\xe0": "an old .xls workbook or has a password, so save it as a plain .xlsx or .csv",
    rb"(?i)\W{0,9}<(?:!doctype html|html)": "a web page or a report, which is not read",
    rb"\W{0,9}<(?:\?xml|\w+>\s*<)": "XML, which is not read",
    rb"%PDF|\{\\rtf": "a document for printing, which is not read",
    rb"\s*Type\s+\d\s+n\s+\d+\s+l\s+\d": "an instance of production routing (.prp), which is not read",
    rb"\s*(?:[\d.]+[ \t]+){2,3}[\d.]+\s*\n\s*(?:-?[\d.]+[ \t]+){6,}[\d.]+\s*\n\s*(?:-?[\d.]+[ \t]+){9}": (
        "of Coelho's dynamic and stochastic benchmarks, whose format is not read"
    ),
}


def content_of(data: bytes, notes: Notes, encoding: str | None = None) -> Content:
    check_length(data)
    for beginning, what in _NOT_READ.items():
        if re.match(beginning, data[:5000]):
            raise InputError(f"The file is {what}.")
    return excel_sheets(data, notes) if is_archive(data) else decode(data, notes, encoding)


def sheets_of(content: Content) -> list[Sheet]:
    return [csv_sheet(content)] if isinstance(content, str) else content


def is_json(text: str) -> bool:
    return text.lstrip().startswith("{")
