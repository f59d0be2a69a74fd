"""Version 1 of saved work, as the items of today's."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from pydantic import Field

from irp.formats.documents import Document, Record, Whole, checked, json_bytes
from irp.keeping.content import DETAILS, INSTANCE, Kind
from irp.keeping.experiments import TABLE
from irp.keeping.searches import RUN

Entry = tuple[Document, Mapping[str, str | bytes]]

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


def first_version(index: Document) -> Iterator[Entry]:
    """Each item as work.json now lists it, with its files: their paths in the archive, or their content."""
    work = checked(_Work, index)

    def listed(kind: Kind, path: str, pinned: bool = False) -> Document:
        return {"folder": path, "kind": kind, "name": "", "pinned": pinned}

    for instance in work.instances:
        details = json_bytes({"recipe": instance.recipe})
        yield listed(Kind.INSTANCE, instance.file), {INSTANCE: instance.file, DETAILS: details}
    for path in dict.fromkeys([*work.pinned, *work.runs]):
        yield listed(Kind.RUN, path, path in work.pinned), {RUN: path}
    if work.race:
        yield listed(Kind.RACE, "race"), {f"racer-{place}.json": path for place, path in enumerate(work.race, 1)}
    for sweep in work.sweeps:
        design = {"instances": len(sweep.instances), "vary": sweep.vary, "seeds": sweep.seeds}
        details = json_bytes(design | {"parameters": sweep.parameters})
        instances = {f"instance-{place}.json": path for place, path in enumerate(sweep.instances, 1)}
        yield listed(Kind.SWEEP, sweep.file), {TABLE: sweep.file, DETAILS: details, **instances}
    if runs := work.benchmark:
        yield listed(Kind.BENCHMARK, runs.file), {TABLE: runs.file, DETAILS: json_bytes({"total": runs.total})}
