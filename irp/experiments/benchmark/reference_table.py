"""The costs that a benchmark measures its gaps against: the catalogue's, and those of a user's own table."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from irp.catalogue.references import Reference, lowest
from irp.experiments.running.folders import folder_files
from irp.experiments.summary import References
from irp.formats.cells.rows import is_nothing
from irp.formats.content import content_of, sheets_of
from irp.formats.files import read_file
from irp.formats.instances.loading import read_instance
from irp.formats.messages import at
from irp.formats.tables.fields import Field, Kind, anything
from irp.formats.tables.finding import only_table
from irp.formats.tables.matching import settle
from irp.formats.tables.reading import Layout, Reading
from irp.formats.tables.table import share_numerals
from irp.model import InputError, Policy
from irp.model.errors import choice, number

_COLUMNS = ("file", "cost", "fingerprint", "policy", "status", "proven", "source")
REFERENCES = Kind("table of references", *(Field(column, column, "", fits=anything) for column in _COLUMNS))


def read_reference_table(path: Path, folder: Path, **options: object) -> References:
    """A table with the columns `cost` and either `file` or `fingerprint`; `policy`, `status` and `source` may follow.

    A file is looked for beside the table, then in `folder`. It is read, so that the cost goes by its content.
    `options` are for the files that cannot be read without them: tables of customers.
    """
    data, files = read_file(path), folder_files(folder) if folder.is_dir() else {folder.name: folder}
    found = []
    with at(path.name):
        table = only_table(sheets_of(content_of(data, [])), REFERENCES, Layout(), Reading())
        settle(table, REFERENCES, Layout(), Reading())
        if "cost" not in table.keys or not table.keys & {"file", "fingerprint"}:
            raise InputError("The table must have the columns file and cost.", "reference")
        share_numerals([(table, table.columns("cost"))])
        for row in (row for row in table.rows if not is_nothing(table.text(row, "cost"))):
            cells, cost = {key: table.text(row, key) for key in table.keys}, table.number(row, table.single["cost"])
            with at(table.line(row)):
                if reference := _reference(cells, cost, path.name):
                    found += [(key, reference) for key in _fingerprints(cells, path.parent, files, options)]
    if not found:
        raise InputError(f"{path.name} gives no cost for a file that is beside it or in {folder}.", "reference")
    return lowest(found)


def _reference(row: dict[str, str], cost: float, table: str) -> Reference | None:
    if (status := row.get("status", "").lower()) == "infeasible":
        return None
    number(cost, "The cost", "reference")
    choice(row.get("policy") or Policy.OU, Policy, "The policy", "reference")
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
