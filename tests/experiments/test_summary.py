import pytest

from irp.catalogue import Reference
from irp.experiments.conclusion import conclusion
from irp.experiments.findings import findings_of
from irp.experiments.findings_table import settings_table, small_print
from irp.experiments.running.records import Job, record_failure
from irp.experiments.statistics import p_in_words
from irp.model import Parameters
from tests.experiments.fakes import record
from tests.experiments.sweeps import findings_from, pvns_sweep, records_of
from tests.support import triangle

CHEAP = [100, 101, 102, 103, 104, 105, 106, 107]
CLOSE = [cost + 0.5 for cost in CHEAP]
DEAR = [2 * cost for cost in CHEAP]


def table_of(findings):
    table = settings_table(findings).table()
    return {title: [row[title] for row in table.rows] for title in table.columns}


def test_the_table_of_one_instance_worked_on_paper():
    assert table_of(findings_from({0: [110, 130, None], 0.1: [100, 101, 105]})) == {
        "Setting": ["Pvns 0", "Pvns 0.1"],
        "Runs": ["3", "3"],
        "No plan": ["1", "0"],
        "Best": ["110.00", "100.00"],
        "Mean": ["120.00", "102.00"],
        "95% interval": ["-7.06 to 247.06", "95.43 to 108.57"],
        "Mean gap": ["20.00%", "2.00%"],
        "Success": ["0%", "67%"],
        "To target": ["-", "0.50 s"],
        "To best": ["0.50 s", "0.50 s"],
        "Run time": ["2.00 s", "2.00 s"],
        "Wins": ["0%", "-"],
        "p": ["0.10", "best"],
    }


def test_a_looser_target_is_reached_earlier_in_the_run():
    assert findings_from({0: [100]}, target=7.5).runs[0].seconds_to_target == 0.125
    assert findings_from({0: [100]}, target=7.4).runs[0].seconds_to_target == 0.5


def test_gaps_are_from_the_best_known_cost_even_when_a_run_beats_it(monkeypatch):
    monkeypatch.setattr(
        "irp.experiments.findings.known_references", lambda: {triangle().fingerprint: Reference(200, False, "")}
    )
    findings = findings_from({0: [220], 0.1: [190]})
    assert [summary.mean("gap") for summary in findings.summaries] == [10, -5]
    assert findings.reference_in_words == "the best known cost"


def test_each_instance_counts_equally_whatever_its_cost_and_its_number_of_runs():
    small, large = triangle(), triangle(capacity=90)
    records = records_of({0: [100] * 3, 1: [110] * 3}, small) + records_of({0: [10_200], 1: [10_000]}, large)
    findings = findings_of(pvns_sweep([0, 1], small, large), records)
    assert table_of(findings)["Mean gap"] == ["1.00%", "5.00%"]
    assert findings.best.label == "Pvns 0"


def test_an_instance_that_only_some_settings_have_met_does_not_count_yet():
    first, second = triangle(), triangle(capacity=90)
    records = records_of({0: [100], 1: [110]}, first) + records_of({1: [5]}, second)
    assert table_of(findings_of(pvns_sweep([0, 0.5, 1], first, second), records))["Mean gap"] == ["0.00%", "10.00%"]


def test_runs_on_an_instance_that_nobody_solves_count_against_no_setting():
    solved, stuck = triangle(), triangle(capacity=1)
    records = records_of({0: [200], 1: [100]}, solved) + records_of({0: [None], 1: [None, None]}, stuck)
    assert findings_of(pvns_sweep([0, 1], solved, stuck), records).best.label == "Pvns 1"


def test_says_how_many_runs_the_time_limit_cut_short():
    limits = Parameters(pvns=0, generations=200, time_limit=2)
    records = [record(parameters=limits, generations_run=made) for made in (200, 150)]
    records.append(record(parameters=limits.replace(generations=None), generations_run=9))
    assert "The time limit ended 1 run" in small_print(findings_of(pvns_sweep([0]), records))
    assert "time limit" not in small_print(findings_of(pvns_sweep([0]), records[::2]))


def test_a_crashed_run_is_reported_and_counts_against_no_setting():
    crash = record_failure(Job(triangle(), Parameters(pvns=1, seed=9)), "A planted fault")
    findings = findings_of(pvns_sweep([0, 1]), [crash, *records_of({0: DEAR, 1: CHEAP})])
    assert findings.failures == (crash,)
    assert (findings.best.label, len(findings.best.runs)) == ("Pvns 1", 8)
    assert conclusion(findings_of(pvns_sweep([0, 1]), [crash])).startswith("Every run failed")


def test_among_settings_of_equal_cost_the_quickest_is_best():
    records = [record(parameters=Parameters(pvns=pvns), seconds=time) for pvns, time in ((1, 9.0), (0.1, 1.0))]
    assert findings_of(pvns_sweep([1, 0.1]), records).best.label == "Pvns 0.1"


@pytest.mark.parametrize(
    ("costs", "sentence"),
    [
        (
            {0: DEAR, 0.1: CHEAP},
            "Pvns 0.1 clearly beats Pvns 0 (50.0% cheaper on average, winning 100% of pairs of runs, "
            "corrected p < 0.001).",
        ),
        (
            {0: DEAR, 0.1: CLOSE, 0.5: CHEAP},
            "Pvns 0.5 clearly beats Pvns 0 (50.0% cheaper on average, winning 100% of pairs of runs, "
            "corrected p < 0.001), but is not clearly better than Pvns 0.1.",
        ),
        (
            {0: [None] * 8, 0.1: DEAR, 0.5: CHEAP},
            "Pvns 0.5 clearly beats every other setting (against Pvns 0.1: 50.0% cheaper on average, "
            "winning 100% of pairs of runs, corrected p < 0.001).",
        ),
        (
            {0: CLOSE, 0.1: CHEAP},
            "There is no clear difference: Pvns 0.1 did best, but its lead over Pvns 0 could be luck "
            "(0.48% cheaper on average, winning 56% of pairs of runs, corrected p = 0.73).",
        ),
        (
            {0: [50] + [None] * 7, 0.1: CHEAP},
            "Pvns 0.1 clearly beats Pvns 0 (which found no plan in 7 of 8 runs, winning 88% of pairs of runs, "
            "corrected p = 0.010).",
        ),
        (
            {0: [90] * 7 + [900], 0.1: CHEAP},
            "Pvns 0.1 did best overall because it has fewer bad runs, yet Pvns 0 usually beats it "
            "(winning 88% of pairs of runs, corrected p = 0.010).",
        ),
        (
            {0: [1234.5] * 4, 0.1: [1234.5000001] * 4},
            "There is no clear difference: all 8 runs ended at the same cost, 1,234.50.",
        ),
        ({0: [0, 0], 0.1: [0, 0]}, "There is no clear difference: all 4 runs ended at the same cost, 0.00."),
        (
            {0: [200], 0.1: [100]},
            "There is no clear difference: Pvns 0.1 leads, but these runs are too few to tell. Add seeds.",
        ),
        ({0: CHEAP, 0.1: []}, "Only Pvns 0 has results, so there is nothing to compare it with."),
        ({0: [None], 0.1: [None]}, "No run found a feasible plan, so there is nothing to compare."),
        ({0: [], 0.1: []}, "No run has finished."),
    ],
)
def test_the_conclusion(costs, sentence):
    findings = findings_from(costs)
    assert conclusion(findings) == sentence
    assert len(settings_table(findings).table().rows) == sum(map(bool, costs.values()))


def test_the_order_in_which_runs_finish_changes_nothing():
    records = records_of({0: CLOSE, 0.1: CHEAP})
    assert findings_of(pvns_sweep([0, 0.1]), records[::-1]) == findings_of(pvns_sweep([0, 0.1]), records)


def test_a_p_value_just_over_the_level_does_not_read_as_the_level():
    assert [p_in_words(p) for p in (0.0502, 0.05, 0.0004, 1.0)] == ["0.051", "0.050", "< 0.001", "1.00"]
