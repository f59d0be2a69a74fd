"""The manual's commands and example files do what the manual says."""

import re
import shlex
from pathlib import Path

import pytest
import typer
from streamlit.web import cli as streamlit

from irp import load_plan
from irp.cli import cli
from irp.formats import load_instance
from irp.model import evaluate
from tests.cli.support import irp
from tests.support import triangle

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "docs" / "examples"
FORMATS = (ROOT / "docs" / "formats.md").read_text(encoding="utf-8")
MANUAL = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))))


def test_the_files_shown_are_the_files_in_the_folder():
    shown = dict(re.findall(r"```\w+ examples/(\S+)\n(.*?)```", FORMATS, re.DOTALL))
    assert len(shown) == 7
    assert shown == {name: (EXAMPLES / name).read_text(encoding="utf-8") for name in shown}


@pytest.mark.filterwarnings("ignore::irp.InputWarning")
def test_the_example_files_hold_what_they_seem_to():
    assert load_instance(EXAMPLES / "triangle.json").fingerprint == triangle().fingerprint
    assert load_instance(EXAMPLES / "triangle.dat", round_distances=False).fingerprint == triangle().fingerprint
    for name in ("triangle-plan.csv", "triangle-plan.txt"):
        assert evaluate(triangle(), load_plan(EXAMPLES / name, triangle())).cost.total == pytest.approx(70)
    cafes = load_instance(EXAMPLES / "cafes.csv")
    assert (cafes.periods, cafes.capacity, cafes.cost_per_km, cafes.supplier.y) == (3, 60, 1.4, 45.764)
    assert cafes.customers[0].demand == (10, 12.5, 15)


@pytest.mark.parametrize("block", re.findall(r"```sh\n(irp .*?)```", MANUAL, re.DOTALL), ids=lambda b: b[:50])
def test_each_command_succeeds(block, tmp_path, monkeypatch, capsys):
    for folder in ("docs", "sample_instances"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(streamlit, "_main_run", lambda *_, **__: None)  # a server would never return
    for line in block.splitlines():
        program, *arguments = shlex.split(line.replace("--runs 10 ", "--runs 1 "), comments=True)  # spare the seeds
        status, _, err = irp(capsys, *arguments)
        assert (program, status, re.sub(r"(?m)^Note on docs/examples/.*\n", "", err)) == ("irp", 0, "")


def parameters():
    return [each for command in typer.main.get_command(cli).commands.values() for each in command.params]


def test_every_flag_has_help():
    assert [each.name for each in parameters() if not each.help] == []


def test_every_flag_that_the_manual_names_exists():
    flags = {flag for each in parameters() for flag in (*each.opts, *each.secondary_opts)}
    named = set(re.findall(r"`(--[a-z-]*[a-z])[ `]", MANUAL))
    assert "--policy" in named and named <= flags
