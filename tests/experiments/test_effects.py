"""What a sweep says of its parameters and of new instances, on costs whose truth is known."""

from itertools import combinations

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import irp
from irp.experiments.conclusion import conclusion, paragraphs
from irp.experiments.findings import findings_of
from irp.experiments.findings_table import tables_of
from irp.experiments.running.run_log import records_csv
from irp.experiments.statistics import LEVEL, corrected_savings, friedman_p_value, paired_saving, repeated_measures
from irp.experiments.sweeps.hidden_dials import hidden_dials
from irp.model import Parameters
from tests.experiments.fakes import FIRST_RUNS, record
from tests.experiments.sweeps import modelled, pvns_sweep

GRID = "pc=0,1 pm=0,0.5,1 population=10,20"


def planted(rng, noise=0.3):
    """Pc saves 2, and Pm saves up to 3 but only without Pc. The population does nothing."""
    return lambda run, net: (1 + net) * (100 - 2 * run.pc - 3 * run.pm * (1 - run.pc) + rng.normal(0, noise))


def clear_effects(findings):
    return {each.label for each in (*findings.effects.alone, *findings.effects.interactions) if each.clear}


def rows(findings, name):
    return [list(row.values()) for row in tables_of(findings)[name]().table().rows]


def test_effects_worked_on_paper():
    costs = {(0, 0): 110, (0, 1): 104, (1, 0): 102, (1, 1): 100}
    findings = modelled("pc=0,1 pm=0,1", lambda run, _: costs[run.pc, run.pm], seeds=8)
    # The variances are 9, 4 and 1. Eight seeds agree, which a sign test gives 2 / 256, and there are three tests.
    assert rows(findings, "effects") == [
        ["Pc", "1", "6.00", "64%", "-", "-", "0.024"],
        ["Pm", "1", "4.00", "29%", "-", "-", "0.024"],
        ["Pc × Pm", "-", "4.00", "7%", "-", "-", "0.024"],
    ]
    assert [row[1] for row in rows(findings, "values")] == ["7.00%", "1.00%", "6.00%", "2.00%"]
    assert paragraphs(findings)[1] == (
        "Pooled over the rest, what clearly matters is Pc (best at 1, by up to 6.00 points of gap) and Pm (best at 1, "
        "by up to 4.00 points of gap). These interact: Pc with Pm."
    )


def test_with_two_values_the_analysis_of_variance_is_the_paired_t_test():
    values = np.random.default_rng(0).normal([[0, 1], [0, 2]], size=(7, 2, 2))
    changes = values[:, :, 1] - values[:, :, 0]
    for found, pairs in ((repeated_measures(values[:, 0]), values[:, 0]), (repeated_measures(values), changes)):
        test = stats.ttest_rel(*pairs.T)
        assert (found.f_ratio, found.p_value, *found.freedom) == approx((test.statistic**2, test.pvalue, 1, 6))


@pytest.mark.parametrize("shape", [(10, 2), (10, 4), (30, 3, 3), (6, 2, 3)])
@pytest.mark.parametrize("kind", ["normal", "one noisy value", "skewed, with ties"])
def test_an_effect_that_is_not_there_is_claimed_at_most_about_one_time_in_twenty(shape, kind):
    rng = np.random.default_rng(5)
    draws = rng.normal(size=(600, *shape))
    if kind == "one noisy value":
        draws[:, :, 0] *= 6
    if kind == "skewed, with ties":
        draws = np.maximum(draws, 0) * rng.lognormal(0, 0.5, (600, shape[0], *[1] * len(shape[1:])))
    assert 0.01 <= np.mean([repeated_measures(each).p_value <= LEVEL for each in draws]) <= 0.075


@pytest.mark.parametrize(("instances", "seeds"), [(1, 8), (3, 8), (8, 1)])
def test_planted_effects_are_found_and_no_others(instances, seeds):
    findings = modelled(GRID, planted(np.random.default_rng(1)), instances, seeds)
    assert clear_effects(findings) == {"Pc", "Pm", "Pc × Pm"}
    assert (findings.effects.over_instances, findings.effects.sample) == (instances == 8, 8)
    assert [each.size for each in findings.effects.alone] == approx([0.5, 1.5, 0], abs=0.25)
    assert "Population has no clear effect. These interact: Pc with Pm." in conclusion(findings)


@pytest.mark.slow
def test_over_many_sweeps_the_planted_effects_are_found_and_false_ones_are_rare():
    rng = np.random.default_rng(2)
    found = [clear_effects(modelled(GRID, planted(rng), 8, 1)) for _ in range(200)]
    assert np.mean([each >= {"Pc", "Pm", "Pc × Pm"} for each in found]) > 0.95
    assert np.mean([any("Population" in label for label in each) for each in found]) == approx(LEVEL, abs=0.03)


@pytest.mark.slow
@pytest.mark.parametrize("settings", [3, 8])
def test_the_best_of_many_equal_settings_is_seldom_said_to_win_on_new_instances(settings):
    """Each suits some instances, so more seeds would not help, and the test within the instances is misled."""
    rng, claims = np.random.default_rng(3), []
    for _ in range(300):
        costs = rng.normal(100, 1, (settings, 10, 1)) + rng.normal(0, 0.2, (settings, 10, 3))
        pairs = combinations([dict(enumerate(each)) for each in costs], 2)
        claims.append(any(each.clear for each in corrected_savings([paired_saving(*p) for p in pairs], settings)))
    assert 0.02 <= np.mean(claims) <= 0.07


def test_friedmans_test_keeps_its_level_and_finds_a_worse_setting():
    draws = np.random.default_rng(4).normal(size=(400, 12, 4))
    assert np.mean([friedman_p_value(each) <= LEVEL for each in draws]) == approx(LEVEL, abs=0.025)
    assert friedman_p_value(draws[0] + [0, 0, 0, 3]) < 0.01
    assert (friedman_p_value(np.zeros((6, 3))), friedman_p_value(draws[0, :3])) == (1, None)


def test_a_setting_that_only_suits_these_instances_is_not_promised_for_new_ones():
    leads = [5, 4, 3, -3, 1, -2]
    findings = modelled("pc=0,1", lambda run, net: 100 - run.pc * leads[net] + run.seed / 100, 6, 10)
    here, elsewhere = paragraphs(findings)
    assert here.startswith("Pc 1 clearly beats Pc 0")
    assert "it is not clear" in elsewhere and "better on 4 and worse on 2" in elsewhere
    assert [row[0] for row in rows(findings, "instances")] == [f"Net {number}" for number in range(6)]
    assert rows(findings, "instances")[3][1:] == ["100.01", "0.04%", "3.04%"]
    assert rows(findings, "ranks") == [["Pc 1", "1.33", "4"], ["Pc 0", "1.67", "2"]]


def test_a_setting_that_wins_everywhere_is():
    findings = modelled(
        "pc=0,0.5,1", lambda run, net: 100 - (run.pc > 0) * (2 + net / 10) - run.pc * (net % 2 - 0.4), 8
    )
    assert "on new ones like them it should beat Pc 0 on average (against Pc 0: a saving of 2.4" in conclusion(findings)
    assert conclusion(findings).endswith("better on 8 and worse on 0, corrected p < 0.001), but not clearly Pc 0.5.")
    assert [row[:2] for row in rows(findings, "savings")] == [["Pc 1", "Pc 0.5"], ["Pc 1", "Pc 0"], ["Pc 0.5", "Pc 0"]]


def test_the_conclusion_does_not_deny_in_one_sentence_what_it_claims_in_the_next():
    findings = modelled("pc=0,1", lambda run, net: 100 - run.pc * (5 + net / 10), 4, 1)
    assert paragraphs(findings)[0] == "Pc 1 did best." and "it should beat Pc 0" in paragraphs(findings)[1]


def test_runs_without_a_plan_count_against_their_value_and_unfinished_seeds_do_not_count():
    whole = modelled("pc=0,1 pm=0,1", lambda run, net: None if run.pc == 0 or net else 100 + 10 * run.pm, 2, 3)
    assert whole.effects.alone[0].means == approx([10, 5])
    records = sorted((run.record for run in whole.runs), key=lambda record: (record.seed, -int(record.instance[4:])))
    assert findings_of(whole.experiment, records[:-1]).effects.sample == 2
    for count in range(len(records)):  # as on a page that fills in
        findings = findings_of(whole.experiment, records[:count])
        assert conclusion(findings) and all(make().table().rows for make in tables_of(findings).values())


def test_a_setting_that_misses_a_plan_ranks_below_a_dearer_one_that_does_not():
    findings = modelled("pc=0,1", lambda run, _: 110 if run.pc else None if run.seed == 1 else 100, 2)
    assert rows(findings, "ranks") == [["Pc 1", "1.00", "2"], ["Pc 0", "2.00", "0"]]


def test_a_winner_that_took_far_longer_is_called_out():
    def said(seconds):
        runs = [(pvns, seed) for pvns in (0, 1) for seed in range(1, 7)]
        records = [
            record(cost=100 - pvns, parameters=Parameters(pvns=pvns, seed=seed), seconds=seconds if pvns else 1.0)
            for pvns, seed in runs
        ]
        return conclusion(findings_of(pvns_sweep([0, 1]), records))

    assert "took 8 times as long as Pvns 0" in said(8.0)
    assert "as long" not in said(2.0)


def at_the_optimum(run, _):
    return 100


@pytest.mark.parametrize(
    ("vary", "cost_of", "options", "said"),
    [
        ("pc=0,1 pm=0,1", at_the_optimum, {}, "so deep that it hides Pc and Pm"),
        ("pvns=0,0.1,0.5", lambda run, _: 100 if run.pvns else 120, {}, "so deep that it hides Pvns"),
        (
            "pc=0,1 vns_depth=0,50",
            lambda run, _: 100 + run.seed % 2 + (1 - run.pc) * (0.5 if run.vns_depth else 4) + run.seed * run.pc / 100,
            {"seeds": 8},
            "A deep VNS hides the dials: Pc moves the gap by 3.95 points at depth 0 but by 0.4",
        ),
        ("pc=0,1 pm=0,1", at_the_optimum, {"vns_depth": 0}, ""),
        ("pc=0,1 pm=0,1", at_the_optimum, {"algorithm": "ga"}, ""),
        ("pc=0,1 pm=0,1", at_the_optimum, {"pvns": 0}, ""),
        ("pc=0,1 pm=0,1", at_the_optimum, {"customers": 5}, ""),
        ("pc=0,1 pm=0,1", at_the_optimum, {"seeds": 1}, ""),
        ("pc=0,1 vns_depth=0,50", at_the_optimum, {}, ""),  # it is the instance that is too easy
        ("neighbourhoods=all,swap", at_the_optimum, {}, ""),
        ("pc=0,1 pm=0,1", lambda run, _: 100 + run.seed, {}, ""),  # no effect, but there was room for one
        ("pc=0,1", lambda run, _: 100 + run.pc / 20, {"seeds": 8}, ""),  # a small effect, but it shows
        ("pc=0,1 vns_depth=0,50", lambda run, _: 100 + 3 * run.pc, {"seeds": 8}, ""),
    ],
)
def test_the_vns_is_said_to_hide_the_dials_only_where_it_does(vary, cost_of, options, said):
    findings = modelled(vary, cost_of, **options)
    assert bool(words := hidden_dials(findings)) == bool(said)
    assert said in words and conclusion(findings).endswith(words)


@pytest.mark.slow
def test_on_a_real_instance_the_dial_that_was_hidden_shows_without_the_depth():
    instance, options = irp.load_sample("market-towns"), {"runs": 6, "workers": 1}
    assert "hides Pc" in irp.compare(instance, {"pc": [0.1, 0.9]}, effort=1, **options).conclusion
    shallow = irp.compare(instance, {"pc": [0.1, 0.9]}, effort=0.05, vns_depth=0, **options)
    assert "hides" not in shallow.conclusion and shallow.runs.gap.mean() > 0.3


def test_a_table_of_runs_gives_the_same_findings_as_its_sweep(tmp_path):
    findings = modelled(GRID, planted(np.random.default_rng(1)), 5, 1, customers=3)
    (path := tmp_path / "runs.csv").write_bytes(records_csv(run.record for run in findings.runs))
    assert irp.load_comparison(path).conclusion == conclusion(findings)
    assert len(irp.load_comparison(FIRST_RUNS).runs) == 3
    with pytest.raises(irp.InputError, match="There is no file"):
        irp.load_comparison(tmp_path / "none.csv")


def test_rows_of_an_earlier_version_are_not_pooled_with_later_ones(tmp_path):
    records = [record(cost=50, version="1.1.0+abc"), record(cost=100)]
    (path := tmp_path / "runs.csv").write_bytes(records_csv(records))
    with pytest.warns(irp.InputWarning, match="1 run of an earlier version"):
        assert irp.load_comparison(path).runs.cost.tolist() == [100]
