"""Save an instance, in whichever format."""

from itertools import zip_longest
from pathlib import PurePath

from irp.formats.documents import json_bytes
from irp.formats.files import MAX_FILE_BYTES, MEGABYTE, AnyPath, write_file
from irp.formats.instances.dat import dat_bytes
from irp.formats.instances.instance_json import instance_document
from irp.formats.instances.loading import read_instance
from irp.formats.instances.table_writer import TEMPLATE, table_bytes
from irp.formats.messages import quoted
from irp.formats.tables.reading import Reading
from irp.model import InputError, Instance

_TABLES = {"these roads": ("distance_matrix", "duration_matrix", "road_shapes"), "this fleet": ("fleet",)}


def save_instance(instance: Instance, path: AnyPath) -> None:
    """The extension chooses the format. One that cannot hold this instance raises InputError and writes nothing."""
    write_file(path, instance_bytes(instance, PurePath(path).suffix))


def instance_bytes(instance: Instance, suffix: str) -> bytes:
    suffix = suffix.lower()
    if suffix == ".json":
        data = json_bytes(instance_document(instance))
        if len(data) > MAX_FILE_BYTES:
            limit = f"the {MAX_FILE_BYTES // MEGABYTE} MB that can be opened again"
            raise InputError(f"The file would be larger than {limit}: give the distances fewer decimals.")
        return data
    if suffix == ".dat":
        return dat_bytes(instance)
    if suffix in (".csv", ".xlsx"):
        return _faithful_table(instance, suffix)
    raise InputError(f"An instance's file name must end in .json, .csv, .xlsx or .dat, not {quoted(suffix)}.")


def _faithful_table(instance: Instance, suffix: str) -> bytes:
    """Reading trims cells, and no cell holds control characters. So read the table back, and refuse to lose a word."""
    data = table_bytes(instance, suffix)
    copy = read_instance(data, f"Unnamed{suffix}", Reading())
    for ours, theirs in zip_longest(_words(instance), _words(copy)):
        if ours != theirs:
            raise InputError(f"A {suffix} file cannot hold the text {quoted(ours)} exactly: save it as .json instead.")
    for what, fields in _TABLES.items():
        if any(getattr(copy, field) != getattr(instance, field) for field in fields):
            raise InputError(f"A {suffix} file cannot hold {what} exactly: save it as .json instead.")
    return data


def _words(instance: Instance) -> tuple[str, ...]:
    labels = (*vars(instance.units).values(), *instance.period_names)
    return instance.name, instance.description, *instance.names, *labels, *(kind.name for kind in instance.fleet)


def template_bytes(suffix: str) -> bytes:
    """A small table to fill in, as .csv or .xlsx."""
    return instance_bytes(TEMPLATE, suffix)
