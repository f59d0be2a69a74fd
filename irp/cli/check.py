"""`irp check`"""

import json
import sys
from collections.abc import Iterator
from typing import Annotated

import typer

from irp.cli.describe import cost_lines, fleet_lines, instance_line, one_line, print_notes
from irp.cli.exit_status import NO_FEASIBLE_PLAN
from irp.cli.layouts import Columns, Encoding, HeaderRow, Sheets, layout_of, reading_of
from irp.cli.options import InstanceFile, InstanceOptions, with_option_groups
from irp.formats.files import MAX_FILE_BYTES, read_file
from irp.formats.plans.loading import PlanFile, parse_plan
from irp.formats.runs.summary import cost_document, parts_document
from irp.model import Evaluation, Instance, evaluate
from irp.model.units import money, negligible
from irp.model.wording import counted

VIOLATIONS_SHOWN = 50


@with_option_groups
def check(
    file: InstanceFile,
    plan: Annotated[
        str,
        typer.Argument(
            metavar="PLAN", help="JSON, a DIMACS solution, or a table of stops or routes; - for standard input."
        ),
    ],
    reading: InstanceOptions,
    plan_sheet: Sheets = None,
    plan_header_row: HeaderRow = None,
    plan_column: Columns = None,
    plan_encoding: Encoding = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the verdict as JSON.")] = False,
) -> None:
    """Price a plan, and name every rule that it breaks."""
    instance, notes = reading.read(file)
    data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1) if plan == "-" else read_file(plan)
    with reading_of(source := "Standard input" if plan == "-" else plan, "plan-"):
        found = parse_plan(data, instance, layout_of(plan_sheet, plan_header_row, plan_column, plan_encoding))
        evaluation = evaluate(instance, found.plan)
    print_notes(found.notes, source)
    if as_json:
        verdict = _verdict(evaluation, found.stated_total) | parts_document(instance, evaluation)
        print(json.dumps(verdict | {"notes": [*notes, *found.notes]}))
    else:
        print(instance_line(instance), *_lines(instance, found, evaluation), sep="\n")
    if not evaluation.feasible:
        raise typer.Exit(NO_FEASIBLE_PLAN)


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
