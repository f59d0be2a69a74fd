"""The files that `irp solve` writes: checked before the run, and written after it."""

import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from irp.cli.writing import Copy, preparing, rescue, written
from irp.formats import instance_bytes, run_bytes
from irp.formats.documents import json_bytes
from irp.formats.files import check_writable
from irp.formats.runs.summary import summary
from irp.model import InputError, Instance, Result


@dataclass
class Outputs:
    results: list[Path]
    driver_sheets: Path | None
    instance: Path | None
    all_written: bool = field(default=True, init=False)
    _instance_file: bytes | None = field(default=None, init=False)  # from the check, since a workbook is slow to build

    @property
    def paths(self) -> list[Path]:
        return [*self.results, *filter(None, (self.driver_sheets, self.instance))]

    def check(self, instance: Instance, sources: Iterable[Path | None], *, on_roads: bool) -> None:
        from irp.reports.saving import check_destination, check_page  # slow to import

        for each in self.results:
            check_destination(each, instance)
        if self.driver_sheets:
            check_page(self.driver_sheets, "the drivers' sheets")
        if self.instance:
            check_writable(self.instance)
        for path in filter(None, (self.driver_sheets, self.instance)):
            if [other.resolve() for other in self.paths].count(path.resolve()) > 1:
                raise InputError(f"Cannot write {path}: it is named for two different things.")
        for source in (source for source in sources if source and source.exists()):
            for path in (path for path in self.paths if path.exists() and path.samefile(source)):
                raise InputError(f"Cannot write {path}: it is the instance's own file.")
        if self.instance:
            self._check_instance(instance, self.instance, on_roads)

    def _check_instance(self, instance: Instance, path: Path, on_roads: bool) -> None:
        """Only building the file tells whether its format can hold the instance."""
        if on_roads and path.suffix.lower() not in (".json", ".xlsx"):
            raise InputError(f"Cannot write {path}: only a .json or an .xlsx file can hold the roads.")
        with preparing(path):
            if on_roads:  # they are yet to be fetched, and will replace its own
                instance_bytes(
                    instance.replace(distance_matrix=None, duration_matrix=None, road_shapes={}), path.suffix
                )
            else:
                self._instance_file = instance_bytes(instance, path.suffix)

    def save(self, result: Result) -> list[Path]:
        """Returns those that were written."""
        saved = []
        for path, content in self._contents(result):
            if content is None:
                print(f"{path} was not written.", file=sys.stderr)
            elif written(path, content):
                saved.append(path)
            else:
                self.all_written = False
        if result.best and not self.all_written:
            rescue(_copies(result))
        return saved

    def _contents(self, result: Result) -> Iterator[tuple[Path, Callable[[], bytes] | None]]:
        """None for a file that needs a plan, if there is none."""
        from irp.reports import driver_sheets
        from irp.reports.saving import needs_plan, writer_for

        for each in self.results:
            yield each, partial(writer_for(each), result) if result.best or not needs_plan(each) else None
        if self.driver_sheets:
            yield self.driver_sheets, (lambda: driver_sheets(result).encode()) if result.best else None
        if path := self.instance:
            yield path, lambda: self._instance_file or instance_bytes(result.instance, path.suffix)


def _copies(result: Result) -> list[Copy]:
    """From the largest to the smallest. If none fits, the plan is still printed."""
    ending = replace(result, history=result.history[-1:])
    return [
        Copy("The whole run", "irp-run-*.json", partial(run_bytes, result)),
        Copy("The run, without its replay,", "irp-run-*.json", partial(run_bytes, ending)),
        Copy("The plan", "irp-plan-*.json", lambda: json_bytes(summary(result))),
    ]
