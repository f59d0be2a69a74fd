"""A challenge on the triangle, with a clock that only the test moves."""

from dataclasses import dataclass, field

from irp.classroom.challenge import Challenge
from irp.classroom.host import Caller, Host
from irp.classroom.terms import Terms
from irp.keeping.challenges import KeptChallenge
from irp.model import Plan
from tests.support import triangle

LECTURER = Caller("lecturer")
SEED = 7_654_321
GOOD = Plan.of([[], [[(1, 30), (2, 40)]], []])  # it costs 70
POOR = Plan.of([[[(1, 20), (2, 20)]], [[(1, 10), (2, 20)]], [[(1, 10), (2, 20)]]])
SETTINGS = {"pc": 0.8125, "pm": 0.1, "pvns": 0.2, "population": 6}


@dataclass
class Room:
    """It is also the challenge's store."""

    first: Challenge
    now: float = 0
    log: bytes = b""
    owner: str = LECTURER.visitor
    token: str = "private"
    is_there: bool = True
    host: Host = field(init=False)

    def __post_init__(self):
        self.host = Host(self.first, self, clock=lambda: self.now)

    def renew_token(self):
        self.token += " again"

    def append(self, line, _challenge):
        self.log += line

    def student(self, name, *entries):
        """Who joins, and hands these in as soon as they may."""
        self.host.join(caller := Caller(name, f"secret of {name}"), name)
        for entry in entries:
            self.now += self.host.view(caller).seconds_to_wait
            self.host.hand_in(caller, entry)
        return caller

    @property
    def challenge(self):
        return self.host.everything(LECTURER)

    @property
    def kept(self):
        return KeptChallenge.of_files(KeptChallenge(self.first, self.log).files())

    def restart(self):
        self.host = Host(self.kept.challenge, self, len(self.log), lambda: self.now)

    def board(self):
        return [(row.place, row.name, row.score and round(row.score, 2)) for row in self.challenge.rows]


def new_room(instance=None, **terms):
    return Room(Challenge(instance=instance or triangle(), terms=Terms(**terms), seed=SEED, closes=10_000))
