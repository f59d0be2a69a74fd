"""Studies whose costs come from a formula, so that the right answer is known and no search runs."""

import math
from functools import cache
from random import Random

from irp.experiments.tuning.family import Family
from irp.experiments.tuning.study import Study
from irp.experiments.tuning.tuner import Tuner
from irp.model import Parameters
from irp.model.generator import Recipe, generate_family

BASELINE = {"pc": 0.5, "pm": 0.1, "pvns": 0.1, "population": 50}


@cache
def instances(count=12):
    return generate_family(Recipe(customers=5, periods=2), count)


@cache
def family(count=12):
    return Family.of(instances(count))


def new_study(trials=20, seed=1, tune=None, count=12, **settings):
    return Study.new(family(count), Parameters(seed=seed, **settings), tune, trials)


def flat(**_):
    return 0.0


def bowl(pvns, pc, **_):
    """Per cent above the best, which has Pvns 0.7. Pc matters a little, and the rest not at all."""
    return 12 * (pvns - 0.7) ** 2 - 0.6 * pc


def costs(shape, noise=0.5, luck=0):
    """Instances differ tenfold in size, and every run has luck of its own."""

    def cost(trial, case):
        chance = Random(f"{luck} {trial.settings} {case.number}").gauss(0, noise)
        size = 10 ** (3 + Random(case.instance.name).random())
        return size * math.exp((shape(**BASELINE | trial.settings) + chance) / 100)

    return cost


def played(study, cost, order=list, runs=math.inf):
    """To its end, or for so many runs. `order` says which of the runs that are under way end first."""
    tuner = Tuner(study)
    while wanted := tuner.wanted():
        for trial, case in order(wanted):
            if (runs := runs - 1) < 0:
                return tuner.study
            tuner.add(trial, case, cost(trial, case))
    return tuner.study
