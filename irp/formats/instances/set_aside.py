"""Rows that look like places and are none: totals, and those that are commented out."""

import math
import re
from contextlib import suppress

from irp.formats.cells.rows import Row, is_nothing, text_of
from irp.formats.cells.table import Table
from irp.formats.messages import quoted
from irp.formats.notes import Notes, abridged
from irp.model import InputError

_TOTAL = re.compile(
    r"\b(?:(?:sub|grand)?total(?:s|e|es)?|totaal|toplam|sum|summe|suma|somme|gesamt|razem|average|mean)\b|合計",
    re.IGNORECASE,
)


def set_aside(table: Table, notes: Notes, *, our_own: bool) -> None:
    """Take such rows out of the table. In one of `our_own`, a name may start with anything."""
    marked = [row for row in table.rows if text_of(row.cell(0)).startswith(("#", "//"))]
    all_marked = len(marked) >= max(len(table.rows) - 1, 2)  # a way to write names, with or without the supplier
    kept: list[Row] = []
    said = []
    for row in table.rows:
        first, label = text_of(row.cell(0)), quoted(table.text(row, "name") or row.words)
        if first.startswith(("#", "//")) and not all_marked:
            if not _may_be_name(table, first, our_own):
                said.append(f"{table.line(row)}, {label}, is commented out, and was ignored.")
                continue
            said.append(f"{table.line(row)}, {label}, was read as a place: delete the row to leave it out.")
        elif _is_bare_total(table, row) or _is_total(table, row, kept):
            said.append(f"{table.line(row)}, {label}, was taken as a total, and ignored.")
            continue
        kept.append(row)
    table.rows = kept
    notes += abridged(said, "more rows are totals or start with #")


def _may_be_name(table: Table, first: str, our_own: bool) -> bool:
    return table.columns.single.get("name") == 0 and (our_own or re.match(r"#\d", first) is not None)


def _has_position(table: Table, row: Row) -> bool:
    return any(re.search(r"\d", table.text(row, axis)) for axis in ("x", "y", "lat", "lon"))


def _is_bare_total(table: Table, row: Row) -> bool:
    """Total also sells fuel, but then it has a position."""
    if _has_position(table, row):
        return False
    places_are_elsewhere = not table.columns.keys & {"x", "lat"}
    find = _TOTAL.fullmatch if places_are_elsewhere else _TOTAL.search
    return any(find(cell.strip(": ")) for cell in row.filled[:2] if isinstance(cell, str))


def _is_total(table: Table, row: Row, above: list[Row]) -> bool:
    """With no label, or with its positions added up as well, a total shows in its sums."""
    label = table.text(row, "name") or table.text(row, "id")
    if len(above) < 3 or (label and not _TOTAL.search(label)):
        return False
    if not label and (_has_position(table, row) or table.text(row, "period")):
        return False
    columns = [i for key in ("start", "max", "demand") for i in table.columns.of(key) if not is_nothing(row.cell(i))]
    with suppress(InputError):  # a bad cell gets its message later
        sums = [sum(table.number(each, i) for each in above if not is_nothing(each.cell(i))) for i in columns]
        agree = all(math.isclose(table.number(row, i), total) for i, total in zip(columns, sums, strict=True))
        return agree and any(sums)
    return False
