from statistics import fmean

import pytest

from irp.catalogue import best_known
from irp.catalogue.paper import LARGE_SETS, SMALL_SETS
from irp.catalogue.public_sets import public_set
from irp.catalogue.references import PUBLISHED_REFERENCES, ZHAO, Reference, read_references
from irp.experiments.summary import Run
from irp.formats import load_instance
from scripts.make_published import CITATIONS
from tests.experiments.fakes import record
from tests.support import triangle

PUBLISHED = read_references(PUBLISHED_REFERENCES)


@pytest.mark.parametrize("row", SMALL_SETS, ids=lambda row: row.public_set.label)
def test_the_published_optima_average_to_the_papers_column(row):
    costs = [reference.cost for fingerprint, reference in PUBLISHED if public_set(fingerprint) == row.public_set]
    assert len(costs) == row.public_set.size == 5
    assert fmean(costs) == pytest.approx(row.optimum, abs=0.01)


def test_the_papers_ma_is_exact_on_ten_sets():
    assert sum(row.ma == row.optimum for row in SMALL_SETS) == 10


def test_each_problem_has_one_cited_value():
    assert len(dict(PUBLISHED)) == len(PUBLISHED)
    assert {reference.source for _, reference in PUBLISHED} == set(CITATIONS.values())


def test_the_papers_large_files_have_a_set_but_no_published_value_of_their_own():
    large = {row.public_set for row in LARGE_SETS}
    assert [known.size for known in large] == [10, 10, 10]
    assert not any(public_set(fingerprint) in large for fingerprint, _ in PUBLISHED)


def test_a_file_is_known_by_its_content_and_policy(benchmarks):
    original = load_instance(benchmarks / "small/Instances_lowcost_H3/abs1n5.dat")
    instance = original.replace(name="Mine", customers=original.customers[::-1])
    assert (best_known(instance).cost, best_known(instance).proven) == (1281.68, True)
    assert best_known(instance.replace(policy="ml")).cost == 1235.92
    assert best_known(instance.replace(vehicles=2)) is None
    assert public_set(instance.fingerprint).label == "Small-5, T=3, low cost"
    assert public_set(triangle().fingerprint) is None


def test_a_problem_listed_twice_has_the_lower_value_and_both_sets(benchmarks):
    names = ("S_abs1n50_2_H6.dat", "L_abs1n50_2_H.dat")
    instances = [load_instance(benchmarks / "dimacs" / name) for name in names]
    assert [best_known(instance).cost for instance in instances] == [28176.7, 28176.7]
    labels = [public_set(instances[0].fingerprint, name).label for name in names]
    assert labels == ["DIMACS small, T=6, 2 vehicles", "DIMACS large-50"]


@pytest.mark.parametrize(("cost", "rounding"), [(9938.41, 0.005), (28176.7, 0.05), (100_123, 0.5)])
def test_a_cost_within_the_rounding_of_six_digits_is_equal(cost, rounding):
    reference = Reference(cost, False, ZHAO)
    costs = [cost + share * rounding for share in (-1.2, -1, 1, 1.2)]
    assert [reference.beaten_by(each) for each in costs] == [True, False, False, False]
    assert [reference.reached_by(each) for each in costs] == [True, True, True, False]
    assert [(run.hit, run.gap) for run in (Run(record(cost=each), reference) for each in costs[1:3])] == [(True, 0)] * 2
    assert Reference(cost, False, "another").beaten_by(cost - 0.01)
