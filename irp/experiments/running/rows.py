"""A record as a row of a CSV file, and back, also after a spreadsheet has saved the file again."""

import json
import math
import re
from collections.abc import Mapping
from typing import Any

from irp.experiments.running.records import FAILED, Point, Record
from irp.formats.cells.numerals import Numerals, split_unit
from irp.formats.runs.first_release import ADDED_SETTINGS, ALWAYS_WRITTEN, unwritten_settings
from irp.formats.tables.fields import Field, Kind, anything
from irp.model import Parameters, Policy, Status
from irp.model.parameters import DEFAULT_OPERATORS, SETTINGS

_SETTINGS = tuple(SETTINGS)
_OPTIONAL = tuple(name for name in SETTINGS if name not in ALWAYS_WRITTEN)
_NETWORK = ("customers", "periods", "vehicles", "policy")
_OUTCOME = ("status", "cost", "bound", "seconds", "seconds_to_best", "generations_run")

# `defaults` names the parameters that were left to follow the instance's size or the scope.
# The fingerprint comes last: its length is fixed, so a row that was cut short cannot pass for a whole one.
COLUMNS = ("instance", *_NETWORK, *_SETTINGS, "defaults", *_OUTCOME, "reason", "curve", "version", "fingerprint")
NEEDED_COLUMNS = tuple(column for column in COLUMNS if column not in (*_OPTIONAL, "version"))
FIRST_COLUMNS = tuple(column for column in NEEDED_COLUMNS if column not in ADDED_SETTINGS)  # the first release's
_WORDS = ("policy", "status", *(name for name, setting in SETTINGS.items() if not setting.is_number))
NUMBERS = frozenset(name for name in (*_NETWORK, *_SETTINGS, *_OUTCOME) if name not in _WORDS)
RUNS = Kind("table of runs", *(Field(column, column, "", fits=anything) for column in COLUMNS))

Row = dict[str, str]


def to_row(record: Record) -> Row:
    settings = {name: getattr(record.resolved, name) for name in _SETTINGS}
    defaults = [name for name, value in settings.items() if value != getattr(record.parameters, name)]
    looks_like_a_number = re.fullmatch(r"\d+(e\d+)?", record.fingerprint)
    cells = {
        **{name: getattr(record, name) for name in (*_NETWORK, *_OUTCOME)},
        **settings,
        **{name: _as_text(settings[name] or "") for name in DEFAULT_OPERATORS},
        "instance": _as_text(record.instance),
        "neighbourhoods": " ".join(record.resolved.neighbourhoods) or "none",
        "defaults": " ".join(defaults),
        "reason": _as_text(record.reason),
        "version": _as_text(record.version),
        "curve": json.dumps([point if point.effort else point[:3] for point in record.curve]).replace(" ", ""),
        "fingerprint": f"'{record.fingerprint}" if looks_like_a_number else record.fingerprint,
    }
    return {column: "" if cells[column] is None else str(cells[column]) for column in COLUMNS}


def from_row(row: Mapping[str, str], numerals: Numerals) -> Record:
    """Raises ValueError for a row that is not a whole record."""
    fingerprint = row["fingerprint"].removeprefix("'")
    if not re.fullmatch("[0-9a-f]{16}", fingerprint):
        raise ValueError("its fingerprint is missing or cut short")
    if row["status"] not in (*Status, FAILED):
        raise ValueError(f"{row['status']!r} is not a status")
    numbers = {name: _number(row[name], name, numerals) for name in NUMBERS if row.get(name)}
    resolved = Parameters(**_settings(row, numbers))
    return Record(
        instance=row["instance"].removeprefix("'"),
        fingerprint=fingerprint,
        customers=_count(numbers.get("customers", 0.0)),
        periods=_count(numbers.get("periods", 0.0)),
        vehicles=_count(numbers.get("vehicles", 0.0)),
        policy=Policy(row["policy"]),
        parameters=resolved.replace(**{name: None for name in _SETTINGS if name in row["defaults"].split()}),
        resolved=resolved,
        status=row["status"],
        cost=numbers.get("cost"),
        bound=numbers.get("bound"),
        seconds=numbers.get("seconds") or 0.0,
        seconds_to_best=numbers.get("seconds_to_best"),
        generations_run=_count(numbers.get("generations_run", 0.0)),
        curve=_curve(row["curve"]),
        reason=row["reason"].removeprefix("'"),
        version=row.get("version", "").removeprefix("'"),
    )


def _as_text(text: str) -> str:
    """On one line, and marked so that a spreadsheet does not take it for a formula."""
    text = " ".join(text.split())
    return f"'{text}" if text.startswith(("=", "+", "-", "@", "'")) else text


def _settings(row: Mapping[str, str], numbers: Mapping[str, float]) -> dict[str, Any]:
    """A row without any of the added settings is of the first release."""
    written = any(row.get(name) for name in ADDED_SETTINGS)
    unwritten = {} if written else unwritten_settings(row["algorithm"].lower())
    absent = (*unwritten, *(name for name in _OPTIONAL if not row.get(name)))
    return {
        name: numbers.get(name) if name in NUMBERS else _setting(name, row.get(name, ""))
        for name in _SETTINGS
        if name not in absent
    } | unwritten


def _setting(name: str, cell: str) -> Any:
    if name == "neighbourhoods":
        if not cell:
            raise ValueError("its neighbourhoods are missing")
        return cell
    if SETTINGS[name].kind is bool:
        return cell.lower() == "true"
    return (cell or None) if name in DEFAULT_OPERATORS else cell


def _number(cell: str, name: str, numerals: Numerals) -> float:
    return math.inf if cell == "inf" else numerals.read(split_unit(cell)[0], f"Its {name}")


def _count(amount: float) -> int:
    if not amount.is_integer():
        raise ValueError(f"{amount:g} is not a whole number")
    return int(amount)


def _curve(cell: str) -> tuple[Point, ...]:
    try:
        points = json.loads(cell or "[]")
        return tuple(Point(int(generation), *map(float, rest)) for generation, *rest in points)
    except (TypeError, ValueError, OverflowError):
        raise ValueError("its curve is not a list of generation, seconds and cost") from None
