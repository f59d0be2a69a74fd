"""What a cost can be measured against: the best cost known, and the highest bound proven."""

from dataclasses import dataclass

from irp.catalogue import best_known
from irp.charts.progress import Level
from irp.model import Instance, Snapshot


@dataclass(frozen=True)
class Yardstick:
    cost: float | None = None
    bound: float = 0.0  # infinite once it is proven that there is no plan

    @classmethod
    def published(cls, instance: Instance) -> "Yardstick":
        reference = best_known(instance)
        return cls(reference.cost, reference.cost if reference.proven else 0.0) if reference else cls()

    @classmethod
    def of_proof(cls, snapshot: Snapshot) -> "Yardstick":
        return cls(snapshot.best.cost.total if snapshot.best else None, snapshot.bound or 0.0)

    def __or__(self, other: "Yardstick") -> "Yardstick":
        """All that the two know together."""
        costs = [cost for cost in (self.cost, other.cost) if cost is not None]
        return Yardstick(min(costs, default=None), max(self.bound, other.bound))

    @property
    def proven(self) -> bool:
        return self.cost is not None and self.bound >= self.cost

    @property
    def levels(self) -> list[Level]:
        known = [] if self.cost is None else [("Optimum" if self.proven else "Best known", self.cost)]
        return [*known, ("Bound", self.bound)] if 0 < self.bound < float("inf") and not self.proven else known
