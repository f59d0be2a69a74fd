"""What the user says about a file, what the reader asks, and its account of how the file was read."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from irp.formats.cells.rows import Row
from irp.formats.messages import Notes
from irp.model import InputError

Names = str | Sequence[str] | None

FURTHER_FILES = ("distances", "durations", "fleet")  # of an instance. An error in one has it as its field


@dataclass(frozen=True)
class Layout:
    """Whatever it leaves open is found from the file, or asked."""

    sheet: Names = None
    header_row: int | None = None
    columns: Mapping[str, Names] = field(default_factory=dict)  # by key: a heading, one a period, or None for no column
    encoding: str | None = None
    supplier: str | None = None  # of a table of places: its name, or "" if it has no row


def names_in(names: Names) -> list[str]:
    return [name for name in ([names] if isinstance(names, str) else names or ()) if name]


@dataclass
class Reading:
    """It fills up as the reader goes, so it also helps to mend a refusal."""

    notes: Notes = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)  # all that have something on them
    sheets_read: list[str] = field(default_factory=list)
    top: Sequence[Row] = ()  # the first rows of the main one
    header_row: int | None = None
    headings: list[str] = field(default_factory=list)
    taken: dict[str, list[str]] = field(default_factory=dict)  # by key: the headings that were taken for it
    places: list[str] = field(default_factory=list)
    supplier: str = ""
    assumed: dict[str, float] = field(default_factory=dict)
    distances: "Reading | None" = None

    @property
    def unused(self) -> list[str]:
        return [each for each in self.headings if not any(each in taken for taken in self.taken.values())]


class Question(InputError):
    """The file can be read in more than one way. `key` is "sheet", "header_row", "supplier" or a column's key.

    An empty option stands for none, and a list for a column a period.
    """

    def __init__(self, message: str, key: str = "", options: Sequence[str | list[str]] = ()) -> None:
        super().__init__(message, key)
        self.key, self.options = key, options

    @property
    def of_column(self) -> bool:
        return self.key not in ("sheet", "header_row", "supplier")


class Unsaid(InputError):
    """The file is sound but leaves something out, which an option, a choice of column or an assumption can supply."""

    def __init__(self, message: str, *needs: str) -> None:
        super().__init__(message, needs[0] if needs else None)
        self.needs = needs  # options, or the keys of columns

    @property
    def assumable(self) -> bool:
        """Only the customers' positions and demand have to come from the file."""
        return not {*self.needs} & {"x", "y", "lat", "lon", "demand"}


@contextmanager
def answered_in_python(layout: str = "") -> Iterator[None]:
    """Add to a question the argument that answers it. `layout` names the one that holds this file's layout."""
    try:
        yield
    except Question as question:
        option = question.options[0] if question.options else ...
        name, value = ("columns", {question.key: option}) if question.of_column else (question.key, option)
        layout = f"{question.field}_layout" if question.field in FURTHER_FILES else layout
        example = f"{layout}={ {name: value}!r}" if layout else f"{name}={value!r}"
        question.args = (f"{str(question).removesuffix('.')} (choose as in {example.replace('Ellipsis', '...')}).",)
        raise
