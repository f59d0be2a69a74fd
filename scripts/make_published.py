"""Rebuild irp/catalogue/published.csv and public_sets.csv from the public benchmark files.

    IRP_BENCHMARKS=FOLDER python -m scripts.make_published

FOLDER holds small/, large/, dimacs/ and reference.csv, whose columns are file, policy, cost, status and source.
"""

import csv
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from irp.catalogue.public_sets import PUBLIC_SETS, Family, PublicSet
from irp.catalogue.references import PUBLISHED_REFERENCES, ZHAO
from irp.formats import load_instance
from irp.model import Instance, Policy

# A value from any other source has not been published, and is left out.
CITATIONS = {
    "archetti2007": "Archetti, Bertazzi, Laporte and Speranza (2007)",
    "archetti2012": "Archetti, Bertazzi, Hertz and Speranza (2012)",
    "ml-table": "Best-known maximum-level values for the files of Archetti et al. (quoted at second hand)",
    "dimacs2022": "12th DIMACS Implementation Challenge (2022)",
    "zhao2025": ZHAO,
}

Row = Sequence[object]


def published_rows(folder: Path) -> Iterator[Row]:
    """The lowest published value of each problem. A few DIMACS files pose the same one under two names."""
    with (folder / "reference.csv").open(encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["source"] in CITATIONS]
    rows.sort(key=lambda row: (-float(row["cost"]), row["status"] == "optimal"))
    lowest = {load_instance(folder / row["file"], policy=row["policy"]).fingerprint: row for row in rows}
    yield "fingerprint", "name", "cost", "proven", "source"
    for fingerprint, row in sorted(lowest.items(), key=lambda item: (item[1]["file"], item[1]["policy"])):
        name, proven = f"{row['file']} ({row['policy'].upper()})", str(row["status"] == "optimal").lower()
        yield fingerprint, name, f"{float(row['cost']):.2f}", proven, CITATIONS[row["source"]]


def set_rows(folder: Path) -> Iterator[Row]:
    yield "fingerprint", *PublicSet._fields
    for family in (Family.SMALL, Family.LARGE):
        for path in sorted((folder / family.lower()).rglob("*.dat")):
            holding = "low" if "low" in path.relative_to(folder).as_posix() else "high"
            for policy in Policy:
                instance = load_instance(path, policy=policy)
                yield instance.fingerprint, *PublicSet(family, policy, holding, instance.periods, instance.size, 1)
    for path in sorted((folder / "dimacs").glob("*.dat")):
        instance = load_instance(path)
        yield instance.fingerprint, *dimacs_set(path.name, instance)


def dimacs_set(name: str, instance: Instance) -> PublicSet:
    if name.startswith("L_"):
        return PublicSet(Family.DIMACS_LARGE, Policy.ML, "", instance.periods, instance.size, 0)
    return PublicSet(Family.DIMACS_SMALL, Policy.ML, "", instance.periods, 0, instance.vehicles)


def write(path: Path, rows: Iterable[Row]) -> None:
    table = list(rows)
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(table)
    print(f"{path.name}: {len(table) - 1} rows")


if __name__ == "__main__":
    public = Path(os.environ.get("IRP_BENCHMARKS") or sys.exit(__doc__))
    write(PUBLISHED_REFERENCES, published_rows(public))
    write(PUBLIC_SETS, set_rows(public))
