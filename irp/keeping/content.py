"""What every kind of work has in common: it is a few files, and a label by which it is listed and found."""

import hashlib
from collections.abc import Callable, Mapping
from enum import StrEnum
from typing import Any, ClassVar, NamedTuple, Self, TypeVar

from irp.formats import instance_bytes
from irp.formats.documents import SomeRecord, checked, json_bytes, json_document
from irp.formats.instances.instance_json import instance_from
from irp.formats.messages import at, quoted
from irp.model import InputError, Instance, Parameters

Files = dict[str, bytes]
T = TypeVar("T")

DETAILS = "details.json"
INSTANCE = "instance.json"


class Kind(StrEnum):
    """The values are stored."""

    INSTANCE = "instance"
    RUN = "run"
    PROOF = "proof"
    PLAN = "plan"
    RACE = "race"
    SWEEP = "sweep"
    TUNING = "tuning"
    BENCHMARK = "benchmark"
    SIMULATION = "simulation"
    STUDY = "study"
    GAME = "game"
    CHALLENGE = "challenge"
    FILE = "file"

    @property
    def noun(self) -> str:
        return {"tuning": "tuning study", "study": "many-seed simulation", "file": "uploaded file"}.get(
            self, self.value
        )


class Label(NamedTuple):
    name: str
    about: str
    subject: str  # the instance that it concerns: see `subject_of`
    settings: str  # a `digest` of the rest of what decides it


class Content:
    kind: ClassVar[Kind]
    main_file: ClassVar[str | None] = None  # the one that is of use by itself

    @property
    def label(self) -> Label:
        raise NotImplementedError

    @property
    def empty(self) -> bool:
        """Whether it was stopped before there was anything to keep."""
        return False

    def files(self) -> Files:
        raise NotImplementedError

    @classmethod
    def of_files(cls, files: Files) -> Self:
        """They may come from anyone, so all is checked, and every plan is priced again."""
        raise NotImplementedError


def digest(*values: Any) -> str:
    return hashlib.sha256(json_bytes({"values": values})).hexdigest()[:16]


def digested(parameters: Parameters) -> dict[str, Any]:
    """Without the defaults, so that stored work is still found when there is a new setting."""
    return {name: value for name, value in sorted(parameters.changed.items()) if name in parameters.in_use}


def subject_of(instance: Instance) -> str:
    """The problem, and its places in their order. It stays the same when the instance is renamed."""
    return f"{instance.fingerprint}:{digest(instance.names)}"


def read(files: Mapping[str, bytes], name: str, parse: Callable[[bytes], T]) -> T:
    if name not in files:
        raise InputError(f"The file {quoted(name)} is missing.")
    with at(f"In {quoted(name)}"):
        return parse(files[name])


def read_record(files: Files, record: type[SomeRecord], name: str = DETAILS) -> SomeRecord:
    return read(files, name, lambda data: checked(record, json_document(data)))


def read_instance(files: Mapping[str, bytes], name: str = INSTANCE) -> Instance:
    return read(files, name, lambda data: instance_from(json_document(data), "Unnamed"))


def instance_file(instance: Instance) -> bytes:
    return instance_bytes(instance, ".json")


def from_options(make: Callable[..., T], options: Mapping[str, Any], what: str) -> T:
    """A dataclass that checks its own values."""
    if unknown := sorted(set(options) - set(vars(make()))):
        raise InputError(f"The {what} has {quoted(unknown[0])}, which is not an option.")
    return make(**options)
