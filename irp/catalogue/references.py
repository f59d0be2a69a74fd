"""The best costs known, found by an instance's content. They are for showing gaps: no search ever reads them."""

import csv
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from irp.catalogue.samples import SAMPLE_FOLDER
from irp.model import Instance

SAMPLE_REFERENCES = SAMPLE_FOLDER / "best_known.csv"
PUBLISHED_REFERENCES = Path(__file__).with_name("published.csv")


@dataclass(frozen=True)
class Reference:
    cost: float
    proven: bool  # to be the optimum
    source: str


def best_known(instance: Instance) -> Reference | None:
    """None for an instance that is neither a sample nor a public benchmark, or that differs from one in any rule."""
    return known_references().get(instance.fingerprint)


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
