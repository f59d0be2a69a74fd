"""A visitor's work in one zip archive. work.json lists the items, and each has a folder of files."""

import io
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import PurePosixPath
from typing import Annotated, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from pydantic import Field, Strict

from irp.formats.archive import is_archive, opened, unpacked, visible_files
from irp.formats.documents import Record, body, checked, json_bytes, json_document
from irp.formats.files import MAX_FILE_BYTES, MEGABYTE, check_length
from irp.formats.messages import at, quoted
from irp.keeping.content import Files, Kind, Label
from irp.keeping.first_work_file import first_version
from irp.keeping.kinds import CONTENTS
from irp.keeping.shelf import QUOTA_BYTES, QUOTA_ITEMS, Item, Shelf, packed, size_of
from irp.model import InputError
from irp.model.wording import file_stem

FORMAT = "irp-lab-work"
VERSION = 2
INDEX = "work.json"

# Whatever a shelf can hold fits.
MAX_WORK_BYTES = QUOTA_BYTES + 100 * MEGABYTE
MAX_UNPACKED_BYTES = 20 * MAX_WORK_BYTES
MAX_FILES = 10 * QUOTA_ITEMS
MAX_ITEM_BYTES = 20 * MAX_FILE_BYTES

Progress = Callable[[int, int], object]  # how many are done, of how many

_Time = Annotated[float, Field(ge=0, lt=1e10)]


class _Item(Record):
    folder: str
    kind: Annotated[Kind, Strict(False)]
    name: str
    made: _Time = 0
    ended: bool = True
    pinned: bool = False


class _Index(Record):
    items: Annotated[list[_Item], Field(max_length=QUOTA_ITEMS)]


class _Checked(NamedTuple):
    listed: _Item
    paths: Mapping[str, str | bytes]
    label: Label
    twin: Item | None


def work_bytes(items: Sequence[Item], files_of: Callable[[str], Files]) -> bytes:
    listed = []
    with ZipFile(buffer := io.BytesIO(), "w", ZIP_DEFLATED) as archive:
        for number, item in enumerate(items, 1):
            folder = f"{number}-{item.kind}-{file_stem(item.name)}"
            for name, data in files_of(item.id).items():
                archive.writestr(f"{folder}/{name}", data)
            marks = {"made": item.made, "ended": bool(item.ended), "pinned": bool(item.pinned)}
            listed.append({"folder": folder, "kind": item.kind, "name": item.name, **marks})
        archive.writestr(INDEX, json_bytes({"format": FORMAT, "version": VERSION, "items": listed}))
    return buffer.getvalue()


def add_work(shelf: Shelf, data: bytes, on_progress: Progress = lambda *_: None) -> list[Item]:
    """Add what the shelf lacks, and return that. A file with a fault, or one that does not fit, adds nothing."""
    if not is_archive(data):
        raise InputError(_NOT_WORK)
    with opened(data, MAX_WORK_BYTES, MAX_UNPACKED_BYTES, MAX_FILES) as zipped:
        archive = _Archive(zipped)
        entries = archive.entries()
        sound: list[_Checked] = []
        matched: set[str] = set()
        size = 0
        for done, (listed, paths) in enumerate(entries):
            on_progress(done, len(entries))
            with at(f"In {quoted(listed.folder)}"):
                files = archive.files(paths)
                content = CONTENTS[listed.kind].of_files(files)
            listed.kind, label = content.kind, content.label
            twin = next((each for each in shelf.twins(listed.kind, label, files) if each.id not in matched), None)
            matched |= {twin.id} if twin else set()
            size += 0 if twin else size_of(packed(files))
            sound.append(_Checked(listed, paths, label._replace(name=listed.name.strip() or label.name), twin))
        if len(sound) > len(matched):
            shelf.check_room(len(sound) - len(matched), size)
        return list(_added(shelf, archive, sound))


def _added(shelf: Shelf, archive: "_Archive", sound: Sequence[_Checked]) -> Iterator[Item]:
    for listed, paths, label, twin in sound:
        item = twin or shelf.add_files(listed.kind, label, archive.files(paths), ended=listed.ended, made=listed.made)
        if item.deleted:
            shelf.restore(item.id)
        if listed.pinned and listed.kind in (Kind.RUN, Kind.PROOF):
            shelf.pin(item.id)
        if not twin or twin.deleted:
            yield item


_NOT_WORK = f"Saved work is a zip archive with one {INDEX} in it, and this file is not."


class _Archive:
    """It unpacks one item at a time."""

    def __init__(self, zipped: ZipFile) -> None:
        members = {_usual_path(member.filename): member for member in visible_files(zipped)}
        indexes = [path for path in members if PurePosixPath(path).name == INDEX]
        if len(indexes) != 1:
            raise InputError(_NOT_WORK)
        top = indexes[0].removesuffix(INDEX)  # an archive that was unpacked and packed again has a folder on top
        self._zipped, self._members = zipped, {path.removeprefix(top): member for path, member in members.items()}

    def entries(self) -> list[tuple[_Item, Mapping[str, str | bytes]]]:
        """Each item with its files, as their paths in the archive or as their content."""
        with at(f"In {INDEX}"):
            check_length(text := self.files({INDEX: INDEX})[INDEX])
            content = body(document := json_document(text), FORMAT, VERSION)
            if document["version"] == 1:
                return [(checked(_Item, listed), paths) for listed, paths in first_version(content)]
            items = checked(_Index, content).items
        folders: dict[str, dict[str, str]] = {}
        for path in self._members:
            folder, _, name = path.rpartition("/")
            folders.setdefault(folder, {})[name] = path
        return [(item, folders.get(_usual_path(item.folder), {})) for item in items]

    def files(self, paths: Mapping[str, str | bytes]) -> Files:
        members = {}
        for name, path in paths.items():
            if isinstance(path, str):
                if _usual_path(path) not in self._members:
                    raise InputError(f"{INDEX} lists {quoted(path)}, which is not in the archive.")
                members[name] = self._members[_usual_path(path)]
        if sum(member.file_size for member in members.values()) > MAX_ITEM_BYTES:
            raise InputError(f"It unpacks to more than the limit of {MAX_ITEM_BYTES // MEGABYTE} MB.")
        return {
            name: path if isinstance(path, bytes) else unpacked(self._zipped, members[name])
            for name, path in paths.items()
        }


def _usual_path(path: str) -> str:
    """Windows may turn the slashes round, and a Mac may take the accents off their letters."""
    return unicodedata.normalize("NFC", path.replace("\\", "/"))
