"""Load an instance, in whichever format."""

import os
from collections.abc import Mapping
from pathlib import PurePath
from typing import Any

from irp.formats.cells.csv_files import csv_sheets
from irp.formats.cells.headers import tops_of
from irp.formats.content import is_json, text_or_sheets
from irp.formats.documents import parse_json
from irp.formats.files import AnyPath, read_file
from irp.formats.instances.assumptions import Assumer
from irp.formats.instances.building import LATE_SETTINGS, with_cost_per_km, with_settings
from irp.formats.instances.dat import is_dat, parse_dat
from irp.formats.instances.headings import Choices, vocabulary_with
from irp.formats.instances.instance_json import instance_from
from irp.formats.instances.reading import Reading
from irp.formats.instances.road_sheets import MatrixFile, Roads
from irp.formats.instances.table_reader import instance_from_sheets
from irp.formats.instances.vrp import is_vrp, parse_vrp
from irp.formats.notes import warn
from irp.formats.runs import run_json
from irp.model import Instance
from irp.model.wording import listed

INSTANCE_SUFFIXES = (".json", ".csv", ".xlsx", ".dat", ".vrp")
SETTINGS = ("periods", "capacity", "vehicles", "policy", "initial_holding", "round_distances", "cost_per_km")
_OPTIONS = (*SETTINGS, *LATE_SETTINGS)


def load_instance(path: AnyPath, **options: Any) -> Instance:
    """Read a .dat, .json, .csv, .xlsx or .vrp file: `load_instance("shops.csv", periods=6, capacity=400)`.

    The options periods, capacity, vehicles, policy, initial_holding, round_distances, cost_per_km, closing_stock,
    period_names, cost_unit, quantity_unit and distance_unit each override the file unless they are None. `distances`
    is the path of a distance matrix, `encoding` that of a text file, `columns={"min": "Reserve"}` says which column is
    what, and `assume=True`, or a dict of values, fills in what is missing. Each note on the file is a warning.
    """
    return parse_instance(read_file(path), os.fspath(path), **options)


def parse_instance(data: bytes, filename: str, **options: Any) -> Instance:
    """Like `load_instance`, for a file's content. An instance without a title takes the file's name."""
    reading = Reading()
    instance = read_instance(data, filename, reading, **options)
    warn(reading.notes, PurePath(filename).name)
    return instance


def read_instance(
    data: bytes,
    filename: str,
    reading: Reading,
    *,
    encoding: str | None = None,
    columns: Choices | None = None,
    assume: bool | Mapping[str, float] | None = False,
    distances: MatrixFile | AnyPath | None = None,
    **settings: Any,
) -> Instance:
    """Like `parse_instance`, but the notes go into `reading`."""
    if unknown := settings.keys() - set(_OPTIONS):
        options = listed([*_OPTIONS, "distances", "encoding", "columns", "assume"])
        raise TypeError(f"There is no option {min(unknown)!r}: the options are {options}.")
    given = {key: value for key, value in settings.items() if value is not None}
    path = PurePath(filename.encode(errors="replace").decode())
    name, suffix = path.stem or "Unnamed", path.suffix.lower()
    values = assume if isinstance(assume, Mapping) else {} if assume else None
    assumer = None if values is None else Assumer(values, reading)

    content = text_or_sheets(data, reading.notes, encoding)
    roads = Roads(reading.notes, None if distances is None else MatrixFile.of(distances))
    if not isinstance(content, str) or _is_table(content, suffix, columns or {}):
        sheets = csv_sheets(content) if isinstance(content, str) else roads.take_from(content)
        instance = instance_from_sheets(sheets, name, given, columns or {}, assumer, roads, reading)
    else:
        cost_per_km = given.pop("cost_per_km", None)
        if is_json(content) or suffix == ".json":
            instance = with_settings(_from_json(content, name), given)
        elif is_vrp(content) or suffix == ".vrp":
            instance = parse_vrp(content, name, given, assumer, reading.notes)
        else:
            instance = with_settings(parse_dat(content, name, reading.notes), given)
        instance = with_cost_per_km(roads.add_to(instance), cost_per_km, reading.notes)
    if columns and not reading.headings:
        reading.notes.append("The file is not a table, so the choice of columns was not used.")
    if assumer:
        assumer.note_unneeded()
    return instance


def _is_table(text: str, suffix: str, columns: Choices) -> bool:
    """A .dat file may list the columns too, but it has its line of three or four numbers."""
    if is_json(text) or is_vrp(text) or suffix in (".json", ".vrp"):
        return False
    if suffix in (".csv", ".tsv", ".xlsx"):
        return True
    (top,) = tops_of(csv_sheets(text), vocabulary_with(columns))
    return len(top.keys) >= 3 and ("name" in top.keys or suffix != ".dat") and not is_dat(text)


def _from_json(text: str, name: str) -> Instance:
    document = parse_json(text)
    if document.get("format") == run_json.FORMAT:
        return run_json.instance_of_run(document)
    return instance_from(document, name)
