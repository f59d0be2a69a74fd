"""Lesson 9: each line of the MILP, with the numbers that a plan puts into it."""

from collections.abc import Iterator
from itertools import chain, pairwise
from typing import NamedTuple

from irp.lessons.common.networks import bakery
from irp.lessons.common.records import Question
from irp.lessons.common.wording import brief
from irp.lessons.planner.logic import assess, no_visits, with_visit
from irp.model import Instance, Plan, Policy, evaluate
from irp.model.evaluation import tolerance

SYMBOLS = (
    r"$x_i^t$ is 1 if $i$ is visited in period $t$, else 0",
    r"$x_0^t$ routes leave the supplier, node 0",
    r"$y_{ij}^t$ times the road $ij$ is driven: 0 or 1, or 2 for a trip there and back",
    r"$q_i^t \ge 0$ is delivered, $I_i^t$ is left",
    r"$S$ is any group of customers; shown: $i$'s route",
    r"**Given:** road and holding costs $c, h$",
    r"demand $r$, production $p$",
    r"limits $L, U$, and $K$ vehicles that carry $Q$",
)


class Line(NamedTuple):
    words: str
    formula: str  # LaTeX
    value: str  # LaTeX: the formula with the plan's numbers
    holds: bool | None  # None where there is nothing to check


def model_lines(instance: Instance, plan: Plan, period: int, customer: int) -> list[Line]:
    """For one period (from 0) and one customer (1..n)."""
    cost = evaluate(instance, plan).cost
    objective = Line(
        "Spend least on driving and stock",
        r"\min \sum_{t,\,i<j} c_{ij} y_{ij}^t + \sum_{t,\,i} h_i I_i^t",
        f"{brief(cost.transport)} + {brief(cost.total - cost.transport)} = {brief(cost.total)}",
        None,
    )
    return [objective, *_stock_lines(instance, plan, period, customer), *_route_lines(instance, plan, period, customer)]


def first_to_show(instance: Instance, plan: Plan) -> tuple[int, int]:
    """The period and the customer of the plan's first fault, or else of its first visit."""
    faults = ((fault.period, fault.node or 1) for fault in evaluate(instance, plan).violations)
    return next(chain(faults, ((period, stop.customer) for period, _, stop in plan.stops())), (0, 1))


def question() -> Question:
    instance, far = bakery(), (4, 5)
    trip = assess(with_visit(with_visit(no_visits(), 0, far[0], True), 0, far[1], True)).cost.transport
    leg = instance.distances[far]
    return Question(
        "Every visit already has a road in and a road out. Why is the last line needed?",
        f"Without it, a few customers could form a loop of their own, a subtour, which no van ever reaches. "
        f"{instance.names[far[0]]} and {instance.names[far[1]]} lie {brief(leg)} apart, but a real trip to them costs "
        f"{brief(trip)}: a solver would love to leave out the long drive. There is one such line for every group of "
        "customers, far too many to write down, so branch-and-cut adds one only when it sees it broken.",
    )


def _stock_lines(instance: Instance, plan: Plan, t: int, i: int) -> Iterator[Line]:
    played, slack = evaluate(instance, plan), tolerance(instance)
    (before, after), q = played.stock[t : t + 2], played.delivered[t]
    x = sum(stop.customer == i for route in plan.periods[t] for stop in route)
    low, high, room = instance.minimum[i], instance.maximum[i], instance.maximum[i] - before[i]
    yield Line(
        "The supplier ships only what it has",
        r"I_0^t = I_0^{t-1} + p^t - \sum_i q_i^t \ge 0",
        rf"{brief(after[0])} = {brief(before[0])} + {brief(instance.production[t])} - {brief(q.sum())} \ge 0",
        bool(after[0] >= -slack),
    )
    yield Line(
        "Stock: add delivery, take demand",
        r"I_i^t = I_i^{t-1} + q_i^t - r_i^t",
        f"{brief(after[i])} = {brief(before[i])} + {brief(q[i])} - {brief(instance.demand[t, i])}",
        bool(abs(after[i] - before[i] - q[i] + instance.demand[t, i]) <= slack),
    )
    yield _at_most("The customer never runs out", r"L_i \le I_i^t", low, after[i], slack)
    yield _at_most("A delivery fits in the store", r"q_i^t \le U_i - I_i^{t-1}", q[i], room, slack)
    visit = [_at_most("No delivery without a visit", r"q_i^t \le U_i x_i^t", q[i], high * x, slack)]
    if instance.policy is Policy.OU:
        needed = high * x - before[i]
        visit.append(_at_most("A visit fills the store", r"U_i x_i^t - I_i^{t-1} \le q_i^t", needed, q[i], slack))
    for line in visit:  # these two assume a stock of at least 0, and would blame the wrong rule
        yield line._replace(value=r"\text{moot: it ran out earlier}", holds=None) if before[i] < -slack else line


def _route_lines(instance: Instance, plan: Plan, t: int, i: int) -> Iterator[Line]:
    routes, slack = plan.periods[t], tolerance(instance)
    tours = [[0, *(stop.customer for stop in route), 0] for route in routes]
    roads = [road for tour in tours for road in pairwise(tour)]
    load = sum(stop.quantity for route in routes for stop in route)
    yield _at_most("The load fits", r"\sum_i q_i^t \le Q x_0^t", load, instance.capacity * len(routes), slack)
    yield _at_most("No more routes than vehicles", r"x_0^t \le K", len(routes), instance.vehicles, 0)
    ends, x = sum(i in road for road in roads), int(any(i in tour for tour in tours))
    yield Line(
        "A visit has a road in and a road out", r"\sum_j y_{ij}^t = 2 x_i^t", rf"{ends} = 2 \cdot {x}", ends == 2 * x
    )
    # Of all the groups, show the customers of its own route.
    group = set(next((tour for tour in tours if i in tour), [i])) - {0}
    crossing = sum((one in group) != (other in group) for one, other in roads)
    yield Line(
        "A group $S$ with $i$ in it is entered and left",
        r"\sum_{j \in S,\,k \notin S} y_{jk}^t \ge 2 x_i^t",
        rf"{crossing} \ge 2 \cdot {x}",
        crossing >= 2 * x,
    )


def _at_most(words: str, formula: str, left: float, right: float, slack: float) -> Line:
    holds = bool(left <= right + slack)
    sign = r"\le" if holds else ">"
    return Line(words, formula, f"{brief(left)} {sign} {brief(right)}", holds)
