from dataclasses import replace

import pytest

import irp
from irp.model import InputError, Locks, Plan, VehicleKind
from tests.support import triangle


def with_van(**terms):
    return triangle(fleet=[VehicleKind(name="Van", capacity=80, **terms)], speed=60)


@pytest.mark.parametrize(
    ("instance", "rule"),
    [
        (with_van(shift=480), "a shift"),
        (with_van(trips=2), "several trips in a period"),
        (with_van(fixed_cost=5, cost_factor=2), "a fixed cost or a cost factor"),
        (triangle(supplier=replace(triangle().supplier, closed=3)), "closed days"),
    ],
)
def test_hair_names_the_rule_that_it_does_not_know(instance, rule):
    with pytest.raises(InputError, match=f"HAIR cannot plan with {rule}, because .* use the MA"):
        irp.solve(instance, algorithm="hair")


def test_hair_refuses_locks():
    with pytest.raises(InputError, match="HAIR cannot plan with locked visits"):
        irp.solve(triangle(), algorithm="hair", start=Plan(((), (), ()), Locks(kept=frozenset({(0, 1)}))))


def test_hair_takes_a_named_vehicle_and_times_without_a_shift():
    assert irp.solve(with_van(), algorithm="hair", generations=2).cost.total == pytest.approx(70)
