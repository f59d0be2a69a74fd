"""Reading a CSV file of ours that a spreadsheet may have saved again, or an interruption may have cut short."""

import csv
import io
from collections.abc import Collection
from typing import NamedTuple


class Sheet(NamedTuple):
    header: list[str]
    rows: list[tuple[int, dict[str, str]]]  # each with the number of its line; cells are trimmed, blank rows left out
    unfinished_line: int | None  # the last line, if nothing ends it


def read_sheet(data: bytes, known: Collection[str]) -> Sheet:
    """The `known` columns are found in capitals too. Something that is no CSV at all comes back without a header."""
    text = _decoded(data)
    lines = io.StringIO(text, newline=None).readlines() or [""]
    skipped = int(lines[0].startswith("sep=") and len(lines) > 1)
    delimiter = max(",;\t", key=lines[skipped].count)
    reader = csv.DictReader(lines[skipped:], delimiter=delimiter, restval="", skipinitialspace=True)
    try:
        header = reader.fieldnames = _header([name.strip() for name in reader.fieldnames or ()], known)
        rows = [(reader.line_num + skipped, {name: row[name].strip() for name in header}) for row in reader]
    except csv.Error:
        return Sheet([], [], None)
    filled = [(line, row) for line, row in rows if any(row.values())]
    return Sheet(header, filled, None if text.endswith(("\n", "\r")) else len(lines))


def cell_number(cell: str) -> float | None:
    """With a decimal point or a decimal comma; None for an empty cell."""
    try:
        return float(cell.replace(",", ".")) if cell.strip() else None
    except ValueError:
        raise ValueError(f"{cell!r} is not a number") from None


def _header(names: list[str], known: Collection[str]) -> list[str]:
    """A user's own "Cost", beside our "cost", stays theirs."""
    for place, name in enumerate(names):
        if name.lower() in known and name.lower() not in names:
            names[place] = name.lower()
    return names


def _decoded(data: bytes) -> str:
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        return data.decode("utf-16", errors="replace")
    whole_lines = data[: data.rfind(b"\n") + 1]  # an interruption may have cut the last character in two
    try:
        whole_lines.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")
    return data.decode("utf-8-sig", errors="replace")
