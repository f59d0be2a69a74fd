"""What a run reports: a snapshot after each generation, and a result at its end."""

from dataclasses import dataclass
from enum import StrEnum

from irp.model.cell_html import cell_html, stops
from irp.model.errors import show
from irp.model.evaluation import Cost, evaluate
from irp.model.greedy_plan import GREEDY
from irp.model.headline import headline
from irp.model.instance import Instance
from irp.model.labels import titled
from irp.model.members import Members
from irp.model.parameters import Parameters
from irp.model.plan import Plan
from irp.model.units import money
from irp.model.wording import counted


class Status(StrEnum):
    FEASIBLE = "feasible"
    OPTIMAL = "optimal"  # proven
    INFEASIBLE = "infeasible"  # proven
    NOT_FOUND = "not_found"


@dataclass(frozen=True)
class Solution:
    """A feasible plan with the plain evaluator's price, and when it was found."""

    plan: Plan
    cost: Cost
    generation: int = 0
    seconds: float = 0.0
    # "seeding" for a member of a new population, or those of "crossover", "mutation" and "vns" that changed the child,
    # in that order. For HAIR, the steps of HairStep that gained. Empty if it is not known, as for the exact method.
    made_by: tuple[str, ...] = ()
    effort: float = 0.0


@dataclass(frozen=True)
class Contribution:
    """What an operator has achieved since the run began."""

    name: str  # "crossover", "mutation", "vns", or the value of a Neighbourhood or a HairStep
    tried: int
    improved: int
    saving: float  # summed over its improvements, which overlap with those of other operators


@dataclass(frozen=True)
class Current:
    """The one solution that HAIR walks with. It may break two rules, at a price."""

    cost: float  # without the penalties
    overload: float  # units beyond the vehicle's capacity, over all periods
    shortfall: float  # units that the supplier lacks, over all periods
    overload_penalty: float  # for each unit: alpha
    shortfall_penalty: float  # beta

    @property
    def feasible(self) -> bool:
        return self.overload == self.shortfall == 0


@dataclass(frozen=True, kw_only=True)
class Snapshot:
    """A run after one generation; generation 0 is the first population.

    For HAIR a generation is a round of moves, `feasible_share` is of the solutions in it, and `restarts` are jumps.
    """

    generation: int
    seconds: float  # of search alone: no compilation, and no waiting for whoever reads the snapshots
    effort: float = 0.0  # the work that the GA or the MA has counted; 0 for the others, and in older runs
    progress: float  # from 0 to 1
    best: Solution | None  # so far; None until a feasible plan is found
    mean_cost: float | None = None  # of the feasible members of the population
    feasible_share: float = 0.0
    diversity: float = 0.0  # the share of legs in which two members differ, from 0 to 1
    restarts: int = 0
    contributions: tuple[Contribution, ...] = ()
    bound: float | None = None  # exact method only: no plan costs less
    members: Members | None = None  # of the population; None if there is none, and in runs of format version 1
    current: Current | None = None  # HAIR only
    uncompiled: bool = False  # made as plain Python while the search compiled: the same plans, in far more seconds


@dataclass(frozen=True, kw_only=True, repr=False)
class Result:
    instance: Instance
    parameters: Parameters
    status: Status
    history: tuple[Snapshot, ...] = ()  # thinned on long runs; the first and the last snapshot are always there
    reason: str | None = None  # why there is no plan
    start: Plan | None = None  # that the run began from. A run's file does not hold it

    def __repr__(self) -> str:
        outcome = self.reason
        if self.cost:
            _, cost, assumed = headline(self.instance, self.cost)
            outcome = f"cost {money(cost, grouping='')}" + f" and {money(assumed, grouping='')} assumed" * bool(assumed)
            outcome += "" if self.saving is None else f", saving {money(self.saving, cost, '')}"
        return f"<Result for {self.instance.name!r}: {self.status}, {outcome}>"

    def _repr_html_(self) -> str:
        instance, parameters, cost = self.instance, self.parameters, self.cost
        search = f"{parameters.algorithm.label}, seed {parameters.seed}: {counted(self.generations, 'generation')}"
        run = f"{'Branch-and-cut' if parameters.algorithm.proves else search} in {self.seconds:.2f} s"
        run += ", uncompiled." if self.uncompiled else "."
        if not (cost and self.plan):
            return cell_html(f"{instance.name}: no plan", [self.reason or "", run], [])
        transport, holding = (money(part, cost.total) for part in (cost.transport, cost.total - cost.transport))
        priced = evaluate(instance, self.plan)
        rows = [
            {
                "Period": instance.period_names[t] if instance.period_names else t + 1,
                **({"Vehicle": instance.slot(k).title if instance.fleet else k + 1} if len(instance.slots) > 1 else {}),
                titled("Load", instance.units.quantity): show(round(priced.loads[t][k], 6)),
                titled("Transport", instance.units.cost): money(priced.transport[t][k], cost.total),
                "Stops, with what each gets": stops([(instance.names[i], quantity) for i, quantity in route]),
            }
            for t, k, route in self.plan.routes()
        ]
        for row, (t, k, _) in zip(rows, self.plan.routes(), strict=True) if instance.timed else ():
            row["Minutes"] = round(priced.minutes[t][k])
        title = f"{instance.name}: {instance.units.money(headline(instance, cost).cost)}, {self.status}"
        fixed = f", of which {money(priced.fixed_cost, cost.total)} is fixed," if priced.fixed_cost else ""
        parts = f"{transport} for transport{fixed} and {holding} for holding"
        parts += ", which was assumed and is not in the title" * instance.holding_assumed
        return cell_html(title, [f"{parts}. {run}"], rows)

    @property
    def best(self) -> Solution | None:
        return self.history[-1].best if self.history else None

    @property
    def plan(self) -> Plan | None:
        return self.best.plan if self.best else None

    @property
    def cost(self) -> Cost | None:
        return self.best.cost if self.best else None

    @property
    def saving(self) -> float | None:
        """Against its start, if that keeps every rule and its own locks."""
        if not (self.start and self.cost):
            return None
        before = evaluate(self.instance.replace(locks=self.start.locks), self.start)
        return before.cost.total - self.cost.total if before.feasible else None

    @property
    def bound(self) -> float | None:
        return self.history[-1].bound if self.history else None

    @property
    def seconds(self) -> float:
        return self.history[-1].seconds if self.history else 0.0

    @property
    def is_greedy(self) -> bool:
        """Whether its plan is only the greedy one, since it was cut short before it found its own."""
        return self.best is not None and GREEDY in self.best.made_by

    @property
    def uncompiled(self) -> bool:
        """Whether it ended before the search was compiled. Its times are then not those of the compiled search."""
        return bool(self.history) and self.history[-1].uncompiled

    @property
    def generations(self) -> int:
        return self.history[-1].generation if self.history else 0
