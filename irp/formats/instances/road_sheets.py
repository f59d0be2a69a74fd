"""An instance's distances, durations and shapes of roads, as sheets of its workbook or as files of their own."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from irp.formats.cells.rows import Sheet, text_of
from irp.formats.content import content_of, sheets_of
from irp.formats.instances.checks import odd_distances, odd_durations
from irp.formats.instances.matrix import (
    DISTANCES,
    DURATIONS,
    has_names_both_ways,
    has_timed_pairs,
    looks_like_matrix,
    read_matrix,
)
from irp.formats.instances.naming import Naming, namings, nodes_of
from irp.formats.messages import Notes, placed, quoted
from irp.formats.tables.fields import Kind
from irp.formats.tables.finding import only_sheet
from irp.formats.tables.reading import Layout, Question, Reading, names_in
from irp.model import InputError, Instance
from irp.model.distances import Floats
from irp.model.roads import ROADS_CREDIT, Leg

SHAPES_SHEET = "Road shapes"
_MATRIX_TITLE = re.compile(r"^(?!.*(?:time|duration|minute)).*(?:distan|matri[xc]|\bkm\b|mileage)", re.IGNORECASE)
_TIMES_TITLE = re.compile(r"time|duration|minute|second", re.IGNORECASE)
_SHAPES_HEADER = ["from", "to", "polyline"]


class MatrixFile(NamedTuple):
    name: str
    data: bytes


@dataclass
class MatrixSource:
    """Where the distances or the durations are to be found."""

    kind: Kind
    layout: Layout
    file: MatrixFile | None
    sheets: list[Sheet] = field(default_factory=list)  # those that may hold them

    @property
    def word(self) -> str:
        return self.kind.sheet.lower()

    def names(self, sheet: Sheet) -> bool:
        """Has the user chosen this sheet of the instance's workbook?"""
        return not self.file and (sheet.title or "").casefold() in map(str.casefold, names_in(self.layout.sheet))

    def read(self, instance: Instance, ways: Sequence[Naming], own: Reading, notes: Notes) -> Floats | None:
        if not (self.file or self.sheets):
            for title in names_in(self.layout.sheet):
                raise InputError(f"There is no sheet {quoted(title)} of {self.word}.", self.word)
            return None
        if (file := self.file) and (self.sheets or getattr(instance, f"{self.word[:-1]}_matrix")):
            notes.append(f"Its own {self.word} were replaced by those of {quoted(file.name)}.")
        try:
            if file:
                self.sheets = sheets_of(content_of(file.data, own.notes, self.layout.encoding))
            sheet = only_sheet(self.sheets, self.kind, self.layout, own, looks_like_matrix)
            matrix = read_matrix(sheet, self.kind, instance, ways, self.layout, own)
        except InputError as error:
            error.field = self.word
            raise placed(error, file.name) if file else error from None
        notes += (f"{file.name}: {note}" if file else note for note in own.notes if note not in notes)
        return matrix


@dataclass
class Roads:
    """They can be read only once the instance's places are known."""

    reading: Reading
    distances: MatrixSource
    durations: MatrixSource
    shapes: Sheet | None = None

    def take_from(self, sheets: list[Sheet]) -> list[Sheet]:
        """Returns the other sheets. A matrix whose title does not say what it holds only gets a note."""
        distances, durations = self.distances, self.durations
        for sheet in sheets if len(sheets) > 1 else ():
            title = sheet.title or ""
            if durations.names(sheet):
                durations.sheets.append(sheet)
            if distances.names(sheet) or (_MATRIX_TITLE.search(title) and looks_like_matrix(sheet)):
                distances.sheets += [sheet] * (distances.names(sheet) or not durations.names(sheet))
            elif _has_durations(sheet):
                durations.sheets += [sheet] * (not durations.names(sheet))
            elif not (distances.file or distances.layout.sheet or durations.names(sheet)) and has_names_both_ways(
                sheet
            ):
                self.reading.notes.append(f"If the sheet {quoted(title)} has the distances, choose it for them.")
        self.shapes = next((sheet for sheet in sheets if distances.sheets and sheet.title == SHAPES_SHEET), None)
        taken = (self.shapes, *distances.sheets, *durations.sheets)
        return [sheet for sheet in sheets if not any(sheet is ours for ours in taken)] or sheets

    def add_to(self, instance: Instance, *, in_order: bool = True) -> Instance:
        """`in_order`: its file has the supplier first, so that the places can also go by number."""
        if not any(each.file or each.sheets or each.layout.sheet for each in (self.distances, self.durations)):
            return instance
        notes, ways, own = self.reading.notes, namings(instance)[: None if in_order else 2], Reading()
        if self.distances.file or self.distances.sheets:
            self.reading.distances = own
        if (matrix := self.distances.read(instance, ways, own, notes)) is not None:
            shapes = _read_shapes(self.shapes, instance, notes) if self.shapes and not self.distances.file else {}
            instance = instance.replace(distance_matrix=matrix, road_shapes=shapes)
            notes[:0] = odd_distances(instance)
        if not (self.durations.file or self.durations.sheets):
            self.durations.sheets = self._beside_distances(own)
        return self._with_durations(instance, ways)

    def _beside_distances(self, read: Reading) -> list[Sheet]:
        """On another sheet of their file, or in another column of their pairs."""
        in_minutes = any(DURATIONS.meaning(heading) for heading in read.taken.get("distance", ()))
        return [
            sheet
            for sheet in self.distances.sheets
            if (has_timed_pairs(sheet) and not in_minutes)
            or (sheet.title not in read.sheets_read and _has_durations(sheet))
        ]

    def _with_durations(self, instance: Instance, ways: Sequence[Naming]) -> Instance:
        """A fault in a table that nobody asked for, and that no shift needs, only gets a note."""
        source, notes = self.durations, self.reading.notes
        try:
            matrix = source.read(instance, ways, Reading(), notes)
        except InputError as error:
            if source.file or source.layout != Layout():
                raise
            if any(kind.shift is not None for kind in instance.fleet):
                unclear = "The table of durations is unclear, so keep only one. " * isinstance(error, Question)
                raise InputError(f"{unclear}{error}", source.word) from None
            notes.append(f"The durations were not used. {error}")
            return instance
        if matrix is None:
            return instance
        instance = instance.replace(duration_matrix=matrix)
        notes[:0] = odd_durations(instance)
        return instance


def _has_durations(sheet: Sheet) -> bool:
    return bool(_TIMES_TITLE.search(sheet.title or "")) and (has_names_both_ways(sheet) or has_timed_pairs(sheet))


def _read_shapes(sheet: Sheet, instance: Instance, notes: Notes) -> dict[Leg, str]:
    rows = [cells for row in sheet.rows if (cells := [text_of(row.cell(i)) for i in range(3)]) != _SHAPES_HEADER]
    nodes = nodes_of((label for row in rows for label in row[:2] if instance.geographic), namings(instance), [])
    single = {label: found[0] for label, found in nodes.items() if len(found) == 1}
    shapes = {(single[start], single[end]): line for start, end, line in rows if start in single and end in single}
    if len(shapes) < len(rows):
        notes.append(f"{len(rows) - len(shapes):,} of the road shapes fit no pair of places, and were not used.")
    return shapes


def road_sheets(instance: Instance, labels: Sequence[object]) -> dict[str, list[Sequence[object]]]:
    """`labels` tell the places apart."""
    sheets: dict[str, list[Sequence[object]]] = {}
    for kind, matrix, unit in (
        (DISTANCES, instance.distance_matrix, ""),
        (DURATIONS, instance.duration_matrix, " (min)"),
    ):
        if matrix is not None:
            rows = ([label, *row] for label, row in zip(labels, matrix.array.tolist(), strict=True))
            sheets[kind.sheet] = [[f"From ↓ to →{unit}", *labels], *rows]
    if instance.road_shapes and instance.distance_matrix is not None:
        shapes = ([labels[start], labels[end], line] for (start, end), line in instance.road_shapes.items())
        sheets[SHAPES_SHEET] = [[*_SHAPES_HEADER, ROADS_CREDIT], *shapes]
    return sheets
