"""From the bytes of a text file to its text, whatever saved it."""

import codecs
import re

from irp.formats.files import check_length
from irp.formats.messages import quoted
from irp.model import InputError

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


def decode(data: bytes, encoding: str | None = None) -> str:
    """The text, with every line ending as a line feed."""
    check_length(data)
    encoding = encoding or _unicode_encoding(data) or _code_page(data)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"There is no text encoding called {quoted(encoding)}.", "encoding") from None
    except UnicodeError:
        raise InputError(f"The file is not valid {encoding} text.", "encoding") from None
    text = text.lstrip("\ufeff").rstrip("\x1a")  # DOS programs end a file with Ctrl-Z
    if _CONTROL.search(text):
        raise InputError(_NOT_TEXT)
    if not text.strip():
        raise InputError("The file is empty.")
    return text.replace("\r\n", "\n").replace("\r", "\n")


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


def _code_page(data: bytes) -> str:
    if _CONTROL.search(data.rstrip(b"\x1a").decode("latin-1")):
        raise InputError(_NOT_TEXT)
    return "cp1252"
