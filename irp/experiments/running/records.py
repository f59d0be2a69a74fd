"""A run to be made, and the short record that it leaves."""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from irp.model import InputError, Instance, OwnOperator, Parameters, Policy, Result, Snapshot, StopSignal
from irp.model.parameters import DEFAULT_OPERATORS
from irp.model.wording import counted
from irp.version import VERSION, code_digest

FAILED = "failed"  # the one status that is not a `Status`: the run crashed, or its worker died
MAX_CURVE_POINTS = 50
MAX_RUNS = 10_000


@dataclass(frozen=True)
class Job:
    """One run. `label` names the instance in records; the default is the instance's own name."""

    instance: Instance
    parameters: Parameters
    label: str = ""

    @property
    def name(self) -> str:
        return self.label or self.instance.name

    @property
    def key(self) -> Hashable:
        return _key(self.instance.fingerprint, self.parameters.resolved(self.instance))

    @property
    def version(self) -> str:
        """Of all the code that makes the run. Costs of two versions may differ, so they are never pooled."""
        own = (getattr(self.parameters, field) for field in DEFAULT_OPERATORS)
        return "+".join([VERSION, *(code_digest(each.function) for each in own if isinstance(each, OwnOperator))])

    @property
    def cores(self) -> int:
        """How many it keeps busy."""
        return int(self.parameters.in_use.get("threads", 1))

    def perform(self, stop: StopSignal | None = None) -> tuple["Record", Result | None]:
        """A worker sends back the best plan, but not the history of plans."""
        from irp.solving import unaided

        result = unaided(self.instance, self.parameters, stop)
        return record_result(self, result), replace(result, history=result.history[-1:])

    def failure(self, reason: str) -> tuple["Record", Result | None]:
        return record_failure(self, reason), None


class Point(NamedTuple):
    """A new best plan."""

    generation: int
    seconds: float
    cost: float
    effort: float = 0.0  # only in a run with a limit of effort


@dataclass(frozen=True, kw_only=True)
class Record:
    instance: str
    fingerprint: str
    customers: int
    periods: int
    vehicles: int
    policy: Policy
    parameters: Parameters  # as they were asked for
    resolved: Parameters  # with the defaults for this instance filled in
    status: str  # a `Status`, or FAILED
    cost: float | None = None
    bound: float | None = None
    seconds: float = 0.0
    seconds_to_best: float | None = None
    generations_run: int = 0
    curve: tuple[Point, ...] = ()  # thinned, but the first and the last best plan are always there
    reason: str = ""  # why there is no plan
    version: str = ""  # of the IRP Lab that ran it; the first release did not write it

    @property
    def seed(self) -> int:
        return self.parameters.seed

    @property
    def title(self) -> str:
        return f"{self.instance}, seed {self.seed}"

    @property
    def end(self) -> Point:
        """Where its curve ends. A run may go slightly beyond its effort."""
        effort = max([self.parameters.effort or 0.0, *(point.effort for point in self.curve)])
        return Point(self.generations_run, self.seconds, self.cost or math.inf, effort)

    @property
    def failed(self) -> bool:
        return self.status == FAILED

    @property
    def key(self) -> Hashable:
        """Equal to the key of any job that this record answers."""
        return _key(self.fingerprint, self.resolved)


def check_own_names(values: Iterable[object], field: str) -> None:
    """Records know a user's operator by its name alone, so two functions of one name would pass for one."""
    functions: dict[str, object] = {}
    for value in values:
        if isinstance(value, OwnOperator) and functions.setdefault(value, value.function) != value.function:
            clash = f"Two different functions for the {field} are both called {str(value)!r}"
            raise InputError(f"{clash}, so define each with a name of its own.", field)


def uncounted(jobs: Sequence[Job], records: Iterable[Record], table: object) -> str | None:
    """A sentence, if the table has runs of another version than these jobs'."""
    versions = {job.version for job in jobs}
    if not (others := sum(record.version not in versions for record in records)):
        return None
    made = f"{table} has {counted(others, 'run')} of another version of IRP Lab or of your own operator"
    return f"{made}: those rows are kept but not counted, and any that are asked for are run again."


def record_result(job: Job, result: Result) -> Record:
    best = result.best
    return _record(
        job,
        status=result.status.value,
        cost=_tidy(best.cost.total) if best else None,
        bound=None if result.bound is None else _tidy(result.bound),
        seconds=round(result.seconds, 4),
        seconds_to_best=round(best.seconds, 4) if best else None,
        generations_run=result.generations,
        curve=_thinned(_improvements(result.history, with_effort=bool(job.parameters.effort))),
        reason=result.reason or "",
    )


def record_failure(job: Job, reason: str) -> Record:
    return _record(job, status=FAILED, reason=" ".join(reason.split()))


def _record(job: Job, **outcome: object) -> Record:
    instance = job.instance
    return Record(
        instance=job.name,
        fingerprint=instance.fingerprint,
        customers=instance.size,
        periods=instance.periods,
        vehicles=instance.vehicles,
        policy=instance.policy,
        parameters=job.parameters,
        resolved=job.parameters.resolved(instance),
        version=job.version,
        **outcome,  # type: ignore[arg-type]
    )


def _key(fingerprint: str, resolved: Parameters) -> Hashable:
    # A spreadsheet saves only the digits that it shows.
    return fingerprint, *(f"{value:.6g}" if isinstance(value, float) else value for value in resolved.in_use.values())


def _tidy(cost: float) -> float:
    """Without the last digits, which depend on the order of a sum: equal plans then have equal costs."""
    return float(f"{cost:.13g}")


def _improvements(history: Iterable[Snapshot], with_effort: bool) -> list[Point]:
    points: list[Point] = []
    for best in filter(None, (snapshot.best for snapshot in history)):
        cost = _tidy(best.cost.total)
        if not points or cost < points[-1].cost:
            points.append(Point(best.generation, round(best.seconds, 4), cost, round(best.effort * with_effort, 4)))
    return points


def _thinned(points: Sequence[Point]) -> tuple[Point, ...]:
    if len(points) <= MAX_CURVE_POINTS:
        return tuple(points)
    step = (len(points) - 1) / (MAX_CURVE_POINTS - 1)
    return tuple(points[round(i * step)] for i in range(MAX_CURVE_POINTS))
