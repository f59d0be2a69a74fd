"""The ways in which an instance can be made easier, step by step."""

import math
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace

import numpy as np

from irp.model import Customer, Instance, Locks, Policy
from irp.model.infeasibility import short_even_alone
from irp.model.instance import MAX_VEHICLES
from irp.model.restatement import amount_grain
from irp.model.units import LARGEST_AMOUNT, tidy
from irp.what_if.fleet_easing import fleet_easings
from irp.what_if.steps import Easing, Steps

COVER = Steps(0.5)  # periods


def easings(instance: Instance) -> list[Easing]:
    """Those that are easiest to bring about come first."""
    step = amount_grain(instance)
    amounts = Steps(1.0 if step < 1 <= instance.demand.max() and _all_whole(instance) else step)
    roomy = _large_enough_stores(instance)
    stores = roomy.maximum[1:]
    short = short_even_alone(roomy) or range(1, instance.size + 1)

    def supplier_stock(base: Instance, steps: int) -> Instance:
        return base.replace(supplier=replace(base.supplier, start=amounts.raised(base.supplier.start, steps)))

    def customer_stock(base: Instance, steps: int) -> Instance:
        return _with_customers(base, short, lambda c: replace(c, start=min(amounts.raised(c.start, steps), c.maximum)))

    room = float((stores - instance.start[1:])[[i - 1 for i in short]].max())
    kinds = (
        lifting_locks(instance),
        *(fleet_easings if instance.fleet else _vehicle_easings)(instance, amounts, float(stores.sum())),
        _at_once(lambda base: base.replace(policy=Policy.ML), instance.policy is Policy.OU),
        _smaller_cover(instance.cover) if instance.cover else _lower_closing_stock(instance, amounts),
        _at_once(_supplier_always_open, instance.closed[:, 0].any()),
        _at_once(_customers_always_open, instance.closed[:, 1:].any()),
        Easing(supplier_stock, amounts.up_to(instance.supplier.start, stores.sum() + instance.demand.sum())),
        Easing(customer_stock, amounts.up_to(0, room)),
        _at_once(_large_enough_stores, (stores > instance.maximum[1:]).any()),
    )
    return [kind for kind in kinds if kind.most > 0]


def lifting_locks(instance: Instance) -> Easing:
    return _at_once(lambda base: base.replace(locks=Locks()), instance.locks)


def _at_once(change: Callable[[Instance], Instance], applies: object) -> Easing:
    """One step makes all of the change. What is not needed of it is taken back afterwards."""
    return Easing(lambda base, steps: change(base) if steps else base, int(bool(applies)))


def _vehicle_easings(instance: Instance, amounts: Steps, largest_load: float) -> Iterator[Easing]:
    """For vehicles that are all alike."""

    def capacity(base: Instance, steps: int) -> Instance:
        return base.replace(capacity=amounts.raised(base.capacity, steps))

    def vehicles(base: Instance, steps: int) -> Instance:
        return base.replace(vehicles=base.vehicles + steps)

    yield Easing(capacity, amounts.up_to(instance.capacity, largest_load))
    yield Easing(vehicles, min(instance.size, MAX_VEHICLES) - instance.vehicles)


def _smaller_cover(cover: float) -> Easing:
    covers = COVER.size * np.arange(math.ceil(cover / COVER.size))  # the round ones below it
    return Easing(lambda base, steps: base.replace(cover=float(covers[-steps])) if steps else base, len(covers))


def _lower_closing_stock(instance: Instance, amounts: Steps) -> Easing:
    def closing_stock(base: Instance, steps: int) -> Instance:
        """The first step only takes off what no store could end with."""
        most = base.highest_stock[-1].tolist()
        return base.replace(customers=tuple(lowered(c, most[i], steps) for i, c in enumerate(base.customers, 1)))

    def lowered(customer: Customer, highest: float, steps: int) -> Customer:
        if customer.closing is None or not steps:
            return customer
        less = min(customer.closing - (steps - 1) * amounts.size, highest)
        return replace(customer, closing=max(tidy(less), customer.minimum))

    return Easing(closing_stock, amounts.up_to(0, float((instance.least_stock[-1] - instance.minimum).max())))


def _supplier_always_open(instance: Instance) -> Instance:
    return instance.replace(supplier=replace(instance.supplier, closed=()))


def _customers_always_open(instance: Instance) -> Instance:
    return instance.replace(customers=tuple(replace(customer, closed=()) for customer in instance.customers))


def _all_whole(instance: Instance) -> bool:
    return not any((amounts % 1).any() for amounts in (instance.demand, instance.start, instance.maximum[1:]))


def _with_customers(instance: Instance, nodes: Collection[int], change: Callable[[Customer], Customer]) -> Instance:
    return instance.replace(
        customers=tuple(change(c) if i in nodes else c for i, c in enumerate(instance.customers, 1))
    )


def _large_enough_stores(instance: Instance) -> Instance:
    """A store must hold its minimum, a period's demand, and that of any closed days that follow."""
    plain = instance.replace(closing_stock="none", locks=Locks())
    needed = [min(tidy(most), LARGEST_AMOUNT) for most in (plain.stock_to_keep + plain.demand).max(axis=0).tolist()]
    customers = (replace(c, maximum=max(c.maximum, needed[i])) for i, c in enumerate(instance.customers, 1))
    return instance.replace(customers=tuple(customers))
