import math
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from random import Random

import pytest

from irp.experiments.tuning.dials import TUNABLE, Dial, dials_of
from irp.experiments.tuning.family import Family
from irp.experiments.tuning.study import Study
from irp.experiments.tuning.study_file import StudyFile, study_bytes
from irp.experiments.tuning.tuner import RunFailed, Tuner
from irp.model import InputError, Parameters, StopSignal
from irp.solving import solve
from tests.experiments.fakes import Raises, misbehaving
from tests.experiments.tuning.support import bowl, costs, family, instances, new_study, played
from tests.support import triangle

BOWL = costs(bowl)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_it_closes_in_on_the_best_setting_and_prunes_on_the_way(seed):
    study = played(new_study(40, seed), BOWL)
    distances = [abs(trial.settings["pvns"] - 0.7) for trial in study.trials]
    assert abs(study.best.settings["pvns"] - 0.7) < 0.2
    assert sum(distances[-12:]) < sum(distances[:12])
    assert study.is_finished and study.is_whole(study.best) and study.progress == 1
    assert sum(len(trial.costs) for trial in study.trials) < 0.8 * 40 * len(study.family.cases)


def test_a_score_is_the_saving_on_the_baseline_also_for_a_pruned_trial():
    study = played(new_study(16), costs(bowl, noise=0))
    assert any(trial.pruned for trial in study.trials)
    for trial, standing in zip(study.trials, study.standings, strict=True):
        assert standing.score == pytest.approx(100 * (1 - trial.costs[0] / study.baseline.costs[0]))


def test_the_order_in_which_runs_end_changes_nothing():
    shuffled = played(new_study(), BOWL, lambda wanted: Random(1).sample(wanted, len(wanted)))
    assert shuffled == played(new_study(), BOWL) != played(new_study(seed=2), BOWL)


def test_a_study_that_is_stopped_and_stored_again_and_again_ends_the_same():
    study, stops = new_study(), 0
    while not study.is_finished:
        study, stops = StudyFile.parse(study_bytes(played(study, BOWL, runs=7))).on(family()), stops + 1
    assert stops > 10 and study == played(new_study(), BOWL)


def test_an_extended_study_has_the_trials_of_a_longer_one():
    short = played(new_study(14), BOWL)
    assert short.sized(3) == short and not short.sized(15).is_finished
    extended, long = played(short.sized(24), BOWL), played(new_study(24), BOWL)
    assert [(each.settings, each.costs) for each in extended.trials] == [(t.settings, t.costs) for t in long.trials]
    assert extended.best == long.best


def test_no_run_is_made_twice_and_the_test_waits_for_the_winner():
    runs = []

    def cost(trial, case):
        runs.append((str(trial.settings), case))
        return BOWL(trial, case)

    study = played(new_study(12, tune="pvns=0/0.7"), cost)
    assert len({(settings, case.number) for settings, case in runs}) == len(runs) == 3 * 8 + 2 * 20
    assert [case.instance in study.family.unseen for _, case in runs] == [False] * 24 + [True] * 40


def test_a_setting_that_finds_plans_beats_those_that_do_not_and_is_then_judged_by_cost():
    study = played(new_study(24), lambda t, c: costs(bowl, 0)(t, c) if t.settings.get("pm", 0) > 0.4 else math.inf)
    planners = [trial for trial in study.trials if trial.costs[0] < math.inf]
    assert study.best.costs[0] == min(trial.costs[0] for trial in planners) and len(planners) < 24


@pytest.mark.parametrize(("count", "held", "runs"), [(1, 0, 8), (2, 1, 8), (4, 1, 9), (12, 4, 8), (20, 6, 14)])
def test_a_third_is_held_back_and_meets_new_seeds(count, held, runs):
    made = family(count)
    assert (len(made.unseen), len(made.cases)) == (held, runs)
    assert sorted(each.name for each in made.instances) == sorted(each.name for each in instances(count))
    assert not {case.number for case in made.cases} & {case.number for case in made.test_cases}


@pytest.mark.parametrize("name", TUNABLE)
def test_every_setting_can_be_tuned_and_stored(name):
    algorithm = "ma" if name in Parameters().in_use else "hair"
    study = played(new_study(4, tune=name, algorithm=algorithm, mip_nodes=0), BOWL)
    assert all(getattr(study.parameters(trial), name) == trial.settings[name] for trial in study.trials)
    assert StudyFile.parse(study_bytes(study)).on(family()) == study


def test_values_are_round_and_reach_both_ends():
    assert [Dial.of("population").value_at(place) for place in (0, 0.5, 0.9, 1)] == [2, 24, 130, 200]
    assert [Dial.parse("pm=0..0.01").value_at(place) for place in (0, 0.12345, 1)] == [0, 0.0012, 0.01]
    assert dials_of({"pc": (1, 0.5), "pm": [0, 1]}) == dials_of("PC=0.5..1, pm=0/1")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"tune": "speed"}, "but not 'speed'"),
        ({"tune": "effort"}, "Effort cannot be tuned"),
        ({"tune": ","}, "at least one setting"),
        ({"tune": "pc,pc=0..0.5"}, "Pc is named twice"),
        ({"tune": "pc=0..2"}, "Pc must be between 0 and 1"),
        ({"tune": "pc=0.5"}, "Pc needs from 2 to 20 different values"),
        ({"tune": "pc=0-1"}, r"pc=LOW\.\.HIGH"),
        ({"tune": {"pc": 0.5}}, "a range such as"),
        ({"tune": "crossover=ox/oxen"}, "The crossover must be one of"),
        ({"tune": "pvns", "algorithm": "ga"}, "Pvns is a setting of MA"),
        ({"tune": "vns-depth", "pvns": 0}, "the VNS never runs"),
        ({"algorithm": "exact"}, "nothing to tune"),
        ({"trials": 0}, "between 1 and 1000"),
    ],
)
def test_a_study_that_makes_no_sense_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        new_study(**options)


def test_an_instance_may_not_be_on_both_sides_or_lack_a_plan():
    with pytest.raises(InputError, match="are the same problem"):
        Family.of(instances(3), [instances(3)[0].replace(name="A copy")])
    with pytest.raises(InputError, match="has no feasible plan, so leave it out"):
        Family.of([triangle(capacity=5)])


def test_real_runs_give_one_study_on_any_number_of_workers_and_after_a_stop():
    def run(study, workers, runs=math.inf):
        tuner, stop = Tuner(study), StopSignal()
        with ThreadPoolExecutor(workers) as executor:
            tuner.run(lambda: tuner.study.runs >= runs and stop.set(), stop, workers=workers, executor=executor)
        return tuner.study

    study = new_study(6, effort=0.002, algorithm="ga")
    whole, stopped = run(study, 1), run(study, 3, runs=20)
    assert not stopped.is_tuned and run(stopped, 2) == whole
    case = whole.family.test_cases[0]
    assert whole.best.tested[0] == pytest.approx(solve(case.instance, whole.parameters(whole.best, case)).cost.total)
    with pytest.raises(InputError, match="Another version"):
        run(stopped.replace(made_by="1.0"), 1)


def test_a_run_that_crashes_stops_the_study():
    tuner = Tuner(Study.new(Family.of([misbehaving(Raises)]), Parameters()))
    with ThreadPoolExecutor(1) as executor, pytest.raises(RunFailed, match="a planted fault"):
        tuner.run(workers=1, executor=executor)


def test_the_command_line_and_stored_work_do_not_load_optuna():
    code = "import sys, irp.cli, irp.keeping.kinds; irp.cli.main(['--help']); sys.exit('optuna' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False, capture_output=True).returncode == 0
