"""What the runs of an experiment, all or those so far, say about its settings: which is best, and how clearly."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from operator import attrgetter
from statistics import fmean
from typing import NamedTuple

from irp.catalogue.references import known_references
from irp.experiments.experiment import Experiment
from irp.experiments.running.records import Record
from irp.experiments.statistics import Difference, Saving, against_the_best, corrected_savings, paired_saving
from irp.experiments.summary import DEFAULT_TARGET, Run, Summary, cheapest, check_target, grouped, in_common, measured
from irp.experiments.sweeps.effects import Effects, effects_of
from irp.model.wording import counted

MOST_SHOWN = 6  # settings, where there is no room for all


class Pair(NamedTuple):
    label: str  # of the setting that did better overall
    rival: str
    saving: Saving


@dataclass(frozen=True, kw_only=True)
class Findings:
    experiment: Experiment
    target: float
    summaries: tuple[Summary, ...]  # of the settings that have a run, in the experiment's order
    best: Summary | None  # None until a run finds a plan
    differences: dict[str, Difference]  # of the best from each other setting, by its label
    failures: tuple[Record, ...]  # runs that crashed: they say nothing of a setting, and count nowhere else

    @property
    def runs(self) -> list[Run]:
        return [run for summary in self.summaries for run in summary.runs]

    @property
    def labels(self) -> list[str]:
        return [summary.label for summary in self.summaries]

    @cached_property
    def ranking(self) -> list[Summary]:
        """The best first."""
        return sorted(self.summaries, key=lambda summary: (summary is not self.best, _merit(summary)))

    @property
    def leaders(self) -> list[Summary]:
        """The best few, in the experiment's order."""
        best = {summary.label for summary in self.ranking[:MOST_SHOWN]}
        return [summary for summary in self.summaries if summary.label in best]

    def short_label(self, label: str) -> str:
        """In a grid of several parameters, the values alone."""
        return self._values[label] if len(self.experiment.axes) > 1 else label

    @cached_property
    def _values(self) -> dict[str, str]:
        grid = product(*(axis.labels for axis in self.experiment.axes))
        return dict(zip(self.experiment.settings, map(" / ".join, grid), strict=True))

    @cached_property
    def effects(self) -> Effects | None:
        return effects_of(self.experiment.axes, self.summaries)

    @cached_property
    def by_instance(self) -> list[list[Summary]]:
        """For each instance, every setting's runs on it, under the instance's name."""
        order = {name: place for place, name in enumerate(self.experiment.names)}
        names = {run.problem: run.record.instance for run in self.runs}
        groups = [grouped(summary.runs, attrgetter("problem")) for summary in self.summaries]
        problems = sorted(names, key=lambda problem: order.get(names[problem], 0))
        return [[Summary(names[problem], each.get(problem, ())) for each in groups] for problem in problems]

    @cached_property
    def pairs(self) -> list[Pair]:
        """With the instances as the sample: all pairs of a few settings, or else the best with each of the others."""
        if len(self.by_instance) < 2 or not self.best:
            return []
        costs = {summary.label: summary.blocks("cost") for summary in self.ranking}
        tested = [pair for pair in combinations(costs, 2) if len(costs) <= MOST_SHOWN or pair[0] == self.best.label]
        savings = corrected_savings([paired_saving(costs[one], costs[other]) for one, other in tested], len(costs))
        return [Pair(*labels, saving) for labels, saving in zip(tested, savings, strict=True)]

    @property
    def has_clear_winner(self) -> bool:
        """Over some other setting, by either test."""
        if any(difference.clear for difference in self.differences.values()):
            return True
        return any(pair.saving.gain for pair in self.pairs if pair.label == self.ranking[0].label)

    @property
    def fingerprints(self) -> set[str]:
        return {each.fingerprint for each in self.experiment.instances} | {run.record.fingerprint for run in self.runs}

    @property
    def instances_in_words(self) -> str:
        covered, every = len({run.record.fingerprint for run in self.runs}), len(self.fingerprints)
        whole = counted(every, "instance")
        return whole if covered == every else f"the {covered:,} of {whole} that every setting has met"

    @property
    def has_curves(self) -> bool:
        """Most of our recorded runs leave out their improvements over time."""
        return all(run.record.curve for run in self.runs if run.solved)

    @property
    def reference_in_words(self) -> str:
        if self.fingerprints <= known_references().keys():
            return "the best known cost"
        if self.fingerprints.isdisjoint(known_references()):
            return "the cheapest of these runs"
        return "the best known cost, or the cheapest of these runs where none is known"


def with_gaps(records: Sequence[Record], target: float = DEFAULT_TARGET) -> list[Run]:
    """From the best known cost, or else from the cheapest of these runs."""
    return measured(records, cheapest(records) | known_references(), check_target(target))


def findings_of(experiment: Experiment, records: Sequence[Record], target: float = DEFAULT_TARGET) -> Findings:
    """A run is a success if it comes within `target` percent of the reference cost."""
    finished = sorted((record for record in records if not record.failed), key=attrgetter("seed", "instance"))
    groups = grouped(with_gaps(finished, target), lambda run: experiment.label_of(run.record))
    summaries = [Summary(label, groups[label]) for label in experiment.settings if label in groups]
    summaries = in_common(summaries, attrgetter("problem")) or summaries
    best = min((summary for summary in summaries if summary.values("gap")), key=_merit, default=None)
    rivals = {summary.label: summary.blocks("cost") for summary in summaries if summary is not best}
    tests = against_the_best(best.blocks("cost"), list(rivals.values())) if best else []
    return Findings(
        experiment=experiment,
        target=target,
        summaries=tuple(summaries),
        best=best,
        differences=dict(zip(rivals, tests, strict=False)),
        failures=tuple(record for record in records if record.failed),
    )


def _merit(summary: Summary) -> tuple[float, float, float]:
    """Finding a plan comes first, then its cost, then the time that a run takes."""
    missed = fmean([not run.solved for run in summary.runs if run.reference] or [1])
    return missed, round(summary.mean("gap") or 0, 9), summary.mean("seconds") or 0
