"""The account of how a file was read. It fills up as the reader goes, so it also helps to mend a refusal."""

from dataclasses import dataclass, field

from irp.formats.notes import Notes
from irp.model import InputError


@dataclass
class Reading:
    notes: Notes = field(default_factory=list)
    headings: list[str] = field(default_factory=list)  # of a table's columns
    taken: dict[str, list[str]] = field(default_factory=dict)  # by key: the headings that were taken for it
    assumed: dict[str, float] = field(default_factory=dict)

    @property
    def unused(self) -> list[str]:
        return [each for each in self.headings if not any(each in taken for taken in self.taken.values())]


class Unsaid(InputError):
    """The file is sound but leaves something out, which an option, a choice of column or an assumption can supply."""

    def __init__(self, message: str, *needs: str) -> None:
        super().__init__(message, needs[0])
        self.needs = needs  # options, or the keys of columns

    @property
    def assumable(self) -> bool:
        """Only the customers' positions and demand have to come from the file."""
        return not {*self.needs} & {"x", "y", "lat", "lon", "demand"}

    def __reduce__(self) -> tuple[type["Unsaid"], tuple[str, ...]]:
        return Unsaid, (str(self), *self.needs)
