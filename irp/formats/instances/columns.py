"""What the columns of a table of places mean, where that depends on the other columns or on the units."""

import re
from collections.abc import Iterator, Sequence

from irp.formats.cells.numerals import MEASURES, is_amount
from irp.formats.cells.rows import is_nothing
from irp.formats.instances.headings import FLOWS, PLACES
from irp.formats.messages import quoted
from irp.formats.notes import Notes, some
from irp.formats.tables.fields import squeezed
from irp.formats.tables.matching import Chosen, match
from irp.formats.tables.reading import Question
from irp.formats.tables.table import Table, share_numerals
from irp.model import InputError
from irp.model.wording import listed

_QUANTITIES = ("start", "max", "min", "closing", *FLOWS)
_WINDOWS = {"start": "end finish stop", "opening": "closing close closes", "beginning": "end ending"}
_UNIT = re.compile(rf"[(\[]\s*({MEASURES})\b|(%|\bpercent|\bpct\b)", re.IGNORECASE)
_SIZES = {
    "%": "%|percent|pct",
    "kg": "kg",
    "t": "t|ton|tonne",
    "lb": "lb",
    "l": "l|litre|liter",
    "gal": "gal",
    "m³": "m[3³]",
}
_YEARLY = re.compile(r"%|\b(?:year|annum|annual|yr|p\.a)", re.IGNORECASE)


def settle_columns(table: Table, chosen: Chosen, notes: Notes, *, our_own: bool) -> list[Question]:
    """In a table that we wrote, our headings have no rivals among the user's."""
    written = {key: [key] for key in PLACES.fields if our_own and key in table.headings.values()}
    mentioned = {heading.casefold() for names in chosen.values() for heading in names}
    chosen = {key: names for key, names in written.items() if key not in mentioned} | dict(chosen)
    for ours, others in ((("x", "y"), ("lat", "lon")), (("lat", "lon"), ("x", "y"))):
        plain = [m.key for heading in table.headings.values() if (m := PLACES.meaning(heading)) and m.usual]
        if any(map(chosen.get, ours)) or (set(ours) <= set(plain) - chosen.keys() and not set(others) & {*plain}):
            chosen = {key: [] for key in others} | chosen
    questions = match(table, PLACES, {"period": []} | chosen)
    if long := _has_rows_for_periods(table):
        questions = match(table, PLACES, chosen)
    share_numerals([(table, table.columns(*_QUANTITIES))])
    if "start" not in chosen and (window := _window(table)):
        is_time, both = _is_time_window(table, *window), [table.headings[i] for i in window]
        if is_time is None:
            return [Question(f"The columns {some(both)} may be stocks, or a time window.", "start", [both[0], ""])]
        if is_time:
            notes.append(f"The columns {some(both)} look like a time window or opening hours, which plans ignore.")
            questions = match(table, PLACES, chosen if long else {"period": []} | chosen, reserved=window)
    if table.keys >= {"x", "y", "lat", "lon"}:
        both = [table.headings[table.single["lat"]], ""]
        questions.append(Question("The table has both x, y and lat, lon, and distances need one pair.", "lat", both))
    # A column "Closing" of clock times is the hour at which a shop closes.
    times = [each for each in questions if each.key == "closing" and re.search(r"\d:\d\d", str(each))]
    return [each for each in questions if each not in times] + list(_yearly(table, chosen))


def _has_rows_for_periods(table: Table) -> bool:
    """Otherwise "Day" may be the day on which a customer likes to be served."""
    positions: dict[str, set[tuple[str, ...]]] = {}
    for row in table.rows if "demand" in table.single else ():
        position = tuple(table.text(row, axis) for axis in ("x", "y", "lat", "lon"))
        seen = positions.setdefault(table.text(row, "name") or table.text(row, "id"), set())
        if position in seen or (positions.keys() - {""} and not any(position) and (seen or table.keys & {"x", "lat"})):
            return True
        seen.add(position)
    return False


def _window(table: Table) -> tuple[int, int] | None:
    columns = {squeezed(heading): i for i, heading in table.headings.items() if not _UNIT.search(heading)}
    pairs = ((opens, closes) for opens, words in _WINDOWS.items() for closes in words.split())
    return next(
        ((columns[opens], columns[closes]) for opens, closes in pairs if {opens, closes} <= columns.keys()), None
    )


def _is_time_window(table: Table, opens: int, closes: int) -> bool | None:
    """A window closes after it opens, and a stock fits its maximum. None if the values do both, or neither."""
    if not all(map(is_amount, table.values(opens))):
        return True if any(":" in text for text in table.values(opens)) else None
    rows = [row for row in table.rows if not is_nothing(row.cell(opens)) and not is_nothing(row.cell(closes))]
    spans = [(table.number(row, opens), table.number(row, closes)) for row in rows]
    most = [table.number(row, table.single["max"]) if is_amount(table.text(row, "max")) else 1e99 for row in rows]
    fit = "max" in table.single and all(max(span) <= limit for span, limit in zip(spans, most, strict=True))
    rise = any(a < b for a, b in spans) and all(a <= b for a, b in spans)
    return rise if rise != fit else None


def _yearly(table: Table, chosen: Chosen) -> Iterator[Question]:
    for key in table.single.keys() & {"holding"} - chosen.keys():
        if _YEARLY.search(heading := table.headings[table.single[key]]):
            message = f"The column {quoted(heading)} would count as the cost of one unit for one period, unconverted."
            yield Question(message, key, [heading, ""])


def identifying_key(table: Table) -> str:
    """In a row for each customer and period, an id that never repeats only numbers the rows."""
    ids = len(table.values(table.single["id"])) if "id" in table.single else 0
    return "id" if ids and not (table.keys >= {"period", "name"} and ids == len(table.rows)) else "name"


def check_units(tables: Sequence[Table], notes: Notes) -> None:
    units: dict[str, str] = {}
    for table in tables:
        for i in table.columns(*_QUANTITIES):
            written = _UNIT.search(heading := table.headings[i])
            unit = ((written[1] or written[2]).lower() if written else table.unit(i)).removesuffix("s")
            if unit := next((size for size, words in _SIZES.items() if re.fullmatch(words, unit)), unit):
                units.setdefault(unit, heading)
            elif "%" in units or i in table.columns("max", "demand"):
                units.setdefault("", heading)
    if "%" in units and len(units) > 1:
        other = quoted(next(heading for unit, heading in units.items() if unit != "%"))
        raise InputError(f"The column {quoted(units['%'])} is a percentage and {other} is not: give both in one unit.")
    mixed = listed([f"{quoted(heading)} is in {unit}" for unit, heading in units.items() if unit] or [""])
    if len(units.keys() & _SIZES) > 1:
        raise InputError(f"No unit is converted, so use only one: {mixed}.")
    if len(units.keys() - {""}) > 1:
        notes.append(f"No unit is converted, although {mixed}.")
