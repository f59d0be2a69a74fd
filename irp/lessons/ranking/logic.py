"""Lesson 4: the ranking's decisions, replayed in the order in which it makes them."""

from dataclasses import dataclass
from typing import NamedTuple

from irp.exact.limits import has_scip
from irp.lessons.common.optimum import optimum
from irp.lessons.common.records import Question
from irp.lessons.common.wording import brief
from irp.model import Instance, Plan, evaluate
from irp.search.ranking import Reason, periods_of_cover, ranking

DUE = (Reason.RUNS_OUT, Reason.MOVED_EARLIER)


class Row(NamedTuple):
    customer: int
    cover: float
    stock: float  # at the start of the period
    quantity: float | None  # 0 if it is passed over; None while that is undecided
    why: str


@dataclass(frozen=True)
class RankingStep:
    title: str
    text: str
    period: int
    rows: tuple[Row, ...]  # by rank
    plan: Plan  # as decided so far

    @property
    def load(self) -> float:
        return sum(row.quantity or 0 for row in self.rows)


def ranking_steps(instance: Instance) -> list[RankingStep]:
    """The sort, then two steps a period. For one vehicle under order-up-to."""
    ranked, cover = ranking(instance), periods_of_cover(instance)
    stock = evaluate(instance, ranked.plan).stock

    def step(title: str, text: str, t: int, decided: tuple[Reason, ...]) -> RankingStep:
        rows = []
        for i in ranked.order:
            reason = Reason(ranked.reasons[t, i])
            verdict = (ranked.quantity[t, i], _why(instance, reason, t, i, stock[t, i]))
            rows.append(Row(i, cover[i], stock[t, i], *(verdict if reason in decided else (None, ""))))
        route = [(row.customer, row.quantity) for row in rows if row.quantity]
        plan = Plan.of([*ranked.plan.periods[:t], [route], *[()] * (instance.periods - t - 1)])
        return RankingStep(title, text, t, tuple(rows), plan)

    sort = "Cover is how many periods a full store lasts. Shortest first; in a tie, the higher holding cost first."
    due = "Whoever would run out in this period is filled up."
    spare = (
        f"Down the list, fill up whoever stores for less than the supplier's {brief(instance.holding[0])}, if it fits."
    )
    steps = [step("Sort the customers", sort, 0, ())]
    for t in range(instance.periods):
        steps.append(step(f"Period {t + 1}: who cannot wait?", due, t, DUE))
        steps.append(step(f"Period {t + 1}: use the spare room", spare, t, tuple(Reason)))
    return steps


def question(instance: Instance) -> Question:
    mine, best = evaluate(instance, ranking(instance).plan), optimum(instance) if has_scip() else None
    answer = "The map. It never looks at a distance, so it cannot know that two neighbours could share a trip."
    if best and mine.feasible:
        answer += (
            f" Here its plan costs {brief(mine.cost.total)}, of which {brief(mine.cost.transport)} is driving. "
            f"The optimum costs {brief(best.cost.total)}, and drives {brief(best.cost.transport)}."
        )
    return Question("The ranking looks at stock, demand and holding costs. What does it never look at?", answer)


def _why(instance: Instance, reason: Reason, t: int, i: int, stock: float) -> str:
    cheaper = instance.holding[i] < instance.holding[0]
    return {
        Reason.RUNS_OUT: f"Has {brief(stock)} and uses {brief(instance.demand[t, i])}: it would run out",
        Reason.MOVED_EARLIER: "Served early, or a later van would be overloaded",
        Reason.CHEAPER_HERE: "Stores more cheaply than the supplier, and fits",
        Reason.ALREADY_FULL: "Stores cheaply, but is full already",
        Reason.NO_ROOM: f"Stores cheaply, but its {brief(instance.maximum[i] - stock)} would not fit in the van",
        Reason.NO_SUPPLY: "Stores cheaply, but the supplier cannot spare it",
        Reason.CAN_WAIT: "Has enough; extras would overload a later van"
        if cheaper
        else "Has enough, and storing here is no cheaper",
    }[reason]
