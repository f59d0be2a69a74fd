"""The quick proofs name what is in the way, and never reject an instance that has a plan."""

from dataclasses import replace

import pytest
from hypothesis import given, settings, strategies

from irp.model import Locks, VehicleKind, why_infeasible
from tests.brute_force import optimum
from tests.support import random_instance, triangle, with_any_fleet, with_locks

HARBOUR, MILL = 1, 2


def with_places(instance, **changes):
    supplier, *customers = (replace(node, **changes.get(node.name, {})) for node in instance.nodes)
    return instance.replace(supplier=supplier, customers=tuple(customers))


def locked(instance, kept=(), forbidden=()):
    return instance.replace(locks=Locks(frozenset(kept), frozenset(forbidden)))


def van(**terms):
    return VehicleKind(**{"name": "Van", "capacity": 80} | terms)


REASONS = {
    "Mill runs short in period 2, because no shift can reach it: a trip to it takes at least 10 minutes, and the "
    "longest shift is 9.": triangle(fleet=[van(shift=9)], speed=60),
    "Mill runs short in period 2, because filling it up takes more than the 15 that a vehicle whose shift reaches it "
    "holds.": triangle(fleet=[van(shift=9), van(name="Bike", capacity=15)], speed=60),
    "Harbour runs short in period 2, because it is closed in periods 1 and 2, and its stock of 10 does not last so "
    "long.": with_places(triangle(), Harbour={"closed": "1, 2"}),
    "Mill runs short in period 4 (Sun), because the supplier is closed in periods 3 (Sat) and 4 (Sun), and a full "
    "store of 60 does not last so long.": with_places(
        triangle(periods=4, period_names="Thu"), Supplier={"closed": "weekend"}
    ),
    "Harbour cannot reach its closing stock, because it is closed in period 3, and a full store of 30 does not last "
    "so long.": with_places(triangle(), Harbour={"closed": 3, "closing": 15}),
    "The visits that are due by the end of period 2 take at least 106 minutes, but the "
    "shifts add up to 70.": with_places(
        triangle(fleet=[van(shift=70)], speed=60), Supplier={"closed": 1}, Harbour={"service": 50}, Mill={"service": 49}
    ),
    "These locks leave no plan: a visit to Mill in period 1. Mill cannot be visited, because it is closed in period "
    "1.": locked(with_places(triangle(), Mill={"closed": 1}), kept=[(0, MILL), (0, HARBOUR)]),
    "These locks leave no plan: no visit to Harbour in periods 1 and 2. Harbour runs short in period 2, because it "
    "gets no visit in periods 1 and 2, and its stock of 10 does not last so long.": locked(
        triangle(), forbidden=[(0, HARBOUR), (1, HARBOUR), (2, HARBOUR), (0, MILL)]
    ),
    "These locks leave no plan: a visit to Harbour and Mill in period 1. In period 1 the customers need at least 40, "
    "but the vehicle can carry only 35.": locked(triangle(capacity=35), kept=[(0, HARBOUR), (0, MILL), (2, MILL)]),
}


@pytest.mark.parametrize("reason", REASONS, ids=range(len(REASONS)))
def test_the_reason_names_what_is_in_the_way(reason):
    assert why_infeasible(REASONS[reason]) == reason
    assert optimum(REASONS[reason]) is None


def test_the_way_past_another_customer_may_be_the_only_one_within_the_shift():
    instance = triangle(fleet=[van(shift=30)], duration_matrix=[[0, 10, 99], [10, 0, 10], [10, 10, 0]])
    assert why_infeasible(instance) is None
    assert optimum(instance) is not None
    assert "at least 31 minutes" in why_infeasible(with_places(instance, Harbour={"service": 1}))


def test_a_customer_out_of_reach_that_needs_nothing_is_no_obstacle():
    assert why_infeasible(with_places(triangle(fleet=[van(shift=9)], speed=60), Mill={"demand": 1})) is None


def test_locks_are_not_blamed_where_there_is_no_plan_without_them():
    instance = triangle(capacity=5)
    assert why_infeasible(locked(instance, forbidden=[(0, HARBOUR), (1, HARBOUR)])) == why_infeasible(instance)


@settings(max_examples=150, deadline=None, derandomize=True)
@given(
    seed=strategies.integers(0, 10**6),
    policy=strategies.sampled_from(["ou", "ml"]),
    shift=strategies.sampled_from([None, 0.5, 0.75, 1]),
    has_locks=strategies.booleans(),
)
def test_no_instance_with_a_plan_is_rejected(seed, policy, shift, has_locks):
    instance = random_instance(seed, 3 if policy == "ou" else 2, policy=policy)
    if shift:
        instance = with_any_fleet(instance, seed)
        instance = instance.replace(fleet=[replace(kind, shift=shift * kind.shift) for kind in instance.fleet])
    instance = with_locks(instance, seed) if has_locks else instance
    if why_infeasible(instance):
        assert optimum(instance) is None
    else:  # which the search relies on
        assert (instance.highest_stock >= instance.least_stock).all()
        assert instance.can_visit[instance.must_visit].all()
