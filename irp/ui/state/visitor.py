"""A visitor is a browser, known by a cookie. Their work is on disk, and memory holds only what is in use."""

import re
import secrets
import threading
import time
from collections import OrderedDict
from collections.abc import Callable
from typing import Any, TypeVar

from irp.keeping.content import Content, Files
from irp.keeping.database import served_database
from irp.keeping.shelf import Shelf

COOKIE = "irp_lab_visitor"
COOKIE_DAYS = 400  # the most that browsers allow. Each visit starts them again
IN_MEMORY = 32  # of a visitor's items, those last used

T = TypeVar("T")
C = TypeVar("C", bound=Content)


class Visitor:
    def __init__(self, key: str) -> None:
        self.shelf = Shelf(served_database(), key)
        self.seen = time.monotonic()  # when a tab of theirs was last open
        self.heard_at = 0.0  # when a script last began for them
        self.works: dict[str, Any] = {}  # by item: the work that is under way, or has not been stored yet
        self._loaded: OrderedDict[str, Any] = OrderedDict()
        self._lock = threading.RLock()

    def loaded(self, item_id: str, load: Callable[[], T]) -> T:
        """What stands for an item in memory."""
        with self._lock:
            return self.hold(item_id, self._loaded[item_id] if item_id in self._loaded else load())

    def content(self, item_id: str, _kind: type[C]) -> C:
        return self.loaded(item_id, lambda: self.shelf.read(item_id))

    def files(self, item_id: str) -> Files:
        """From memory, where that is ahead of the disk."""
        work = self.works.get(item_id)
        return work.content().files() if work else self.shelf.files(item_id)

    def hold(self, item_id: str, thing: T) -> T:
        with self._lock:
            self._loaded[item_id] = thing
            self._loaded.move_to_end(item_id)
            if len(self._loaded) > IN_MEMORY:
                self._loaded.popitem(last=False)
        return thing

    def add(self, content: Content) -> str:
        self.hold(item_id := self.shelf.add(content).id, content)
        return item_id

    def put(self, item_id: str, content: Content) -> None:
        self.shelf.put(item_id, content)
        self.hold(item_id, content)

    def delete(self, item_id: str) -> None:
        self.shelf.delete(item_id)
        if work := self.works.get(item_id):
            work.stop()

    def forget(self) -> None:
        self.shelf.forget()
        for work in [*self.works.values()]:
            work.stop()
        self.unload()

    def unload(self) -> None:
        with self._lock:
            self._loaded.clear()


VISITORS: dict[str, Visitor] = {}  # those who are here, or have work under way
_lock = threading.Lock()


def visitor_of(key: str) -> Visitor:
    with _lock:
        visitor = VISITORS[key] = VISITORS.get(key) or Visitor(key)
        visitor.seen = time.monotonic()
        return visitor


def release_visitors(seen_before: float) -> None:
    with _lock:
        for key, visitor in [*VISITORS.items()]:
            if visitor.seen < seen_before and not visitor.works:
                VISITORS.pop(key).unload()  # Streamlit may hold on to a closed tab, and so to its visitor


def new_key() -> str:
    return secrets.token_hex(16)


def is_key(text: object) -> bool:
    return isinstance(text, str) and bool(re.fullmatch("[0-9a-f]{32}", text))
