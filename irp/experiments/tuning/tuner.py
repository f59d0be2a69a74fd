"""The making of a study's runs, for the page, the command line and Python alike."""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from typing import Any

from irp.experiments.running.estimate import RunTimes
from irp.experiments.running.records import Job, Record
from irp.experiments.running.runner import open_runner
from irp.experiments.tuning.family import Case
from irp.experiments.tuning.study import WAVE, Study, Trial, leads_over
from irp.model import InputError, StopSignal

FIRST_CHECK = 3  # a trial may be pruned after so many runs, and again each time that they have grown by half
USUAL_SHARE_RUN = 0.65  # of a trial's runs, the rest being pruned
RUN_OVERHEAD = 0.03  # seconds
OTHER_VERSION = (
    "Another version of IRP Lab, or of your own operator, made this study's runs. New ones cannot join them, so start "
    "a new study."
)

Wanted = list[tuple[Trial, Case]]


class RunFailed(InputError):
    """A run crashed. Counting it as a bad setting would hide the fault."""


class Tuner:
    """Whatever ends `run`, `study` has what was finished, and another `run` goes on from there."""

    def __init__(self, study: Study) -> None:
        self.study = study  # another thread may read it
        self._costs: dict[Hashable, float] = {}  # of every run, so that none is made twice

    def run(
        self, on_progress: Callable[[], object] = lambda: None, stop: StopSignal | None = None, **where: Any
    ) -> None:
        """`where` are the options of `open_runner`."""
        if self.study.is_finished:
            return
        if self.study.made_by != self.study.version:
            raise InputError(OTHER_VERSION)
        stop = stop or StopSignal()
        with open_runner([self._job(*each) for each in self.wanted()], stop=stop, **where) as perform:
            while not stop.is_set() and (wanted := self.wanted()):
                with closing(perform([self._job(*each) for each in wanted])) as outcomes:
                    for place, (record, _) in outcomes:
                        self.add(*wanted[place], _cost(record, self.study, wanted[place][0]))
                        on_progress()

    def wanted(self) -> Wanted:
        """The runs that can be made now, all at once if need be. None when the study is finished."""
        self._remember()
        while True:
            self._propose()
            self._catch_up()
            missing = {_key(*each): each for each in self._next_runs() if _key(*each) not in self._costs}
            if missing or self.study.is_finished:
                return sorted(missing.values(), key=lambda run: run[1].number)  # so a wave's trials keep abreast

    def add(self, trial: Trial, case: Case, cost: float) -> None:
        self._costs[_key(trial, case)] = cost
        self._catch_up()

    def _job(self, trial: Trial, case: Case) -> Job:
        return Job(case.instance, self.study.parameters(trial, case))

    def _remember(self) -> None:
        family = self.study.family
        for trial in () if self._costs else (self.study.baseline, *self.study.trials):
            runs = [*zip(family.cases, trial.costs, strict=False), *zip(family.test_cases, trial.tested, strict=False)]
            self._costs |= {_key(trial, case): cost for case, cost in runs}

    def _propose(self) -> None:
        from irp.experiments.tuning.advice import proposal  # Optuna is slow to import

        study, begun = self.study, len(self.study.trials)
        if begun % WAVE or (study.ended_trials == begun and (not begun or study.is_whole(study.baseline))):
            numbers = range(begun, min(begun - begun % WAVE + WAVE, study.size))
            self.study = study.replace(trials=(*study.trials, *(Trial(proposal(study, each)) for each in numbers)))

    def _next_runs(self) -> Iterator[tuple[Trial, Case]]:
        study, family = self.study, self.study.family
        if study.is_tuned and study.best:
            yield from ((trial, case) for case in family.test_cases for trial in (study.baseline, study.best))
        yield from ((study.baseline, case) for case in family.cases)
        for number, trial in enumerate(study.trials):
            if not study.has_ended(trial):
                until = _next_check(len(trial.costs)) if study.rival_of(number) else None
                yield from ((trial, case) for case in family.cases[:until])

    def _catch_up(self) -> None:
        """Give each trial the costs that have come in, in the order of its cases."""
        study, family = self.study, self.study.family
        trials = [self._advanced(trial, study.rival_of(number)) for number, trial in enumerate(study.trials)]
        study = study.replace(baseline=self._advanced(study.baseline, None), trials=tuple(trials))
        if study.is_tuned and study.leader is not None:
            baseline, trials[study.leader] = (
                replace(trial, tested=self._known(trial, family.test_cases))
                for trial in (study.baseline, trials[study.leader])
            )
            study = study.replace(baseline=baseline, trials=tuple(trials))
        self.study = study

    def _advanced(self, trial: Trial, rival: Trial | None) -> Trial:
        from irp.experiments.tuning.advice import is_hopeless

        known = () if self.study.has_ended(trial) else self._known(trial, self.study.family.cases)
        while len(trial.costs) < len(known) and not trial.pruned:
            check = _next_check(len(trial.costs))
            trial = replace(trial, costs=known[:check])
            if rival and len(trial.costs) == check and not self.study.is_whole(trial):
                trial = replace(trial, pruned=is_hopeless(leads_over(trial, rival)))
        return trial

    def _known(self, trial: Trial, cases: Sequence[Case]) -> tuple[float, ...]:
        """Up to the first case that it still lacks."""
        costs = [self._costs.get(_key(trial, case)) for case in cases]
        return tuple(costs[: [*costs, None].index(None)])  # type: ignore[arg-type]


def likely_seconds(study: Study, workers: int) -> float:
    """For a new study with a limit on effort."""
    runs = len(study.family.cases) * (1 + WAVE + max(study.size - WAVE, 0) * USUAL_SHARE_RUN) + study.test_runs[1]
    return RunTimes(*[(study.base.effort or 0) + RUN_OVERHEAD] * 2).seconds(round(runs), workers)


def _key(trial: Trial, case: Case) -> Hashable:
    return tuple(trial.settings.values()), case.number


def _next_check(runs: int) -> int:
    check = FIRST_CHECK
    while check <= runs:
        check += math.ceil(check / 2)
    return check


def _cost(record: Record, study: Study, trial: Trial) -> float:
    if record.failed:
        whose = study.in_words(trial) if trial.settings else "the baseline"
        raise RunFailed(f"A run failed, with {whose} on {record.title}: {record.reason}")
    return math.inf if record.cost is None else record.cost
