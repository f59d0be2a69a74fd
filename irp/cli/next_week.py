"""`irp next`"""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from irp.cli.describe import instance_line, print_notes
from irp.cli.exit_status import BAD_INPUT
from irp.cli.layouts import Columns, Encoding, HeaderRow, Sheets, layout_of, reading_of
from irp.cli.options import InstanceFile, InstanceOptions, with_option_groups
from irp.cli.writing import written
from irp.formats import instance_bytes
from irp.formats.content import content_of, is_json
from irp.formats.documents import parse_json
from irp.formats.files import check_writable, read_file
from irp.formats.plans.loading import parse_plan
from irp.formats.runs import run_json
from irp.model import InputError
from irp.model.infeasibility import why_infeasible
from irp.model.next_week import next_week as week_after

_PLAN = "JSON, a DIMACS solution, or a table of deliveries. A saved run, as FILE, has its own."


@with_option_groups
def next_week(
    file: InstanceFile,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="The next instance: .json, .csv or .xlsx.")
    ],
    reading: InstanceOptions,
    plan: Annotated[str | None, typer.Argument(metavar="[PLAN]", help=_PLAN)] = None,
    plan_sheet: Sheets = None,
    plan_header_row: HeaderRow = None,
    plan_column: Columns = None,
    plan_encoding: Encoding = None,
) -> None:
    """Plan the next week: write the instance that starts from the stock that a plan leaves."""
    check_writable(output)
    source = Path(plan or file)
    for each in (Path(file), source, *reading.further_files):
        if output.exists() and each.exists() and output.samefile(each):
            raise InputError(f"Cannot write {output}: it is one of this week's files.")
    instance, _ = reading.read(file)
    if plan is None and not _is_run(source):
        raise InputError(f"{file} holds no plan: name the plan's file after it, or give a run that irp solve saved.")
    data = read_file(source)
    with reading_of(source, "plan-"):
        found = parse_plan(data, instance, layout_of(plan_sheet, plan_header_row, plan_column, plan_encoding))
        following = week_after(instance, found.plan)
    print_notes(found.notes, str(source))
    if reason := why_infeasible(following):
        print_notes([f"It has no plan, which a larger --cover this week may prevent. {reason}"], str(output))
    if not written(output, partial(instance_bytes, following, output.suffix)):
        raise typer.Exit(BAD_INPUT)
    print(f"{instance_line(following)}\nWrote {output}")


def _is_run(path: Path) -> bool:
    content = content_of(read_file(path), []) if path.is_file() else None
    return isinstance(content, str) and is_json(content) and parse_json(content).get("format") == run_json.FORMAT
