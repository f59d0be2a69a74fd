"""What a study says: whether there is a gain, and which dial matters."""

import math
from statistics import fmean

import numpy as np
import pytest
from scipy import stats

from irp.experiments.tuning.confirmation import conclusion, confirmation_of, small_print
from irp.experiments.tuning.dials import dials_of
from irp.experiments.tuning.effects import effects_of, fit
from irp.experiments.tuning.family import Family
from irp.experiments.tuning.study import Study
from irp.experiments.tuning.tuner import Tuner
from irp.model import Parameters
from irp.model.generator import Recipe, generate_family
from tests.experiments.tuning.support import bowl, costs, flat, new_study, played

DIALS = dials_of("pc,pm,pvns,population")


@pytest.mark.parametrize(
    ("studies", "trials", "count"),
    [(200, 2, 12), *(pytest.param(400, 8, count, marks=pytest.mark.slow) for count in (1, 12))],
)
def test_with_nothing_to_gain_a_gain_is_claimed_one_time_in_twenty(studies, trials, count):
    ended = [played(new_study(trials, seed, count=count), costs(flat, luck=seed)) for seed in range(studies)]
    low, high = stats.binom.interval(0.99, studies, 0.05)
    assert low <= sum(confirmation_of(study).clear for study in ended) <= high
    assert fmean(study.standings[study.leader].score for study in ended) > 0.05  # tuning alone would have claimed one
    assert fmean(confirmation_of(study).saving for study in ended) == pytest.approx(0, abs=0.03)
    for study in ended:
        found = confirmation_of(study)
        assert found.clear == (found.interval[0] > 0) == ("which is a clear gain" in conclusion(study))


def test_a_real_gain_is_found_with_its_size():
    study = played(new_study(), costs(bowl))
    found, true = confirmation_of(study), -100 * math.expm1((bowl(**study.best.settings) - bowl(0.1, 0.5)) / 100)
    assert (found.clear, found.instances, found.wins) == (True, 4, 4)
    assert found.saving == pytest.approx(true, abs=0.4)
    assert conclusion(study).startswith(f"On 4 instances that it never saw, the winner was {found.saving:.2f}% cheaper")


def test_a_gain_on_the_instances_tuned_on_alone_is_not_claimed():
    def cost(trial, case):
        return costs(bowl if case.instance in study.family.tuned_on else lambda **dials: -bowl(**dials))(trial, case)

    ended = played(study := new_study(8), cost)
    assert ended.standings[ended.leader].score > 2 and not confirmation_of(ended).clear
    assert conclusion(ended).endswith("dearer than the baseline, so nothing was gained.")


@pytest.mark.parametrize(
    ("cost", "words"),
    [
        (lambda trial, case: 0.0, "cost exactly what the baseline did"),
        (lambda trial, case: math.inf, "neither the winner nor the baseline found a plan"),
        (lambda trial, case: 5.0 if trial.settings else math.inf, "in 20 of 20 runs and the baseline in 0, which is a"),
        (costs(bowl), "With 20 new seeds on Generated 5×2, seed 1, the winner was"),
    ],
)
def test_one_instance_and_odd_costs_get_their_sentence(cost, words):
    study = played(new_study(8, count=1), cost)
    assert words in conclusion(study) and conclusion(study).endswith("this speaks of that instance alone.")
    assert sum(effects_of(study).shares.values()) == pytest.approx(1)


def test_nothing_is_claimed_before_the_test_has_ended():
    whole = played(new_study(4), costs(bowl))
    early = played(new_study(4), costs(bowl), runs=whole.runs - 1)
    assert confirmation_of(early) is None and "no gain has been shown yet" in conclusion(early)


def test_extending_a_study_does_not_take_back_what_its_best_trial_has_shown():
    first = played(new_study(4), costs(bowl))
    assert conclusion(first.sized(20)).endswith(f"has been tested. {conclusion(first)}")


def test_a_second_winner_in_the_same_test_is_mentioned():
    first = played(new_study(1), costs(bowl))
    assert not small_print(first)
    assert "2 winners met the same test" in small_print(played(first.sized(20), costs(bowl)))


def test_the_shares_and_curves_of_a_known_surface():
    """The variances are 9/12 and 1/12, and 1/4 for the twist, of which each of its dials gets half."""
    pc, pm, pvns, _ = (places := np.random.default_rng(1).random((80, 4))).T
    effects = fit(DIALS, places, 3 * pvns + pm + 6 * (pc - 0.5) * (pm - 0.5), np.ones(80))
    assert list(effects.shares.values()) == pytest.approx(np.array([1.5, 2.5, 9, 0]) / 13, abs=0.02)
    ends = np.array([0.25, 0.75])
    assert effects.curve(2, ends).mean(axis=0) == pytest.approx(3 * ends + pm.mean(), abs=0.1)
    assert effects.landscape(1, 0, ends, ends) == pytest.approx(np.array([[2.125, 1.875], [1.375, 2.625]]), abs=0.2)


def test_the_effect_of_a_choice():
    places = np.arange(30.0) % 3
    effects = fit(dials_of("pvns=0/0.1/1"), places, np.array([1.0, 4, 2])[places.astype(int)], np.ones(30))
    assert effects.curve(0, np.arange(3.0)).mean(axis=0) == pytest.approx([1, 4, 2], abs=0.05)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_noisy_study_names_the_dial_that_matters(seed):
    effects = effects_of(played(new_study(40, seed), costs(bowl, luck=seed)))
    assert effects.in_words == "Pvns matters most." and effects.shares["pvns"] > 0.8


@pytest.mark.slow
def test_real_runs_rank_a_setting_that_matters_above_one_that_cannot():
    """No run lasts for a million generations, so none restarts."""
    family = Family.of(generate_family(Recipe(customers=30, periods=4), 6))
    tuner = Tuner(Study.new(family, Parameters(algorithm="ga", effort=0.005), "restart_after=1e6..2e6,crossover", 20))
    tuner.run(workers=1)
    assert effects_of(tuner.study).in_words == "Crossover matters most."


def test_dials_that_cannot_be_told_apart_are_not_ranked():
    def said(shape, seed):
        rng = np.random.default_rng(seed)
        places = rng.random((40, 4))
        return fit(DIALS, places, shape(*places.T) + rng.normal(0, 0.15, 40), np.ones(40)).in_words

    nothing = [said(lambda pc, *_: 0 * pc, seed) for seed in range(12)]
    twins = [said(lambda pc, pm, *_: pc + pm, seed) for seed in range(12)]
    assert nothing.count("These trials cannot tell which setting matters most.") >= 10
    assert sum(words.startswith(("Pc or Pm matters most: ", "Pm or Pc matters most: ")) for words in twins) >= 10
