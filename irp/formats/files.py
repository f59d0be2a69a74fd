"""Reading and writing whole files, with failures told in one sentence."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from irp.model import InputError

MEGABYTE = 2**20
MAX_FILE_BYTES = 20 * MEGABYTE

AnyPath = str | os.PathLike[str]


def check_length(data: bytes, most: int = MAX_FILE_BYTES) -> None:
    if len(data) > most:
        raise InputError(f"The file is larger than the limit of {most // MEGABYTE} MB.")


def read_file(path: AnyPath) -> bytes:
    """At most one byte more than the limit, which is enough for `check_length` to refuse it."""
    with explained("read", path), Path(path).open("rb") as file:
        return file.read(MAX_FILE_BYTES + 1)


def write_file(path: AnyPath, data: bytes) -> None:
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
        draft = _draft_beside(target)
        draft.touch()
        draft.unlink()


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
        cause = error.strerror or str(error)
        raise InputError(f"Cannot {verb} {path}: {cause[:1].lower()}{cause[1:]}.") from None
