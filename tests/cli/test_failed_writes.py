"""A full disk keeps the old file, costs no finished work, and is told in one sentence."""

import errno
import json
import os
import subprocess
import sys
import tempfile
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path

import pytest

from irp import load_plan, save_driver_sheets, save_instance, save_result, solve, solving
from irp.formats import load_run
from tests.cli.support import error_of, irp
from tests.formats.support import refusal, triangle_run
from tests.support import triangle

resource = pytest.importorskip("resource")
pytestmark = [
    pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full"),
    pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning"),
]

SOLVE = ("solve", "triangle.json", "--generations", 60, "--population", 10, "--threads", 1)
SIMULATE = ("simulate", "triangle.json", "--strategy", "reorder", "--days", 20)
BATCH = ("--generations", 1, "--population", 4, "--workers", 1)
SWEEP = ("sweep", "triangle.json", "--vary", "pc=0,1", "--runs", 1, *BATCH)


@pytest.fixture(autouse=True)
def spare(tmp_path, monkeypatch):
    """The temporary folder."""
    monkeypatch.chdir(tmp_path)
    save_instance(triangle(), "triangle.json")
    (folder := tmp_path / "spare").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


@pytest.fixture(scope="module", autouse=True)
def compiled():
    solve(triangle(), generations=1)


@contextmanager
def files_of_at_most(size):
    """As `ulimit -f` does."""
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@contextmanager
def no_room_for(name):
    """The older file of that name must stay, and nothing else may be left."""
    Path(name).write_text("old")
    before = set(Path().rglob("*"))
    with files_of_at_most(10):
        yield
    assert (Path(name).read_text(), set(Path().rglob("*"))) == ("old", before)


@contextmanager
def full(redirect):
    with Path("/dev/full").open("w") as device, redirect(device):
        yield


@pytest.mark.parametrize(
    ("command", "name", "printed"),
    [
        *(((*SOLVE, "-o"), f"a.{end}", "Total cost") for end in ("xlsx", "json", "html", "csv", "history.csv", "txt")),
        ((*SOLVE, "--driver-sheets"), "a.html", "Total cost"),
        ((*SOLVE, "--save-instance"), "a.xlsx", "Total cost"),
        ((*SOLVE, "--capacity", 5, "--json", "-o"), "a.json", "infeasible"),
        *(((*SIMULATE, "-o"), f"a.{end}", "Fill rate") for end in ("xlsx", "json", "csv")),
        *((("generate", "--customers", 3, "--periods", 2, "-o"), f"a.{end}", "") for end in ("xlsx", "json", "csv")),
    ],
)
def test_a_command_keeps_the_old_file_and_prints_its_result(command, name, printed, capsys):
    with no_room_for(name):
        status, out, err = irp(capsys, *command, name)
    assert (status, err.splitlines()[0]) == (2, f"Error: Cannot write {name}: file too large.")
    assert printed in out and "Wrote" not in out and "saved" not in err


@pytest.mark.parametrize("name", ["a.xlsx", "a.json", "a.csv"])
def test_python_keeps_the_old_file(name):
    run = triangle_run()
    for save, what in ((save_result, run), (save_driver_sheets, run), (save_instance, run.instance)):
        with no_room_for(name):
            assert refusal(save, what, name) == f"Cannot write {name}: file too large."


def test_the_largest_form_of_the_run_that_fits_is_rescued(capsys, spare):
    size = 10**6
    for what in ("The whole run", "The run, without its replay,", "The plan"):
        with files_of_at_most(size):
            status, _, err = irp(capsys, *SOLVE, "-o", "report.html")
        (rescued,) = spare.iterdir()
        assert (status, err.splitlines()[1:]) == (2, [f"{what} is saved in {rescued} instead."])
        assert load_plan(rescued, triangle()) == triangle_run().plan
        assert what == "The plan" or load_run(rescued).generations == 60
        size = int(0.8 * rescued.stat().st_size)
        rescued.unlink()


def test_a_simulation_is_rescued(capsys, spare):
    Path("a.xlsx").symlink_to("/dev/full")
    status, _, err = irp(capsys, *SIMULATE, "-o", "a.xlsx")
    (whole,) = spare.iterdir()
    assert (status, len(json.loads(whole.read_text())["days"])) == (2, 20) and str(whole) in err
    with files_of_at_most(whole.stat().st_size // 2):
        irp(capsys, *SIMULATE, "-o", "a.xlsx")
    assert sorted(path.suffix for path in spare.iterdir()) == [".csv", ".json"]


def test_a_sweep_resumes_from_its_rescued_runs(capsys, spare):
    Path("a.html").symlink_to("/dev/full")
    status, out, err = irp(capsys, *SWEEP, "--report", "a.html")
    (rescued,) = spare.glob("irp-runs-*.csv")
    assert (status, err.splitlines()[0]) == (2, "Error: Cannot write a.html: no space left on device.") and out
    assert "2 are already in" in irp(capsys, *SWEEP, "--csv", rescued, "--dry-run").out


@pytest.mark.parametrize(
    ("command", "printed"),
    [((*SOLVE, "--json"), '"plan"'), (SIMULATE, "Fill rate"), (("check", "triangle.json", "plan.csv"), "Total cost")],
)
def test_what_cannot_be_printed_is_rescued(command, printed, capsys, spare):
    save_result(triangle_run(), "plan.csv")
    sentence = "Error: Cannot write to standard output: no space left on device.\n"
    with full(redirect_stdout):
        status, _, err = irp(capsys, *command)
    (rescued,) = spare.iterdir()
    assert (status, err) == (2, f"{sentence}The output is saved in {rescued} instead.\n")
    assert printed in rescued.read_text()
    with full(redirect_stdout), files_of_at_most(10):
        status, _, err = irp(capsys, *command)
    assert status == 2 and err.startswith(sentence) and printed in err


def test_a_run_is_rescued_even_if_nobody_can_be_told(capsys, spare):
    Path("a.csv").symlink_to("/dev/full")
    with full(redirect_stderr):
        assert irp(capsys, *SOLVE, "-o", "a.csv").status == 2
    assert load_run(*spare.iterdir()).plan


def test_a_pipe_that_nobody_reads_is_no_error():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [sys.executable, "-m", "irp", "--version"], stdout=writer, stderr=subprocess.PIPE, check=False
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


def test_no_room_for_the_compiled_search(capsys, monkeypatch):
    def compile_it(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(solving, "histories", compile_it)
    assert error_of(capsys, *SOLVE).endswith("the compiled search: no space left on device.")
