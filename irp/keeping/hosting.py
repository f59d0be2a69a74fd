"""From a challenge's short code to its host."""

import threading
from weakref import WeakValueDictionary

from irp.classroom.challenge import Challenge
from irp.classroom.host import GONE, Host
from irp.keeping.challenges import LOG, KeptChallenge, about
from irp.keeping.content import Kind
from irp.keeping.database import Database
from irp.keeping.links import SHORT_CODE, Link, publish
from irp.keeping.shelf import Shelf
from irp.model import InputError

HOSTS: WeakValueDictionary[Link, Host] = WeakValueDictionary()  # one for each challenge, while anybody uses it
_lock = threading.Lock()


class _Store(Link):
    def append(self, line: bytes, challenge: Challenge) -> None:
        self.shelf.append(self.item_id, LOG, line, about(challenge))


def set_challenge(shelf: Shelf, challenge: Challenge) -> str:
    """Returns its code."""
    return publish(shelf, shelf.add(KeptChallenge(challenge)).id, SHORT_CODE)


def host_of(database: Database, code: str) -> Host:
    if not (link := Link.find(database, code, Kind.CHALLENGE)):
        raise InputError(GONE, "code")
    with _lock:
        if not (host := HOSTS.get(link)):
            kept = link.shelf.read(link.item_id)
            host = HOSTS[link] = Host(kept.challenge, _Store(**vars(link)), len(kept.log))
        return host
