"""Lesson 2: a student's plan for the village bakery, and hints that lead to the optimum."""

from collections.abc import Iterator
from functools import cache
from itertools import compress, permutations, product

from irp.lessons.common.networks import bakery
from irp.lessons.common.records import Question
from irp.lessons.common.wording import in_periods
from irp.model import Evaluation, Plan, Rule, Solution, Stop, evaluate, order_up_to
from irp.model.evaluation import route_cost
from irp.model.units import HALF_CENT
from irp.planning.draft import Draft
from irp.planning.edits import Step
from irp.planning.hints import Hint, hint
from irp.what_if.edits import visits
from irp.what_if.explanations import explain_delivery

Tour = tuple[int, ...]
Tours = tuple[Tour, ...]  # the van's customers in each period, in order


def no_visits() -> Tours:
    return ((),) * bakery().periods


def plan_of(tours: Tours) -> Plan:
    return order_up_to(bakery(), [[tour] for tour in tours])


def draft_of(tours: Tours) -> Draft:
    return Draft.of_tours(bakery(), [[tour] for tour in tours])


def tours_of(draft: Draft) -> Tours:
    return tuple(routes[0] for routes in draft.tours)


def assess(tours: Tours) -> Evaluation:
    return evaluate(bakery(), plan_of(tours))


@cache
def best_solution() -> Solution:
    """Proven by trying every schedule, which needs neither a solver nor the compiled search."""
    customers, periods = range(1, bakery().size + 1), range(bakery().periods)
    plans = (
        plan_of(shortest(tuple(tuple(compress(customers, (when[t] for when in choice))) for t in periods)))
        for choice in product(*map(_lasting_schedules, customers))
    )
    allowed = (Solution(plan, priced.cost) for plan in plans if (priced := evaluate(bakery(), plan)).feasible)
    return min(allowed, key=lambda solution: solution.cost.total)


def _lasting_schedules(customer: int) -> Iterator[tuple[bool, ...]]:
    """Each choice of periods to visit it in, with which it never runs out."""
    for schedule in product((False, True), repeat=bakery().periods):
        faults = assess(tuple((customer,) * visited for visited in schedule)).violations
        if not any(fault.rule is Rule.MINIMUM and fault.node == customer for fault in faults):
            yield schedule


def is_optimal(draft: Draft) -> bool:
    return draft.evaluation.feasible and draft.evaluation.cost.total < best_solution().cost.total + HALF_CENT


def verdict(draft: Draft) -> str:
    """Nothing for a broken plan, whose faults the editor counts."""
    if is_optimal(draft):
        return "You found the optimum!"
    return "It works, but a cheaper plan exists" if draft.evaluation.feasible else ""


def with_visit(tours: Tours, period: int, customer: int, wanted: bool) -> Tours:
    """A new visit goes to the end of the route."""
    others = tuple(i for i in tours[period] if i != customer)
    return (*tours[:period], (*others, customer) if wanted else others, *tours[period + 1 :])


def shortest(tours: Tours) -> Tours:
    """The same visits, each route in its best order."""
    return tuple(_shortest_tour(frozenset(tour)) for tour in tours)


def advice(draft: Draft) -> Hint:
    """The editor's own hint, as long as it has one. After that, a step towards the optimum."""
    if is_optimal(draft):
        return Hint("There is nothing left to improve: it is proven that no plan costs less.")
    if (found := hint(draft)).step:
        return found
    why = "No change of one visit helps" if draft.evaluation.feasible else "The van cannot carry it all"
    return _towards_optimum(draft, f"{why}, so the visits must be spread differently.")


def early_visit() -> tuple[int, int]:
    """The period and the customer of the optimum's furthest visit to someone who could still wait."""
    plan, stock = best_solution().plan, evaluate(bakery(), best_solution().plan).stock
    early = [(t, i) for t, _, (i, _) in plan.stops() if stock[t, i] >= bakery().demand[t, i]]
    return max(early, key=lambda visit: bakery().distances[0, visit[1]])


def question() -> Question:
    period, customer = early_visit()
    roomy = bakery().replace(capacity=bakery().maximum[1:].sum())
    why = explain_delivery(roomy, best_solution().plan, period, customer)
    return Question(
        "Does the best plan visit everyone at the last possible moment?",
        f"No. It visits {bakery().names[customer]} in period {period + 1}, while it still has enough, and that would "
        f"pay even with a van of any size. {why}",
    )


def _length(tour: Tour) -> float:
    return route_cost(bakery(), tuple(Stop(i, 0) for i in tour))


@cache
def _shortest_tour(customers: frozenset[int]) -> Tour:
    return min(permutations(sorted(customers)), key=_length)


def _rescheduled(tours: Tours, customer: int, periods: list[int]) -> Tours:
    for period in range(len(tours)):
        tours = with_visit(tours, period, customer, period in periods)
    return shortest(tours)


def _towards_optimum(draft: Draft, why: str) -> Hint:
    """Give away the optimum's visits, for as many customers as it takes to make the plan better."""
    tours, best, told = shortest(tours_of(draft)), best_solution().plan, []
    for customer in range(1, bakery().size + 1):
        if (then := assess(tours)).feasible and _beats(then, draft.evaluation):
            break
        if (periods := visits(best, customer)) != visits(draft.plan, customer):
            tours = _rescheduled(tours, customer, periods)
            told.append(f"{bakery().names[customer]} {in_periods(periods)}")
    words = f"{why} Try {'; '.join(told)}." if told else "Drive the same stops in their shortest order."
    return Hint(words, Step(draft_of(tours), "Followed the hint"))


def _beats(then: Evaluation, now: Evaluation) -> bool:
    return not now.feasible or then.cost.total < now.cost.total - HALF_CENT
