import pytest

from irp.formats import load_instance
from irp.model.generator import generate
from tests.cli.support import error_of, irp

SIZE = ("--customers", 6, "--periods", 4)


@pytest.mark.parametrize("suffix", [".json", ".csv", ".xlsx", ".dat"])
def test_the_file_holds_the_instance_of_the_recipe(suffix, tmp_path, capsys):
    path = tmp_path / f"g{suffix}"
    assert irp(capsys, "generate", *SIZE, "--seed", 3, "--output", path).status == 0
    assert load_instance(path).fingerprint == generate(customers=6, periods=4, seed=3).fingerprint


def test_every_flag_reaches_the_recipe(tmp_path, capsys):
    settings = {"layout": "ring", "demand": "noisy", "variation": 0.2, "holding_low": 0.1, "holding_high": 0.5}
    settings |= {"supplier_holding": 0.3, "minimum_level": 1, "capacity_factor": 3, "vehicles": 2, "policy": "ml"}
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in settings.items()]
    irp(capsys, "generate", *SIZE, *flags, "-o", tmp_path / "g.json")
    assert load_instance(tmp_path / "g.json") == generate(customers=6, periods=4, **settings)


def test_a_fleet_is_written_in_the_dimacs_dialect(tmp_path, capsys):
    flags = (*SIZE, "--vehicles", 2, "--policy", "ml", "-o", tmp_path / "g.dat")
    assert "with initial holding cost" in error_of(capsys, "generate", *flags)
    assert irp(capsys, "generate", *flags, "--no-initial-holding").status == 0
    assert load_instance(tmp_path / "g.dat").vehicles == 2


@pytest.mark.parametrize(
    ("flag", "named"), [("--customers=0", "number of customers"), ("--capacity-factor=0.1", "no plan")]
)
def test_a_bad_recipe_writes_nothing(flag, named, tmp_path, capsys):
    assert named in error_of(capsys, "generate", *SIZE, flag, "-o", tmp_path / "g.json")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("output", "written"), [("a/b", "a/b/instance-{}.json"), ("a/town.csv", "a/town-{}.csv")])
def test_a_family_has_a_file_for_each_seed(output, written, tmp_path, capsys):
    assert irp(capsys, "generate", *SIZE, "--seed", 9, "--count", 3, "-o", tmp_path / output).status == 0
    assert len([path for path in tmp_path.rglob("*") if path.is_file()]) == 3
    for seed in (9, 10, 11):
        instance = load_instance(tmp_path / written.format(seed))
        assert instance.fingerprint == generate(customers=6, periods=4, seed=seed).fingerprint
