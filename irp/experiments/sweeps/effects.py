"""What each parameter of a sweep does, alone and with each other one, pooled over all the rest.

It is an analysis of variance with repeated measures: every instance, or every seed, has met every setting.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from irp.experiments.statistics import FEWEST_INSTANCES, LEVEL, Variance, holm, repeated_measures
from irp.experiments.summary import Summary
from irp.experiments.sweeps.axes import Axis
from irp.model.distances import Floats
from irp.model.wording import counted


@dataclass(frozen=True, eq=False)
class Effect:
    """Of one parameter, or the interaction of two."""

    axes: tuple[Axis, ...]
    gaps: Floats  # by member of the sample and by value, as means over the other parameters
    share: float  # of the variance between the settings' mean gaps, in percent
    test: Variance
    p_value: float  # corrected for the number of effects

    @property
    def label(self) -> str:
        return " × ".join(axis.title for axis in self.axes)

    @property
    def clear(self) -> bool:
        return self.p_value <= LEVEL

    @property
    def means(self) -> Floats:
        return self.gaps.mean(axis=0)

    @property
    def size(self) -> float:
        """In points of gap: from the best value to the worst, or the most that one's effect changes with the other."""
        if len(self.axes) == 1:
            return float(np.ptp(self.means))
        return float(max(np.ptp(first - second) for first, second in combinations(self.means, 2)))

    @property
    def best_value(self) -> str | None:
        return self.axes[0].labels[self.means.argmin()] if len(self.axes) == 1 and self.size else None


@dataclass(frozen=True)
class Effects:
    alone: tuple[Effect, ...]
    interactions: tuple[Effect, ...]
    over_instances: bool  # or else the seeds are the sample

    @property
    def sample(self) -> int:
        return len(self.alone[0].gaps)

    @property
    def sample_in_words(self) -> str:
        return counted(self.sample, "instance" if self.over_instances else "seed")


def effects_of(axes: Sequence[Axis], summaries: Sequence[Summary]) -> Effects | None:
    """`summaries` are in the grid's order. None unless two parameters vary, and some seed has met every setting."""
    shape = [len(axis.values) for axis in axes]
    varied = [place for place, count in enumerate(shape) if count > 1]
    if len(varied) < 2 or len(summaries) < np.prod(shape) or not (rounds := _whole_rounds(summaries)):
        return None
    instances, seeds = (len(set(keys)) for keys in zip(*rounds, strict=True))
    over_instances = instances >= FEWEST_INSTANCES or instances > seeds == 1
    members = defaultdict(list)
    for (problem, seed), gaps in rounds.items():
        members[problem if over_instances else seed].append(gaps)
    sample = np.reshape([np.mean(each, axis=0) for each in members.values()], (-1, *shape))

    terms = [*combinations(varied, 1), *combinations(varied, 2)]
    pooled = [sample.mean(axis=tuple(1 + other for other in range(len(axes)) if other not in term)) for term in terms]
    tests = [repeated_measures(gaps) for gaps in pooled]
    p_values, whole = holm([test.p_value for test in tests], len(tests)), sample.mean(axis=0).var()
    found = [
        Effect(tuple(axes[place] for place in term), gaps, 100 * test.variance / (whole or 1), test, p_value)
        for term, gaps, test, p_value in zip(terms, pooled, tests, p_values, strict=True)
    ]
    return Effects(tuple(found[: len(varied)]), tuple(found[len(varied) :]), over_instances)


def _whole_rounds(summaries: Sequence[Summary]) -> dict[tuple[Hashable, int], Floats]:
    """Every setting's gap, by instance and seed. A run without a plan gets the worst gap of any on its instance."""
    rounds: dict[tuple[Hashable, int], Floats] = defaultdict(lambda: np.full(len(summaries), np.nan))
    worst: dict[Hashable, float] = {}
    for place, summary in enumerate(summaries):
        for run in summary.runs:
            rounds[run.problem, run.record.seed][place] = gap = run.gap
            if run.solved:
                worst[run.problem] = max(gap, worst.get(run.problem, gap))
    whole = {key: gaps for key, gaps in rounds.items() if key[0] in worst and not np.isnan(gaps).any()}
    return {key: np.minimum(gaps, worst[key[0]]) for key, gaps in whole.items()}
