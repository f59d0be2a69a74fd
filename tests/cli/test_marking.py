import csv
import json
import shutil
from pathlib import Path

import pytest

from irp.catalogue import best_known, sample
from irp.catalogue.references import best_plans
from irp.formats import load_instance, save_instance
from irp.formats.plans.exports import deliveries_csv
from irp.model import evaluate
from irp.model.greedy_plan import greedy_plan
from irp.solving import solve
from tests.classroom.support import GOOD, POOR
from tests.cli.support import error_of, irp
from tests.support import triangle

BRIEF = ("--effort", 0.01)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_instance(triangle(), "triangle.json")
    Path("in").mkdir()
    Path("in/poor.csv").write_bytes(deliveries_csv(triangle(), POOR))


def marks(capsys, *arguments, table="marks.csv"):
    assert irp(capsys, "check", *arguments, "--csv", table, *BRIEF).status == 0
    with Path(table).open(encoding="utf-8-sig", newline="") as file:
        return {row.pop("file"): row for row in csv.DictReader(file)}


def test_every_hand_in_gets_its_row(capsys):
    Path("in/.DS_Store").write_bytes(b"\0")
    Path("in/dry.csv").write_text("period,customer,quantity\n2,1,30\n")
    Path("in/essay.pdf").write_bytes(b"%PDF-1.7")
    Path("in/empty.csv").touch()
    Path("in/bad.zip").write_text("no archive")
    Path("in/stranger.csv").write_text("period,customer,quantity\n2,Nobody,30\n")
    Path("=1+1.json").write_text(
        json.dumps({"cost": {"total": 1}, "plan": [[], [[s._asdict() for s in GOOD.periods[1][0]]], []]})
    )
    found = marks(capsys, "triangle.json", "in", "=1+1.json", "missing.csv", "in/poor.csv")
    assert Path("marks.csv").read_text().startswith("file,feasible,cost,gap,reason\n")
    best = solve(triangle(), effort=0.01).cost.total
    for name, cost in (("in/poor.csv", 95), ("'=1+1.json", 70)):
        row = found.pop(name)
        assert (row["feasible"], float(row["cost"]), row["reason"]) == ("true", cost, "")
        assert float(row["gap"]) == pytest.approx(100 * (cost / best - 1), abs=1e-3)
    causes = {
        "bad": "damaged",
        "dry": "Mill",
        "empty": "empty",
        "essay": "printing",
        "stranger": "Nobody",
        "missing": "read",
    }
    assert [Path(name).stem for name in found] == list(causes)
    for row, cause in zip(found.values(), causes.values(), strict=True):
        assert (row["feasible"], row["gap"], cause in row["reason"]) == ("false", "", True)


def test_a_samples_gap_is_from_its_best_known_cost(capsys):
    bakery = sample("village-bakery").instance
    Path("best.csv").write_bytes(deliveries_csv(bakery, best_plans()[bakery.fingerprint]))
    assert marks(capsys, "village-bakery", "best.csv")["best.csv"]["gap"] == "0"
    status, out, _ = irp(capsys, "check", "village-bakery", "best.csv", "in")
    assert (status, f"from {best_known(bakery).cost:.2f}, the proven optimum." in out) == (3, True)


def test_a_zip_is_marked_like_its_folder(capsys):
    shutil.make_archive("all", "zip", "in")
    rows = json.loads(irp(capsys, "check", "triangle.json", "all.zip", "in", "--json", *BRIEF).out)
    assert [row.pop("file") for row in rows] == ["all.zip/poor.csv", "in/poor.csv"]
    assert rows[0] == rows[1]


def test_the_instance_and_earlier_marks_are_no_hand_ins_and_no_input_is_overwritten(capsys):
    for _ in range(2):
        assert list(marks(capsys, "triangle.json", ".")) == ["in/poor.csv"]
    Path("marks.csv").unlink()
    for table in ("in/poor.csv", "triangle.json"):
        assert "one of the files to be read" in error_of(capsys, "check", "triangle.json", ".", "--csv", table)


def test_each_variant_is_marked_against_its_own_best_cost(capsys):
    Path("class.txt").write_bytes('Ann\r\n\r\n"Lee, José"\r\nBo\r\n'.encode("utf-8-sig"))
    assert irp(capsys, "variants", "village-bakery", "--students", "class.txt", "-o", "variants").status == 0
    ann, jose = (load_instance(f"variants/{name}.json") for name in ("ann", "lee-jose"))
    best = solve(jose, effort=0.01)
    Path("in/ann.csv").write_bytes(deliveries_csv(ann, solve(ann, effort=0.01).plan))
    Path("in/LEE_José.csv").write_bytes(deliveries_csv(jose, greedy := greedy_plan(jose) or best.plan))
    Path("in/ann-copied.csv").write_bytes(deliveries_csv(jose, best.plan))
    found = marks(capsys, "variants", "in")
    gap = 100 * (evaluate(jose, greedy).cost.total / best.cost.total - 1)
    assert (found["in/ann.csv"]["gap"], found["in/ann-copied.csv"]["feasible"]) == ("0", "false")
    assert float(found["in/LEE_José.csv"]["gap"]) == pytest.approx(gap, abs=1e-3)
    assert "whose variant" in found["in/poor.csv"]["reason"]
    assert (found["in/ann.csv"]["variant"], found["in/poor.csv"]["variant"]) == ("ann.json", "")
    shutil.copytree("in", "home/bo/in")
    assert marks(capsys, "variants", "home/bo/in")["home/bo/in/ann.csv"]["gap"] == "0"
    assert "Nothing was handed in for bo.json." in irp(capsys, "check", "variants", "in", *BRIEF).out


def test_a_student_can_be_added_but_no_variant_is_replaced(capsys):
    for count in (1, 2):
        assert irp(capsys, "variants", "triangle.json", "--count", count, "-o", "out").status == 0
    assert "nothing was written" in error_of(
        capsys, "variants", "triangle.json", "--count", 3, "--seed", 2, "-o", "out"
    )
    assert sorted(path.name for path in Path("out").iterdir()) == ["student-1.json", "student-2.json"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("variants triangle.json -o out", "either --students or --count"),
        ("variants triangle.json -o out --count 9999", "number of students"),
        ("variants triangle.json -o out --students twins.txt", "'ANN' on line 2 cannot be told from 'Ann'"),
        ("check triangle.json nobody --csv marks.csv", "no hand-in in nobody"),
        ("check triangle.json - in", "Standard input"),
        ("check triangle.json in --effort -1", "ffort"),
        ("check triangle.json in --csv nowhere/marks.csv", "does not exist"),
    ],
)
def test_bad_input_is_refused_at_once(capsys, arguments, cause):
    Path("twins.txt").write_text("Ann\nANN\n")
    Path("nobody").mkdir()
    assert cause in error_of(capsys, *arguments.split())
