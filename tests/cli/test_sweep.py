import csv
import json

import pytest

from irp.catalogue import SAMPLE_FOLDER, sample
from irp.cli import main
from irp.formats import save_instance
from irp.solving import solve
from tests.support import triangle

SMALL = ["--generations", "12", "--population", "8", "--workers", "1"]


def rows_of(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def test_prints_the_table_and_the_conclusion_and_resumes_from_its_csv(tmp_path, capsys):
    log = tmp_path / "runs.csv"
    command = ["sweep", "market-towns", "--vary", "scope=routes,full", "--runs", "5", "--csv", str(log), *SMALL]
    assert main(command) == 0
    printed = capsys.readouterr()
    lines = printed.out.splitlines()
    assert printed.err == ""
    assert lines[0] == "### 2 settings × 5 seeds = 10 runs"
    assert lines[2].replace("|", "").split()[:6] == ["Setting", "Runs", "Best", "Mean", "95%", "interval"]
    assert lines[-1].startswith("Scope full clearly beats Scope routes (")

    rows = rows_of(log)
    alone = solve(sample("market-towns").instance, generations=12, population=8, seed=5)
    assert [(row["scope"], row["seed"]) for row in rows[-2:]] == [("routes", "5"), ("full", "5")]
    assert float(rows[-1]["cost"]) == pytest.approx(alone.cost.total)

    assert main(command) == 0
    assert capsys.readouterr().out == printed.out
    assert rows_of(log) == rows
    assert main([*command, "--runs", "6", "--dry-run"]) == 0
    assert "12 runs, of which 10 are already in" in capsys.readouterr().out


def test_two_parameters_on_two_instances_one_of_which_has_no_plan(tmp_path, capsys):
    save_instance(triangle(capacity=1), tmp_path / "stuck.json")
    varied = ["--vary", "pc=0,1", "--vary", "neighbourhoods=all,swap+2-opt"]
    assert main(["sweep", "village-bakery", str(tmp_path / "stuck.json"), *varied, "--runs", "2", *SMALL]) == 0
    out = capsys.readouterr().out
    assert "4 settings × 2 seeds × 2 instances = 16 runs" in out
    assert "Pc 1 with Neighbourhoods 'swap+2-opt'" in out
    assert "No plan" in out


def test_a_dry_run_only_estimates(tmp_path, capsys):
    log = tmp_path / "runs.csv"
    options = ["--time-limit", "60", "--runs", "30", "--workers", "1", "--csv", str(log), "--dry-run"]
    assert main(["sweep", "village-bakery", "--vary", "pm=0,1", *options]) == 0
    assert capsys.readouterr().out == "2 settings × 30 seeds = 60 runs: about 60 minutes.\n"
    assert not log.exists()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ([], "--vary"),
        (["--vary", "pc=0,1", "--setting", "ga"], "either --vary"),
        (["--setting", "Mine:quickest"], "but not 'quickest'"),
        (["--setting", "Mine:missing.json"], "Cannot read missing.json"),
        (["--setting", str(SAMPLE_FOLDER / "two-vans.json")], "holds no settings"),
        (["--setting", "ga", "--latex", __file__], "it is a file"),
        (["--vary", "speed=1,2"], "but not 'speed'"),
        (["--vary", "pc=0,1", "--runs", "0"], "number of runs"),
        (["--vary", "pc=0,1", "--target", "-1"], "The target"),
        (["--vary", "pc=0,1", "--workers", "0"], "number of workers"),
        (["--vary", "pc=0,1", "--workers", "0", "--dry-run"], "number of workers"),
    ],
)
def test_bad_input_is_one_line_and_status_2(options, message, capsys):
    assert main(["sweep", "village-bakery", *options]) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert message in printed.err


@pytest.mark.slow
def test_named_settings_on_a_folder_end_in_tables_and_charts_for_print(tmp_path, capsys):
    for part, capacity in (("a", 80), ("b", 90)):
        (tmp_path / "family" / part).mkdir(parents=True)
        save_instance(triangle(capacity=capacity), tmp_path / "family" / part / "net.json")
    tuned = {"best": {"pc": 0.9}, "baseline": {"pc": 0.5, "vns_depth": 0, "effort": 9, "seed": 4}}
    (tmp_path / "tuned.json").write_text(json.dumps(tuned), encoding="utf-16")  # as PowerShell redirects it
    settings = ["--setting", "GA:ga", "--setting", "paper", "--setting", f"Mine:{tmp_path / 'tuned.json'}"]
    files = ["--csv", str(tmp_path / "runs.csv"), "--latex", str(tmp_path / "print")]
    assert main(["sweep", str(tmp_path / "family"), *settings, *files, "--runs", "1", *SMALL]) == 0
    out = capsys.readouterr().out
    assert "Mine: MA, Pc 0.9, population 8, 12 generations, VNS depth 0." in out
    assert all(words in out for words in ("| family/b/net.json |", "What to expect on new instances"))
    assert [row["algorithm"] for row in rows_of(tmp_path / "runs.csv")] == ["ga", "ma", "ma"] * 2
    assert "Instance & Reference & GA & paper & Mine" in (tmp_path / "print" / "table-instances.tex").read_text(
        encoding="utf-8"
    )
