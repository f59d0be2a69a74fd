"""What every command does about a write that fails: one sentence, and the finished work kept somewhere else."""

import io
import os
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple, TextIO

from irp.cli.describe import one_line
from irp.formats.files import write_file
from irp.model import InputError


class Copy(NamedTuple):
    """One form in which work can be rescued."""

    what: str  # the subject of a sentence
    name: str  # the * becomes random letters
    content: Callable[[], bytes]


def complain(message: object) -> None:
    print(f"Error: {one_line(' '.join(str(message).split()))}", file=sys.stderr)


@contextmanager
def preparing(path: Path) -> Iterator[None]:
    """A large workbook takes many seconds to build."""
    from rich.progress import BarColumn, TextColumn, TimeElapsedColumn

    from irp.cli.bars import progress_bar

    with progress_bar(BarColumn(24), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)) as bar:
        bar.add_task(one_line(f"Preparing {path}"), total=None)
        yield


def written(path: Path, content: Callable[[], bytes]) -> bool:
    """A file that fails costs neither the others nor the printed result."""
    try:
        with preparing(path):
            data = content()
        write_file(path, data)
    except InputError as error:
        complain(error)
        return False
    return True


def rescue(copies: Iterable[Copy]) -> bool:
    """Keep the first of these that fits in the temporary folder, and say where."""
    for copy in copies:
        with suppress(OSError):
            print(f"{copy.what} is saved in {_temporary(copy)} instead.", file=sys.stderr)
            return True
    return False


def _temporary(copy: Copy) -> str:
    data, (prefix, suffix) = copy.content(), copy.name.split("*")
    handle, name = tempfile.mkstemp(suffix, prefix)
    try:
        with os.fdopen(handle, "wb") as file:
            file.write(data)
    except OSError:
        Path(name).unlink()
        raise
    return name


class Stream:
    """Standard output or error, which notes a failure and lets the command go on to save its files."""

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream or io.StringIO()  # there is none if the shell has closed it
        self.text = io.StringIO()
        self.error: OSError | None = None

    def write(self, text: str) -> int:
        length = self.text.write(text)
        try:
            self._stream.write(text)
            self._stream.flush()
        except OSError as error:
            self.error = error
            with Path(os.devnull).open("wb") as nowhere:  # or Python would try again on leaving, and complain
                os.dup2(nowhere.fileno(), self._stream.fileno())
        return length

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)
