"""A distance matrix as a table: a square with the places along two sides, or a row for each pair of them."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from irp.formats.cells.numerals import Numerals, is_amount, is_number, split_unit
from irp.formats.cells.rows import Row, Sheet, count_numbers, is_nothing, text_of
from irp.formats.instances.naming import Naming, spelling
from irp.formats.messages import at, placed, quoted
from irp.formats.notes import Notes, some
from irp.formats.tables.fields import Field, Kind, anything
from irp.formats.tables.finding import find_header, known_to, only_table, show
from irp.formats.tables.matching import require, settle
from irp.formats.tables.reading import Layout, Reading
from irp.formats.tables.table import Line, ignored_lines
from irp.model import InputError, Instance
from irp.model.distances import Floats
from irp.model.errors import number
from irp.model.nodes import LARGEST_AMOUNT
from irp.model.roads import check_matrix_size
from irp.model.wording import counted

TOP_ROWS = 30  # the matrix starts within these


def _end(key: str, about: str, *words: str) -> Field:
    headings = (f"{word} {noun}" for word in (key, *words) for noun in ("", "id", "name", "place", "location", "node"))
    return Field(
        key,
        f"place {key}",
        f"{about}, in a table with a row for each pair.",
        ",".join(headings),
        fits=anything,
        needed=True,
    )


DISTANCES = Kind(
    "distance matrix",
    _end("from", "Where a way starts", "origin", "source", "start", "input"),
    _end("to", "Where a way ends", "destination", "target", "end"),
    Field(
        "distance",
        "distance",
        "How long the way is.",
        "dist, length, km, kilometres, kilometers, miles, distance mi, * distance, * km, * miles",
        "cost, minutes, time, duration, metres, meters, distance m",
        needed=True,
    ),
    sheet="Distances",
)


class _Entries(NamedTuple):
    """Some cells of one row of the file: the ways from one node to others."""

    row: Row
    start: int
    ends: Sequence[int]
    columns: Sequence[int]


def _is_value(text: str) -> bool:
    return is_nothing(text) or is_amount(text)


def looks_like_matrix(sheet: Sheet) -> bool:
    rows = sheet.rows[_first_row(sheet.rows[:TOP_ROWS]) : TOP_ROWS]
    bare = len(rows) > 1 and all(count_numbers(row) == len(row.filled) > 1 for row in rows)
    return bare or has_names_both_ways(sheet) or _has_pairs(sheet, Layout())


def has_names_both_ways(sheet: Sheet) -> bool:
    rows = sheet.rows[_first_row(sheet.rows[:TOP_ROWS]) : TOP_ROWS]
    across = {spelling(text_of(cell)) for row in rows[:1] for cell in row.filled}
    return len(across & {spelling(text_of(row.filled[0])) for row in rows[1:] if row.filled}) >= 2


def _has_pairs(sheet: Sheet, layout: Layout) -> bool:
    """By its headings, or else by a place that starts many rows."""
    header = find_header(sheet._replace(rows=sheet.rows[:TOP_ROWS]), known_to(DISTANCES, layout), layout.header_row)
    worded = sum(len(row.filled) - count_numbers(row) == 2 < len(row.filled) < 9 for row in sheet.rows[:TOP_ROWS])
    return bool(
        header
        and (
            header.keys >= {"from", "to"}
            or any(layout.columns.values())
            or worded > 0.6 * len(sheet.rows[:TOP_ROWS]) > 3
        )
    )


def read_matrix(sheet: Sheet, instance: Instance, layout: Layout, reading: Reading, *, in_order: bool) -> Floats:
    """Unless the instance's file has the places `in_order`, with the supplier first, a matrix has to name them."""
    check_matrix_size(instance.size)
    notes, rows = reading.notes, sheet.rows
    if broken := next((row for row in rows if row.broken), None):
        raise InputError(f"{sheet.line(broken)}: a quotation mark is not closed at the end of its cell.")
    if _has_pairs(sheet, layout):
        entries = _pairs(sheet, instance, layout, reading)
    else:
        header = find_header(sheet, lambda _: None, layout.header_row) if layout.header_row else None
        first = header.first if header else _first_row(rows[:TOP_ROWS])
        show(reading, [sheet], rows[first])
        if len(rows) < first + 2:
            raise InputError("A distance matrix needs a row for each place, or for each pair of places.")
        notes += ignored_lines(Line(sheet, row) for row in rows[:first])
        entries = _square(sheet, rows[first:], instance, notes)
    if not in_order and any(re.search("has no names|matched by number", note) for note in notes):
        raise InputError(
            "The supplier is not the first of the places, so the distance matrix needs their names or ids."
        )
    return _completed(_numbers(sheet, entries, instance, notes), sheet, entries, instance, notes)


def _first_row(top: list[Row]) -> int:
    """Titles are narrow, or one text in merged cells."""
    widest = max((len(row.filled) for row in top), default=0)
    wide = (i for i, row in enumerate(top) if 2 * len(row.filled) > widest and len(set(row.filled)) > 1)
    return next(wide, 0)


def _pairs(sheet: Sheet, instance: Instance, layout: Layout, reading: Reading) -> list[_Entries]:
    table = only_table([sheet], DISTANCES, replace(layout, sheet=None), reading)
    settle(table, DISTANCES, layout, reading)
    for key in DISTANCES.fields:
        require(table, reading, key)
    legs = [(row, table.text(row, "from"), table.text(row, "to")) for row in table.rows]
    nodes = _nodes(dict.fromkeys(label for leg in legs for label in leg[1:]), instance, "entry", reading.notes)
    reading.notes += ignored_lines(Line(sheet, row) for row, start, end in legs if not (start and end))
    column = table.columns("distance")
    return [_Entries(row, nodes[a], [nodes[b]], column) for row, a, b in legs if a in nodes and b in nodes]


def _square(sheet: Sheet, rows: list[Row], instance: Instance, notes: Notes) -> list[_Entries]:
    left = _column_of_names(rows, instance)
    header, *body = rows
    across = {i: text_of(cell) for i, cell in enumerate(header.cells) if cell != ""}
    down = [text_of(row.cell(left)) for row in body]
    naming = Naming.best_for([*across.values(), *down], instance)
    numbers_only = all(_is_value(text) for i, text in across.items() if i != left)
    has_header = not numbers_only or (left not in across and naming.knows_all(list(across.values())))
    has_header |= len(rows) > instance.size + 1 and len(set(down) & set(across.values())) >= instance.size
    if not has_header:
        return _without_header(sheet, rows, left, instance, notes)
    corner = across.get(left, "")
    if not naming.nodes(corner) or list(across.values()).count(corner) > 1:
        across.pop(left, None)
    elif all(map(_is_value, down)) and len(body[0].filled) <= len(across):
        notes.append("The rows of the distance matrix have no names, so they follow the order of its columns.")
        _check_count(body, len(across))
        down = list(across.values())
    else:  # R leaves out the corner
        across = {i + 1: text for i, text in across.items()}
    return _labelled(sheet, body, down, across, instance, notes)


def _column_of_names(rows: list[Row], instance: Instance) -> int:
    """The first, unless another has more of them."""
    names = set(map(spelling, instance.names))
    cells = ((i, cell) for row in rows[1:TOP_ROWS] for i, cell in enumerate(row.cells) if isinstance(cell, str))
    found = Counter(i for i, text in cells if not is_number(text) and spelling(text) in names)
    return max(found, key=found.__getitem__, default=min(row.cells.index(row.filled[0]) for row in rows))


def _without_header(sheet: Sheet, rows: list[Row], left: int, instance: Instance, notes: Notes) -> list[_Entries]:
    _check_count(rows, instance.size + 1)
    labels = [text_of(row.cell(left)) for row in rows]
    if not all(map(_is_value, labels)):
        notes.append("The columns of the distance matrix have no names, so they follow the order of its rows.")
        return _labelled(sheet, rows, labels, dict(enumerate(labels, left + 1)), instance, notes)
    notes.append("The distance matrix has no names, so it follows the instance: the supplier, then the customers.")
    columns = range(left, left + len(rows))
    _check_width(sheet, rows, columns)
    return [_Entries(row, node, range(len(rows)), columns) for node, row in enumerate(rows)]


def _labelled(
    sheet: Sheet, rows: list[Row], down: list[str], across: dict[int, str], instance: Instance, notes: Notes
) -> list[_Entries]:
    remarks: Notes = []
    starts, ends = _nodes(down, instance, "row", remarks), _nodes(across.values(), instance, "column", remarks)
    notes += dict.fromkeys(remarks)
    _check_width(sheet, rows, list(across))
    notes += ignored_lines(Line(sheet, row) for row, label in zip(rows, down, strict=True) if not label)
    columns = [column for column, label in across.items() if label in ends]
    nodes = [ends[across[column]] for column in columns]
    return [_Entries(row, starts[a], nodes, columns) for row, a in zip(rows, down, strict=True) if a in starts]


def _check_count(rows: list[Row], places: int) -> None:
    if len(rows) != places:
        raise InputError(f"Without names, the distance matrix needs {places} rows, one a place, not {len(rows)}.")


def _check_width(sheet: Sheet, rows: list[Row], columns: Sequence[int]) -> None:
    for row in rows:
        if count_numbers(row._replace(cells=row.cells[max(columns) + 1 :])):
            found = counted(len(row.cells) - min(columns), "distance")
            cause = ", perhaps from a decimal comma" if sheet.separator == "," else ""
            raise InputError(f"{sheet.line(row)}: the row has {found} for {len(columns)} places{cause}.")


def _nodes(labels: Iterable[str], instance: Instance, part: str, notes: Notes) -> dict[str, int]:
    """By label. Every place must have exactly one."""
    given = list(filter(None, labels))
    naming, nodes, taken = Naming.best_for(given, instance), dict[str, int](), set[int]()
    for label in given:
        match naming.nodes(label):
            case [node] if node in taken and part != "entry":
                raise InputError(f"The distance matrix has more than one {part} for {quoted(label)}.")
            case [node]:
                nodes[label] = node
                taken.add(node)
            case [_, *_]:
                raise InputError(f"Several places are called {quoted(label)}, so the matrix must go by their ids.")
    unknown = [label for label in given if label not in nodes]
    if missing := [name for node, name in enumerate(instance.names) if node not in taken]:
        instead = f" It has {some(unknown)}, which the instance does not." if unknown else ""
        raise InputError(f"The distance matrix has no {part} for {some(missing)}.{instead}")
    if naming.basis:
        notes.append(f"The distance matrix was matched by {naming.basis}.")
    if unknown:
        notes.append(f"The instance has no place {some(unknown)}, so those distances were not used.")
    return nodes


def _numbers(sheet: Sheet, entries: list[_Entries], instance: Instance, notes: Notes) -> Floats:
    """NaN where the file has nothing."""
    cells = (cell for row, _, _, columns in entries for cell in map(row.cell, columns) if isinstance(cell, str))
    written = {text: split_unit(text, any_unit=True) for text in set(cells)}
    units = sorted({unit for _, unit in written.values() if unit})
    if len({unit.removesuffix("s") for unit in units}) > 1:
        raise InputError(f"The distances are in {some(units)}, and no unit is converted: use only one.")
    if units and units != ["km"]:
        notes.append(f"The distances are in {quoted(units[0])}. No unit is converted.")
    numerals = Numerals.of((amount for amount, _ in written.values()), point_is_usual=sheet.separator != ";")
    matrix = np.full((instance.size + 1,) * 2, np.nan)
    for row, start, ends, columns in entries:
        for end, column in zip(ends, columns, strict=True):
            if start == end or is_nothing(cell := row.cell(column)):
                continue
            try:
                value = numerals.read(written[cell][0], "") if isinstance(cell, str) else cell
            except InputError:
                value = np.nan
            if not 0 <= value <= LARGEST_AMOUNT or matrix[start, end] == matrix[start, end] != value:
                with at(sheet.cell(row, column)):
                    way = _way(instance, start, end)
                    value = numerals.read(written[cell][0] if isinstance(cell, str) else cell, way)
                    number(number(value, way, "distances", 0), way, "distances", 0, LARGEST_AMOUNT)
                    raise InputError(f"{way} is given twice, and the two differ.")
            matrix[start, end] = value
    return matrix


def _way(instance: Instance, start: int, end: int) -> str:
    return f"The distance from {quoted(instance.names[start])} to {quoted(instance.names[end])}"


def _completed(matrix: Floats, sheet: Sheet, entries: list[_Entries], instance: Instance, notes: Notes) -> Floats:
    """Half a matrix stands for a symmetric one. The other half may be empty, or all zeros."""
    apart = ~np.eye(len(matrix), dtype=bool)
    for given in (~np.isnan(matrix), (matrix > 0) & (len(matrix) > 3)):
        if (given != given.T)[apart].all():
            notes.append("The distance matrix gives each pair in one direction, so the way back is as long.")
            return np.where(given, matrix, matrix.T)
    for start, end in np.argwhere(np.isnan(matrix) & apart).tolist():
        row = next((each.row for each in entries if each.start == start and end in each.ends), None)
        missing = InputError(f"{_way(instance, start, end)} is missing.")
        # A mistyped name is the likeliest reason why a list has no row for a pair.
        raise placed(missing, sheet.line(row)) if row else InputError(" ".join([str(missing), *notes[-1:]]))
    return matrix
