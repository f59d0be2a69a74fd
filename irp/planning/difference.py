"""How two plans differ."""

from dataclasses import astuple
from typing import NamedTuple

from irp.model import Evaluation, Instance, Plan, evaluate
from irp.model.locks import Visit


class Part(NamedTuple):
    name: str
    mine: float
    theirs: float


class Difference(NamedTuple):
    parts: list[Part]  # of the cost, and last their total
    only_mine: set[Visit]
    only_theirs: set[Visit]


def difference(instance: Instance, mine: Plan, theirs: Plan) -> Difference:
    ours, others = (cost_parts(instance, evaluate(instance, plan)) for plan in (mine, theirs))
    visited, wanted = ({(t, stop.customer) for t, _, stop in plan.stops()} for plan in (mine, theirs))
    return Difference([Part(name, ours[name], others[name]) for name in ours], visited - wanted, wanted - visited)


def cost_parts(instance: Instance, played: Evaluation) -> dict[str, float]:
    transport, at_supplier, at_customers = astuple(played.cost)
    fixed = {"Vehicles": played.fixed_cost} if any(kind.fixed_cost for kind in instance.kinds) else {}
    holding = {"Supplier's stock": at_supplier, "Customers' stock": at_customers}
    return {"Driving": transport - played.fixed_cost, **fixed, **holding, "Total": played.cost.total}
