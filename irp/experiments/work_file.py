"""All of a visitor's work in one zip archive. work.json lists it, and every other file is in a format of its own."""

import io
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import PurePosixPath
from typing import Annotated, Any, NamedTuple, TypeVar
from zipfile import ZIP_DEFLATED, ZipFile

from pydantic import Field

from irp.experiments.running.records import Record as RunRecord
from irp.experiments.running.run_log import parse_records, records_csv
from irp.experiments.sweeps.axes import parse_axis
from irp.experiments.sweeps.sweep import Sweep
from irp.formats import instance_bytes, parse_instance, parse_run, run_bytes
from irp.formats.archive import is_archive, read_archive
from irp.formats.cells.text import decode
from irp.formats.documents import Document, Record, Whole, body, checked, json_bytes, parse_json
from irp.formats.files import MEGABYTE
from irp.formats.messages import at, quoted
from irp.formats.runs.run_json import parameters_from
from irp.model import InputError, Instance, Result
from irp.model.generator import Recipe
from irp.model.wording import file_stem

FORMAT = "irp-lab-work"
VERSION = 1
INDEX = "work.json"
MAX_WORK_BYTES = 200 * MEGABYTE
MAX_UNPACKED_BYTES = 600 * MEGABYTE

T = TypeVar("T")


class Runs(NamedTuple):
    """A batch: those of its runs that ended, out of so many."""

    records: tuple[RunRecord, ...]
    total: int


@dataclass(frozen=True, kw_only=True)
class SavedWork:
    instances: Sequence[tuple[Instance, Recipe | None]] = ()
    pinned: Sequence[Result] = ()
    runs: Sequence[Result] = ()  # of the Solve page
    race: Sequence[Result] = ()
    sweeps: Sequence[tuple[Sweep, Runs]] = ()
    benchmark: Runs | None = None


_Few = Field(max_length=100)


class _Instance(Record):
    file: str
    recipe: dict[str, str | float | bool] | None = None


class _Runs(Record):
    file: str
    total: Annotated[Whole, Field(ge=0)]


class _Sweep(_Runs):
    instances: Annotated[list[str], _Few]
    vary: list[str]
    seeds: Whole
    parameters: dict[str, Any]


class _Work(Record):
    instances: Annotated[list[_Instance], _Few]
    pinned: Annotated[list[str], _Few]
    runs: Annotated[list[str], _Few]
    race: Annotated[list[str], _Few]
    sweeps: Annotated[list[_Sweep], _Few]
    benchmark: _Runs | None = None


def work_bytes(work: SavedWork) -> bytes:
    paths: dict[bytes, str] = {}  # what appears twice is stored once

    def store(folder: str, name: str, data: bytes, suffix: str = ".json") -> str:
        return paths.setdefault(data, f"{folder}/{len(paths) + 1}-{file_stem(name)}{suffix}")

    def instance(item: Instance) -> str:
        return store("instances", item.name, instance_bytes(item, ".json"))

    def results(items: Sequence[Result]) -> list[str]:
        return [store("runs", item.instance.name, run_bytes(item)) for item in items]

    def table(name: str, runs: Runs) -> Document:
        return {"file": store("tables", name, records_csv(runs.records), ".csv"), "total": runs.total}

    def design(sweep: Sweep) -> Document:
        return {
            "instances": [instance(item) for item in sweep.instances],
            "vary": [f"{axis.name}={','.join(axis.labels)}" for axis in sweep.axes],
            "seeds": sweep.runs,
            "parameters": vars(sweep.base),
        }

    index = {
        "format": FORMAT,
        "version": VERSION,
        "instances": [{"file": instance(item), "recipe": recipe and asdict(recipe)} for item, recipe in work.instances],
        **{name: results(getattr(work, name)) for name in ("pinned", "runs", "race")},
        "sweeps": [table("sweep", runs) | design(sweep) for sweep, runs in work.sweeps],
        "benchmark": work.benchmark and table("benchmark", work.benchmark),
    }
    with ZipFile(buffer := io.BytesIO(), "w", ZIP_DEFLATED) as archive:
        for data, path in {json_bytes(index): INDEX, **paths}.items():
            archive.writestr(path, data)
    return buffer.getvalue()


def parse_work(data: bytes) -> SavedWork:
    files = _files(data)
    with at(f"In {INDEX}"):
        index = checked(_Work, body(parse_json(decode(files[INDEX], [])), FORMAT, VERSION))

    def reader(parse: Callable[[bytes], T]) -> Callable[[str], T]:
        @cache
        def read(path: str) -> T:
            if (path := _usual_path(path)) not in files:
                raise InputError(f"{INDEX} lists {quoted(path)}, which is not in the archive.")
            with at(f"In {quoted(path)}"):
                return parse(files[path])

        return read

    instance, result = reader(lambda content: parse_instance(content, "instance.json")), reader(parse_run)
    records = reader(lambda content: tuple(parse_records(content, "the table")))

    def sweep(item: _Sweep) -> tuple[Sweep, Runs]:
        instances, base = tuple(map(instance, item.instances)), parameters_from(item.parameters)
        design = Sweep(instances=instances, axes=tuple(map(parse_axis, item.vary)), runs=item.seeds, base=base)
        _check_rows(design, records(item.file), item.file)
        return design, Runs(records(item.file), item.total)

    return SavedWork(
        instances=[(instance(item.file), _recipe(item.recipe)) for item in index.instances],
        pinned=list(map(result, index.pinned)),
        runs=list(map(result, index.runs)),
        race=list(map(result, index.race)),
        sweeps=list(map(sweep, index.sweeps)),
        benchmark=Runs(records(index.benchmark.file), index.benchmark.total) if index.benchmark else None,
    )


def _files(data: bytes) -> dict[str, bytes]:
    """By their paths from work.json, since an archive that was unpacked and packed again has a folder on top."""
    members = read_archive(data, MAX_WORK_BYTES, MAX_UNPACKED_BYTES) if is_archive(data) else []
    files = {_usual_path(path): content for path, content in members}
    indexes = [path for path in files if PurePosixPath(path).name == INDEX]
    if len(indexes) != 1:
        raise InputError(f"Saved work is a zip archive with one {INDEX} in it, and this file is not.")
    return {path.removeprefix(indexes[0].removesuffix(INDEX)): content for path, content in files.items()}


def _usual_path(path: str) -> str:
    """Windows may turn the slashes round, and a Mac may take the accents off their letters."""
    return unicodedata.normalize("NFC", path.replace("\\", "/"))


def _recipe(options: dict[str, Any] | None) -> Recipe | None:
    if unknown := sorted(set(options or ()) - set(vars(Recipe()))):
        raise InputError(f"{INDEX} has a recipe with {quoted(unknown[0])}, which is not an option of recipes.")
    return None if options is None else Recipe(**options)


def _check_rows(sweep: Sweep, records: Sequence[RunRecord], path: str) -> None:
    """Any other run would be left out of the sweep's statistics in silence."""
    fingerprints, settings = {instance.fingerprint for instance in sweep.instances}, set(sweep.settings)
    for number, record in enumerate(records, 1):
        if record.fingerprint not in fingerprints or sweep.setting_of(record.parameters) not in settings:
            raise InputError(f"Run {number} of {quoted(path)} does not belong to its sweep.")
