"""Zip archives, Excel workbooks among them. A small one can unpack to gigabytes, so its sizes are checked first."""

import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from irp.formats.files import MAX_FILE_BYTES, MEGABYTE, check_length
from irp.model import InputError

MAX_UNPACKED_BYTES = 50 * MEGABYTE
MAX_MEMBERS = 2000


def is_archive(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def read_archive(data: bytes) -> list[tuple[str, bytes]]:
    """The path and content of each file."""
    with opened(data) as archive:
        return [(member.filename, unpacked(archive, member)) for member in visible_files(archive)]


def visible_files(archive: ZipFile) -> list[ZipInfo]:
    """In order of path, without the hidden files that a file manager adds."""
    return sorted(filter(_is_visible_file, archive.infolist()), key=lambda member: member.filename)


def unpacked(archive: ZipFile, member: ZipInfo) -> bytes:
    with archive.open(member) as file:
        return file.read(member.file_size + 1)  # with a size, no more is inflated than the archive admits to


def _is_visible_file(member: ZipInfo) -> bool:
    parts = PurePosixPath(member.filename).parts
    return bool(parts) and not member.is_dir() and not any(part.startswith((".", "__MACOSX")) for part in parts)


@contextmanager
def opened(
    data: bytes, most: int = MAX_FILE_BYTES, most_unpacked: int = MAX_UNPACKED_BYTES, most_files: int = MAX_MEMBERS
) -> Iterator[ZipFile]:
    check_length(data, most)
    try:
        with ZipFile(io.BytesIO(data)) as archive:
            _check_members(archive.infolist(), most_unpacked, most_files)
            yield archive
    except InputError:
        raise
    except (BadZipFile, zlib.error, EOFError, NotImplementedError, OSError, OverflowError, ValueError):
        raise InputError("The file is damaged, or is not a zip archive or an Excel workbook.") from None


def _check_members(members: list[ZipInfo], most_unpacked: int, most_files: int) -> None:
    if len(members) > most_files:
        raise InputError(f"The archive has more than {most_files} files.")
    if sum(member.file_size for member in members) > most_unpacked:
        raise InputError(f"The file unpacks to more than the limit of {most_unpacked // MEGABYTE} MB.")
    if any(member.flag_bits & 1 for member in members):
        raise InputError("The archive has a password, so save it again without one.")
    # The other methods cannot be told to stop at the promised size.
    if any(member.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for member in members):
        raise InputError("The archive is compressed in an unusual way, so save it again as an ordinary zip file.")
