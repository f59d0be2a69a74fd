"""What the runs of an experiment, all or those so far, say about its settings: which is best, and how clearly."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter
from statistics import fmean

from irp.catalogue.references import known_references
from irp.experiments.experiment import Experiment
from irp.experiments.running.records import Record
from irp.experiments.statistics import Difference, against_the_best
from irp.experiments.summary import DEFAULT_TARGET, Run, Summary, cheapest, check_target, grouped, in_common, measured
from irp.model.wording import counted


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
    missed = fmean(not run.solved for run in summary.runs if run.reference)
    return missed, round(summary.mean("gap") or 0, 9), summary.mean("seconds") or 0
