"""Why a plan treats a customer as it does, in a sentence or two of plain text.

Each claim comes from editing the plan and asking the evaluator. Only this customer's visits and quantities change.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from irp.model import Evaluation, Instance, Plan, Rule, Violation, evaluate
from irp.model.errors import whole_number
from irp.model.labels import with_unit
from irp.model.starting import within_locks
from irp.model.units import decimals, money, negligible
from irp.model.visit_words import closed_words, periods_words
from irp.what_if.edits import add_visit, drop_visit, move_visit, reschedule, visits

MOST_LISTED = 6  # periods named in one sentence


def explain_customer(instance: Instance, plan: Plan, customer: int) -> str:
    """When the customer (1..n) is visited, and what would happen if it never were."""
    case = _Case.of(instance, plan, customer)
    if not case.now.feasible:
        return case.broken_rule()
    name, periods = instance.names[case.customer], visits(plan, case.customer)
    if not periods:
        start, left = case.now.stock[[0, -1], case.customer]
        return (
            f"{name} is never visited: its starting stock of {case.amount(start)} lasts, with {case.amount(left)} left."
        )
    total = case.amount(case.now.delivered[:, case.customer].sum())
    facts = f"{name} gets {total} in {_periods(instance, periods)}."
    never = case.price(reschedule(instance, plan, case.customer, ()))
    if never.runs_out is None:
        return f"{facts} Its starting stock would last, and never visiting it would {never.outcome}."
    driving = f"the detours to it cost {never.money(-never.transport)}"
    if never.transport > -negligible(never.total):
        driving = "it lies on the way"
    return f"{facts} With no visit it {never.shortage}; {driving}."


def explain_delivery(instance: Instance, plan: Plan, period: int, customer: int) -> str:
    """Why the customer (1..n) is, or is not, visited in this period (from 0)."""
    period = whole_number(period, "The period", "period", 0, instance.periods - 1)
    case = _Case.of(instance, plan, customer)
    if not case.now.feasible:
        return case.broken_rule()
    if period not in visits(plan, case.customer):
        return _no_visit(case, period)
    if case.instance.must_visit[period, case.customer]:
        return "This visit is locked."
    without = case.price(drop_visit(instance, plan, period, case.customer))
    if without.runs_out is None:
        return _optional_visit(case, without)
    need = f"Without this visit it {without.shortage}."
    can_wait = without.runs_out > period
    timing = _why_not_later(case, period, without.runs_out) if can_wait else _why_not_earlier(case, period)
    return f"{need} {timing}".strip()


@dataclass(frozen=True)
class _Alternative:
    """How an edited plan differs from the real one."""

    transport: float
    fixed_cost: float  # a part of the transport
    holding: float
    runs_out: int | None  # the first period that the customer ends below its minimum, or its closing stock
    shortage: str  # how it then does, to follow "it"
    obstacle: str | None  # the first rule that it breaks, to follow "would"
    total: float  # of the real plan
    unit: str

    @property
    def extra(self) -> float:
        return self.transport + self.holding

    @property
    def dearer(self) -> bool:
        return self.obstacle is None and self.extra >= negligible(self.total)

    @property
    def outcome(self) -> str:
        """To follow "would"."""
        if self.obstacle:
            return self.obstacle
        if abs(self.extra) < negligible(self.total):
            return "cost the same"
        return f"cost {self.money(self.extra)} more" if self.extra > 0 else f"save {self.money(-self.extra)}"

    def money(self, cost: float) -> str:
        return with_unit(money(cost, self.total).removesuffix(".00"), self.unit)


@dataclass(frozen=True)
class _Case:
    """One customer in one plan."""

    instance: Instance
    plan: Plan
    customer: int
    now: Evaluation

    @classmethod
    def of(cls, instance: Instance, plan: Plan, customer: int) -> "_Case":
        customer = whole_number(customer, "The customer", "customer", 1, instance.size)
        instance = within_locks(instance, plan)
        return cls(instance, plan, customer, evaluate(instance, plan))

    def shortage(self, fault: Violation) -> str:
        if fault.rule is Rule.CLOSING:
            return "ends below its closing stock"
        what = "falls below its minimum" if self.instance.minimum[self.customer] else "runs out"
        return f"{what} in {self.instance.period_words(fault.period)}"

    def broken_rule(self) -> str:
        """Costs say little about a plan that is not allowed. Name a fault instead: this customer's, if it has one."""
        return f"The plan breaks a rule. {min(self.now.violations, key=lambda fault: fault.node != self.customer)}"

    def price(self, edited: Plan) -> _Alternative:
        then = evaluate(self.instance, edited)
        transport = then.cost.transport - self.now.cost.transport
        short = next((fault for fault in then.violations if fault.rule in (Rule.MINIMUM, Rule.CLOSING)), None)
        runs_out, shortage, obstacle = None, "", None
        if short:
            runs_out, shortage = short.period, self.shortage(short)
            when = (
                "of its closing stock" if short.rule is Rule.CLOSING else f"in {self.instance.period_words(runs_out)}"
            )
            obstacle = f"leave it short {when}"
        elif then.violations:
            obstacle = self.obstacle(then.violations[0])
        total, unit = self.now.cost.total, self.instance.units.cost
        fixed_cost, holding = then.fixed_cost - self.now.fixed_cost, then.cost.total - total - transport
        return _Alternative(transport, fixed_cost, holding, runs_out, shortage, obstacle, total, unit)

    def obstacle(self, fault: Violation) -> str:
        vehicle = self.instance.slot(fault.slot or 0).name if self.instance.fleet else self.some_vehicle
        what = {
            Rule.CAPACITY: f"overload {vehicle}",
            Rule.SHIFT: f"keep {vehicle} out beyond its shift",
            Rule.SUPPLIER_STOCK: "take more than the supplier has",
            Rule.LOCK: "break a lock",
        }.get(fault.rule, "break a rule")
        return f"{what} in {self.instance.period_words(fault.period)}"

    @property
    def some_vehicle(self) -> str:
        return "the vehicle" if self.instance.vehicles == 1 else "a vehicle"

    def why_barred(self, periods: Sequence[int]) -> str:
        """Why no visit is possible in these periods, to follow "because"."""
        if all(self.instance.closed[period, [0, self.customer]].any() for period in periods):
            return closed_words(self.instance, self.customer, periods)
        return f"no visit is allowed in {periods_words(self.instance, periods)}"

    def first_possible(self, periods: Iterable[int]) -> int | None:
        return next((period for period in periods if self.instance.can_visit[period, self.customer]), None)

    def amount(self, quantity: float) -> str:
        digits = decimals(self.instance.maximum[self.customer]) + 4
        return with_unit(f"{max(quantity, 0):,.{digits}f}".rstrip("0").removesuffix("."), self.instance.units.quantity)

    def stores_cheaply(self, alternative: _Alternative) -> bool:
        """Whether the alternative is dearer mainly because it leaves stock at the supplier."""
        cheaper_here = self.instance.holding[self.customer] < self.instance.holding[0]
        return bool(cheaper_here and alternative.dearer and alternative.holding > alternative.transport)


def _no_visit(case: _Case, period: int) -> str:
    later = [visit for visit in visits(case.plan, case.customer) if visit > period]
    words = case.instance.period_words
    until = f"until its visit in {words(later[0])}" if later else "to the end"
    stock = case.amount(case.now.stock[period, case.customer])
    if not case.instance.can_visit[period, case.customer]:
        return f"No visit, because {case.why_barred([period])}. Its stock of {stock} lasts {until}."
    added = case.price(add_visit(case.instance, case.plan, period, case.customer))
    return f"No visit in {words(period)}: its stock of {stock} lasts {until}. Adding one would {added.outcome}."


def _optional_visit(case: _Case, without: _Alternative) -> str:
    if without.obstacle:
        return f"Without this visit its other deliveries must grow, which would {without.obstacle}."
    if not without.dearer:
        return f"This visit could be dropped, which would {without.outcome}."
    reason = ": stock is cheaper here than at the supplier" if case.stores_cheaply(without) else ""
    return f"It could do without this visit, but that would {without.outcome}{reason}."


def _why_not_later(case: _Case, period: int, runs_out: int) -> str:
    then = case.first_possible(range(period + 1, runs_out + 1))
    if then is None:
        return f"It cannot wait, because {case.why_barred(range(period + 1, runs_out + 1))}."
    if then in visits(case.plan, case.customer):
        return ""
    later = case.price(move_visit(case.instance, case.plan, period, case.customer, to=then))
    when = case.instance.period_words(then)
    how_long = "a period" if then == period + 1 else f"until {when}"
    if not later.dearer and not later.obstacle:
        return f"It could wait {how_long}, which would {later.outcome}."
    reason = ""
    if case.stores_cheaply(later):
        reason = "stock is cheaper here than at the supplier, and "
    elif later.dearer and later.transport >= later.holding:
        reason = f"{case.some_vehicle} passes nearby, and "
        if not case.plan.periods[then]:
            reason = f"no vehicle goes out in {when}, and "
        elif later.fixed_cost > 0:
            reason = f"another vehicle would have to go out in {when}, and "
    return f"Delivered early: {reason}waiting {how_long} would {later.outcome}."


def _why_not_earlier(case: _Case, period: int) -> str:
    then = case.first_possible(reversed(range(period)))
    if then is None or then in visits(case.plan, case.customer):
        return "So it cannot wait."
    earlier = case.price(move_visit(case.instance, case.plan, period, case.customer, to=then))
    when = "a period earlier" if then == period - 1 else f"in {case.instance.period_words(then)}"
    return f"It cannot wait, and coming {when} would {earlier.outcome}."


def _periods(instance: Instance, periods: list[int]) -> str:
    *first, last = (instance.period_words(period).removeprefix("period ") for period in periods)
    if not first:
        return f"one visit, in period {last}"
    if len(periods) > MOST_LISTED:
        return f"{len(periods)} visits, from period {first[0]} to period {last}"
    return f"{len(periods)} visits, in periods {', '.join(first)} and {last}"
