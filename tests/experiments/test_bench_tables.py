from dataclasses import replace

import pytest

from irp.algorithms.labels import settings_label
from irp.catalogue import Reference
from irp.catalogue.paper import LARGE_SETS, SMALL_SETS
from irp.catalogue.references import known_references
from irp.experiments.benchmark.gap_csv import csv_with_gaps
from irp.experiments.benchmark.paper_tables import INCOMPLETE, paper_tables
from irp.experiments.benchmark.scores import score
from irp.experiments.benchmark.set_tables import set_table, set_tables, verdict
from irp.experiments.running.records import Job, record_result
from irp.experiments.table import Table
from irp.model import Parameters, Policy
from irp.solving import solve
from tests.experiments.fakes import record
from tests.experiments.invented import MOST_MOVES, public_records
from tests.support import triangle

FIVE, FIFTY = SMALL_SETS[0].public_set, LARGE_SETS[0].public_set
KNOWN = {triangle().fingerprint: Reference(100, True, "a book")}


def test_table_1_has_our_ga_and_ma_beside_the_papers():
    runs = public_records(FIVE, "0%") + public_records(FIVE, 1500.0, parameters=Parameters(algorithm="ga"), seconds=1.0)
    [table] = paper_tables(runs)
    assert table.rows[0] == {
        **{"Set": "Small-5, T=3", "Optimum": "1418.76", "HAIR": "1418.76"},
        **{"Paper GA": "1418.76", "Paper GA (s)": "71.95", "Paper MA": "1418.76", "Paper MA (s)": "83.14"},
        **{"Our GA": "1500.00", "Our GA (s)": "1.00", "Our GA to best (s)": "0.50"},
        **{"Our MA": "1418.76", "Our MA (s)": "2.00", "Our MA to best (s)": "0.50"},
    }
    assert (len(table.rows), table.rows[1]["Our MA"]) == (16, "")
    assert INCOMPLETE not in table.notes


def test_the_large_sets_fill_tables_2_and_3():
    second, third = paper_tables(public_records(FIFTY, 10400.0))
    assert [second.rows[0][name] for name in ("HAIR", "Paper MA (s)", "Our MA")] == ["10513.07", "2520", "10400.00"]
    assert [third.rows[0][name] for name in ("Paper MA to best (s)", "Our MA to best (s)")] == ["1860", "0.50"]


def test_a_set_with_a_file_missing_or_unsolved_is_marked():
    first, *others = public_records(FIVE, 1000.0)
    for runs in (others, [replace(first, cost=None, status="not_found"), *others]):
        [table] = paper_tables(runs)
        assert table.rows[0]["Our MA"] == "1000.00 (4/5)"
        assert INCOMPLETE in table.notes
    assert set_table("", others, {}).rows[0]["Files"] == "4 of 5"


def test_other_settings_are_never_averaged_together():
    runs = public_records(FIVE, 1500.0) + public_records(FIVE, 1600.0, parameters=Parameters(time_limit=5))
    [table] = paper_tables(runs)
    assert (table.rows[0]["Our MA #1"], table.rows[0]["Our MA #2"]) == ("1500.00", "1600.00")
    assert [table.title for table in set_tables(runs, {})] == ["MA, default parameters", "MA, time limit 5 s"]


def test_sets_that_the_paper_lacks_are_summed_up_too():
    runs = public_records(FIVE._replace(holding="high"), "1%") + public_records(FIVE._replace(policy=Policy.ML), "0%")
    assert paper_tables(runs) == []
    rows = set_table("", runs, known_references()).rows
    assert [(row["Set"], row["Mean gap"], row["Hits"]) for row in rows] == [
        ("Small-5, T=3, high cost", "1.000%", "0/5"),
        ("Small-5, T=3, low cost, ML", "0.000%", "5/5"),
        ("All", "0.500%", "5/10"),
    ]


def test_each_file_weighs_the_same_however_many_runs_it_has():
    result = score([record(cost=100.0), record(cost=110.0), record(triangle(vehicles=2), 205.0)], KNOWN)
    assert (result.cost, result.gap, result.worst_gap, result.hits, result.compared) == (155, 5, 10, 1, 2)
    assert result.reference is None


def test_runs_without_a_plan_are_counted():
    runs = [record(), record(cost=None), record(cost=None, status="failed"), record(cost=None, status="infeasible")]
    row = set_table("", runs, KNOWN).rows[0]
    assert (row["No plan"], row["Infeasible"], row["Hits"], row["Mean cost"]) == ("2", "1", "1/4", "100.00")


def test_the_exact_method_shows_proofs_and_open_gaps():
    exact = Parameters(algorithm="exact")
    runs = [record(parameters=exact, status="optimal", bound=100.0), record(parameters=exact, bound=90.0)]
    row = set_table("", runs, KNOWN).rows[0]
    assert (row["Proven"], row["Cost above bound"]) == ("1/2", "5.000%")


@pytest.mark.parametrize(
    ("outcome", "remark"),
    [({"cost": 99.0}, "below the proven optimum of 100.00"), ({"bound": 101.0}, "above the reference cost of 100.00")],
)
def test_a_result_that_contradicts_its_reference_is_pointed_out(outcome, remark):
    assert remark in set_table("", [record(**outcome)], KNOWN).markdown()


def test_settings_are_named_by_what_differs():
    parameters = Parameters(scope="routes", pvns=0.5, generations=9, neighbourhoods=MOST_MOVES, seed=4)
    assert settings_label(parameters) == "MA, scope routes, Pvns 0.5, 9 generations, VNS moves without group"


def test_markdown_is_aligned_and_a_name_stays_in_its_cell():
    table = Table("Title", [{"Set": "a|b\x1b", "Empty": "", "Cost": "1.50"}], ["A note."])
    assert table.markdown() == "### Title\n\n| Set   | Cost |\n| ----- | ---: |\n| a\\|b  | 1.50 |\n\nA note."


def test_the_verdict_and_the_download_give_the_gaps():
    known = record_result(Job(triangle(), Parameters()), solve(triangle(), generations=1))
    runs = [replace(known, cost=110.0, parameters=Parameters(algorithm="ga")), replace(known, cost=101.0)]
    references = {known.fingerprint: Reference(100.0, False, "invented")}
    assert verdict(runs, references) == "Mean gap to the best known costs: MA 1.00%, GA 10.00%."
    assert verdict(runs, {}) == ""
    assert csv_with_gaps(runs, references).decode().splitlines()[1].endswith(",100.00,10.000")
    assert csv_with_gaps(runs, {}).decode().splitlines()[1].endswith(f"{known.fingerprint},,")
