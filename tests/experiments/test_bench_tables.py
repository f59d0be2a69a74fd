import csv
from dataclasses import replace

import pytest

from irp.algorithms.labels import settings_label
from irp.catalogue import Reference
from irp.catalogue.paper import LARGE_SETS, SMALL_SETS
from irp.catalogue.public_sets import PUBLIC_SETS
from irp.catalogue.references import known_references
from irp.experiments.benchmark.paper_tables import INCOMPLETE, paper_tables
from irp.experiments.benchmark.set_tables import by_setting, csv_with_gaps, mean_gaps, set_table
from irp.experiments.summary import Summary, measured
from irp.experiments.table import Table
from irp.model import Neighbourhood, Parameters, Policy
from tests.experiments.fakes import record
from tests.support import triangle

MOST_MOVES = tuple(move for move in Neighbourhood if move is not Neighbourhood.GROUP)
FIVE, FIFTY = SMALL_SETS[0].public_set, LARGE_SETS[0].public_set
KNOWN = {triangle().fingerprint: Reference(100, True, "a book")}


def public_runs(known, cost, **outcome):
    """A run on each file of a public set, without the files themselves. `cost` is a number, or a gap as "1%"."""
    with PUBLIC_SETS.open(encoding="utf-8") as file:
        members = [row[0] for row in csv.reader(file) if row[1:] == list(map(str, known))]
    references = known_references()
    costs = [references[key].cost * (1 + float(cost[:-1]) / 100) if isinstance(cost, str) else cost for key in members]
    records = (replace(record(cost=each, **outcome), fingerprint=key) for key, each in zip(members, costs, strict=True))
    return measured(records, references)


def table_of(*records):
    return set_table(Summary("", tuple(measured(records, KNOWN))))


def test_table_1_has_our_ga_and_ma_beside_the_papers():
    runs = public_runs(FIVE, "0%") + public_runs(FIVE, 1500.0, parameters=Parameters(algorithm="ga"), seconds=1.0)
    [table] = paper_tables(runs)
    assert table.rows[0] == {
        **{"Set": "Small-5, T=3", "Optimum": "1418.76", "Published HAIR": "1418.76"},
        **{"Paper GA": "1418.76", "Paper GA (s)": "71.95", "Paper MA": "1418.76", "Paper MA (s)": "83.14"},
        **{"Our GA": "1500.00", "Our GA (s)": "1.00", "Our GA to best (s)": "0.50"},
        **{"Our MA": "1418.76", "Our MA (s)": "2.00", "Our MA to best (s)": "0.50"},
    }
    assert (len(table.rows), table.rows[1]["Our MA"]) == (16, "")
    assert INCOMPLETE not in table.notes


def test_the_large_sets_fill_tables_2_and_3():
    second, third = paper_tables(public_runs(FIFTY, 10400.0))
    assert [second.rows[0][name] for name in ("Published HAIR", "Paper MA (s)", "Our MA")] == [
        "10513.07",
        "2520",
        "10400.00",
    ]
    assert [third.rows[0][name] for name in ("Paper MA to best (s)", "Our MA to best (s)")] == ["1860", "0.50"]


def test_a_set_with_a_file_missing_or_unsolved_is_marked():
    first, *others = public_runs(FIVE, 1000.0)
    for runs in (others, [replace(first, record=replace(first.record, cost=None)), *others]):
        [table] = paper_tables(runs)
        assert table.rows[0]["Our MA"] == "1000.00 (4/5)"
        assert INCOMPLETE in table.notes
    assert set_table(Summary("", others)).rows[0]["Files"] == "4 of 5"


def test_other_settings_are_never_averaged_together():
    runs = public_runs(FIVE, 1500.0) + public_runs(FIVE, 1600.0, parameters=Parameters(time_limit=5))
    [table] = paper_tables(runs)
    assert (table.rows[0]["Our MA #1"], table.rows[0]["Our MA #2"]) == ("1500.00", "1600.00")
    assert [each.label for each in by_setting(runs)] == ["MA, default parameters", "MA, time limit 5 s"]


def test_sets_that_the_paper_lacks_are_summed_up_too():
    runs = public_runs(FIVE._replace(holding="high"), "1%") + public_runs(FIVE._replace(policy=Policy.ML), "0%")
    assert paper_tables(runs) == []
    rows = set_table(Summary("", runs)).rows
    assert [(row["Set"], row["Mean gap"], row["Hits"]) for row in rows] == [
        ("Small-5, T=3, high cost", "1.000%", "0/5"),
        ("Small-5, T=3, low cost, ML", "0.000%", "5/5"),
        ("All", "0.500%", "5/10"),
    ]


def test_each_file_weighs_the_same_however_many_runs_it_has():
    runs = measured([record(cost=100.0), record(cost=110.0), record(triangle(vehicles=2), 205.0)], KNOWN)
    whole = Summary("", runs)
    assert (whole.mean("cost"), whole.mean("gap"), whole.mean("cost", min)) == (155, 5, 152.5)
    row = set_table(whole).rows[-1]
    assert (row["Worst gap"], row["Hits"], row["Mean cost"], row["Reference"]) == ("10.000%", "1/2", "", "")


def test_runs_without_a_plan_are_counted():
    runs = [record(), record(cost=None), record(cost=None, status="failed"), record(cost=None, status="infeasible")]
    row = table_of(*runs).rows[0]
    assert (row["No plan"], row["Infeasible"], row["Hits"], row["Mean cost"]) == ("2", "1", "1/4", "100.00")


def test_the_exact_method_shows_proofs_and_open_gaps():
    exact = Parameters(algorithm="exact")
    runs = [record(parameters=exact, status="optimal", bound=100.0), record(parameters=exact, bound=90.0)]
    row = table_of(*runs).rows[0]
    assert (row["Proven"], row["Cost above bound"]) == ("1/2", "5.000%")


@pytest.mark.parametrize(
    ("outcome", "remark"),
    [({"cost": 99.0}, "below the proven optimum of 100.00"), ({"bound": 101.0}, "above the reference cost of 100.00")],
)
def test_a_result_that_contradicts_its_reference_is_pointed_out(outcome, remark):
    assert remark in table_of(record(**outcome)).markdown()


def test_settings_are_named_by_what_differs():
    parameters = Parameters(scope="routes", pvns=0.5, generations=9, neighbourhoods=MOST_MOVES, seed=4)
    assert settings_label(parameters) == "MA, scope routes, Pvns 0.5, 9 generations, VNS moves without group"


def test_markdown_is_aligned_and_a_name_stays_in_its_cell():
    table = Table("Title", [{"Set": "a|b\x1b", "Empty": "", "Cost": "1.50"}], ["A note."])
    assert table.markdown() == "### Title\n\n| Set   | Cost |\n| ----- | ---: |\n| a\\|b  | 1.50 |\n\nA note."


def test_the_line_of_mean_gaps_and_the_download_give_the_gaps():
    records = [record(cost=110.0), record(cost=101.0)]
    runs, unknown = measured(records, KNOWN), measured(records, {})
    assert mean_gaps([Summary("GA", runs[:1]), Summary("MA", runs[1:])], "it").endswith("MA 1.000% and GA 10.000%.")
    assert mean_gaps([Summary("GA", unknown)], "it") == ""
    assert csv_with_gaps(runs).decode().splitlines()[1].endswith(",100.00,10.000")
    assert csv_with_gaps(unknown).decode().splitlines()[1].endswith(f"{triangle().fingerprint},,")
