"""A history of demand as a table: a row for each customer, a row for each day, or a row for each sale."""

import os
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, groupby, pairwise
from pathlib import PurePath
from statistics import median
from typing import Any, NamedTuple

import numpy as np

from irp.formats.cells.csv_files import rows_to_csv
from irp.formats.cells.numerals import is_amount
from irp.formats.cells.periods import TIME, Period, period_of, with_steps
from irp.formats.cells.rows import Row
from irp.formats.content import content_of, sheets_of
from irp.formats.files import AnyPath, read_file
from irp.formats.instances.headings import DEMAND, ID, NAME
from irp.formats.instances.naming import check_everyone, namings, nodes_of, only_node, spelling
from irp.formats.messages import Notes, quoted, warn
from irp.formats.tables.fields import Field, Kind
from irp.formats.tables.finding import known_to, only_table
from irp.formats.tables.matching import note_unused, require, settle
from irp.formats.tables.reading import Layout, Reading, answered_in_python
from irp.formats.tables.table import Table, drop_totals, share_numerals
from irp.model import InputError, Instance
from irp.model.distances import Floats
from irp.model.instance import MAX_DAYS
from irp.model.wording import counted

DemandSource = AnyPath | Mapping[str, Sequence[float]] | Any  # Any: a DataFrame, without loading pandas

LONGEST_PAUSE = 31  # days. After a longer one, a lone date is likelier to be mistyped

_SOLD = "actual, actuals, sold, units sold, amount, volume, litres, liters, kg, units, tonnes, gallons, crates"
_DAY = Field(
    "period",
    "day",
    "The date or the number of the day, in a table with a row for each day or each sale.",
    "date, * date, timestamp, datetime",
    "day, week, weekday, time",
    period_of,
    shows=lambda text: (day := period_of(text)) and day.kind == "date" and not text.isdigit(),
)
HISTORY = Kind(
    "demand table",
    NAME._replace(about="The customer, in a table with a row for each customer or each sale."),
    ID,
    _DAY,
    DEMAND._replace(possible=f"{DEMAND.possible}, {_SOLD}"),
    Field("month", "month", "Where a date is split into its year, month and day.", fits=period_of),
    Field("year", "year", "Where a date is split into its year, month and day.", fits=str.isdigit),
    sheet="Demand",
)


class _Cell(NamedTuple):
    customer: int
    day: Period
    row: Row
    column: int


def load_demand(source: DemandSource, instance: Instance, layout: Mapping[str, Any] | None = None) -> Floats:
    """[day, node]. Each note on the table is a warning."""
    name, reading = "The demand", Reading()
    if isinstance(source, str | os.PathLike):
        data, name = read_file(source), PurePath(source).name
    elif isinstance(source, Mapping):
        days = max(map(len, source.values()), default=0)
        data = rows_to_csv([_header(days), *([key, *map(float, values)] for key, values in source.items())])
    elif hasattr(source, "to_csv"):
        data = source.to_csv(index=source.index.name is not None or source.index.dtype.kind != "i").encode()
    else:
        raise InputError("The demand must be the path of a table, a DataFrame, or a list for each name.", "demand")
    with answered_in_python("demand_layout"):
        demand = read_demand(data, instance, reading, Layout(**layout or {}))
    warn(reading.notes, name)
    return demand


def demand_rows(instance: Instance, demand: Floats) -> list[list[object]]:
    """As `read_demand` takes them."""
    rows = zip(instance.names[1:], demand[:, 1:].T.tolist(), strict=True)
    return [_header(len(demand)), *([name, *amounts] for name, amounts in rows)]


def _header(days: int) -> list[object]:
    return ["name", *(f"demand_{day}" for day in range(1, days + 1))]


def read_demand(data: bytes, instance: Instance, reading: Reading, layout: Layout | None = None) -> Floats:
    notes, named = reading.notes, dict[Period, str]()
    table, customers = _table(data, instance, reading, layout or Layout())
    if customers:
        cells = list(_by_day(table, customers, instance, named, notes))
    else:
        require(table, reading, "name", "id")
        require(table, reading, "demand")
        if "demand" in table.single:
            require(table, reading, "period", "month")
        cells = list((_by_sale if "demand" in table.single else _by_customer)(table, instance, named, notes))
    if not cells:
        raise InputError("The demand table has a header, but no rows of demand.", "demand")
    note_unused(table, notes, customers)
    place = _calendar(named, notes, in_columns="demand" in table.series)
    demand = np.zeros((min(days := max(place.values()) + 1, MAX_DAYS), instance.size + 1))
    for customer, day, row, column in cells:
        amount = table.amount(row, column, "demand")
        if place[day] < MAX_DAYS:
            demand[place[day], customer] += amount
    given = len({cell[:2] for cell in cells})
    if repeats := len(cells) - given:
        if cells[0].day.kind != "date":
            _check_sums(cells, reading)
        notes.append(f"Amounts for the same customer and day were added up: {counted(repeats, 'such amount')}.")
    if gaps := days * instance.size - given:
        notes.append(f"A customer with no row for a day had no demand on it: {counted(gaps, 'such day')}.")
    if days > MAX_DAYS:
        notes.append(f"The table has {days:,} days, and a simulation takes at most the first {MAX_DAYS}.")
    return demand + 0.0


def _table(data: bytes, instance: Instance, reading: Reading, layout: Layout) -> tuple[Table, list[int]]:
    """With the columns that customers' names head, if it has a row for each day."""
    ways, names = namings(instance), set(map(spelling, instance.names[1:]))

    def is_name(text: str) -> bool:
        return spelling(text) in names and not is_amount(text)

    fields = HISTORY.fields | {"name": HISTORY.fields["name"]._replace(shows=is_name)}
    kind = Kind(HISTORY.name, *fields.values(), sheet=HISTORY.sheet)
    known, sheets = known_to(kind, layout), sheets_of(content_of(data, reading.notes, layout.encoding))
    table = only_table(sheets, kind, layout, reading, lambda t: t if ways[0].nodes(t) or ways[1].nodes(t) else known(t))
    customers = [i for i, h in table.headings.items() if any(any(way.nodes(h)) for way in ways)]
    numbered = all(is_amount(table.headings[i]) for i in customers)  # 1, 2, 3 may also be days
    for i in table.headings.keys() - customers:
        if any(map(is_name, table.values(i)[:1])) or (numbered and known(table.headings[i]) in ("name", "id")):
            customers = []
    unasked = dict.fromkeys(("name", "id", "demand") if customers else ())
    settle(table, kind, replace(layout, columns=unasked | dict(layout.columns)), reading, customers)
    share_numerals([(table, amounts := customers or table.columns("demand"))])
    label = "period" if customers else "name" if "name" in table.single else "id"

    def is_entry(row: Row) -> object:
        return period_of(table.text(row, "period")) if customers else spelling(table.text(row, label)) in names

    drop_totals(table, label, amounts, is_entry, reading.notes)
    return table, customers


def _calendar(named: dict[Period, str], notes: Notes, *, in_columns: bool) -> dict[Period, int]:
    """Each day's place. A date that the table skips is a day without demand, unless its dates are weeks or months."""
    days, steps = with_steps(named, "demand")
    if not steps:
        return {days[0]: 0}
    kind, longest = days[0].kind, max(steps)
    skip = " to ".join(quoted(named[day]) for day in days[steps.index(longest) :][:2])
    lone = longest > max(LONGEST_PAUSE, sum(steps) / 2) and len(steps) > 1
    if lone or (kind == "number" and longest > (1 if in_columns else 7)):
        raise InputError(f"The demand skips from {skip}, so a day is missing or mistyped.")
    if median(steps) >= 6 or kind in ("weekday", "week", "month"):
        notes += ["Each of its weeks or months counts as one day of the simulation."] * (kind != "weekday")
        return {day: place for place, day in enumerate(days)}
    if longest > 1:
        notes.append(f"The demand skips days, as from {skip}. Nothing was sold on those.")
    return dict(zip(days, accumulate(steps, initial=0), strict=True))


def _check_sums(cells: list[_Cell], reading: Reading) -> None:
    """Two Mondays are not one day, nor is day 1 of two weeks or of two months."""
    rivals = [heading for heading in reading.unused if (m := HISTORY.meaning(heading)) and m.key == "period"]
    stretches = [day for day, _ in groupby(cell[:2] for cell in sorted(cells, key=lambda cell: cell.customer))]
    if rivals or len(set(stretches)) < len(stretches):
        raise InputError("The days come round again, so the table needs dates, or days numbered on and in order.")


def _by_customer(table: Table, instance: Instance, named: dict[Period, str], notes: Notes) -> Iterator[_Cell]:
    columns, taken = table.series["demand"], Counter[int]()
    named |= {day: table.headings[column] for day, column in columns.items()}
    for row, label, nodes in (rows := _customers_of(table, instance, notes)):
        if not (waiting := [node for node in nodes if not taken[node]]):  # namesakes take their rows in turn
            raise InputError(f"{table.line(row)}: {quoted(label)} already has a row.")
        yield from (_Cell(waiting[0], day, row, column) for day, column in columns.items())
        taken[waiting[0]] += 1
    for label in (label for _, label, nodes in rows if not all(map(taken.get, nodes))):
        raise InputError(f"Several customers are called {quoted(label)}, so the table needs a row for each.")


def _by_sale(table: Table, instance: Instance, named: dict[Period, str], notes: Notes) -> Iterator[_Cell]:
    for row, label, nodes in _customers_of(table, instance, notes):
        yield _Cell(only_node(label, nodes), _day_of(table, row, named), row, table.single["demand"])


def _by_day(
    table: Table, headed: list[int], instance: Instance, named: dict[Period, str], notes: Notes
) -> Iterator[_Cell]:
    nodes = nodes_of((table.headings[i] for i in {*headed, *table.other_columns()}), namings(instance), notes)
    check_everyone(nodes, instance, 1, "The demand table has no column", [])
    columns = {
        only_node(h, found): i for i, h in table.headings.items() if (found := [*filter(None, nodes.get(h, ()))])
    }
    labels, moments = dict[Period, str](), set[object]()
    days = [_day_of(table, row, labels) for row in table.rows] if table.keys & {"period", "month"} else []
    by_date = days and days[0].kind not in ("weekday", "month")  # those come round again, so the rows' order counts
    if not by_date and 2 * sum(a.rank == b.rank + 1 for a, b in pairwise(days)) > len(days):
        raise InputError("The days run backwards, so put the oldest first, or give their dates.")
    for count, row in enumerate(table.rows):
        day = days[count] if by_date else Period("number", count, count)
        named.setdefault(day, labels.get(day, str(count)))
        time = TIME.search(table.text(row, "period"))
        if (moment := (day, time and time[0])) in moments:
            raise InputError(f"{table.line(row)}: the day {quoted(named[day])} already has a row.")
        moments.add(moment)
        yield from (_Cell(customer, day, row, column) for customer, column in columns.items())


def _day_of(table: Table, row: Row, named: dict[Period, str]) -> Period:
    text = table.text(row, key := "period" if "period" in table.single else "month")
    if "month" in table.single and (key == "month" or (text.isdigit() and len(text) < 3)):
        month, year = period_of(table.text(row, "month")), table.text(row, "year")
        if month and month.kind != "date" and year:
            text = f"{year}-{month.rank + (month.kind == 'month')}-{text if key == 'period' else 1}"
        elif key == "period":
            raise InputError(f"{table.line(row)}: a day of a month needs the month and the year beside it.")
    if not (day := period_of(text)):
        raise InputError(f"{table.place(row, key)}: {quoted(text)} is no day, such as 3 or 2027-03-01.")
    named.setdefault(day, text)
    return day


def _customers_of(table: Table, instance: Instance, notes: Notes) -> list[tuple[Row, str, list[int]]]:
    """The rows that name a customer, each with its label and all the customers of that name."""
    key = "name" if "name" in table.single else "id"
    labels = [table.text(row, key) for row in table.rows]
    if "" in labels:
        raise InputError(f"{table.place(table.rows[labels.index('')], key)}: the customer is missing.")
    nodes = {label: [*filter(None, each)] for label, each in nodes_of(labels, namings(instance), notes).items()}
    check_everyone(nodes, instance, 1, "The demand table has no row", notes)
    return [(row, label, nodes[label]) for row, label in zip(table.rows, labels, strict=True) if nodes[label]]
