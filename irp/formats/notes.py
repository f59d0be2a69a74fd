"""What a reader says about a file that it does read: what it left out, and what it filled in."""

import os
import sys
import warnings
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from irp.formats.messages import quoted
from irp.model import InputWarning
from irp.model.wording import listed

Notes = list[str]  # a sentence each. Readers take the list and add to it

MOST_NAMED = 6
MOST_OF_A_KIND = 20

_PACKAGE = f"{Path(__file__).parents[1]}{os.sep}"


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
