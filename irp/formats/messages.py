"""What readers say: errors that point at a place in a file, and notes on what they left out or filled in."""

import os
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from irp.model import InputError, InputWarning
from irp.model.wording import listed

Notes = list[str]  # a sentence each. Readers take the list and add to it

LONGEST_QUOTE, MOST_NAMED, MOST_OF_A_KIND = 40, 6, 20

_PACKAGE = f"{Path(__file__).parents[1]}{os.sep}"


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put a place, such as "Line 3", in front of any InputError."""
    try:
        yield
    except InputError as error:
        raise placed(error, place) from None


def placed(error: InputError, place: str) -> InputError:
    message = str(error)
    if message.split(" ", 1)[0] in ("The", "A", "In", "This", "There", "No"):
        message = message[0].lower() + message[1:]
    error.args = (f"{place}: {message}",)  # so a question stays one
    return error


def quoted(value: object) -> str:
    """Short and on one line, whatever the file holds."""
    text = str(value)
    return repr(text if len(text) <= LONGEST_QUOTE else text[:LONGEST_QUOTE] + "…")


def some(names: Sequence[object], written: Callable[[object], str] = quoted) -> str:
    """Quoted and listed, but never a page of them."""
    rest = len(names) - MOST_NAMED
    return listed([*map(written, names[:MOST_NAMED]), *([f"{rest:,} more"] if rest > 0 else [])])


def abridged(notes: Notes, more: str) -> Notes:
    """The first notes of one kind. `more` says what the others are, after their number."""
    rest = len(notes) - MOST_OF_A_KIND
    return [*notes[:MOST_OF_A_KIND], f"{rest:,} {more}."] if rest > 1 else notes


def warn(notes: Iterable[str], filename: str) -> None:
    """As warnings that point at the caller's own line."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
        level, frame = level + 1, frame.f_back
    for note in notes:
        warnings.warn(f"{filename}: {note}", InputWarning, stacklevel=level)
