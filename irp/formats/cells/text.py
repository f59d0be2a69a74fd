"""From the bytes of a text file to its text, whatever saved it."""

import codecs
import io
import re
from collections.abc import Iterator
from itertools import islice

from irp.formats.cells.code_pages import CODE_PAGES, likeliest_code_page
from irp.formats.files import check_length
from irp.formats.messages import quoted
from irp.formats.notes import Notes
from irp.model import InputError

MAX_LINES = 1_100_000  # a little over the rows of a spreadsheet
MAX_LINE_LENGTH = 100_000

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_NOT_TEXT = "The file is binary, where a .dat, .json, .csv or .xlsx file was expected."


def decode(data: bytes, notes: Notes, encoding: str | None = None) -> str:
    """The text, with every line ending as a line feed."""
    check_length(data)
    encoding = encoding or _unicode_encoding(data) or _guessed_code_page(data, notes)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"There is no text encoding called {quoted(encoding)}.", "encoding") from None
    except UnicodeError:
        raise InputError(f"The file is not valid {encoding} text.", "encoding") from None
    text = text.lstrip("\ufeff").rstrip("\x1a")  # DOS programs end a file with Ctrl-Z
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if not text.strip():
        raise InputError("The file is empty.")
    if control := _CONTROL.search(text):
        if len(_CONTROL.findall(text[:1000])) > len(text[:1000]) / 20:
            raise InputError(_NOT_TEXT)
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(f"Line {line}: the control character {control[0]!r} was found, where text was expected.")
    return text


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte that goes with every digit.
    even, odd = data[0:4000:2], data[1:4000:2]
    for encoding, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > len(high) / 2 > low.count(0):
            return encoding
    try:
        data.decode()
    except UnicodeError:
        return None
    return "utf-8"


def _guessed_code_page(data: bytes, notes: Notes) -> str:
    if _CONTROL.search(data.rstrip(b"\x1a").decode("latin-1")):
        raise InputError(_NOT_TEXT)
    encoding = likeliest_code_page(data)
    words = (
        word for word in re.split(r"[,;\t|\r\n\"]", data[:200_000].decode(encoding, "replace")) if not word.isascii()
    )
    example = "".join(f", which gives {quoted(word.strip())}" for word in islice(words, 1))
    notes.append(
        f"The file is not UTF-8, and was read as {encoding} ({CODE_PAGES.get(encoding, 'a guess')}){example}. "
        "If that is wrong, name the encoding or save the file as UTF-8."
    )
    return encoding


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Each with its line feed. The limits stop a file that is no table from being split into millions of pieces."""
    if text.count("\n") > MAX_LINES:
        raise InputError(f"The file has more than {MAX_LINES:,} lines.")
    for number, line in enumerate(io.StringIO(text), 1):
        if len(line) > MAX_LINE_LENGTH:
            raise InputError(f"Line {number} is longer than {MAX_LINE_LENGTH:,} characters.")
        yield number, line
