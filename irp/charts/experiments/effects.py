"""The mean gap at each value of a sweep's parameters, pooled over the others."""

from irp.charts.experiments.settings import SYMBOLS
from irp.charts.figure import Figure, Trace, axis, figure, label
from irp.charts.palette import SERIES
from irp.experiments.statistics import mean_interval
from irp.experiments.sweeps.effects import Effect, Effects


def main_effects(effects: Effects) -> Figure:
    """The parameters side by side, on one scale, so that the steepest line is the one that matters most."""
    traces: list[Trace] = []
    places: list[int] = []
    for number, effect in enumerate(effects.alone):
        start = places[-1] + 2 if places else 0
        places += (own := list(range(start, start + len(effect.means))))
        line = _line(effect.label, number, own, effect.means.tolist())
        traces.append(line | {"error_y": {"array": _margins(effect), "color": line["line"]["color"], "width": 4}})
    values = [label(value, 24) for effect in effects.alone for value in effect.axes[0].labels]
    sizes = "; ".join(f"{effect.label} {effect.size:.2f}" for effect in effects.alone)
    return figure(
        traces,
        f"From the best value to the worst, in points of gap: {sizes}.",
        xaxis=axis("Value", tickvals=places, ticktext=values, range=[-0.5, places[-1] + 0.5], showgrid=False),
        yaxis=axis("Mean gap", ticksuffix="%"),
        showlegend=True,
    )


def interaction(effect: Effect) -> Figure:
    across, lines = effect.axes
    places, values = list(range(len(across.values))), [label(value, 24) for value in across.labels]
    traces = [
        _line(f"{lines.title} {value}", number, places, gaps.tolist())
        for number, (value, gaps) in enumerate(zip(lines.labels, effect.means.T, strict=True))
    ]
    return figure(
        traces,
        f"The effect of {across.title} changes by up to {effect.size:.2f} points of gap with {lines.title}.",
        xaxis=axis(across.title, tickvals=places, ticktext=values, range=[-0.3, places[-1] + 0.3], showgrid=False),
        yaxis=axis("Mean gap", ticksuffix="%"),
        showlegend=True,
    )


def _margins(effect: Effect) -> list[float]:
    """Of each value's distance from the mean of all. How hard an instance is does not widen them."""
    shifts = effect.gaps - effect.gaps.mean(axis=1, keepdims=True)
    intervals = (mean_interval([column.tolist()]) or (0, 0) for column in shifts.T)
    return [(high - low) / 2 for low, high in intervals]


def _line(name: str, number: int, places: list[int], gaps: list[float]) -> Trace:
    colour = SERIES[number % len(SERIES)]
    return {
        "type": "scatter",
        "mode": "lines+markers",
        "name": label(name),
        "x": places,
        "y": gaps,
        "line": {"color": colour, "width": 2},
        "marker": {"color": colour, "size": 9, "symbol": SYMBOLS[number % len(SYMBOLS)]},
        "hovertemplate": "%{y:.2f}%",
    }
