"""Lesson 13: the proven optimum of one week, under each shift and with each day closed."""

from irp.lessons.common.optimum import optimum
from irp.lessons.common.records import Question
from irp.lessons.common.wording import brief, spending
from irp.model import Customer, Instance, Solution, Supplier, VehicleKind
from irp.model.labels import WEEKDAYS
from irp.model.timetable import timetable
from irp.model.units import HALF_CENT
from irp.model.wording import counted

DAYS = WEEKDAYS[:5]
SHIFTS = tuple(halves / 2 for halves in range(7, 19))  # in hours
USUAL_SHIFT = 6.0
FIXED_COST = 30


def network(hours: float | None = None, closed: str | None = None) -> Instance:
    """Five customers, whom one long trip on Tuesday would serve for the whole week."""
    rows = (  # name, x, y, start, maximum, demand
        ("Abbey", -34, 22, 20, 40, 10),
        ("Brewery", 4, 40, 30, 60, 15),
        ("Castle", 42, 24, 20, 50, 10),
        ("Forge", 38, -24, 10, 40, 10),
        ("Estate", -22, -30, 30, 40, 10),
    )
    customers = tuple(
        Customer(name=name, x=x, y=y, start=start, maximum=maximum, demand=demand, holding=0.1, service=15)
        for name, x, y, start, maximum, demand in rows
    )
    days = (closed,) if closed else ()
    return Instance(
        name="One van's week",
        supplier=Supplier(name="Depot", x=0, y=0, start=400, production=55, holding=0, service=20, closed=days),
        customers=customers,
        periods=len(DAYS),
        period_names=tuple(day[:3] for day in DAYS),
        fleet=(VehicleKind(name="Van", capacity=250, fixed_cost=FIXED_COST, shift=hours and 60 * hours),),
        speed=40,
        round_distances=True,
    )


def best(hours: float | None = None, closed: str | None = None) -> Solution | None:
    return optimum(network(hours, closed))


def costs_by_shift(closed: str | None) -> dict[float, float]:
    """Of the shifts that leave a plan."""
    return {hours: found.cost.total for hours in SHIFTS if (found := best(hours, closed))}


def days_out(solution: Solution) -> int:
    return len(timetable(network(), solution.plan))


def explain_shift(hours: float) -> str:
    free, limited = best(), best(hours)
    assert free
    if not limited:
        return "No plan exists with this shift: the van cannot reach everyone before a tank runs dry."
    if limited.cost.total - free.cost.total < HALF_CENT:
        return "This shift costs nothing: the best plan without any limit fits into it."
    return f"This shift costs {_extra(free, limited)}"


def explain_closing(hours: float, closed: str) -> str:
    """Against the same shift with the depot open all week. Empty if even that has no plan."""
    opened, limited = best(hours), best(hours, closed)
    if not opened:
        return ""
    if not limited:
        return f"Closing on {closed} leaves no plan: with this shift, the van needs that day."
    if limited.cost.total - opened.cost.total < HALF_CENT:
        return f"Closing on {closed} costs nothing: a best plan does without that day."
    return f"Closing on {closed} costs {_extra(opened, limited)}"


def _extra(before: Solution, after: Solution) -> str:
    days, old, new = days_out(after) - days_out(before), before.cost, after.cost
    changes = {
        "driving": new.transport - old.transport - FIXED_COST * days,
        "fixed costs": FIXED_COST * days,
        "holding": new.customer_holding - old.customer_holding,
    }
    outings = f" The van goes out on {counted(days_out(after), 'day')} instead of {days_out(before)}." * bool(days)
    return f"{brief(new.total - old.total)}: the plan spends {spending(changes)}.{outings}"


def question() -> Question:
    shortest = min(costs_by_shift(None))
    return Question(
        "With the longest shift, closing on Monday costs nothing. Is that so with every shift?",
        f"No. With a shift of {shortest:g} hours, closing on Monday leaves no plan at all. A short shift spreads the "
        "work over more days, so each day matters more. What one rule costs depends on the other rules.",
    )
