"""How a group of benchmark runs did, and the grouping of runs by their settings and by their set of files."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from statistics import fmean

from irp.catalogue.public_sets import PublicSet, public_set
from irp.experiments.benchmark.reference_table import References
from irp.experiments.running.folders import natural_order
from irp.experiments.running.records import Record
from irp.model import Algorithm, Parameters, Status
from irp.model.units import negligible


@dataclass(frozen=True)
class Score:
    """Means are over files, each with the mean of its runs. A mean of nothing is None. Gaps are in per cent."""

    runs: int
    files: int
    solved_files: int  # every run of which found a plan
    no_plan: int  # runs that failed or found none, on a file that is not proven infeasible
    infeasible: int  # runs that proved that there is none
    proven: int  # runs that proved their plan optimal
    compared: int  # runs on files that have a reference cost
    hits: int  # of those, the runs that reached or beat it
    cost: float | None
    reference: float | None  # only if every file behind `cost` has one
    gap: float | None
    worst_gap: float | None
    open_gap: float | None  # from the bound up to the cost
    seconds: float | None
    longest: float | None
    seconds_to_best: float | None


def score(records: Sequence[Record], references: References) -> Score:
    solved = [run for run in records if run.cost is not None]
    compared = [run for run in records if run.fingerprint in references]
    infeasible = sum(run.status == Status.INFEASIBLE for run in records)
    unsolved_files = {_file(run) for run in records if run.cost is None}
    all_compared = all(run.fingerprint in references for run in solved)
    gap = partial(gap_of, references=references)
    return Score(
        runs=len(records),
        files=len({_file(run) for run in records}),
        solved_files=len({_file(run) for run in solved} - unsolved_files),
        no_plan=len(records) - len(solved) - infeasible,
        infeasible=infeasible,
        proven=sum(run.status == Status.OPTIMAL for run in records),
        compared=len(compared),
        hits=sum(run.cost is not None and references[run.fingerprint].reached_by(run.cost) for run in compared),
        cost=_mean(solved, lambda run: run.cost),
        reference=_mean(solved, lambda run: references[run.fingerprint].cost) if all_compared else None,
        gap=_mean(solved, gap),
        worst_gap=max((value for value in map(gap, solved) if value is not None), default=None),
        open_gap=_mean(solved, _open_gap),
        seconds=_mean(records, lambda run: None if run.failed else run.seconds),
        longest=max((run.seconds for run in records if not run.failed), default=None),
        seconds_to_best=_mean(solved, lambda run: run.seconds_to_best),
    )


def gap_of(run: Record, references: References) -> float | None:
    reference = references.get(run.fingerprint)
    return percent_above(run.cost, reference.cost, reference.rounding) if reference else None


def percent_above(cost: float | None, reference: float | None, rounding: float | None = None) -> float | None:
    """Published costs are rounded, mostly to the cent, and within their rounding there is no gap."""
    if cost is None or reference is None:
        return None
    if abs(cost - reference) <= (rounding or negligible(reference)):
        return 0.0
    return 100 * (cost - reference) / reference if reference else None


def by_settings(records: Iterable[Record]) -> dict[Parameters, list[Record]]:
    """Runs that differ only in their instance and their seed. The GA comes first, as in the paper."""
    groups = defaultdict(list)
    for run in records:
        groups[run.parameters.replace(seed=1)].append(run)
    return dict(sorted(groups.items(), key=lambda group: list(Algorithm).index(group[0].algorithm)))


def by_set(records: Iterable[Record]) -> dict[PublicSet | str, list[Record]]:
    """The public sets in the paper's order, then every other instance alone, under its name."""
    public, others = defaultdict(list), defaultdict(list)
    for run in records:
        if known := public_set(run.fingerprint, run.instance):
            public[known].append(run)
        else:
            others[run.fingerprint].append(run)
    groups: dict[PublicSet | str, list[Record]] = {key: public[key] for key in sorted(public, key=lambda s: s.order)}
    names = [runs[0].instance for runs in others.values()]
    for runs in sorted(others.values(), key=lambda runs: natural_order(runs[0].instance)):
        run = runs[0]
        variant = f" ({run.policy.upper()}, fleet of {run.vehicles}, {run.fingerprint[:6]})"
        groups[run.instance + (variant if names.count(run.instance) > 1 else "")] = runs
    return groups


def _open_gap(run: Record) -> float | None:
    if run.bound is None or run.cost is None or not math.isfinite(run.bound):
        return None
    return 100 * (run.cost - run.bound) / run.cost if run.cost else 0.0


def _file(run: Record) -> Hashable:
    """Copies count once, unless the public benchmarks themselves list a problem in two sets."""
    return run.fingerprint, public_set(run.fingerprint, run.instance)


def _mean(records: Iterable[Record], measure: Callable[[Record], float | None]) -> float | None:
    by_file = defaultdict(list)
    for run in records:
        if (value := measure(run)) is not None:
            by_file[_file(run)].append(value)
    return fmean(map(fmean, by_file.values())) if by_file else None
