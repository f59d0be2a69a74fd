"""What a visitor brings: instances, and files as they were uploaded."""

import hashlib
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from typing import Annotated, Any, Self

from pydantic import Field, Strict

from irp.formats.documents import Document, Record, Whole, checked, json_bytes
from irp.formats.tables.reading import Layout
from irp.keeping.content import (
    DETAILS,
    INSTANCE,
    Content,
    Files,
    Kind,
    Label,
    digest,
    from_options,
    instance_file,
    read,
    read_instance,
    read_record,
    subject_of,
)
from irp.model import Instance
from irp.model.generator import Recipe
from irp.reports.words import describe_instance

_ROADS = "draft-roads.json"
_DISTANCES = "distances"


class _Instance(Record):
    recipe: dict[str, str | float | bool] | None = None
    edited: bool = False
    last_cost_per_km: float = 1.0
    draft: dict[str, Any] | None = None


@dataclass(frozen=True)
class KeptInstance(Content):
    kind = Kind.INSTANCE
    main_file = INSTANCE

    instance: Instance
    recipe: Recipe | None = None
    edited: bool = False  # it is the editor's copy, which further edits change in place
    last_cost_per_km: float = 1.0  # for when the editor's Lat/lon is switched on again
    draft: Document | None = None  # edits that have a fault, so that the instance does not have them yet
    draft_roads: Instance | None = None  # whose distances that draft uses

    @property
    def label(self) -> Label:
        about = describe_instance(self.instance) + " · unfinished edits" * bool(self.draft)
        return Label(self.instance.name, about, subject_of(self.instance), recipe_digest(self.recipe))

    def files(self) -> Files:
        details: Document = {"recipe": self.recipe and asdict(self.recipe), "edited": self.edited}
        details |= {"last_cost_per_km": self.last_cost_per_km, "draft": self.draft}
        roads = {_ROADS: instance_file(self.draft_roads)} if self.draft_roads else {}
        return {INSTANCE: instance_file(self.instance), DETAILS: json_bytes(details), **roads}

    @classmethod
    def of_files(cls, files: Files) -> Self:
        details = read_record(files, _Instance)
        recipe = None if details.recipe is None else from_options(Recipe, details.recipe, "recipe")
        roads = read_instance(files, _ROADS) if _ROADS in files else None
        return cls(read_instance(files), recipe, details.edited, details.last_cost_per_km, details.draft, roads)


def recipe_digest(recipe: Recipe | None) -> str:
    return digest(recipe.customers, recipe.periods, recipe.seed, recipe.changes()) if recipe else ""


class Purpose(StrEnum):
    INSTANCE = "instance"
    DEMAND = "demand"
    BENCHMARK = "benchmark"


class Said(Record):
    """What a visitor has said about reading a table."""

    sheet: list[str] = Field(default_factory=list)
    header_row: Whole | None = None
    columns: dict[str, list[str]] = Field(default_factory=dict)
    encoding: str | None = None

    @property
    def layout(self) -> Layout:
        return Layout(self.sheet or None, self.header_row, self.columns, self.encoding)


class _File(Record):
    name: str
    purpose: Annotated[Purpose, Strict(False)]
    choices: dict[str, Any]
    distances: str | None


@dataclass(frozen=True)
class KeptFile(Content):
    kind = Kind.FILE
    main_file = "file"

    name: str
    data: bytes = field(repr=False)
    purpose: Purpose
    choices: Document = field(default_factory=dict)  # what the visitor has said about reading it
    distances: tuple[str, bytes] | None = None  # the name and the content of a second file

    @property
    def said(self) -> Said:
        """Of a table of demand."""
        return checked(Said, self.choices)

    @property
    def label(self) -> Label:
        about = {
            "instance": "An instance, as uploaded",
            "demand": "A table of demand",
            "benchmark": "A zip of instances",
        }
        return Label(self.name, about[self.purpose], self.purpose.value, hashlib.sha256(self.data).hexdigest()[:16])

    def files(self) -> Files:
        details = {"name": self.name, "purpose": self.purpose, "choices": self.choices}
        name, second = (self.distances[0], {_DISTANCES: self.distances[1]}) if self.distances else (None, {})
        return {"file": self.data, DETAILS: json_bytes(details | {"distances": name}), **second}

    @classmethod
    def of_files(cls, files: Files) -> Self:
        details = read_record(files, _File)
        distances = (details.distances, read(files, _DISTANCES, bytes)) if details.distances else None
        return cls(details.name, read(files, "file", bytes), details.purpose, details.choices, distances)
