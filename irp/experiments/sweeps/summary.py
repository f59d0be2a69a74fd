"""What the runs of a sweep, all or those so far, say about each setting."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from statistics import fmean, median

from irp.catalogue import best_known
from irp.experiments.running.records import Record
from irp.experiments.sweeps.statistics import Difference, against_the_best, mean_interval
from irp.experiments.sweeps.sweep import DEFAULT_TARGET, Setting, Sweep, check_target
from irp.model.units import rounded


@dataclass(frozen=True)
class Run:
    """A record, measured against its instance's reference cost."""

    record: Record
    reference: float | None  # None only if no plan is known for the instance
    target: float  # in percent above the reference

    @property
    def cost(self) -> float:
        """To the cent, so that rounding noise never ranks two equal plans; infinite without a plan."""
        return math.inf if self.record.cost is None else rounded(self.record.cost)

    @property
    def gap(self) -> float:
        return self.gap_of(self.cost)

    @property
    def cut_short(self) -> bool:
        """Did its time run out before its generations?"""
        return self.record.seconds > 0 and self.record.generations_run < (self.record.resolved.generations or 0)

    @property
    def seconds_to_target(self) -> float:
        """Infinite if it was never reached."""
        reached = (point.seconds for point in self.record.curve if round(self.gap_of(point.cost), 9) <= self.target)
        return next(reached, math.inf)

    def gap_of(self, cost: float) -> float:
        """In percent. A reference of nothing counts as a cent, so that the gap stays a number."""
        if self.reference is None:
            return math.inf
        return 100 * (rounded(cost) - self.reference) / (self.reference or 0.01)


@dataclass(frozen=True, kw_only=True)
class Spread:
    """Of a cost or a gap, over the runs that found a plan. With several instances, each counts equally."""

    best: float
    mean: float
    interval: tuple[float, float] | None


@dataclass(frozen=True, kw_only=True)
class Summary:
    """One setting."""

    setting: Setting
    label: str
    runs: tuple[Run, ...]
    cost: Spread | None  # None if no run found a plan
    gap: Spread | None
    against_best: Difference | None = None  # None for the best itself

    @property
    def planless(self) -> int:
        return sum(run.record.cost is None for run in self.runs)

    @property
    def success_rate(self) -> float:
        return fmean(math.isfinite(run.seconds_to_target) for run in self.runs)

    @property
    def seconds(self) -> float:
        return fmean(run.record.seconds for run in self.runs)

    @property
    def seconds_to_best(self) -> float | None:
        times = [run.record.seconds_to_best for run in self.runs if run.record.seconds_to_best is not None]
        return median(times) if times else None

    @property
    def seconds_to_target(self) -> float | None:
        """When half of the runs had reached the target; None if fewer ever did."""
        time = sorted(run.seconds_to_target for run in self.runs)[(len(self.runs) - 1) // 2]
        return time if math.isfinite(time) else None


@dataclass(frozen=True, kw_only=True)
class Findings:
    sweep: Sweep
    target: float
    summaries: tuple[Summary, ...]  # of the settings that have a run, in the sweep's order
    best: Summary | None  # None until a run finds a plan
    failures: tuple[Record, ...]  # runs that crashed: they say nothing of a setting, and count nowhere else
    known_references: int  # how many instances have a best known cost; the others take the sweep's cheapest run

    @property
    def runs(self) -> list[Run]:
        return [run for summary in self.summaries for run in summary.runs]

    @property
    def reference_in_words(self) -> str:
        if not self.known_references:
            return "the cheapest run of this sweep"
        if self.known_references == len(self.sweep.instances):
            return "the best known cost"
        return "the best known cost, or the cheapest run of this sweep where none is known"


def reference_costs(sweep: Sweep, records: Sequence[Record]) -> dict[str, float]:
    """By fingerprint: the best known cost, or else the sweep's cheapest."""
    known = {i.fingerprint: rounded(found.cost) for i in sweep.instances if (found := best_known(i))}
    return _cheapest(records) | known


def summarise(sweep: Sweep, records: Sequence[Record], target: float = DEFAULT_TARGET) -> Findings:
    """A run is a success if it comes within `target` percent of the reference cost."""
    target = check_target(target)
    finished = sorted((record for record in records if not record.failed), key=lambda r: (r.seed, r.instance))
    references = reference_costs(sweep, finished)
    groups: dict[Setting, list[Run]] = defaultdict(list)
    for record in finished:
        groups[sweep.setting_of(record.parameters)].append(Run(record, references.get(record.fingerprint), target))
    groups = _on_common_instances(groups)
    summaries = [_summary(sweep, setting, groups[setting]) for setting in sweep.settings if setting in groups]
    best = min((summary for summary in summaries if summary.gap), key=_merit, default=None)
    return Findings(
        sweep=sweep,
        target=target,
        summaries=tuple(_tested(summaries, best) if best else summaries),
        best=best,
        failures=tuple(record for record in records if record.failed),
        known_references=sum(best_known(instance) is not None for instance in sweep.instances),
    )


def _cheapest(records: Iterable[Record]) -> dict[str, float]:
    cheapest: dict[str, float] = {}
    for record in records:
        if record.cost is not None:
            cheapest[record.fingerprint] = min(rounded(record.cost), cheapest.get(record.fingerprint, math.inf))
    return cheapest


def _on_common_instances(groups: dict[Setting, list[Run]]) -> dict[Setting, list[Run]]:
    """Leave out an instance that only some settings have met yet: an easy one would flatter them."""
    met = [{run.record.fingerprint for run in runs} for runs in groups.values()]
    common = set.intersection(*met) if met else set()
    if not common:
        return groups
    return {setting: [run for run in runs if run.record.fingerprint in common] for setting, runs in groups.items()}


def _summary(sweep: Sweep, setting: Setting, runs: Sequence[Run]) -> Summary:
    planned = [run for run in runs if run.record.cost is not None]
    return Summary(
        setting=setting,
        label=sweep.label(setting),
        runs=tuple(runs),
        cost=_spread(planned, lambda run: run.cost),
        gap=_spread(planned, lambda run: run.gap),
    )


def _spread(runs: Sequence[Run], measure: Callable[[Run], float]) -> Spread | None:
    blocks = list(_by_instance(runs, measure).values())
    if not blocks:
        return None
    return Spread(best=fmean(map(min, blocks)), mean=fmean(map(fmean, blocks)), interval=mean_interval(blocks))


def _by_instance(runs: Iterable[Run], measure: Callable[[Run], float] = lambda run: run.cost) -> dict[str, list[float]]:
    blocks: dict[str, list[float]] = defaultdict(list)
    for run in runs:
        blocks[run.record.fingerprint].append(measure(run))
    return blocks


def _merit(summary: Summary) -> tuple[float, float, float]:
    """Finding a plan comes first, then its cost, then the time that a run takes."""
    gap = round(summary.gap.mean, 9) if summary.gap else math.inf
    missed = fmean(run.record.cost is None for run in summary.runs if run.reference is not None)
    return missed, gap, summary.seconds


def _tested(summaries: Sequence[Summary], best: Summary) -> list[Summary]:
    rivals = [_by_instance(summary.runs) for summary in summaries if summary is not best]
    differences = iter(against_the_best(_by_instance(best.runs), rivals))
    return [summary if summary is best else replace(summary, against_best=next(differences)) for summary in summaries]
