"""`irp check`"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from irp.classroom.homework import SEARCH_EFFORT
from irp.cli.describe import cost_lines, fleet_lines, instance_line, one_line, print_notes
from irp.cli.exit_status import NO_FEASIBLE_PLAN
from irp.cli.layouts import Columns, Encoding, HeaderRow, Sheets, layout_of, reading_of
from irp.cli.marking import files_to_mark, mark_all
from irp.cli.options import InstanceFile, InstanceOptions, with_option_groups
from irp.experiments.running.folders import holds_many
from irp.formats.files import MAX_FILE_BYTES, read_file
from irp.formats.messages import Notes
from irp.formats.plans.loading import PlanFile, parse_plan
from irp.formats.runs.summary import cost_document, parts_document
from irp.formats.tables.reading import Layout
from irp.model import Evaluation, Instance, Parameters, evaluate
from irp.model.units import money, negligible
from irp.model.wording import counted

VIOLATIONS_SHOWN = 50

_PLANS = "JSON, a DIMACS solution or a table of stops or routes; folders or zips of them; or - for standard input."
_CSV = "Write the marks: a row for each hand-in, with its cost and its gap in per cent."
_EFFORT = "Of the search for the cost that gaps are measured from, where none is known."


@with_option_groups
def check(
    file: InstanceFile,
    plans: Annotated[list[str], typer.Argument(metavar="PLAN_OR_FOLDER...", help=_PLANS)],
    reading: InstanceOptions,
    plan_sheet: Sheets = None,
    plan_header_row: HeaderRow = None,
    plan_column: Columns = None,
    plan_encoding: Encoding = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the verdict as JSON.")] = False,
    table: Annotated[Path | None, typer.Option("--csv", metavar="FILE", help=_CSV)] = None,
    effort: Annotated[float, typer.Option(metavar="NUMBER", help=_EFFORT)] = SEARCH_EFFORT,
) -> None:
    """Price a plan and name every rule that it breaks, or mark many. FILE may be a folder from `irp variants`."""
    layout = layout_of(plan_sheet, plan_header_row, plan_column, plan_encoding)
    if table or len(plans) > 1 or holds_many(Path(plans[0])) or holds_many(Path(file)):
        Parameters(effort=effort)  # refuses one that is out of range
        files = files_to_mark(plans, Path(file), table)
        instances = reading.find(Path(file)) if holds_many(Path(file)) else reading.read(file)[0]
        marks = mark_all(instances, files, layout, effort, table, as_json)
        succeeded = bool(table) or all(mark.feasible for mark in marks)
    else:
        succeeded = _check_one(*reading.read(file), plans[0], layout, as_json)
    if not succeeded:
        raise typer.Exit(NO_FEASIBLE_PLAN)


def _check_one(instance: Instance, notes: Notes, plan: str, layout: Layout, as_json: bool) -> bool:
    """Returns whether it is feasible."""
    data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1) if plan == "-" else read_file(plan)
    with reading_of(source := "Standard input" if plan == "-" else plan, "plan-"):
        found = parse_plan(data, instance, layout)
        evaluation = evaluate(instance, found.plan)
    print_notes(found.notes, source)
    if as_json:
        verdict = _verdict(evaluation, found.stated_total) | parts_document(instance, evaluation)
        print(json.dumps(verdict | {"notes": [*notes, *found.notes]}))
    else:
        print(instance_line(instance), *_lines(instance, found, evaluation), sep="\n")
    return evaluation.feasible


def _verdict(evaluation: Evaluation, stated_total: float | None) -> dict[str, object]:
    return {
        "feasible": evaluation.feasible,
        "cost": cost_document(evaluation.cost),
        "stated_total": stated_total,
        "violations": [
            {"rule": each.rule, "period": each.period + 1, "node": each.node, "message": each.message}
            for each in evaluation.violations
        ],
    }


def _lines(instance: Instance, found: PlanFile, evaluation: Evaluation) -> Iterator[str]:
    violations, stated_total = evaluation.violations, found.stated_total
    yield (
        f"The plan is infeasible, with {counted(len(violations), 'fault')}:" if violations else "The plan is feasible."
    )
    yield from (f"  {one_line(violation.message)}" for violation in violations[:VIOLATIONS_SHOWN])
    if len(violations) > VIOLATIONS_SHOWN:
        yield f"  And {len(violations) - VIOLATIONS_SHOWN} more, which --json lists."
    yield ""
    yield from fleet_lines(instance, found.plan, evaluation)
    yield from cost_lines(instance, evaluation)
    if stated_total is not None and abs(stated_total - evaluation.cost.total) > 1.2 * negligible(evaluation.cost.total):
        yield f"\nThe file states a different total, {money(stated_total, grouping='')}."
