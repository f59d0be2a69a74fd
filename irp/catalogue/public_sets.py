"""Which set of the public benchmarks an instance belongs to, told by its content."""

import csv
from collections import Counter, defaultdict
from enum import StrEnum
from functools import cache
from itertools import islice
from pathlib import Path, PurePath
from typing import NamedTuple

from irp.model import Policy

PUBLIC_SETS = Path(__file__).with_name("public_sets.csv")


class Family(StrEnum):
    SMALL = "Small"  # Archetti, Bertazzi, Laporte and Speranza (2007)
    LARGE = "Large"  # Archetti, Bertazzi, Hertz and Speranza (2012)
    DIMACS_SMALL = "DIMACS small"  # the same networks with fleets, from the 12th DIMACS challenge (2022)
    DIMACS_LARGE = "DIMACS large"


class PublicSet(NamedTuple):
    """Files whose results are averaged together. An empty holding level, or a count of 0, stands for all of them."""

    family: Family
    policy: Policy
    holding: str  # "low" or "high"
    periods: int
    customers: int
    vehicles: int

    @property
    def short_label(self) -> str:
        """As the paper writes it, with the horizon where a family has two."""
        size = f"{self.family}-{self.customers}" if self.customers else str(self.family)
        return f"{size}, T={self.periods}" if self.family in (Family.SMALL, Family.DIMACS_SMALL) else size

    @property
    def label(self) -> str:
        words = [self.short_label]
        if self.holding:
            words.append(f"{self.holding} cost")
        if self.vehicles > 1:
            words.append(f"{self.vehicles} vehicles")
        if self.policy is Policy.ML and self.family in (Family.SMALL, Family.LARGE):
            words.append("ML")
        return ", ".join(words)

    @property
    def size(self) -> int:
        """How many of its files the catalogue knows."""
        return _sizes()[self]

    @property
    def order(self) -> tuple[object, ...]:
        """For sorting, in the order of the paper's tables."""
        return list(Family).index(self.family), self.policy is Policy.ML, self.holding == "high", *self[3:]


def public_set(fingerprint: str, filename: str = "") -> PublicSet | None:
    """The challenge lists some files of 50 customers twice, as S_... and as L_...; only there does the name decide."""
    listed_as_large = PurePath(filename).name.startswith("L_")
    sets = _sets().get(fingerprint, [])
    return max(sets, key=lambda known: (known.family is Family.DIMACS_LARGE) == listed_as_large, default=None)


@cache
def _sets() -> dict[str, list[PublicSet]]:
    sets = defaultdict(list)
    with PUBLIC_SETS.open(encoding="utf-8", newline="") as file:
        for fingerprint, family, policy, holding, *counts in islice(csv.reader(file), 1, None):
            sets[fingerprint].append(PublicSet(Family(family), Policy(policy), holding, *map(int, counts)))
    return sets


@cache
def _sizes() -> Counter[PublicSet]:
    return Counter(known for sets in _sets().values() for known in sets)
