"""Earlier runs on a convergence chart: all that is kept of them, and how each differed."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field

from irp.algorithms.labels import differences
from irp.charts.figure import Trace, hover_cost, label
from irp.charts.palette import EARLIER_COLOURS, translucent, vehicle_dash
from irp.model import Parameters, Snapshot
from irp.model.units import decimals, rounded

NAME_WIDTH = 32


@dataclass(frozen=True)
class EarlierRun:
    """The drops of a run's best cost, and its end. Two are equal if they are the same run, however long it took."""

    parameters: Parameters
    generations: tuple[int, ...]
    costs: tuple[float, ...]
    seconds: tuple[float, ...] = field(compare=False)
    stopped: bool = False

    @classmethod
    def of(cls, parameters: Parameters, history: Sequence[Snapshot]) -> "EarlierRun | None":
        """None for a run without a plan."""
        points: list[tuple[int, float, float]] = []
        for snapshot in history:
            cost = snapshot.best.cost.total if snapshot.best else None
            if cost is not None and (not points or cost < points[-1][1] or snapshot is history[-1]):
                points.append((snapshot.generation, cost, snapshot.seconds))
        if not points:
            return None
        generations, costs, seconds = zip(*points, strict=True)
        return cls(parameters, generations, costs, seconds, history[-1].progress < 1)

    def places(self, by_time: bool) -> Sequence[float]:
        return self.seconds if by_time else self.generations

    def difference(self, *others: Parameters) -> str:
        """Its own values of the settings in which it differs from any of the other runs."""
        timed = self.parameters.time_limit and any(run.time_limit for run in others)  # or threads change only the speed
        words = [words for name, words in differences(self.parameters, others).items() if name != "threads" or timed]
        return ", ".join([*words, *["stopped"] * self.stopped]) or "Same settings"


def earlier_curves(
    earlier_runs: Sequence[EarlierRun], current: Parameters, by_time: bool, origin: float
) -> list[Trace]:
    """Faded lines with a legend of their own, the latest first. A new one leaves the others their looks."""
    traces = []
    for place, earlier in enumerate(earlier_runs):
        words = earlier.difference(current, *(run.parameters for run in earlier_runs))
        name = f"{words} ({earlier.costs[-1]:,.{decimals(earlier.costs[-1]) - 2}f})"
        colour = EARLIER_COLOURS[place % len(EARLIER_COLOURS)]
        traces.append(
            {
                "type": "scatter",
                "mode": "lines",
                "name": "<br>".join(map(label, textwrap.wrap(name, NAME_WIDTH))),
                "legend": "legend2",
                "x": [max(round(at, 4), origin) for at in earlier.places(by_time)],
                "y": [rounded(cost) for cost in earlier.costs],
                "line": {"color": translucent(colour, 0.65), "width": 1.5, "shape": "hv", "dash": vehicle_dash(place)},
                "hovertext": label(words, 120),
                "hovertemplate": hover_cost("y", earlier.costs) + "<br>Earlier run: %{hovertext}<extra></extra>",
            }
        )
    return traces[::-1]
