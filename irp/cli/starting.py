"""`irp solve --start`: the plan to begin from, and what the run saves against it."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from irp.cli.describe import one_line, print_notes
from irp.cli.layouts import Columns, Encoding, HeaderRow, Sheets, layout_of, reading_of
from irp.formats.documents import Document
from irp.formats.files import read_file
from irp.formats.plans.loading import parse_plan
from irp.formats.runs.summary import cost_document
from irp.model import Instance, Plan, Result, evaluate
from irp.model.starting import within_locks
from irp.model.units import decimals, money, negligible
from irp.model.wording import counted


@dataclass(frozen=True)
class StartOptions:
    start: Annotated[
        Path | None, typer.Option(metavar="PLAN", help="Begin from this plan, feasible or not, and keep its locks.")
    ] = None
    start_sheet: Sheets = None
    start_header_row: HeaderRow = None
    start_column: Columns = None
    start_encoding: Encoding = None

    def read(self, instance: Instance) -> tuple[Plan | None, list[str]]:
        """With the notes on its file, which are also printed."""
        if self.start is None:
            return None, []
        layout = layout_of(self.start_sheet, self.start_header_row, self.start_column, self.start_encoding)
        data = read_file(self.start)
        with reading_of(self.start, "start-"):
            found = parse_plan(data, instance, layout)
            within_locks(instance, found.plan)
        print_notes(found.notes, str(self.start))
        return found.plan, list(found.notes)


def start_lines(result: Result) -> Iterator[str]:
    if not (result.start and result.cost):
        return
    before, locks, saving = (
        evaluate(within_locks(result.instance, result.start), result.start),
        result.start.locks,
        result.saving,
    )
    total = before.cost.total
    if locks:
        yield f"It keeps the locks: {counted(len(locks.kept), 'visit')} locked, and {len(locks.forbidden)} forbidden."
    if saving is None:
        faults = counted(len(before.violations), "fault")
        yield f"The start is infeasible, with {faults}, so no saving is given. The first:"
        yield f"  {one_line(before.violations[0].message)}"
    elif saving < negligible(total):
        yield "Nothing cheaper than the start was found."
    else:
        saved, cost = (money(each, total, "") for each in (saving, total))
        yield f"This saves {saved} ({saving / total:.2%}) against the start, which costs {cost}."
        if result.instance.holding_assumed:
            old, new = (money(each.transport, total, "") for each in (before.cost, result.cost))
            yield f"That counts the assumed holding. Transport alone goes from {old} to {new}."


def start_document(result: Result) -> Document:
    if not result.start:
        return {}
    before, saving = evaluate(within_locks(result.instance, result.start), result.start), result.saving
    return {
        "start": {"feasible": before.feasible, "cost": cost_document(before.cost)},
        "saving": None if saving is None else round(saving, decimals(before.cost.total) + 6),
    }
