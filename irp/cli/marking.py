"""`irp check` with many hand-ins."""

import json
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from irp.catalogue import Reference
from irp.classroom.homework import COLUMNS, HandIns, Mark, best_cost, hand_ins, marked, marks_table, rows_of
from irp.cli.batch import counting, mention
from irp.cli.describe import one_line, print_notes
from irp.cli.layouts import advised, answers
from irp.experiments.table import Table
from irp.formats.files import check_writable, write_file
from irp.formats.plans.loading import PlanFile, parse_plan
from irp.formats.tables.reading import Layout
from irp.model import InputError, Instance
from irp.model.units import money
from irp.model.wording import counted, listed

Instances = Instance | Mapping[str, Instance]  # one, or the variants by their files


def files_to_mark(plans: Sequence[str], source: Path, table: Path | None) -> HandIns:
    """Without the instances and the marks of an earlier run, which may lie among them."""
    if "-" in plans:
        raise InputError("Standard input can hold only one plan, which is checked by itself and without --csv.")
    files = hand_ins(map(Path, plans))
    for name in [*files]:
        if table and Path(name).resolve() == table.resolve():
            _check_holds_marks(table, files.pop(name).read)
        elif Path(name).resolve().is_relative_to(source.resolve()):
            del files[name]
    if not files:
        raise InputError(f"There is no hand-in in {listed(plans)}. Keep the hand-ins apart from the variants.")
    if table:
        if table.resolve().is_relative_to(source.resolve()) and table.exists():
            _check_holds_marks(table, table.read_bytes)
        check_writable(table)
    return files


def _check_holds_marks(table: Path, read: Callable[[], bytes]) -> None:
    with suppress(InputError):
        if all(heading.encode() in read().partition(b"\n")[0] for heading in COLUMNS):
            return
    raise InputError(f"Cannot write {table}: it is one of the files to be read.")


def mark_all(
    instances: Instances, files: HandIns, layout: Layout, effort: float, table: Path | None, as_json: bool
) -> list[Mark]:
    def parse(data: bytes, instance: Instance) -> PlanFile:
        try:
            return parse_plan(data, instance, layout)
        except InputError as error:
            raise advised(error, answers(error, "plan-")) from None

    marks = [marked(file, hand_in, instances, parse) for file, hand_in in files.items()]
    for mark in marks:
        print_notes(mark.notes, mark.file)
    best = _best_costs(instances, marks, effort)
    rows = rows_of(marks, best)
    print(json.dumps(rows) if as_json else _table(marks, rows, best).markdown())
    say = mention if as_json else lambda sentence: print(f"\n{one_line(sentence)}")
    if not isinstance(instances, Instance) and (missing := instances.keys() - {mark.instance for mark in marks}):
        say(f"Nothing was handed in for {listed(each for each in instances if each in missing)}.")
    if table:
        write_file(table, marks_table(rows))
        say(f"Wrote {table}")
    return marks


def _best_costs(instances: Instances, marks: Sequence[Mark], effort: float) -> dict[str | None, Reference]:
    costs, best = defaultdict(list), dict[str | None, Reference]()
    for mark in marks:
        if mark.feasible and mark.cost is not None:
            costs[mark.instance or ""].append(mark.cost)
    with counting("Finding the best costs", len(costs)) as count:
        for key, handed_in in costs.items():
            best[key] = best_cost(instances if isinstance(instances, Instance) else instances[key], handed_in, effort)
            count()
    return best


def _table(marks: Sequence[Mark], rows: Sequence[Mapping[str, object]], best: Mapping[str | None, Reference]) -> Table:
    cells = [
        {
            "file": mark.file,
            "feasible": "yes" if mark.feasible else "no",
            "cost": "" if mark.cost is None else money(mark.cost, grouping=""),
            "gap": "" if row["gap"] is None else f"{row['gap']:.2f}%",
            "reason": mark.reason,
        }
        | ({"variant": mark.instance or ""} if "variant" in row else {})
        for mark, row in zip(marks, rows, strict=True)
    ]
    notes = [
        f"Gaps{f' on {key}' * bool(key)} are measured from {money(each.cost, grouping='')}, {each.source}."
        for key, each in best.items()
    ]
    title = f"{counted(len(marks), 'hand-in')}, {sum(mark.feasible for mark in marks)} feasible"
    return Table(title, cells, notes, ("feasible", "reason", "variant"))
