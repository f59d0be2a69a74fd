"""A list of routes, with a row for each. Its stops stand in one cell, as "Harbour - Mill", or under Stop 1, Stop 2."""

import re
from collections.abc import Iterator, Mapping

from irp.formats.cells.rows import Row, is_nothing, text_of
from irp.formats.instances.naming import DEPOT, namings
from irp.formats.tables.matching import SAMPLE
from irp.formats.tables.table import Table
from irp.model import Instance

NUMBERED_STOP = re.compile(r"(?:stop|drop|call|visit|customer)[ _#.]*\d+|\d+(?:st|nd|rd|th) (?:stop|drop|call)", re.I)
OF_A_CUSTOMER = ("customer", "name", "id")
MOST_PARTS = 6  # of a name such as Stoke-on-Trent, which has three

_BETWEEN_STOPS = re.compile(r"(\s*(?:[-=]+>|[-–—→>,;/|\n])\s*)")


class Places:
    """Knows a place by any of its labels."""

    def __init__(self, instance: Instance) -> None:
        self._names, *self._others = namings(instance)

    def is_name(self, label: str) -> bool:
        return bool(self._names.nodes(label))

    def knows(self, label: str) -> bool:
        return self.is_name(label) or any(way.nodes(label) for way in self._others) or bool(DEPOT.fullmatch(label))

    def listed_in(self, text: str) -> Iterator[str]:
        """A name may itself hold a comma or a hyphen, so the longest one that is known is taken."""
        parts = re.split(r"(\s+)", text) if re.fullmatch(r"[\d\s]+", text) else _BETWEEN_STOPS.split(text)
        first = 0
        while first < len(parts):
            ends = range(min(first + 2 * MOST_PARTS - 1, len(parts)), first, -2)
            end = next((end for end in ends if self.knows("".join(parts[first:end]))), first + 1)
            if not is_nothing(label := "".join(parts[first:end])):
                yield label
            first = end + 1

    def named_in(self, row: Row) -> bool:
        texts = (cell for cell in row.filled if isinstance(cell, str))
        return any(all(map(self.is_name, labels)) for text in texts if (labels := [*self.listed_in(text)]))


def stop_columns(table: Table, meanings: Mapping[int, str | None], places: Places) -> list[int]:
    """There are none if the table has a row for each delivery. `meanings` are what the headings may mean."""
    if len(numbered := [i for i, heading in table.headings.items() if NUMBERED_STOP.fullmatch(heading)]) > 1:
        return numbered
    longest = {
        i: max((sum(map(places.knows, places.listed_in(text))) for text in table.values(i)[:SAMPLE]), default=0)
        for i, key in meanings.items()
        if key in ("stops", "stop", "vehicle", *OF_A_CUSTOMER)
    }
    best = max(longest, key=lambda i: (longest[i], meanings[i] == "stops"), default=None)
    if best is None or any(longest[i] for i in longest if i != best and meanings[i] in OF_A_CUSTOMER):
        return []
    return [best] if longest[best] > 1 or meanings[best] == "stops" else []


def give_each_stop_a_row(table: Table, columns: list[int], places: Places) -> None:
    """The stops of one route share its row's number. A firm lists its customers by its own ids, if it has any."""
    column = table.single["id"] = columns[0]
    table.rows = [
        row._replace(cells=[*row.cells[:column], label, *row.cells[column + 1 :]])
        for row in table.rows
        for i in columns
        for label in places.listed_in(text_of(row.cell(i)))
    ]
