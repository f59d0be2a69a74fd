"""The best costs known, found by an instance's content. They are for showing: no search ever reads them."""

import csv
import json
import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from irp.catalogue.samples import SAMPLE_FOLDER
from irp.model import Instance, Plan
from irp.model.units import HALF_CENT, negligible

SAMPLE_REFERENCES = SAMPLE_FOLDER / "best_known.csv"
BEST_PLANS = SAMPLE_FOLDER / "best_plans.jsonl"
PUBLISHED_REFERENCES = Path(__file__).with_name("published.csv")

ZHAO = "Zhao et al. (2025), HGS-IRP"
_SIX_DIGIT_SOURCES = (ZHAO, "zhao2025")  # the second is its name in the benchmarks' own table


@dataclass(frozen=True)
class Reference:
    cost: float
    proven: bool  # to be the optimum
    source: str

    @property
    def rounding(self) -> float:
        """How far the true cost may lie from the printed one. A cost within this is equal: no worse, and no better."""
        if self.source not in _SIX_DIGIT_SOURCES or self.cost < 10_000:
            return negligible(self.cost)
        return HALF_CENT * 10.0 ** (math.floor(math.log10(self.cost)) - 3)

    def reached_by(self, cost: float) -> bool:
        return cost <= self.cost + self.rounding

    def beaten_by(self, cost: float) -> bool:
        return cost < self.cost - self.rounding


def best_known(instance: Instance) -> Reference | None:
    """None for an instance that is neither a sample nor a public benchmark, or that differs from one in any rule."""
    return known_references().get(instance.fingerprint)


@cache
def best_plans() -> dict[str, Plan]:
    """The plans behind the samples' best known costs, by fingerprint."""
    rows = map(json.loads, BEST_PLANS.read_text(encoding="utf-8").splitlines())
    return {row["fingerprint"]: Plan.of(row["plan"]) for row in rows}


def read_references(path: Path) -> list[tuple[str, Reference]]:
    """The rows of a table of references, each with its instance's fingerprint."""
    if not path.exists():
        return []
    with path.open(encoding="utf-8", newline="") as file:
        return [
            (row["fingerprint"], Reference(float(row["cost"]), row["proven"].lower() == "true", row["source"]))
            for row in csv.DictReader(file)
        ]


def lowest(rows: Iterable[tuple[str, Reference]]) -> dict[str, Reference]:
    """The cheapest reference for each fingerprint; of equal ones, a proven one."""
    return dict(sorted(rows, key=lambda row: (-row[1].cost, row[1].proven)))  # later rows win


@cache
def known_references() -> dict[str, Reference]:
    """By fingerprint."""
    return lowest(read_references(SAMPLE_REFERENCES) + read_references(PUBLISHED_REFERENCES))
