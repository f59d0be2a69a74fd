"""Read a plan from any file that holds one."""

from collections import defaultdict
from typing import NamedTuple

from irp.formats.cells.csv_files import csv_sheets
from irp.formats.cells.rows import Row
from irp.formats.cells.table import Table, find_table
from irp.formats.content import is_json, text_or_sheets
from irp.formats.documents import body, parse_json
from irp.formats.files import AnyPath, read_file
from irp.formats.instances.headings import plan_heading
from irp.formats.messages import at, quoted
from irp.formats.plans.dimacs import is_dimacs_solution, parse_dimacs_solution
from irp.formats.plans.plan_json import plan_from
from irp.formats.runs import run_json
from irp.model import InputError, Instance, Plan, Stop
from irp.model.errors import whole_number
from irp.model.instance import MAX_CUSTOMERS, MAX_PERIODS
from irp.model.wording import listed

MAX_DELIVERIES = MAX_CUSTOMERS * MAX_PERIODS


class PlanFile(NamedTuple):
    plan: Plan
    stated_total: float | None = None  # what the file claims that it costs


def load_plan(path: AnyPath, instance: Instance) -> Plan:
    """From JSON, a DIMACS solution, or a table of deliveries. It may break rules: `evaluate` will tell."""
    return parse_plan(read_file(path), instance).plan


def parse_plan(data: bytes, instance: Instance) -> PlanFile:
    content = text_or_sheets(data)
    if isinstance(content, str) and is_json(content):
        document = parse_json(content)
        if document.get("format") == run_json.FORMAT:
            body(document, run_json.FORMAT, run_json.VERSION)
        return PlanFile(*plan_from(document))
    if isinstance(content, str) and is_dimacs_solution(content):
        return PlanFile(*parse_dimacs_solution(content))
    sheets = csv_sheets(content) if isinstance(content, str) else content
    table = find_table(sheets, plan_heading, MAX_DELIVERIES, f"The plan has more than {MAX_DELIVERIES:,} deliveries.")
    if table is None:
        raise InputError("A plan must be JSON, a DIMACS solution, or a table with period, customer and quantity.")
    return PlanFile(_plan_from_table(table, instance))


def _plan_from_table(table: Table, instance: Instance) -> Plan:
    """Without a column `vehicle` there is one, and without a column `stop` the rows are in driving order."""
    needed = ("period", "name" if "name" in table.columns else "customer", "quantity")
    if missing := [repr(key) for key in needed if key not in table.columns]:
        raise InputError(f"{table.line(table.header)}: the header has no column {listed(missing, 'or')}.")
    routes: dict[tuple[int, int], dict[int, Stop]] = defaultdict(dict)
    for row in table.rows:
        period = _count(table, row, "period", instance.periods)
        vehicle = _count(table, row, "vehicle", MAX_DELIVERIES) if "vehicle" in table.columns else 1
        position = _count(table, row, "stop", MAX_DELIVERIES) if "stop" in table.columns else row.number
        if position in routes[period, vehicle]:
            raise InputError(f"{table.place(row, 'stop')}: this route already has a stop {position}.")
        routes[period, vehicle][position] = Stop(_customer(table, row, instance), table.number(row, "quantity"))
    periods: list[list[list[Stop]]] = [[] for _ in range(instance.periods)]
    for (period, _), stops in sorted(routes.items()):
        periods[period - 1].append([stop for _, stop in sorted(stops.items())])
    return Plan.of(periods)


def _count(table: Table, row: Row, key: str, highest: int) -> int:
    value = table.number(row, key)
    with at(table.place(row, key)):
        return whole_number(value, f"The {key}", key, 1, highest)


def _customer(table: Table, row: Row, instance: Instance) -> int:
    name, names = table.text(row, "name"), instance.names[1:]
    if "customer" not in table.columns:
        if names.count(name) != 1:
            raise InputError(f"{table.place(row, 'name')}: {names.count(name)} customers are called {quoted(name)}.")
        return names.index(name) + 1
    customer = _count(table, row, "customer", instance.size)
    if name != names[customer - 1].strip() and name in names:
        raise InputError(
            f"{table.line(row)}: customer {customer} is {quoted(names[customer - 1])}, not {quoted(name)}."
        )
    return customer
