"""From the bytes of a text file to its text, whatever saved it."""

import codecs
import io
import re
from collections.abc import Iterator

import chardet

from irp.formats.files import check_length
from irp.formats.messages import Notes, quoted
from irp.model import InputError

MAX_LINES = 1_100_000  # a little over the rows of a spreadsheet
MAX_LINE_LENGTH = 100_000

_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_FOREIGN_WORD = re.compile(r'[^,;\t|\n"]{0,30}[^\x00-\x7f][^,;\t|\n"]*')


def encoding_of(data: bytes) -> str:
    found = chardet.detect(
        data.rstrip(b"\x1a"), encoding_era=chardet.EncodingEra.MODERN_WEB, max_bytes=len(data) + 1, prefer_superset=True
    )
    if not found["encoding"]:
        raise InputError("The file is binary, where text or an .xlsx workbook was expected.")
    return codecs.lookup(found["encoding"]).name


def decode(data: bytes, notes: Notes, encoding: str | None = None) -> str:
    """The text, with every line ending as a line feed."""
    check_length(data)
    name = encoding or encoding_of(data)
    try:
        text = data.decode(name)
    except LookupError:
        raise InputError(f"There is no text encoding called {quoted(name)}.", "encoding") from None
    except UnicodeError:
        raise InputError(f"The file is not valid {name} text.", "encoding") from None
    text = text.lstrip("\ufeff").rstrip("\x1a")  # DOS programs end a file with Ctrl-Z
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if not text.strip():
        raise InputError("The file is empty.")
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(f"Line {line}: the control character {control[0]!r} was found, where text was expected.")
    if not (encoding or name.startswith("utf") or text.isascii()) and (word := _FOREIGN_WORD.search(text)):
        notes.append(
            f"The file is not UTF-8, and was read as {name}, which gives {quoted(word[0].strip())}. "
            "If that is wrong, name the encoding or save the file as UTF-8."
        )
    return text


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Each with its line feed. The limits stop a file that is no table from being split into millions of pieces."""
    if text.count("\n") > MAX_LINES:
        raise InputError(f"The file has more than {MAX_LINES:,} lines.")
    for number, line in enumerate(io.StringIO(text), 1):
        if len(line) > MAX_LINE_LENGTH:
            raise InputError(f"Line {number} is longer than {MAX_LINE_LENGTH:,} characters.")
        yield number, line
