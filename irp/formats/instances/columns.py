"""Settle what each table's columns mean, and say whatever was guessed or left out."""

import re
from collections.abc import Iterator, Sequence

from irp.formats.cells.headers import squeezed
from irp.formats.cells.numerals import MEASURES, is_number, split_unit
from irp.formats.cells.periods import period_of
from irp.formats.cells.rows import is_nothing
from irp.formats.cells.table import Table
from irp.formats.instances.headings import (
    FLOWS,
    MEANINGS,
    Choices,
    chosen_headings,
    mistyped_flow,
    same_heading,
)
from irp.formats.messages import quoted
from irp.formats.notes import Notes, some
from irp.model import InputError
from irp.model.wording import listed

_QUANTITIES = ("start", "max", "min", "closing", "demand", "production")
_UNIT = re.compile(rf"[(\[]\s*({MEASURES})\b", re.IGNORECASE)
_LONG_SPAN = re.compile(r"%|\b(?:year|annum|annual|yr|p\.a|month|week)", re.IGNORECASE)


def settle_columns(table: Table, choices: Choices, notes: Notes) -> None:
    single, by_period = table.columns.single, table.columns.by_period
    for column in table.other_columns():
        meant = mistyped_flow(table.heading(column))
        if meant and meant.period and meant.key in by_period.keys() - choices.keys():
            if by_period[meant.key].setdefault(meant.period, column) != column:
                continue
            by_period[meant.key] = dict(sorted(by_period[meant.key].items(), key=lambda each: each[1]))
            notes.append(f"The heading {quoted(table.heading(column))} was taken as a typing error for {meant.key}.")
    for key in FLOWS:
        # On its own, "Demand (March)" says where the figure is from.
        if len(by_period.get(key, ())) == 1 and key not in single:
            ((period, column),) = by_period[key].items()
            if period.kind != "number" or period.rank > 1900 or not re.search(r"\d", squeezed(table.heading(column))):
                single[key] = by_period.pop(key)[period]
    if "period" in single and not _is_long(table):
        del single["period"]
    if "closing" in single and "closing" not in choices and not _mostly_numbers(table, "closing"):
        del single["closing"]  # it is the time at which a shop closes


def _mostly_numbers(table: Table, key: str) -> bool:
    texts = [text for row in table.rows if not is_nothing(text := table.text(row, key))]
    return 2 * sum(is_number(split_unit(text)[0]) for text in texts) >= len(texts)


def _is_long(table: Table) -> bool:
    """Has it a row for each customer and period? "Day" may also be the day on which a customer likes to be served."""
    if "demand" not in table.columns.single or not any(period_of(table.text(row, "period")) for row in table.rows):
        return False
    key = identifying_key(table)
    positions: dict[str, set[tuple[str, ...]]] = {}
    for row in table.rows:
        position = tuple(table.text(row, axis) for axis in ("x", "y", "lat", "lon"))
        seen = positions.setdefault(table.text(row, key), set())
        if position in seen or (seen and not any(position)):
            return True
        seen.add(position)
    return False


def identifying_key(table: Table) -> str:
    """In a row for each customer and period, an id that never repeats only numbers the rows."""
    ids = [table.text(row, "id") for row in table.rows if not is_nothing(table.text(row, "id"))]
    numbers_rows = "period" in table.columns.single and len(set(ids)) == len(ids) == len(table.rows)
    return "id" if ids and not (numbers_rows and "name" in table.columns.single) else "name"


def check_choices(choices: Choices, headings: Sequence[str]) -> None:
    for heading in chosen_headings(choices).keys() - set(map(same_heading, headings)):
        raise InputError(f"There is no column {quoted(heading)}: the table has {some(headings)}.", "columns")


def column_notes(tables: Sequence[Table]) -> Iterator[str]:
    units: dict[str, str] = {}
    for table in tables:
        for key in (*_QUANTITIES, "holding"):
            columns = table.columns.of(key)
            if doubtful := [table.heading(i) for i in columns if i in table.columns.doubtful]:
                plural = len(doubtful) > 1
                subject = f"The columns {some(doubtful)} were" if plural else f"The column {some(doubtful)} was"
                yield f"{subject} taken as the {MEANINGS[key]}{' in each period' * plural}."
            for i in columns if key in _QUANTITIES else ():
                written = _UNIT.search(table.heading(i))
                if unit := (written[1].lower() if written else table.unit(i)).removesuffix("s"):
                    units.setdefault(unit, table.heading(i))
        for key in ("holding", *FLOWS):
            if key in table.columns.single and _LONG_SPAN.search(heading := table.heading(table.columns.single[key])):
                each = "the cost of keeping one unit for one period" if key == "holding" else f"the {key} of one period"
                yield f"The column {quoted(heading)} was taken as {each}, without conversion."
    if len(units) > 1:
        mixed = listed(f"{quoted(heading)} is in {unit}" for unit, heading in units.items())
        yield f"No unit is converted, although {mixed}."
