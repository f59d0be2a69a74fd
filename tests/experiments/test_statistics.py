import math

import numpy as np
import pytest
from scipy import stats

from irp.experiments.statistics import LEVEL, against_the_best, holm, mean_interval, paired_saving, rank_test


def share_called_different(trials, draw):
    """How often the setting with the lowest mean is said to differ from some other."""
    rng = np.random.default_rng(1)
    called = 0
    for _ in range(trials):
        best, *rivals = sorted(draw(rng), key=lambda blocks: np.mean(list(blocks.values())))
        called += any(difference.clear for difference in against_the_best(best, rivals))
    return called / trials


@pytest.mark.slow
def test_two_samples_of_one_distribution_are_called_different_about_as_rarely_as_the_level():
    share = share_called_different(1000, lambda rng: [{"a": rng.lognormal(size=15)} for _ in range(2)])
    assert share == pytest.approx(LEVEL, abs=0.015)


@pytest.mark.slow
def test_picking_the_best_of_six_equal_settings_does_not_raise_the_false_alarms():
    share = share_called_different(300, lambda rng: [{"a": rng.normal(size=10)} for _ in range(6)])
    assert 0.01 <= share <= LEVEL


def test_false_alarms_stay_at_the_level_over_instances_of_very_different_cost():
    def draw(rng):
        return [{str(scale): scale * rng.normal(1, 0.01, 6) for scale in (1, 100, 10_000)} for _ in range(2)]

    assert share_called_different(600, draw) == pytest.approx(LEVEL, abs=0.02)


def test_false_alarms_stay_under_the_level_when_most_runs_tie_at_the_optimum():
    def draw(rng):
        return [{"a": rng.choice([100, 101, 105], 12, p=[0.7, 0.2, 0.1])} for _ in range(2)]

    assert 0.01 <= share_called_different(500, draw) <= LEVEL + 0.01


def test_a_shift_of_one_standard_deviation_is_nearly_always_found_with_thirty_seeds():
    assert share_called_different(60, lambda rng: [{"a": rng.normal(shift, 1, 30)} for shift in (0, 1)]) >= 0.9


def test_blocking_finds_a_small_saving_that_the_differences_between_instances_would_hide():
    cheap = {str(scale): [scale * 1.00, scale * 1.01, scale * 1.02] for scale in (1, 10, 100)}
    dear = {name: [1.05 * cost for cost in costs] for name, costs in cheap.items()}
    pooled = stats.mannwhitneyu(np.ravel(list(cheap.values())), np.ravel(list(dear.values())))
    assert pooled.pvalue > 0.2
    # Three blocks, each with U = 9 against a mean of 4.5 and a variance of 5.25.
    assert rank_test(cheap, dear) == (pytest.approx(2 * stats.norm.sf(13 / math.sqrt(15.75))), 1.0)


@pytest.mark.parametrize(
    ("first", "second", "p_value", "win_share"),
    [
        ([1, 2, 3, 4], [5, 6, 7, 8], 2 / 70, 1.0),
        ([5, 6, 7, 8], [1, 2, 3, 4], 2 / 70, 0.0),
        ([1, 1, 1], [2, 2, 2], 2 / 20, 1.0),  # the normal approximation would say 0.047
        ([1, 2, 3, 4], [math.inf] * 4, 2 / 70, 1.0),
        ([1], [1, 2, 2, 2, 2], 2 / 3, 0.9),
        ([1], [2], 1.0, 1.0),
        ([7, 7, 7], [7, 7, 7], 1.0, 0.5),
        ([math.inf] * 3, [math.inf] * 3, 1.0, 0.5),
        ([1, 2], [], 1.0, 0.5),
    ],
)
def test_small_samples_worked_on_paper(first, second, p_value, win_share):
    assert rank_test({"a": first}, {"a": second}) == pytest.approx((p_value, win_share))


def test_an_instance_where_all_runs_tie_or_only_one_setting_ran_adds_no_evidence():
    first, second = {"a": [1, 1, 1], "tie": [9, 9, 9], "alone": [0]}, {"a": [2, 2, 2], "tie": [9, 9, 9]}
    assert rank_test(first, second) == pytest.approx((0.1, 0.75))


def test_holm_steps_down_and_counts_the_pairs_that_were_not_tested():
    assert holm([0.04, 0.01, 0.03], 3) == pytest.approx([0.06, 0.03, 0.06])
    assert holm([0.01, 0.4], 6) == pytest.approx([0.06, 1.0])
    assert holm([], 0) == []


@pytest.mark.parametrize(("seeds", "rivals", "testable"), [(3, 1, False), (4, 1, True), (4, 3, False), (5, 3, True)])
def test_says_when_no_outcome_of_so_few_runs_could_be_clear(seeds, rivals, testable):
    same = {"a": [1.0] * seeds}
    assert against_the_best(same, [same] * rivals)[0].testable is testable


def test_the_interval_of_one_block_is_students():
    values = [1.0, 2.0, 4.0, 9.0]
    assert mean_interval([values]) == pytest.approx(tuple(stats.ttest_1samp(values, 0).confidence_interval()))


def test_the_interval_over_unlike_blocks_covers_the_true_mean_95_times_in_100():
    rng = np.random.default_rng(2)
    intervals = [mean_interval([rng.normal(0, 1, 4), rng.normal(10, 3, 7)]) for _ in range(800)]
    assert np.mean([low <= 5 <= high for low, high in intervals]) == pytest.approx(0.95, abs=0.02)


def test_the_interval_needs_two_runs_and_is_a_point_when_they_agree():
    assert mean_interval([[3.0]]) is None
    assert mean_interval([]) is None
    assert mean_interval([[3.0, 3.0], [5.0, 5.0]]) == (4.0, 4.0)


def family(rng, instances, saving=0.0, seeds=2):
    """A setting's costs on instances of very different sizes. It suits some of them better than others."""
    suits = rng.normal(1 - saving, 0.01, instances)
    return {each: 10.0 ** (each % 4) * suits[each] * rng.lognormal(0, 0.005, seeds) for each in range(instances)}


@pytest.mark.parametrize("instances", [3, 12])
def test_a_saving_is_claimed_between_equal_settings_one_time_in_twenty(instances):
    rng = np.random.default_rng(3)
    found = [paired_saving(family(rng, instances), family(rng, instances)) for _ in range(500)]
    assert np.mean([each.clear for each in found]) == pytest.approx(LEVEL, abs=0.02)
    assert all(each.clear == (each.interval[0] > 0 or each.interval[1] < 0) for each in found)


def test_a_known_saving_is_found_and_lies_in_its_interval():
    rng = np.random.default_rng(4)
    found = [paired_saving(family(rng, 12, 0.02), family(rng, 12)) for _ in range(300)]
    assert np.mean([each.gain for each in found]) > 0.95
    assert np.mean([each.interval[0] <= 2 <= each.interval[1] for each in found]) == pytest.approx(0.95, abs=0.03)


def test_a_saving_worked_on_paper():
    setting, baseline = {"a": [80, 100], "b": [8000], "c": [1], "alone": [5]}, {"a": [100], "b": [10_000], "c": [1]}
    saving, loss = paired_saving(setting, baseline), paired_saving(baseline, setting)
    assert saving.percent == pytest.approx(100 * (1 - (0.9 * 0.8) ** (1 / 3)))
    assert saving.p_value == loss.p_value == pytest.approx(stats.ttest_1samp(np.log([0.9, 0.8, 1]), 0).pvalue)
    assert (saving.wins, saving.losses, saving.instances, saving.ahead, loss.ahead) == (2, 0, 3, True, False)


@pytest.mark.parametrize(
    ("ours", "theirs", "percent", "p_value", "gain"),
    [
        ([], [], None, 1, False),
        ([90], [100], 10, 1, False),
        ([7, 0], [7, 0], 0, 1, False),
        ([90] * 2, [100] * 2, 10, 2 / 4, False),  # Student's test would divide by no spread at all
        ([90] * 6, [100] * 6, 10, 2 / 64, True),
        ([90] * 6, [math.inf] * 6, None, 2 / 64, True),
        ([math.inf] * 6, [90] * 6, None, 2 / 64, False),
        ([math.inf] * 6, [math.inf] * 6, None, 1, False),
        ([90] * 5 + [math.inf], [100] * 6, 10, 2 * 17 / 64, False),  # ranks 3, 3, 3, 3, 3 against 6
    ],
)
def test_savings_without_a_spread_or_without_a_plan(ours, theirs, percent, p_value, gain):
    saving = paired_saving(*({place: [cost] for place, cost in enumerate(costs)} for costs in (ours, theirs)))
    assert (saving.percent, saving.p_value, saving.gain) == (pytest.approx(percent), pytest.approx(p_value), gain)
