"""The CSV file of a batch: one row a run, written as the run ends, and read again to resume."""

import csv
import io
import shutil
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from irp.experiments.records import Record
from irp.experiments.rows import COLUMNS, Row, from_row, to_row
from irp.model import InputError


class RunLog:
    """Opening one only reads. Runs with other parameters, and columns that a user added, are kept."""

    def __init__(self, path: str | Path) -> None:
        self.path = Path(path)
        with _explained("read", self.path):
            data = self.path.read_bytes() if self.path.exists() else b""
        self._columns, self._entries = _parse(data, self.path.name)

    @property
    def records(self) -> list[Record]:
        return [record for _, record in self._entries]

    def prepare(self, retried: Collection[Hashable]) -> None:
        """Make the file fit to append to: in our own dialect, with no torn row and no failure that is run again."""
        self._entries = [(row, run) for row, run in self._entries if not (run.failed and run.key in retried)]
        data = _csv_bytes(self._columns, (row | to_row(record) for row, record in self._entries))
        with _explained("write", self.path):
            path = self.path.resolve()
            path.parent.mkdir(parents=True, exist_ok=True)
            path.open("ab").close()
            if path.read_bytes() != data:
                draft = path.with_name(f"{path.name}.part")
                draft.write_bytes(data)
                shutil.copymode(path, draft)
                draft.replace(path)

    def append(self, record: Record) -> None:
        row = to_row(record)
        with _explained("write", self.path), self.path.open("ab") as file:
            file.write(_csv_bytes(self._columns, [row], header=False))
        self._entries.append((row, record))


def records_csv(records: Iterable[Record]) -> bytes:
    """The same file as a `RunLog` writes, for a download."""
    return _csv_bytes(COLUMNS, map(to_row, records))


def _csv_bytes(columns: Sequence[str], rows: Iterable[Row], *, header: bool = True) -> bytes:
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, lineterminator="\n", extrasaction="ignore")
    if header:
        writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode(errors="replace")


def _parse(data: bytes, name: str) -> tuple[list[str], list[tuple[Row, Record]]]:
    if _csv_bytes(COLUMNS, []).startswith(data.strip()):  # empty, or interrupted within the header
        return list(COLUMNS), []
    text = _decoded(data)
    lines = io.StringIO(text, newline=None).readlines() or [""]
    skipped = int(lines[0].startswith("sep=") and len(lines) > 1)
    reader = csv.DictReader(lines[skipped:], delimiter=max(",;\t", key=lines[skipped].count), restval="")
    try:
        rows = [(reader.line_num + skipped, row) for row in reader]
    except csv.Error:
        raise InputError(f"{name} is not a CSV file of runs, so choose another file.") from None
    header = list(reader.fieldnames or ())
    if missing := [column for column in COLUMNS if column not in header]:
        raise InputError(f"{name} is not a CSV file of runs (it has no column {missing[0]!r}), so choose another file.")
    torn_line = None if text.endswith(("\n", "\r")) else len(lines)
    added = [column for column in header if column and column not in COLUMNS]
    return [*COLUMNS, *added], list(_entries(rows, name, torn_line))


def _entries(rows: Iterable[tuple[int, Row]], name: str, torn_line: int | None) -> Iterator[tuple[Row, Record]]:
    for line, row in rows:
        if not any(row[column].strip() for column in COLUMNS):
            continue
        try:
            yield row, from_row(row)
        except ValueError as error:
            if line != torn_line:
                fault = str(error).rstrip(".")
                raise InputError(f"Line {line} of {name} is not a run ({fault}), so mend or delete it.") from None


def _decoded(data: bytes) -> str:
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        return data.decode("utf-16", errors="replace")
    whole_lines = data[: data.rfind(b"\n") + 1]  # an interruption may have cut the last character in two
    try:
        whole_lines.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")
    return data.decode("utf-8-sig", errors="replace")


@contextmanager
def _explained(action: str, path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot {action} {path}: {error.strerror or error}.") from None
