"""A plan as a table with a row for each delivery, as we or other programs write it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from irp.formats.cells.numerals import is_number
from irp.formats.cells.periods import period_of
from irp.formats.cells.rows import Row, Sheet, is_nothing
from irp.formats.instances.naming import DEPOT, namings, nodes_of, only_node, spelling
from irp.formats.messages import LONGEST_QUOTE, Notes, at, quoted, some
from irp.formats.tables.fields import Field, Kind, anything
from irp.formats.tables.finding import only_table
from irp.formats.tables.matching import note_unused, require, settle
from irp.formats.tables.reading import Layout, Reading
from irp.formats.tables.table import Table, drop_totals, share_numerals
from irp.model import InputError, Instance, Plan, Stop
from irp.model.errors import show, whole_number
from irp.model.fleet import Slot
from irp.model.plan import trips
from irp.model.wording import counted

COLUMNS = ("period", "vehicle", "stop", "customer", "name", "quantity")
LABEL_COLUMNS = ("period name", "quantity unit")

_VEHICLES = "truck, vehicle id, vehicle number, vehicle no, truck id, truck number, truck no, van, lorry"
PLAN = Kind(
    "plan",
    Field("period", "period", "", "day", "period id, period number, day number, t", anything),
    Field("customer", "customer", "", "customer number", "customer no, node", anything),
    Field("quantity", "quantity", "", "qty, amount, delivery", "delivered, * delivered, * quantity", needed=True),
    Field("vehicle", "vehicle", "", _VEHICLES, "route, route id, route number, tour", anything),
    Field("trip", "trip", "", "trip number, trip no", "", anything),
    Field("stop", "stop", "", "position, sequence", "stop number, stop no, seq, order, * order, * sequence"),
    Field("id", "id", "", "customer id", "node id, client id, site id, store id, location id", anything),
    Field("name", "name", "", "customer name", "client, site, store, location, place", anything),
    sheet="Deliveries",
)


def plan_from_sheets(sheets: list[Sheet], instance: Instance, layout: Layout, reading: Reading) -> Plan:
    table, notes = only_table(sheets, PLAN, layout, reading), reading.notes
    own = {*instance.detail_headings, *LABEL_COLUMNS}
    kept = [i for i, heading in table.headings.items() if heading.removeprefix("Other ") in own]
    kept = [i for i in kept if not (instance.fleet and table.headings[i] == "trip")]
    settle(table, PLAN, layout, reading, kept if tuple(table.headings.values())[:6] == COLUMNS else ())
    for keys in (["period"], ["customer", "name", "id"], ["quantity"]):
        require(table, reading, *keys)
    share_numerals([(table, amounts := table.columns("quantity"))])
    periods = {name.casefold(): i for i, name in enumerate(instance.period_names, 1) if not is_number(name)}
    drop_totals(table, "period", amounts, lambda row: _period(table, row, periods) is not None, notes)
    note_unused(table, notes, kept)
    if not table.keys & {"vehicle", "trip"} and len(instance.slots) > 1:
        notes.append("No column names the vehicle, so only a return to the supplier starts another route.")
    if "vehicle" not in table.keys and instance.fleet and instance.vehicles > 1:
        notes.append("The routes of a period go to the vehicles in the order of the fleet.")
    return _plan(table, [_period(table, row, periods) for row in table.rows], instance, notes)


def _period(table: Table, row: Row, names: dict[str, int]) -> float | None:
    if is_number(text := spelling(table.text(row, "period"))):
        return table.number(row, table.single["period"])
    named = period_of(text)
    return names.get(text) or (named.rank if named and named.kind == "number" else None)


def _plan(table: Table, numbers: list[float | None], instance: Instance, notes: Notes) -> Plan:
    """Without a column `stop`, the rows are in driving order."""
    if first := int(0 in numbers):
        notes.append("The plan counts its periods from 0.")
    routes: dict[tuple[int, str, str], dict[float, Stop]] = defaultdict(dict)
    for row, number, node in zip(table.rows, numbers, _nodes(table, instance, notes), strict=True):
        written = table.text(row, "period")[:LONGEST_QUOTE] if number is None else number
        with at(table.place(row, "period")):
            period = whole_number(written, "The period", "period", 1 - first, instance.periods - first)
        if not (vehicle := spelling(table.text(row, "vehicle"))) and "vehicle" in table.single:
            raise InputError(f"{table.place(row, 'vehicle')}: the vehicle is missing.")
        if instance.fleet and vehicle:
            with at(table.place(row, "vehicle")):
                vehicle = str(_first_slot(table.text(row, "vehicle"), instance.slots))
        if "stop" in table.single and not node and is_nothing(table.text(row, "stop")):
            continue
        position = table.number(row, table.single["stop"]) if "stop" in table.single else row.number
        if position in (stops := routes[period + first, vehicle, spelling(table.text(row, "trip"))]) and node:
            raise InputError(f"{table.place(row, 'stop')}: this route already has a stop {show(position)}.")
        stops.setdefault(position, Stop(node, table.number(row, table.single["quantity"]) if node else 0.0))
    periods: list[list[list[Stop]]] = [[] for _ in range(instance.periods)]
    for key in sorted(routes, key=lambda each: [(len(label), label) for label in each[1:]]):
        period, vehicle, trip = key
        driven = list(trips(stop for _, stop in sorted(routes[key].items())))
        if instance.fleet and vehicle and driven:
            with at(f"In {instance.period_words(period - 1)}"):
                _make_room(periods[period - 1], instance.slots, int(vehicle), trip, len(driven))
        periods[period - 1] += driven
    return Plan.of(periods, instance)


def _first_slot(label: str, slots: Sequence[Slot]) -> int:
    """Of the vehicle with this name, or else with this number in the fleet."""
    firsts = {k: slot for k, slot in enumerate(slots) if slot.trip == 0}
    known = {f"{word}{slot.vehicle + 1}": k for k, slot in firsts.items() for word in ("", "vehicle ")}
    known |= {spelling(f"{slot.name} 1"): k for k, slot in firsts.items() if slot.kind.count == 1}
    known |= {spelling(slot.name): k for k, slot in firsts.items()}
    known |= {slot.name: k for k, slot in firsts.items()}
    if (first := known.get(label, known.get(spelling(label)))) is None:
        names = some([slot.name for slot in firsts.values()])
        raise InputError(f"The fleet has no vehicle {quoted(label)}: it has {names}.")
    return first


def _make_room(routes: list[list[Stop]], slots: Sequence[Slot], first: int, trip: str, count: int) -> None:
    """Add the empty routes that come before these trips of a vehicle, whose `first` slot is given."""
    name, most = slots[first].name, slots[first].kind.trips
    skipped = int(trip) - 1 if trip in map(str, range(1, most - count + 2)) else 0
    routes += [[] for _ in range(first + skipped - len(routes))]
    if len(routes) + count > first + most:
        raise InputError(f"{name} may make {counted(most, 'trip')}, and the plan gives it more.")


def _nodes(table: Table, instance: Instance, notes: Notes) -> Iterator[int]:
    """A `customer` is our number, as we write it, and an `id` the user's own. Either may also be a name."""
    names, ids, numbers, _ = namings(instance)
    key = next(key for key in ("customer", "id", "name") if key in table.single)
    ways = {"customer": [numbers, names, ids], "id": [ids, numbers, names], "name": [names]}[key]
    nodes = nodes_of((table.text(row, key) for row in table.rows), ways, said := Notes())
    has_ids = any(map(ids.nodes, nodes))
    notes += (note for note in said if ids.basis in note or (has_ids and "name" not in table.single))
    for row in table.rows:
        label, name = table.text(row, key), table.text(row, "name")
        found = nodes.get(label) or ([0] if label == "0" or DEPOT.fullmatch(label) else names.nodes(label or name))
        with at(table.place(row, key)):
            node = only_node(label, [*filter(None, found)] or found)
        if names.nodes(name) and node not in names.nodes(name):
            raise InputError(
                f"{table.line(row)}: customer {label} is {quoted(instance.names[node])}, not {quoted(name)}."
            )
        yield node
