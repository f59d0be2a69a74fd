"""The plan in the output of `irp solve --json`, or in a run file."""

from pydantic import ConfigDict

from irp.formats.documents import Document, Record, checked
from irp.model import InputError, Plan


class _Open(Record):
    """Other solvers write this too, and may add what they like."""

    model_config = ConfigDict(extra="ignore")


class _Stop(_Open):
    customer: int
    quantity: float


class _Cost(_Open):
    total: float | None = None


class _Outcome(_Open):
    plan: list[list[list[_Stop]]] | None
    cost: _Cost | None = None


def plan_from(document: Document) -> tuple[Plan, float | None]:
    """The plan, and the total that the file states for it."""
    outcome = checked(_Outcome, document)
    if outcome.plan is None:
        raise InputError("The file is from a run that found no plan.")
    plan = Plan.of((((stop.customer, stop.quantity) for stop in route) for route in routes) for routes in outcome.plan)
    return plan, outcome.cost.total if outcome.cost else None
