"""Lesson 12: choose a setting on a few instances, and see how it does on the others. The runs are recorded ones."""

from dataclasses import dataclass
from functools import cache
from random import Random
from statistics import fmean

import numpy as np

from irp.experiments.benchmark.ingredients import DIAL_SUITES, NOTHING, dials
from irp.experiments.summary import Summary
from irp.lessons.common.records import Question
from irp.model.distances import Floats
from irp.model.wording import counted

MOST_TRIED = 10
MOST_TIED = 3  # settings; an instance on which more share the first place is too easy to tell them apart
DRAWS = 300
FIRST_DRAW = 2  # its winner has no tie, and then loses
QUESTION = Question(
    "The winner usually does worse on new instances than on those that it won on. Are the new ones harder?",
    "No, since both are drawn from the same files. A result is partly the setting, partly how well it suits that "
    "instance, and partly the luck of the seeds. Picking the lowest gap picks good luck and a good fit too, and "
    "neither comes along to the next instance. More seeds wear down the luck, but only more instances wear down the "
    "fit. So choose on several instances, and report the result on others. A sweep on several instances says whether "
    "its winner should also win on new ones.",
)


@dataclass(frozen=True)
class Trial:
    """Each setting's mean gap on the instances that were tried, and on all the others."""

    count: int
    tried: Floats
    new: Floats
    winner: int


@cache
def recorded_gaps() -> tuple[list[str], Floats]:
    """The settings, and their mean gaps with a row for each instance. Other Pvns or populations took unequal times."""
    usual, *changed = dials(DIAL_SUITES[0])

    def work(summary: Summary) -> tuple[float, int | None]:
        return summary.runs[0].record.parameters.pvns, summary.runs[0].record.parameters.population

    settings = [usual, *(each for each in changed if work(each) == work(usual))]
    blocks = [each.blocks("gap") for each in settings]
    gaps = np.array([[fmean(block[problem]) for block in blocks] for problem in blocks[0]])
    tied = np.sum(gaps == gaps.min(axis=1, keepdims=True), axis=1)
    return [each.label.replace(NOTHING, "The usual setting") for each in settings], gaps[tied <= MOST_TIED]


def trial(count: int, seed: int) -> Trial:
    """A seed fixes the order of the instances, so that trying more keeps those tried so far. Lots decide a tie."""
    names, gaps = recorded_gaps()
    rng = Random(seed)
    order, lots = rng.sample(range(len(gaps)), len(gaps)), rng.sample(range(len(names)), len(names))
    tried, new = gaps[order[:count]].mean(axis=0).round(9), gaps[order[count:]].mean(axis=0).round(9)
    return Trial(count, tried, new, min(lots, key=tried.__getitem__))


@cache
def winners_on_average() -> Floats:
    """For 1 to MOST_TRIED instances, the winner's gap on those tried and on the others, as means over many draws."""
    trials = ([trial(count, seed) for seed in range(DRAWS)] for count in range(1, MOST_TRIED + 1))
    return np.array([np.mean([(each.tried[each.winner], each.new[each.winner]) for each in row], 0) for row in trials])


def holds(found: Trial) -> bool:
    return bool(found.new[found.winner] == found.new.min())


def verdict(found: Trial) -> str:
    (names, gaps), winner = recorded_gaps(), found.winner
    tied = int(np.sum(found.tried == found.tried[winner])) - 1
    won = f"tied with {counted(tied, 'other')} and won by lot" if tied else "won"
    first = (
        f"On {counted(found.count, 'instance')}, **{names[winner]}** {won}, with a gap of {found.tried[winner]:.3f}%."
    )
    second = f"On the other {len(gaps) - found.count} its gap is {found.new[winner]:.3f}%"
    if holds(found):
        return f"{first} {second}, and it wins again."
    better, best = int(np.sum(found.new < found.new[winner])), int(found.new.argmin())
    beaten = f"it is beaten by {counted(better, 'setting')}"
    return f"{first} {second}, and {beaten}. The best there is **{names[best]}**, with {found.new[best]:.3f}%."
