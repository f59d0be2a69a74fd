"""A plan as a table with a row for each delivery or for each route, as we, a firm or other programs write it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile

from irp.formats.cells.numerals import is_number
from irp.formats.cells.periods import period_of
from irp.formats.cells.rows import Row, Sheet, has_number, is_nothing, text_of
from irp.formats.instances.naming import DEPOT, namings, nodes_of, only_node, spelling
from irp.formats.messages import LONGEST_QUOTE, Notes, at, quoted, some
from irp.formats.plans.route_lists import NUMBERED_STOP, OF_A_CUSTOMER, Places, give_each_stop_a_row, stop_columns
from irp.formats.tables.fields import Field, Kind, anything
from irp.formats.tables.finding import known_to, only_table
from irp.formats.tables.matching import note_unused, require, settle
from irp.formats.tables.reading import Layout, Reading
from irp.formats.tables.table import Table, drop_totals, share_numerals
from irp.model import InputError, Instance
from irp.model.errors import show, whole_number
from irp.model.fleet import Slot
from irp.model.locks import Locks, Visit
from irp.model.plan import trips
from irp.model.wording import counted
from irp.planning.quantities import Outline

COLUMNS = ("period", "vehicle", "stop", "customer", "name", "quantity")
LABEL_COLUMNS = ("period name", "quantity unit")
ROWS_A_VISIT, SPARE_ROWS = 3, 10_000  # room for the supplier's rows, and for a plan that visits people twice
KEPT, FORBIDDEN = "yes", "forbidden"  # in the column `locked`

_VEHICLES = "truck, vehicle id, vehicle number, vehicle no, truck id, truck number, truck no, van, lorry"
_AMOUNTS = "delivered, * delivered, * quantity, volume, litres, liters, gallons, kg, units, pallets"
PLAN = Kind(
    "plan",
    Field(
        "period", "period", "", "day", "period id, period number, day number, t, weekday, date, * day, * date", anything
    ),
    Field("customer", "customer", "", "customer number", "customer no, node", anything),
    Field("quantity", "quantity", "", "qty, amount, delivery", _AMOUNTS),
    Field("vehicle", "vehicle", "", _VEHICLES, "route, route id, route number, tour", anything),
    Field("trip", "trip", "", "trip number, trip no", "", anything),
    Field("stop", "stop", "", "position, sequence", "stop number, stop no, seq, order, * order, * sequence"),
    Field("id", "id", "", "customer id", "node id, client id, site id, store id, location id", anything),
    Field("name", "name", "", "customer name", "client, site, store, location, place", anything),
    Field("stops", "list of stops", "", "", "customers, clients, sites, visits, drops, calls, itinerary", anything),
    Field("locked", "lock", "", "lock", "", anything),
    sheet="Deliveries",
)


_LOCK_WORDS = {
    **dict.fromkeys(("yes", "y", "x", "true", "1", "locked"), KEPT),
    **dict.fromkeys(("no", "n", "false", "0"), ""),
    **dict.fromkeys(("forbidden", "forbid", "never"), FORBIDDEN),
}

Call = tuple[int, float | None]  # a customer, and its quantity if the table gives one


def plan_from_sheets(
    sheets: list[Sheet], instance: Instance, layout: Layout, reading: Reading
) -> tuple[Outline, Locks]:
    table, is_list = _table(sheets, instance, layout, reading)
    notes = reading.notes
    if not table.keys & {"vehicle", "trip"} and len(instance.slots) > 1 and not is_list:
        notes.append("No column names the vehicle, so only a return to the supplier starts another route.")
    if "vehicle" not in table.keys and instance.fleet and instance.vehicles > 1:
        notes.append("The routes of a period go to the vehicles in the order of the fleet.")
    if len(table.rows) > (most := SPARE_ROWS + ROWS_A_VISIT * instance.size * instance.periods):
        raise InputError(f"The table has {len(table.rows):,} stops, and the limit for this instance is {most:,}.")
    visits = list(zip(_periods(table, instance, notes), _nodes(table, instance, notes), strict=True))
    return _outline(table, visits, instance, is_list), _locks(table, visits, instance)


def _table(sheets: list[Sheet], instance: Instance, layout: Layout, reading: Reading) -> tuple[Table, bool]:
    """With a row for each stop, and whether it was a list of routes."""
    places, means, notes = Places(instance), known_to(PLAN, layout), reading.notes

    def known(heading: str) -> str | None:
        return means(heading) or ("stops" if NUMBERED_STOP.fullmatch(heading) else None)

    def is_entry(row: Row) -> object:
        return places.named_in(row) or period_of(text_of(row.filled[0]))

    table = only_table(sheets, PLAN, layout, reading, known, is_entry)
    meanings, own = (
        {i: known(heading) for i, heading in table.headings.items()},
        {*instance.detail_headings, *LABEL_COLUMNS},
    )
    kept = [i for i, heading in table.headings.items() if heading.removeprefix("Other ") in own]
    kept = [i for i in kept if table.headings[i] != "locked" and not (instance.fleet and table.headings[i] == "trip")]
    is_ours = tuple(table.headings.values())[:6] == COLUMNS
    listing = [] if is_ours else stop_columns(table, meanings, places)
    idle = ("stops", "stop", "quantity", *OF_A_CUSTOMER) if listing else ("stops",)
    reserved = [*listing, *(i for i, key in meanings.items() if key in idle), *(kept if is_ours else ())]
    settle(table, PLAN, layout, reading, reserved)
    require(table, reading, "period")
    if not listing:
        require(table, reading, *OF_A_CUSTOMER)
    share_numerals([(table, amounts := table.columns("quantity"))])
    drop_totals(table, "period", amounts, lambda row: _period(table, row, instance) is not None, notes)
    note_unused(table, notes, [*kept, *listing])
    _fill_down(table, notes)
    if listing:
        give_each_stop_a_row(table, listing, places)
    table.rows = [row for row in table.rows if _is_stop(table, row)]
    if not table.rows:
        notes.append("The table lists no stops.")
    if "vehicle" in table.single and not any(table.text(row, "vehicle") for row in table.rows):
        del table.single["vehicle"]
    return table, bool(listing)


def _is_stop(table: Table, row: Row) -> bool:
    """A row may only name a day, above its stops or because nobody drives."""
    named = not all(is_nothing(row.cell(i)) for i in table.columns(*OF_A_CUSTOMER))
    return named or has_number(row._replace(cells=[row.cell(i) for i in table.columns("stop", "quantity")]))


def _fill_down(table: Table, notes: Notes) -> None:
    """People write a day and its vehicle once. Nothing is carried past an ignored line, which may name others."""
    before, filled = {row.number: above.number for above, row in pairwise(table.sheet.rows)}, []
    for index in range(1, len(table.rows)):
        above, row = table.rows[index - 1 : index + 1]
        if before[row.number] == above.number and (blank := _left_blank(table, row)):
            cells = [(above if i in blank else row).cell(i) for i in range(max(len(above.cells), len(row.cells)))]
            table.rows[index] = row._replace(cells=cells)
            filled.append(row)
    if filled:
        notes.append(f"{table.line(filled[0])} has no period, so it and any like it go on from the row above.")


def _left_blank(table: Table, row: Row) -> list[int]:
    """Another vehicle begins with its own first trip, so the first of these that is filled ends the blanks."""
    return list(takewhile(lambda i: row.cell(i) == "", table.columns("period", "vehicle", "trip")))


def _period(table: Table, row: Row, instance: Instance) -> float | None:
    """Its number as the table counts. Monday is the instance's Mon, or the first period if those have no names."""
    if is_number(text := spelling(table.text(row, "period"))):
        return table.number(row, table.single["period"])
    names, named = [spelling(name) for name in instance.period_names], period_of(text)
    if text in names:
        return names.index(text) + 1
    if not named:
        return None
    if len(alike := [t for t, name in enumerate(names, 1) if period_of(name) == named]) == 1:
        return alike[0]
    return named.rank if named.kind == "number" else named.rank + 1 if named.kind == "weekday" and not names else None


def _periods(table: Table, instance: Instance, notes: Notes) -> Iterator[int]:
    """Of each row, from 0."""
    rows = {table.text(row, "period"): row for row in table.rows}
    numbers = {text: _period(table, row, instance) for text, row in rows.items()}
    if (first := int(0 not in numbers.values())) == 0:
        notes.append("The plan counts its periods from 0.")
    if not instance.period_names and any((named := period_of(text)) and named.kind == "weekday" for text in numbers):
        notes.append("Monday was taken as period 1.")
    for row in table.rows:
        number = numbers[text := table.text(row, "period")]
        with at(table.place(row, "period")):
            if not text:
                raise InputError("The period is missing.")
            if number is None and instance.period_names:
                raise InputError(f"No period is called {quoted(text)}: there are {some(instance.period_names)}.")
            written = text[:LONGEST_QUOTE] if number is None else number
            period = whole_number(written, "The period", "period", first, instance.periods - 1 + first)
        yield period - first


def _lock(table: Table, row: Row) -> str:
    if is_nothing(word := spelling(table.text(row, "locked"))):
        return ""
    if word not in _LOCK_WORDS:
        raise InputError(f"{table.place(row, 'locked')}: write {KEPT}, no or {FORBIDDEN}, not {quoted(word)}.")
    return _LOCK_WORDS[word]


def _locks(table: Table, visits: list[Visit], instance: Instance) -> Locks:
    rows = [(row, visit, _lock(table, row)) for row, visit in zip(table.rows, visits, strict=True) if visit[1]]
    kept, forbidden = (frozenset(visit for _, visit, lock in rows if lock == wanted) for wanted in (KEPT, FORBIDDEN))
    for row, (period, customer), lock in rows:
        if lock != FORBIDDEN and (period, customer) in forbidden:
            visit = f"{quoted(instance.names[customer])} in {instance.period_words(period)}"
            raise InputError(f"{table.line(row)}: another row forbids this visit to {visit}.")
    return Locks(kept, forbidden)


def _outline(table: Table, visits: list[Visit], instance: Instance, is_list: bool) -> Outline:
    """Without a column `stop`, the rows are in driving order."""
    routes: dict[tuple[int, str, str, str], dict[float, Call]] = defaultdict(dict)
    for count, (row, (period, node)) in enumerate(zip(table.rows, visits, strict=True)):
        if _lock(table, row) == FORBIDDEN:
            continue
        vehicle = _vehicle(table, row, instance)
        if "stop" in table.single and not node and is_nothing(table.text(row, "stop")):
            continue
        position = table.number(row, table.single["stop"]) if "stop" in table.single else count
        stops = routes[period, vehicle, spelling(table.text(row, "trip")), str(row.number) * is_list]
        if position in stops and node:
            raise InputError(f"{table.place(row, 'stop')}: this route already has a stop {show(position)}.")
        is_open = not node or is_nothing(table.text(row, "quantity"))
        stops.setdefault(position, (node, None if is_open else table.number(row, table.single["quantity"])))
    periods: list[list[list[Call]]] = [[] for _ in range(instance.periods)]
    for key in sorted(routes, key=lambda each: [(len(label), label) for label in each[1:]]):
        period, vehicle, trip, _ = key
        driven = list(trips(call for _, call in sorted(routes[key].items())))
        if instance.fleet and vehicle and driven:
            with at(f"In {instance.period_words(period)}"):
                _make_room(periods[period], instance.slots, int(vehicle), trip, len(driven))
        periods[period] += driven
    return periods


def _vehicle(table: Table, row: Row, instance: Instance) -> str:
    """Its label or, in a fleet, its first slot."""
    if not (vehicle := spelling(table.text(row, "vehicle"))) and "vehicle" in table.single:
        raise InputError(f"{table.place(row, 'vehicle')}: the vehicle is missing.")
    with at(table.place(row, "vehicle")):
        return str(_first_slot(table.text(row, "vehicle"), instance.slots)) if instance.fleet and vehicle else vehicle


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


def _make_room(routes: list[list[Call]], slots: Sequence[Slot], first: int, trip: str, count: int) -> None:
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
    notes += (note for note in said if has_ids and (ids.basis in note or "name" not in table.single))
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
