"""A distance matrix as a table: a square with the places along two sides, or a row for each pair of them."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from irp.formats.cells.numerals import is_amount
from irp.formats.cells.rows import Row, Sheet, count_numbers, is_nothing, text_of
from irp.formats.instances.naming import Naming, check_everyone, nodes_of, only_node, spelling
from irp.formats.messages import Notes, quoted, some
from irp.formats.tables.fields import Field, Kind, anything
from irp.formats.tables.finding import check_cells, find_header, known_to, only_table, show
from irp.formats.tables.matching import require, settle
from irp.formats.tables.reading import Layout, Reading
from irp.formats.tables.table import Line, Table, ignored_lines, share_numerals
from irp.model import InputError, Instance
from irp.model.distances import Floats
from irp.model.roads import check_matrix_size

TOP_ROWS = 30  # the matrix starts within these

Entries = Iterable[tuple[int, int, Row, int]]  # from which node to which, and the cell


def _end(key: str, *words: str) -> Field:
    usual = ",".join(f"{word} {noun}" for word in (key, *words) for noun in ("", "id", "name", "place", "node"))
    return Field(key, words[0], "In a table with a row for each pair.", usual, fits=anything, needed=True)


_LENGTHS = "dist, length, km, kilometres, kilometers, miles, distance mi, * distance, * km, * miles"
DISTANCES = Kind(
    "distance matrix",
    _end("from", "origin", "source", "start", "input"),
    _end("to", "destination", "target", "end"),
    Field("distance", "distance", "How long the way is.", _LENGTHS, "cost, minutes, time, metres, meters", needed=True),
    sheet="Distances",
)


def looks_like_matrix(sheet: Sheet) -> bool:
    rows = sheet.rows[_first_row(sheet) : TOP_ROWS]
    bare = len(rows) > 1 and all(count_numbers(row) == len(row.filled) > 1 for row in rows)
    return bare or has_names_both_ways(sheet) or _has_pairs(sheet, Layout())


def has_names_both_ways(sheet: Sheet) -> bool:
    rows = sheet.rows[_first_row(sheet) : TOP_ROWS]
    across = {spelling(text_of(cell)) for row in rows[:1] for cell in row.filled}
    return len(across & {spelling(text_of(row.filled[0])) for row in rows[1:] if row.filled}) >= 2


def _has_pairs(sheet: Sheet, layout: Layout) -> bool:
    """By its headings, or else by two words in most of its rows."""
    top = sheet.rows[:TOP_ROWS]
    header = find_header(sheet._replace(rows=top), known_to(DISTANCES, layout))
    worded = sum(sum(isinstance(c, str) and not _is_value(c) for c in row.cells) == 2 for row in top[1:])
    said = bool(header and header.keys >= {"from", "to"}) or any(layout.columns.values())
    return said or (2 * worded > len(top) and not has_names_both_ways(sheet))


def _is_value(text: str) -> bool:
    return is_nothing(text) or is_amount(text)


def _first_row(sheet: Sheet) -> int:
    """Titles are narrow, or one text in merged cells."""
    widths = [len(row.filled) * (len(set(row.filled)) > 1) for row in sheet.rows[:TOP_ROWS]]
    return next((i for i, width in enumerate(widths) if 2 * width > max(widths)), 0)


def read_matrix(sheet: Sheet, instance: Instance, ways: Sequence[Naming], layout: Layout, reading: Reading) -> Floats:
    """`ways` are those in which it may call the places."""
    check_matrix_size(instance.size)
    notes, matrix = reading.notes, [[np.nan] * (instance.size + 1) for _ in instance.nodes]

    def nodes(labels: Iterable[str], part: str) -> dict[str, int]:
        found = nodes_of(labels, ways, notes)
        check_everyone(found, instance, 0, f"The distance matrix has no {part}", notes)
        return {label: only_node(label, each) for label, each in found.items() if each}

    if _has_pairs(sheet, layout):
        table = only_table([sheet], DISTANCES, replace(layout, sheet=None), reading)
        settle(table, DISTANCES, layout, reading)
        for key in DISTANCES.fields:
            require(table, reading, key)
        legs = [(table.text(row, "from"), table.text(row, "to"), row) for row in table.rows]
        ends, columns = nodes((label for leg in legs for label in leg[:2]), "entry"), table.columns("distance")
        entries: Entries = ((ends[a], ends[b], row, columns[0]) for a, b, row in legs if a in ends and b in ends)
    else:
        table, down, across = _square(sheet, instance, ways, layout, reading)
        starts, ends = nodes(down, "row"), nodes(across.values(), "column")
        notes += ignored_lines(Line(sheet, row) for row, label in zip(table.rows, down, strict=True) if not label)
        columns, rows = [i for i, label in across.items() if label in ends], zip(down, table.rows, strict=True)
        entries = ((starts[a], ends[across[i]], row, i) for a, row in rows if a in starts for i in columns)
    share_numerals([(table, columns)])
    titles = " ".join([sheet.title or "", *reading.taken.get("distance", ())]).lower()
    if units := sorted({*map(table.unit, columns)} - {""} or re.findall(r"miles|minutes|\bmet(?:re|er)s", titles)[:1]):
        if len(units) > 1:
            raise InputError(f"The distances are in {some(units)}, and no unit is converted: use only one.")
        notes += [f"The distances are in {some(units)}. No unit is converted."] * (units != ["km"])
    for start, end, row, column in entries:
        if start != end and not is_nothing(row.cell(column)):
            value = table.amount(row, column, "distance")
            if matrix[start][end] == matrix[start][end] != value:
                raise InputError(f"{table.line(row)}: the distance {_way(instance, start, end)} is given twice.")
            matrix[start][end] = value
    return _completed(np.array(matrix), instance, notes)


def _square(
    sheet: Sheet, instance: Instance, ways: Sequence[Naming], layout: Layout, reading: Reading
) -> tuple[Table, list[str], dict[int, str]]:
    """Its rows, the label of each, and those of the columns. A side without labels follows the other."""
    chosen = find_header(sheet, lambda _: None, layout.header_row) if layout.header_row else None
    first, count, notes = chosen.first if chosen else _first_row(sheet), instance.size + 1, reading.notes
    if len(rows := sheet.rows[first:]) < 2:
        raise InputError("A distance matrix needs a row for each place, or for each pair of places.")
    show(reading, sheet, rows[0])
    notes += ignored_lines(Line(sheet, row) for row in sheet.rows[:first])
    texts = ((i, cell) for row in rows[1:TOP_ROWS] for i, cell in enumerate(row.cells) if isinstance(cell, str))
    named = Counter(i for i, text in texts if not is_amount(text) and any(way.nodes(text) for way in ways))
    left = max(named, key=named.__getitem__, default=min(i for row in rows for i, c in enumerate(row.cells) if c != ""))
    across = {i: text_of(cell) for i, cell in enumerate(rows[0].cells) if cell != ""}
    numbered = left not in across and any(all(map(way.nodes, across.values())) for way in ways)
    headed = chosen or numbered or len(rows) > count or not all(_is_value(t) for i, t in across.items() if i != left)
    table = (
        Table(sheet, rows[0], rows[1:]) if headed else Table(sheet, Row(0, [""] * (left + count + bool(named))), rows)
    )
    down = [text_of(row.cell(left)) for row in table.rows]
    in_corner = [*across.values()].count(across.get(left, "")) == 1 and any(way.nodes(across[left]) for way in ways)
    if not headed and not named:
        if len(rows) != count or len(ways) < 3:
            raise InputError(f"The distance matrix needs names or ids, or {count} rows in the order of the places.")
        notes.append("The distance matrix has no names, so it follows the instance: the supplier, then the customers.")
        down = list(instance.names if len(set(instance.names)) == count else map(str, range(count)))
        across = dict(enumerate(down, left))
    elif not headed or (in_corner and not named):
        notes.append("The distance matrix has names along one side, and the other follows their order.")
        down = [*across.values(), *[""] * len(down)][: len(down)] if headed else down
        across = across if headed else dict(enumerate(down, left + 1))
    elif in_corner:  # R leaves out the corner
        table.header, across = Row(rows[0].number, ["", *rows[0].cells]), {i + 1: text for i, text in across.items()}
    elif re.match(r"(?i)to\b|dest", across.pop(left, "")):
        notes.append("Whatever its corner says, the matrix was read as from each row's place to each column's.")
    check_cells(table, ragged=True)
    return table, down, across


def _way(instance: Instance, start: int, end: int) -> str:
    return f"from {quoted(instance.names[start])} to {quoted(instance.names[end])}"


def _completed(matrix: Floats, instance: Instance, notes: Notes) -> Floats:
    """Half a matrix stands for a symmetric one. The other half may be empty, or all zeros."""
    apart = ~np.eye(len(matrix), dtype=bool)
    for given in (~np.isnan(matrix), (matrix > 0) & (len(matrix) > 3)):
        if (given != given.T)[apart].all():
            notes.append("The distance matrix gives each pair in one direction, so the way back is as long.")
            return np.where(given, matrix, matrix.T)
    for start, end in np.argwhere(np.isnan(matrix) & apart).tolist():
        # The last note may tell of a mistyped name, which is the likeliest reason.
        raise InputError(" ".join([f"The distance {_way(instance, start, end)} is missing.", *notes[-1:]]))
    return matrix
