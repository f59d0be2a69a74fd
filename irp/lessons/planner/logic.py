"""Lesson 2: a student's plan for the village bakery, and hints that lead to the optimum."""

from collections.abc import Iterator
from functools import cache
from itertools import compress, permutations, product
from typing import NamedTuple

from irp.lessons.common.networks import bakery
from irp.lessons.common.records import Question
from irp.lessons.common.wording import brief, in_periods
from irp.model import Evaluation, Plan, Rule, Solution, Stop, evaluate, order_up_to
from irp.model.evaluation import route_cost
from irp.model.units import HALF_CENT
from irp.what_if.edits import visits
from irp.what_if.explanations import explain_delivery

Tour = tuple[int, ...]
Tours = tuple[Tour, ...]  # the van's customers in each period, in order


class Hint(NamedTuple):
    text: str
    tours: Tours  # with the hint followed


def no_visits() -> Tours:
    return ((),) * bakery().periods


def plan_of(tours: Tours) -> Plan:
    return order_up_to(bakery(), [[tour] for tour in tours])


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


def is_optimal(tours: Tours) -> bool:
    evaluation = assess(tours)
    return evaluation.feasible and evaluation.cost.total < best_solution().cost.total + HALF_CENT


def with_tour(tours: Tours, period: int, tour: Tour) -> Tours:
    return (*tours[:period], tour, *tours[period + 1 :])


def with_visit(tours: Tours, period: int, customer: int, wanted: bool) -> Tours:
    """A new visit goes to the end of the route."""
    others = tuple(i for i in tours[period] if i != customer)
    return with_tour(tours, period, (*others, customer) if wanted else others)


def shortest(tours: Tours) -> Tours:
    """The same visits, each route in its best order."""
    return tuple(_shortest_tour(frozenset(tour)) for tour in tours)


def hint(tours: Tours) -> Hint:
    """One step: first towards a plan that is allowed, then towards a cheaper one."""
    now, names = assess(tours), bakery().names
    for fault in now.violations:
        if fault.rule is Rule.MINIMUM and fault.node:
            text = f"{names[fault.node]} needs a visit in period {fault.period + 1}{' or before' * (fault.period > 0)}."
            return Hint(text, with_visit(tours, fault.period, fault.node, True))
    if not now.feasible:
        return _towards_optimum(tours, "The van cannot carry it all, so the visits must be spread differently.")
    if is_optimal(tours):
        return Hint("There is nothing left to improve.", tours)
    for period, tour in enumerate(shortest(tours)):
        if (saving := _length(tours[period]) - _length(tour)) > HALF_CENT:
            text = f"The same stops in another order would save {brief(saving)} in period {period + 1}."
            return Hint(text, with_tour(tours, period, tour))
    return _best_change(tours) or _towards_optimum(tours, "No change to one customer alone helps: change several.")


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


def _best_change(tours: Tours) -> Hint | None:
    """The greatest saving from new periods for one customer."""
    cost, saving, best = assess(tours).cost.total, HALF_CENT, None
    for customer, *schedule in product(range(1, bakery().size + 1), *[(False, True)] * len(tours)):
        periods = [period for period, visited in enumerate(schedule) if visited]
        changed = _rescheduled(tours, customer, periods)
        if (then := assess(changed)).feasible and cost - then.cost.total > saving:
            saving = cost - then.cost.total
            advice = f"Visit {bakery().names[customer]} {in_periods(periods)}, and at no other time"
            best = Hint(f"{advice}: that saves {brief(saving)}.", changed)
    return best


def _towards_optimum(tours: Tours, why: str) -> Hint:
    """Give away the optimum's visits, for as many customers as it takes to make the plan better."""
    mine, best, advice = plan_of(tours), best_solution().plan, []
    for customer in range(1, bakery().size + 1):
        if (periods := visits(best, customer)) != visits(mine, customer):
            tours = _rescheduled(tours, customer, periods)
            advice.append(f"{bakery().names[customer]} {in_periods(periods)}")
            if (then := assess(tours)).feasible and _beats(then, evaluate(bakery(), mine)):
                break
    return Hint(f"{why} Try {'; '.join(advice)}.", tours)


def _beats(then: Evaluation, now: Evaluation) -> bool:
    return not now.feasible or then.cost.total < now.cost.total - HALF_CENT
