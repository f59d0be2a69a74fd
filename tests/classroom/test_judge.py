from concurrent.futures import ThreadPoolExecutor
from statistics import fmean

import pytest

from irp.classroom import judge
from irp.classroom.events import RivalFound, Scored
from irp.classroom.judge import Judge
from irp.classroom.terms import SEARCH
from irp.model import InputError, Parameters
from irp.model.generator import Recipe, generate
from irp.solving import solve
from irp.version import VERSION
from tests.classroom.support import GOOD, LECTURER, POOR, SEED, SETTINGS, new_room

TOWN = generate(Recipe(customers=25, periods=3, seed=1))
BRIEF = {"contest": "tune", "runs": 2, "effort": 0.003}


def judged(room, *, with_rival=False):
    if not with_rival:
        room.host.record(RivalFound(plans=[None], settings=SETTINGS))
    with ThreadPoolExecutor(2) as executor:
        Judge(room.host).run(executor=executor, workers=2)
    return room.challenge


def test_a_score_is_the_mean_over_the_hidden_seeds_whoever_hands_it_in_and_whenever():
    room = new_room(TOWN, **BRIEF)
    room.student("Ada", SETTINGS, SETTINGS | {"pvns": 0})
    judged(room)
    room.student("Bo", SETTINGS)
    room.restart()
    first, other, again = (entry.score for entry in judged(room).entries)
    costs = [solve(TOWN, SEARCH, **SETTINGS, effort=0.003, seed=seed).cost.total for seed in (SEED, SEED + 1)]
    assert first == again == fmean(costs) != other


def test_everyones_first_entry_is_scored_before_anyones_second():
    room = new_room(**BRIEF)
    for name, count in (("Ada", 3), ("Bo", 2), ("Cy", 1)):
        room.student(name, *[SETTINGS] * count)
    assert [entry.name for entry in room.challenge.queue] == ["Ada", "Bo", "Cy", "Ada", "Bo", "Ada"]


def test_scores_of_an_older_version_stay_until_a_new_entry_has_all_scored_again():
    room = new_room(**BRIEF)
    room.student("Ada", SETTINGS)
    room.host.record(Scored(entry=1, plans=[POOR.periods] * 2, version="0.1"))
    assert judged(room).entries[0].score == pytest.approx(95)
    room.student("Bo", SETTINGS)
    assert [entry.version for entry in judged(room).entries] == [VERSION] * 2


def test_an_entry_that_misses_a_plan_has_no_score():
    room = new_room(**BRIEF)
    room.student("Ada", SETTINGS)
    room.host.record(Scored(entry=1, plans=[GOOD.periods, None], version=VERSION))
    assert (room.board(), room.challenge.entries[0].why_no_score) == ([(None, "Ada", None)], "No plan in 1 of 2 runs")


def test_a_run_that_crashes_leaves_its_entry_in_the_queue(monkeypatch):
    room = new_room(**BRIEF)
    room.student("Ada", SETTINGS)
    monkeypatch.setattr(judge.Job, "perform", lambda _: 1 / 0)
    with pytest.raises(InputError, match="A run failed"):
        judged(room)
    assert len(room.challenge.queue) == 1


def test_the_solvers_plan_is_ready_but_hidden_until_the_reveal(monkeypatch):
    monkeypatch.setattr(judge, "SOLVER", Parameters(generations=2))
    room = new_room()
    assert judged(room, with_rival=True).rival.score == room.kept.challenge.rival.score == pytest.approx(70)
    assert room.host.view(LECTURER).reveal is None


@pytest.mark.slow
def test_the_tuners_best_is_scored_like_an_entry(monkeypatch):
    monkeypatch.setattr(judge, "TRIALS", 4)
    room = new_room(TOWN, **BRIEF)
    rival = judged(room, with_rival=True).rival
    room.student("Ada", rival.settings)
    assert judged(room).entries[0].score == rival.score
