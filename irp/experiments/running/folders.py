"""The instances in a folder or a zip."""

import os
import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any

from irp.formats import INSTANCE_SUFFIXES, read_archive
from irp.formats.content import content_of, sheets_of
from irp.formats.files import explained, read_file
from irp.formats.instances.loading import read_instance
from irp.formats.messages import Notes
from irp.formats.tables.finding import find_header
from irp.formats.tables.reading import Reading
from irp.model import InputError, Instance

_TELLING = {"cost": "cost", "file": "instance", "fingerprint": "instance"}  # the headings of runs and references

Loaders = dict[str, Callable[[], bytes]]


@dataclass(frozen=True)
class Found:
    """All by the file's relative path, since the names of public files repeat between folders."""

    instances: dict[str, Instance] = field(default_factory=dict)
    skipped: dict[str, str] = field(default_factory=dict)  # why a file could not be read
    notes: dict[str, Notes] = field(default_factory=dict)


def find_instances(path: Path, patterns: Sequence[str] = (), ignored: Collection[Path] = (), **options: Any) -> Found:
    """Search a folder and those below it, a zip, or one file. `options` are those of `load_instance`."""
    if not path.exists():
        raise InputError(f"There is no folder {path}.")
    if path.is_file() and path.suffix.lower() == ".zip":
        with explained("read", path):
            return unpack_instances(path.read_bytes(), path.name, patterns, **options)
    files = folder_files(path, ignored) if path.is_dir() else {path.name: path}
    return _load({name: partial(read_file, file) for name, file in files.items()}, str(path), patterns, options)


def holds_many(path: Path) -> bool:
    return os.path.isdir(path) or path.suffix.lower() == ".zip"  # noqa: PTH112 (Path fails on too long a name)


def unpack_instances(archive: bytes, where: str, patterns: Sequence[str] = (), **options: Any) -> Found:
    loaders: Loaders = {
        name: partial(bytes, data)
        for name, data in read_archive(archive)
        if _may_be_instance(name, partial(bytes, data))
    }
    return _load(loaders, where, patterns, options)


def folder_files(folder: Path, ignored: Collection[Path] = ()) -> dict[str, Path]:
    """The files that may be instances, by their relative paths."""
    left_out = [path.resolve() for path in ignored if not folder.resolve().is_relative_to(path.resolve())]
    files = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*") if path.is_file()}
    return {
        name: path
        for name, path in files.items()
        if not any(map(path.resolve().is_relative_to, left_out)) and _may_be_instance(name, path.read_bytes)
    }


def matches(name: str, pattern: str) -> bool:
    """Whether a relative path, or its end after any slash, fits the pattern. A star also covers slashes."""
    return fnmatchcase(name, pattern) or fnmatchcase(name, f"*/{pattern}")


def natural_order(name: str) -> list[str | int]:
    """For sorting n5 before n10."""
    return [int(part) if place % 2 else part for place, part in enumerate(re.split("([0-9]{1,18})", name))]


def _load(loaders: Loaders, where: str, patterns: Sequence[str], options: dict[str, Any]) -> Found:
    if not loaders:
        raise InputError(f"There is no instance file ({', '.join(INSTANCE_SUFFIXES)}) in {where}.")
    for pattern in patterns:
        if not any(matches(name, pattern) for name in loaders):
            raise InputError(f"No file in {where} matches {pattern!r}.", "match")
    found = Found()
    for name in sorted(loaders, key=natural_order):
        if not patterns or any(matches(name, pattern) for pattern in patterns):
            try:
                reading = Reading()
                found.instances[name] = read_instance(loaders[name](), PurePosixPath(name).name, reading, **options)
                found.notes.update({name: reading.notes} if reading.notes else {})
            except InputError as error:
                found.skipped[name] = str(error)
    if not found.instances:
        raise InputError(f"No instance in {where} can be read. {next(iter(found.skipped.values()))}")
    return found


def _may_be_instance(name: str, content: Callable[[], bytes]) -> bool:
    """Hidden files are not, nor are the tables of runs and of reference costs that lie beside instances."""
    path = PurePosixPath(name)
    if path.suffix.lower() not in INSTANCE_SUFFIXES or any(
        part.startswith((".", "__MACOSX", "~$")) for part in path.parts
    ):
        return False
    if path.suffix.lower() != ".csv":
        return True
    try:
        header = find_header(sheets_of(content_of(content(), []))[0], lambda text: _TELLING.get(text.casefold()))
    except (OSError, InputError, IndexError):
        return True  # loading it will say what is wrong
    return not (header and len(header.keys) == 2)
