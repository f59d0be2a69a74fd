"""A race: two to four configurations on one instance, given the same effort, generations or time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from irp.algorithms.labels import short_labels
from irp.model import InputError, Instance, Measure, Parameters, Snapshot, StopSignal
from irp.model.labels import with_unit
from irp.model.parameters import USUAL_EFFORT
from irp.model.units import money, rounded

FEWEST_RACERS = 2
MOST_RACERS = 4


@dataclass(frozen=True, kw_only=True)
class Race:
    """Its one limit replaces each racer's own. Without any, they get the usual effort."""

    instance: Instance
    racers: tuple[Parameters, ...]
    generations: int | None = None
    seconds: float | None = None
    effort: float | None = None

    def __post_init__(self) -> None:
        if not FEWEST_RACERS <= len(self.racers) <= MOST_RACERS:
            raise InputError(f"A race needs {FEWEST_RACERS} to {MOST_RACERS} racers, not {len(self.racers)}.", "racers")
        limits = {"generations": self.generations, "time_limit": self.seconds, "effort": self.effort}
        if (given := sum(limit is not None for limit in limits.values())) > 1:
            raise InputError("A race takes only one of an effort, a number of generations and a time.", "generations")
        if not given:
            limits["effort"] = USUAL_EFFORT
            object.__setattr__(self, "effort", USUAL_EFFORT)
        if any(racer.algorithm.proves for racer in self.racers):
            raise InputError("The exact method has no generations, so it cannot race.", "algorithm")
        object.__setattr__(self, "racers", tuple(racer.replace(**limits) for racer in self.racers))

    @property
    def measure(self) -> Measure:
        return Measure.EFFORT if self.effort else Measure.TIME if self.seconds else Measure.GENERATIONS

    @property
    def labels(self) -> list[str]:
        return short_labels([racer.resolved(self.instance) for racer in self.racers])

    def steps(self, stop: StopSignal | None = None) -> Iterator[tuple[int, Snapshot]]:
        """Each snapshot with its racer's index.

        The racers take turns on one core, and the turn goes to whoever is furthest behind. A racer's clock runs only
        during its own turns. So none waits for a core on its own time, and other work on the machine slows all alike.
        """
        from irp.solving import snapshots

        runs = {index: snapshots(self.instance, racer, stop=stop) for index, racer in enumerate(self.racers)}
        reached = dict.fromkeys(runs, -1.0)
        while reached and not (stop and stop.is_set()):
            index = min(reached, key=reached.__getitem__)
            if snapshot := next(runs[index], None):
                reached[index] = self.measure.at(snapshot)
                yield index, snapshot
            else:
                del reached[index]


def verdict(labels: Sequence[str], costs: Sequence[float | None], unit: str = "") -> str:
    """Who won, in one sentence."""
    ranking = sorted((rounded(cost), label) for label, cost in zip(labels, costs, strict=True) if cost is not None)
    if not ranking:
        return "No racer found a feasible plan."
    least = ranking[0][0]
    price = with_unit(money(least), unit)
    winners = [label for cost, label in ranking if cost == least]
    if len(winners) > 1:
        return f"A dead heat: {' and '.join(winners)} reached {price}."
    if len(ranking) == 1:
        return f"{winners[0]} wins at {price}: no other racer found a feasible plan."
    cost, second = ranking[1]
    lead = f"{money(cost - least, least)} ({1 - least / cost:.2%})"
    return f"{winners[0]} wins at {price}, which is {lead} below {second}."
