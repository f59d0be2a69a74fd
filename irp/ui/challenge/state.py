"""The Challenge page's state, the same as an address, and who the visitor is to a challenge."""

import secrets
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any

from irp.classroom.host import Caller, Host, View
from irp.classroom.terms import Terms
from irp.keeping.database import served_database
from irp.keeping.hosting import host_of
from irp.keeping.links import LONG_CODE, SHORT_CODE, publish
from irp.keeping.shelf import Shelf
from irp.model import InputError
from irp.ui.background.judging import keep_judging
from irp.ui.state.choice import Entry
from irp.ui.state.link import Query, is_on, view_in, view_query
from irp.ui.state.page import PageState
from irp.ui.state.tab import go_to, shelf

ENTRY, BOARD, MANAGE = VIEWS = ("Your entry", "Board", "Manage")
SECRET = "student's secret"  # a note, so that Forget my work takes the visitor's names from this browser
DESK = "challenge_"  # and its code: the key of the editor in Plan it
WRONG_TOKEN = "That private link is not right, or has been replaced. You see what a student sees."


@dataclass(frozen=True)
class ChallengeState:
    code: str = ""
    view: str = ENTRY
    typed: str = ""  # a code or a name
    terms: Terms = field(default_factory=Terms)
    minutes: int = 20  # until a new challenge closes; 0 if it does at the time `at`
    at: datetime | None = None
    settings: Mapping[str, Any] = field(default_factory=dict)  # the dials that the student has moved
    student: int | None = None  # whose entries the lecturer manages
    shown: int | None = None  # whose entry the reveal shows, instead of the winner's


@dataclass(frozen=True)
class Seat:
    """A visitor at a challenge. A feed may use it, since it calls no Streamlit."""

    code: str
    host: Host
    shelf: Shelf

    @property
    def caller(self) -> Caller:
        notes = self.shelf.notes
        return Caller(self.shelf.visitor, notes.get(SECRET, ""), notes.get(_token_note(self.code), ""))

    @property
    def is_lecturer(self) -> bool:
        return self.host.is_lecturer(self.caller)

    def view(self) -> View:
        keep_judging(self.host)
        return self.host.view(self.caller)

    def join(self, name: str) -> None:
        if SECRET not in self.shelf.notes:
            self.shelf.note({SECRET: secrets.token_hex(16)})
        self.host.join(self.caller, name)

    def keep_token(self, token: str) -> None:
        self.shelf.note({_token_note(self.code): token})


def seat_at(code: str, visitor: Shelf) -> Seat:
    return Seat(code := _tidy(code), host_of(served_database(), code), visitor)


def follow_private_link(code: str, token: str, visitor: Shelf) -> bool:
    """Whether it is right. The visitor is then known as a lecturer, and the token need stand in no address."""
    with suppress(InputError):
        seat = seat_at(code, visitor)
        if seat.host.is_lecturer(Caller("", token=token)):
            seat.keep_token(token)
            return True
    return False


def turn_to(code: str, view: str = ENTRY) -> None:
    code = code and seat_at(code, shelf()).code
    CHALLENGE.change(code=code, view=view, typed="", settings={}, student=None, shown=None)


def open_challenge(item_id: str) -> None:
    """One that came from saved work gets its links now."""
    turn_to(publish(shelf(), item_id, SHORT_CODE), BOARD)
    go_to("challenge")


def return_to_challenge(desk_key: str) -> bool:
    """Whether a kept plan belongs to a challenge that is still open. It then opens there, away from the solver."""
    with suppress(InputError):
        if desk_key.startswith(DESK) and (seat := seat_at(desk_key.removeprefix(DESK), shelf())).view().is_open:
            turn_to(seat.code)
            go_to("challenge")
            return True
    return False


def _tidy(code: str) -> str:
    """A whole link will do."""
    return "".join(code.strip().rstrip("/").rpartition("/")[2].lower().split())[:LONG_CODE]


def _token_note(code: str) -> str:
    return f"lecturer of {code}"


def _write(state: ChallengeState) -> Query:
    return {"code": state.code} | view_query(state.view, VIEWS) if state.code else {}


def _read(query: Query, _entry: Entry, state: ChallengeState) -> ChallengeState:
    return replace(state, code=_tidy(query.get("code", "")), view=view_in(query, VIEWS))


def _arrive(query: Query) -> None:
    if is_on(query, "refused"):
        raise InputError(WRONG_TOKEN)


CHALLENGE = PageState("challenge", ChallengeState(), _read, _write, arrive=_arrive, has_instance=False)
