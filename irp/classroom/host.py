"""Who may read and do what in a challenge. A page gets only what the host gives it for that caller."""

import hashlib
import hmac
import math
import secrets
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from irp.classroom import events
from irp.classroom.challenge import Challenge, Entry, Row
from irp.classroom.names import are_alike, checked_name
from irp.classroom.terms import Contest, Terms, check_plan, checked_settings
from irp.formats.files import MEGABYTE
from irp.formats.messages import quoted
from irp.model import InputError, Instance, Plan, why_infeasible
from irp.model.wording import counted

MOST_STUDENTS = 500
MOST_ENTRIES = 100  # of one student
MOST_BYTES = 50 * MEGABYTE  # of the log, which the class writes into the lecturer's work
MOST_DAYS = 365
FIRST_SEEDS = range(10**6, 10**9)  # far from those that the tuner and a curious student try

GONE = "There is no challenge at this link. Check its letters: the lecturer may also have deleted it."
ONLY_THE_LECTURER = "Only the lecturer may do that, in their own browser or through their private link."


class Caller(NamedTuple):
    visitor: str
    secret: str = ""  # by which a student's browser is known
    token: str = ""  # from a private link that the browser has opened


class Store(Protocol):
    """Where a challenge is kept."""

    @property
    def owner(self) -> str: ...

    @property
    def token(self) -> str: ...

    @property
    def is_there(self) -> bool: ...

    def renew_token(self) -> None: ...

    def append(self, line: bytes, challenge: Challenge) -> None: ...


class Reveal(NamedTuple):
    winners: tuple[Entry, ...]
    entries: tuple[Entry, ...]
    rival: Entry | None  # until it has been found


@dataclass(frozen=True, kw_only=True)
class View:
    """All that one caller may see. It never has the seeds, and has others' entries only after the reveal."""

    title: str
    instance: Instance
    terms: Terms
    seconds_left: float  # 0 once it is closed
    rows: tuple[Row, ...]
    unscored: int
    name: str | None  # theirs, if they have joined
    was_removed: bool
    own: tuple[Entry, ...]
    seconds_to_wait: float
    reveal: Reveal | None

    @property
    def is_open(self) -> bool:
        return self.seconds_left > 0


def new_challenge(instance: Instance, terms: Terms, closes: float) -> Challenge:
    if reason := why_infeasible(instance):
        raise InputError(f"{instance.name} has no feasible plan, so choose another instance. {reason}")
    _check_closing(closes, time.time())
    return Challenge(instance=instance, terms=terms, seed=secrets.choice(FIRST_SEEDS), closes=closes)


class Host:
    """Of one challenge, for all threads. A change shows only once it is stored."""

    def __init__(
        self, challenge: Challenge, store: Store, size: int = 0, clock: Callable[[], float] = time.time
    ) -> None:
        self._challenge, self._store, self._size, self._clock = challenge, store, size, clock
        self._lock = threading.RLock()

    # Anyone who has the link.

    @property
    def is_there(self) -> bool:
        return self._store.is_there

    def view(self, caller: Caller) -> View:
        challenge, now = self._challenge, self._clock()
        student = self._student(caller, challenge)
        return View(
            title=challenge.title,
            instance=challenge.instance,
            terms=challenge.terms,
            seconds_left=challenge.closes - now if challenge.is_open(now) else 0,
            rows=challenge.rows,
            unscored=len(challenge.queue),
            name=challenge.present[student].name if student else None,
            was_removed=not student and any(each.seat == _seat(caller, challenge) for each in challenge.students),
            own=tuple(entry for entry in challenge.entries if entry.student == student),
            seconds_to_wait=_seconds_to_wait(challenge, student, now),
            reveal=Reveal(challenge.winners, challenge.counting, challenge.rival) if challenge.revealed else None,
        )

    def join(self, caller: Caller, name: str) -> None:
        name = checked_name(name)
        with self._lock:
            challenge = self._still_open("nobody can join")
            if student := self._student(caller, challenge):
                if (own := challenge.present[student].name) == name:
                    return
                raise InputError(f"This browser has joined already, as {quoted(own)}.")
            if not caller.secret:
                raise InputError("This browser cannot be told from others, so it cannot join.")
            for number, other in challenge.present.items():
                if not other.seat and are_alike(name, other.name):
                    self._happen(events.Reseated(student=number, seat=_seat(caller, challenge)))
                    return
            if len(challenge.present) >= MOST_STUDENTS:
                raise InputError(f"The challenge is full: it takes {MOST_STUDENTS} students.")
            _check_free(name, challenge)
            self._happen(events.Joined(name=name, seat=_seat(caller, challenge)))

    # A student.

    def hand_in(self, caller: Caller, entry: Plan | Mapping[str, Any]) -> Entry:
        """A plan, or settings. One that is refused does not count against the rate."""
        with self._lock:
            challenge, now = self._still_open("your entry was not taken"), self._clock()
            if not (student := self._student(caller, challenge)):
                raise InputError("Join with a name before you hand in.")
            if sum(each.student == student for each in challenge.entries) >= MOST_ENTRIES:
                raise InputError(f"You have handed in {MOST_ENTRIES} entries, which is the most that one student may.")
            if wait := math.ceil(_seconds_to_wait(challenge, student, now)):
                raise InputError(f"It is too soon: you may hand in again in {counted(wait, 'second')}.")
            if isinstance(entry, Plan) != (challenge.terms.contest is Contest.PLAN):
                raise InputError(f"That is not an entry to {challenge.terms.contest.label}.")
            if isinstance(entry, Plan):
                check_plan(challenge.instance, entry)
                self._happen(events.HandedIn(student=student, at=now, plan=entry.periods))
            else:
                self._happen(events.HandedIn(student=student, at=now, settings=checked_settings(entry)))
            return self._challenge.entries[-1]

    # The lecturer.

    def is_lecturer(self, caller: Caller) -> bool:
        has_token = bool(caller.token) and hmac.compare_digest(caller.token.encode(), self._store.token.encode())
        return has_token or caller.visitor == self._store.owner

    def everything(self, caller: Caller) -> Challenge:
        if not self.is_there:
            raise InputError(GONE)
        if not self.is_lecturer(caller):
            raise InputError(ONLY_THE_LECTURER)
        return self._challenge

    def token(self, caller: Caller, *, renewed: bool = False) -> str:
        """Once it is renewed, the old private link lets nobody in."""
        with self._lock:
            self.everything(caller)
            if renewed:
                self._store.renew_token()
            return self._store.token

    def close(self, caller: Caller) -> None:
        with self._lock:
            if self.everything(caller).is_open(now := self._clock()):
                self._happen(events.ClosingMoved(to=now))

    def extend(self, caller: Caller, seconds: float) -> None:
        """One that has closed opens again for so long."""
        with self._lock:
            challenge, now = self.everything(caller), self._clock()
            if challenge.revealed:
                raise InputError("The entries have been revealed, so the challenge cannot open again.")
            _check_closing(closes := max(challenge.closes, now) + seconds, now)
            self._happen(events.ClosingMoved(to=closes))

    def reveal(self, caller: Caller) -> None:
        """It closes too."""
        with self._lock:
            if not self.everything(caller).revealed:
                self._happen(events.Revealed(at=self._clock()))

    def remove_entry(self, caller: Caller, number: int, *, undone: bool = False) -> None:
        with self._lock:
            self.everything(caller)
            self._happen(events.EntryRemoved(entry=number, undone=undone))

    def free_name(self, caller: Caller, number: int) -> None:
        """The next browser to join under it gets the student's entries."""
        with self._lock:
            self.everything(caller)
            self._happen(events.Reseated(student=number))

    def remove_student(self, caller: Caller, number: int, *, undone: bool = False) -> None:
        """With all their entries. The name is then free, and their browser may join again."""
        with self._lock:
            challenge = self.everything(caller)
            for student in challenge.students[number - 1 : number] if undone else ():
                for other in challenge.present.values():
                    if are_alike(student.name, other.name) or (student.seat and other.seat == student.seat):
                        raise InputError(f"{quoted(other.name)} has joined in their place, so remove that one first.")
            self._happen(events.StudentRemoved(student=number, undone=undone))

    # The server itself, which scores the entries.

    @property
    def owner(self) -> str:
        return self._store.owner

    def to_judge(self) -> Challenge | None:
        """None unless an entry waits or the rival is missing, which is found early so that the reveal is prompt."""
        challenge = self._challenge
        return challenge if (challenge.queue or not challenge.rival) and self.is_there else None

    def record(self, outcome: events.Scored | events.RivalFound) -> None:
        with self._lock:
            self._happen(outcome)

    def _happen(self, event: events.Event) -> None:
        if not self.is_there:
            raise InputError(GONE)
        after, line = event.after(self._challenge), event.line()
        if isinstance(event, events.Joined | events.HandedIn) and self._size + len(line) > MOST_BYTES:
            raise InputError(f"The challenge is full: it keeps {MOST_BYTES // MEGABYTE} MB of entries.")
        self._store.append(line, after)
        self._challenge, self._size = after, self._size + len(line)

    def _still_open(self, otherwise: str) -> Challenge:
        if not self._challenge.is_open(self._clock()):
            raise InputError(f"The challenge has closed, so {otherwise}.")
        return self._challenge

    def _student(self, caller: Caller, challenge: Challenge) -> int | None:
        seat = _seat(caller, challenge)
        return next((number for number, student in challenge.present.items() if student.seat == seat), None)


def _seat(caller: Caller, challenge: Challenge) -> str:
    """The lecturer's files hold it, so it gives nobody the secret, and differs from one challenge to the next."""
    return hashlib.sha256(f"{challenge.seed} {caller.secret}".encode()).hexdigest()[:32]


def _seconds_to_wait(challenge: Challenge, student: int | None, now: float) -> float:
    last = next((entry.at for entry in reversed(challenge.entries) if entry.student == student), -math.inf)
    return min(max(last + challenge.terms.pause - now, 0), challenge.terms.pause)


def _check_free(name: str, challenge: Challenge) -> None:
    taken = (challenge.terms.contest.rival, *(student.name for student in challenge.present.values()))
    if any(are_alike(name, other) for other in taken):
        raise InputError(f"The name {quoted(name)}, or one that looks like it, is taken, so choose another.", "name")


def _check_closing(closes: float, now: float) -> None:
    if not now < closes <= now + MOST_DAYS * 86_400:
        raise InputError("The closing time must lie in the future, and within a year.", "closes")
