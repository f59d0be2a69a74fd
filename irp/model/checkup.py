"""What can be said of an instance before any search: who runs out when, how tight it is, and whether it has a plan."""

from dataclasses import dataclass

from irp.model.distances import Floats
from irp.model.evaluation import tolerance
from irp.model.greedy_plan import greedy_plan
from irp.model.infeasibility import least_delivered, why_infeasible
from irp.model.instance import Instance
from irp.model.plan import Plan


@dataclass(frozen=True)
class Feasibility:
    """A plan shows that the instance is feasible, and a reason that it is not. With neither, only a solver can tell."""

    plan: Plan | None = None
    reason: str | None = None


@dataclass(frozen=True, eq=False)
class CheckUp:
    feasibility: Feasibility
    runs_out: tuple[int | None, ...]  # [customer - 1]: the period, from 1, in which it falls short if never visited
    demand: Floats  # [period]: of all the customers
    fleet_capacity: float
    needed: Floats  # [period]: what any plan must have delivered by its end
    carried: Floats  # [period]: the most that the fleet can have delivered by its end
    supplied: Floats  # [period]: the most that the supplier can have given by its end


def check_feasibility(instance: Instance) -> Feasibility:
    if reason := why_infeasible(instance):
        return Feasibility(reason=reason)
    return Feasibility(plan=greedy_plan(instance))


def check_up(instance: Instance) -> CheckUp:
    unvisited = instance.start - instance.demand.cumsum(axis=0)
    short = (unvisited < instance.least_stock - tolerance(instance))[:, 1:]
    fleet_capacity = instance.fleet_capacity
    return CheckUp(
        feasibility=check_feasibility(instance),
        runs_out=tuple(int(periods.argmax()) + 1 if periods.any() else None for periods in short.T),
        demand=instance.demand.sum(axis=1),
        fleet_capacity=fleet_capacity,
        needed=least_delivered(instance).sum(axis=1),
        carried=(fleet_capacity * instance.can_visit[:, 0]).cumsum(),
        supplied=instance.supplier.start + instance.production.cumsum(),
    )
