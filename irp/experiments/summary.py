"""How a group of runs did: those of one setting, of one set of files, or of one strategy."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import attrgetter
from statistics import fmean
from typing import Any, TypeVar

from irp.catalogue.public_sets import PublicSet, public_set
from irp.catalogue.references import Reference, lowest
from irp.experiments.running.records import Record
from irp.model.errors import number
from irp.model.units import negligible, rounded

DEFAULT_TARGET = 1.0  # a run succeeds if it comes within this many percent of the reference cost
MAX_TARGET = 1000.0

References = Mapping[str, Reference]  # by fingerprint
Key = TypeVar("Key", bound=Hashable)


@dataclass(frozen=True)
class Run:
    """A record of the search, measured against its instance's reference. A measure that it lacks is infinite."""

    record: Record
    reference: Reference | None
    target: float = DEFAULT_TARGET

    @cached_property
    def public_set(self) -> PublicSet | None:
        return public_set(self.record.fingerprint, self.record.instance)

    @property
    def problem(self) -> Hashable:
        """Copies count once, unless the public benchmarks themselves list a problem in two sets."""
        return self.record.fingerprint, self.public_set

    @property
    def solved(self) -> bool:
        return self.record.cost is not None

    @cached_property
    def cost(self) -> float:
        """To the cent, so that rounding noise never ranks two equal plans."""
        return math.inf if self.record.cost is None else rounded(self.record.cost)

    @property
    def gap(self) -> float:
        return self.gap_of(self.cost)

    @property
    def hit(self) -> bool:
        return bool(self.reference and self.reference.reached_by(self.cost))

    @property
    def open_gap(self) -> float:
        """From the bound up to the cost, in percent of the cost."""
        cost, bound = self.record.cost, self.record.bound
        if cost is None or bound is None:
            return math.inf
        return 100 * (cost - bound) / cost if cost else 0.0

    @property
    def seconds(self) -> float:
        return math.inf if self.record.failed else self.record.seconds

    @property
    def seconds_to_target(self) -> float:
        reached = (point.seconds for point in self.record.curve if round(self.gap_of(point.cost), 9) <= self.target)
        return next(reached, math.inf)

    @property
    def cut_short(self) -> bool:
        """Did its time or its effort run out before its generations?"""
        return self.record.seconds > 0 and self.record.generations_run < (self.record.resolved.generations or 0)

    def gap_of(self, cost: float) -> float:
        if self.reference is None:
            return math.inf
        return percent_above(rounded(cost), rounded(self.reference.cost), self.reference.rounding)


@dataclass(frozen=True)
class Summary:
    """A measure is the name of something that each run has, such as "gap" or "record.seconds_to_best".

    Every problem counts equally, however many runs it has. Runs that lack the measure are left out, and a figure of
    no runs is None.
    """

    label: str
    runs: tuple[Any, ...]

    def blocks(self, measure: str) -> dict[Hashable, list[Any]]:
        """The values on each problem, of all the runs."""
        by_problem = grouped(self.runs, attrgetter("problem"))
        return {problem: list(map(attrgetter(measure), runs)) for problem, runs in by_problem.items()}

    def values(self, measure: str) -> list[float]:
        return [value for block in self._known(measure) for value in block]

    def mean(self, measure: str, of_each: Callable[[list[float]], float] = fmean) -> float | None:
        """With `min` for `of_each`, it is the mean of each problem's best run."""
        blocks = self._known(measure)
        return fmean(map(of_each, blocks)) if blocks else None

    def interval(self, measure: str) -> tuple[float, float] | None:
        from irp.experiments.statistics import mean_interval  # SciPy is slow to import

        return mean_interval(self._known(measure))

    def count(self, condition: Callable[[Any], object]) -> int:
        return sum(bool(condition(run)) for run in self.runs)

    def only(self, condition: Callable[[Any], object]) -> Any:
        return replace(self, runs=tuple(filter(condition, self.runs)))

    def _known(self, measure: str) -> list[list[float]]:
        blocks = self.blocks(measure).values()
        return [known for block in blocks if (known := [x for x in block if x is not None and math.isfinite(x)])]


S = TypeVar("S", bound=Summary)


def measured(records: Iterable[Record], references: References, target: float = DEFAULT_TARGET) -> list[Run]:
    return [Run(record, references.get(record.fingerprint), target) for record in records]


def cheapest(records: Iterable[Record]) -> dict[str, Reference]:
    """As references, for instances that have no better one."""
    return lowest((run.fingerprint, Reference(run.cost, False, "IRP Lab")) for run in records if run.cost is not None)


def grouped(runs: Iterable[Any], key: Callable[[Any], Key]) -> dict[Key, tuple[Any, ...]]:
    groups = defaultdict(list)
    for run in runs:
        groups[key(run)].append(run)
    return {name: tuple(group) for name, group in groups.items()}


def in_common(summaries: Sequence[S], key: Callable[[Any], Hashable]) -> list[S]:
    """Of the instances, or the seeds, that all have met: an easy one would flatter those who had it alone."""
    met = [set(map(key, summary.runs)) for summary in summaries]
    common = set.intersection(*met) if met else set()
    return [summary.only(lambda run: key(run) in common) for summary in summaries] if common else []


def percent_above(cost: float, reference: float, rounding: float | None = None) -> float:
    """Within the rounding of a published cost there is no gap. A reference of nothing counts as a cent."""
    if abs(cost - reference) <= (rounding or negligible(reference)):
        return 0.0
    return 100 * (cost - reference) / (reference or 0.01)


def check_target(target: object) -> float:
    return number(target, "The target", "target", 0, MAX_TARGET)
