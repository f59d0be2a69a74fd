"""The members of a population, as a run file holds them."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from irp.formats.cells.numerals import plain
from irp.formats.documents import Document, Record, Whole
from irp.model import InputError, Members
from irp.model.parameters import MAX_POPULATION

_LARGEST = float(np.finfo(np.float32).max)
_Population = Field(max_length=MAX_POPULATION)


class MembersRecord(Record):
    costs: Annotated[list[Annotated[float, Field(ge=-_LARGEST, le=_LARGEST)]], _Population]
    distances: Annotated[list[Annotated[float, Field(ge=0, le=1.000001)]], _Population]
    infeasible: Annotated[list[Whole], _Population]  # indices into the other two


def members_document(members: Members) -> Document:
    return {
        "costs": _shortest(members.costs),
        "distances": _shortest(members.distances),
        "infeasible": np.flatnonzero(~members.feasible).tolist(),
    }


def members_from(record: MembersRecord) -> Members:
    count = len(record.costs)
    if len(record.distances) != count:
        raise InputError(f"The members' costs and distances differ in number: {count} and {len(record.distances)}.")
    if strays := [index for index in record.infeasible if not 0 <= index < count]:
        raise InputError(f"The members have no index {strays[0]}, which is listed as infeasible.")
    return Members.of(record.costs, record.distances, ~np.isin(np.arange(count), record.infeasible))


def _shortest(values: NDArray[np.float32]) -> list[float]:
    """With the fewest digits that give the same 32 bits again: 0.1, not 0.10000000149011612."""
    return [plain(float(text)) for text in values.astype(str).tolist()]
