"""The costs that a benchmark measures its gaps against: the catalogue's, and those of a user's own table."""

import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from irp.catalogue.references import Reference, lowest
from irp.experiments.running.folders import folder_files
from irp.experiments.running.spreadsheet import cell_number, read_sheet
from irp.formats.files import explained, read_file
from irp.formats.instances.loading import read_instance
from irp.formats.instances.reading import Reading
from irp.model import InputError

References = Mapping[str, Reference]  # by fingerprint

_COLUMNS = ("cost", "file", "fingerprint", "policy", "status", "proven", "source")


def read_reference_table(path: Path, folder: Path, **options: object) -> References:
    """A table with the columns `cost` and either `file` or `fingerprint`; `policy`, `status` and `source` may follow.

    A file is looked for beside the table, then in `folder`. It is read, so that the cost goes by its content.
    `options` are for the files that cannot be read without them: tables of customers.
    """
    with explained("read", path):
        sheet = read_sheet(path.read_bytes(), _COLUMNS)
    if "cost" not in sheet.header or {"file", "fingerprint"}.isdisjoint(sheet.header):
        raise InputError(f"{path.name} must have the columns file and cost.", "reference")
    files = folder_files(folder) if folder.is_dir() else {folder.name: folder}
    found = []
    for line, row in sheet.rows:
        try:
            if reference := _reference(row, path.name):
                found += [(key, reference) for key in _fingerprints(row, path.parent, files, options)]
        except ValueError as error:
            raise InputError(f"Line {line} of {path.name}: {str(error).rstrip('.')}.", "reference") from None
    if not found:
        raise InputError(f"{path.name} gives no cost for a file that is beside it or in {folder}.", "reference")
    return lowest(found)


def _reference(row: dict[str, str], table: str) -> Reference | None:
    cost, status = cell_number(row["cost"]), row.get("status", "").lower()
    if cost is None or status == "infeasible":
        return None
    if not 0 <= cost < math.inf:
        raise ValueError(f"{row['cost']!r} is not a cost")
    if row.get("policy", "").lower() not in ("", "ou", "ml"):
        raise ValueError(f"the policy must be ou or ml, not {row['policy']!r}")
    return Reference(cost, status == "optimal" or row.get("proven", "").lower() == "true", row.get("source") or table)


def _fingerprints(row: dict[str, str], beside: Path, files: dict[str, Path], options: dict[str, Any]) -> Iterator[str]:
    if row.get("fingerprint"):
        yield row["fingerprint"].removeprefix("'")
    elif file := _locate(row.get("file", "").replace("\\", "/"), beside, files):
        needed = {} if file.suffix.lower() in (".dat", ".json") else options
        try:
            policy: dict[str, Any] = {"policy": row.get("policy") or None}
            yield read_instance(read_file(file), file.name, Reading(), **needed | policy).fingerprint
        except InputError:
            return  # a file that cannot be read is not run either


def _locate(name: str, beside: Path, files: dict[str, Path]) -> Path | None:
    if (beside / name).is_file():
        return beside / name
    if name in files:
        return files[name]
    endings = [path for path in files.values() if path.absolute().as_posix().endswith(f"/{name}")]
    return endings[0] if len(endings) == 1 else None
