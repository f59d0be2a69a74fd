"""Save a result in the format that its file name asks for."""

from collections.abc import Callable
from pathlib import Path, PurePath

from irp.formats import dimacs_solution, geojson, history_csv, plan_csv, run_bytes, workbook
from irp.formats.files import AnyPath, check_writable, write_file
from irp.formats.plans.geojson import check_geographic
from irp.model import InputError, Instance, Result
from irp.model.wording import listed

Writer = Callable[[Result], bytes]


def _html(result: Result) -> bytes:
    from irp.reports import html_report

    return html_report(result).encode()


def _gif(result: Result) -> bytes:
    from irp.reports.animation import animation

    return animation(result)


# The first ending that fits the name wins.
_WRITERS: dict[str, Writer] = {
    ".json": run_bytes,
    ".html": _html,
    ".gif": _gif,
    ".geojson": geojson,
    ".xlsx": workbook,
    "history.csv": history_csv,
    ".csv": plan_csv,
    ".txt": dimacs_solution,
    ".sol": dimacs_solution,
}


def save_result(result: Result, path: AnyPath) -> None:
    """Write the run (.json, .html, .gif), the plan (.xlsx, .csv, .txt, .geojson) or the history (*history.csv)."""
    write_file(path, writer_for(path)(result))


def needs_plan(path: AnyPath) -> bool:
    return writer_for(path) not in (run_bytes, _html, history_csv)


def check_page(path: Path, what: str) -> None:
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"Cannot write {path}: the name of {what} must end in .html.")
    check_writable(path)


def check_destination(path: AnyPath, instance: Instance | None = None) -> None:
    """Raise now what `save_result` would raise about this path after the run."""
    if writer_for(path) is geojson and instance:
        check_geographic(instance)
    check_writable(path)


def writer_for(path: AnyPath) -> Writer:
    for ending, writer in _WRITERS.items():
        if PurePath(path).name.lower().endswith(ending):
            return writer
    raise InputError(f"Cannot write {path}: its name must end in {listed(list(_WRITERS), 'or')}.")
