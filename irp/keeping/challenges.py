"""A challenge is an item of the lecturer's. What the class does is added to its log."""

from dataclasses import asdict, dataclass, field
from typing import Annotated, Self

from pydantic import Field

from irp.classroom.challenge import Challenge
from irp.classroom.events import Time, played
from irp.classroom.host import FIRST_SEEDS
from irp.classroom.terms import Terms
from irp.formats.documents import Record, Whole, json_bytes
from irp.keeping.content import (
    DETAILS,
    INSTANCE,
    Content,
    Files,
    Kind,
    Label,
    from_options,
    instance_file,
    read,
    read_instance,
    read_record,
    subject_of,
)
from irp.model.wording import counted

LOG = "log.jsonl"


class _Details(Record):
    terms: dict[str, str | float]
    seed: Annotated[Whole, Field(ge=0, lt=FIRST_SEEDS.stop)]
    closes: Time


@dataclass(frozen=True)
class KeptChallenge(Content):
    """Its links are not among its files, so a copy from saved work gets new ones."""

    kind = Kind.CHALLENGE

    challenge: Challenge
    log: bytes = field(default=b"", repr=False)  # of the events that brought it there

    @property
    def label(self) -> Label:
        return Label(self.challenge.title, about(self.challenge), subject_of(self.challenge.instance), "")

    def files(self) -> Files:
        challenge = self.challenge
        details = {"terms": asdict(challenge.terms), "seed": challenge.seed, "closes": challenge.closes}
        return {INSTANCE: instance_file(challenge.instance), DETAILS: json_bytes(details), LOG: self.log}

    @classmethod
    def of_files(cls, files: Files) -> Self:
        details = read_record(files, _Details)
        terms = from_options(Terms, details.terms, "challenge")
        new = Challenge(instance=read_instance(files), terms=terms, seed=details.seed, closes=details.closes)
        return cls(read(files, LOG, lambda log: played(new, log)), files[LOG])


def about(challenge: Challenge) -> str:
    parts = counted(len(challenge.present), "student"), counted(len(challenge.counting), "hand-in")
    return " · ".join(parts) + " · revealed" * challenge.revealed
