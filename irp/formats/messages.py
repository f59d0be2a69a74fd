"""Helpers for error messages that point at the place in a file."""

from collections.abc import Iterator
from contextlib import contextmanager

from irp.model import InputError

LONGEST_QUOTE = 40


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put a place, such as "Line 3", in front of any InputError."""
    try:
        yield
    except InputError as error:
        raise placed(error, place) from None


def placed(error: InputError, place: str) -> InputError:
    message = str(error)
    if message.split(" ", 1)[0] in ("The", "A", "In", "This", "There"):
        message = message[0].lower() + message[1:]
    error.args = (f"{place}: {message}",)  # so a question stays one
    return error


def quoted(value: object) -> str:
    """Short and on one line, whatever the file holds."""
    text = str(value)
    return repr(text if len(text) <= LONGEST_QUOTE else text[:LONGEST_QUOTE] + "…")
