import io
import json
from pathlib import Path

import pytest

from irp.formats import dimacs_solution, save_instance
from tests.cli.support import error_of, irp
from tests.formats.support import triangle_run
from tests.support import triangle


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_instance(triangle(), "triangle.json")
    Path("plan.txt").write_bytes(dimacs_solution(triangle_run()))


def test_the_challenges_example_is_priced(benchmarks, capsys):
    folder = benchmarks / "dimacs_solution"
    status, out, _ = irp(capsys, "check", folder / "S_abs5n5_test.dat", folder / "out_S_abs5n5_test.txt")
    assert status == 0
    assert "The plan is feasible.\n\nTotal cost          1609.84" in out
    assert "different total" not in out


def test_each_broken_rule_is_named_and_the_status_is_3(capsys):
    Path("plan.csv").write_text("period,customer,quantity\n2,1,25\n2,2,40\n")
    status, out, _ = irp(capsys, "check", "triangle.json", "plan.csv", "--capacity", 60)
    assert status == 3
    assert out.splitlines()[1:4] == [
        "The plan is infeasible, with 2 faults:",
        "  In period 2, vehicle 1 carries 65 but holds 60.",
        "  In period 2, Harbour gets 25 but needs 30 to be filled up.",
    ]
    verdict = json.loads(irp(capsys, "check", "triangle.json", "plan.csv", "--json").out)
    assert [(each["rule"], each["period"], each["node"]) for each in verdict["violations"]] == [("order_up_to", 2, 1)]
    assert irp(capsys, "check", "triangle.json", "plan.csv", "--policy", "ml").status == 0


def test_a_stated_total_is_compared_and_never_believed(capsys):
    out = irp(capsys, "check", "triangle.json", "plan.txt", "--no-initial-holding").out
    assert "Total cost          56.00" in out
    assert "The file states a different total, 70.00." in out


def test_the_plan_can_come_through_a_pipe(capsys, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(Path("plan.txt").read_bytes())))
    assert "70.00" in irp(capsys, "check", "triangle.json", "-").out


def test_a_plan_for_another_instance_is_bad_input(capsys):
    assert error_of(capsys, "check", "triangle.json", "plan.txt", "--periods", 4) == (
        "plan.txt: the plan has 3 periods, but the instance has 4."
    )
