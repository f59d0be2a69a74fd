"""Marking plans that were handed in as files."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from irp.catalogue import Reference, best_known
from irp.classroom.marks import gap
from irp.classroom.variants import whose
from irp.experiments.running.folders import natural_order
from irp.formats import read_archive
from irp.formats.cells.csv_files import rows_to_csv
from irp.formats.files import read_file
from irp.formats.plans.loading import PlanFile
from irp.model import InputError, Instance, evaluate
from irp.model.settings import written
from irp.model.units import rounded
from irp.model.wording import counted
from irp.solving import solve

COLUMNS = ("file", "feasible", "cost", "gap", "reason")
SEARCH_EFFORT = 2.0
HIDDEN = (".", "~$", "__MACOSX", "Thumbs.db", "desktop.ini")  # how the names begin that no student chose


class HandIn(NamedTuple):
    read: Callable[[], bytes]  # it may fail
    tail: str  # the end of its path, which may name a student. The folders above it are the lecturer's own


HandIns = dict[str, HandIn]  # by path


class Mark(NamedTuple):
    file: str
    instance: str | None = None  # its key
    feasible: bool = False
    cost: float | None = None  # None if the file could not be read
    reason: str = ""
    notes: Sequence[str] = ()


def hand_ins(paths: Iterable[Path]) -> HandIns:
    """These files, and all in these folders and zip archives."""
    found: HandIns = {}
    for path in paths:
        above = (path if path.is_dir() else path.parent).parent
        for file in _files_in(path) if path.is_dir() else [path]:
            readers = _unzipped(file) if file.suffix.lower() == ".zip" else {"": partial(read_file, file)}
            for inside, read in readers.items():
                found[file.as_posix() + inside] = HandIn(read, file.relative_to(above).as_posix() + inside)
    return found


def _files_in(folder: Path) -> Iterator[Path]:
    """A link that leads nowhere counts, so that it gets its row."""
    for path in sorted(folder.rglob("*"), key=lambda path: natural_order(str(path))):
        is_hidden = any(part.startswith(HIDDEN) for part in path.relative_to(folder).parts)
        if not is_hidden and (path.is_file() or not path.exists()):
            yield path


def _unzipped(archive: Path) -> dict[str, Callable[[], bytes]]:
    """By what follows the archive's own path."""

    def refuse(reason: str) -> bytes:
        raise InputError(reason)

    try:
        files = {f"/{name}": data for name, data in read_archive(read_file(archive))}
    except InputError as error:
        return {"": partial(refuse, str(error))}
    if not files:
        return {"": partial(refuse, "The archive is empty.")}
    return {name: partial(bytes, data) for name, data in files.items()}


def marked(
    file: str,
    hand_in: HandIn,
    instances: Instance | Mapping[str, Instance],
    parse: Callable[[bytes, Instance], PlanFile],
) -> Mark:
    """Against one instance, or against the variant that its path names."""
    key = None
    try:
        key = "" if isinstance(instances, Instance) else whose(hand_in.tail, instances)
        instance = instances if isinstance(instances, Instance) else instances[key]
        found = parse(hand_in.read(), instance)
        evaluation = evaluate(instance, found.plan)
    except InputError as error:
        return Mark(file, key, reason=str(error))
    first, *others = [fault.message for fault in evaluation.violations] or [""]
    reason = f"{first} It has {counted(len(others), 'other fault')}." if others else first
    return Mark(file, key, evaluation.feasible, evaluation.cost.total, reason, found.notes)


def best_cost(instance: Instance, handed_in: Iterable[float], effort: float = SEARCH_EFFORT) -> Reference:
    """The best known, or else what a search finds, unless a feasible hand-in costs less."""
    lowest = Reference(min(handed_in), False, "the best hand-in")
    if known := best_known(instance):
        best = Reference(known.cost, known.proven, "the proven optimum" if known.proven else "the best known cost")
    elif cost := solve(instance, effort=effort).cost:
        best = Reference(cost.total, False, f"the cost that a search with an effort of {written(effort)} found")
    else:
        return lowest
    return lowest if best.beaten_by(lowest.cost) else best


def rows_of(marks: Iterable[Mark], best: Mapping[str | None, Reference]) -> list[dict[str, object]]:
    """With the COLUMNS, and the variant if there are several. Only a feasible plan has a gap."""
    return [
        {
            "file": mark.file,
            "feasible": mark.feasible,
            "cost": None if mark.cost is None else rounded(mark.cost),
            "gap": gap(mark.cost, best[mark.instance].cost) if mark.feasible else None,
            "reason": mark.reason,
        }
        | ({} if mark.instance == "" else {"variant": mark.instance})
        for mark in marks
    ]


def marks_table(rows: Sequence[Mapping[str, object]]) -> bytes:
    cells = ({**row, "feasible": written(row["feasible"])}.values() for row in rows)
    return rows_to_csv([rows[0].keys(), *cells])
