import json
import signal
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import pytest

from irp import generate, solving
from irp.cli import progress
from irp.formats import load_instance, load_run, save_instance
from irp.model import Snapshot
from irp.model.greedy_plan import ONLY_GREEDY
from irp.search import compile_kernels
from tests.cli.support import error_of, irp
from tests.formats.support import DAT, TABLE, named
from tests.support import triangle

QUICK = ("--generations", 10, "--population", 10)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_instance(triangle(), "triangle.json")
    Path("table.csv").write_text(TABLE)


def during_the_run(monkeypatch, action):
    """Call `action(stop)` in the search's thread, at its first snapshot."""
    histories = solving.histories

    def interrupted(instance, parameters, *, stop, start):
        for history in histories(instance, parameters, stop=stop, start=start):
            if not history[-1].generation:
                action(stop)
            yield history

    monkeypatch.setattr(solving, "histories", interrupted)


def test_the_json_has_the_promised_shape_and_nothing_goes_to_standard_error(capsys):
    status, out, err = irp(capsys, "solve", "triangle.json", *QUICK, "--json")
    result = json.loads(out)
    assert (status, err, result["status"], result["generations"]) == (0, "", "feasible", 10)
    assert result["cost"] == {"total": 70, "transport": 12, "supplier_holding": 44, "customer_holding": 14}
    first, (route,), last = result["plan"]
    assert first == last == []
    assert sorted(route, key=str) == [{"customer": 1, "quantity": 30}, {"customer": 2, "quantity": 40}]
    assert result["seconds"] > 0


def test_the_text_shows_the_plan_and_keeps_names_as_they_are(capsys):
    save_instance(named("[red]Café\x1b[2J"), "odd.json")
    out = irp(capsys, "solve", "odd.json", *QUICK).out
    assert "Period 1: no deliveries" in out
    assert "[red]Café [2J (30)" in out
    assert "Total cost          70.00" in out


def test_the_first_public_instance_costs_its_published_optimum(benchmarks, capsys):
    out = irp(capsys, "solve", benchmarks / "small/Instances_lowcost_H3/abs1n5.dat").out
    assert "1281.68" in out
    assert "This equals the proven optimum." in out


def test_the_exact_method_adds_its_bound(capsys):
    result = json.loads(irp(capsys, "solve", "triangle.json", "--algorithm", "exact", "--json").out)
    assert (result["status"], result["cost"]["total"], result["bound"]) == ("optimal", 70, 70)


def test_every_flag_reaches_the_run(capsys):
    flags = "--policy ML --vehicles 2 --periods 4 --capacity 70 --no-initial-holding --round-distances --algorithm ga "
    flags += "--scope routes --pc 0.9 --pm 0.2 --pvns 0.3 --population 6 --generations 2 --time-limit 500 --seed 5 "
    flags += "--effort 70 --neighbourhoods swap,2-opt --restart-after 9 -o run.json"
    assert irp(capsys, "solve", "table.csv", *flags.split()).status == 0
    run = load_run("run.json")
    rules = {"policy": "ml", "vehicles": 2, "periods": 4, "capacity": 70, "initial_holding": False}
    assert run.instance == triangle(name="table", round_distances=True, **rules)
    given = ("ga", "routes", 0.9, 0.2, 0.3, 6, 2, 500, 70, 5, ("swap", "2-opt"), 9)
    assert tuple(vars(run.parameters).values())[: len(given)] == given


def test_a_sample_is_found_by_its_key_unless_a_file_has_that_name(capsys):
    assert "5 customers" in irp(capsys, "solve", "village-bakery", *QUICK).out
    Path("village-bakery").write_text(DAT)
    assert "2 customers" in irp(capsys, "solve", "village-bakery", *QUICK).out


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("triangle.json --pc 1.5", "Pc must be between 0 and 1, not 1.5."),
        ("triangle.json --pm nan", "Pm must be a finite number, not nan."),
        ("triangle.json --population 1", "Population must be between 2 and 1000, not 1."),
        ("triangle.json --neighbourhoods 3-opt", "A neighbourhood must be one of swap, 2-opt"),
        ("triangle.json --vehicles 0", "triangle.json: the number of vehicles must be between 1 and 50, not 0."),
        ("table.csv", "table.csv: a table needs the number of periods and the vehicle capacity"),
        ("table.csv --periods 3", "table.csv: a table needs the vehicle capacity, and this one does not say (use --ca"),
        ("missing.dat", "Cannot read missing.dat: no such file or directory."),
        ("village", "There is no file or sample called village: the samples are "),
        ("triangle.json -o no/run.json", "Cannot write no/run.json: the folder no does not exist."),
        ("triangle.json -o run.json -o run.pdf", "Cannot write run.pdf: its name must end in .json"),
        ("triangle.json -o ./triangle.json", "Cannot write triangle.json: it is the instance's own file."),
    ],
)
def test_bad_input_is_refused_before_the_search(arguments, expected, capsys, monkeypatch):
    monkeypatch.delattr(solving, "solve")
    assert error_of(capsys, "solve", *arguments.split()).startswith(expected)


def test_an_instance_without_a_plan_gives_status_3_and_the_reason(capsys):
    flags = ("--capacity", 5, "--json", "-o", "run.json", "-o", "plan.csv")
    status, out, err = irp(capsys, "solve", "triangle.json", *flags)
    result = json.loads(out)
    assert (status, result["status"], result["plan"], result["cost"]) == (3, "infeasible", None, None)
    assert "runs short in period 2" in err
    assert load_run("run.json").reason == result["reason"]
    assert not Path("plan.csv").exists()


def test_each_plan_file_checks_at_the_cost_of_the_run(capsys):
    names = ("run.json", "plan.csv", "plan.xlsx", "plan.txt")
    out = irp(capsys, "solve", "triangle.json", *QUICK, "--json", *(f"--output={name}" for name in names)).out
    Path("printed.json").write_text(out)
    for name in (*names, "printed.json"):
        status, out, _ = irp(capsys, "check", "triangle.json", name, "--json")
        assert (status, json.loads(out)["cost"]["total"]) == (0, 70)


def test_a_run_is_rescued_if_its_folder_goes_away(capsys, monkeypatch, tmp_path):
    Path("gone").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    during_the_run(monkeypatch, lambda stop: Path("gone").rmdir())
    status, out, err = irp(capsys, "solve", "triangle.json", *QUICK, "-o", "gone/run.json", "-o", "plan.csv")
    (rescued,) = tmp_path.glob("irp-run-*.json")
    assert (status, load_run(rescued).generations) == (2, 10)
    assert str(rescued) in err
    assert "Wrote plan.csv" in out


def test_the_instance_is_built_once_and_a_terminal_is_told(capsys, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    during_the_run(monkeypatch, lambda stop: monkeypatch.setattr("irp.formats.instances.saving.table_bytes", None))
    status, _, err = irp(capsys, "solve", "triangle.json", *QUICK, "--save-instance", "[red]copy.xlsx")
    assert (status, load_instance("[red]copy.xlsx")) == (0, triangle())
    assert "Preparing [red]copy.xlsx" in err


def test_ctrl_c_keeps_the_best_plan(capsys, monkeypatch):
    def press_ctrl_c(stop):
        time.sleep(0.2)  # lets the command start waiting
        signal.raise_signal(signal.SIGINT)

    during_the_run(monkeypatch, press_ctrl_c)
    status, out, _ = irp(capsys, "solve", "triangle.json", "--generations", 10**9, "-o", "run.json")
    assert status == 0
    assert "stopped by Ctrl-C" in out
    assert load_run("run.json").plan is not None


def test_a_run_without_a_limit_ends_in_time_and_says_so_beforehand(capsys, monkeypatch):
    monkeypatch.setattr(progress, "MOST_MINUTES", 0.05)
    monkeypatch.setattr(progress, "SETTLED_SECONDS", 0)
    compile_kernels()
    status, out, err = irp(capsys, "solve", "market-towns", "--vns-depth", 2000, "--pvns", 1, "--json")
    result = json.loads(out)
    assert (status, result["parameters"]["time_limit"], result["parameters"]["generations"]) == (0, None, 400)
    assert result["generations"] < 400
    assert err.count("0.05 minutes") == err.count("--generations 400") == 2
    assert "Ctrl-C" not in err


@pytest.mark.parametrize("limit", [("--generations", 300), ("--time-limit", 0.2, "--restart-after", 0)])
def test_a_limit_of_ones_own_replaces_ours(capsys, monkeypatch, limit):
    monkeypatch.setattr(progress, "MOST_MINUTES", 1e-6)
    _, out, err = irp(capsys, "solve", "triangle.json", *limit, "--json")
    result = json.loads(out)
    assert err == ""
    assert result["generations"] == 300 or result["seconds"] >= 0.2


def test_the_time_left_follows_the_pace_so_far():
    now = Snapshot(generation=100, seconds=30, progress=0.25, best=None)
    assert progress._seconds_left(now) == 90
    assert progress._seconds_left(replace(now, uncompiled=True)) is None
    assert progress._seconds_left(replace(now, generation=0, progress=0)) is None


def test_a_run_that_is_cut_short_says_that_its_plan_is_greedy(capsys):
    save_instance(generate(customers=300, periods=20, vehicles=3, seed=1), "large.json")
    status, out, err = irp(capsys, "solve", "large.json", "--time-limit", 1e-6, "--json")
    assert (status, json.loads(out)["greedy"], err.strip()) == (0, True, ONLY_GREEDY)


def test_a_terminal_gets_progress_on_standard_error(capsys, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    _, out, err = irp(capsys, "solve", "triangle.json", *QUICK, "--json")
    assert "Generation 10 of 10, best 70.00" in err
    assert json.loads(out)["generations"] == 10
