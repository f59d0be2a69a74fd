import pytest

from irp.catalogue import sample, samples
from irp.classroom.variants import variant, whose
from irp.model import InputError, evaluate
from irp.model.greedy_plan import greedy_plan
from irp.solving import solve
from tests.support import triangle

BAKERY = sample("village-bakery").instance
VARIANTS = ["ann.json", "ann-lee.json", "jose.json", "student-1.json", "student-12.json"]


def test_each_student_gets_their_own_and_the_same_one_again():
    drawn = [variant(BAKERY, f"Student {number}") for number in range(30)]
    assert len({each.fingerprint for each in (BAKERY, variant(BAKERY, "Student 0", seed=2), *drawn)}) == 32
    assert variant(BAKERY, "Student 7") == drawn[7]
    for each in drawn:
        assert (each.names, each.distances.tolist()) == (BAKERY.names, BAKERY.distances.tolist())
        assert (each.demand % 1 == 0).all()


@pytest.mark.slow
@pytest.mark.parametrize("instance", [each.instance for each in samples()], ids=lambda instance: instance.name)
def test_every_sample_has_variants_with_a_plan(instance):
    for name in ("Ada", "Bo"):
        drawn = variant(instance, name)
        assert evaluate(drawn, greedy_plan(drawn) or solve(drawn, effort=0.25).plan).feasible


def test_an_impossible_instance_has_none():
    with pytest.raises(InputError, match="no feasible plan"):
        variant(triangle(capacity=1), "Ada")


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("week-1/ann.csv", "ann.json"),
        ("in/Ann Lee_4711_submission/plan (1).xlsx", "ann-lee.json"),
        ("Jose\u0301.csv", "jose.json"),
        ("student-12-village-bakery-plan.csv", "student-12.json"),
        ("ann-lee/ann-lee.csv", "ann-lee.json"),
        ("Lee, Ann.csv", "ann-lee.json"),
        ("AnnLee.csv", "ann-lee.json"),
        ("student12.csv", "student-12.json"),
    ],
)
def test_a_hand_ins_path_says_whose_it_is(path, expected):
    assert whose(path, VARIANTS) == expected


def test_a_name_as_it_was_given_comes_before_another_that_could_be_spelt_so():
    variants = ["ann-lee.json", "lee-ann.json", "annlee.json"]
    assert [whose(each.replace("json", "csv"), variants) for each in variants] == variants


@pytest.mark.parametrize(("path", "cause"), [("joanna.csv", "whose variant"), ("ann/jose.csv", "several variants")])
def test_it_is_never_guessed(path, cause):
    with pytest.raises(InputError, match=cause):
        whose(path, VARIANTS)
