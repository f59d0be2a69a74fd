"""What a table of places cannot say, such as the horizon and the fleet, in rows of their own above its header."""

import re
from collections.abc import Collection, Sequence
from typing import Any

from irp.formats.cells.numerals import is_number
from irp.formats.cells.rows import Cell, text_of
from irp.formats.cells.table import Table
from irp.formats.instances.headings import squeezed
from irp.formats.messages import LONGEST_QUOTE, at, quoted
from irp.model import InputError, Instance, Policy
from irp.model.errors import choice, number, whole_number
from irp.model.instance import MAX_PERIODS, MAX_VEHICLES
from irp.model.nodes import LARGEST_AMOUNT

_FIELDS = {
    "title": "name",
    "description": "description",
    "periods": "periods",
    "capacity": "capacity",
    "vehicles": "vehicles",
    "policy": "policy",
    "initial holding": "initial_holding",
    "round distances": "round_distances",
    "cost per km": "cost_per_km",
}
_BY_WORD = {squeezed(label): field for label, field in _FIELDS.items()} | {"vehiclecapacity": "capacity"}
_MOST = {"periods": MAX_PERIODS, "vehicles": MAX_VEHICLES}
_ANSWERS = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}


def settings_rows(instance: Instance) -> list[list[object]]:
    values = {label: getattr(instance, field) for label, field in _FIELDS.items()}
    return [[f"# {label}", _written(value)] for label, value in values.items() if value not in (None, "")]


def _written(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value.value if isinstance(value, Policy) else value


def read_settings(table: Table, given: Collection[str]) -> dict[str, Any]:
    """Those that the user has not `given` otherwise. Any other row above the header is a comment."""
    settings: dict[str, Any] = {}
    for row in table.preamble:
        label, value, beyond, *_ = (*_separated(row.filled), "", "", "")
        field = _BY_WORD.get(squeezed(text_of(label)))
        if field and field not in given and value != "":
            with at(table.line(row)):
                if field in settings or is_number(text_of(beyond)):
                    raise InputError(f"The setting {quoted(label)} has more than one value.")
                settings[field] = _setting(field, value, table)
    return settings


def _separated(cells: Sequence[Cell]) -> Sequence[Cell]:
    """A script that changes a table's separator may leave the comment lines with the old one."""
    found = re.fullmatch(r"(#[\w ]+)[,;\t](\S.*)", text_of(cells[0])) if len(cells) == 1 else None
    return found.groups() if found else cells


def _setting(field: str, cell: Cell, table: Table) -> object:
    text, label = text_of(cell), f"The setting {field.replace('_', ' ')!r}"
    if field in ("name", "description"):
        return text
    if field == "policy":
        return choice(text[:LONGEST_QUOTE], Policy, "The policy", field)
    if field in ("initial_holding", "round_distances"):
        if text.lower() not in _ANSWERS:
            raise InputError(f"{label} must be yes or no, not {quoted(text)}.")
        return _ANSWERS[text.lower()]
    amount = table.numerals.read(cell, label)
    if field in _MOST:
        return whole_number(amount, f"The number of {field}", field, 1, _MOST[field])
    return number(amount, label, field, 0, LARGEST_AMOUNT)
