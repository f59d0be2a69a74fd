"""Is one setting cheaper than another, or was it the luck of the seeds?

Costs come in blocks, one an instance, and are only ever ranked against costs of the same block. A run that found no
plan costs infinity: it ranks last rather than dropping out, which would flatter the setting that failed.
"""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import stats

LEVEL = 0.05
FEWEST_INSTANCES = 5  # fewer say little of others
MOST_PERMUTATIONS = 3500  # seven runs against seven
MOST_RUNS_FOR_EXACT = 60
BEYOND_ANY_COST = 1000.0  # as a logarithm

Blocks = Mapping[Hashable, Sequence[float]]


@dataclass(frozen=True)
class Difference:
    """One setting against another."""

    p_value: float  # two-sided
    win_share: float  # Vargha and Delaney's A: how often a run of the first is the cheaper, a tie counting half
    testable: bool  # could this many runs have shown a clear difference at all?

    @property
    def clear(self) -> bool:
        return self.p_value <= LEVEL


@dataclass(frozen=True)
class Saving:
    """What a setting saves against a baseline, with the instances as the sample. A loss is negative."""

    percent: float | None  # of the baseline's cost; None unless both found a plan on some instance
    interval: tuple[float, float] | None  # at 95%, unless another level was asked for; it takes two instances
    p_value: float  # two-sided
    wins: int  # the instances on which the setting did better
    losses: int
    instances: int
    ahead: bool  # does the evidence lean towards the setting, however slightly?

    @property
    def clear(self) -> bool:
        return self.p_value <= LEVEL

    @property
    def gain(self) -> bool:
        """A clear difference may also be a clear loss."""
        return self.clear and self.ahead


def paired_saving(setting: Blocks, baseline: Blocks, level: float = LEVEL) -> Saving:
    """Student's paired test, on the logarithms of the costs so that a small instance counts as much as a large one.

    Each instance that both have met gives one pair, however many seeds it had. If one of the two found fewer plans on
    some instance, it loses there by more than any cost, and the p-value comes from Wilcoxon's test of signed ranks.
    """
    pairs = _shared(setting, baseline)
    by_cost = np.array([_log_mean(b) - _log_mean(a) for a, b in pairs]).round(12)
    by_plans = np.array([np.mean(np.isfinite(a)) - np.mean(np.isfinite(b)) for a, b in pairs])
    leads = np.where(by_plans, np.sign(by_plans) * BEYOND_ANY_COST, np.nan_to_num(by_cost))
    priced = by_cost[np.isfinite(by_cost)]
    test = stats.ttest_1samp(priced, 0) if len(set(priced)) > 1 else None
    ends = test.confidence_interval(1 - level) if test else priced[:2]
    p_value, lean = (test.pvalue, priced.mean()) if test and not by_plans.any() else _signed_ranks(leads)
    return Saving(
        percent=_percent(priced.mean()) if len(priced) else None,
        interval=(_percent(ends[0]), _percent(ends[1])) if len(priced) > 1 else None,
        p_value=float(p_value),
        wins=int(np.sum(leads > 0)),
        losses=int(np.sum(leads < 0)),
        instances=len(pairs),
        ahead=bool(lean > 0),
    )


def against_the_best(best: Blocks, rivals: Sequence[Blocks]) -> list[Difference]:
    """The best setting against each rival, with p-values corrected by Holm's method.

    The best was picked after seeing the costs, so any pair of settings might have been tested: the correction counts
    them all, not only the pairs tested here.
    """
    pairs = math.comb(len(rivals) + 1, 2)
    tests = [rank_test(best, rival) for rival in rivals]
    corrected = holm([p_value for p_value, _ in tests], pairs)
    return [
        Difference(p_value, win_share, testable=_smallest_p_value(best, rival) * pairs <= LEVEL)
        for p_value, (_, win_share), rival in zip(corrected, tests, rivals, strict=True)
    ]


def corrected_savings(savings: Sequence[Saving], settings: int) -> list[Saving]:
    """For all pairs of so many settings, by Holm's method."""
    p_values = holm([saving.p_value for saving in savings], math.comb(settings, 2))
    return [replace(saving, p_value=p_value) for saving, p_value in zip(savings, p_values, strict=True)]


class Variance(NamedTuple):
    variance: float  # between the means, from this effect alone
    p_value: float
    f_ratio: float | None = None  # None where there is no luck to compare it with
    freedom: tuple[float, float] | None = None


def repeated_measures(values: np.ndarray) -> Variance:
    """The F-test of one factor, or of the interaction of two. Each member of the sample has a row, or a matrix.

    Some settings are far noisier than others, so the degrees of freedom get Greenhouse and Geisser's correction.
    """
    members = len(values)
    for factor in range(1, values.ndim):
        values = values - values.mean(axis=factor, keepdims=True)
    shifts = values.reshape(members, -1).round(10)
    effect = shifts.mean(axis=0)
    luck = (shifts - effect).round(10)
    if not luck.any():  # all agree, so count them as a sign test does
        return Variance(float(effect.var()), stats.binomtest(0, members).pvalue if effect.any() else 1.0)
    f_ratio = members * (members - 1) * np.sum(effect**2) / np.sum(luck**2)
    freedom = np.sum(luck**2) ** 2 / np.sum((luck.T @ luck) ** 2)  # the factor's own, times their epsilon
    degrees = float(freedom), float(freedom * (members - 1))
    return Variance(float(effect.var()), float(stats.f.sf(f_ratio, *degrees)), float(f_ratio), degrees)


def friedman_p_value(gaps: np.ndarray) -> float | None:
    """Do the settings, a column each, rank differently over the instances? It takes three, and enough instances."""
    if len(gaps) < FEWEST_INSTANCES or gaps.shape[1] < 3:
        return None
    ranks = stats.rankdata(gaps, axis=1)
    return float(stats.friedmanchisquare(*ranks.T).pvalue) if np.ptp(ranks) else 1.0


def p_in_words(p_value: float) -> str:
    """Rounded up, so that a p-value just above the level never looks as if it were on it."""
    if p_value < 0.001:
        return "< 0.001"
    digits = 3 if p_value < 0.1 else 2
    return f"{math.ceil(round(p_value * 10**digits, 6)) / 10**digits:.{digits}f}"


def p_is(p_value: float) -> str:
    return f"p {'= ' * (p_value >= 0.001)}{p_in_words(p_value)}"


def holm(p_values: Sequence[float], comparisons: int) -> list[float]:
    """Corrected p-values, in the order given. Comparisons that were not tested count as if their p-value were 1."""
    order = np.argsort(p_values)
    corrected = np.empty(len(order))
    corrected[order] = np.maximum.accumulate(np.sort(p_values) * (comparisons - np.arange(len(order))))
    return np.minimum(corrected, 1).tolist()


def rank_test(first: Blocks, second: Blocks) -> tuple[float, float]:
    """The two-sided p-value and the first setting's share of wins, from the Mann-Whitney test within blocks."""
    blocks = [_ranks(a, b) for a, b in _shared(first, second)]
    if not blocks:
        return 1.0, 0.5
    win_share = sum(_wins(a, b) for a, b in blocks) / sum(len(a) * len(b) for a, b in blocks)
    telling = [(a, b) for a, b in blocks if np.ptp([*a, *b]) > 0]
    if not telling:
        return 1.0, win_share
    return (_mann_whitney(*telling[0]) if len(telling) == 1 else _stratified(telling)), win_share


def paired_p_value(first: Sequence[float], second: Sequence[float]) -> float:
    """Student's two-sided test of the mean difference, where each pair of runs met the same luck."""
    differences = np.subtract(first, second)
    noise = 1e-12 * max(*first, *second)
    if np.ptp(differences) <= noise:
        return float(len(differences) < 2 or abs(differences[0]) <= noise)
    return float(stats.ttest_1samp(differences, 0).pvalue)


def mean_interval(blocks: Sequence[Sequence[float]]) -> tuple[float, float] | None:
    """Student's confidence interval for the mean of the blocks' means; None unless each block has two values.

    Only the spread between seeds counts, not that between instances: the interval speaks of these instances alone.
    """
    if not blocks or min(len(block) for block in blocks) < 2:
        return None
    mean = float(np.mean([np.mean(block) for block in blocks]))
    sizes = np.array([len(block) for block in blocks])
    variances = np.array([np.var(block, ddof=1) for block in blocks]) / sizes
    if not variances.any():
        return mean, mean
    freedom = variances.sum() ** 2 / (variances**2 / (sizes - 1)).sum()  # Welch and Satterthwaite
    low, high = stats.t.interval(1 - LEVEL, freedom, loc=mean, scale=math.sqrt(variances.sum()) / len(blocks))
    return float(low), float(high)


def _shared(first: Blocks, second: Blocks) -> list[tuple[Sequence[float], Sequence[float]]]:
    return [(costs, second[key]) for key, costs in first.items() if len(costs) and len(second.get(key, ()))]


def _log_mean(costs: Sequence[float]) -> float:
    """Of the runs with a plan. A cost of nothing counts as a cent."""
    found = [cost for cost in costs if math.isfinite(cost)]
    return math.log(np.mean(found) or 0.01) if found else math.nan


def _percent(log_ratio: float) -> float:
    return float(-100 * np.expm1(min(-log_ratio, 100))) + 0.0


def _signed_ranks(leads: np.ndarray) -> tuple[float, float]:
    """Wilcoxon's two-sided p-value, and the sum of the signed ranks."""
    leads = leads[leads != 0]
    p_value = stats.wilcoxon(leads).pvalue if len(leads) > 1 else 1.0
    return p_value, np.sign(leads) @ stats.rankdata(abs(leads))


def _ranks(first: Sequence[float], second: Sequence[float]) -> tuple[np.ndarray, np.ndarray]:
    ranks = stats.rankdata([*first, *second])
    return ranks[: len(first)], ranks[len(first) :]


def _wins(first: np.ndarray, second: np.ndarray) -> float:
    """Mann and Whitney's U: in how many pairs of runs the first is the cheaper."""
    return float(second.sum()) - len(second) * (len(second) + 1) / 2


def _mann_whitney(first: np.ndarray, second: np.ndarray) -> float:
    runs = len(first) + len(second)
    method: str | stats.PermutationMethod = "asymptotic"
    if len({*first, *second}) == runs and runs <= MOST_RUNS_FOR_EXACT:
        method = "exact"
    elif math.comb(runs, len(first)) <= MOST_PERMUTATIONS:
        # With few runs and many ties, as when most reach the optimum, the normal approximation is too bold.
        if min(len(first), len(second)) == 1:
            return _lone_run(first, second)
        method = stats.PermutationMethod(n_resamples=MOST_PERMUTATIONS)
    return float(stats.mannwhitneyu(first, second, method=method).pvalue)


def _lone_run(first: np.ndarray, second: np.ndarray) -> float:
    """SciPy permutes no sample of one; the answer is the share of all runs that are as extreme as the lone one."""
    ranks = np.concatenate([first, second])
    lone = min(first, second, key=len)[0]
    return min(1.0, 2 * float(min(np.mean(ranks <= lone), np.mean(ranks >= lone))))


def _stratified(blocks: Sequence[tuple[np.ndarray, np.ndarray]]) -> float:
    """Add up the blocks' U and its variance: van Elteren's test, when the blocks are of one size."""
    excess = sum(_wins(a, b) - len(a) * len(b) / 2 for a, b in blocks)
    variance = sum(len(a) * len(b) * (len(a) + len(b) + 1) / 12 * stats.tiecorrect([*a, *b]) for a, b in blocks)
    return min(1.0, 2 * float(stats.norm.sf((abs(excess) - 0.5) / math.sqrt(variance))))


def _smallest_p_value(first: Blocks, second: Blocks) -> float:
    """What the test would give if every run of one setting beat every run of the other."""
    cheap: Blocks = {key: range(-len(costs), 0) for key, costs in first.items()}
    dear: Blocks = {key: range(len(costs)) for key, costs in second.items()}
    return rank_test(cheap, dear)[0]
