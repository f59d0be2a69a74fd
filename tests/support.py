"""Small instances and helpers that many tests share."""

import os
import time
from dataclasses import replace

import numpy as np
import pytest

from irp.model import Customer, Instance, Locks, Supplier, VehicleKind


def skip_unless_ci(reason):
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def triangle(**changes):
    """Two customers on a 3-4-5 triangle, easy to price by hand."""
    return Instance(
        name="Triangle",
        supplier=Supplier(x=0, y=0, start=100, production=30, holding=0.1),
        customers=(
            Customer(name="Harbour", x=3, y=0, start=10, maximum=30, demand=10, holding=0.2),
            Customer(name="Mill", x=3, y=4, start=40, maximum=60, minimum=5, demand=20, holding=0.05),
        ),
        periods=3,
        capacity=80,
    ).replace(**changes)


def random_instance(seed, customers=3, periods=3, vehicles=1, policy="ou"):
    """Unlike the paper's: minimum levels, varying demand, and a vehicle and a supplier that may not suffice."""
    rng = np.random.default_rng(seed)
    nodes = []
    for i in range(1, customers + 1):
        demand = rng.integers(0, 20, periods)
        minimum = rng.integers(0, 6)
        maximum = minimum + demand.max() + rng.integers(1, 30)
        nodes.append(
            Customer(
                name=f"Customer {i}",
                x=rng.uniform(0, 100),
                y=rng.uniform(0, 100),
                start=rng.integers(minimum, maximum + 1),
                maximum=maximum,
                minimum=minimum,
                demand=tuple(demand),
                holding=rng.integers(1, 60) / 100,
            )
        )
    usual = 10 * customers
    return Instance(
        name=f"Random {seed}",
        supplier=Supplier(
            x=50,
            y=50,
            start=rng.integers(0, 2 * usual),
            production=tuple(rng.integers(usual // 2, 2 * usual, periods)),
            holding=0.3,
        ),
        customers=tuple(nodes),
        periods=periods,
        capacity=int(rng.uniform(0.8, 2.2) * usual / vehicles) + 5,
        vehicles=vehicles,
        policy=policy,
        initial_holding=bool(seed % 2),
    )


def one_way(instance, seed):
    """Each way is its straight line times 0.4 to 2.5, so that detours are often shorter."""
    factors = np.random.default_rng(seed).uniform(0.4, 2.5, instance.distances.shape)
    return instance.replace(distance_matrix=(instance.distances * factors).round(1))


def with_closing(instance, seed):
    """Any that a customer could end with."""
    rng = np.random.default_rng(seed)
    closing = rng.integers(instance.minimum[1:], (instance.maximum - instance.demand[-1])[1:] + 1)
    return instance.replace(customers=tuple(replace(c, closing=closing[i]) for i, c in enumerate(instance.customers)))


def with_fleet(instance, seed):
    """A van that may go twice and a lorry, with shifts that bind, and some closed days. It may have no plan."""
    rng, room = np.random.default_rng(seed), instance.capacity * instance.vehicles

    def place(node, chance):
        closed = np.flatnonzero(rng.random(instance.periods) < chance) + 1
        return replace(node, service=int(rng.integers(5, 25)), closed=closed.tolist())

    van = VehicleKind(
        name="Van",
        capacity=int(room * rng.uniform(0.4, 0.7)),
        fixed_cost=int(rng.integers(0, 30)),
        shift=int(rng.integers(170, 330)),
        trips=int(rng.integers(1, 3)),
    )
    lorry = VehicleKind(
        name="Lorry",
        capacity=int(room * rng.uniform(0.9, 1.4)),
        fixed_cost=int(rng.integers(10, 70)),
        cost_factor=rng.integers(11, 17) / 10,
        shift=int(rng.integers(150, 280)),
    )
    customers = tuple(place(customer, 0.15) for customer in instance.customers)
    return instance.replace(fleet=(van, lorry), speed=50, supplier=place(instance.supplier, 0.08), customers=customers)


def until(condition):
    while not condition():
        time.sleep(0.005)


def with_locks(instance, seed):
    """About one visit in seven is kept, and as many are forbidden. They may leave no plan."""
    draws = np.random.default_rng([seed, 1]).random((instance.periods, instance.size))
    kept, forbidden = ({(t, i + 1) for t, i in np.argwhere(drawn).tolist()} for drawn in (draws < 0.15, draws > 0.85))
    return instance.replace(locks=Locks(frozenset(kept), frozenset(forbidden)))


def with_any_fleet(instance, seed):
    """As `with_fleet`. By turns it has one-way distances, one-way durations, two vans, or a closing stock."""
    instance = with_fleet(instance, seed)
    van, lorry = instance.fleet
    variants = [
        instance,
        one_way(instance, seed),
        one_way(instance, seed).replace(duration_matrix=one_way(instance, seed + 1).distances),
        instance.replace(fleet=(replace(van, count=2, trips=1), lorry)),
        instance.replace(cover=0.5),
    ]
    return variants[seed % len(variants)]
