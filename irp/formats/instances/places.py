"""What a file says of each place, gathered from all its rows and sheets. Any of it may still be missing."""

from collections import Counter
from dataclasses import dataclass, field
from operator import eq

from irp.formats.cells.durations import stop_minutes, time_unit_in
from irp.formats.cells.periods import Period, in_order, period_of
from irp.formats.cells.rows import Row, is_nothing, text_of
from irp.formats.instances.beyond import product_hint
from irp.formats.instances.columns import identifying_key
from irp.formats.instances.headings import AMOUNTS, FLOWS, PLACES, TEXTS, TIMES, counts_backwards, period_name_in
from irp.formats.instances.naming import spelling
from irp.formats.instances.sheets import TOO_MANY, Contents, is_suppliers
from irp.formats.messages import Notes, at, quoted, some
from irp.formats.tables.reading import Question
from irp.formats.tables.table import Table
from irp.model import InputError
from irp.model.errors import show
from irp.model.instance import MAX_CUSTOMERS, MAX_PERIODS

_NUMBERS = {*AMOUNTS, *TIMES}


@dataclass(eq=False)
class Place:
    name: str
    amounts: dict[str, float] = field(default_factory=dict)
    flows: dict[str, tuple[float, ...]] = field(default_factory=dict)  # the amounts that have a value for each period
    texts: dict[str, str] = field(default_factory=dict)  # of the fields that are not numbers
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
        return (source := self.source(key))[0].place(source[1], key) if self.sources else self.name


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


def sign_degrees(places: list[Place]) -> None:
    """Under "Longitude (°W)", people write New York as 74 or as -74. Either way it lies west."""
    columns: dict[tuple[str, str], list[Place]] = {}
    for place in places:
        for axis in filter(place.amounts.__contains__, "xy"):
            table = place.source(axis)[0]
            columns.setdefault((axis, table.in_full(table.single[axis])), []).append(place)
    for (axis, heading), below in columns.items():
        if counts_backwards(heading, axis) and (positive := [place for place in below if place.amounts[axis] > 0]):
            if any(place.amounts[axis] < 0 for place in below):
                fault = f"the degrees under {quoted(heading)} have both signs, so either could be meant"
                mend = "Write west and south as negative, and take the direction out of the heading"
                raise InputError(f"{positive[0].where(axis)}: {fault}. {mend}.")
            for place in positive:
                place.amounts[axis] *= -1


class _Gathering:
    def __init__(self) -> None:
        self.places: list[Place] = []
        self.known: dict[tuple[str, str], Place] = {}  # by "id" or "name", and its text
        self.by_period: dict[tuple[Place, str], dict[Period, float]] = {}
        self.periods: dict[str, dict[Period, str]] = {key: {} for key in FLOWS}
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
        called_supplier = row.number == table.header.number or (is_suppliers(table.sheet) and len(table.rows) == 1)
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
            titles = [first.sheet.title or "", table.sheet.title or ""]
            raise Question(f"The sheets {some(titles)} both list {quoted(label)}.", "sheet", titles)
        used = f"the {key} {quoted(label)} is already used on {first.line(first_row).split(' of ')[0].lower()}"
        raise InputError(f"{table.place(row, key)}: {used}.{product_hint(table)}")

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
        first, words = place.sources[-1][1], table.text(row, "period")
        repeated = set() if row is first else {i for i, same in enumerate(map(eq, row.cells, first.cells)) if same}
        for key, column in table.single.items():
            if key not in _NUMBERS or (column in repeated and key not in FLOWS) or is_nothing(row.cell(column)):
                continue
            if key in FLOWS and not is_nothing(words):
                self._take_period(place, key, period_of(words), words, row, column)
            elif place.amounts.setdefault(key, amount := _number(table, row, key)) != amount:
                what = f"the {PLACES.fields[key].title} of {quoted(place.name)} is {show(amount)}"
                raise InputError(f"{table.place(row, key)}: {what}, but {show(place.amounts[key])} in another row.")
        for key in (key for key in TEXTS if not is_nothing(table.text(row, key))):
            if place.texts.setdefault(key, text := table.text(row, key)) != text:
                what = f"the {PLACES.fields[key].title} of {quoted(place.name)} is {quoted(text)}"
                raise InputError(f"{table.place(row, key)}: {what}, but {quoted(place.texts[key])} in another row.")
        for key, columns in table.series.items():
            for period, i in columns.items() if not all(is_nothing(row.cell(i)) for i in columns.values()) else ():
                self._take_period(place, key, period, table.headings[i], row, i)
        for column, heading in others.items():
            if (text := text_of(row.cell(column))) and place.details.setdefault(heading, text) != text:
                self.varying[heading] = None

    def _take_period(self, place: Place, key: str, period: Period | None, words: str, row: Row, column: int) -> None:
        table, amounts = place.sources[-1][0], self.by_period.setdefault((place, key), {})
        if period is None:
            raise InputError(f"{table.place(row, 'period')}: {quoted(words)} is not a number, a weekday or a date.")
        amount = table.amount(row, column, key)
        if period in amounts and (amounts[period] != amount or key in table.single):
            hint = product_hint(table)
            raise InputError(f"{table.line(row)}: {quoted(place.name)} already has a {key} for {quoted(words)}.{hint}")
        amounts[period] = amount
        self.periods[key].setdefault(period, words)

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
                    if key in place.source(key)[0].series:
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
            notes.append(f"What stands under {some([*self.varying])} differs between a place's rows, and was not kept.")
        if kept := list(dict.fromkeys(heading for place in self.places for heading in place.details)):
            notes.append(f"What stands under {some(kept)} is not used for planning, only kept for the exports.")


def _number(table: Table, row: Row, key: str) -> float:
    column = table.single[key]
    if key not in TIMES:
        return table.number(row, column)
    with at(table.place(row, column)):
        label, unit = f"The {PLACES.fields[key].title}", time_unit_in(table.in_full(column))
        return stop_minutes(row.cell(column), label, unit, table.numerals)


def _other_columns(table: Table) -> dict[int, str]:
    unused_id = table.columns("id") if identifying_key(table) != "id" else []
    return {column: table.headings[column] for column in (*unused_id, *table.other_columns())}
