"""Load and save an instance in whichever format."""

from pathlib import Path
from typing import Any

from irp.formats.dat import dat_bytes, parse_dat
from irp.formats.documents import json_bytes, parse_json
from irp.formats.files import AnyPath, read_file, write_file
from irp.formats.instance_json import instance_document, instance_from
from irp.formats.text import decode
from irp.model import InputError, Instance


def load_instance(path: AnyPath, **options: Any) -> Instance:
    return parse_instance(read_file(path), Path(path).name, **options)


def parse_instance(data: bytes, filename: str, **options: Any) -> Instance:
    text, name = decode(data), Path(filename).stem
    instance = instance_from(parse_json(text), name) if text.lstrip().startswith("{") else parse_dat(text, name)
    return instance.replace(**{key: value for key, value in options.items() if value is not None})


def save_instance(instance: Instance, path: AnyPath) -> None:
    write_file(path, instance_bytes(instance, Path(path).suffix))


def instance_bytes(instance: Instance, suffix: str) -> bytes:
    if suffix.lower() == ".dat":
        return dat_bytes(instance)
    if suffix.lower() == ".json":
        return json_bytes(instance_document(instance))
    raise InputError("An instance can be saved as .json or .dat.")
