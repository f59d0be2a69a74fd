"""What a planner has settled, and a search may not change."""

from dataclasses import dataclass

Visit = tuple[int, int]  # a period from 0, and a customer from 1


@dataclass(frozen=True)
class Locks:
    """They settle only who is visited when. The vehicle, the order and the quantity stay free."""

    kept: frozenset[Visit] = frozenset()
    forbidden: frozenset[Visit] = frozenset()

    def __bool__(self) -> bool:
        return bool(self.kept or self.forbidden)

    def __sub__(self, other: "Locks") -> "Locks":
        return Locks(self.kept - other.kept, self.forbidden - other.forbidden)

    @property
    def visits(self) -> frozenset[Visit]:
        return self.kept | self.forbidden
