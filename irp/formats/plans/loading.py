"""Read a plan from any file that holds one."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any, NamedTuple

from irp.formats.content import content_of, is_json, sheets_of
from irp.formats.documents import body, parse_json
from irp.formats.files import AnyPath, read_file
from irp.formats.messages import Notes, warn
from irp.formats.plans.dimacs import is_dimacs_solution, parse_dimacs_solution
from irp.formats.plans.plan_json import plan_from
from irp.formats.plans.plan_table import plan_from_sheets
from irp.formats.runs import run_json
from irp.formats.tables.reading import Layout, Reading, answered_in_python
from irp.model import Instance, Plan, Policy
from irp.model.locks import Locks, Visit
from irp.model.wording import counted
from irp.planning.quantities import Outline, completed


class PlanFile(NamedTuple):
    plan: Plan
    stated_total: float | None = None  # what the file claims that it costs
    notes: Sequence[str] = ()
    worked_out: frozenset[Visit] = frozenset()  # the visits for which it gives no quantity


def load_plan(path: AnyPath, instance: Instance, **layout: Any) -> Plan:
    """Read a plan with its locks, and work out any quantities that it lacks. Each note on the file is a warning.

    `sheet`, `header_row`, `columns` and `encoding` say how to read a table.
    """
    with answered_in_python():
        found = parse_plan(read_file(path), instance, Layout(**layout))
    warn(found.notes, PurePath(path).name)
    return found.plan


def parse_plan(data: bytes, instance: Instance, layout: Layout | None = None) -> PlanFile:
    """From JSON, a DIMACS solution, or a table of deliveries or routes. It may break rules: `evaluate` will tell."""
    layout, reading = layout or Layout(), Reading()
    content = content_of(data, notes := reading.notes, layout.encoding)
    if isinstance(content, str) and is_json(content):
        document = parse_json(content)
        if document.get("format") == run_json.FORMAT:
            body(document, run_json.FORMAT, run_json.VERSION)
        plan, total = plan_from(document, instance.names)
    elif isinstance(content, str) and is_dimacs_solution(content):
        plan, total = parse_dimacs_solution(content, notes)
    else:
        return _with_quantities(instance, *plan_from_sheets(sheets_of(content), instance, layout, reading), notes)
    return PlanFile(Plan.of(plan.periods, instance), total, notes)


def _with_quantities(instance: Instance, outline: Outline, locks: Locks, notes: Notes) -> PlanFile:
    stops = [((t, i), quantity) for t, routes in enumerate(outline) for route in routes for i, quantity in route]
    if blank := [visit for visit, quantity in stops if quantity is None]:
        lacking = "no quantities" if len(blank) == len(stops) else f"no quantity for {counted(len(blank), 'visit')}"
        how = "each visit fills the customer up" if instance.policy is Policy.OU else "the cheapest for these routes"
        they_were = "that was" if len(blank) == 1 < len(stops) else "they were"
        notes.append(f"The plan gives {lacking}, so {they_were} worked out: {how}.")
    plan = Plan.of(completed(instance, outline).periods, instance)
    return PlanFile(replace(plan, locks=locks), None, notes, frozenset(blank))
