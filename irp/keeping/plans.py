"""A plan that a visitor is making by hand."""

from dataclasses import dataclass, replace
from typing import Annotated, Self

from pydantic import Field, Strict

from irp.formats.documents import Record, Whole, json_bytes
from irp.keeping.content import (
    DETAILS,
    INSTANCE,
    Content,
    Files,
    Kind,
    Label,
    instance_file,
    read_instance,
    read_record,
    subject_of,
)
from irp.model import InputError
from irp.model.fleet import MAX_SLOTS
from irp.model.headline import headline
from irp.model.locks import Locks
from irp.model.units import LARGEST_AMOUNT
from irp.model.wording import counted
from irp.planning.draft import Draft

_Visit = Annotated[tuple[Whole, Whole], Strict(False)]
_Typed = Annotated[tuple[Whole, Whole, Annotated[float, Field(ge=0, le=LARGEST_AMOUNT)]], Strict(False)]


class _Details(Record):
    """Periods count from 0."""

    place: str
    tours: list[Annotated[list[list[Whole]], Field(max_length=20 * MAX_SLOTS)]]
    typed: list[_Typed]
    kept: list[_Visit]
    forbidden: list[_Visit]


@dataclass(frozen=True)
class KeptPlan(Content):
    kind = Kind.PLAN

    draft: Draft
    place: str = "plan"  # the key of the editor that goes on with it

    @property
    def label(self) -> Label:
        instance, played = self.draft.instance, self.draft.evaluation
        cost = instance.units.money(headline(instance, played.cost).cost)
        state = "keeps every rule" if played.feasible else counted(len(played.violations), "fault")
        about = f"{cost} · {instance.policy.upper()} · {counted(len(self.draft.slots), 'visit')} · {state}"
        return Label(f"My plan for {instance.name}", about, subject_of(instance), self.place)

    def files(self) -> Files:
        draft, locks = self.draft, self.draft.locks
        details = {
            "place": self.place,
            "tours": draft.tours,
            "typed": [(*v, q) for v, q in sorted(draft.typed.items())],
        }
        details |= {"kept": sorted(locks.kept), "forbidden": sorted(locks.forbidden)}
        return {INSTANCE: instance_file(draft.instance), DETAILS: json_bytes(details)}

    @classmethod
    def of_files(cls, files: Files) -> Self:
        instance, details = read_instance(files), read_record(files, _Details)
        visits = {(t, i) for t, tours in enumerate(details.tours) for tour in tours for i in tour}
        typed = {(t, i): quantity for t, i, quantity in details.typed}
        locks = Locks(frozenset(details.kept), frozenset(details.forbidden))
        inside = all(0 <= t < instance.periods and 1 <= i <= instance.size for t, i in visits | locks.forbidden)
        agree = {*typed, *locks.kept} <= visits and not visits & locks.forbidden
        if not (inside and agree and len(details.tours) == instance.periods):
            raise InputError("The plan's visits and locks do not fit its instance.")
        return cls(replace(Draft.of_tours(instance, details.tours), typed=typed, locks=locks), details.place)
