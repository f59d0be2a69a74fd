"""The recorded suites, against figures that are worked out from their files in the plainest way."""

import csv
import json
import shlex
from dataclasses import replace
from itertools import pairwise
from statistics import fmean

import pytest

from irp.catalogue import Reference
from irp.charts.experiments.benchmark import gap_against_time
from irp.experiments.benchmark.headline import MA_SUITES, headline
from irp.experiments.benchmark.paper_tables import paper_tables
from irp.experiments.benchmark.recordings import LARGE_SUITES, RECORDED, recorded, suites
from irp.experiments.benchmark.rivals import Contest, standings_table
from irp.experiments.benchmark.set_tables import contradictions
from irp.experiments.benchmark.suite_tables import suite_tables
from irp.experiments.running.folders import folder_files, matches
from irp.experiments.running.records import Point
from irp.experiments.summary import Run
from irp.formats import save_instance
from irp.model import Parameters
from irp.model.generator import generate
from scripts.record_benchmarks import record as record_suite
from tests.experiments.fakes import record
from tests.support import triangle


def costs(suite, **cells):
    """Of the rows that have these cells, by file and seed."""
    with (RECORDED / f"{suite}.csv").open(encoding="utf-8-sig") as file:
        rows = [row for row in csv.DictReader(file) if cells.items() <= row.items()]
    return {(row["instance"], row["seed"]): float(row["cost"]) for row in rows}


def test_the_figure_for_100_customers_is_the_mean_over_three_seeds_and_says_so():
    table, runs = paper_tables(recorded(*LARGE_SUITES))[0], costs("ma-large-100")
    assert (len(runs), costs("ma-large-low", customers="100")) == (30, {})
    assert table.rows[1]["Our MA"] == f"{fmean(runs.values()):.2f}"
    assert "3 seeds on Large-100" in table.notes[0]


def test_the_headline_says_all_only_when_it_is_all():
    runs = recorded("ma-small")
    assert "on all 16 sets" in headline(runs)
    assert "on 0 of 16 sets" in headline([replace(run, record=replace(run.record, cost=1e6)) for run in runs])
    assert "19 sets" in headline(recorded(*MA_SUITES))


def test_a_neighbourhood_is_worth_what_its_absence_costs():
    [table], names = suite_tables("neighbourhoods"), "swap 2-opt or-opt customer group period"
    full, less = (costs("neighbourhoods", neighbourhoods=each) for each in (names, names.replace(" group", "")))
    changes = [100 * (less[run] / full[run] - 1) for run in full]
    row = next(row for row in table.rows if row["Switched off"] == "Re-plan a group")
    assert (row["Change in cost"], int(row["Dearer"])) == (f"{fmean(changes):.3f}%", sum(c > 0 for c in changes))


def test_a_dial_is_named_by_what_differs_from_the_first_settings():
    changed = [row["Changed"] for row in suite_tables("ga-operators")[0].rows]
    assert (*changed[:2], changed[-1]) == ("Nothing", "Crossover ox", "The paper's four operators")


def test_a_contest_goes_by_the_best_plans_so_far_once_every_file_has_one():
    def run(algorithm, least, *points):
        made = record(
            triangle(capacity=least), points[-1][1], parameters=Parameters(algorithm=algorithm, time_limit=30)
        )
        return Run(replace(made, curve=tuple(Point(0, *point) for point in points)), Reference(least, False, ""))

    ma = [run("ma", 100, (1, 120), (5, 102)), run("ma", 200, (2, 220))]
    contest = Contest.of([*ma, run("hair", 100, (0.1, 101)), run("hair", 200, (0.1, 400), (20, 200))], "ours")
    assert contest.verdict.endswith("HAIR 0.500% and MA 6.000%.")
    assert [row["Hits"] for row in standings_table({"": contest}).rows] == ["0/2", "1/2"]
    line = gap_against_time(contest)["data"][0]
    assert line["customdata"] == [None if at < 2 else pytest.approx(15 if at < 5 else 6) for at in line["x"]]


def test_no_recorded_run_contradicts_a_published_value():
    assert list(contradictions(recorded(*suites()))) == []


@pytest.mark.parametrize("suite", suites().values(), ids=suites())
def test_a_suites_commands_choose_the_files_that_it_has(suite, benchmarks):
    words = shlex.split(suite.commands[0])
    patterns = [word for flag, word in pairwise(words) if flag == "--match"] or ["*"]
    files = folder_files(benchmarks / words[2].partition("/")[2])
    assert {run.instance for run in suite.records} == {n for n in files if any(matches(n, each) for each in patterns)}


def test_a_suite_is_recorded_by_the_commands_in_its_note(tmp_path, monkeypatch):
    (tmp_path / "my files").mkdir()
    save_instance(generate(customers=4, periods=2), tmp_path / "my files" / "a.dat")
    monkeypatch.setenv("IRP_BENCHMARKS", str(tmp_path / "my files"))
    note = {"title": "A trial", "commands": ["irp bench $IRP_BENCHMARKS --match 'a*' --generations 2 --workers 1"]}
    (tmp_path / "trial.json").write_text(json.dumps(note))
    record_suite(suite := suites(tmp_path)["trial"], tmp_path / "scratch")

    assert [(run.instance, run.generations_run, run.curve) for run in suite.records] == [("a.dat", 2, ())]
    assert len(list((tmp_path / "scratch").rglob("*.json"))) == 1
    assert json.loads(suite.note.read_text()).keys() == {*note, "hardware", "date"}
