from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings, strategies

from irp.model import Neighbourhood, StopSignal, evaluate, order_up_to
from irp.model.generator import generate
from irp.model.parameters import DEFAULT_OPERATORS
from irp.search import ranking_plan
from irp.search.chromosome import NO_VISIT, copy_chromosome, encode, price
from irp.search.operators.order_crossover import order_crossover
from irp.search.operators.region_crossover import cross_region, new_region
from irp.search.operators.relief import relieve
from tests.search.support import assert_sound, instances, legs, schedule, seeded_population
from tests.support import random_instance, triangle

OPERATORS = {field: strategies.sampled_from(type(usual)) for field, usual in DEFAULT_OPERATORS.items()}


def crossed(keeper, filler, start, end):
    child = np.zeros(len(keeper), dtype=int)
    order_crossover(np.array(keeper), np.array(filler), start, end, child, np.zeros(len(keeper) + 1, dtype=bool))
    return child.tolist()


def test_the_papers_crossover_example():
    # Read from the second cut, the filler runs 5-7-6-1-3-4-2-8.
    child = crossed([3, 8, 7, 1, 4, 2, 6, 5], [6, 1, 3, 4, 2, 8, 5, 7], 2, 6)
    assert child[2:6] == [7, 1, 4, 2]
    assert child[6:] + child[:2] == [5, 6, 3, 8]


@given(strategies.permutations(range(1, 9)), strategies.permutations(range(1, 9)), strategies.data())
def test_crossover_keeps_a_segment_and_fills_the_rest_in_order(keeper, filler, data):
    start = data.draw(strategies.integers(0, 7))
    end = data.draw(strategies.integers(start + 1, 8))
    child = crossed(keeper, filler, start, end)
    assert child[start:end] == keeper[start:end]
    assert child[end:] + child[:start] == [g for g in filler[end:] + filler[:end] if g not in keeper[start:end]]


@settings(max_examples=120)
@given(
    instances,
    strategies.sampled_from(["full", "routes"]),
    strategies.sets(strategies.sampled_from(Neighbourhood)),
    strategies.fixed_dictionaries(OPERATORS),
)
def test_every_operator_gives_sound_chromosomes(instance, scope, neighbourhoods, operators):
    population = seeded_population(instance, scope=scope, neighbourhoods=neighbourhoods, **operators)
    assert_sound(instance, population, population.members)
    for generation in range(12):
        families = population.select()
        children = population.cross(families, 1.0)
        assert_sound(instance, population, children[:2])
        population.mutate(children, 1.0)
        assert_sound(instance, population, children[:2])
        if generation >= 9:
            before = [population.fitness(c)[::-1] for c in children]
            population.improve(children, 1.0)
            assert_sound(instance, population, children)
            for c, (excess, cost) in zip(children, before, strict=True):
                assert population.fitness(c)[::-1] <= (excess, cost + 1e-6)
        population.replace(families)
    if scope == "routes":
        assert all(schedule(population.plan(c)) == schedule(ranking_plan(instance)) for c in population.members)


def test_a_stop_before_seeding_leaves_a_sound_population():
    instance, stop = random_instance(1, customers=9, periods=5), StopSignal()
    stop.set()
    population = seeded_population(instance, stop)
    assert_sound(instance, population, population.members)
    assert population.survey(0)[1] == 0


def test_a_stop_within_a_generation_keeps_the_parents():
    instance, stop = random_instance(1, customers=9, periods=5), StopSignal()
    population = seeded_population(instance, stop)
    parents = [population.plan(c) for c in population.members]
    stop.set()
    families = population.select()
    children = population.cross(families, 1.0)
    population.mutate(children, 1.0)
    population.improve(children, 1.0)
    population.replace(families)
    assert [population.plan(c) for c in population.members] == parents
    assert_sound(instance, population, population.members)


def two_towns():
    """Customers 1 to 4 lie far from 5 to 8, and all can be served on either of two days."""
    one = replace(triangle().customers[0], start=10, maximum=30, demand=10)
    places = [(x + dx, y) for x in (100, -100) for dx, y in ((0, 0), (9, 1), (8, 9), (1, 7))]
    customers = [replace(one, name=str(place), x=place[0], y=place[1]) for place in places]
    return triangle(customers=customers, periods=2, capacity=500, supplier=replace(triangle().supplier, start=500))


def holding(instance, *plans):
    """A population whose first members are these plans, each given as one route for each period."""
    population = seeded_population(instance)
    for c, tours in enumerate(plans):
        encode(population.problem, population.pool, c, order_up_to(instance, [[tour] for tour in tours]))
        price(population.problem, population.pool, c)
    return population


def crossed_in_the_east(keeper, donor):
    population = holding(two_towns(), keeper, donor)
    problem, pool = population.problem, population.pool
    copy_chromosome(pool, 0, 2)
    cross_region(problem, pool, 0, 1, 2, problem.node.tolist().index(1), 50.0, new_region(problem))
    return [[stop.customer for route in routes for stop in route] for routes in population.plan(2).periods]


def test_inside_the_region_a_child_has_the_donors_days_and_chains_and_outside_the_keepers():
    first, second = crossed_in_the_east(keeper=[[1, 2, 3, 4, 8, 5], [7, 6]], donor=[[4, 6, 7], [5, 8, 2, 1, 3]])
    assert first in ([4, 8, 5], [8, 5, 4])
    assert second in ([2, 1, 3, 7, 6], [3, 1, 2, 7, 6], [7, 6, 2, 1, 3], [7, 6, 3, 1, 2])


def test_a_region_does_not_send_out_a_vehicle_on_the_keepers_day_of_rest():
    everyone = [1, 2, 3, 4, 5, 6, 7, 8]
    assert crossed_in_the_east(keeper=[everyone, []], donor=[[], everyone]) == [everyone, []]


@pytest.mark.parametrize("crossover", ["ox", "region"])
def test_like_parents_have_like_children(crossover):
    population = seeded_population(generate(customers=15, periods=4, seed=3), crossover=crossover)
    copy_chromosome(population.pool, 0, 1)
    for _ in range(20):
        population.cross(np.array([[0, 1, 6, 7]]), 1.0)
        assert population.plan(6) == population.plan(7) == population.plan(0)


@pytest.mark.parametrize("mutation", ["swap", "neighbour"])
def test_a_mutation_is_kept_even_if_it_costs_more(mutation):
    """That is what makes it no local search."""
    population = seeded_population(generate(customers=15, periods=4, seed=3), mutation=mutation)
    population.improve(np.array([0]), 1.0)
    changes = []
    for _ in range(200):
        copy_chromosome(population.pool, 0, 1)
        population.mutate(np.array([1]), 1.0)
        changes.append(population.fitness(1)[0] - population.fitness(0)[0])
    assert sum(change > 0 for change in changes) > 100


def test_a_neighbour_mutation_makes_shorter_legs_than_a_swap():
    instance, shortest = generate(customers=60, periods=2, seed=3), {}
    for mutation in ("swap", "neighbour"):
        population, lengths = seeded_population(instance, mutation=mutation, scope="routes"), []
        for _ in range(100):
            copy_chromosome(population.pool, 1, 2)
            population.mutate(np.array([2]), 1.0)
            new = legs(population.plan(2)) - legs(population.plan(1))
            lengths += sorted(instance.distances[*leg] for _, leg in new)[:1]
        shortest[mutation] = np.mean(lengths)
    assert shortest["neighbour"] < 0.7 * shortest["swap"]


def test_relief_serves_just_enough_customers_a_trip_earlier():
    instance = two_towns().replace(capacity=180)  # everyone on the second day would take 240
    population = holding(instance, [[], [1, 2, 3, 4, 5, 6, 7, 8]])
    relieve(population.problem, population.pool, 0, 20, population.rng)
    assert (population.pool.vehicle[0, :, 1:] != NO_VISIT).sum(axis=1).tolist() == [2, 6]
    assert evaluate(instance, population.plan(0)).feasible
