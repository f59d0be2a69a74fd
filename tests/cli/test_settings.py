import json
import shutil

from irp.experiments.running.run_log import RunLog
from irp.formats import save_instance
from irp.version import VERSION
from tests.cli.support import irp
from tests.experiments.fakes import FIRST_RUNS
from tests.support import triangle

SOLVE = ("solve", "village-bakery", "--generations", 1)


def test_solve_uses_every_core_unless_told_otherwise(capsys, monkeypatch):
    monkeypatch.setattr("irp.cli.solve.local_cores", lambda: 3)
    assert json.loads(irp(capsys, *SOLVE, "--json").out)["parameters"]["threads"] == 3
    chosen = {"threads": 1, "vns_depth": 2, "crossover": "ox", "replacement": "family", "selection": "uniform"}
    flags = [word for name, value in chosen.items() for word in (f"--{name.replace('_', '-')}", value)]
    assert chosen.items() <= json.loads(irp(capsys, *SOLVE, *flags, "--json").out)["parameters"].items()


def test_solve_names_its_operators_and_the_papers_parts(capsys):
    out = " ".join(irp(capsys, *SOLVE, "--preset", "as-printed", "--vns-depth", 3, "--threads", 1).out.split())
    assert "depth 3, on 1 thread Settings: Pc 0.5," in out
    assert "Operators: order crossover, swap mutation, uniform selection, family repl" in out
    assert "From the paper: the fixed schedule," in out


def test_a_bench_keeps_the_first_releases_rows_and_runs_them_again(tmp_path, capsys):
    save_instance(triangle(), tmp_path / "triangle.json")
    log = shutil.copy(FIRST_RUNS, tmp_path / "runs.csv")
    command = ("bench", tmp_path, "--preset", "paper", "--generations", 5, "--workers", 1, "--csv", log)
    status, out, err = irp(capsys, *command)
    assert (status, err.count("\n")) == (0, 1), err
    assert "has 3 runs of another version" in err
    assert sum(line.startswith("### MA") for line in out.splitlines()) == 1
    *old, new = RunLog(log).records
    assert (old, new.version) == (RunLog(FIRST_RUNS).records, VERSION)
    assert irp(capsys, *command) == (0, out, err)
