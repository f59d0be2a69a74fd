"""Instances, costs and plans as text for the terminal."""

import sys
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Iterator

from irp.model import ClosingStock, Evaluation, Instance, Plan
from irp.model.errors import show
from irp.model.headline import headline
from irp.model.labels import with_unit
from irp.model.units import money
from irp.model.wording import counted

WIDTH = 100


def one_line(text: str) -> str:
    """A name from a file must not move the cursor or start a line of its own."""
    return "".join(character if character.isprintable() else " " for character in text)


def print_notes(notes: Iterable[str], file: str) -> None:
    for note in notes:
        print(one_line(f"Note on {file}: {note}"), file=sys.stderr)


def instance_line(instance: Instance) -> str:
    size = f"{counted(instance.size, 'customer')}, {counted(instance.periods, 'period')}"
    parts = [size, one_line(instance.fleet_words), f"{instance.policy.label.lower()} policy"]
    if instance.distance_matrix is not None:
        parts.append("road distances" if instance.road_shapes else "its own distances")
    if instance.closed.any():
        parts.append("closed days")
    if instance.cover:
        parts.append(f"a cover of {show(instance.cover)}")
    elif instance.closing_stock is not ClosingStock.NONE:
        parts.append(f"closing stock {instance.closing_stock.label}")
    return f"{one_line(instance.name)}: {', '.join(parts)}"


def cost_lines(instance: Instance, evaluation: Evaluation) -> Iterator[str]:
    cost, fixed = evaluation.cost, evaluation.fixed_cost
    first = headline(instance, cost)
    parts = {first.label: first.cost}
    if fixed:
        parts |= {"  driving": cost.transport - fixed, "  fixed costs": fixed}
    elif not instance.holding_assumed:
        parts["  transport"] = cost.transport
    if instance.holding_assumed:
        parts |= {"Assumed holding": first.assumed, "Both together": cost.total}
    else:
        parts |= {"  supplier holding": cost.supplier_holding, "  customer holding": cost.customer_holding}
    return part_lines(parts, cost.total, instance.units.cost)


def part_lines(parts: dict[str, float], total: float, unit: str) -> Iterator[str]:
    width = len(money(total, total, ""))
    return (with_unit(f"{label:<20}{money(part, total, ''):>{width}}", unit) for label, part in parts.items())


def plan_lines(instance: Instance, plan: Plan) -> Iterator[str]:
    for period, routes in enumerate(plan.periods):
        if not routes:
            yield f"{instance.period_title(period)}: {'closed' if instance.closed[period, 0] else 'no deliveries'}"
        for k, route in ((k, route) for k, route in enumerate(routes) if route):
            title = instance.period_title(period)
            if instance.fleet or instance.vehicles > 1:
                title += f", {one_line(instance.slot(k).title) if instance.fleet else f'vehicle {k + 1}'}"
            amounts = ((instance.names[i], with_unit(show(quantity), instance.units.quantity)) for i, quantity in route)
            stops = ", ".join(_unbroken(f"{name} ({amount})") for name, amount in amounts)
            lines = textwrap.wrap(f"{title}: {stops}", WIDTH, subsequent_indent="    ", break_on_hyphens=False)
            yield from (line.replace("\u00a0", " ") for line in lines)


def fleet_lines(instance: Instance, plan: Plan, evaluation: Evaluation) -> Iterator[str]:
    """What each vehicle does in all the periods. Nothing, if they are all alike and nothing takes time."""
    if not (instance.fleet or instance.timed):
        return
    for slot in (slot for slot in instance.slots if slot.trip == 0):
        trips = [(t, k) for t, k, _ in plan.routes() if instance.slot(k).vehicle == slot.vehicle]
        worked: dict[int, float] = defaultdict(float)
        for t, k in trips:
            worked[t] += evaluation.minutes[t][k]
        words = f"{counted(len(trips), 'trip')} in {counted(len(worked), 'period')}" if trips else "stays at home"
        if trips and instance.timed:
            words += f", {_hours(sum(worked.values()))} in all and {_hours(max(worked.values()))} on its longest day"
            words += "" if slot.kind.shift is None else f", with a shift of {_hours(slot.kind.shift)}"
        yield f"{one_line(slot.name)}: {words}"
    yield ""


def _hours(minutes: float) -> str:
    return "{}:{:02} h".format(*divmod(round(minutes), 60))


def _unbroken(text: str) -> str:
    return one_line(text).replace(" ", "\u00a0")
