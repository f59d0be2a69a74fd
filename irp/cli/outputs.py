"""The files that `irp solve` writes: checked before the run, and written after it."""

import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from irp.formats import instance_bytes, run_bytes, save_instance
from irp.formats.files import check_writable
from irp.model import InputError, Instance, Result


class Outputs(NamedTuple):
    results: list[Path]
    driver_sheets: Path | None
    instance: Path | None

    @property
    def paths(self) -> list[Path]:
        return [*self.results, *filter(None, (self.driver_sheets, self.instance))]

    def check(self, instance: Instance, sources: Iterable[Path | None], *, on_roads: bool) -> None:
        from irp.reports.saving import check_destination  # slow to import

        for each in self.results:
            check_destination(each, instance)
        if (path := self.driver_sheets) and path.suffix.lower() not in (".html", ".htm"):
            raise InputError(f"Cannot write {path}: the name of the drivers' sheets must end in .html.")
        if path := self.instance:
            if on_roads and path.suffix.lower() not in (".json", ".xlsx"):
                raise InputError(f"Cannot write {path}: only a .json or an .xlsx file can hold the roads.")
            instance_bytes(instance, path.suffix)
        for path in filter(None, (self.driver_sheets, self.instance)):
            check_writable(path)
            if [other.resolve() for other in self.paths].count(path.resolve()) > 1:
                raise InputError(f"Cannot write {path}: it is named for two different things.")
        for source in (source for source in sources if source and source.exists()):
            for path in (path for path in self.paths if path.exists() and path.samefile(source)):
                raise InputError(f"Cannot write {path}: it is the instance's own file.")

    def save(self, result: Result) -> list[Path]:
        """Returns those that were written."""
        from irp.reports import save_driver_sheets, save_result

        writers: list[tuple[Path | None, Callable[[Result, Path], None]]] = [
            *((path, save_result) for path in self.results),
            (self.driver_sheets, save_driver_sheets),
            (self.instance, lambda result, path: save_instance(result.instance, path)),
        ]
        saved = [path for path, write in writers if path and _saved(write, result, path)]
        if result.best and len(saved) < len(self.paths):
            _rescue(result)
        return saved


def _saved(write: Callable[[Result, Path], None], result: Result, path: Path) -> bool:
    try:
        write(result, path)
    except InputError as error:
        print(f"Error: {error}" if result.best else f"{path} was not written.", file=sys.stderr)
        return False
    return True


def _rescue(result: Result) -> None:
    """The path was fine before the run, so a disk has filled up or a folder has gone. The run is not to be lost."""
    try:
        with tempfile.NamedTemporaryFile(prefix="irp-run-", suffix=".json", delete=False) as file:
            file.write(run_bytes(result))
    except OSError:
        return  # the plan is still printed
    print(f"The whole run is saved in {file.name} instead.", file=sys.stderr)
