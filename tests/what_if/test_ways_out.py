from dataclasses import replace

import pytest

import irp
from irp.what_if.ways_out import find_ways_out
from tests.support import random_instance, triangle


def words(instance):
    return [way.words for way in find_ways_out(instance)]


def with_mill(instance, **changes):
    return instance.replace(customers=(instance.customers[0], replace(instance.customers[1], **changes)))


def test_an_instance_with_a_plan_needs_none():
    assert find_ways_out(triangle()) == []


def test_each_kind_of_change_that_is_enough_is_named():
    assert words(triangle(capacity=25)) == [
        "A vehicle capacity of 40 instead of 25",
        "One more vehicle, 2 in all",
        "The maximum-level policy, so that a visit need not fill the store",
        "A starting stock of 18 at Harbour instead of 10 and 48 at Mill instead of 40",
    ]


def test_a_short_supplier_needs_stock():
    instance = triangle(supplier=replace(triangle().supplier, start=0, production=0), policy="ml")
    assert words(instance)[0] == "A starting stock of 45 at the supplier instead of 0"


def test_changes_are_combined_where_no_single_one_is_enough():
    assert words(with_mill(triangle(capacity=1), start=10, maximum=10)) == [
        "A vehicle capacity of 35 instead of 1; a maximum of 25 at Mill instead of 10"
    ]


@pytest.mark.parametrize("seed", range(6))
def test_every_offer_has_a_plan_and_no_smaller_capacity_has_one(seed):
    instance = random_instance(seed, customers=4, policy=["ou", "ml"][seed % 2]).replace(capacity=6)
    ways = find_ways_out(instance)
    assert ways
    for way in ways:
        assert irp.evaluate(way.instance, way.plan).feasible
        if way.instance.capacity > 6:
            smaller = way.instance.replace(capacity=way.instance.capacity - 1)
            assert irp.solve(smaller, algorithm="exact").status == "infeasible"
