"""A challenge as it stands, with all that is hidden. It never changes: each event gives a new one."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from statistics import fmean
from typing import Any, NamedTuple

from irp.classroom.terms import Terms
from irp.model import Instance, Solution
from irp.model.units import rounded
from irp.model.wording import counted
from irp.version import VERSION


class Student(NamedTuple):
    name: str
    seat: str  # a digest of the secret by which their browser is known, or empty while the name is free
    removed: bool = False


@dataclass(frozen=True, eq=False)
class Entry:
    number: int  # from 1, in the order of arrival. The rival's is 0, as is its `student`
    student: int  # from 1, in the order of joining
    name: str
    turn: int = 0  # from 1, among that student's entries
    at: float = 0.0
    settings: Mapping[str, Any] = field(default_factory=dict)  # in Tune it
    solutions: tuple[Solution | None, ...] = ()  # the plan handed in, or what each hidden seed gave
    version: str = ""  # of the IRP Lab that made its runs
    removed: bool = False

    @cached_property
    def score(self) -> float | None:
        costs = [solution.cost.total for solution in self.solutions if solution]
        return fmean(costs) if costs and len(costs) == len(self.solutions) else None

    @property
    def best(self) -> Solution | None:
        return min(filter(None, self.solutions), key=lambda solution: solution.cost.total, default=None)

    @property
    def why_no_score(self) -> str:
        if not self.solutions:
            return "Waiting to be scored"
        missing = self.solutions.count(None)
        return f"No plan in {missing} of {counted(len(self.solutions), 'run')}" if missing else ""


class Row(NamedTuple):
    """Of the leaderboard, which anyone may see."""

    place: int | None  # equal scores share one
    name: str
    score: float | None
    entries: int
    waiting: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class Challenge:
    instance: Instance
    terms: Terms
    seed: int  # the first of the hidden seeds
    closes: float  # in seconds since 1970
    students: tuple[Student, ...] = ()
    entries: tuple[Entry, ...] = ()
    revealed: bool = False
    rival: Entry | None = None

    def replace(self, **changes: Any) -> "Challenge":
        return replace(self, **changes)

    @property
    def title(self) -> str:
        return f"{self.terms.contest.label}: {self.instance.name}"

    @property
    def seeds(self) -> range:
        return range(self.seed, self.seed + self.terms.runs)

    def is_open(self, now: float) -> bool:
        return now < self.closes and not self.revealed

    @cached_property
    def present(self) -> dict[int, Student]:
        """By number, without those who were removed."""
        return {number: student for number, student in enumerate(self.students, 1) if not student.removed}

    @cached_property
    def counting(self) -> tuple[Entry, ...]:
        return tuple(entry for entry in self.entries if not entry.removed and entry.student in self.present)

    @cached_property
    def winners(self) -> tuple[Entry, ...]:
        """Each student's best, the best first. Of equal ones, the earlier."""
        scored = sorted((rounded(e.score), e.number, e) for e in self.counting if e.score is not None)
        best: dict[int, Entry] = {}
        for _, _, entry in scored:
            best.setdefault(entry.student, entry)
        return tuple(best.values())

    @cached_property
    def rows(self) -> tuple[Row, ...]:
        """Those without a score come last."""
        counts = Counter(entry.student for entry in self.counting)
        waiting = {entry.student for entry in self.counting if not entry.solutions}
        scores = {entry.student: entry.score for entry in self.winners}
        places: dict[float, int] = {}
        rows = []
        for position, student in enumerate([*scores, *(each for each in self.present if each not in scores)], 1):
            score = scores.get(student)
            place = None if score is None else places.setdefault(rounded(score), position)
            rows.append(Row(place, self.present[student].name, score, counts[student], student in waiting))
        return tuple(rows)

    @cached_property
    def queue(self) -> tuple[Entry, ...]:
        """The entries to score, next first: everyone's first entry comes before anyone's second, and so on.

        Runs of two versions cannot be compared, so a new entry after an upgrade has all of them scored again.
        """
        tuned = [entry for entry in self.counting if entry.settings]
        if all(entry.solutions and entry.version == tuned[0].version for entry in tuned):
            return ()
        due = (entry for entry in tuned if entry.version != VERSION)
        return tuple(sorted(due, key=lambda entry: (entry.turn, entry.number)))
