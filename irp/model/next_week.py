"""The instance that follows a plan: the same network, from the stock that the plan leaves."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from irp.model.closed_days import DAYS, weekday_of
from irp.model.errors import InputError
from irp.model.evaluation import evaluate
from irp.model.facts import facts_of
from irp.model.instance import Instance
from irp.model.labels import WEEKDAYS, continued
from irp.model.locks import Locks
from irp.model.plan import Plan
from irp.model.units import magnitude, tidy


def next_week(instance: Instance, plan: Plan) -> Instance:
    """As many periods again. Dates and weekdays go on, and demand and closed days keep to their weekdays."""
    if not isinstance(plan, Plan):
        raise InputError(f"The next week starts from a plan, such as result.plan, not from {plan!r:.60}.", "plan")
    evaluation = evaluate(instance := instance.replace(locks=Locks()), plan)
    if not evaluation.feasible:
        raise InputError(f"The next week starts from a feasible plan. {evaluation.violations[0]}", "plan")
    names = next_names(instance)
    sources = _sources(instance.period_names, names, instance.periods)
    digits = 10 - magnitude(instance.demand.max())  # sums leave noise beyond these
    stocks = evaluation.stock[-1].round(digits).clip(instance.minimum, instance.maximum).tolist()
    dated = bool(dates_of(instance.period_names))
    supplier, *customers = (
        _carried_on(node, stock, sources, dated=dated) for node, stock in zip(instance.nodes, stocks, strict=True)
    )
    following = instance.replace(
        name=_next_name(instance.name), period_names=names, supplier=supplier, customers=tuple(customers)
    )
    return _within_reach(following)


def _next_name(name: str) -> str:
    if match := re.fullmatch(r"(.*\bweek )(\d{1,6})", name, re.IGNORECASE | re.DOTALL):
        return f"{match[1]}{int(match[2]) + 1}"
    return f"{name}, week 2"


def next_names(instance: Instance) -> tuple[str, ...]:
    """None, if nothing says how they go on."""
    names, periods = instance.period_names, instance.periods
    if not (names and all(weekdays := [weekday_of(name) or "" for name in names])):
        return ()
    dates = dates_of(names)
    if not dates and not all(name.title() in (*DAYS, *WEEKDAYS) for name in names):
        names = tuple(weekdays)  # "Mon 1 March" would be out of date
    following = continued(names, 2 * periods)[periods:]
    if following and not _is_whole_week(instance, weekdays, following):
        return following
    if dates:
        weeks = timedelta(weeks=(max(dates) - min(dates)).days // 7 + 1)
        return tuple(day.isoformat() for day in (min(day, date.max - weeks) + weeks for day in dates))
    return names


def _is_whole_week(instance: Instance, weekdays: Sequence[str], following: Sequence[str]) -> bool:
    """Whether the weekdays that it leaves out do not count, as in a plan for Monday to Friday."""
    left_out = {weekday_of(name) for name in following} - set(weekdays)
    varies = (instance.demand != instance.demand[0]).any() or (instance.production != instance.production[0]).any()
    spoken_of = any(day in left_out for node in instance.nodes for day in node.closed)
    return bool(left_out) and bool(varies or (tuple(weekdays) in (DAYS[:5], DAYS[:6]) and not spoken_of))


def dates_of(names: Sequence[str]) -> list[date]:
    try:
        return [date.fromisoformat(name) for name in names if re.fullmatch(r"\d{4}-\d\d-\d\d", name)]
    except ValueError:
        return []


def _sources(old: Sequence[str], new: Sequence[str], periods: int) -> list[int | None]:
    """For each new period, the old one that it repeats."""
    before, after = [*map(weekday_of, old)], [*map(weekday_of, new)]
    if not after or before == after:
        return [*range(periods)]
    return [before.index(day) if day in before else None for day in after]


def _carried_on(node: Any, stock: float, sources: Sequence[int | None], *, dated: bool) -> Any:
    """A closed date does not come again."""
    varying = (name for name, fact in facts_of(node.__class__).items() if fact.per_period)
    amounts = {
        name: tuple(values[source] for source in sources if source is not None)
        for name in varying
        if isinstance(values := getattr(node, name), tuple)
    }
    weekdays = [day for day in node.closed if isinstance(day, str)]
    again = [t for t, source in enumerate(sources, 1) if source is not None and source + 1 in node.closed]
    return replace(node, start=tidy(stock), closed=weekdays if dated else [*weekdays, *again], **amounts)


def _within_reach(instance: Instance) -> Instance:
    """The closing stocks, as far as the tanks and the closed days allow."""
    customers = (
        c if c.closing is None else replace(c, closing=max(min(c.closing, tidy(highest)), c.minimum))
        for c, highest in zip(instance.customers, instance.highest_stock[-1, 1:].tolist(), strict=True)
    )
    return instance.replace(customers=tuple(customers))
