"""The plan in the output of `irp solve --json`, or in a run file."""

from typing import Annotated

from pydantic import ConfigDict, Field

from irp.formats.documents import Document, Record, Whole, checked
from irp.model import InputError, Plan
from irp.model.nodes import LARGEST_AMOUNT

# Loose bounds, which only keep sums finite: it is for the evaluator to judge a stop.
CustomerNumber = Annotated[Whole, Field(ge=0, le=10**9)]
Quantity = Annotated[float, Field(ge=-LARGEST_AMOUNT, le=LARGEST_AMOUNT)]


class _Open(Record):
    """Other solvers write this too, and may add what they like."""

    model_config = ConfigDict(extra="ignore")


class _Stop(_Open):
    customer: CustomerNumber
    quantity: Quantity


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
