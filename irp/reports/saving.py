"""Save a result in the format that its file name asks for."""

from collections.abc import Callable
from pathlib import PurePath

from irp.formats import dimacs_solution, geojson, history_csv, plan_csv, run_bytes, workbook
from irp.formats.files import AnyPath, check_writable, write_file
from irp.formats.plans.geojson import check_geographic
from irp.model import InputError, Instance, Result
from irp.model.wording import listed

Writer = Callable[[Result], bytes]


def _html(result: Result) -> bytes:
    from irp.reports import html_report

    return html_report(result).encode()


# The first ending that fits the name wins.
_WRITERS: dict[str, Writer] = {
    ".json": run_bytes,
    ".html": _html,
    ".geojson": geojson,
    ".xlsx": workbook,
    "history.csv": history_csv,
    ".csv": plan_csv,
    ".txt": dimacs_solution,
    ".sol": dimacs_solution,
}


def save_result(result: Result, path: AnyPath) -> None:
    """Write the run (.json), a report (.html), the plan (.xlsx, .csv, .txt, .geojson) or the history (*history.csv)."""
    write_file(path, _writer(path)(result))


def check_destination(path: AnyPath, instance: Instance | None = None) -> None:
    """Raise now what `save_result` would raise about this path after the run."""
    if _writer(path) is geojson and instance:
        check_geographic(instance)
    check_writable(path)


def _writer(path: AnyPath) -> Writer:
    for ending, writer in _WRITERS.items():
        if PurePath(path).name.lower().endswith(ending):
            return writer
    raise InputError(f"Cannot write {path}: its name must end in {listed(list(_WRITERS), 'or')}.")
