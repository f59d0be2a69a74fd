"""A result as plain data: what `irp solve --json` prints, and the top of a run file."""

import math
from dataclasses import asdict

from irp.formats.cells.numerals import plain
from irp.formats.documents import Document
from irp.formats.instances.instance_json import labels_document
from irp.model import Cost, Evaluation, Instance, Plan, Result
from irp.model.headline import headline
from irp.model.units import decimals


def summary(result: Result) -> Document:
    document: Document = {"status": result.status.value, "seconds": result.seconds, "generations": result.generations}
    document |= {key: True for key, holds in (("uncompiled", result.uncompiled), ("greedy", result.is_greedy)) if holds}
    document["cost"] = cost_document(result.cost) if result.cost else None
    if result.parameters.algorithm.proves:
        document["bound"] = result.bound if result.bound is not None and math.isfinite(result.bound) else None
    return document | {
        "reason": result.reason,
        "parameters": dict(vars(result.parameters)),  # asdict would copy a user's own operator
        "plan": _plan_document(result.plan, result.instance) if result.plan else None,
        **labels_document(result.instance),
    }


def cost_document(cost: Cost) -> Document:
    """Rounded only enough to hide the noise of floating point: 1281.68, not 1281.6799999999998."""
    return {
        part: round(amount, decimals(cost.total) + 6) for part, amount in {"total": cost.total, **asdict(cost)}.items()
    }


def parts_document(instance: Instance, evaluation: Evaluation) -> Document:
    """The parts of the cost that are shown apart, as far as there are any."""
    parts = {"fixed_cost": evaluation.fixed_cost, "assumed_cost": headline(instance, evaluation.cost).assumed}
    return {part: round(amount, decimals(evaluation.cost.total) + 6) for part, amount in parts.items() if amount}


def _plan_document(plan: Plan, instance: Instance) -> list[list[list[Document]]]:
    """With a fleet, a period has a list for every trip, made or not."""
    slots = len(instance.slots) if instance.fleet else 0
    return [
        [[{"customer": stop.customer, "quantity": plain(stop.quantity)} for stop in route] for route in routes]
        + [[] for _ in range(slots - len(routes))]
        for routes in plan.periods
    ]
