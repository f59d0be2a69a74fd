"""The SQLite database in the data folder. docs/formats.md describes it."""

import errno
import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from platformdirs import user_data_path

from irp.model import InputError

FOLDER_VARIABLE = "IRP_DATA"
FILE = "work.sqlite"
LOCK_FILE = "server.lock"

# Step n brings the database from version n to n + 1. A step that has been released never changes.
MIGRATIONS = (
    """
    CREATE TABLE visitors (id TEXT PRIMARY KEY, seen REAL NOT NULL);
    CREATE TABLE items (
        id TEXT PRIMARY KEY,
        visitor TEXT NOT NULL REFERENCES visitors ON DELETE CASCADE,
        kind TEXT NOT NULL, name TEXT NOT NULL, about TEXT NOT NULL, subject TEXT NOT NULL, settings TEXT NOT NULL,
        size INTEGER NOT NULL, ended INTEGER NOT NULL, made REAL NOT NULL, used REAL NOT NULL, pinned REAL, deleted REAL
    );
    CREATE INDEX items_of_visitor ON items (visitor);
    CREATE TABLE pieces (
        id INTEGER PRIMARY KEY, item TEXT NOT NULL REFERENCES items ON DELETE CASCADE,
        file TEXT NOT NULL, data BLOB NOT NULL
    );
    CREATE INDEX pieces_of_item ON pieces (item);
    CREATE TABLE notes (
        visitor TEXT NOT NULL REFERENCES visitors ON DELETE CASCADE, name TEXT NOT NULL, text TEXT NOT NULL,
        PRIMARY KEY (visitor, name)
    );
    """,
    """
    CREATE TABLE links (
        code TEXT PRIMARY KEY, item TEXT NOT NULL UNIQUE REFERENCES items ON DELETE CASCADE, token TEXT NOT NULL
    );
    """,
)

_FULL = "The disk that holds the data folder is full."
_READ_ONLY = "The data folder cannot be written to."
_DAMAGED = f"The database {FILE} is damaged."
_CAUSES = {
    sqlite3.SQLITE_FULL: _FULL,
    sqlite3.SQLITE_IOERR: "The disk that holds the data folder is full, or has failed.",
    sqlite3.SQLITE_READONLY: _READ_ONLY,
    sqlite3.SQLITE_CANTOPEN: _READ_ONLY,
    sqlite3.SQLITE_CORRUPT: _DAMAGED,
    sqlite3.SQLITE_NOTADB: _DAMAGED,
    sqlite3.SQLITE_BUSY: "Another program is using the data folder.",
}


class StorageError(InputError):
    """Its message names no path, since visitors see it."""


class Use(NamedTuple):
    visitor: str
    seen: float
    items: int
    size: int


def data_folder() -> Path:
    named = os.environ.get(FOLDER_VARIABLE)
    return Path(named).expanduser().absolute() if named else user_data_path("irp-lab", appauthor=False)


class Database:
    """One connection, which threads take in turns."""

    def __init__(self, folder: Path, *, serving: bool = False) -> None:
        """Only one process may be `serving`, because a server keeps its visitors' lists in memory."""
        self.folder = folder
        self._turn = threading.RLock()
        self._connections: list[sqlite3.Connection] = []
        try:
            with _explained():
                folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                if serving:
                    self._lock_folder()
                self._connection = self._connect(FILE)
                self._prepare()
        except Exception:
            self.close()
            raise

    def _connect(self, name: str) -> sqlite3.Connection:
        if not (path := self.folder / name).exists():
            path.touch(0o600)  # SQLite gives its journal the same permissions
        elif (mode := path.stat().st_mode) & 0o077:  # as a copy from a backup may have
            path.chmod(mode & 0o700)
        self._connections.append(sqlite3.connect(path, check_same_thread=False))
        return self._connections[-1]

    def _lock_folder(self) -> None:
        """The system lets go of SQLite's lock however the process ends."""
        lock = self._connect(LOCK_FILE)
        try:
            lock.executescript("PRAGMA busy_timeout = 1000; PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
            raise StorageError("Another IRP Lab is already serving from the data folder.") from None

    def _prepare(self) -> None:
        """Nothing is written before the file is known to be sound, and ours."""
        ((version,),) = self.read("PRAGMA user_version")
        if version > len(MIGRATIONS):
            newest = len(MIGRATIONS)
            raise StorageError(f"The database has version {version}, but this IRP Lab reads up to {newest}: update it.")
        if self.read("PRAGMA quick_check(1)") != [("ok",)]:
            raise StorageError(_DAMAGED)
        if not version and self.read("SELECT 1 FROM sqlite_schema"):
            raise StorageError(f"The database {FILE} was made by another program.")
        self._connection.executescript(
            ("" if version else "PRAGMA auto_vacuum = FULL;")
            + "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;"
            + "PRAGMA secure_delete = ON; PRAGMA foreign_keys = ON"
        )
        for number, step in enumerate(MIGRATIONS[version:], version + 1):
            self._connection.executescript(f"BEGIN; {step}; PRAGMA user_version = {number}; COMMIT")
        self.write("DELETE FROM visitors WHERE 0")  # SQLite opens a read-only file without a word

    def read(self, query: str, *values: Any) -> list[Any]:
        with self._turn, _explained():
            return self._connection.execute(query, values).fetchall()

    def write(self, statement: str, *values: Any) -> int:
        """Returns the number of rows that it changed."""
        with self.transaction() as connection:
            return connection.execute(statement, values).rowcount

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """Once it has ended it survives the end of the process, and after `flush` a power cut too."""
        with self._turn, _explained(), self._connection:
            yield self._connection

    def flush(self) -> None:
        self.read("PRAGMA wal_checkpoint(PASSIVE)")

    def erase(self, statement: str, *values: Any) -> int:
        """Delete rows, and also the copies of them that the journal still holds."""
        with self._turn:
            count = self.write(statement, *values)
            self.read("PRAGMA wal_checkpoint(TRUNCATE)")
        return count

    def uses(self) -> list[Use]:
        """Of each visitor, the latest first."""
        query = """SELECT visitors.id, seen, count(items.id), coalesce(sum(size), 0)
            FROM visitors LEFT JOIN items ON visitor = visitors.id GROUP BY visitors.id ORDER BY seen DESC"""
        return [Use(*row) for row in self.read(query)]

    def forget_visitors(self, last_seen_before: float) -> int:
        return self.erase("DELETE FROM visitors WHERE seen < ?", last_seen_before)

    def close(self) -> None:
        with self._turn:
            for connection in reversed(self._connections):
                connection.close()


@cache
def served_database() -> Database:
    """The one that this process serves from."""
    return Database(data_folder(), serving=True)


def advice(error: StorageError, folder: Path) -> str:
    """For whoever runs the server."""
    remedy = f"Set {FOLDER_VARIABLE} to use another folder."
    if str(error) == _DAMAGED:
        remedy = f"Put a backup in its place, or move it away to start afresh. {remedy}"
    return f"{error} Nothing in {folder} was changed. {remedy}"


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except sqlite3.DatabaseError as error:
        if not (cause := _CAUSES.get(getattr(error, "sqlite_errorcode", 0) & 0xFF)):
            raise
        raise StorageError(cause) from None
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT)
        raise StorageError(_FULL if full else f"{_READ_ONLY[:-1]} ({str(error.strerror).lower()}).") from None
