"""An instance's distances and the shapes of its roads, as sheets of its workbook or as a file of their own."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from irp.formats.cells.rows import Row, Sheet, text_of
from irp.formats.content import text_or_sheets
from irp.formats.files import AnyPath, read_file
from irp.formats.instances.matrix import has_names_both_ways, likeliest_csv, looks_like_matrix, peeked, read_matrix
from irp.formats.instances.naming import Naming
from irp.formats.messages import placed, quoted
from irp.formats.notes import Notes, some
from irp.model import InputError, Instance
from irp.model.distances import great_circle_km
from irp.model.errors import show
from irp.model.roads import ROADS_CREDIT, Leg

MATRIX_SHEET, SHAPES_SHEET = "Distances", "Road shapes"
ROUNDING_SHARE = 0.05
APART_KM = 0.3  # between nearer places, a road may be any multiple of the straight line
_MATRIX_TITLE = re.compile(r"distan|matri[xc]|\bkm\b|mileage", re.IGNORECASE)
_SHAPES_HEADER = ["from", "to", "polyline"]


class MatrixFile(NamedTuple):
    name: str
    data: bytes

    @classmethod
    def of(cls, source: "MatrixFile | AnyPath") -> "MatrixFile":
        if isinstance(source, MatrixFile):
            return source
        if not isinstance(source, str | os.PathLike):
            raise TypeError(
                "distances must be a path. For rows of numbers, use instance.replace(distance_matrix=rows)."
            )
        return cls(PurePath(source).name, read_file(source))


@dataclass
class Roads:
    """Where an instance's roads are to be found. They can be read only once its places are known."""

    notes: Notes
    file: MatrixFile | None = None
    matrix: Sheet | None = None
    shapes: Sheet | None = None

    def take_from(self, sheets: list[Sheet]) -> list[Sheet]:
        """Returns the other sheets of the workbook."""
        matrices, others = _matrices(sheets) if len(sheets) > 1 else ([], sheets)
        self.matrix = matrices[0] if matrices else None
        if len(sheets) > 1 and not matrices:
            others = [self._noted_if_matrix(*peeked(sheet)) for sheet in others]
        self.shapes = next((sheet for sheet in others if matrices and sheet.title == SHAPES_SHEET), None)
        return [sheet for sheet in others if sheet is not self.shapes]

    def _noted_if_matrix(self, sheet: Sheet, top: list[Row]) -> Sheet:
        """A matrix under another title may hold times or anything else, so it only gets a note."""
        if has_names_both_ways(top):
            self.notes.append(f"If the sheet {quoted(sheet.title)} has the distances, call it {MATRIX_SHEET!r}.")
        return sheet

    def add_to(self, instance: Instance) -> Instance:
        measured = self._measured(instance)
        if measured is not instance:
            self.notes += _surprises(measured)
        if measured.distance_matrix and measured.round_distances and _suffers_from_rounding(measured):
            self.notes.append("Its distances are short, so rounding them to whole numbers changes them a lot.")
        return measured

    def _measured(self, instance: Instance) -> Instance:
        if self.file:
            if self.matrix or instance.distance_matrix:
                self.notes.append(f"Its own distances were replaced by those of {quoted(self.file.name)}.")
            return _with_file(instance, self.file, self.notes)
        if self.matrix is None:
            return instance
        matrix = read_matrix(self.matrix, instance, self.notes)
        shapes = _read_shapes(self.shapes, instance, self.notes) if self.shapes else {}
        return instance.replace(distance_matrix=matrix, road_shapes=shapes)


def _suffers_from_rounding(instance: Instance) -> bool:
    given = instance.lengths()
    return bool(np.abs(given - given.round()).sum() > ROUNDING_SHARE * given.sum())


def _surprises(instance: Instance) -> Iterator[str]:
    """Where the positions are real, they show a wrong unit or a slip of the hand."""
    if not instance.geographic:
        return
    straight, lengths = great_circle_km(instance.x, instance.y), instance.lengths()
    if not len(legs := np.argwhere(straight > APART_KM)):
        return
    ratios = lengths[*legs.T] / straight[*legs.T]
    if not 0.8 < (usual := float(np.median(ratios))) < 10 and not instance.units.distance:
        times = show(float(f"{usual:.2g}"))
        yield f"The distances count as km, but are about {times} times the straight lines: check their unit."
    if len(odd := legs[(ratios < usual / 5) | (ratios > 20 * usual)]):
        start, end = odd[0]
        way = f"from {quoted(instance.names[start])} to {quoted(instance.names[end])} is {show(lengths[start, end])}"
        more = f", and so are {len(odd) - 1:,} more" if len(odd) > 1 else ""
        yield f"The distance {way}, which is odd for places {straight[start, end]:,.1f} km apart{more}."


def _matrices(sheets: list[Sheet]) -> tuple[list[Sheet], list[Sheet]]:
    """The sheet that is one by its title and its form, and the others."""
    matrices: list[Sheet] = []
    others: list[Sheet] = []
    for sheet, top in map(peeked, sheets):
        (matrices if _MATRIX_TITLE.search(sheet.title or "") and looks_like_matrix(top) else others).append(sheet)
    if len(matrices) > 1:
        titled = [sheet for sheet in matrices if "distan" in (sheet.title or "").lower()]
        if len(titled) != 1:
            titles = some([sheet.title for sheet in matrices])
            raise InputError(f"The sheets {titles} each hold a matrix, so hide or remove all but one.")
        matrices, others = titled, others + [sheet for sheet in matrices if sheet is not titled[0]]
    return matrices, others


def _with_file(instance: Instance, file: MatrixFile, notes: Notes) -> Instance:
    own: Notes = []
    try:
        content = text_or_sheets(file.data, own)
        sheet = likeliest_csv(content, instance) if isinstance(content, str) else _only_matrix(content, own)
        matrix = read_matrix(sheet, instance, own)
    except InputError as error:
        raise InputError(str(placed(error, file.name)), "distances") from None
    notes += (f"{file.name}: {note}" for note in own)
    return instance.replace(distance_matrix=matrix, road_shapes={})


def _only_matrix(sheets: list[Sheet], notes: Notes) -> Sheet:
    matrices, others = _matrices(sheets)
    filled = [(sheet, top) for sheet, top in map(peeked, others) if top]
    candidates = matrices or [sheet for sheet, top in filled if looks_like_matrix(top) or len(filled) == 1]
    if len(candidates) != 1:
        raise InputError(f"It is not clear which sheet has the distances, so call that one {MATRIX_SHEET!r}.")
    if ignored := [sheet.title for sheet, _ in filled if sheet is not candidates[0]]:
        notes.append(f"Only the sheet {quoted(candidates[0].title)} was read, and not {some(ignored)}.")
    return candidates[0]


def _read_shapes(sheet: Sheet, instance: Instance, notes: Notes) -> dict[Leg, str]:
    rows = [[text_of(row.cell(column)) for column in range(3)] for row in sheet.rows if row.filled]
    rows = [row for row in rows if row != _SHAPES_HEADER]
    naming, shapes = Naming.best_for([label for row in rows for label in row[:2]], instance), {}
    for start, end, line in rows if instance.geographic else ():
        match naming.nodes(start), naming.nodes(end):
            case [i], [j]:
                shapes[i, j] = line
    if len(shapes) < len(rows):
        notes.append(f"{len(rows) - len(shapes):,} of the road shapes fit no pair of places, and were not used.")
    return shapes


def road_sheets(instance: Instance, labels: Sequence[object]) -> dict[str, list[Sequence[object]]]:
    """`labels` tell the places apart."""
    if instance.distance_matrix is None:
        return {}
    rows = ([label, *row] for label, row in zip(labels, instance.distance_matrix.array.tolist(), strict=True))
    sheets: dict[str, list[Sequence[object]]] = {MATRIX_SHEET: [["From ↓ to →", *labels], *rows]}
    if instance.road_shapes:
        shapes = ([labels[start], labels[end], line] for (start, end), line in instance.road_shapes.items())
        sheets[SHAPES_SHEET] = [[*_SHAPES_HEADER, ROADS_CREDIT], *shapes]
    return sheets
