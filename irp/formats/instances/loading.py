"""Load and save an instance, in whichever format."""

import os
from pathlib import PurePath
from typing import Any

from irp.formats.cells.csv_files import csv_sheets
from irp.formats.cells.table import header_keys
from irp.formats.content import is_json, text_or_sheets
from irp.formats.documents import json_bytes, parse_json
from irp.formats.files import AnyPath, read_file, write_file
from irp.formats.instances.dat import dat_bytes, parse_dat
from irp.formats.instances.headings import instance_heading
from irp.formats.instances.instance_json import instance_document, instance_from
from irp.formats.instances.table_reader import COLUMNS, check_cost_per_km, find_instance_table, instance_from_table
from irp.formats.instances.table_writer import TEMPLATE, table_bytes
from irp.formats.messages import quoted
from irp.formats.runs import run_json
from irp.model import InputError, Instance
from irp.model.wording import listed

INSTANCE_SUFFIXES = (".json", ".csv", ".xlsx", ".dat")
OPTIONS = ("periods", "capacity", "vehicles", "policy", "initial_holding", "round_distances", "cost_per_km")


def load_instance(path: AnyPath, **options: Any) -> Instance:
    """Read a .dat, .json, .csv or .xlsx file: `load_instance("shops.csv", periods=6, capacity=400)`.

    The options are periods, capacity, vehicles, policy, initial_holding, round_distances and cost_per_km, each of which
    overrides the file unless it is None, and the encoding of a text file.
    """
    return parse_instance(read_file(path), os.fspath(path), **options)


def parse_instance(data: bytes, filename: str, *, encoding: str | None = None, **options: Any) -> Instance:
    """Like `load_instance`, for a file's content. An instance without a title takes the file's name."""
    if unknown := options.keys() - set(OPTIONS):
        raise TypeError(f"There is no option {min(unknown)!r}: the options are {listed([*OPTIONS, 'encoding'])}.")
    options = {key: value for key, value in options.items() if value is not None}
    path = PurePath(filename.encode(errors="replace").decode())
    name, suffix = path.stem or "Unnamed", path.suffix.lower()

    content = text_or_sheets(data, encoding)
    if isinstance(content, str) and (is_json(content) or suffix == ".json"):
        return _overridden(_from_json(content, name), options)
    if isinstance(content, str) and suffix not in (".csv", ".tsv", ".xlsx") and not _has_named_rows(content):
        return _overridden(parse_dat(content, name), options)
    table = find_instance_table(csv_sheets(content) if isinstance(content, str) else content)
    if table is None:
        raise InputError(f"The file has no header row with the columns {COLUMNS}.")
    return instance_from_table(table, name, options)


def _has_named_rows(text: str) -> bool:
    """Tells a table from a .dat file, whose comments may list the same columns but for the name."""
    return any({"name", "start", "holding"} <= keys for keys in header_keys(csv_sheets(text), instance_heading))


def _from_json(text: str, name: str) -> Instance:
    document = parse_json(text)
    if document.get("format") == run_json.FORMAT:
        return run_json.instance_of_run(document)
    return instance_from(document, name)


def _overridden(instance: Instance, options: dict[str, Any]) -> Instance:
    check_cost_per_km(options.get("cost_per_km"), geographic=instance.geographic)
    return instance.replace(**options) if options else instance


def save_instance(instance: Instance, path: AnyPath) -> None:
    """The extension chooses the format. One that cannot hold this instance raises InputError and writes nothing."""
    write_file(path, instance_bytes(instance, PurePath(path).suffix))


def instance_bytes(instance: Instance, suffix: str) -> bytes:
    suffix = suffix.lower()
    if suffix == ".json":
        return json_bytes(instance_document(instance))
    if suffix == ".dat":
        return dat_bytes(instance)
    if suffix in (".csv", ".xlsx"):
        return _faithful_table(instance, suffix)
    raise InputError(f"An instance's file name must end in {listed(INSTANCE_SUFFIXES, 'or')}, not {quoted(suffix)}.")


def _faithful_table(instance: Instance, suffix: str) -> bytes:
    """Reading trims cells, and no cell holds control characters. So read the table back, and refuse to lose a word."""
    data = table_bytes(instance, suffix)
    copy = parse_instance(data, f"Unnamed{suffix}")
    for ours, theirs in zip(_words(instance), _words(copy), strict=True):
        if ours != theirs:
            raise InputError(f"A {suffix} file cannot hold the text {quoted(ours)} exactly: save it as .json instead.")
    return data


def _words(instance: Instance) -> tuple[str, ...]:
    return (instance.name, instance.description, *instance.names)


def template_bytes(suffix: str) -> bytes:
    """A small table to fill in, as .csv or .xlsx."""
    return instance_bytes(TEMPLATE, suffix)
