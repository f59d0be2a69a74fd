"""The members of a population at one moment, as far as a chart needs them."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

_MEMBER = np.dtype([("cost", "<f4"), ("distance", "<f4"), ("feasible", "?")])


@dataclass(frozen=True)
class Members:
    """Packed into bytes, because a run keeps a thousand snapshots of up to a thousand members."""

    packed: bytes = field(repr=False)

    @classmethod
    def of(cls, costs: ArrayLike, distances: ArrayLike, feasible: ArrayLike) -> "Members":
        table = np.empty(np.size(costs), dtype=_MEMBER)
        table["cost"], table["distance"], table["feasible"] = costs, distances, feasible
        return cls(table.tobytes())

    def __len__(self) -> int:
        return len(self.packed) // _MEMBER.itemsize

    @property
    def costs(self) -> NDArray[np.float32]:
        """To seven digits. That of an infeasible member can lie below the optimum."""
        return np.frombuffer(self.packed, _MEMBER)["cost"]

    @property
    def distances(self) -> NDArray[np.float32]:
        """From the population's best member: the share of legs in which the two differ, from 0 to 1."""
        return np.frombuffer(self.packed, _MEMBER)["distance"]

    @property
    def feasible(self) -> NDArray[np.bool_]:
        return np.frombuffer(self.packed, _MEMBER)["feasible"]
