"""What a file says of each place, gathered from all its rows and sheets. Any of it may still be missing."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from operator import eq

from irp.formats.cells.periods import Period, in_order, period_of
from irp.formats.cells.rows import Row, is_nothing, text_of
from irp.formats.instances.columns import identifying_key
from irp.formats.instances.headings import AMOUNTS, FLOWS, PLACES, period_name_in
from irp.formats.instances.naming import spelling
from irp.formats.instances.sheets import Contents, UprightSupplier, is_suppliers
from irp.formats.messages import quoted
from irp.formats.notes import Notes, some
from irp.formats.tables.reading import Question
from irp.formats.tables.table import Table
from irp.model import InputError
from irp.model.errors import show
from irp.model.instance import MAX_CUSTOMERS, MAX_PERIODS

TOO_MANY = f"The table has more than the limit of {MAX_CUSTOMERS} customers."


@dataclass(eq=False)
class Place:
    name: str
    amounts: dict[str, float] = field(default_factory=dict)
    flows: dict[str, tuple[float, ...]] = field(default_factory=dict)  # the amounts that have a value for each period
    details: dict[str, str] = field(default_factory=dict)
    own_id: tuple[str, str] = ("", "")  # its heading, and its text
    called_supplier: bool = False
    sources: list[tuple[Table, Row]] = field(default_factory=list)

    @property
    def label(self) -> str:
        """By which the user can choose it."""
        return self.name or self.where()

    def values(self, key: str) -> tuple[float, ...]:
        return self.flows.get(key) or ((self.amounts[key],) if key in self.amounts else ())

    def source(self, key: str | None) -> tuple[Table, Row]:
        return next((each for each in self.sources if key in each[0].keys), self.sources[0])

    def where(self, key: str | None = None) -> str:
        if not self.sources:
            return self.name
        table, row = self.source(key)
        return table.place(row, key)


def places_of(contents: Contents, notes: Notes) -> tuple[list[Place], tuple[str, ...]]:
    """With the names of the periods, if they are more than numbers."""
    gathering = _Gathering()
    for table in contents.listing:
        gathering.add_places(table)
    for table in contents.adding:
        gathering.add_columns(table)
    gathering.order_periods(notes)
    gathering.tidy_details(notes)
    return gathering.places, gathering.period_names


class _Gathering:
    def __init__(self) -> None:
        self.places: list[Place] = []
        self.known: dict[tuple[str, str], Place] = {}  # by "id" or "name", and its text
        self.by_period: dict[tuple[Place, str], dict[Period, float]] = {}
        self.periods: dict[str, dict[Period, str]] = {key: {} for key in FLOWS}
        self.in_rows: set[Place] = set()  # those with a row for each period
        self.varying: dict[str, None] = {}  # other columns that differ between the rows of one place
        self.period_names: tuple[str, ...] = ()

    def add_places(self, table: Table) -> None:
        key, others, place = identifying_key(table), _other_columns(table), None
        long = "period" in table.single
        spellings: dict[str, Place] = {}
        for row in table.rows:
            label = table.text(row, key)
            if long and not label and place is None:
                raise InputError(f"{table.place(row, key)}: the name is missing.")
            if label or not long or place is None:  # a name need only stand on the first of its rows
                place = spellings.get(spelling(label)) or self._met_again(table, row, key) or self._new(table, row, key)
                if long:
                    spellings[spelling(label)] = place
            self._take(place, table, row, others)

    def _new(self, table: Table, row: Row, key: str) -> Place:
        if len(self.places) > MAX_CUSTOMERS:
            raise InputError(TOO_MANY)
        called_supplier = isinstance(table, UprightSupplier) or (is_suppliers(table.sheet) and len(table.rows) == 1)
        place = Place(table.text(row, "name") or table.text(row, "id"), called_supplier=called_supplier)
        self.places.append(place)
        for each in {key, "name"}:
            if table.text(row, each):
                self.known.setdefault((each, table.text(row, each)), place)
        if key == "id" and "name" in table.single and table.text(row, "id"):
            place.own_id = self.places[0].own_id[0] or table.headings[table.single["id"]], table.text(row, "id")
        return place

    def _met_again(self, table: Table, row: Row, key: str) -> Place | None:
        """The supplier may head every sheet, but no other place is listed twice."""
        label = table.text(row, key)
        if (place := self.known.get((key, label))) is None:
            return None
        first, first_row = place.sources[0]
        if first is not table and table.text(row, "name") not in ("", place.name):
            return None  # each sheet counts its own ids
        if first is not table and not any(place.values("demand")) and (place, "demand") not in self.by_period:
            return place
        if first.sheet is not table.sheet:
            both = f"{quoted(first.sheet.title)} and {quoted(table.sheet.title)}"
            titles = [first.sheet.title or "", table.sheet.title or ""]
            raise Question(f"The sheets {both} both list {quoted(label)}.", "sheet", titles)
        earlier = first.line(first_row)
        used = f"the {key} {quoted(label)} is already used on {earlier[0].lower()}{earlier[1:]}"
        raise InputError(f"{table.place(row, key)}: {used}.")

    def add_columns(self, table: Table) -> None:
        key, others, place = identifying_key(table), _other_columns(table), None
        names = Counter(spelling(each.name) for each in self.places)
        known = {(kind, spelling(text)): each for (kind, text), each in self.known.items()}
        for row in table.rows:
            if (label := table.text(row, key)) or place is None:
                tries = ((key, label), ("name", table.text(row, "name")), ("id", label), ("name", label))
                spelt = ((kind, spelling(text)) for kind, text in tries)
                kind, text = next((each for each in spelt if each in known), (None, label))
                if kind is None or (kind == "name" and names[text] > 1):
                    count = "several places" if kind else "no place with a position"
                    raise InputError(f"{table.place(row, key)}: the file has {count} called {quoted(label)}.")
                place = known[kind, text]
            self._take(place, table, row, others)

    def _take(self, place: Place, table: Table, row: Row, others: dict[int, str]) -> None:
        if not place.sources or place.sources[-1][0] is not table:
            place.sources.append((table, row))
        first, period = place.sources[-1][1], table.text(row, "period")
        repeated = set() if row is first else {i for i, same in enumerate(map(eq, row.cells, first.cells)) if same}
        for key, column in table.single.items():
            if key in FLOWS and not is_nothing(period):
                self._take_period(place, key, period, table, row)
            elif column not in repeated and key in AMOUNTS:
                _take_amount(place, key, table, row)
        for key, columns in table.series.items():
            self._take_periods(place, key, table, row, columns)
        for column, heading in others.items():
            if (text := text_of(row.cell(column))) and place.details.setdefault(heading, text) != text:
                self.varying[heading] = None

    def _take_period(self, place: Place, key: str, words: str, table: Table, row: Row) -> None:
        if is_nothing(row.cell(table.single[key])):
            return
        amounts = self.by_period.setdefault((place, key), {})
        if (period := period_of(words)) is None:
            raise InputError(f"{table.place(row, 'period')}: {quoted(words)} is not a number, a weekday or a date.")
        if period in amounts:
            raise InputError(f"{table.line(row)}: {quoted(place.name)} already has a {key} for {quoted(words)}.")
        amounts[period] = _flow(table, row, table.single[key], key)
        self.periods[key].setdefault(period, words)
        self.in_rows.add(place)

    def _take_periods(self, place: Place, key: str, table: Table, row: Row, columns: dict[Period, int]) -> None:
        for period, column in columns.items() if row is table.rows[0] else ():
            self.periods[key].setdefault(period, table.headings[column])
        if all(is_nothing(row.cell(column)) for column in columns.values()):
            return
        amounts = {period: _flow(table, row, column, key) for period, column in columns.items()}
        if key in place.amounts or self.by_period.setdefault((place, key), amounts) != amounts:
            raise InputError(f"{table.line(row)}: the {key} is filled in twice, so keep only one of the two.")

    def order_periods(self, notes: Notes) -> None:
        for key, named in self.periods.items():
            if len(named) > MAX_PERIODS:
                raise InputError(f"The table has {key} for more than the limit of {MAX_PERIODS} periods.")
            periods, short = in_order(named, key, notes) if named else [], []
            if periods and periods[0].kind != "number" and not self.period_names:
                self.period_names = tuple(period_name_in(named[period]) for period in periods)
            for place in self.places:
                if (amounts := self.by_period.get((place, key))) is None:
                    continue
                if absent := [named[period] for period in periods if period not in amounts]:
                    if place not in self.in_rows:
                        raise InputError(f"{place.where()}: there is no column {quoted(absent[0])}, as elsewhere.")
                    short.append(place.name)
                if key in place.amounts:
                    raise InputError(f"{place.where(key)}: this {key} has no period, although others of its place do.")
                place.flows[key] = tuple(amounts.get(period, 0.0) for period in periods)
            if short:
                notes.append(f"Some periods have no row for {some(short)}: the {key} there is 0.")

    def tidy_details(self, notes: Notes) -> None:
        for place in self.places:
            for heading in self.varying:
                place.details.pop(heading, None)
        if self.varying:
            notes.append(f"{_columns(self.varying)} from row to row of one place, and could not be kept.")
        kept = list(dict.fromkeys(heading for place in self.places for heading in place.details))
        if kept:
            subject = f"The columns {some(kept)} are" if len(kept) > 1 else f"The column {some(kept)} is"
            notes.append(f"{subject} not used for planning, only kept for the exports.")


def _columns(varying: Iterable[str]) -> str:
    headings = list(varying)
    return f"The columns {some(headings)} change" if len(headings) > 1 else f"The column {some(headings)} changes"


def _other_columns(table: Table) -> dict[int, str]:
    unused_id = table.columns("id") if identifying_key(table) != "id" else []
    return {column: table.headings[column] for column in (*unused_id, *table.other_columns())}


def _take_amount(place: Place, key: str, table: Table, row: Row) -> None:
    if is_nothing(row.cell(table.single[key])):
        return
    amount = table.number(row, table.single[key])
    if place.amounts.setdefault(key, amount) != amount:
        title, other = PLACES.fields[key].title, f"{show(place.amounts[key])} in another row"
        raise InputError(
            f"{table.place(row, key)}: the {title} of {quoted(place.name)} is {show(amount)}, but {other}."
        )


def _flow(table: Table, row: Row, column: int, key: str) -> float:
    if (amount := table.number(row, column)) < 0:
        raise InputError(f"{table.place(row, column)}: the {key} must be at least 0, not {show(amount)}.")
    return amount
