"""The exact method obeys kinds of vehicle, shifts, trips, closed days and locks."""

from dataclasses import replace

import pytest

import irp
from irp.exact import plugins
from irp.model import InputError, Locks, Plan, VehicleKind, why_infeasible
from tests.brute_force import optimum
from tests.exact.test_optimum import POLICIES, proven_cost
from tests.support import random_instance, triangle, with_any_fleet, with_locks

HOLDING = 58  # of the triangle's best plan, which drives 12 once


def van(**terms):
    return VehicleKind(**{"name": "Van", "capacity": 80} | terms)


@pytest.mark.parametrize(
    ("fleet", "transport"),
    [
        ([van(fixed_cost=7, cost_factor=2)], 7 + 2 * 12),
        ([van(cost_factor=2), van(name="Lorry", fixed_cost=5)], 5 + 12),
        ([van(capacity=40, trips=2, fixed_cost=100, shift=16)], 100 + 6 + 10),
        ([van(shift=6), van(name="Lorry", cost_factor=3, shift=11)], 6 + 3 * 10),
    ],
)
def test_by_hand(fleet, transport):
    instance = triangle(fleet=fleet, speed=60, locks=Locks(forbidden=frozenset({(0, 1), (0, 2)})))
    assert optimum(instance) == pytest.approx(HOLDING + transport)
    assert proven_cost(instance) == pytest.approx(HOLDING + transport)


@pytest.mark.parametrize(("policy", "customers", "periods"), [("ou", 4, 3), ("ml", 3, 2)])
def test_agrees_with_brute_force(policy, customers, periods):
    instances = [with_any_fleet(random_instance(seed, customers, periods, policy=policy), seed) for seed in range(25)]
    instances += [with_locks(instance, seed) for seed, instance in enumerate(instances[:10])]
    expected = [optimum(instance) for instance in instances]
    assert 10 < sum(cost is not None for cost in expected) < len(expected)
    assert [proven_cost(instance) for instance in instances] == pytest.approx(expected)


@pytest.mark.parametrize("policy", POLICIES)
def test_locks_and_trips_where_the_vehicles_are_alike(policy):
    for seed in range(8):
        instance = with_locks(random_instance(seed, vehicles=2, policy=policy), seed)
        instance = instance.replace(fleet=[van(capacity=instance.capacity, trips=2)]) if seed % 2 else instance
        assert proven_cost(instance) == pytest.approx(optimum(instance))


def test_the_dearer_way_round_is_driven_if_only_that_fits_the_shift():
    distances, durations = [[0, 1, 5], [5, 0, 1], [1, 5, 0]], [[0, 9, 1], [1, 0, 9], [9, 1, 0]]
    instance = triangle(fleet=[van(shift=3)], distance_matrix=distances, duration_matrix=durations)
    assert proven_cost(instance) == pytest.approx(HOLDING + 15)


@pytest.mark.parametrize("seed", [1, 3, 4])
def test_routes_that_the_evaluator_turns_down_exclude_no_others(seed, monkeypatch):
    """As when they pass only within the solver's tolerance: here every plan with the lorry is turned down."""
    instance, best_plan = with_any_fleet(random_instance(seed, 3, 2), seed), plugins.best_plan
    small, large = replace(instance.fleet[0], capacity=60, shift=400), replace(instance.fleet[1], cost_factor=0.5)
    monkeypatch.setattr(
        plugins, "best_plan", lambda i, tours: None if any(t[-1] for t in tours) else best_plan(i, tours)
    )
    assert proven_cost(instance.replace(fleet=[small, large])) == pytest.approx(
        optimum(instance.replace(fleet=[small]))
    )


def test_a_proof_that_rests_on_locks_names_them():
    instance = triangle(fleet=[van(shift=11)], speed=60)
    locks = Locks(kept=frozenset({(0, 1), (0, 2)}))
    assert why_infeasible(instance.replace(locks=locks)) is None
    result = irp.solve(instance, algorithm="exact", start=Plan(((), (), ()), locks))
    assert result.status == "infeasible"
    assert result.reason.endswith("keeps these locks: a visit to Harbour and Mill in period 1.")


def test_a_fleet_has_a_lower_size_limit():
    instance = random_instance(1, customers=60, periods=7).replace(fleet=[van(count=3, shift=480)])
    with pytest.raises(InputError, match=r"over 7 periods and with 3 trips in each .* at most 44 customers, not 60"):
        irp.solve(instance, algorithm="exact")
