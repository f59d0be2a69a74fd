"""An instance's distances and the shapes of its roads, as sheets of its workbook or as a file of their own."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from irp.formats.cells.rows import Sheet, text_of
from irp.formats.content import content_of, sheets_of
from irp.formats.instances.checks import odd_distances
from irp.formats.instances.matrix import DISTANCES, has_names_both_ways, looks_like_matrix, read_matrix
from irp.formats.instances.naming import namings, nodes_of
from irp.formats.messages import Notes, placed, quoted
from irp.formats.tables.finding import only_sheet
from irp.formats.tables.reading import Layout, Reading, names_in
from irp.model import InputError, Instance
from irp.model.roads import ROADS_CREDIT, Leg

SHAPES_SHEET = "Road shapes"
_MATRIX_TITLE = re.compile(r"^(?!.*(?:time|duration|minute)).*(?:distan|matri[xc]|\bkm\b|mileage)", re.IGNORECASE)
_SHAPES_HEADER = ["from", "to", "polyline"]


class MatrixFile(NamedTuple):
    name: str
    data: bytes


@dataclass
class Roads:
    """Where an instance's roads are to be found. They can be read only once its places are known."""

    reading: Reading
    layout: Layout
    file: MatrixFile | None
    matrices: list[Sheet] = field(default_factory=list)  # in the instance's workbook
    shapes: Sheet | None = None

    def take_from(self, sheets: list[Sheet]) -> list[Sheet]:
        """Returns the other sheets. A matrix under another title may hold times, so it only gets a note."""
        named = [title.casefold() for title in names_in(None if self.file else self.layout.sheet)]
        for sheet in sheets if len(sheets) > 1 else ():
            title = sheet.title or ""
            if title.casefold() in named or (_MATRIX_TITLE.search(title) and looks_like_matrix(sheet)):
                self.matrices.append(sheet)
            elif not self.file and not named and has_names_both_ways(sheet):
                self.reading.notes.append(f"If the sheet {quoted(title)} has the distances, choose it for them.")
        self.shapes = next((sheet for sheet in sheets if self.matrices and sheet.title == SHAPES_SHEET), None)
        return [sheet for sheet in sheets if not any(sheet is ours for ours in (self.shapes, *self.matrices))] or sheets

    def add_to(self, instance: Instance, *, in_order: bool = True) -> Instance:
        """`in_order`: its file has the supplier first, so that the places can also go by number."""
        notes, file = self.reading.notes, self.file
        if not (file or self.matrices):
            if self.layout.sheet:
                raise InputError(
                    f"There is no sheet {quoted(names_in(self.layout.sheet)[0])} of distances.", "distances"
                )
            return instance
        if file and (self.matrices or instance.distance_matrix):
            notes.append(f"Its own distances were replaced by those of {quoted(file.name)}.")
        own = self.reading.distances = Reading()
        try:
            sheets = sheets_of(content_of(file.data, own.notes, self.layout.encoding)) if file else self.matrices
            sheet = only_sheet(sheets, DISTANCES, self.layout, own, looks_like_matrix)
            matrix = read_matrix(sheet, instance, namings(instance)[: None if in_order else 2], self.layout, own)
        except InputError as error:
            error.field = "distances"
            raise placed(error, file.name) if file else error from None
        notes += (f"{file.name}: {note}" if file else note for note in own.notes)
        shapes = _read_shapes(self.shapes, instance, notes) if self.shapes and not file else {}
        instance = instance.replace(distance_matrix=matrix, road_shapes=shapes)
        notes[:0] = odd_distances(instance)
        return instance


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
    if instance.distance_matrix is None:
        return {}
    rows = ([label, *row] for label, row in zip(labels, instance.distance_matrix.array.tolist(), strict=True))
    sheets: dict[str, list[Sequence[object]]] = {DISTANCES.sheet: [["From ↓ to →", *labels], *rows]}
    if instance.road_shapes:
        shapes = ([labels[start], labels[end], line] for (start, end), line in instance.road_shapes.items())
        sheets[SHAPES_SHEET] = [[*_SHAPES_HEADER, ROADS_CREDIT], *shapes]
    return sheets
