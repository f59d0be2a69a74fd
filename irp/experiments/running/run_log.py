"""The CSV file of a batch: one row a run, written as the run ends, and read again to resume."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from irp.experiments.running.records import Record
from irp.experiments.running.rows import COLUMNS, FIRST_COLUMNS, NEEDED_COLUMNS, NUMBERS, RUNS, Row, from_row, to_row
from irp.formats.cells.csv_files import csv_sheet, for_excel
from irp.formats.cells.rows import text_of
from irp.formats.cells.text import encoding_of
from irp.formats.files import AnyPath, FileInUse, check_writable, explained, replace_file, saved_beside
from irp.formats.tables.finding import only_table
from irp.formats.tables.matching import settle
from irp.formats.tables.reading import Layout, Reading
from irp.formats.tables.table import Table, share_numerals
from irp.model import InputError

_HEADER = ",".join(COLUMNS).encode() + b"\n"


@dataclass
class _File:
    """A table of runs as someone saved it. Its bytes stay as they are, and new rows are written in the same way."""

    data: bytes = _HEADER
    records: list[Record] = field(default_factory=list)
    columns: Sequence[str] = COLUMNS  # by position, and "" for a user's own
    encoding: str = "utf-8"
    separator: str = ","
    decimal_mark: str = "."

    def lines(self, rows: Iterable[Row]) -> bytes:
        text = io.StringIO()
        ending = "\r\n" if self.data.endswith("\r\n".encode(self.encoding)) else "\n"
        csv.writer(text, delimiter=self.separator, lineterminator=ending).writerows(
            [row.get(name, "").replace(".", self.decimal_mark if name in NUMBERS else ".") for name in self.columns]
            for row in rows
        )
        return text.getvalue().encode(self.encoding, errors="replace")

    def with_runs(self, records: Iterable[Record]) -> bytes:
        """Excel needs a mark at the start of the file, as soon as that has an accent."""
        added = self.lines(map(to_row, records))
        return (
            codecs.BOM_UTF8 * (self.encoding == "utf-8" and not added.isascii() and self.data.isascii())
            + self.data
            + added
        )


class RunLog:
    """Opening one only reads. The file gains rows, and its old rows and a user's own columns stay as they are."""

    def __init__(self, path: AnyPath) -> None:
        self.path = Path(path)
        self._unwritten: list[Record] = []  # while another program holds the file
        self._read()

    def _read(self) -> None:
        with explained("read", self.path):
            data = self.path.read_bytes() if self.path.is_file() else b""
        self._file = _parse(data, self.path.name)
        self._stamp = self._as_saved() if data == self._file.data else None

    def _as_saved(self) -> object:
        return self.path.is_file() and (self.path.stat().st_size, self.path.stat().st_mtime_ns)

    @property
    def records(self) -> list[Record]:
        """Without the failures that were run again."""
        records = [*self._file.records, *self._unwritten]
        latest = {record.key: record for record in records} if any(record.failed for record in records) else {}
        return [record for record in records if not record.failed or latest[record.key] is record]

    def prepare(self) -> None:
        """Make the file fit to add to, and so find out before the first run whether it can be written."""
        with explained("write", self.path):
            self.path.parent.mkdir(parents=True, exist_ok=True)
        check_writable(self.path)
        self._catch_up()

    def append(self, record: Record) -> None:
        """While Excel has the file open, the rows wait."""
        self._unwritten.append(record)
        with suppress(InputError if len(self._unwritten) > 1 else FileInUse):
            self._catch_up()

    def close(self) -> None:
        """If rows must still wait, the whole table goes to a file beside this one, and an InputError says so."""
        try:
            if self._unwritten:
                self._catch_up()
        except InputError as error:
            raise saved_beside(self.path, self._file.with_runs(self._unwritten), error) from None

    def _catch_up(self) -> None:
        if self._stamp != self._as_saved():  # it may have been saved with changes
            self._read()
        old, data = self._file.data, self._file.with_runs(self._unwritten)
        if self._stamp and data.startswith(old):
            with explained("write", self.path), self.path.open("ab", buffering=0) as file:
                if file.write(data[len(old) :]) < len(data) - len(old):
                    file.truncate(len(old))
                    raise OSError("there is no room for another row")
        else:
            replace_file(self.path, data)
        self._file.data, self._stamp = data, self._as_saved()
        self._file.records += self._unwritten
        self._unwritten = []


def records_csv(records: Iterable[Record], **added: Sequence[str]) -> bytes:
    """The same file as a `RunLog` writes, for a download, with any columns added at the end."""
    columns = [*COLUMNS, *added]
    rows = (to_row(each) | {name: added[name][place] for name in added} for place, each in enumerate(records))
    return for_excel(_File(columns=columns).lines([dict(zip(columns, columns, strict=True)), *rows]).decode())


def parse_records(data: bytes, name: str) -> list[Record]:
    return _parse(data, name).records


def _parse(data: bytes, name: str) -> _File:
    if _HEADER.startswith(data.lstrip(codecs.BOM_UTF8).strip()):  # empty, or interrupted within the header
        return _File()
    try:
        return _whole_file(data, name)
    except InputError:
        # An interruption may have cut our last row short, which shows in its lack of a fingerprint.
        whole, newline, last = data.rpartition(b"\n")
        if not (last and whole.lstrip(codecs.BOM_UTF8).startswith(_HEADER[:-1])) or re.search(rb"[0-9a-f]{16}$", last):
            raise
        return _whole_file(whole + newline, name)


def _whole_file(data: bytes, name: str) -> _File:
    try:
        encoding = _without_mark(encoding_of(data), data)
        table = _table(text := data.decode(encoding))
    except (InputError, UnicodeError) as error:
        raise InputError(f"{name} is not a CSV file of runs, so choose another file. {error}") from None
    keys = {column: key for key, column in table.single.items()}
    missing = [column for column in COLUMNS if column not in table.single]
    columns = [*(keys.get(i, "") for i in range(len(table.header.cells))), *missing]
    separator = table.sheet.separator or ","
    # Columns that a later release added go at the end of the header, where they shift no cell of an old row.
    header = re.match(rf"(?:[^\r\n]*(?:\r\n?|\n)){{{table.header.number - 1}}}(?:\"[^\"]*\"|[^\r\n])*", text)
    end = len(text[: header.end() if header else 0].encode(encoding))
    data = data[:end] + "".join(separator + column for column in missing).encode(encoding) + data[end:]
    data += b"" if text.endswith(("\n", "\r")) else "\n".encode(encoding)
    return _File(data, list(_records(table, name)), columns, encoding, separator, table.numerals.decimal_mark or ".")


def _without_mark(encoding: str, data: bytes) -> str:
    """The encoding under which the file's mark is one more character, so that rows can be added without another."""
    if encoding in ("utf-16", "utf-32"):
        return encoding + ("-le" if data.startswith(codecs.BOM_LE) else "-be")
    return "utf-8" if data.isascii() and b"\0" not in data else encoding.removesuffix("-sig")


def _table(text: str) -> Table:
    """A user's own "Cost", beside our "cost", stays theirs. The limits on an upload do not hold, since we wrote it."""
    table = only_table([csv_sheet(re.sub(r"\r\n?", "\n", text.lstrip("\ufeff")))], RUNS, Layout(), Reading())
    settle(table, RUNS, Layout(columns={name: name for name in table.headings.values() if name in COLUMNS}), Reading())
    for column in FIRST_COLUMNS if table.keys <= set(FIRST_COLUMNS) else NEEDED_COLUMNS:
        if column not in table.single:
            raise InputError(f"It has no column {column!r}.")
    share_numerals([(table, table.columns(*NUMBERS))])
    return table


def _records(table: Table, name: str) -> Iterator[Record]:
    """A row with neither a status nor a fingerprint is a user's own, such as an average."""
    for row in table.rows:
        cells = {key: text_of(row.cell(column)) for key, column in table.single.items()}
        cells = {
            key: "" if text == "NA" and key != "instance" else text for key, text in cells.items()
        }  # as R saves it
        try:
            if cells["status"] or cells["fingerprint"]:
                yield from_row(cells, table.numerals)
        except ValueError as error:
            fault = str(error)[0].lower() + str(error)[1:].rstrip(".")
            raise InputError(f"{table.line(row)} of {name} is not a run ({fault}), so mend or delete it.") from None
