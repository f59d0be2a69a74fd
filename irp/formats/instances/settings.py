"""What a table of places cannot say, such as the horizon and the fleet, in lines of their own anywhere around it."""

import re
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from typing import Any, NamedTuple

from irp.formats.cells.numerals import Numerals, is_number, split_unit
from irp.formats.cells.rows import Cell, Row, is_nothing, text_of
from irp.formats.messages import LONGEST_QUOTE, Notes, at, quoted
from irp.formats.tables.fields import squeezed
from irp.formats.tables.table import Line, Table
from irp.model import InputError, Instance, Policy
from irp.model.errors import choice, number, show, whole_number
from irp.model.instance import MAX_PERIODS, MAX_VEHICLES
from irp.model.labels import LONGEST_UNIT, names_text
from irp.model.nodes import LARGEST_AMOUNT

_LABELS = {
    "name": "title",
    "description": "description",
    "periods": "periods",
    "capacity": "capacity",
    "vehicles": "vehicles",
    "policy": "policy",
    "initial_holding": "initial holding",
    "round_distances": "round distances",
    "cost_per_km": "cost per km",
    "period_names": "period names",
    "cost_unit": "cost unit",
    "quantity_unit": "quantity unit",
    "distance_unit": "distance unit",
}
_VEHICLE = "(?:vehicle|truck|van|lorry|lorrie|tanker)"
_COUNT = "(?:(?:numberof|noof|nrof|num|no|nb|n|total|max|available|planning|time)?{0}(?:count|available)?)"
_EVERYDAY = {
    "periods": _COUNT.format("(?:periods|days|weeks|months)") + "|(?:planning|time)?horizon(?:length|days)?",
    "capacity": f"(?:max)?(?:{_VEHICLE}s?(?:capacity|size|load)|load|payload)|capacity(?:per|ofeach|ofa){_VEHICLE}",
    "vehicles": _COUNT.format(f"{_VEHICLE}s") + f"|{_VEHICLE}count|fleet(?:size)?",
    "policy": "(?:delivery|replenishment|inventory)policy",
    "cost_per_km": "(?:transport|driving|travel)?(?:costs?|price|rate)(?:per)?(?:km|kilometre|kilometer)",
    "cost_unit": "currency",
}
_OURS = {squeezed(label): field for field, label in _LABELS.items()}
_AMOUNTS = ("periods", "capacity", "vehicles", "cost_per_km")
_TEXTS = ("name", "description", "period_names")
_UNITS = ("cost_unit", "quantity_unit", "distance_unit")
_COUNTED_IN = {"periods": "days?|periods?", "vehicles": f"{_VEHICLE}s?"}
_MOST = {"periods": MAX_PERIODS, "vehicles": MAX_VEHICLES}
_ANSWERS = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}
_POLICIES = {squeezed(policy.label): policy for policy in Policy}
# A script that changes a table's separator may leave the comment lines with the old one.
_IN_ONE_CELL = re.compile(r"(#[\w ]+)[,;\t](\S.*)|([^:=]+)[:=]\s*(\S.*)|(\D+)\s(\d.*)", re.DOTALL)


class Stated(NamedTuple):
    field: str
    label: str
    value: Cell
    beyond: Cell = ""  # the next cell, unless another setting starts there


def settings_rows(instance: Instance) -> list[list[object]]:
    texts = {f"{kind}_unit": unit for kind, unit in vars(instance.units).items()}
    texts["period_names"] = names_text(instance.period_names)
    values = {label: texts[field] if field in texts else getattr(instance, field) for field, label in _LABELS.items()}
    return [[f"# {label}", _written(value)] for label, value in values.items() if value not in (None, "")]


def _written(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value.value if isinstance(value, Policy) else value


def is_our_own(lines: Sequence[Line]) -> bool:
    """Did IRP Lab write this table?"""
    return {"# title", "# initial holding", "# round distances"} <= {line.row.cell(0) for line in lines}


def field_of(label: Cell) -> str | None:
    word = squeezed(text_of(label))
    return _OURS.get(word) or next((field for field, words in _EVERYDAY.items() if re.fullmatch(words, word)), None)


def is_setting(row: Row) -> bool:
    """Within a table, where a customer could be called "Trucks"."""
    stated = _stated_in(row.filled[:20]) if _starts_setting(next(filter(None, row.cells), 0)) else []
    return bool(stated) and len(row.filled) <= 2 * len(stated) + 1 and not is_number(text_of(stated[-1].beyond))


@lru_cache(maxsize=4096)
def _starts_setting(cell: Cell) -> bool:
    return isinstance(cell, str) and _take_setting([cell, 0]) is not None


def _stated_in(filled: Sequence[Cell]) -> list[Stated]:
    """Each label with its value, in the next cell or after a colon. The line has to start with one."""
    cells = [cell for cell, _ in groupby(filled)] if len(filled) > 2 else list(filled)  # merged cells count once
    found: list[Stated] = []
    while cells and (stated := _take_setting(cells)):
        found.append(stated)
    return [*found[:-1], found[-1]._replace(beyond=cells[0])] if found and cells else found


def _take_setting(cells: list[Cell]) -> Stated | None:
    text = text_of(cells[0])
    if len(cells) > 1 and (field := field_of(text)):
        several = field == "period_names" and len(cells) > 2  # a cell for each name
        stated = Stated(field, text, "; ".join(map(text_of, cells[1:])) if several else cells[1])
        del cells[: len(cells) if several else 2]
        return stated
    if match := _IN_ONE_CELL.fullmatch(text[:2000]):
        label, value = filter(None, match.groups())
        if (field := field_of(label)) and (field in _AMOUNTS or not match[5]):
            del cells[0]
            return Stated(field, text, value) if not match[1] else Stated(field, label, value)
    return None


def read_settings(
    lines: Sequence[Line], numerals: Numerals, given: Collection[str], notes: Notes
) -> tuple[dict[str, Any], list[Line]]:
    """Those that the user has not `given` otherwise, and the lines that hold anything else."""
    settings: dict[str, Any] = {}
    others = []
    for line in _side_by_side(lines):
        found = [stated for stated in _stated_in(line.row.filled) if _is_meant(stated, line.sheet.one_of_many)]
        if not found:
            others.append(line)
        for stated in (stated for stated in found if stated.field not in given):
            with at(line.place):
                value = _value(stated, numerals)
                if settings.setdefault(stated.field, value) != value or is_number(text_of(stated.beyond)):
                    raise InputError(f"The setting {quoted(stated.label)} has more than one value.")
            if stated.field == "capacity" and split_unit(text_of(stated.value))[1]:
                notes.append(f"{line.place}: {quoted(stated.value)} was read as {show(value)}. No unit is converted.")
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


def _is_meant(stated: Stated, in_workbook: bool) -> bool:
    """ "Days: Monday to Friday" is a remark. After one of our own labels, a bad value is an error.

    Not so in a workbook of several sheets, one of which may explain the labels.
    """
    text = text_of(stated.value)
    if (squeezed(stated.label) in _OURS and not in_workbook) or stated.field in _TEXTS:
        return True
    if stated.field in _UNITS:
        return len(text) <= LONGEST_UNIT and text.isprintable()
    if stated.field in _AMOUNTS:
        return is_number(_bare(stated.field, text))
    return text.lower() in (*_ANSWERS, *Policy) or squeezed(text) in _POLICIES


def _bare(field: str, text: str) -> str:
    """Without the unit of "120 kg" or "4 days". Other spans stay, since two weeks may be 2 periods or 14."""
    if field in _COUNTED_IN:
        return re.sub(rf"\s*(?:{_COUNTED_IN[field]})$", "", text[:100], flags=re.IGNORECASE)
    return split_unit(text)[0]


def _value(stated: Stated, numerals: Numerals) -> Any:
    field, cell = stated.field, stated.value
    text, label = text_of(cell), f"The setting {field.replace('_', ' ')!r}"
    if field in (*_TEXTS, *_UNITS):
        return text
    if field == "policy":
        return _POLICIES.get(squeezed(text)) or choice(text[:LONGEST_QUOTE], Policy, "The policy", field)
    if field not in _AMOUNTS:
        if text.lower() not in _ANSWERS:
            raise InputError(f"{label} must be yes or no, not {quoted(text)}.")
        return _ANSWERS[text.lower()]
    amount = numerals.read(_bare(field, cell) if isinstance(cell, str) else cell, label)
    if field in _MOST:
        return whole_number(amount, f"The number of {field}", field, 1, _MOST[field])
    return number(amount, label, field, 0, LARGEST_AMOUNT)


def settings_in_columns(table: Table, known: Collection[str], notes: Notes) -> dict[str, Any]:
    """A column such as "Trucks" with a single number in it, however often. The table then counts it as used."""
    settings = {}
    for column in table.other_columns():
        field, heading = field_of(table.headings[column]), table.headings[column]
        cells = {row.cell(column): row for row in table.rows if not is_nothing(row.cell(column))}
        # A plain "Capacity" is likelier to be a store's.
        if field not in _AMOUNTS or field in known or len(cells) != 1 or squeezed(heading) == "capacity":
            continue
        ((cell, row),) = cells.items()
        if is_number(_bare(field, text_of(cell))):
            with at(table.place(row, column)):
                settings[field] = _value(Stated(field, heading, cell), table.numerals)
            table.single[field] = column
            notes.append(f"The column {quoted(heading)} was taken as the setting {_LABELS[field]!r}.")
    return settings
