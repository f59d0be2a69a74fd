"""Lesson 8: the same search with the schedule fixed, and with it free."""

from irp.lessons.common.records import Question
from irp.lessons.common.wording import spending
from irp.model import Parameters, Plan, Scope, Solution
from irp.model.parameters import PAPER_OPERATORS
from irp.model.units import HALF_CENT

SAMPLES = ("market-towns", "road-salt", "full-warehouse", "ring-road", "four-valleys")
GENERATIONS = 30
NAMES = {Scope.ROUTES: "Routes only", Scope.FULL: "Routes and schedule"}


def contestants(seed: int) -> list[Parameters]:
    return [Parameters(scope=scope, generations=GENERATIONS, seed=seed, **PAPER_OPERATORS) for scope in NAMES]


def workload(plan: Plan) -> str:
    return f"trips: {sum(map(len, plan.periods))}, visits: {len(list(plan.stops()))}"


def verdict(routes: Solution | None, full: Solution | None) -> str:
    if not routes or not full:
        return "There is nothing to compare until both searches have a feasible plan."
    extra = routes.cost.total - full.cost.total
    if abs(extra) < HALF_CENT:
        return "The free schedule found nothing cheaper. On some networks the rule of thumb happens to be right."
    driving = routes.cost.transport - full.cost.transport
    parts = spending({"driving": driving, "holding": extra - driving}, decimals=0)
    return f"The fixed schedule costs {abs(extra) / full.cost.total:.1%} {'more' if extra > 0 else 'less'}: {parts}."


def question() -> Question:
    return Question(
        "When the fixed schedule is behind, would a thousand times as many generations let it catch up?",
        "No. Once its routes are as short as they can be, nothing is left for it to change: the visits, and with them "
        "the trips and all the stock, were settled before the search began. When to visit is most of the problem.",
    )
