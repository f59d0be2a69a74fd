"""Lesson 13: the optimum against the length of the shift."""

from irp.charts.figure import Figure, Trace, axis, figure
from irp.charts.palette import ACCENT, INK, MUTED
from irp.lessons.common.wording import brief
from irp.lessons.shifts.logic import SHIFTS, costs_by_shift


def staircase(hours: float, closed: str | None) -> Figure:
    """A ring marks the chosen shift. A line ends where no plan is left."""
    costs = costs_by_shift(closed)
    traces = [_steps("Open all week", costs_by_shift(None), MUTED if closed else ACCENT)]
    traces += [_steps(f"Closed on {closed}", costs, ACCENT)] if closed else []
    ring = {"symbol": "circle-open", "size": 17, "color": INK, "line": {"width": 2}}
    chosen = {"type": "scatter", "mode": "markers", "x": [hours], "y": [costs.get(hours)], "marker": ring}
    return figure(
        [*traces, chosen | {"showlegend": False, "hoverinfo": "skip"}],
        f"The best plan costs {brief(costs[SHIFTS[-1]])} with the longest shift, and more as the shift gets shorter.",
        xaxis=axis("Shift (hours)", range=[SHIFTS[0] - 0.25, SHIFTS[-1] + 0.25], dtick=1),
        yaxis=axis("Cost of the best plan"),
        showlegend=True,
    )


def _steps(name: str, costs: dict[float, float], colour: str) -> Trace:
    return {
        "type": "scatter",
        "mode": "lines+markers",
        "name": name,
        "x": [*costs],
        "y": [*costs.values()],
        "line": {"color": colour, "shape": "hv"},
        "hovertemplate": "%{x} hours: %{y:.2f}",
    }
