"""A crossover or a mutation that a user wrote."""

import re

import numpy as np
import pytest
from hypothesis import given, settings

import irp
from irp.model import InputError
from irp.model.generator import generate
from tests.search.support import assert_sound, instances, seeded_population, trajectory

INSTANCE = generate(customers=8, periods=3, seed=2)


def turn_a_stretch(instance, tours, rng):
    route = tours[rng.integers(instance.periods)][0]
    start, end = sorted(rng.integers(len(route) + 1, size=2))
    route[start:end] = route[start:end][::-1]
    return tours


def trade_periods(instance, tours, other, rng):
    return [mine if rng.random() < 0.5 else theirs for mine, theirs in zip(tours, other, strict=True)]


def anything(instance, *parents_and_rng):
    rng = parents_and_rng[-1]
    visited = [rng.permutation(instance.size)[: rng.integers(instance.size + 1)] + 1 for _ in range(instance.periods)]
    return [np.array_split(customers, instance.vehicles) for customers in visited]


@pytest.mark.parametrize(
    ("kind", "operator", "other_off"), [("mutation", turn_a_stretch, "pc"), ("crossover", trade_periods, "pm")]
)
def test_an_own_operator_alone_improves_the_plan_and_a_seed_repeats_it(kind, operator, other_off):
    chosen = {kind: operator, other_off: 0, "algorithm": "ga", "generations": 50, "scope": "routes"}
    run = trajectory(INSTANCE, **chosen)
    assert run[-1].best.cost.total < run[0].best.cost.total
    assert run[-1].best.made_by == (kind,)
    assert run == trajectory(INSTANCE, **chosen)


@settings(max_examples=40)
@given(instances)
def test_any_tours_at_all_are_repaired_into_a_sound_child(instance):
    population = seeded_population(instance, crossover=anything, mutation=anything)
    children = population.cross(population.select(), 1.0)
    assert_sound(instance, population, children)
    population.mutate(children, 1.0)
    assert_sound(instance, population, children)


@pytest.mark.parametrize("policy", ["ou", "ml"])
def test_a_mutation_that_changes_nothing_leaves_the_plan_as_it_was(policy):
    instance = generate(customers=8, periods=3, seed=2, vehicles=2, policy=policy)
    population = seeded_population(instance, mutation=lambda instance, tours, rng: tours)
    before = population.plan(0)
    population.mutate(np.array([0]), 1.0)
    assert population.plan(0) == before


@pytest.mark.parametrize(
    ("returned", "fault"),
    [
        (None, "None, where a list of periods belongs"),
        ("abc", "'abc', where a list of periods belongs"),
        ([[[1]]], "1 period, but the instance has 3"),
        ([1, 2, 3], "1 as tours[0], where a list of routes belongs"),
        ([[1, 2], [3], [4]], "1 as tours[0][0], where a list of customers belongs"),
        ([[[1], [2]], [], []], "2 routes in tours[0], for a fleet of 1"),
        ([[], [[0, 1]], []], "the stop 0 in tours[1], but the customers are numbered 1 to 8"),
        ([[], [[9]], []], "the stop 9 in tours[1]"),
        ([[], [[1.5]], []], "the stop 1.5 in tours[1]"),
        ([[], [], [[2, 3, 2]]], "customer 2 more than once in tours[2]"),
    ],
)
@pytest.mark.parametrize("kind", ["crossover", "mutation"])
def test_nonsense_gets_an_error_that_names_the_function_and_the_fault(kind, returned, fault):
    def broken(*arguments):
        return returned

    with pytest.raises(InputError, match=re.escape(f"The {kind} broken returned {fault}")):
        irp.solve(INSTANCE, pc=1, pm=1, generations=1, **{kind: broken})


def test_a_function_with_the_wrong_arguments_is_told_the_right_ones():
    with pytest.raises(InputError, match=re.escape("must take (instance, tours, other, rng)")):
        irp.solve(INSTANCE, crossover=turn_a_stretch)


def test_the_scope_routes_refuses_a_change_of_visits():
    with pytest.raises(InputError, match="which the scope 'routes' forbids"):
        irp.solve(INSTANCE, scope="routes", pm=1, mutation=anything)


def test_a_name_without_its_function_cannot_run():
    with pytest.raises(InputError, match="only its name was kept"):
        irp.solve(INSTANCE, mutation="own:turn_a_stretch")
