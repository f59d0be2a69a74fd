"""What a table of places cannot say, such as the horizon and the fleet, in lines of their own anywhere around it."""

import re
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from typing import Any, NamedTuple

from irp.formats.cells.durations import (
    is_bare,
    is_duration,
    is_stop_time,
    minutes_of,
    shift_unit,
    stop_minutes,
    time_unit_in,
)
from irp.formats.cells.numerals import Numerals, is_number, split_unit
from irp.formats.cells.rows import Cell, Row, is_nothing, text_of
from irp.formats.instances.words import is_days, value_of
from irp.formats.messages import Notes, at, quoted
from irp.formats.tables.fields import spelt_out, squeezed
from irp.formats.tables.table import Line, Table
from irp.model import InputError, Instance, Units
from irp.model.errors import show
from irp.model.facts import Dimension, Fact, facts_of, stated
from irp.model.labels import LONGEST_UNIT
from irp.model.shorthands import SHORTHANDS

_UNITS = {fact.key: fact for fact in facts_of(Units).values()}
SETTINGS = facts_of(Instance) | _UNITS | SHORTHANDS
_OURS = {squeezed(fact.key): field for field, fact in SETTINGS.items() if field not in SHORTHANDS}
_EVERYDAY = {squeezed(label): field for field, f in SETTINGS.items() for label in spelt_out(f"{f.key},{f.usual}")}
_DAYS = ("closed", "open_on")
_AMOUNTS = [field for field, fact in SETTINGS.items() if fact.is_number]
# A script that changes a table's separator may leave the comment lines with the old one.
_IN_ONE_CELL = re.compile(r"(#[\w ]+)[,;\t](\S.*)|([^:=]+)(?<!\d)[:=]\s*(\S.*)|(\D+)\s(\d.*)", re.DOTALL)


class Said(NamedTuple):
    field: str
    label: str
    value: Cell
    beyond: Cell = ""  # the next cell, unless another setting starts there


def settings_rows(instance: Instance) -> list[list[object]]:
    facts = [each for record in (instance, instance.units) for each in stated(record)]
    of_fleet = ("capacity", "vehicles") if instance.fleet else ()
    cells = [(fact, fact.cell(value)) for fact, value in facts if fact.name not in of_fleet]
    return [[f"# {label_of(fact)}", cell] for fact, cell in cells if cell not in (None, "")]


def label_of(fact: Fact) -> str:
    return fact.key.replace("_", " ")


def is_our_own(lines: Sequence[Line]) -> bool:
    """Did IRP Lab write this table?"""
    return {"# title", "# initial holding", "# round distances"} <= {line.row.cell(0) for line in lines}


def field_of(label: Cell) -> str | None:
    word = squeezed(text_of(label))
    return _OURS.get(word) or _EVERYDAY.get(word)


def is_setting(row: Row) -> bool:
    """Within a table, where a customer could be called "Trucks"."""
    said = _said_in(row.filled[:20]) if _starts_setting(next(filter(None, row.cells), 0)) else []
    return bool(said) and len(row.filled) <= 2 * len(said) + 1 and not is_number(text_of(said[-1].beyond))


@lru_cache(maxsize=4096)
def _starts_setting(cell: Cell) -> bool:
    return isinstance(cell, str) and _take_setting([cell, 0]) is not None


def _said_in(filled: Sequence[Cell]) -> list[Said]:
    """Each label with its value, in the next cell or after a colon. The line has to start with one."""
    cells = [cell for cell, _ in groupby(filled)] if len(filled) > 2 else list(filled)  # merged cells count once
    found: list[Said] = []
    while cells and (said := _take_setting(cells)):
        while said.field in _DAYS and cells and is_days(text_of(cells[0])):  # the commas of "Sat, Sun" made cells
            said = said._replace(value=f"{text_of(said.value)}, {text_of(cells.pop(0))}")
        found.append(said)
    return [*found[:-1], found[-1]._replace(beyond=cells[0])] if found and cells else found


def _take_setting(cells: list[Cell]) -> Said | None:
    text = text_of(cells[0])
    if len(cells) > 1 and (field := field_of(text)):
        several = field == "period_names" and len(cells) > 2  # a cell for each name
        said = Said(field, text, "; ".join(map(text_of, cells[1:])) if several else cells[1])
        del cells[: len(cells) if several else 2]
        return said
    if match := _IN_ONE_CELL.fullmatch(text[:2000]):
        label, value = filter(None, match.groups())
        if (field := field_of(label)) and (field in _AMOUNTS or not match[5]):
            del cells[0]
            return Said(field, text if not match[1] and field not in SHORTHANDS else label, value)
    return None


def read_settings(
    lines: Sequence[Line], numerals: Numerals, given: Collection[str], notes: Notes
) -> tuple[dict[str, Any], list[Line]]:
    """Those that the user has not `given` otherwise, and the lines that hold anything else."""
    settings: dict[str, Any] = {}
    others = []
    for line in _side_by_side(lines):
        found = [said for said in _said_in(line.row.filled) if _is_meant(said, line.sheet.one_of_many)]
        if not found:
            others.append(line)
        for said in (said for said in found if said.field not in given):
            with at(line.place):
                value = _value(said, numerals)
                if settings.setdefault(said.field, value) != value or is_number(text_of(said.beyond)):
                    raise InputError(f"The setting {quoted(said.label)} has more than one value.")
            if SETTINGS[said.field].dimension is Dimension.AMOUNT and split_unit(text_of(said.value))[1]:
                notes.append(f"{line.place}: {quoted(said.value)} was read as {show(value)}. No unit is converted.")
            elif said.field == "shift" and is_bare(said.value) and not time_unit_in(said.label):
                notes.append(f"{line.place}: the shift has no unit, and was read as {show(value)} minutes.")
            elif said.field == "speed" and re.search(r"(?i)mph|miles", f"{said.label} {said.value}"):
                notes.append(f"{line.place}: the speed is in miles, and is not converted. Check the distances' unit.")
        if found and found[-1].beyond != "":
            notes.append(f"{line.place} was ignored from {quoted(text_of(found[-1].beyond))} on.")
    return settings, others


def _side_by_side(lines: Sequence[Line]) -> Iterator[Line]:
    """A row of labels over a row of values becomes a line for each."""
    pending = list(reversed(lines))
    while pending:
        line = pending.pop()
        labels = line.row.filled
        below = pending[-1].row if pending and pending[-1].sheet is line.sheet else None
        ours = len(labels) == 2 and text_of(labels[0]).startswith("# ")  # a title may be "Capacity"
        if below and not ours and len(labels) > 1 and all(map(field_of, labels[:2])) and labels[0] != labels[1]:
            pairs = ([label, below.cell(i)] for i, label in enumerate(line.row.cells) if label != "")
            yield from (Line(line.sheet, Row(below.number, pair)) for pair in pairs)
            pending.pop()
        else:
            yield line


def _is_meant(said: Said, in_workbook: bool) -> bool:
    """ "Days: Monday to Friday" is a remark. After one of our own labels, a bad value is an error.

    Not so in a workbook of several sheets, one of which may explain the labels.
    """
    fact, text = SETTINGS[said.field], text_of(said.value)
    if squeezed(said.label) in _OURS and not in_workbook:
        return True
    if said.field in _UNITS:
        return len(text) <= LONGEST_UNIT and text.isprintable()
    if said.field in _DAYS:  # "Working days: 5" is no period's number
        return is_days(text) and not (said.field == "open_on" and is_number(text))
    if fact.dimension is Dimension.MINUTES:
        return is_duration(text) if said.field == "shift" else is_stop_time(text)
    if fact.is_number:
        return is_number(_bare(said.field, text))
    if fact.kind is bool or fact.choices:
        try:
            value_of(fact, text, said.label)
        except InputError:
            return False
    return True


def _bare(field: str, text: str) -> str:
    """Without the unit of "120 kg" or "4 days"."""
    if units := "|".join(spelt_out(SETTINGS[field].counted_in)).replace(" ", r"\W"):
        return re.sub(rf"\s*(?:{units})$", "", text[:100], flags=re.IGNORECASE)
    return split_unit(text)[0]


def _value(said: Said, numerals: Numerals) -> Any:
    fact, cell = SETTINGS[said.field], said.value
    label = f"The setting {label_of(fact)!r}"
    if not fact.is_number:
        return value_of(fact, text_of(cell), f"The {fact.title}" if fact.choices else label)
    if said.field == "shift":
        amount = minutes_of(cell, label, shift_unit([cell], said.label), numerals)
    elif fact.dimension is Dimension.MINUTES:
        amount = stop_minutes(cell, label, time_unit_in(said.label), numerals)
    else:
        amount = numerals.read(_bare(said.field, cell) if isinstance(cell, str) else cell, label)
    return fact.checked(amount, f"The {fact.title}")


def settings_in_columns(table: Table, known: Collection[str], notes: Notes) -> dict[str, Any]:
    """A column such as "Trucks" with a single number in it, however often. The table then counts it as used."""
    settings = {}
    for column in table.other_columns():
        field, heading = field_of(table.headings[column]), table.headings[column]
        cells = {row.cell(column): row for row in table.rows if not is_nothing(row.cell(column))}
        if field not in _AMOUNTS or field in known or len(cells) != 1:
            continue
        if field in SHORTHANDS or squeezed(heading) == "capacity":  # these are likelier to be about the stores
            continue
        ((cell, row),) = cells.items()
        if is_number(_bare(field, text_of(cell))):
            with at(table.place(row, column)):
                settings[field] = _value(Said(field, heading, cell), table.numerals)
            table.single[field] = column
            notes.append(f"The column {quoted(heading)} was taken as the setting {label_of(SETTINGS[field])!r}.")
    return settings
