"""The plan in the output of `irp solve --json`, or in a run file."""

from collections.abc import Iterator, Sequence
from typing import Annotated

from pydantic import AliasChoices, ConfigDict, Discriminator, Field, Tag

from irp.formats.documents import Document, Record, Whole, checked
from irp.formats.messages import quoted
from irp.model import InputError, Plan, Stop
from irp.model.plan import trips
from irp.model.units import LARGEST_AMOUNT

# Loose bounds, which only keep sums finite: it is for the evaluator to judge a stop.
CustomerNumber = Annotated[Whole, Field(ge=0, le=10**9)]
Quantity = Annotated[float, Field(ge=-LARGEST_AMOUNT, le=LARGEST_AMOUNT)]


class _Open(Record):
    """Other solvers write this too, and may add what they like."""

    model_config = ConfigDict(extra="ignore")


class _Stop(_Open):
    customer: Annotated[
        Annotated[CustomerNumber, Tag("(number)")] | Annotated[str, Tag("(name)")],
        Discriminator(lambda value: "(name)" if isinstance(value, str) else "(number)"),
    ] = Field(validation_alias=AliasChoices("customer", "customer_id", "name"))
    quantity: Quantity


class _Cost(_Open):
    total: float | None = None


class _Outcome(_Open):
    plan: list[list[list[_Stop]]] | None
    cost: _Cost | None = None


def plan_from(document: Document, names: Sequence[str] = ()) -> tuple[Plan, float | None]:
    """The plan, and the total that the file states for it. A stop may give one of the `names` of the nodes."""
    outcome = checked(_Outcome, document)
    if outcome.plan is None:
        raise InputError("The file is from a run that found no plan.")
    plan = Plan.of((trip for route in routes for trip in [*_trips(route, names)] or [[]]) for routes in outcome.plan)
    return plan, outcome.cost.total if outcome.cost else None


def _trips(route: list[_Stop], names: Sequence[str]) -> Iterator[list[Stop]]:
    return trips(Stop(_node(stop.customer, names), stop.quantity) for stop in route)


def _node(customer: int | str, names: Sequence[str]) -> int:
    if isinstance(customer, str) and names.count(customer) != 1:
        raise InputError(f"In the JSON, {quoted(customer)} is the name of {names.count(customer)} places.")
    return names.index(customer) if isinstance(customer, str) else customer
