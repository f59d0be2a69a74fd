"""The links that visitors have published. They are the only way from one visitor to another's work."""

import secrets
from dataclasses import dataclass

from irp.keeping.content import Kind
from irp.keeping.database import Database
from irp.keeping.inputs import KeptInstance
from irp.keeping.searches import KeptRun
from irp.keeping.shelf import Shelf
from irp.model import InputError

SHAREABLE = (Kind.INSTANCE, Kind.RUN, Kind.PROOF)
LETTERS = "bcdfghjkmnpqrstvwxz23456789"  # they spell no word, and none looks like another
LONG_CODE, SHORT_CODE = 14, 6  # a short one is typed from a screen
WITHDRAWN = "Nothing is shared at this link. Its owner may have withdrawn it, or a part of it may be missing."

_CODE = "SELECT code FROM links WHERE item = ?"
_FIND = "SELECT item, visitor, kind FROM links JOIN items ON item = items.id WHERE code = ? AND deleted IS NULL"


@dataclass(frozen=True)
class Link:
    """It leads nowhere while its item is in the bin, and goes when that is erased."""

    database: Database
    code: str
    item_id: str
    owner: str

    @staticmethod
    def find(database: Database, code: str, *kinds: Kind) -> "Link | None":
        """Only to an item of these kinds."""
        code = code.strip().lower()[: LONG_CODE + 1]
        found = (Link(database, code, item, owner) for item, owner, kind in database.read(_FIND, code) if kind in kinds)
        return next(found, None)

    @property
    def is_there(self) -> bool:
        return bool(self.database.read(_FIND, self.code))

    @property
    def shelf(self) -> Shelf:
        return Shelf.of_visitor(self.database, self.owner)

    @property
    def token(self) -> str:
        """The secret of a challenge's private link."""
        rows = self.database.read("SELECT token FROM links WHERE code = ?", self.code)
        return rows[0][0] if rows else ""

    def renew_token(self) -> None:
        self.database.write("UPDATE links SET token = ? WHERE code = ?", _new_token(), self.code)


def code_of(shelf: Shelf, item_id: str) -> str | None:
    """None unless it is published."""
    rows = shelf.database.read(_CODE, item_id) if shelf.get(item_id) else []
    return rows[0][0] if rows else None


def publish(shelf: Shelf, item_id: str, length: int = LONG_CODE) -> str:
    """Returns the code of its link, which stays the same until it is withdrawn."""
    with shelf.database.transaction() as database:
        if not (shelf.get(item_id) and database.execute("SELECT 1 FROM items WHERE id = ?", (item_id,)).fetchall()):
            raise InputError("It is no longer among your work, so it was not published.")
        while not (rows := database.execute(_CODE, (item_id,)).fetchall()):  # a code may be taken
            drawn = "".join(secrets.choice(LETTERS) for _ in range(length))
            database.execute("INSERT OR IGNORE INTO links VALUES (?, ?, ?)", (drawn, item_id, _new_token()))
    return rows[0][0]


def withdraw(shelf: Shelf, item_id: str) -> None:
    if item_id in shelf:
        shelf.database.write("DELETE FROM links WHERE item = ?", item_id)


def shared_link(database: Database, code: str) -> Link:
    if not (link := Link.find(database, code, *SHAREABLE)):
        raise InputError(WITHDRAWN, "shared")
    return link


def shared_copy(link: Link) -> KeptInstance | KeptRun:
    """As it is now, without any unfinished edits."""
    owner = link.shelf
    if not (item := owner.get(link.item_id)):
        raise InputError(WITHDRAWN, "shared")
    kept = owner.read(item.id)
    return kept if isinstance(kept, KeptRun) else KeptInstance(kept.instance.replace(name=item.name), kept.recipe)


def _new_token() -> str:
    return secrets.token_hex(16)
