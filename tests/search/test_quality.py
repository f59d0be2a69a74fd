"""How good the plans are, with fixed generations and no clock."""

from dataclasses import replace

import pytest

from irp.catalogue import best_known
from irp.formats import load_instance
from irp.model import Status
from irp.model.generator import generate
from irp.solving import solve
from tests.brute_force import optimum
from tests.support import random_instance, triangle

pytestmark = pytest.mark.slow

# Customers, periods, vehicles and policy.
TINY = [(3, 3, vehicles, policy) for vehicles in (1, 2) for policy in ("ou", "ml")]
TINY += [(5, 1, 1, "ou"), (1, 8, 1, "ou"), (2, 8, 1, "ou"), (3, 5, 1, "ou"), (1, 8, 1, "ml")]


@pytest.mark.parametrize("shape", TINY, ids=str)
def test_on_tiny_instances_the_ma_is_optimal_and_the_ga_feasible(shape):
    feasible = 0
    for seed in range(12):
        instance = random_instance(seed, *shape)
        best, ma, ga = optimum(instance), solve(instance, generations=80), solve(instance, algorithm="ga")
        if best is None:
            assert ma.plan is ga.plan is None
        else:
            assert ma.cost.total == pytest.approx(best, abs=1e-6)
            assert ga.cost.total >= best - 1e-6
            feasible += 1
    assert feasible >= 4


@pytest.mark.parametrize("policy", ["ou", "ml"])
@pytest.mark.parametrize("vehicles", [1, 2])
def test_the_ma_matches_the_exact_method(policy, vehicles):
    for seed in range(3):
        instance = generate(customers=6, periods=3, seed=seed, policy=policy, vehicles=vehicles, demand="noisy")
        proof = solve(instance, algorithm="exact", seed=9)
        assert proof.status is Status.OPTIMAL
        assert solve(instance).cost.total == pytest.approx(proof.cost.total, abs=0.005)


def test_a_long_horizon():
    instance = generate(customers=2, periods=30, seed=1, demand="seasonal")
    assert solve(instance).cost.total == pytest.approx(solve(instance, algorithm="exact").bound, abs=0.005)


@pytest.mark.parametrize("scale", [1e-3, 1e6])
def test_the_unit_of_goods_does_not_matter(scale):
    instance = generate(customers=10, periods=4, seed=2, policy="ml", vehicles=2)

    def rescaled(node, *amounts):
        return replace(node, holding=node.holding / scale, **{name: getattr(node, name) * scale for name in amounts})

    other = instance.replace(
        supplier=rescaled(instance.supplier, "start", "production"),
        customers=[rescaled(customer, "start", "maximum", "minimum", "demand") for customer in instance.customers],
        capacity=instance.capacity * scale,
    )
    assert solve(other).cost.total == pytest.approx(solve(instance).cost.total)


def test_an_instance_in_which_nothing_is_needed_or_costs_anything():
    nothing = {"x": 0, "y": 0, "holding": 0}
    customers = [replace(customer, demand=0, **nothing) for customer in triangle().customers]
    instance = triangle(customers=customers, supplier=replace(triangle().supplier, **nothing), capacity=0)
    assert solve(instance, generations=20).cost.total == 0


@pytest.mark.parametrize(
    ("file", "largest_gap"),
    [
        ("small/Instances_lowcost_H3/abs1n5.dat", 0),
        ("small/Instances_lowcost_H3/abs3n40.dat", 0.001),
        ("small/Instances_highcost_H6/abs4n20.dat", 0.001),
        ("large/absH6high3n50.dat", 0.002),
        ("dimacs/S_abs1n5_2_L3.dat", 0),
        ("dimacs/S_abs2n20_4_H6.dat", 0.015),
    ],
)
def test_public_instances(benchmarks, file, largest_gap):
    instance = load_instance(benchmarks / file)
    assert solve(instance, generations=60).cost.total <= best_known(instance).cost * (1 + largest_gap) + 0.005
