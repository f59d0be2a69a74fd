import csv
import json
import os
import signal
import subprocess
import sys
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

from irp.cli import main
from irp.experiments import batch
from irp.experiments.running.run_log import RunLog
from irp.formats import load_instance, save_instance
from irp.model.generator import generate

QUICK = ("--generations", "2", "--population", "4")


@pytest.fixture
def folder(tmp_path):
    for seed, name in enumerate(["a/n10.dat", "a/n5.dat", "b/n5.dat", ".hidden/n5.dat"]):
        (tmp_path / "files" / name).parent.mkdir(parents=True, exist_ok=True)
        save_instance(generate(customers=4, periods=3, seed=seed), tmp_path / "files" / name)
    return tmp_path / "files"


@pytest.fixture
def bench(folder, capsys, monkeypatch):
    """Runs the command in threads, which start faster than processes; the CSV lies among the instances."""

    def run(*options, where=folder):
        status = main(["bench", str(where), *QUICK, "--csv", str(folder / "runs.csv"), *map(str, options)])
        return status, *capsys.readouterr()

    with ThreadPoolExecutor(1) as executor:
        monkeypatch.setattr(batch, "run_jobs", partial(batch.run_jobs, executor=executor))
        yield run


def rows(folder, *columns):
    with (folder / "runs.csv").open(encoding="utf-8") as file:
        return sorted(tuple(row[column] for column in columns) for row in csv.DictReader(file))


def test_a_folder_is_run_with_those_below_it(bench, folder):
    status, out, err = bench("--runs", 2, "--seed", 7)
    assert (status, err) == (0, "")
    names = ["a/n10.dat", "a/n5.dat", "b/n5.dat"]
    assert rows(folder, "instance", "seed") == [(name, seed) for name in names for seed in "78"]
    assert out.index("a/n5.dat") < out.index("a/n10.dat") < out.index("| All")


@pytest.mark.parametrize(
    ("patterns", "names"), [(["n5.dat"], ["a/n5.dat", "b/n5.dat"]), (["b/*", "*10*"], ["a/n10.dat", "b/n5.dat"])]
)
def test_match_chooses_by_relative_path(bench, folder, patterns, names):
    bench(*(f"--match={pattern}" for pattern in patterns))
    assert rows(folder, "instance") == [(name,) for name in names]


def test_the_same_command_again_runs_nothing_and_prints_the_same(bench, folder):
    first, written = bench("--with-ga"), (folder / "runs.csv").read_bytes()
    assert bench("--with-ga") == first
    assert (folder / "runs.csv").read_bytes() == written
    assert rows(folder, "algorithm") == [("ga",)] * 3 + [("ma",)] * 3


def test_the_tables_cover_the_other_runs_in_the_csv(bench):
    bench("--algorithm", "ga")
    _, out, _ = bench()
    assert all(text in out for text in ("### GA, population 4", "### MA, population 4", "3 other runs"))


def test_kept_plans_pass_the_check_at_their_logged_cost(bench, folder, capsys):
    bench("--match", "b/*", "--policy", "ml", "--plans", folder / "plans")
    [path] = (folder / "plans").glob("b/n5.dat.ml.k1.ma.seed1.*.json")
    [(cost,)] = rows(folder, "cost")
    assert json.loads(path.read_text())["cost"]["total"] == pytest.approx(float(cost), abs=0.005)
    assert main(["check", str(folder / "b/n5.dat"), str(path), "--policy", "ml"]) == 0
    capsys.readouterr()
    assert bench("--policy", "ml", "--plans", folder / "plans")[2] == ""
    assert "no plan for 3 runs resumed" in bench("--policy", "ml", "--plans", folder / "elsewhere")[2]


def test_the_exact_method_proves_each_file(bench, folder):
    _, out, _ = bench("--algorithm", "exact", "--match", "b/*")
    assert rows(folder, "status", "bound") == [("optimal", *cost) for cost in rows(folder, "cost")]
    assert "Proven" in out


@pytest.mark.parametrize("place", ["files/reference.csv", "reference.csv"])
def test_a_reference_table_gives_the_lowest_cost_of_the_policy(bench, folder, place):
    bench("--match", "b/*")
    cost = RunLog(folder / "runs.csv").records[0].cost
    lines = ["File;Policy;COST;status", f"b/n5.dat;ou;{cost / 2:.9f};".replace(".", ",", 2).replace(",dat", ".dat")]
    lines += [f"b/n5.dat;ou;{cost};", "b/n5.dat;ml;1;", "a/n5.dat;ou;;infeasible", "gone.dat;ou;5;"]
    (folder.parent / place).write_text("\r\n".join(lines), encoding="utf-8-sig")
    status, out, _ = bench("--match", "b/*", "--reference", folder.parent / place)
    assert (status, "100.000%" in out) == (0, True)


def test_a_broken_file_is_named_and_the_rest_run(bench, folder):
    (folder / "broken.dat").write_text("3 oops")
    (folder / "best_known.csv").write_text("Fingerprint,Name,Cost\n")
    status, _, err = bench()
    assert (status, len(rows(folder, "cost"))) == (0, 3)
    assert [line.split(":")[0] for line in err.splitlines()] == ["Skipped broken.dat"]


def test_a_zip_is_run_like_a_folder(bench, folder, tmp_path):
    with zipfile.ZipFile(tmp_path / "set.zip", "w") as archive:
        archive.write(folder / "a/n5.dat", "set/n5.dat")
        archive.writestr("__MACOSX/set/._n5.dat", "noise")
    assert bench(where=tmp_path / "set.zip")[::2] == (0, "")
    assert rows(folder, "instance", "fingerprint") == [("set/n5.dat", load_instance(folder / "a/n5.dat").fingerprint)]


def test_a_fault_half_way_still_prints_what_finished(bench, folder, tmp_path):
    (tmp_path / "plans").mkdir()
    (tmp_path / "plans" / "b").write_text("in the way of the last plan")
    status, out, err = bench("--plans", tmp_path / "plans", "--workers", 1)
    assert (status, "a/n10.dat" in out, "Cannot create the folder" in err) == (2, True, True)
    assert len(rows(folder, "cost")) == 2


def test_no_plan_at_all_is_status_3(bench):
    status, out, err = bench("--capacity", 1)
    assert (status, err, "Infeasible" in out) == (3, "No run found a feasible plan.\n", True)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--match", "n6*"], "matches 'n6*'"),
        (["--runs", "0"], "number of runs"),
        (["--workers", "0"], "number of workers"),
        (["--reference", "{}/a/n5.dat"], "no table of references"),
        (["--reference", "{}/none.csv"], "Cannot read"),
        (["--csv", "{}/a/n5.dat"], "not a CSV file of runs"),
        (["--plans", "{}/a/n5.dat"], "Cannot create the folder"),
    ],
)
def test_bad_input_is_one_sentence_before_any_run(bench, folder, options, message):
    status, out, err = bench(*(option.format(folder) for option in options))
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err
    assert not (folder / "runs.csv").exists()


def test_a_missing_or_empty_folder_is_bad_input(bench, tmp_path):
    assert "There is no folder" in bench(where=tmp_path / "empty")[2]
    (tmp_path / "empty").mkdir()
    assert "There is no instance file" in bench(where=tmp_path / "empty")[2]


def test_a_public_set_appears_in_table_1(bench, benchmarks):
    _, out, _ = bench("--match", "*lowcost_H3/abs[12]n5.dat", where=benchmarks / "small")
    [row] = [line for line in out.splitlines() if line.startswith("| Small-5, T=3 ")]
    assert all(text in row for text in ("1418.76", "83.14", "(2/5)"))


@pytest.mark.skipif(os.name != "posix", reason="sends Ctrl-C to a process group")
def test_ctrl_c_keeps_what_finished(folder):
    save_instance(generate(customers=4, periods=3).replace(capacity=1), folder / "0-ends-at-once.dat")
    log = folder / "runs.csv"
    command = [sys.executable, "-m", "irp", "bench", folder, "--time-limit=9999", "--workers=2", f"--csv={log}"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, text=True, start_new_session=True, **pipes) as process:
        while process.poll() is None and not RunLog(log).records:
            time.sleep(0.05)
        os.killpg(process.pid, signal.SIGINT)
        try:
            out, err = process.communicate(timeout=120)  # it returns only once every worker has let go of the pipes
        finally:
            process.kill()
    assert process.returncode == 130
    assert err == f"Interrupted. 1 of 4 runs finished. They are in {log}: the same command resumes from there.\n"
    assert "0-ends-at-once.dat" in out
