from itertools import pairwise

from irp.catalogue.references import known_references
from irp.experiments.benchmark.recorded_tables import DIAL_SUITES, PAPER_SUITES, suite_table
from irp.experiments.benchmark.recordings import load_recordings
from irp.experiments.benchmark.set_tables import contradictions
from irp.experiments.benchmark.suites import SUITES, Suite
from irp.experiments.running.folders import folder_files, matches
from irp.formats import save_instance
from irp.model.generator import generate
from scripts import record_benchmarks
from tests.experiments.invented import invented_recordings

INVENTED = invented_recordings()
REFERENCES = known_references()


def test_a_neighbourhood_is_worth_what_its_absence_costs():
    rows = suite_table(INVENTED["neighbourhoods"], REFERENCES).rows
    assert [(row["Switched off"], row["Change in cost"], row["Dearer"]) for row in rows] == [
        ("Nothing", "0.000%", "0"),
        ("Re-plan a group", "3.000%", "5"),
    ]


def test_a_dial_is_named_by_what_differs_from_the_first_settings():
    rows = suite_table(INVENTED["ga-operators"], REFERENCES).rows
    assert [(row["Changed"], row["Mean gap"]) for row in rows] == [
        ("Nothing", "2.000%"),
        ("Crossover ox", "4.000%"),
        ("The paper's four operators", "18.000%"),
    ]


def test_every_name_of_a_suite_is_one():
    assert {*PAPER_SUITES, *DIAL_SUITES} <= set(SUITES) == set(INVENTED)


def test_no_recorded_run_contradicts_a_published_value():
    records = [record for found in load_recordings().values() for record in found.records]
    assert list(contradictions(records, REFERENCES)) == []


def patterns(suite):
    return [word for flag, word in pairwise(suite.commands()[0]) if flag == "--match"]


def test_the_suites_choose_the_files_that_they_name(benchmarks):
    files = {folder: folder_files(benchmarks / folder) for folder in {suite.folder for suite in SUITES.values()}}
    counts = [
        sum(any(matches(name, pattern) for pattern in patterns(suite) or ["*"]) for name in files[suite.folder])
        for suite in SUITES.values()
    ]
    assert counts == [160, 20, 10, 30, 50, 80, 50, 160, 30, 160, 12, 60, 20, 80, 30, 10, 160, 160, 24, 369]


def test_a_suite_is_recorded_with_its_command_and_shown(tmp_path, monkeypatch, capsys):
    (tmp_path / "small").mkdir()
    save_instance(generate(customers=4, periods=2), tmp_path / "small" / "a.dat")
    monkeypatch.setenv("IRP_BENCHMARKS", str(tmp_path))
    monkeypatch.setitem(SUITES, "routes", Suite("routes", "A trial", "small", ("a*",), ("--generations 2",)))
    record_benchmarks.run(["routes"], workers=1, scratch=tmp_path / "scratch", recorded=tmp_path / "out")

    [found] = load_recordings(tmp_path / "out").values()
    assert found.commands == ["irp bench $IRP_BENCHMARKS/small --match 'a*' --generations 2 --workers 1"]
    assert [(run.instance, run.generations_run, run.curve) for run in found.records] == [("a.dat", 2, ())]
    assert len(list((tmp_path / "scratch").rglob("*.json"))) == 1
    capsys.readouterr()
    record_benchmarks.show(recorded=tmp_path / "out")
    shown = capsys.readouterr().out
    assert all(text in shown for text in ("### A trial", f"{found.records[0].cost:.2f}", found.hardware))
