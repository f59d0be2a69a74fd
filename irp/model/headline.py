"""The cost that a user is shown first. A holding cost that was only assumed stands apart from it."""

from typing import NamedTuple

from irp.model.evaluation import Cost
from irp.model.instance import Instance


class Headline(NamedTuple):
    label: str
    cost: float  # what the user's own figures come to
    assumed: float  # the rest of the total, which the search still counts


def headline(instance: Instance, cost: Cost) -> Headline:
    if instance.holding_assumed:
        return Headline("Transport cost", cost.transport, cost.supplier_holding + cost.customer_holding)
    return Headline("Total cost", cost.total, 0.0)
