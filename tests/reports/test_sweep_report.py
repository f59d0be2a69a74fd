import base64
import html
import re
import shlex
from pathlib import Path

import pytest

from irp.catalogue import sample
from irp.cli import main
from irp.experiments.conclusion import conclusion
from irp.experiments.findings import findings_of
from irp.experiments.running.run_log import RunLog
from irp.experiments.running.runner import run_jobs
from irp.experiments.summary import DEFAULT_TARGET
from irp.experiments.sweeps.axes import parse_axis
from irp.experiments.sweeps.named import Named, parse_named
from irp.experiments.sweeps.sweep import Sweep
from irp.model import Parameters
from irp.reports.commands import sweep_command
from irp.reports.sweep_report import sweep_report
from irp.reports.words import paper_credits
from tests.cli.support import error_of
from tests.experiments.sweeps import findings_from
from tests.ui.support import HOSTILE, hostile_triangle

BAKERY = sample("village-bakery").instance


@pytest.mark.parametrize(
    "instances", [(BAKERY.replace(policy="ml", initial_holding=False),), (BAKERY, hostile_triangle())], ids=len
)
@pytest.mark.slow
def test_its_command_and_its_files_make_the_same_runs(instances, tmp_path, monkeypatch):
    base = Parameters(generations=2, population=4, pm=1 / 3, seed=7)
    axes = parse_axis("vns_depth=0,1"), parse_axis("neighbourhoods=none,swap+2-opt")
    sweep = Sweep(instances=instances, axes=axes, runs=2, base=base)
    records = run_jobs(sweep.jobs(), workers=1)
    page = sweep_report(sweep, findings_of(sweep, records))
    assert HOSTILE[0] not in page

    monkeypatch.chdir(tmp_path)
    for name, data in re.findall(r'download="(.*?)" href="data:.*?;base64,(.*?)"', page):
        Path(name).write_bytes(base64.b64decode(data))
    command = shlex.split(html.unescape(re.search("<pre><code>(irp sweep .*)</code>", page)[1]))
    assert main([*command[1:], "--workers", "1", "--csv", "again.csv", "--report", "again.html"]) == 0
    expected = {(run.fingerprint, run.parameters): pytest.approx(run.cost) for run in records}
    for table in ("sweep.csv", "again.csv"):
        assert {(run.fingerprint, run.parameters): run.cost for run in RunLog(Path(table)).records} == expected
    assert "To repeat it" in Path("again.html").read_text(encoding="utf-8")


def test_its_command_holds_named_settings_and_nothing_that_a_shell_would_read():
    named = (Named.of("Mine; $(ls) & 'yours'", {"pc": 1 / 3, "neighbourhoods": "swap+group"}), Named.of("é", "hair"))
    command, _ = sweep_command(Sweep(instances=(BAKERY,), named=named, runs=2), DEFAULT_TARGET)
    texts = re.findall(r"--setting (\S+)", command)
    assert [text.partition(":")[0] for text in texts] == ["Mine-ls-yours", "é"]
    assert [parse_named(text).changes for text in texts] == [each.changes for each in named]


def test_it_says_which_parts_are_the_papers_only_of_settings_that_follow_the_paper():
    def credits(*words):
        return paper_credits(Sweep(instances=(BAKERY,), named=tuple(map(parse_named, words)), runs=1))

    assert credits("default", "shallow", "hair") == []
    assert [words.partition(".")[0] for words in credits("default", "paper")] == ["paper"]


def test_it_has_the_statistics_and_says_when_it_was_cut_short():
    findings = findings_from({0: [10, 11, 12, 11], 1: [20, 21, 22, 21]})
    page = html.unescape(sweep_report(findings.experiment, findings))
    assert all(text in page for text in (conclusion(findings), "95% interval", "8 of its runs are in this report"))


def test_a_report_that_cannot_be_written_is_refused_before_any_run(tmp_path, capsys):
    nowhere = tmp_path / "missing" / "report.html"
    assert "missing" in error_of(capsys, "sweep", "village-bakery", "--vary", "pc=0,1", "--report", nowhere)
    sweep, page = ("sweep", "village-bakery", "--vary", "pc=0,1", "--report"), tmp_path / "a.html"
    assert "the report must end in .html" in error_of(capsys, *sweep, tmp_path / "a.tex")
    assert "two different things" in error_of(capsys, *sweep, page, "--csv", page)
