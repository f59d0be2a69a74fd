"""A plan as a table with a row for each delivery, as we or other programs write it."""

import re
from collections import defaultdict
from collections.abc import Iterator

from irp.formats.cells.headers import FEWEST_KNOWN_COLUMNS, Heading, squeezed, tops_of, word_list
from irp.formats.cells.numerals import is_number
from irp.formats.cells.periods import period_of
from irp.formats.cells.rows import Row, Sheet, is_nothing
from irp.formats.cells.table import Kind, Table, ignored_lines, read_tables, share_numerals
from irp.formats.instances.naming import DEPOT, id_heading
from irp.formats.messages import at, quoted
from irp.formats.notes import Notes, some
from irp.model import InputError, Instance, Plan, Stop
from irp.model.errors import show, whole_number
from irp.model.instance import MAX_CUSTOMERS, MAX_PERIODS
from irp.model.plan import trips
from irp.model.wording import listed

MAX_DELIVERIES = MAX_CUSTOMERS * MAX_PERIODS
OUR_SHEETS = ("Deliveries", "Routes", "Stock", "Costs", "Run")
LABEL_COLUMNS = ("period name", "quantity unit")

_WORDS = word_list(
    plain={
        "period": "day",
        "vehicle": "truck",
        "stop": "position, sequence",
        "customer": "customer number",
        "id": "customer id",
        "name": "customer name",
        "quantity": "qty, amount, delivery",
    },
    likely={
        "period": "period id, period number, day number, t",
        "vehicle": "vehicle id, vehicle number, vehicle no, truck id, truck number, truck no, van, lorry",
        "stop": "stop number, stop no, stop order, stop sequence, seq, visit order",
        "customer": "customer no, node",
        "id": "node id, client id, site id, store id, location id",
        "name": "client, site, store, location, place",
        "quantity": "delivered, quantity delivered, delivered quantity, delivery quantity",
    },
    possible={"vehicle": "route, route id, route number, tour, trip", "stop": "order"},
)
_TOTAL = re.compile(r"(?:sub|grand )?total\b|sum\b", re.IGNORECASE)


def plan_heading(text: str) -> Heading | None:
    return _WORDS.get(squeezed(text))


def plan_from_sheets(sheets: list[Sheet], instance: Instance, notes: Notes) -> Plan:
    tops = sorted(tops_of(sheets, plan_heading), key=lambda top: -len(top.keys))
    if not tops or len(tops[0].keys) < FEWEST_KNOWN_COLUMNS:
        raise InputError("A plan must be JSON, a DIMACS solution, or a table with period, customer and quantity.")
    if len(tops) > 1 and len(tops[1].keys) == len(tops[0].keys):
        titles = f"{quoted(tops[0].sheet.title)} and {quoted(tops[1].sheet.title)}"
        raise InputError(f"The sheets {titles} both have such a table, so hide or remove one of them.")
    (table, *further), lines = read_tables(tops[0], Kind(plan_heading, _check_length))
    if further:
        raise InputError(f"{further[0].line(further[0].header)}: a second table starts here, and a plan is one table.")
    keys = table.columns.keys
    needed = ("period", *(() if keys & {"name", "id"} else ("customer",)), "quantity")
    if missing := [repr(key) for key in needed if key not in keys]:
        raise InputError(f"{table.line(table.header)}: the header has no column {listed(missing, 'or')}.")
    share_numerals([table], ())
    notes += ignored_lines(lines)
    if ignored := [top.sheet.title for top in tops[1:] if top.sheet.title not in OUR_SHEETS]:
        notes.append(f"Only the sheet {quoted(table.sheet.title)} was read, and not {some(ignored)}.")
    kept = (*instance.detail_headings, *LABEL_COLUMNS)
    if unused := [h for h in map(table.heading, table.other_columns()) if h.removeprefix("Other ") not in kept]:
        notes.append(f"Of the columns, {some(unused)} was not used.")
    if "vehicle" not in keys and instance.vehicles > 1:
        notes.append("No column names the vehicle, so only a return to the supplier starts another route.")
    return _plan(table, instance, notes)


def _check_length(table: Table) -> None:
    if len(table.rows) > MAX_DELIVERIES:
        raise InputError(f"The plan has more than {MAX_DELIVERIES:,} deliveries.")


def _plan(table: Table, instance: Instance, notes: Notes) -> Plan:
    """Without a column `stop`, the rows are in driving order."""
    rows = list(_without_totals(table, notes))
    numbers = [_period(table, row, instance) for row in rows]
    if first := int(0 in numbers):
        notes.append("The plan counts its periods from 0.")
    finder, numbered = _Finder(table, instance, notes), "stop" in table.columns.single
    routes: dict[tuple[int, str], dict[float, Stop]] = defaultdict(dict)
    for row, number in zip(rows, numbers, strict=True):
        with at(table.place(row, "period")):
            period = whole_number(number, "The period", "period", 1 - first, instance.periods - first) + first
        stops, node = routes[period, _vehicle(table, row)], finder.node(row)
        if numbered and not node and is_nothing(table.text(row, "stop")):
            continue
        position = _number(table, row, "stop") if numbered else row.number
        if node and position in stops:
            raise InputError(f"{table.place(row, 'stop')}: this route already has a stop {show(position)}.")
        stops.setdefault(position, Stop(node, _number(table, row, "quantity") if node else 0.0))
    periods: list[list[list[Stop]]] = [[] for _ in range(instance.periods)]
    for period, vehicle in sorted(routes, key=lambda each: (len(each[1]), each[1])):
        periods[period - 1] += trips(stop for _, stop in sorted(routes[period, vehicle].items()))
    return Plan.of(periods)


def _without_totals(table: Table, notes: Notes) -> Iterator[Row]:
    for row in table.rows:
        if _TOTAL.match(row.words) and not period_of(table.text(row, "period")):
            notes.append(f"{table.line(row)} was taken as a total, and ignored.")
        else:
            yield row


def _number(table: Table, row: Row, key: str) -> float:
    return table.number(row, table.columns.single[key])


def _period(table: Table, row: Row, instance: Instance) -> float:
    text, names = table.text(row, "period"), [name.casefold() for name in instance.period_names]
    if names.count(text.casefold()) == 1 and not is_number(text):
        return names.index(text.casefold()) + 1
    named = period_of(text)
    return named.rank if named and named.kind == "number" else _number(table, row, "period")


def _vehicle(table: Table, row: Row) -> str:
    """Any label will do: 1, 0, V2 or a number plate."""
    label = table.text(row, "vehicle")
    if not label and "vehicle" in table.columns.single:
        raise InputError(f"{table.place(row, 'vehicle')}: the vehicle is missing.")
    return show(_number(table, row, "vehicle")) if is_number(label) else label


class _Finder:
    """Tells which node a row means: by the user's own id, by our number, or by name."""

    def __init__(self, table: Table, instance: Instance, notes: Notes) -> None:
        self.table, self.instance = table, instance
        self.key = next((key for key in ("customer", "id") if key in table.columns.single), "name")
        self.named: dict[str, list[int]] = defaultdict(list)
        for node, name in enumerate(instance.names):
            for spelling in {name.strip(), name.strip().casefold()}:
                self.named[spelling].append(node)
        heading = id_heading(instance)
        self.ids = {node.details[heading]: i for i, node in enumerate(instance.nodes) if heading in node.details}
        labels = {table.text(row, self.key) for row in table.rows}
        if self.key == "customer" and all(map(is_number, labels)):
            self.ids = {}  # as we write it
        elif any(is_number(label) and label != str(self.ids.get(label, label)) for label in labels):
            notes.append(f"The customers were matched by the instance's column {quoted(heading)}, not by their order.")

    def node(self, row: Row) -> int:
        table, label, name = self.table, self.table.text(row, self.key), self.table.text(row, "name")
        if self.key != "name" and label in self.ids:
            node = self.ids[label]
        elif self.key == "name" or not is_number(label) or (self.ids and label != "0"):
            return self._by_name(row, self.key if label or not name else "name")
        else:
            number = _number(table, row, self.key)
            with at(table.place(row, self.key)):
                node = whole_number(number, "The customer", "customer", 1, self.instance.size) if number else 0
        if name in self.named and node not in self.named[name]:
            ours = quoted(self.instance.names[node])
            raise InputError(f"{table.line(row)}: customer {label} is {ours}, not {quoted(name)}.")
        return node

    def _by_name(self, row: Row, key: str) -> int:
        name = self.table.text(row, key)
        nodes = self.named.get(name) or self.named.get(name.casefold()) or ([0] if DEPOT.fullmatch(name) else [])
        customers = [node for node in nodes if node] or nodes
        exact = [node for node in customers if self.instance.names[node].strip() == name] or customers
        if len(exact) != 1:
            raise InputError(f"{self.table.place(row, key)}: {len(exact)} customers are called {quoted(name)}.")
        return exact[0]
