"""What each dial does to the score, from a smooth surface that is fitted to the trials.

The surface is a sum of one curve for each dial and one twist for each pair. Those are built from orthonormal
cosines, so the variance that a part explains is just the sum of its squared weights. Many surfaces fit noisy
trials, so we draw many, and see what they agree on.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from irp.experiments.tuning.dials import Dial
from irp.experiments.tuning.study import Study
from irp.model.distances import Floats
from irp.model.wording import listed

COSINES = 4  # in a dial's curve
MOST_DIALS_FOR_CURVED_TWISTS = 5
FEWEST_TRIALS = 8
DRAWS, WARM_UP = 400, 100
SURE = 0.95

Part = tuple[int, ...]  # one dial or two, by their indices


@dataclass(frozen=True)
class Effects:
    dials: tuple[Dial, ...]
    level: float  # the score, averaged over all settings
    weights: dict[Part, Floats]  # a row for each draw
    typical: list[Floats]  # each dial's cosines, averaged over the trials
    trials: int

    @property
    def drawn_shares(self) -> Floats:
        """For each draw and dial. The two dials of a twist get half of it each."""
        variance = np.full((DRAWS, len(self.dials)), 1e-300)
        for part, weights in self.weights.items():
            variance[:, part] += (weights**2).sum(axis=1, keepdims=True) / len(part)
        return variance / variance.sum(axis=1, keepdims=True)

    @property
    def shares(self) -> dict[str, float]:
        return {dial.name: float(share) for dial, share in zip(self.dials, self.drawn_shares.mean(axis=0), strict=True)}

    @property
    def foremost(self) -> list[Dial]:
        """The dial with the largest share, and those that are not surely behind it."""
        shares = self.drawn_shares
        order = np.argsort(-shares.mean(axis=0), kind="stable")
        return [self.dials[each] for each in order if np.mean(shares[:, order[0]] > shares[:, each]) < SURE]

    @property
    def is_telling(self) -> bool:
        """Whether there are enough trials to draw the surface."""
        return self.trials >= min(FEWEST_TRIALS, math.prod(len(dial.choices) or FEWEST_TRIALS for dial in self.dials))

    @property
    def in_words(self) -> str:
        titles = [dial.title for dial in self.foremost]
        if len(self.dials) == 1:
            return f"Only {titles[0]} was tuned."
        if not self.is_telling:
            return "There are too few trials to tell which setting matters most."
        if len(titles) == len(self.dials):
            return "These trials cannot tell which setting matters most."
        if len(titles) > 1:
            return f"{listed(titles, 'or')} matters most: these trials cannot tell them apart."
        return f"{titles[0]} matters most."

    def curve(self, dial: int, places: Floats) -> Floats:
        """For each draw, the score at these places of one dial."""
        return self.level + np.hstack(list(self.weights.values())) @ self._terms({dial: places}).T

    def landscape(self, across: int, up: int, columns: Floats, rows: Floats) -> Floats:
        """The score on a grid of two dials."""
        x, y = np.meshgrid(columns, rows)
        weights = np.hstack(list(self.weights.values())).mean(axis=0)
        return self.level + (self._terms({across: x.ravel(), up: y.ravel()}) @ weights).reshape(x.shape)

    def _terms(self, fixed: dict[int, Floats]) -> Floats:
        """The other dials are averaged over the values that the trials gave them."""
        count = len(next(iter(fixed.values())))
        cosines = [
            _cosines(dial, fixed[index]) if index in fixed else np.tile(self.typical[index], (count, 1))
            for index, dial in enumerate(self.dials)
        ]
        return np.hstack([_columns(cosines, part) for part in self.weights])


def effects_of(study: Study) -> Effects:
    """Of the trials that have ended. A setting that came up twice counts once, since its runs were the same."""
    ended = [
        (trial, each.score) for trial, each in zip(study.trials, study.standings, strict=True) if study.has_ended(trial)
    ]
    scored = {
        tuple(dial.place_of(trial.settings[dial.name]) for dial in study.dials): (score, len(trial.costs))
        for trial, score in reversed(ended)
        if score is not None
    }
    scores, runs = np.reshape(list(scored.values()), (-1, 2)).T
    return fit(study.dials, np.array(list(scored)), scores, runs)


def fit(dials: tuple[Dial, ...], places: Floats, scores: Floats, runs: Floats) -> Effects:
    """A score counts for more the more runs it has."""
    places = places.reshape(len(scores), len(dials))
    parts = [*combinations(range(len(dials)), 1), *combinations(range(len(dials)), 2)]
    cosines = [_cosines(dial, places[:, index]) for index, dial in enumerate(dials)]
    columns = [_columns(cosines, part) for part in parts]
    sizes = [each.shape[1] for each in columns]
    scores = np.maximum(scores, floor_of(scores))
    weights, level = np.zeros((DRAWS, sum(sizes))), float(np.average(scores, weights=runs)) if len(scores) else 0.0
    if len(scores) > 1 and np.ptp(scores) > 1e-9:
        design, spread, trust = np.hstack(columns), scores.std(), np.sqrt(runs / runs.mean())
        centre = np.average(design, axis=0, weights=runs)
        scale = np.concatenate([_smoothness(dials, *each) for each in zip(parts, sizes, strict=True)])
        rows, targets = np.outer(trust, scale) * (design - centre), trust * (scores - level) / spread
        weights = spread * scale * _drawn_weights(rows, targets, parts, sizes)
        level -= float(centre @ weights.mean(axis=0))
    by_part = np.split(weights, np.cumsum(sizes)[:-1], axis=1)
    typical = [each.sum(axis=0) / max(len(scores), 1) for each in cosines]
    return Effects(dials, level, dict(zip(parts, by_part, strict=True)), typical, len(scores))


def floor_of(scores: Sequence[float] | Floats) -> float:
    """Below this a trial is simply very bad. Otherwise one disaster would shape the whole surface, or a chart."""
    if not len(scores):
        return 0.0
    tenth, best = np.percentile(scores, [10, 100], method="nearest")
    return float(tenth - (best - tenth) / 2) if best > tenth else float(min(scores))


def _cosines(dial: Dial, places: Floats) -> Floats:
    """A column for each. Over the dial's values they have mean 0 and variance 1, and are uncorrelated."""
    count = len(dial.choices)
    angles = np.outer((places + 0.5) / count, range(1, count)) if count else np.outer(places, range(1, COSINES + 1))
    return math.sqrt(2) * np.cos(np.pi * angles)


def _smoothness(dials: tuple[Dial, ...], part: Part, size: int) -> Floats:
    """How large each weight is expected to be. A number's curve seldom wiggles, but choices have no order."""
    return 1 / np.arange(1, size + 1) if len(part) == 1 and dials[part[0]].ends else np.ones(size)


def _columns(cosines: list[Floats], part: Part) -> Floats:
    if len(part) == 1:
        return cosines[part[0]]
    most = 2 if len(cosines) <= MOST_DIALS_FOR_CURVED_TWISTS else 1
    first, second = (cosines[dial].T[:most] for dial in part)
    return np.stack([a * b for a in first for b in second], axis=1)


def _drawn_weights(design: Floats, scores: Floats, parts: list[Part], sizes: list[int]) -> Floats:
    """Bayesian regression by Gibbs sampling. Each part has a size of its own, with a half-Cauchy prior.

    That prior lets a dial that does nothing shrink to nothing, without holding back one that does much.
    """
    rng, gram, moment = np.random.default_rng(0), design.T @ design, design.T @ scores
    part_of = np.repeat(np.arange(len(parts)), sizes)
    usual = np.array([0.05 if len(part) == 1 else 0.002 for part in parts])  # of one weight's variance
    variance, noise, draws = usual.copy(), 0.5, []
    for _ in range(WARM_UP + DRAWS):
        precision = gram / noise + np.diag(1 / variance[part_of])
        jitter = np.linalg.cholesky(precision) @ rng.standard_normal(len(moment))
        draws.append(weights := np.linalg.solve(precision, moment / noise + jitter))
        noise = (0.01 + np.sum((scores - design @ weights) ** 2)) / rng.chisquare(len(scores))
        latent = (1 / usual + 1 / variance) / rng.exponential(size=len(parts))
        variance = 1e-9 + (2 / latent + np.bincount(part_of, weights**2)) / rng.chisquare(np.add(sizes, 1))
    return np.array(draws[WARM_UP:])
