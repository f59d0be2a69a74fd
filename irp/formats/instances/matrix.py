"""A distance matrix as a table: a square with the places along two sides, or a row for each pair of them."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from irp.formats.cells.csv_files import csv_sheets
from irp.formats.cells.headers import squeezed
from irp.formats.cells.numerals import Numerals, is_number, split_unit
from irp.formats.cells.rows import Cell, Row, Sheet, count_numbers, is_nothing, text_of
from irp.formats.cells.table import Line, ignored_lines
from irp.formats.instances.naming import Naming, spelling
from irp.formats.messages import at, placed, quoted
from irp.formats.notes import Notes, some
from irp.model import InputError, Instance
from irp.model.distances import Floats
from irp.model.errors import number
from irp.model.nodes import LARGEST_AMOUNT
from irp.model.roads import check_matrix_size
from irp.model.wording import counted

TOP_ROWS = 30  # the matrix starts within these

_PAIR_WORDS = (
    r"(?:from|origin|source|start|input)(?:id|name|place|location|node)?",
    r"(?:to|destination|target|end)(?:id|name|place|location|node)?",
    r"(?:road|driving)?(?:distance|dist|length|km|kilomet(?:re|er)s|miles|cost)(?:in)?(?:km|mi|miles)?",
)
_PLAIN_NUMBER = re.compile(r"\d{1,12}(?:\.\d+)?", re.ASCII)
# Only here, since elsewhere "5m" may be five million.
_TRAVEL_UNIT = re.compile(r"(?<=\d)\s*(km|m|mi|miles?|min|mins|minutes?|s|h)\.?$", re.IGNORECASE)


class _Entries(NamedTuple):
    """Some cells of one row of the file: the ways from one node to others."""

    row: Row
    start: int
    ends: Sequence[int]
    columns: Sequence[int]


def _amount_and_unit(text: str) -> tuple[str, str]:
    if _PLAIN_NUMBER.fullmatch(text):
        return text, ""
    amount, unit = split_unit(text)
    if len(amount) <= 100 and (travel := _TRAVEL_UNIT.search(amount)):
        return amount[: travel.start()], travel[1].lower()
    return amount, unit


def _is_value(text: str) -> bool:
    return is_nothing(text) or is_number(_amount_and_unit(text)[0])


def likeliest_csv(text: str, instance: Instance) -> Sheet:
    """Under the right separator, the cells are numbers and names."""
    names = set(map(spelling, instance.names))

    def sense(top: list[Row]) -> int:
        texts = (text_of(cell) for row in top for cell in row.filled[:50])
        return sum(1 if _is_value(each) or spelling(each) in names else -1 for each in texts)

    return max(map(peeked, csv_sheets(text)), key=lambda each: sense(each[1]))[0]


def peeked(sheet: Sheet) -> tuple[Sheet, list[Row]]:
    """The sheet, still unread, and its first rows."""
    top = list(islice((row for row in sheet.rows if row.filled or row.broken), TOP_ROWS))
    return sheet._replace(rows=chain(top, sheet.rows)), top


def looks_like_matrix(top: list[Row]) -> bool:
    rows = top[_first_row(top) :]
    bare = len(rows) > 1 and all(count_numbers(row) == len(row.filled) > 1 for row in rows)
    return bare or has_names_both_ways(top) or any(map(_pair_columns, top))


def has_names_both_ways(top: list[Row]) -> bool:
    rows = top[_first_row(top) :]
    across = {spelling(text_of(cell)) for row in rows[:1] for cell in row.filled}
    return len(across & {spelling(text_of(row.filled[0])) for row in rows[1:] if row.filled}) >= 2


def read_matrix(sheet: Sheet, instance: Instance, notes: Notes) -> Floats:
    check_matrix_size(instance.size)
    rows = [row for row in sheet.rows if row.filled or row.broken]
    if broken := next((row for row in rows if row.broken), None):
        raise InputError(f"{sheet.line(broken)}: a quotation mark is not closed at the end of its cell.")
    pairs = next((i for i, row in enumerate(rows[:TOP_ROWS]) if _pair_columns(row)), None)
    first = _first_row(rows[:TOP_ROWS]) if pairs is None else pairs
    if len(rows) < first + 2:
        raise InputError("A distance matrix needs a row for each place, or for each pair of places.")
    notes += ignored_lines(Line(sheet, row) for row in rows[:first])
    entries = (_square if pairs is None else _pairs)(sheet, rows[first:], instance, notes)
    return _completed(_numbers(sheet, entries, instance, notes), sheet, entries, instance, notes)


def _first_row(top: list[Row]) -> int:
    """Titles are narrow, or one text in merged cells."""
    widest = max((len(row.filled) for row in top), default=0)
    wide = (i for i, row in enumerate(top) if 2 * len(row.filled) > widest and len(set(row.filled)) > 1)
    return next(wide, 0)


def _pair_columns(row: Row) -> list[int]:
    """Of from, to and the distance, if this is the header of such a table."""
    words = [squeezed(text_of(cell)) for cell in row.cells[:20]]
    found = [next((i for i, word in enumerate(words) if re.fullmatch(each, word)), None) for each in _PAIR_WORDS]
    return [i for i in found if i is not None] if None not in found else []


def _pairs(sheet: Sheet, rows: list[Row], instance: Instance, notes: Notes) -> list[_Entries]:
    *ends, distance = _pair_columns(rows[0])
    labels = [[text_of(row.cell(column)) for column in ends] for row in rows[1:]]
    nodes = _nodes(dict.fromkeys(chain.from_iterable(labels)), instance, "entry", notes)
    known = [(row, start, end) for row, (start, end) in zip(rows[1:], labels, strict=True)]
    notes += ignored_lines(Line(sheet, row) for row, start, end in known if not (start and end))
    return [_Entries(row, nodes[a], [nodes[b]], [distance]) for row, a, b in known if a in nodes and b in nodes]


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
    written = [_amount_and_unit(text) for text in set(cells)]
    units = sorted({unit for _, unit in written if unit})
    if len({unit.removesuffix("s") for unit in units}) > 1:
        raise InputError(f"The distances are in {some(units)}, and no unit is converted: use only one.")
    if units and units != ["km"]:
        notes.append(f"The distances are in {quoted(units[0])}. No unit is converted.")
    numerals = Numerals.of((amount for amount, _ in written), point_is_usual=sheet.separator != ";")
    matrix = np.full((instance.size + 1,) * 2, np.nan)
    for row, start, ends, columns in entries:
        for end, column in zip(ends, columns, strict=True):
            if start == end or is_nothing(cell := row.cell(column)):
                continue
            if (value := _usual(cell, numerals)) is None or matrix[start, end] == matrix[start, end] != value:
                with at(sheet.cell(row, column)):
                    value = _unusual(cell, numerals, _way(instance, start, end), matrix[start, end])
            matrix[start, end] = value
    return matrix


def _usual(cell: Cell, numerals: Numerals) -> float | None:
    """A quick way for most cells, since there may be a million."""
    if isinstance(cell, str):
        return float(cell) if numerals.decimal_mark == "." and _PLAIN_NUMBER.fullmatch(cell) else None
    return cell if 0 <= cell <= LARGEST_AMOUNT else None


def _unusual(cell: Cell, numerals: Numerals, way: str, earlier: float) -> float:
    value = numerals.read(_amount_and_unit(cell)[0] if isinstance(cell, str) else cell, way)
    if not np.isnan(earlier) and earlier != value:
        raise InputError(f"{way} is given twice, and the two differ.")
    return number(number(value, way, "distances", 0), way, "distances", 0, LARGEST_AMOUNT)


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
