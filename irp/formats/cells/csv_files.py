"""Rows to and from CSV."""

import csv
import io
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from irp.formats.cells.numerals import plain
from irp.formats.cells.rows import Row, Sheet, count_numbers, printable
from irp.formats.cells.text import numbered_lines

SEPARATORS = ";\t|, "  # of two that do as well, the comma is likelier to be a decimal one

# A spreadsheet runs text that starts like a formula, unless an apostrophe comes first. Text that already has such
# apostrophes gets one more, so that taking one off always restores it.
_FORMULA = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")


def csv_sheet(text: str) -> Sheet:
    """Under the separator that sets the most numbers apart. A space also stands within cells, so it counts for less.

    Python's csv.Sniffer and CleverCSV both go wrong on lines of settings above a table.
    """

    first_rows = {separator: list(islice(_rows(text[:300_000], separator), 200)) for separator in SEPARATORS}
    needs_no_spaces = any(_is_table(rows) for separator, rows in first_rows.items() if separator != " ")

    def evidence(separator: str) -> tuple[float, int]:
        rows = first_rows[separator]
        numbers, cells = sum(map(count_numbers, rows)), sum(len(row.cells) for row in rows)
        return (0 if needs_no_spaces else numbers / 3, 0) if separator == " " else (numbers, cells)

    separator = max(SEPARATORS, key=evidence)
    return Sheet(list(_rows(text, separator)), separator=separator)


def _is_table(rows: list[Row]) -> bool:
    """Whether most rows are as wide as a row of headings. Their only numbers may be in names, such as Van 2."""
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    return any(2 * widths[len(row.cells)] > len(rows) + 1 and not count_numbers(row) for row in rows)


def _rows(text: str, separator: str) -> Iterator[Row]:
    text = re.sub(
        rf'(?m)" +(?={re.escape(separator)}|$)', '"', text
    )  # the csv module allows spaces only before a quote
    lines = (line for _, line in numbered_lines(text))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    while True:
        number = reader.line_num + 1
        try:
            cells = [_restored(cell.strip()) if "'" in cell else cell.strip() for cell in next(reader)]
        except csv.Error:
            yield Row(number, [], broken=True)
        except StopIteration:
            return
        else:
            if any(cells):
                yield Row(number, cells)  # type: ignore[arg-type]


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
