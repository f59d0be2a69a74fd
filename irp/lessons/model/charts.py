"""The growth of proving time."""

import math
from collections.abc import Sequence

from irp.charts.figure import Figure, axis, figure
from irp.charts.palette import ALGORITHM_COLOURS, BAD, MUTED
from irp.charts.runs.progress import curve
from irp.model import Algorithm, Result, Status


def proving_times(results: Sequence[Result], largest: int, limit: float) -> Figure:
    """On a logarithmic axis, where a straight line means that the time multiplies at each step."""
    colour, shortest = ALGORITHM_COLOURS[Algorithm.EXACT], 0.01
    proven = [result for result in results if result.status is Status.OPTIMAL]
    unproven = [result for result in results if result.status is not Status.OPTIMAL]
    traces = [
        curve(name, [r.instance.size for r in own], [max(r.seconds, shortest) for r in own], color=colour, width=2)
        | {"mode": "lines+markers", "marker": marker}
        for name, own, marker in (
            ("Proven", proven, {"color": colour, "size": 10}),
            ("Not proven", unproven, {"color": BAD, "size": 13, "symbol": "triangle-up"}),
        )
    ]
    ticks = [shortest, 0.1, 1, 10]
    seconds = {"type": "log", "range": [math.log10(shortest / 1.5), math.log10(2 * limit)], "tickvals": ticks}
    return figure(
        [*traces, curve("Time limit", [0, largest + 2], [limit] * 2, color=MUTED, width=1, dash="dash")],
        xaxis=axis("Customers", range=[0, largest + 2], dtick=5),
        yaxis=axis("Seconds to prove", ticktext=[f"{tick:g}" for tick in ticks], **seconds),
        showlegend=True,
    )
