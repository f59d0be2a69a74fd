"""What a cost can be measured against: the best cost known, and the highest bound proven."""

import math
from dataclasses import dataclass, replace

from irp.catalogue import best_known
from irp.charts.runs.progress import Level
from irp.model import Instance, Snapshot


@dataclass(frozen=True)
class KnownCosts:
    cost: float | None = None
    bound: float = 0.0  # infinite once it is proven that there is no plan
    rounding: float | None = None  # of the cost, where it was published

    @classmethod
    def published(cls, instance: Instance) -> "KnownCosts":
        reference = best_known(instance)
        if not reference:
            return cls()
        return cls(reference.cost, reference.cost if reference.proven else 0.0, reference.rounding)

    @classmethod
    def of_proof(cls, snapshot: Snapshot) -> "KnownCosts":
        return cls(snapshot.best.cost.total if snapshot.best else None, snapshot.bound or 0.0)

    def __or__(self, other: "KnownCosts") -> "KnownCosts":
        """All that the two know together."""
        cheaper = min(self, other, key=lambda known: math.inf if known.cost is None else known.cost)
        return replace(cheaper, bound=max(self.bound, other.bound))

    @property
    def proven(self) -> bool:
        return self.cost is not None and self.bound >= self.cost

    @property
    def levels(self) -> list[Level]:
        known = [] if self.cost is None else [("Optimum" if self.proven else "Best known", self.cost)]
        return [*known, ("Bound", self.bound)] if 0 < self.bound < math.inf and not self.proven else known
