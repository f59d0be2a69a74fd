"""As on Windows on ARM, which has neither PySCIPOpt nor Streamlit."""

import subprocess
import sys

import pytest

from irp.lessons.common.optimum import optimum
from irp.lessons.course import LESSONS
from irp.ui.background.housekeeping import end_all_work
from tests.cli.support import error_of
from tests.ui.support import notice, open_page

pytestmark = pytest.mark.slow

PROGRAM = """
import sys
sys.modules.update(pyscipopt=None, streamlit=None, pyarrow=None)
from irp import *
from irp.cli import main

bakery = load_sample("village-bakery")
for settings in ({"algorithm": "ga"}, {"algorithm": "ma"}, {"algorithm": "hair", "mip_nodes": 0}):
    save_result(solve(bakery.replace(policy="ml"), generations=3, **settings), "report.html")
assert len(simulate(bakery, days=3).days) == 3
assert main(["solve", "village-bakery", "--generations", "2", "--output", "plan.xlsx"]) == 0
assert main(["app"]) == 2
"""


@pytest.fixture
def no_scip(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyscipopt", None)
    optimum.cache_clear()
    yield
    end_all_work()


def test_the_searches_the_simulation_and_the_reports_work(tmp_path):
    done = subprocess.run([sys.executable, "-c", PROGRAM], cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.stderr.startswith("Error: The dashboard needs Streamlit, which is missing"), done.stderr
    assert done.returncode == 0


@pytest.mark.parametrize(
    ("command", "start"),
    [
        ("solve village-bakery --algorithm exact", "Proving an optimum needs the solver SCIP"),
        ("solve village-bakery --algorithm hair", "Unless its MIP nodes are 0, HAIR needs the solver SCIP"),
        ("bench sample_instances --algorithm exact", "Proving an optimum"),
        ("sweep village-bakery --algorithm hair --mip-nodes 0 --vary mip-nodes=0,5", "Unless its MIP nodes"),
    ],
)
def test_the_commands_that_need_it_say_so(no_scip, capsys, command, start):
    assert error_of(capsys, *command.split()).startswith(start)


def test_the_solve_page_says_so(no_scip):
    app = open_page(algorithm="hair")
    assert app.button("run").disabled
    assert "HAIR needs the solver SCIP" in app.warning[0].value
    assert "Proving an optimum needs the solver SCIP" in notice(open_page().button("prove").click().run())


@pytest.mark.parametrize("lesson", LESSONS)
def test_each_lesson_opens_or_says_so(no_scip, lesson):
    app = open_page("learn", lesson=lesson)
    needs_it = lesson in ("policies", "rivals", "shifts")
    assert ["the solver SCIP" in error.value for error in app.error] == [True] * needs_it
