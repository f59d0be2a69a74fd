"""Rows to and from CSV."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator

from irp.formats.cells.numerals import plain
from irp.formats.cells.rows import Row, Sheet, printable
from irp.formats.cells.text import numbered_lines

SEPARATORS = ",;\t| "

# A spreadsheet runs text that starts like a formula, unless an apostrophe comes first. Text that already has such
# apostrophes gets one more, so that taking one off always restores it.
_FORMULA = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")


def csv_sheets(text: str) -> list[Sheet]:
    """The text under each possible separator. The header will tell which is right."""
    return [Sheet(_rows(text, separator), separator=separator) for separator in SEPARATORS]


def _rows(text: str, separator: str) -> Iterator[Row]:
    padding = re.compile(rf'" +(?={re.escape(separator)}|$)')  # which the csv module allows only before a quote
    lines = (padding.sub('"', line) for _, line in numbered_lines(text))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    while True:
        number = reader.line_num + 1
        try:
            yield Row(number, [_restored(cell.strip()) for cell in next(reader)])
        except csv.Error:
            yield Row(number, [], broken=True)
        except StopIteration:
            return


def _restored(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _written(value: object) -> object:
    if isinstance(value, str):
        return printable("'" + value if _FORMULA.match(value) else value)
    if isinstance(value, float):
        return "" if math.isnan(value) else plain(value)
    return value


def rows_to_csv(rows: Iterable[Iterable[object]]) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer).writerows(map(_written, row) for row in rows)
    return for_excel(buffer.getvalue())


def for_excel(text: str) -> bytes:
    """Excel needs a mark to see that a file is UTF-8. Plain ASCII goes without, which suits every other reader."""
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="replace")
