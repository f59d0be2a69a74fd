"""Excel's "Strict Open XML Spreadsheet". It holds its cells as any workbook does, but under other namespaces."""

import io
import re
from zipfile import ZipFile

from irp.formats.archive import unpacked

_STRICT = re.compile(rb"""((?:xmlns(?::\w+)?|Type)\s*=\s*["'])http://purl\.oclc\.org/ooxml/(\w+)/""")
_TAG = re.compile(rb"<[^<>]*>")  # the same address in a cell's text stays as it is


def is_strict(package: ZipFile) -> bool:
    parts = (part for part in package.infolist() if part.filename.endswith("workbook.xml"))
    return any(_STRICT.search(unpacked(package, part)) for part in parts)


def as_ordinary(package: ZipFile) -> bytes:
    """The same workbook as openpyxl can read it."""
    buffer = io.BytesIO()
    with ZipFile(buffer, "w") as copy:
        for part in package.infolist():
            copy.writestr(part.filename, _TAG.sub(_with_usual_namespaces, unpacked(package, part)))
    return buffer.getvalue()


def _with_usual_namespaces(tag: re.Match[bytes]) -> bytes:
    usual = rb"\1http://schemas.openxmlformats.org/\2/2006/"
    return _STRICT.sub(usual, tag[0]) if b"purl" in tag[0] else tag[0]
