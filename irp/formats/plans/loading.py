"""Read a plan from any file that holds one."""

from collections.abc import Sequence
from typing import NamedTuple

from irp.formats.content import content_of, is_json, sheets_of
from irp.formats.documents import body, parse_json
from irp.formats.plans.dimacs import is_dimacs_solution, parse_dimacs_solution
from irp.formats.plans.plan_json import plan_from
from irp.formats.plans.plan_table import plan_from_sheets
from irp.formats.runs import run_json
from irp.formats.tables.reading import Layout, Reading
from irp.model import Instance, Plan
from irp.model.locks import Visit


class PlanFile(NamedTuple):
    plan: Plan
    stated_total: float | None = None  # what the file claims that it costs
    notes: Sequence[str] = ()
    worked_out: frozenset[Visit] = frozenset()  # the visits for which it gives no quantity


def parse_plan(data: bytes, instance: Instance, layout: Layout | None = None) -> PlanFile:
    """From JSON, a DIMACS solution, or a table of deliveries. It may break rules: `evaluate` will tell."""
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
        plan, total = plan_from_sheets(sheets_of(content), instance, layout, reading), None
    return PlanFile(Plan.of(plan.periods, instance), total, notes)
