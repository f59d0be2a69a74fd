import json
from pathlib import Path

import pytest

from irp import load_plan, save_instance, solve
from tests.cli.support import error_of, irp
from tests.support import triangle

EVERY_DAY = "Day,Route\n1,Harbour - Mill\n2,Harbour - Mill\n3,Harbour - Mill\n"
SOLVE = ("solve", "triangle.json", "--start", "today.csv", "--generations", 3, "--threads", 1)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_instance(triangle(), "triangle.json")
    Path("today.csv").write_text(EVERY_DAY)


def test_check_works_out_the_quantities_and_says_so(capsys):
    status, out, err = irp(capsys, "check", "triangle.json", "today.csv")
    assert (status, "The plan is feasible." in out, "no quantities, so they were worked out" in err) == (0, True, True)


def test_the_saving_is_given_against_the_start(capsys):
    before = json.loads(irp(capsys, "check", "triangle.json", "today.csv", "--json").out)["cost"]
    after = json.loads(irp(capsys, *SOLVE, "--json").out)
    assert after["start"] == {"feasible": True, "cost": before}
    assert after["saving"] == pytest.approx(before["total"] - after["cost"]["total"])
    assert after["saving"] > 0
    assert f"This saves {after['saving']:.2f} (" in irp(capsys, *SOLVE, "-o", "best.csv").out
    assert "Nothing cheaper than the start was found." in irp(capsys, *SOLVE, "--start", "best.csv").out
    assert solve(triangle(), start=load_plan("best.csv", triangle()), generations=1).saving == 0


def test_a_broken_start_gives_no_saving_and_its_locks_are_kept_and_written(capsys):
    Path("today.csv").write_text("period,name,locked\n3,Harbour,yes\n2,Mill,forbidden\n")
    status, out, _ = irp(capsys, *SOLVE, "-o", "best.csv")
    assert (status, "so no saving is given" in out) == (0, True)
    best = load_plan("best.csv", triangle())
    visits = {(t, stop.customer) for t, _, stop in best.stops()}
    assert (best.locks.kept, best.locks.forbidden, visits & {(2, 1), (1, 2)}) == ({(2, 1)}, {(1, 2)}, {(2, 1)})


def test_a_start_that_does_not_fit_is_refused_by_name(capsys):
    Path("today.csv").write_text("When,Route,Van\n1,Harbour - Mill,A\n")
    assert "--start-column period=When" in error_of(capsys, *SOLVE)
    Path("today.csv").write_text('{"plan": [[]]}')
    assert error_of(capsys, *SOLVE).startswith("today.csv: the plan has 1 period")


def test_locks_that_leave_no_plan_are_named_with_one_to_lift(capsys):
    Path("today.csv").write_text("period,name,locked\n1,Mill,forbidden\n2,Mill,forbidden\n")
    status, _, err = irp(capsys, *SOLVE)
    assert (status != 0, "These locks leave no plan: no visit to Mill in periods 1 and 2." in err) == (True, True)
    assert "  Lifting this lock: no visit to Mill in period 2\n" in err
