"""Reading and writing whole files, with failures told in one sentence."""

import errno
import os
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from irp.model import InputError

MEGABYTE = 2**20
MAX_FILE_BYTES = 20 * MEGABYTE

AnyPath = str | os.PathLike[str]


class FileInUse(InputError):
    """Another program has the file open."""


def check_length(data: bytes, most: int = MAX_FILE_BYTES) -> None:
    if len(data) > most:
        raise InputError(f"The file is larger than the limit of {most // MEGABYTE} MB.")


def read_file(path: AnyPath) -> bytes:
    """At most one byte more than the limit, which is enough for `check_length` to refuse it."""
    with explained("read", path), Path(path).open("rb") as file:
        return file.read(MAX_FILE_BYTES + 1)


def write_file(path: AnyPath, data: bytes) -> None:
    """If another program has the file open, the data go to a new file beside it, which the error names."""
    try:
        replace_file(path, data)
    except FileInUse as error:
        raise saved_beside(path, data, error) from None


def saved_beside(path: AnyPath, data: bytes, error: InputError) -> InputError:
    """Write to plan (2).xlsx what could not go to plan.xlsx. Returns the error with that news, if it is true."""
    names = (Path(path).with_stem(f"{Path(path).stem} ({number})") for number in count(2))
    with suppress(InputError):
        replace_file(copy := next(name for name in names if not os.path.lexists(name)), data)
        return InputError(f"{error} What was to go there is in {copy} instead.")
    return error


def replace_file(path: AnyPath, data: bytes) -> None:
    """All or nothing: a full disk leaves an older file of that name as it was."""
    check_writable(path)
    with explained("write", path):
        if _is_device(Path(path)):
            Path(path).write_bytes(data)
            return
        target = Path(path).resolve()
        draft = _draft_beside(target)
        try:
            draft.write_bytes(data)
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def check_writable(path: AnyPath) -> None:
    """Find out before a long run, and without touching the file, whether its result can be written there."""
    with explained("write", path):
        if _is_device(Path(path)):
            return
        target = Path(path).resolve()
        if not target.parent.is_dir():
            raise OSError(f"the folder {Path(path).parent} does not exist")
        if target.exists():
            target.open("ab").close()
            _check_not_marked_open(path)
        draft = _draft_beside(target)
        draft.touch()
        draft.unlink()


def _check_not_marked_open(path: AnyPath) -> None:
    """Outside Windows nothing locks an open workbook, and saving it there would undo our writing. It has a marker."""
    target = Path(path).resolve()
    if sys.platform != "win32" and target.suffix.lower() == ".xlsx":
        for name, program in ((f"~${target.name}", "Excel"), (f".~lock.{target.name}#", "LibreOffice")):
            if os.path.lexists(target.with_name(name)):
                advice = f"so close it there, or if it is closed, delete the hidden file {name}"
                raise FileInUse(f"Cannot write {path}: it is open in {program}, {advice}.")


def _is_locked(path: Path, error: OSError) -> bool:
    """Windows tells of a lock as it does of a lack of permission, so see whether we have that."""
    refused = isinstance(error, PermissionError) or error.errno == errno.EBUSY
    return refused and all(os.access(each, os.R_OK | os.W_OK) for each in (path, path.parent)) and path.is_file()


def _is_device(path: Path) -> bool:
    """Such as /dev/stdout, which must be written to and not replaced."""
    return path.is_char_device() or path.is_fifo()


def _draft_beside(target: Path) -> Path:
    return target.with_name(f".irp-{secrets.token_hex(4)}.part")


@contextmanager
def explained(verb: str, path: AnyPath) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if _is_locked(Path(path), error):
            advice = "it is open in Excel or another program, so close it there"
            raise FileInUse(f"Cannot {verb} {path}: {advice}.") from None
        raise InputError(f"Cannot {verb} {path}: {cause_of(error)}.") from None


def cause_of(error: OSError) -> str:
    cause = error.strerror or str(error)
    return cause[:1].lower() + cause[1:]
