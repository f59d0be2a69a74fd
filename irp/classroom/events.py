"""All that can happen to a challenge. It is stored as a log of these, one a line, and restored by playing that again.

The log holds plans but no costs, so every plan is priced by the evaluator each time.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Any, TypeVar

from pydantic import ConfigDict, Field

from irp.classroom.challenge import Challenge, Entry, Student
from irp.classroom.names import checked_name
from irp.classroom.terms import Contest, checked_settings
from irp.formats.documents import Record, checked, json_document
from irp.formats.messages import at, quoted
from irp.formats.plans.plan_json import CustomerNumber, Quantity
from irp.model import InputError, Plan, Solution, evaluate

T = TypeVar("T")
Periods = Sequence[Sequence[Sequence[tuple[CustomerNumber, Quantity]]]]  # of a plan
Time = Annotated[float, Field(ge=0, lt=1e10)]  # in seconds since 1970


class Event(Record):
    model_config = ConfigDict(strict=False)  # JSON has no tuples

    def after(self, challenge: Challenge) -> Challenge:
        raise NotImplementedError

    def line(self) -> bytes:
        return f'{{"{type(self).__name__}":{self.model_dump_json(exclude_defaults=True)}}}\n'.encode()


class Joined(Event):
    name: str
    seat: str

    def after(self, challenge: Challenge) -> Challenge:
        return challenge.replace(students=(*challenge.students, Student(checked_name(self.name), self.seat)))


class Reseated(Event):
    """The lecturer frees a name, or a browser takes a free one."""

    student: int
    seat: str = ""

    def after(self, challenge: Challenge) -> Challenge:
        student = _numbered(challenge.students, self.student)._replace(seat=self.seat)
        return challenge.replace(students=_with(challenge.students, self.student, student))


class HandedIn(Event):
    student: int
    at: Time
    plan: Periods = ()
    settings: dict[str, Any] = Field(default={})

    def after(self, challenge: Challenge) -> Challenge:
        name = _numbered(challenge.students, self.student).name
        turn = 1 + sum(entry.student == self.student for entry in challenge.entries)
        entry = Entry(len(challenge.entries) + 1, self.student, name, turn, self.at)
        if challenge.terms.contest is Contest.PLAN:
            entry = replace(entry, solutions=_priced(challenge, [self.plan]))
        else:
            entry = replace(entry, settings=checked_settings(self.settings))
        return challenge.replace(entries=(*challenge.entries, entry))


class Scored(Event):
    entry: int
    plans: Annotated[Sequence[Periods | None], Field(min_length=1)]  # of each hidden seed
    version: str

    def after(self, challenge: Challenge) -> Challenge:
        entry = _numbered(challenge.entries, self.entry)
        scored = replace(entry, solutions=_priced(challenge, self.plans), version=self.version)
        return challenge.replace(entries=_with(challenge.entries, self.entry, scored))


class RivalFound(Event):
    plans: Annotated[Sequence[Periods | None], Field(min_length=1)]
    settings: dict[str, Any] = Field(default={})

    def after(self, challenge: Challenge) -> Challenge:
        contest, solutions = challenge.terms.contest, _priced(challenge, self.plans)
        settings = checked_settings(self.settings) if contest is Contest.TUNE else {}
        return challenge.replace(rival=Entry(0, 0, contest.rival, settings=settings, solutions=solutions))


class EntryRemoved(Event):
    entry: int
    undone: bool = False

    def after(self, challenge: Challenge) -> Challenge:
        entry = replace(_numbered(challenge.entries, self.entry), removed=not self.undone)
        return challenge.replace(entries=_with(challenge.entries, self.entry, entry))


class StudentRemoved(Event):
    student: int
    undone: bool = False

    def after(self, challenge: Challenge) -> Challenge:
        student = _numbered(challenge.students, self.student)._replace(removed=not self.undone)
        return challenge.replace(students=_with(challenge.students, self.student, student))


class ClosingMoved(Event):
    to: Time

    def after(self, challenge: Challenge) -> Challenge:
        return challenge.replace(closes=self.to)


class Revealed(Event):
    at: Time

    def after(self, challenge: Challenge) -> Challenge:
        return challenge.replace(revealed=True, closes=min(challenge.closes, self.at))


EVENTS = {kind.__name__: kind for kind in Event.__subclasses__()}  # these names are stored


def played(challenge: Challenge, log: bytes) -> Challenge:
    for number, line in enumerate(log.splitlines(), 1):
        with at(f"Line {number}"):
            for name, values in json_document(line).items():
                if name not in EVENTS:
                    raise InputError(f"There is no event called {quoted(name)}.")
                challenge = checked(EVENTS[name], values).after(challenge)
    return challenge


def _priced(challenge: Challenge, plans: Sequence[Periods | None]) -> tuple[Solution | None, ...]:
    def solution(plan: Plan) -> Solution | None:
        evaluation = evaluate(challenge.instance, plan)
        return Solution(plan, evaluation.cost) if evaluation.feasible else None

    return tuple(None if periods is None else solution(Plan.of(periods, challenge.instance)) for periods in plans)


def _numbered(items: Sequence[T], number: int) -> T:
    if not 1 <= number <= len(items):
        raise InputError(f"There is no number {number} in this challenge.")
    return items[number - 1]


def _with(items: tuple[T, ...], number: int, item: T) -> tuple[T, ...]:
    return (*items[: number - 1], item, *items[number:])
