"""What kind of file some bytes are. The content decides, since people rename files."""

from irp.formats.archive import is_archive
from irp.formats.cells.rows import Sheet
from irp.formats.cells.text import decode
from irp.formats.files import check_length
from irp.formats.notes import Notes
from irp.model import InputError

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def text_or_sheets(data: bytes, notes: Notes, encoding: str | None = None) -> str | list[Sheet]:
    check_length(data)
    if data.startswith(_OLD_OFFICE):
        raise InputError("The file is an old .xls workbook or has a password, so save it as a plain .xlsx or .csv.")
    if not is_archive(data):
        return decode(data, notes, encoding)

    from irp.formats.cells.excel_files import excel_sheets  # openpyxl is slow to import

    return excel_sheets(data, notes)


def is_json(text: str) -> bool:
    return text.lstrip().startswith("{")
