"""The .dat files of the public benchmarks, with Archetti's header of three numbers or DIMACS's of four."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from irp.formats.cells.numerals import Numerals, is_number, plain
from irp.formats.cells.text import numbered_lines
from irp.formats.messages import Notes, abridged, at, quoted
from irp.model import Customer, InputError, Instance, Policy, Supplier
from irp.model.errors import number, whole_number
from irp.model.facts import stated
from irp.model.instance import MAX_CUSTOMERS, check_size
from irp.model.units import LARGEST_AMOUNT
from irp.model.wording import listed

HEADER = ("nodes", "periods", "capacity", "vehicles")
SUPPLIER = ("id", "x", "y", "start", "production", "holding")
CUSTOMER = ("id", "x", "y", "start", "maximum", "minimum", "demand", "holding")

ARCHETTI: dict[str, Any] = {"policy": Policy.OU, "initial_holding": True, "round_distances": True, "vehicles": 1}
DIMACS: dict[str, Any] = {"policy": Policy.ML, "initial_holding": False, "round_distances": True}

_MOST_FIELDS = 100
_FIELD = re.compile(r'[^\s;"]+')
_FIELD_BETWEEN_COMMAS = re.compile(r'[^\s;",]+')


class _Line(NamedTuple):
    number: int
    fields: list[str]


def is_dat(text: str) -> bool:
    first = next(_numeric_lines(text, []), None)
    return first is not None and len(first.fields) in (3, 4) and all(map(is_number, first.fields))


def parse_dat(text: str, name: str, notes: Notes) -> Instance:
    ignored: Notes = []
    lines = list(islice(_numeric_lines(text, ignored), MAX_CUSTOMERS + 3))
    notes += abridged(ignored, "more lines without data were ignored")
    if not lines:
        raise InputError("The file has no header: a line with the nodes, the periods and the capacity was expected.")
    numerals = Numerals.of((field for line in lines for field in line.fields), point_is_usual=True)
    header, *rows = lines
    with at(f"Line {header.number}"):
        size, settings = _header(header, numerals)
    if len(rows) > size + 1:
        raise InputError(f"Line {rows[size + 1].number}: the header promises {size + 1} nodes, but there are more.")

    nodes: list[Any] = []
    first_use: dict[float, int] = {}
    for i, row in enumerate(rows):
        with at(f"Line {row.number}"):
            values = _values(row, CUSTOMER if i else SUPPLIER, "a customer" if i else "the supplier", numerals)
            node_id = whole_number(values.pop("id"), "The id", "id")
            if first_use.setdefault(node_id, row.number) != row.number:
                raise InputError(f"The id {node_id} is already used on line {first_use[node_id]}.")
            nodes.append(Customer(name=f"Customer {i}", **values) if i else Supplier(**values))
    if len(rows) <= size:
        raise InputError(f"Line {header.number}: the header promises {size + 1} nodes, but the file has {len(rows)}.")
    return Instance(name=name, supplier=nodes[0], customers=tuple(nodes[1:]), **settings)


def _numeric_lines(text: str, ignored: Notes) -> Iterator[_Line]:
    """The others are titles and labels, or come after EOF."""
    ended = False
    for line_number, raw in numbered_lines(text):
        content, _, comment = raw.strip().partition("#")
        fields = _split(_FIELD, content)
        if any(map(_has_separating_comma, fields)):
            fields = _split(_FIELD_BETWEEN_COMMAS, content)
        line = _Line(line_number, fields)
        if [field.upper() for field in fields] == ["EOF"]:
            ended = True
        elif not ended and not _is_label(line):
            yield line
        elif fields or re.search(r"\d", comment):
            ignored.append(f"Line {line_number} was ignored: {quoted(raw.strip())}.")


def _has_separating_comma(field: str) -> bool:
    """As in "6,3,289" and "6, 3, 289", but not in "0,03"."""
    return field.endswith(",") or field.count(",") > 1


def _split(field: re.Pattern[str], line: str) -> list[str]:
    return [match[0] for match in islice(field.finditer(line), _MOST_FIELDS)]


def _is_label(line: _Line) -> bool:
    """Mostly words. A line with one mistyped number is not a label, and gets its own message."""
    return 2 * sum(map(is_number, line.fields)) <= len(line.fields)


def _header(line: _Line, numerals: Numerals) -> tuple[int, dict[str, Any]]:
    if len(line.fields) not in (3, 4):
        expected = "3 or 4 numbers (nodes, periods, capacity and perhaps vehicles)"
        raise InputError(f"The header must have {expected}, not {len(line.fields)}.")
    values = _values(line, HEADER[: len(line.fields)], "the header", numerals)
    nodes = whole_number(values["nodes"], "The number of nodes, supplier included,", "customers", 2, MAX_CUSTOMERS + 1)
    size, periods, vehicles = check_size(nodes - 1, values["periods"], values.get("vehicles", 1))
    capacity = number(values["capacity"], "The vehicle capacity", "capacity", 0, LARGEST_AMOUNT)
    conventions = DIMACS if "vehicles" in values else ARCHETTI
    return size, {**conventions, "periods": periods, "capacity": capacity, "vehicles": vehicles}


def _values(line: _Line, names: tuple[str, ...], what: str, numerals: Numerals) -> dict[str, Any]:
    if len(line.fields) != len(names):
        raise InputError(f"{what} must have {len(names)} numbers ({', '.join(names)}), not {len(line.fields)}.")
    fields = zip(names, line.fields, strict=True)
    return {name: numerals.read(field, f"The field {name!r}") for name, field in fields}


def dat_bytes(instance: Instance) -> bytes:
    """Only numbers, so that other solvers can read it. The instance's title becomes the name of the file."""
    if lost := list(_beyond_dat(instance)):
        others = (
            ".json, .csv or .xlsx"
            if (instance.distance_matrix or instance.duration_matrix) is None
            else ".json or .xlsx"
        )
        raise InputError(f"A .dat file cannot hold {listed(lost, 'or')}: save it as {others} instead.")
    dimacs = instance.policy is Policy.ML
    rows = [[instance.size + 1, instance.periods, instance.capacity, *([instance.vehicles] if dimacs else [])]]
    for i, node in enumerate(instance.nodes):
        rows.append([i if dimacs else i + 1, *(getattr(node, field) for field in (CUSTOMER if i else SUPPLIER)[1:])])
    return "".join("\t".join(str(plain(value)) for value in row) + "\n" for row in rows).encode()


def _beyond_dat(instance: Instance) -> Iterator[str]:
    if instance.names != ("Supplier", *(f"Customer {i}" for i in range(1, instance.size + 1))):
        yield "the names of places"
    if instance.detail_headings:
        yield "the other columns"
    if any(isinstance(customer.demand, tuple) for customer in instance.customers):
        yield "demand that varies by period"
    if isinstance(instance.supplier.production, tuple):
        yield "production that varies by period"
    if instance.geographic:
        yield "latitudes and longitudes"
    if instance.distance_matrix is not None:
        yield "a distance matrix"
    if instance.duration_matrix is not None:
        yield "a table of durations"
    if instance.fleet:
        yield "kinds of vehicle"
    later = (
        fact for record in (*instance.nodes, instance, instance.units) for fact, _ in stated(record) if fact.since > 1
    )
    yield from dict.fromkeys(f"the {fact.title}" for fact in later)
    if not instance.round_distances:
        yield "unrounded distances"
    if instance.policy is Policy.OU and instance.vehicles > 1:
        yield "a fleet under the order-up-to policy"
    if instance.initial_holding != (instance.policy is Policy.OU):
        charged = "with" if instance.initial_holding else "without"
        yield f"the {instance.policy.label.lower()} policy {charged} initial holding cost"
