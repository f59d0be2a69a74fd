"""A race: two to four configurations on one instance, given the same generations or the same time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields

from irp.experiments.axes import TITLES, value_text
from irp.model import Algorithm, InputError, Instance, Parameters, Snapshot, StopSignal

FEWEST_RACERS = 2
MOST_RACERS = 4

_VNS_SETTINGS = ("pvns", "neighbourhoods")
_EXACT_SETTINGS = ("algorithm", "time_limit")


@dataclass(frozen=True, kw_only=True)
class Race:
    """Give `generations` or `seconds`: it replaces each racer's own limits."""

    instance: Instance
    racers: tuple[Parameters, ...]
    generations: int | None = None
    seconds: float | None = None

    def __post_init__(self) -> None:
        if not FEWEST_RACERS <= len(self.racers) <= MOST_RACERS:
            raise InputError(f"A race needs {FEWEST_RACERS} to {MOST_RACERS} racers, not {len(self.racers)}.", "racers")
        if (self.generations is None) == (self.seconds is None):
            raise InputError("A race needs either a number of generations or a time, the same for all.", "generations")
        if any(racer.algorithm is Algorithm.EXACT for racer in self.racers):
            raise InputError("The exact method has no generations, so it cannot race.", "algorithm")
        limited = tuple(racer.replace(generations=self.generations, time_limit=self.seconds) for racer in self.racers)
        object.__setattr__(self, "racers", limited)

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
                reached[index] = snapshot.generation if self.seconds is None else snapshot.seconds
                yield index, snapshot
            else:
                del reached[index]


def verdict(labels: Sequence[str], costs: Sequence[float | None]) -> str:
    """Who won, in one sentence."""
    ranking = sorted((round(cost, 2), label) for label, cost in zip(labels, costs, strict=True) if cost is not None)
    if not ranking:
        return "No racer found a feasible plan."
    least = ranking[0][0]
    winners = [label for cost, label in ranking if cost == least]
    if len(winners) > 1:
        return f"A dead heat: {' and '.join(winners)} reached {least:,.2f}."
    if len(ranking) == 1:
        return f"{winners[0]} wins at {least:,.2f}: no other racer found a feasible plan."
    cost, second = ranking[1]
    return f"{winners[0]} wins at {least:,.2f}, which is {cost - least:,.2f} ({1 - least / cost:.2%}) below {second}."


def settings_in_use(parameters: Parameters) -> dict[str, str]:
    """Each setting that its algorithm reads, as text."""
    names = [field.name for field in fields(parameters)]
    if parameters.algorithm is Algorithm.EXACT:
        names = list(_EXACT_SETTINGS)
    elif parameters.algorithm is Algorithm.GA:
        names = [name for name in names if name not in _VNS_SETTINGS]
    texts = {name: value_text(getattr(parameters, name)) for name in names}
    return {name: "none" if text == "None" else text for name, text in texts.items()} | {
        "algorithm": "Exact" if parameters.algorithm is Algorithm.EXACT else parameters.algorithm.upper()
    }


def differing(settings: Sequence[dict[str, str]]) -> list[str]:
    """The names that have more than one value, among the runs that use them."""
    names = dict.fromkeys(name for run in settings for name in run)
    return [name for name in names if len({run[name] for run in settings if name in run}) > 1]


def setting_title(name: str) -> str:
    return TITLES.get(name) or name.replace("_", " ").capitalize()


def short_labels(runs: Sequence[Parameters]) -> list[str]:
    """The algorithm, and just enough unusual settings to tell the runs apart; numbered where none does."""
    settings, usual = [settings_in_use(parameters) for parameters in runs], settings_in_use(Parameters())

    def labels(names: Sequence[str]) -> list[str]:
        marks = [
            [f"{setting_title(n)} {run[n]}" for n in names if run.get(n, usual[n]) != usual[n]] for run in settings
        ]
        tails = [f" ({', '.join(words)})" if words else "" for words in marks]
        return [run["algorithm"] + tail for run, tail in zip(settings, tails, strict=True)]

    telling: list[str] = []
    for name in differing(settings):
        if len(set(labels([*telling, name]))) > len(set(labels(telling))):
            telling.append(name)
    final = labels(telling)
    return [label if final.count(label) == 1 else f"{label} #{number}" for number, label in enumerate(final, 1)]
