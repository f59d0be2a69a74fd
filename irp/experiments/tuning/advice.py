"""All that is asked of Optuna: which settings to try next, and whether a trial is worth more runs.

It is told the trials anew each time, so a study's own record is all that there is to store.
"""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import optuna
from optuna.distributions import BaseDistribution, CategoricalDistribution, FloatDistribution
from optuna.trial import TrialState, create_trial

from irp.experiments.tuning.dials import Dial
from irp.experiments.tuning.study import WAVE, Study

RANDOM_TRIALS = 3 * WAVE  # before the sampler starts to close in
PRUNING_LEVEL = 0.15  # low enough to prune a trial that loses its first three runs


def proposal(study: Study, number: int) -> dict[str, Any]:
    """The settings of this trial, by the Tree-structured Parzen Estimator: near good trials, and away from bad ones."""
    space = {dial.name: _distribution(dial) for dial in study.dials}
    seed = int(np.random.SeedSequence([study.base.seed, number]).generate_state(1)[0])
    memory = _memory(_quietly(optuna.samplers.TPESampler, seed=seed, n_startup_trials=RANDOM_TRIALS, multivariate=True))
    for trial, standing in zip(study.trials[: number - number % WAVE], study.standings, strict=False):
        places = {dial.name: dial.place_of(trial.settings[dial.name]) for dial in study.dials}
        memory.add_trial(create_trial(params=places, distributions=space, value=standing.lead))
    places = memory.ask(space).params
    return {dial.name: dial.value_at(places[dial.name]) for dial in study.dials}


def is_hopeless(leads: Sequence[float]) -> bool:
    """Whether a trial with these leads over its rival is probably the worse, by Wilcoxon's test of signed ranks."""
    if min(leads) >= 0:
        return False
    memory = _memory(optuna.samplers.RandomSampler())
    memory.add_trial(create_trial(value=0, intermediate_values=dict.fromkeys(range(len(leads)), 0)))
    trial = create_trial(state=TrialState.RUNNING, intermediate_values=dict(enumerate(leads)))
    return bool(_quietly(optuna.pruners.WilcoxonPruner, p_threshold=PRUNING_LEVEL).prune(memory, trial))


def _distribution(dial: Dial) -> BaseDistribution:
    return CategoricalDistribution(range(len(dial.choices))) if dial.choices else FloatDistribution(0, 1)


def _memory(sampler: optuna.samplers.BaseSampler) -> optuna.Study:
    """Without the line that Optuna logs for each new study."""
    verbosity = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    try:
        return optuna.create_study(direction="maximize", sampler=sampler)
    finally:
        optuna.logging.set_verbosity(verbosity)


def _quietly(make: Any, **options: Any) -> Any:
    with warnings.catch_warnings(action="ignore", category=optuna.exceptions.ExperimentalWarning):
        return make(**options)
