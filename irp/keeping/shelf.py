"""One visitor's stored work. Every query names the visitor or one of their items, so none reaches another's."""

import hashlib
import secrets
import threading
import time
import zlib
from dataclasses import astuple, dataclass, fields, replace
from itertools import count
from typing import Any
from weakref import WeakValueDictionary

from irp.formats.files import MEGABYTE
from irp.formats.messages import at, quoted
from irp.keeping.content import Content, Files, Kind, Label
from irp.keeping.database import Database, StorageError
from irp.keeping.kinds import CONTENTS
from irp.model import InputError

QUOTA_BYTES = 500 * MEGABYTE  # as stored, which is compressed
QUOTA_ITEMS = 10_000
LONGEST_NAME = 300


@dataclass(frozen=True)
class Item:
    """What lists need to know of a piece of work. The times are in seconds since 1970."""

    id: str
    kind: Kind
    name: str
    about: str
    subject: str
    settings: str
    size: int
    ended: bool  # if not, it is under way, or was cut off
    made: float
    used: float  # when it was made or last opened
    pinned: float | None = None
    deleted: float | None = None  # it is in the bin


_COLUMNS = [field.name for field in fields(Item)]
_ADD_PIECE = "INSERT INTO pieces (item, file, data) VALUES (?, ?, ?)"
_IN_USE: "WeakValueDictionary[tuple[Database, str], Shelf]" = WeakValueDictionary()


class Shelf:
    """The list of items is also held in memory, and changes only once the database has the change."""

    def __init__(self, database: Database, key: str, visitor: str = "") -> None:
        self.database, self._lock = database, threading.RLock()
        self.visitor = visitor or hashlib.sha256(key.encode()).hexdigest()  # so the database gives nobody a cookie
        rows = database.read(f"SELECT {', '.join(_COLUMNS)} FROM items WHERE visitor = ? ORDER BY rowid", self.visitor)
        self._items = {row[0]: Item(row[0], Kind(row[1]), *row[2:]) for row in rows}
        self.notes: dict[str, str] = dict(
            database.read("SELECT name, text FROM notes WHERE visitor = ? ORDER BY rowid", self.visitor)
        )
        if key:
            _IN_USE[database, self.visitor] = self

    @staticmethod
    def of_visitor(database: Database, visitor: str) -> "Shelf":
        """For a link of theirs. If they are here it is the one that they use, so that its list stays true."""
        return _IN_USE.get((database, visitor)) or Shelf(database, "", visitor)

    def get(self, item_id: str | None) -> Item | None:
        """None for what is in the bin."""
        item = self._items.get(item_id or "")
        return item if item and not item.deleted else None

    def __contains__(self, item_id: str) -> bool:
        """In the bin or not."""
        return item_id in self._items

    def items(self, *kinds: Kind) -> list[Item]:
        """Of these kinds or of all, the oldest first, without the bin."""
        return [item for item in [*self._items.values()] if not item.deleted and (not kinds or item.kind in kinds)]

    def bin(self) -> list[Item]:
        return sorted((item for item in [*self._items.values()] if item.deleted), key=lambda item: item.deleted or 0)

    def latest(self, kind: Kind, subject: str | None = None, settings: str | None = None) -> Item | None:
        found = (item for item in self.items(kind) if subject in (None, item.subject))
        return max((item for item in found if settings in (None, item.settings)), key=lambda i: i.used, default=None)

    @property
    def size(self) -> int:
        return sum(item.size for item in [*self._items.values()])

    def check_room(self, items: int = 1, size: int = 0) -> None:
        """Only new work is refused: what is under way may end, and what is there may be changed."""
        if len(self._items) + items > QUOTA_ITEMS or self.size + size >= QUOTA_BYTES:
            raise InputError(
                f"There is no room for more: the server keeps {QUOTA_BYTES // MEGABYTE} MB and {QUOTA_ITEMS:,} items "
                "for each visitor. Delete some under My work, and empty its bin."
            )

    def add(self, content: Content, *, ended: bool = True) -> Item:
        return self.add_files(content.kind, content.label, content.files(), ended=ended)

    def add_once(self, content: Content) -> Item:
        """Or find the item that holds it already."""
        label, files = content.label, content.files()
        twins = (twin for twin in self.twins(content.kind, label, files) if not twin.deleted)
        return next(twins, None) or self.add_files(content.kind, label, files)

    def add_files(self, kind: Kind, label: Label, files: Files, *, ended: bool = True, made: float = 0) -> Item:
        pieces, now = packed(files), time.time()
        with self._lock:
            self.check_room()
            label = label._replace(name=self._free_name(kind, label.name))
            item = Item(secrets.token_hex(8), kind, *label, size_of(pieces), ended, made or now, made or now)
            with self.database.transaction() as database:
                database.execute("INSERT OR IGNORE INTO visitors VALUES (?, ?)", (self.visitor, now))
                database.execute(
                    f"INSERT INTO items (visitor, {', '.join(_COLUMNS)}) VALUES (?{', ?' * len(_COLUMNS)})",
                    (self.visitor, *astuple(item)),
                )
                database.executemany(_ADD_PIECE, [(item.id, *piece) for piece in pieces.items()])
            self._items[item.id] = item
        return item

    def twins(self, kind: Kind, label: Label, files: Files) -> list[Item]:
        """The items that hold just this, the bin's among them."""
        alike = (item for item in [*self._items.values()] if (item.kind, item.subject) == (kind, label.subject))
        return [item for item in alike if item.about == label.about and self.files(item.id) == files]

    def put(self, item_id: str, content: Content, *, ended: bool = True) -> None:
        """In place of what the item held. It keeps its name."""
        pieces, label = packed(content.files()), content.label._asdict()
        del label["name"]
        self._change(item_id, pieces, afresh=True, **label, size=size_of(pieces), ended=ended)

    def append(self, item_id: str, file: str, data: bytes, about: str = "") -> None:
        """With what lists say of it from then on, if that changes."""
        with self._lock:
            if item := self._items.get(item_id):
                pieces = packed({file: data})
                self._change(item_id, pieces, size=item.size + size_of(pieces), about=about or item.about)

    def files(self, item_id: str) -> Files:
        item, pieces = self._items[item_id], dict[str, list[bytes]]()
        for file, data in self.database.read("SELECT file, data FROM pieces WHERE item = ? ORDER BY id", item.id):
            pieces.setdefault(file, []).append(data)
        try:
            return {file: b"".join(map(zlib.decompress, parts)) for file, parts in pieces.items()}
        except zlib.error:
            raise StorageError(f"{quoted(item.name)} is damaged in the database, so delete it under My work.") from None

    def read(self, item_id: str) -> Any:
        """Its content."""
        item, files = self._items[item_id], self.files(item_id)
        with at(f"{quoted(item.name)} cannot be opened, so delete it under My work"):
            return CONTENTS[item.kind].of_files(files)

    def rename(self, item_id: str, name: str) -> None:
        if not 0 < len(name := " ".join(name.split())) <= LONGEST_NAME:
            raise InputError(f"A name needs from 1 to {LONGEST_NAME} characters.", "name")
        with self._lock:
            if item := self._items.get(item_id):
                self._change(item_id, name=self._free_name(item.kind, name, item_id))

    def touch(self, item_id: str) -> None:
        self._change(item_id, used=time.time())

    def pin(self, item_id: str, pinned: bool = True) -> None:
        if (item := self._items.get(item_id)) and bool(item.pinned) != pinned:
            self._change(item_id, pinned=time.time() if pinned else None)

    def delete(self, item_id: str) -> None:
        """Into the bin, where it stays until that is emptied."""
        self._change(item_id, deleted=time.time())

    def restore(self, item_id: str) -> None:
        with self._lock:
            if item := self._items.get(item_id):
                self._change(item_id, deleted=None, name=self._free_name(item.kind, item.name, item_id))

    def erase(self, *item_ids: str) -> None:
        with self._lock:
            own = [item_id for item_id in item_ids if item_id in self._items]
            self.database.erase(f"DELETE FROM items WHERE id IN ({', '.join('?' * len(own))})", *own)
            self._items = {item_id: item for item_id, item in self._items.items() if item_id not in own}

    def forget(self) -> None:
        with self._lock:
            self.database.erase("DELETE FROM visitors WHERE id = ?", self.visitor)
            self._items, self.notes = {}, {}

    def note(self, notes: dict[str, str]) -> None:
        """Short texts that are not work, such as where a page was left. `self.notes` has the latest last."""
        with self._lock:
            with self.database.transaction() as database:
                database.execute("INSERT OR IGNORE INTO visitors VALUES (?, ?)", (self.visitor, time.time()))
                rows = [(self.visitor, *note) for note in notes.items()]
                database.executemany("INSERT OR REPLACE INTO notes VALUES (?, ?, ?)", rows)
            self.notes = {name: text for name, text in self.notes.items() if name not in notes} | notes

    def clear_away(self, name: str) -> None:
        """Take what has been used so far off some list, without deleting it."""
        self.note({f"cleared/{name}": str(time.time())})

    def is_cleared(self, item: Item, name: str) -> bool:
        return item.used < float(self.notes.get(f"cleared/{name}", 0))

    def mark_seen(self) -> None:
        self.database.write("UPDATE visitors SET seen = ? WHERE id = ?", time.time(), self.visitor)

    def _change(self, item_id: str, pieces: Files | None = None, *, afresh: bool = False, **columns: Any) -> None:
        """Work may end after its item was erased, and then stores nothing."""
        with self._lock:
            if not (item := self._items.get(item_id)):
                return
            with self.database.transaction() as database:
                if afresh:
                    database.execute("DELETE FROM pieces WHERE item = ?", (item_id,))
                database.executemany(_ADD_PIECE, [(item_id, *piece) for piece in (pieces or {}).items()])
                assignments = ", ".join(f"{column} = ?" for column in columns)
                database.execute(f"UPDATE items SET {assignments} WHERE id = ?", (*columns.values(), item_id))
            self._items[item_id] = replace(item, **columns)

    def _free_name(self, kind: Kind, name: str, item_id: str = "") -> str:
        """Links know an instance by its name, so no two share one."""
        taken = {item.name for item in self.items(kind) if item.id != item_id} if kind is Kind.INSTANCE else ()
        names = (f"{name} ({number})" if number > 1 else name for number in count(1))
        return next(each for each in names if each not in taken)


def packed(files: Files) -> Files:
    return {file: zlib.compress(data) for file, data in files.items()}


def size_of(files: Files) -> int:
    return sum(map(len, files.values()))
