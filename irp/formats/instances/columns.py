"""What the columns of a table of places mean, where that depends on the other columns or on the units."""

import re
from collections.abc import Sequence
from itertools import permutations

from irp.formats.cells.numerals import MEASURES, is_amount, is_number
from irp.formats.cells.rows import text_of
from irp.formats.instances.beyond import CLOCK
from irp.formats.instances.headings import PLACES, QUANTITIES, TIMES
from irp.formats.messages import Notes, quoted, some
from irp.formats.tables.fields import squeezed
from irp.formats.tables.matching import Chosen, match
from irp.formats.tables.reading import Question
from irp.formats.tables.table import Table, share_numerals
from irp.model import InputError
from irp.model.wording import listed

_WINDOWS = {"start": "end finish stop", "opening": "closing close closes", "beginning": "end ending"}
_RATE = re.compile(r"(?:/|\bper) ?(?:min|h)", re.IGNORECASE)
_UNIT = re.compile(rf"[(\[]\s*(?:in )?({MEASURES}|days|weeks)\b|(%|\bpercent|\bpct\b)", re.IGNORECASE)
_SAME = {"ton": "t", "tonne": "t", "mt": "t", "litre": "l", "liter": "l", "m3": "m³", "percent": "%", "pct": "%"}
_SIZES = {"kg", "t", "lb", "l", "hl", "kl", "m³", "gal", "bbl"}
_RELATIVE = {"%": "a percentage", "day": "in days", "week": "in weeks"}


def settle_columns(table: Table, chosen: Chosen, notes: Notes, *, our_own: bool) -> list[Question]:
    """In a table that we wrote, our headings have no rivals among the user's."""
    mentioned = {heading.casefold() for names in chosen.values() for heading in names}
    written = (PLACES.fields.keys() & table.headings.values()) - mentioned if our_own else set()
    chosen = {key: [key] for key in written} | dict(chosen)
    plain = {m.key for heading in table.headings.values() if (m := PLACES.meaning(heading)) and m.usual}
    for ours, others in permutations(({"x", "y"}, {"lat", "lon"})):
        if any(map(chosen.get, ours)) or (ours <= plain - chosen.keys() and not others & plain):
            chosen = {key: [] for key in others} | chosen
    match(table, PLACES, short := {"period": list[str]()} | chosen)
    share_numerals([(table, table.columns(*QUANTITIES))])
    hours = [i for i in table.headings if _is_time_of_day(table, i)] + _lookalikes(table)
    if "start" not in chosen and (window := _window(table)):
        both, is_time = [table.headings[i] for i in window], window[0] in hours or _is_time_window(table, *window)
        if is_time is None:
            return [Question(f"The columns {some(both)} may be stocks, or a time window.", "start", [both[0], ""])]
        if is_time:
            notes.append(f"The columns {some(both)} look like a time window or opening hours, which plans ignore.")
            hours += window
    questions = match(table, PLACES, chosen if _has_rows_for_periods(table) else short, reserved=hours)
    if table.keys >= {"x", "y", "lat", "lon"}:
        both = [table.headings[table.single["lat"]], ""]
        questions.append(Question("The table has both x, y and lat, lon, and distances need one pair.", "lat", both))
    for key in (key for key in ("closed", "open_on") if key not in chosen and _may_count_days(table, key)):
        heading = table.headings[table.single[key]]
        questions.append(Question(f"The column {quoted(heading)} may count days, or name periods.", key, [heading, ""]))
    if "start" not in chosen and _is_share(table):
        heading = table.headings[table.single["start"]]
        message = f"The column {quoted(heading)} looks like a percentage, and the maximum does not: use one unit."
        questions.append(Question(message, "start", [heading, ""]))
    return questions


def _is_time_of_day(table: Table, column: int) -> bool:
    """Under "Unloading", 0:15 is a quarter of an hour."""
    meaning = PLACES.meaning(table.headings[column])
    return any(map(CLOCK.fullmatch, table.values(column)[:1])) and not (meaning and meaning.key in TIMES)


def _lookalikes(table: Table) -> list[int]:
    """Columns with one of our headings and another meaning: "Service: Gold", "Open: 8" or "Unloading (l/min)"."""
    columns, found = {squeezed(heading): i for i, heading in table.headings.items()}, []
    for word in columns.keys() & {"service", "loading", "closed", "open"}:
        fits, values = PLACES.fields["open_on" if word == "open" else word].fits, table.values(columns[word])
        if values and not any(fits(text) for text in values if text.lower() != "no"):
            found.append(columns[word])
        elif values and word == "open" and all(map(is_number, values)):
            found += (columns[each] for each in ("open", "closed") if each in columns)
    return found + [i for i in table.columns(*TIMES) if _RATE.search(table.in_full(i))]


def _may_count_days(table: Table, key: str) -> bool:
    """As "Days open: 5" does."""
    if (i := table.single.get(key)) is None or "days" not in squeezed(table.headings[i]):
        return False
    return bool(table.values(i)) and all(map(is_number, table.values(i)))


def _is_share(table: Table) -> bool:
    """Excel holds 45% as 0.45."""
    start, most = (
        [c for i in table.columns(key) for c in table.cells(i) if isinstance(c, float)] for key in ("start", "max")
    )
    return 2 * sum(0 < each < 1 for each in start) >= len(start) > 0 and min(most, default=0) >= 20


def _has_rows_for_periods(table: Table) -> bool:
    """Otherwise "Day" may be the day on which a customer likes to be served."""
    positions: dict[str, set[tuple[str, ...]]] = {}
    for row in table.rows if "demand" in table.single else ():
        position = tuple(table.text(row, axis) for axis in ("x", "y", "lat", "lon"))
        seen = positions.setdefault(table.text(row, "name") or table.text(row, "id"), set())
        if position in seen or (not any(position) and (seen or table.keys & {"x", "lat"})):
            return True
        seen.add(position)
    return False


def _window(table: Table) -> tuple[int, int] | None:
    columns = {squeezed(heading): i for i, heading in table.headings.items() if not _UNIT.search(table.in_full(i))}
    pairs = ((opens, closes) for opens, words in _WINDOWS.items() for closes in words.split())
    return next(((columns[a], columns[b]) for a, b in pairs if a in columns and b in columns), None)


def _is_time_window(table: Table, opens: int, closes: int) -> bool | None:
    """A window closes after it opens, and a stock fits its maximum. None if the values do both, or neither."""
    rows = [row for row in table.rows if all(is_amount(text_of(row.cell(i))) for i in (opens, closes))]
    spans = [(table.number(row, opens), table.number(row, closes)) for row in rows]
    most = [table.number(row, table.single["max"]) if is_amount(table.text(row, "max")) else 1e99 for row in rows]
    fit = "max" in table.single and all(max(span) <= limit for span, limit in zip(spans, most, strict=True))
    rise = any(a < b for a, b in spans) and all(a <= b for a, b in spans)
    return rise if rise != fit else None


def identifying_key(table: Table) -> str:
    """In a row for each customer and period, an id that never repeats only numbers the rows."""
    ids = len(table.values(table.single["id"])) if "id" in table.single else 0
    return "id" if ids and not (table.keys >= {"period", "name"} and ids == len(table.rows)) else "name"


def check_units(tables: Sequence[Table], notes: Notes) -> None:
    units: dict[str, str] = {}
    for table in tables:
        for i in table.columns(*QUANTITIES, "capacity"):
            written = _UNIT.search(heading := table.in_full(i))
            unit = ((written[1] or written[2]).lower() if written else table.unit(i)).removesuffix("s")
            units.setdefault(_SAME.get(unit, unit), heading)
    for unit in units.keys() & _RELATIVE if len(units) > 1 else ():
        other = quoted(next(heading for each, heading in units.items() if each != unit))
        raise InputError(f"The column {quoted(units[unit])} is {_RELATIVE[unit]} and {other} is not: use one unit.")
    if len(mixed := [f"{quoted(heading)} is in {unit}" for unit, heading in units.items() if unit]) > 1:
        if len(units.keys() & _SIZES) > 1:
            raise InputError(f"No unit is converted, so use only one: {listed(mixed)}.")
        notes.append(f"No unit is converted, although {listed(mixed)}.")
