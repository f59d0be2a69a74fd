"""A table of results, as text that suits a terminal and the docs alike."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Table:
    title: str
    rows: Sequence[dict[str, str]]  # column -> cell; a row may leave out cells
    notes: Sequence[str] = ()
    text_columns: Collection[str] = ()  # aligned to the left, as the first column always is

    @property
    def columns(self) -> list[str]:
        """Those with something in them."""
        names = dict.fromkeys(name for row in self.rows for name in row)
        return [name for name in names if any(row.get(name) for row in self.rows)]

    def is_text(self, column: str) -> bool:
        return column == self.columns[0] or column in self.text_columns

    def markdown(self) -> str:
        columns = []
        for name in self.columns:
            cells = [name, *(_one_line(row.get(name, "")) for row in self.rows)]
            width = max(3, *map(len, cells))
            if self.is_text(name):
                head, *body, rule = [*(cell.ljust(width) for cell in cells), "-" * width]
            else:
                head, *body, rule = [*(cell.rjust(width) for cell in cells), ":".rjust(width, "-")]
            columns.append([head, rule, *body])
        lines = "\n".join(f"| {' | '.join(cells)} |" for cells in zip(*columns, strict=True))
        return "\n\n".join([f"### {self.title}", lines, *map(_one_line, self.notes)])


def _one_line(text: str) -> str:
    """A file's name may hold anything, also what would end a cell or steer a terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text).replace("|", "\\|")
