"""A plan as a table with a row for each delivery, as we or other programs write it."""

from collections import defaultdict

from irp.formats.cells.numerals import is_number
from irp.formats.cells.periods import period_of
from irp.formats.cells.rows import Row, Sheet, is_nothing
from irp.formats.instances.naming import DEPOT, id_heading
from irp.formats.messages import at, quoted
from irp.formats.notes import Notes
from irp.formats.tables.fields import Field, Kind, anything
from irp.formats.tables.finding import only_table
from irp.formats.tables.matching import note_unused, require, settle
from irp.formats.tables.reading import Layout, Reading
from irp.formats.tables.table import Table, drop_totals, share_numerals
from irp.model import InputError, Instance, Plan, Stop
from irp.model.errors import show, whole_number
from irp.model.plan import trips

LABEL_COLUMNS = ("period name", "quantity unit")

PLAN = Kind(
    "plan",
    Field("period", "period", "", "day", "period id, period number, day number, t", anything),
    Field("customer", "customer", "", "customer number", "customer no, node", anything),
    Field("quantity", "quantity", "", "qty, amount, delivery", "delivered, * delivered, * quantity", needed=True),
    Field(
        "vehicle",
        "vehicle",
        "",
        "truck, vehicle id, vehicle number, vehicle no, truck id, truck number, truck no, van, lorry",
        "route, route id, route number, tour, trip",
        anything,
    ),
    Field(
        "stop",
        "stop",
        "",
        "position, sequence",
        "stop number, stop no, stop order, stop sequence, seq, visit order, order",
    ),
    Field("id", "id", "", "customer id", "node id, client id, site id, store id, location id", anything),
    Field("name", "name", "", "customer name", "client, site, store, location, place", anything),
    sheet="Deliveries",
)


def plan_from_sheets(sheets: list[Sheet], instance: Instance, layout: Layout, reading: Reading) -> Plan:
    table, notes = only_table(sheets, PLAN, layout, reading), reading.notes
    own = {*instance.detail_headings, *LABEL_COLUMNS}
    kept = [i for i, heading in table.headings.items() if heading.removeprefix("Other ") in own]
    as_we_write = [*table.headings.values()][:6] == ["period", "vehicle", "stop", "customer", "name", "quantity"]
    settle(table, PLAN, layout, reading, [i for i in kept if as_we_write and i > 5])
    for keys in (["period"], ["customer", "name", "id"], ["quantity"]):
        require(table, reading, *keys)
    share_numerals([(table, table.columns("quantity"))])
    drop_totals(
        table,
        "period",
        table.columns("quantity"),
        lambda row: period_of(table.text(row, "period")) or table.text(row, "period") in instance.period_names,
        notes,
    )
    note_unused(table, notes, kept)
    if "vehicle" not in table.keys and instance.vehicles > 1:
        notes.append("No column names the vehicle, so only a return to the supplier starts another route.")
    return _plan(table, instance, notes)


def _plan(table: Table, instance: Instance, notes: Notes) -> Plan:
    """Without a column `stop`, the rows are in driving order."""
    rows = table.rows
    numbers = [_period(table, row, instance) for row in rows]
    if first := int(0 in numbers):
        notes.append("The plan counts its periods from 0.")
    finder, numbered = _Finder(table, instance, notes), "stop" in table.single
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


def _number(table: Table, row: Row, key: str) -> float:
    return table.number(row, table.single[key])


def _period(table: Table, row: Row, instance: Instance) -> float:
    text, names = table.text(row, "period"), [name.casefold() for name in instance.period_names]
    if names.count(text.casefold()) == 1 and not is_number(text):
        return names.index(text.casefold()) + 1
    named = period_of(text)
    return named.rank if named and named.kind == "number" else _number(table, row, "period")


def _vehicle(table: Table, row: Row) -> str:
    """Any label will do: 1, 0, V2 or a number plate."""
    label = table.text(row, "vehicle")
    if not label and "vehicle" in table.single:
        raise InputError(f"{table.place(row, 'vehicle')}: the vehicle is missing.")
    return show(_number(table, row, "vehicle")) if is_number(label) else label


class _Finder:
    """Tells which node a row means: by the user's own id, by our number, or by name."""

    def __init__(self, table: Table, instance: Instance, notes: Notes) -> None:
        self.table, self.instance = table, instance
        self.key = next((key for key in ("customer", "id") if key in table.single), "name")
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
