"""The ways in which an instance can be made easier, step by step, and such a change in words."""

import math
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from irp.model.errors import show
from irp.model.infeasibility import short_even_alone
from irp.model.instance import MAX_VEHICLES, Instance, Policy
from irp.model.nodes import Customer
from irp.model.restatement import amount_grain
from irp.model.units import LARGEST_AMOUNT, tidy
from irp.model.wording import counted, listed

MOST_NAMED = 4  # with their amounts
MOST_LISTED = 12
SETTINGS = ("capacity", "vehicles", "policy")


class Easing(NamedTuple):
    by: Callable[[Instance, int], Instance]  # a number of steps. 0 changes nothing
    most: int  # more steps cannot help


def easings(instance: Instance) -> list[Easing]:
    """Those that are easiest to bring about come first."""
    step = amount_grain(instance)
    step = 1.0 if step < 1 <= instance.demand.max() and _all_whole(instance) else step
    roomy = _large_enough_stores(instance, 1)
    stores = roomy.maximum[1:]
    short = short_even_alone(roomy) or range(1, instance.size + 1)

    def raised(amount: float, steps: int) -> float:
        return min(tidy((math.floor(tidy(amount / step)) + steps) * step), LARGEST_AMOUNT) if steps else amount

    def up_to(amount: float, limit: float) -> int:
        return math.ceil((limit - amount) / step) + 1 if limit > amount else 0

    def capacity(base: Instance, steps: int) -> Instance:
        return base.replace(capacity=raised(base.capacity, steps))

    def supplier_stock(base: Instance, steps: int) -> Instance:
        return base.replace(supplier=replace(base.supplier, start=raised(base.supplier.start, steps)))

    def customer_stock(base: Instance, steps: int) -> Instance:
        return _with_customers(base, short, lambda c: replace(c, start=min(raised(c.start, steps), c.maximum)))

    def closing_stock(base: Instance, steps: int) -> Instance:
        """The first step only takes off what no store could end with."""
        most = base.highest_stock[-1].tolist()
        return base.replace(customers=tuple(lowered(c, most[i], steps) for i, c in enumerate(base.customers, 1)))

    def lowered(customer: Customer, highest: float, steps: int) -> Customer:
        if customer.closing is None or not steps:
            return customer
        less = min(customer.closing - (steps - 1) * step, highest)
        return replace(customer, closing=max(tidy(less), customer.minimum))

    above_minimum = float((instance.least_stock[-1] - instance.minimum).max())
    room = float((stores - instance.start[1:])[[i - 1 for i in short]].max())
    kinds = (
        Easing(capacity, up_to(instance.capacity, stores.sum())),
        Easing(lambda base, steps: base.replace(vehicles=base.vehicles + steps), _spare_vehicles(instance)),
        Easing(lambda base, steps: base.replace(policy=Policy.ML) if steps else base, instance.policy is Policy.OU),
        Easing(closing_stock, up_to(0, above_minimum)),
        Easing(supplier_stock, up_to(instance.supplier.start, stores.sum() + instance.demand.sum())),
        Easing(customer_stock, up_to(0, room)),
        Easing(_large_enough_stores, bool((stores > instance.maximum[1:]).any())),
    )
    return [kind for kind in kinds if kind.most]


def _all_whole(instance: Instance) -> bool:
    return not any((amounts % 1).any() for amounts in (instance.demand, instance.start, instance.maximum[1:]))


def _spare_vehicles(instance: Instance) -> int:
    return max(min(instance.size, MAX_VEHICLES) - instance.vehicles, 0)


def _with_customers(instance: Instance, nodes: Collection[int], change: Callable[[Customer], Customer]) -> Instance:
    return instance.replace(
        customers=tuple(change(c) if i in nodes else c for i, c in enumerate(instance.customers, 1))
    )


def _large_enough_stores(instance: Instance, steps: int) -> Instance:
    """A store must hold its minimum and a period's demand."""

    def needed(customer: Customer) -> float:
        return min(tidy(customer.minimum + float(np.max(customer.demand))), LARGEST_AMOUNT)

    small = {i for i, customer in enumerate(instance.customers, 1) if steps and needed(customer) > customer.maximum}
    return _with_customers(instance, small, lambda customer: replace(customer, maximum=needed(customer)))


def changed_settings(before: Instance, after: Instance) -> dict[str, Any]:
    """Nothing if the places have changed too, since the settings are then not enough."""
    changed = {name: getattr(after, name) for name in SETTINGS if getattr(after, name) != getattr(before, name)}
    return changed if after.nodes == before.nodes else {}


def changes_in_words(before: Instance, after: Instance) -> str:
    words = "; ".join(_changes(before, after))
    return words[0].upper() + words[1:]


def _names(instance: Instance, nodes: list[int]) -> str:
    if len(nodes) == instance.size:
        return "every customer"
    return listed(instance.names[i] for i in nodes) if len(nodes) <= MOST_LISTED else counted(len(nodes), "customer")


def _changes(before: Instance, after: Instance) -> Iterator[str]:
    if after.capacity != before.capacity:
        yield f"a vehicle capacity of {show(after.capacity)} instead of {show(before.capacity)}"
    if more := after.vehicles - before.vehicles:
        yield f"{'one more vehicle' if more == 1 else f'{more} more vehicles'}, {after.vehicles} in all"
    if after.policy != before.policy:
        yield "the maximum-level policy, so that a visit need not fill the store"
    if after.supplier != before.supplier:
        yield f"a starting stock of {show(after.start[0])} at the supplier instead of {show(before.start[0])}"
    levels = {
        "starting stock": (before.start, after.start),
        "maximum": (before.maximum, after.maximum),
        "closing stock": (before.least_stock[-1], after.least_stock[-1]),
    }
    for what, (old, new) in levels.items():
        nodes = [i for i in range(1, before.size + 1) if new[i] != old[i]]
        if len(nodes) > MOST_NAMED and what == "starting stock":
            each = show(tidy(float((new[nodes] - old[nodes]).max())))
            yield f"{each} more {what}, or as much as fits, at {_names(before, nodes)}"
        elif len(nodes) > MOST_NAMED and what == "closing stock":
            yield f"a {what} that is lower by up to {show(tidy(float((old - new).max())))} at {_names(before, nodes)}"
        elif len(nodes) > MOST_NAMED:
            yield f"a {what} that holds one period's demand at {_names(before, nodes)}"
        elif nodes:
            yield f"a {what} of " + listed(
                f"{show(new[i])} at {before.names[i]} instead of {show(old[i])}" for i in nodes
            )
