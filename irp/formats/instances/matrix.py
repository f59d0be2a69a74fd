"""A matrix of distances or durations: a square with the places along two sides, or a row for each pair of them."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from irp.formats.cells.durations import is_bare, is_duration, minutes_of, time_unit_in
from irp.formats.cells.numerals import is_amount
from irp.formats.cells.rows import Row, Sheet, count_numbers, is_nothing, text_of
from irp.formats.instances.naming import Naming, check_everyone, nodes_of, only_node, spelling
from irp.formats.messages import Notes, placed, quoted, some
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
_TIMES = "minutes, min, mins, seconds, hours, (travel/driving/drive) time/duration (min/mins/minutes/s/sec/seconds/h)"
_ENDS = _end("from", "origin", "source", "start", "input"), _end("to", "destination", "target", "end")
DISTANCES = Kind(
    "distance matrix",
    *_ENDS,
    Field("distance", "distance", "How long the way is.", _LENGTHS, "cost, minutes, time, metres, meters", needed=True),
    sheet="Distances",
)
DURATIONS = Kind(
    "table of durations",
    *_ENDS,
    Field("duration", "duration", "How long the drive takes.", _TIMES, fits=is_duration, needed=True),
    sheet="Durations",
)


def looks_like_matrix(sheet: Sheet) -> bool:
    rows = sheet.rows[_first_row(sheet) : TOP_ROWS]
    bare = len(rows) > 1 and all(count_numbers(row) == len(row.filled) > 1 for row in rows)
    return bare or has_names_both_ways(sheet) or _has_pairs(sheet, Layout())


def has_timed_pairs(sheet: Sheet) -> bool:
    header = find_header(sheet._replace(rows=sheet.rows[:TOP_ROWS]), known_to(DURATIONS, Layout()))
    return bool(header and header.keys >= DURATIONS.fields.keys())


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
    return is_nothing(text) or is_amount(text) or is_duration(text)


def _first_row(sheet: Sheet) -> int:
    """Titles are narrow, or one text in merged cells."""
    widths = [len(row.filled) * (len(set(row.filled)) > 1) for row in sheet.rows[:TOP_ROWS]]
    return next((i for i, width in enumerate(widths) if 2 * width > max(widths)), 0)


def read_matrix(
    sheet: Sheet, kind: Kind, instance: Instance, ways: Sequence[Naming], layout: Layout, reading: Reading
) -> Floats:
    """`kind` is DISTANCES or DURATIONS, and `ways` are those in which it may call the places."""
    *_, what = kind.fields
    check_matrix_size(instance.size)
    notes, matrix = reading.notes, [[np.nan] * (instance.size + 1) for _ in instance.nodes]

    def nodes(labels: Iterable[str], part: str) -> dict[str, int]:
        found = nodes_of(labels, ways, notes)
        check_everyone(found, instance, 0, f"The {kind.name} has no {part}", notes)
        return {label: only_node(label, each) for label, each in found.items() if each}

    if _has_pairs(sheet, layout):
        table = only_table([sheet], kind, replace(layout, sheet=None), reading)
        settle(table, kind, layout, reading)
        for key in kind.fields:
            require(table, reading, key)
        legs = [(table.text(row, "from"), table.text(row, "to"), row) for row in table.rows]
        ends, columns = nodes((label for leg in legs for label in leg[:2]), "entry"), table.columns(what)
        entries: Entries = ((ends[a], ends[b], row, columns[0]) for a, b, row in legs if a in ends and b in ends)
    else:
        table, down, across = _square(sheet, kind, instance, ways, layout, reading)
        starts, ends = nodes(down, "row"), nodes(across.values(), "column")
        notes += ignored_lines(Line(sheet, row) for row, label in zip(table.rows, down, strict=True) if not label)
        columns, rows = [i for i, label in across.items() if label in ends], zip(down, table.rows, strict=True)
        entries = ((starts[a], ends[across[i]], row, i) for a, row in rows if a in starts for i in columns)
    share_numerals([(table, columns)])
    read = (_lengths if kind is DISTANCES else _minutes)(table, columns, reading)
    for start, end, row, column in entries:
        if start != end and not is_nothing(row.cell(column)):
            value = read(row, column)
            if matrix[start][end] == matrix[start][end] != value:
                raise InputError(f"{table.line(row)}: the {what} {_way(instance, start, end)} is given twice.")
            matrix[start][end] = value
    return _completed(np.array(matrix), kind, instance, notes)


def _lengths(table: Table, columns: list[int], reading: Reading) -> Callable[[Row, int], float]:
    titles = " ".join([table.sheet.title or "", *reading.taken.get("distance", ())]).lower()
    if units := sorted({*map(table.unit, columns)} - {""} or re.findall(r"miles|minutes|\bmet(?:re|er)s", titles)[:1]):
        if len(units) > 1:
            raise InputError(f"The distances are in {some(units)}, and no unit is converted: use only one.")
        reading.notes += [f"The distances are in {some(units)}. No unit is converted."] * (units != ["km"])
    return lambda row, column: table.amount(row, column, "distance")


def _minutes(table: Table, columns: list[int], reading: Reading) -> Callable[[Row, int], float]:
    """Their unit may stand in the column's heading, in the corner, above the table, or in the sheet's title."""
    corner = table.in_full(columns[0]) if "duration" in table.single else text_of(table.header.cell(0))
    above = (row.words for row in table.sheet.rows[:TOP_ROWS] if row.number < table.header.number)
    unit = next(filter(None, map(time_unit_in, (corner, *above, table.sheet.title or ""))), "")
    if not unit and any(is_bare(cell) and cell not in (0, "0") for cell in table.cells(columns[-1])):
        reading.notes.append("The durations have no unit, and were read as minutes.")

    def minutes(row: Row, column: int) -> float:
        try:
            return minutes_of(row.cell(column), "The duration", unit, table.numerals)
        except InputError as error:
            raise placed(error, table.place(row, column)) from None

    return minutes


def _square(
    sheet: Sheet, kind: Kind, instance: Instance, ways: Sequence[Naming], layout: Layout, reading: Reading
) -> tuple[Table, list[str], dict[int, str]]:
    """Its rows, the label of each, and those of the columns. A side without labels follows the other."""
    chosen = find_header(sheet, lambda _: None, layout.header_row) if layout.header_row else None
    first, count, notes = chosen.first if chosen else _first_row(sheet), instance.size + 1, reading.notes
    if len(rows := sheet.rows[first:]) < 2:
        raise InputError(f"A {kind.name} needs a row for each place, or for each pair of places.")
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
            raise InputError(f"The {kind.name} needs names or ids, or {count} rows in the order of the places.")
        notes.append(f"The {kind.name} has no names, so it follows the instance: the supplier, then the customers.")
        down = list(instance.names if len(set(instance.names)) == count else map(str, range(count)))
        across = dict(enumerate(down, left))
    elif not headed or (in_corner and not named):
        notes.append(f"The {kind.name} has names along one side, and the other follows their order.")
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


def _completed(matrix: Floats, kind: Kind, instance: Instance, notes: Notes) -> Floats:
    """Half a matrix stands for a symmetric one. The other half may be empty, or all zeros."""
    apart = ~np.eye(len(matrix), dtype=bool)
    for given in (~np.isnan(matrix), (matrix > 0) & (len(matrix) > 3)):
        if (given != given.T)[apart].all():
            notes.append(f"The {kind.name} gives each pair in one direction, so the way back is as long.")
            return np.where(given, matrix, matrix.T)
    for start, end in np.argwhere(np.isnan(matrix) & apart).tolist():
        # The last note may tell of a mistyped name, which is the likeliest reason.
        raise InputError(" ".join([f"The {[*kind.fields][-1]} {_way(instance, start, end)} is missing.", *notes[-1:]]))
    return matrix
