"""Lesson 3: the proven optimum of one network under each policy."""

from dataclasses import replace

from irp.lessons.common.networks import bakery
from irp.lessons.common.optimum import optimum
from irp.lessons.common.records import Question
from irp.lessons.common.wording import brief, spending
from irp.model import Instance, Policy, Solution
from irp.model.units import HALF_CENT

USUAL_HOLDING = 0.5
USUAL_CAPACITY = 100


def network(policy: Policy, holding: float, capacity: float) -> Instance:
    """The village bakery, with one holding cost for all its customers."""
    customers = tuple(replace(customer, holding=holding) for customer in bakery().customers)
    return bakery().replace(policy=policy, customers=customers, capacity=capacity)


def optima(holding: float, capacity: float) -> dict[Policy, Solution | None]:
    return {policy: optimum(network(policy, holding, capacity)) for policy in Policy}


def delivered(solution: Solution) -> float:
    return sum(stop.quantity for _, _, stop in solution.plan.stops())


def explain_saving(ou: Solution | None, ml: Solution | None) -> str:
    if not ml:
        return "This van is too small under either policy."
    if not ou:
        return "Only maximum-level has a plan: full refills do not fit in this van, but part loads do."
    saving = ou.cost.total - ml.cost.total
    if saving < HALF_CENT:
        return "Both cost the same: here nothing is gained by delivering less."
    changes = spending(
        {
            "driving": ml.cost.transport - ou.cost.transport,
            "the customers' stock": ml.cost.customer_holding - ou.cost.customer_holding,
            "the bakery's stock": ml.cost.supplier_holding - ou.cost.supplier_holding,
        }
    )
    units = f"It delivers {brief(delivered(ml))} units against {brief(delivered(ou))}."
    return f"Maximum-level saves {brief(saving)}: it spends {changes}. {units}"


def question() -> Question:
    return Question(
        "Is there a setting at which the best order-up-to plan is cheaper than the best maximum-level plan?",
        "No. Filling up is one of the choices that maximum-level allows, so every order-up-to plan is a maximum-level "
        "plan too. More freedom can only help. Its price is a harder problem: the quantities must be chosen as well.",
    )
