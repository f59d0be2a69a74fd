"""A study: what is tuned, and the trials so far. It never changes: each finished run gives a new one.

Trials come in waves. A wave is proposed and pruned by what the earlier waves found, and never by which run happened to
end first. So a seed gives the same study on any number of workers, and whether or not it was stopped or extended.
"""

import math
from bisect import insort
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from statistics import fmean
from typing import Any, NamedTuple

from irp.algorithms import METHODS, check_runs, method_of
from irp.experiments.tuning.dials import Dial, dials_of
from irp.experiments.tuning.family import Case, Family
from irp.model import InputError, OwnOperator, Parameters
from irp.model.errors import whole_number
from irp.model.parameters import MAX_SEED, SETTINGS
from irp.model.wording import counted, listed
from irp.version import VERSION, code_digest

WAVE = 4
RIVALS = 5
DEFAULT_TRIALS = 60
MAX_TRIALS = 1000
DEFAULT_EFFORT = 0.25
NO_PLAN = 1.0  # what a run loses by finding no plan where its rival found one: as if it cost e times as much

_OF_THE_VNS = {"neighbourhoods", "vns_depth"}


@dataclass(frozen=True)
class Trial:
    """Costs are in the order of the cases, and infinite for a run without a plan."""

    settings: Mapping[str, Any] = field(default_factory=dict)  # the tuned ones; none for the baseline
    costs: tuple[float, ...] = ()
    pruned: bool = False
    tested: tuple[float, ...] = ()  # on the test cases, which only the baseline and a winner meet


class Standing(NamedTuple):
    """How a trial compares."""

    lead: float | None  # over the baseline, as a mean logarithm of the ratio of costs; None before its first run
    leader: int | None  # the best whole trial up to and including this one

    @property
    def score(self) -> float | None:
        """The saving, in per cent of the baseline's cost. It flatters the best trials: only the test can be trusted."""
        return None if self.lead is None else -100 * math.expm1(-self.lead) + 0.0


@dataclass(frozen=True, kw_only=True)
class Study:
    family: Family
    base: Parameters  # the baseline, and all that is not tuned
    dials: tuple[Dial, ...]
    size: int = DEFAULT_TRIALS  # how many trials it is to have
    baseline: Trial = Trial()
    trials: tuple[Trial, ...] = ()
    made_by: str = ""  # the `version` that made its runs

    @staticmethod
    def new(family: Family, base: Parameters, tune: Any = None, trials: int = DEFAULT_TRIALS) -> "Study":
        """By default it tunes the algorithm's dials. Unless `base` has a limit, it gets the usual effort."""
        if base.algorithm.proves:
            raise InputError("The exact method has nothing to tune, so choose another algorithm.", "algorithm")
        if (base.effort, base.time_limit, base.generations) == (None, None, None):
            base = base.replace(effort=DEFAULT_EFFORT)
        dials = dials_of(method_of(base).dials if tune is None else tune)
        _check_dials(dials, base, family)
        study = Study(family=family, base=base, dials=dials)
        return study.replace(made_by=study.version).sized(trials)

    def replace(self, **changes: Any) -> "Study":
        return replace(self, **changes)

    def sized(self, trials: int) -> "Study":
        """Extended or cut short, but never to fewer trials than it has begun."""
        size = whole_number(trials, "The number of trials", "trials", 1, MAX_TRIALS)
        return self.replace(size=max(size, len(self.trials)))

    @property
    def version(self) -> str:
        """Of IRP Lab and of the user's own operators. Runs of two versions are never pooled."""
        values = [*vars(self.base).values(), *(choice for dial in self.dials for choice in dial.choices)]
        return "+".join([VERSION, *(code_digest(each.function) for each in values if isinstance(each, OwnOperator))])

    def parameters(self, trial: Trial, case: Case | None = None) -> Parameters:
        return self.base.replace(
            **trial.settings, seed=(self.base.seed + (case.number if case else 0)) % (MAX_SEED + 1)
        )

    def is_whole(self, trial: Trial) -> bool:
        return len(trial.costs) == len(self.family.cases)

    def has_ended(self, trial: Trial) -> bool:
        return trial.pruned or self.is_whole(trial)

    @cached_property
    def standings(self) -> tuple[Standing, ...]:
        standings: list[Standing] = []
        whole: list[tuple[float, Trial]] = []  # with their leads, the best first
        leader = None
        for number, trial in enumerate(self.trials):
            if number % WAVE == 0:
                rivals = whole[:RIVALS] or [(0.0, self.baseline)]
            lead = self._lead(trial, rivals)
            if lead is not None and self.is_whole(trial):
                leader = number if not whole or lead > whole[0][0] else leader
                insort(whole, (lead, trial), key=lambda each: -each[0])
            standings.append(Standing(lead, leader))
        return tuple(standings)

    def _lead(self, trial: Trial, rivals: list[tuple[float, Trial]]) -> float | None:
        """Through rivals whose own leads are known, on the cases that both have run. So a pruned trial compares too.

        One rival's luck in the first few cases would sway all pruned trials, so those are measured against several.
        """
        if not (trial.costs and rivals[0][1].costs):
            return None
        leads = [
            lead + fmean(leads_over(trial, rival)) for lead, rival in rivals[: 1 if self.is_whole(trial) else None]
        ]
        return min(fmean(leads), rivals[0][0]) if trial.pruned else fmean(leads)

    def rival_of(self, number: int) -> Trial | None:
        """The leader when its wave began, which it must keep up with. The first wave has none."""
        leader = self.standings[known - 1].leader if (known := number - number % WAVE) else None
        return None if leader is None else self.trials[leader]

    @property
    def leader(self) -> int | None:
        return self.standings[-1].leader if self.trials else None

    @property
    def best(self) -> Trial | None:
        return None if self.leader is None else self.trials[self.leader]

    @property
    def ended_trials(self) -> int:
        return sum(map(self.has_ended, self.trials))

    @property
    def is_tuned(self) -> bool:
        return self.ended_trials == self.size and self.is_whole(self.baseline)

    @property
    def test_runs(self) -> tuple[int, int]:
        """How many have been made, and how many there are to be."""
        made = len(self.baseline.tested) + len(self.best.tested) if self.best and self.is_tuned else 0
        return made, 2 * len(self.family.test_cases)

    @property
    def is_finished(self) -> bool:
        return self.test_runs[0] == self.test_runs[1]

    @property
    def runs(self) -> int:
        return sum(len(trial.costs) + len(trial.tested) for trial in (self.baseline, *self.trials))

    @property
    def progress(self) -> float:
        """From 0 to 1, counting the test as so many trials."""
        (made, planned), each = self.test_runs, len(self.family.cases)
        under_way = sum(len(trial.costs) for trial in self.trials if not self.has_ended(trial))
        return (self.ended_trials * each + under_way + made) / (self.size * each + planned)

    @property
    def progress_in_words(self) -> str:
        if self.is_finished:
            return counted(self.size, "trial")
        if self.is_tuned:
            return "Testing the winner: {} of {} runs".format(*self.test_runs)
        return f"{self.ended_trials:,} of {counted(self.size, 'trial')}"

    def in_words(self, trial: Trial) -> str:
        return listed(SETTINGS[name].in_words(value) for name, value in trial.settings.items())


def leads_over(trial: Trial, rival: Trial) -> list[float]:
    """On each case that both have run, by how much the trial is cheaper: 0.01 is about 1%."""
    return [_lead(ours, theirs) for ours, theirs in zip(trial.costs, rival.costs, strict=False)]


def _lead(ours: float, theirs: float) -> float:
    if ours == theirs:
        return 0.0
    if min(ours, theirs) == 0 or max(ours, theirs) == math.inf:
        return NO_PLAN if ours < theirs else -NO_PLAN
    return math.log(theirs) - math.log(ours)


def _check_dials(dials: tuple[Dial, ...], base: Parameters, family: Family) -> None:
    names = [dial.name for dial in dials]
    if not names:
        raise InputError("Name at least one setting to tune.", "tune")
    algorithms = next((dial.choices for dial in dials if dial.name == "algorithm"), (base.algorithm,))
    if any(algorithm.proves for algorithm in algorithms):
        raise InputError("The exact method cannot take part in a study.", "algorithm")
    for instance in family.instances:
        check_runs(instance, [base, *(base.replace(algorithm=algorithm) for algorithm in algorithms)])
    for dial in dials:
        if names.count(dial.name) > 1:
            raise InputError(f"{dial.title} is named twice among the settings to tune.", "tune")
        if not any(map(SETTINGS[dial.name].is_read_by, algorithms)):
            readers = listed([each.label for each in METHODS if SETTINGS[dial.name].is_read_by(each)], "or")
            raise InputError(f"{dial.title} is a setting of {readers}, so choose that algorithm to tune it.", "tune")
    if _OF_THE_VNS & set(names) and "pvns" not in names and base.pvns == 0:
        raise InputError("With Pvns 0 the VNS never runs, so raise Pvns or tune it too.", "pvns")
