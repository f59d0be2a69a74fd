"""What each dial does to the score, from a smooth surface that is fitted to the trials.

The surface is a sum of one curve for each dial and one twist for each pair. Those are built from orthonormal
polynomials, so the variance that a part explains is just the sum of its squared weights. Many surfaces fit noisy
trials, so we draw many, and see what they agree on.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.polynomial.legendre import legvander

from irp.experiments.tuning.dials import Dial
from irp.experiments.tuning.study import Study
from irp.model.distances import Floats
from irp.model.wording import listed

DEGREE = 4  # of a dial's curve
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
        """For each draw, the score at these places of one dial, averaged over the others."""
        return self.level + self.weights[dial,] @ _polynomials(self.dials[dial], places).T

    def landscape(self, across: int, up: int, columns: Floats, rows: Floats) -> Floats:
        """The score on a grid of two dials, averaged over the others."""
        places = np.zeros((len(rows) * len(columns), len(self.dials)))
        places[:, across], places[:, up] = (grid.ravel() for grid in np.meshgrid(columns, rows))
        parts = [(across,), (up,), tuple(sorted((across, up)))]
        heights = sum(_columns(self.dials, part, places) @ self.weights[part].mean(axis=0) for part in parts)
        return self.level + np.reshape(heights, (len(rows), len(columns)))


def effects_of(study: Study) -> Effects:
    """Of the trials that have ended. A setting that came up twice counts once, since its runs were the same."""
    scored = {
        tuple(dial.place_of(trial.settings[dial.name]) for dial in study.dials): standing.score
        for trial, standing in zip(study.trials, study.standings, strict=True)
        if study.has_ended(trial) and standing.score is not None
    }
    return fit(study.dials, np.array(list(scored)), np.array(list(scored.values())))


def fit(dials: tuple[Dial, ...], places: Floats, scores: Floats) -> Effects:
    places = places.reshape(len(scores), len(dials))
    parts = [*combinations(range(len(dials)), 1), *combinations(range(len(dials)), 2)]
    columns = [_columns(dials, part, places) for part in parts]
    sizes = [each.shape[1] for each in columns]
    scores = np.maximum(scores, floor_of(scores))
    weights, level = np.zeros((DRAWS, sum(sizes))), float(np.mean(scores)) if len(scores) else 0.0
    if len(scores) > 1 and np.ptp(scores) > 1e-9:
        design = np.hstack(columns)
        centre, spread = design.mean(axis=0), scores.std()
        weights = spread * _drawn_weights(design - centre, (scores - level) / spread, parts, sizes)
        level -= float(centre @ weights.mean(axis=0))
    by_part = np.split(weights, np.cumsum(sizes)[:-1], axis=1)
    return Effects(dials, level, dict(zip(parts, by_part, strict=True)), len(scores))


def floor_of(scores: Sequence[float] | Floats) -> float:
    """Below this a trial is simply very bad. Otherwise one disaster would shape the whole surface, or a chart."""
    if not len(scores):
        return 0.0
    tenth, best = np.percentile(scores, [10, 100], method="nearest")
    return float(tenth - (best - tenth) / 2) if best > tenth else float(min(scores))


def _polynomials(dial: Dial, places: Floats) -> Floats:
    """A column for each. Over the dial's values they have mean 0 and variance 1, and are uncorrelated."""
    if count := len(dial.choices):
        return math.sqrt(2) * np.cos(np.pi * np.outer(places + 0.5, np.arange(1, count)) / count)
    legendre: Floats = legvander(2 * places - 1, DEGREE)[:, 1:].astype(float)
    return legendre * np.sqrt(2 * np.arange(1, DEGREE + 1) + 1)


def _columns(dials: tuple[Dial, ...], part: Part, places: Floats) -> Floats:
    each = [_polynomials(dials[dial], places[:, dial]) for dial in part]
    if len(part) == 1:
        return each[0]
    most = 2 if len(dials) <= MOST_DIALS_FOR_CURVED_TWISTS else 1
    return np.stack([first * second for first in each[0].T[:most] for second in each[1].T[:most]], axis=1)


def _drawn_weights(design: Floats, scores: Floats, parts: list[Part], sizes: list[int]) -> Floats:
    """Bayesian regression by Gibbs sampling. Each part has a size of its own, with a half-Cauchy prior.

    That prior lets a dial that does nothing shrink to nothing, without holding back one that does much.
    """
    rng, gram, moment = np.random.default_rng(0), design.T @ design, design.T @ scores
    part_of = np.repeat(np.arange(len(parts)), sizes)
    usual = np.array([0.1 if len(part) == 1 else 0.01 for part in parts]) / sizes  # of one weight's variance
    variance, noise, draws = usual.copy(), 0.5, []
    for _ in range(WARM_UP + DRAWS):
        precision = gram / noise + np.diag(1 / variance[part_of])
        jitter = np.linalg.cholesky(precision) @ rng.standard_normal(len(moment))
        draws.append(weights := np.linalg.solve(precision, moment / noise + jitter))
        noise = (0.01 + np.sum((scores - design @ weights) ** 2)) / rng.chisquare(len(scores))
        latent = (1 / usual + 1 / variance) / rng.exponential(size=len(parts))
        variance = 1e-9 + (2 / latent + np.bincount(part_of, weights**2)) / rng.chisquare(np.add(sizes, 1))
    return np.array(draws[WARM_UP:])
