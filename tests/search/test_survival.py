"""Who breeds, and who survives."""

import numpy as np
import pytest

from irp.model.generator import generate
from irp.search.chromosome import copy_chromosome
from irp.search.operators.replacement import crowd, keep_best_two
from irp.search.tally import VNS
from tests.search.support import seeded_population
from tests.support import random_instance

FAMILY = np.array([[0, 1, 6, 7]])


def shares_of_parenthood(population):
    families = np.concatenate([population.select() for _ in range(3000)])
    assert (families[:, 0] != families[:, 1]).all()
    return np.bincount(families[:, :2].ravel()) / 3000


def test_selection_is_uniform_also_in_a_population_of_odd_size():
    population = seeded_population(random_instance(1), population=5, selection="uniform")
    assert shares_of_parenthood(population) == pytest.approx([0.8] * 5, abs=0.04)


def test_a_tournament_favours_the_fit_and_feasible_beats_cheap():
    population = seeded_population(random_instance(1), selection="tournament")
    population.pool.cost[:6], population.pool.excess[:6] = [1, 60, 50, 40, 30, 20], [9, 0, 0, 0, 0, 0]
    shares = shares_of_parenthood(population)
    assert 0 < shares[0] < shares[1] < shares[2] < shares[3] < min(shares[4:])


def pool_with_children(costs, like):
    """Six members in random orders, then two children that are copies of members but for their costs."""
    pool = seeded_population(generate(customers=20, periods=3, seed=1)).pool
    for child, member in zip((6, 7), like, strict=True):
        copy_chromosome(pool, member, child)
    pool.cost[:8], pool.excess[:8] = costs, 0
    return pool, np.arange(6)


def test_the_best_two_of_a_family_survive_and_feasible_beats_cheap():
    pool, survivors = pool_with_children([30, 10, 0, 0, 0, 0, 40, 20], like=(0, 1))
    pool.excess[1] = 5
    keep_best_two(pool, FAMILY, survivors)
    assert (survivors[:2].tolist(), pool.cost[:2].tolist()) == ([0, 7], [30, 20])


@pytest.mark.parametrize("niches", [False, True])
def test_in_a_crowd_a_child_meets_only_its_own_parent(niches):
    pool, survivors = pool_with_children([10, 90, 50, 50, 50, 99, 20, 80], like=(0, 1))
    crowd(pool, FAMILY, niches, survivors)
    assert survivors.tolist() == [0, 7, 2, 3, 4, 5]


@pytest.mark.parametrize(("cost", "expected"), [(40, [0, 1, 2, 6, 4, 5]), (60, [0, 1, 2, 3, 4, 5])])
def test_an_improved_child_competes_within_its_niche(cost, expected):
    pool, survivors = pool_with_children([70, 70, 50, 50, 50, 99, cost, 70], like=(3, 1))
    pool.changed_by[6] = 1 << VNS
    crowd(pool, FAMILY, True, survivors)
    assert survivors.tolist() == expected


def test_an_improved_child_like_no_member_replaces_the_worst():
    pool, survivors = pool_with_children([70, 70, 50, 50, 50, 99, 80, 70], like=(3, 1))
    copy_chromosome(pool, 2, 3)
    pool.changed_by[6] = 1 << VNS
    crowd(pool, FAMILY, True, survivors)
    assert survivors.tolist() == [0, 1, 2, 3, 4, 6]
