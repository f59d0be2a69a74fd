import numpy as np
import pytest
from hypothesis import given, settings, strategies

from irp.model import Neighbourhood, Rule, StopSignal, evaluate
from irp.search import ranking_plan
from irp.search.crossover import order_crossover
from irp.search.selection import keep_best_two
from tests.search.support import instances, schedule, seeded_population
from tests.support import random_instance


def crossed(keeper, filler, start, end):
    child = np.zeros(len(keeper), dtype=int)
    order_crossover(np.array(keeper), np.array(filler), start, end, child, np.zeros(len(keeper) + 1, dtype=bool))
    return child.tolist()


def assert_sound(instance, population, chromosomes):
    """Each is a permutation, breaks only the two penalised rules, and has the evaluator's cost and excess."""
    for c in chromosomes:
        assert (np.sort(population.pool.order[c]) == np.arange(1, instance.size + 1)).all()
        evaluation = evaluate(instance, population.plan(c))
        assert {violation.rule for violation in evaluation.violations} <= {Rule.CAPACITY, Rule.SUPPLIER_STOCK}
        overload = sum(max(load - instance.capacity, 0) for loads in evaluation.loads for load in loads)
        shortage = np.maximum(-evaluation.stock[:, 0], 0).sum()
        # The evaluator charges nothing on a shortage, where the kernels' linear cost goes below zero.
        cost = evaluation.cost.total - shortage * instance.supplier.holding
        assert population.fitness(c) == pytest.approx((cost, overload + shortage), abs=1e-6)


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
@given(instances, strategies.sampled_from(["full", "routes"]), strategies.sets(strategies.sampled_from(Neighbourhood)))
def test_every_operator_gives_sound_chromosomes(instance, scope, neighbourhoods):
    population = seeded_population(instance, scope=scope, neighbourhoods=neighbourhoods)
    assert_sound(instance, population, population.members)
    for generation in range(12):
        families = population.select()
        children = population.cross(families, 1.0)
        assert_sound(instance, population, children[:2])
        population.mutate(children, 1.0)
        assert_sound(instance, population, children[:2])
        if generation >= 9:  # old enough for the VNS to shake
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
    assert population.diversity() == 0


def test_a_stop_within_a_generation_keeps_the_parents():
    instance, stop = random_instance(1, customers=9, periods=5), StopSignal()
    population = seeded_population(instance, stop)
    stop.set()
    families = population.select()
    children = population.cross(families, 1.0)
    population.mutate(children, 1.0)
    population.improve(children, 1.0)
    population.replace(families)
    assert sorted(population.members) == list(range(6))
    assert_sound(instance, population, population.members)


def test_the_best_two_of_a_family_survive_and_feasible_beats_cheap():
    pool = seeded_population(random_instance(1)).pool
    pool.cost[:4], pool.excess[:4] = [30, 10, 40, 20], [0, 5, 0, 0]
    members, vacant = np.array([0, 1]), np.array([2, 3])
    keep_best_two(pool, np.array([[0, 1, 2, 3]]), members, vacant)
    assert (members.tolist(), sorted(vacant)) == ([3, 0], [1, 2])


def test_selection_is_uniform_also_in_a_population_of_odd_size():
    population = seeded_population(random_instance(1), population=5)
    parents = np.concatenate([population.select()[:, :2].ravel() for _ in range(2000)])
    assert np.bincount(parents) / 2000 == pytest.approx([0.8] * 5, abs=0.04)
