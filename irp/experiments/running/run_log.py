"""The CSV file of a batch: one row a run, written as the run ends, and read again to resume."""

import csv
import io
from codecs import BOM_UTF8
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from irp.experiments.running.records import Record
from irp.experiments.running.rows import COLUMNS, FIRST_COLUMNS, NEEDED_COLUMNS, Row, from_row, to_row
from irp.experiments.running.spreadsheet import Sheet, read_sheet
from irp.formats.cells.csv_files import for_excel
from irp.formats.files import AnyPath, FileInUse, explained, replace_file, saved_beside
from irp.model import InputError


class RunLog:
    """Opening one only reads. Runs with other parameters, and columns that a user added, are kept."""

    def __init__(self, path: AnyPath) -> None:
        self.path = Path(path)
        self._unwritten: list[tuple[Row, Record]] = []  # while another program holds the file
        self._read()

    def _read(self) -> None:
        with explained("read", self.path):
            data = self.path.read_bytes() if self.path.is_file() else b""
        self._columns, self._entries = _parse(data, self.path.name)
        self._marked = data.startswith(BOM_UTF8)

    @property
    def records(self) -> list[Record]:
        return [record for _, record in (*self._entries, *self._unwritten)]

    def prepare(self, retried: Collection[Hashable]) -> None:
        """Make the file fit to append to: in our own dialect, with no torn row and no failure that is run again."""
        self._entries = [(row, run) for row, run in self._entries if not (run.failed and run.key in retried)]
        with explained("write", self.path):
            self.path.parent.mkdir(parents=True, exist_ok=True)
        self._write_all()

    def append(self, record: Record) -> None:
        """While Excel has the file open, the rows wait."""
        row = to_row(record)
        line = _csv_bytes(self._columns, [row], header=False)
        self._unwritten.append((row, record))
        if len(self._unwritten) > 1:
            with suppress(InputError):
                self._catch_up()
            return
        with suppress(FileInUse):
            if line.isascii() or self._marked:
                with explained("write", self.path), self.path.open("ab") as file:
                    file.write(line)
                self._entries.append(self._unwritten.pop())
            else:  # the first accent needs the mark, at the start of the file
                self._write_all()

    def close(self) -> None:
        """If rows must still wait, the whole table goes to a file beside this one, and an InputError says so."""
        try:
            if self._unwritten:
                self._catch_up()
        except InputError as error:
            raise saved_beside(self.path, self._content(), error) from None

    def _catch_up(self) -> None:
        if self.path.is_file():
            self._read()  # it may have been saved with changes
        self._write_all()

    def _content(self) -> bytes:
        return _csv_bytes(self._columns, (row | to_row(run) for row, run in (*self._entries, *self._unwritten)))

    def _write_all(self) -> None:
        replace_file(self.path, data := self._content())
        self._entries, self._unwritten = [*self._entries, *self._unwritten], []
        self._marked = data.startswith(BOM_UTF8)


def records_csv(records: Iterable[Record], **added: Callable[[Record], str]) -> bytes:
    """The same file as a `RunLog` writes, for a download, with any columns added at the end."""
    rows = (to_row(record) | {name: cell(record) for name, cell in added.items()} for record in records)
    return _csv_bytes([*COLUMNS, *added], rows)


def parse_records(data: bytes, name: str) -> list[Record]:
    return [record for _, record in _parse(data, name)[1]]


def _csv_bytes(columns: Sequence[str], rows: Iterable[Row], *, header: bool = True) -> bytes:
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, lineterminator="\n", extrasaction="ignore")
    if header:
        writer.writeheader()
    writer.writerows(rows)
    return for_excel(text.getvalue()) if header else text.getvalue().encode(errors="replace")


def _parse(data: bytes, name: str) -> tuple[list[str], list[tuple[Row, Record]]]:
    if _csv_bytes(COLUMNS, []).startswith(data.lstrip(BOM_UTF8).strip()):  # empty, or interrupted within the header
        return list(COLUMNS), []
    sheet = read_sheet(data, COLUMNS)
    first_release = set(COLUMNS).intersection(sheet.header) <= set(FIRST_COLUMNS)
    needed = FIRST_COLUMNS if first_release else NEEDED_COLUMNS
    if missing := [column for column in needed if column not in sheet.header]:
        raise InputError(f"{name} is not a CSV file of runs (it has no column {missing[0]!r}), so choose another file.")
    added = [column for column in sheet.header if column and column not in COLUMNS]
    return [*COLUMNS, *added], list(_entries(sheet, name))


def _entries(sheet: Sheet, name: str) -> Iterator[tuple[Row, Record]]:
    for line, row in sheet.rows:
        try:
            yield row, from_row(row)
        except ValueError as error:
            if line != sheet.unfinished_line:
                fault = str(error).rstrip(".")
                raise InputError(f"Line {line} of {name} is not a run ({fault}), so mend or delete it.") from None
