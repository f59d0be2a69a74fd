"""The search in slow motion: who survives a generation, the path of a VNS, and the growth of proving time."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from irp.charts.figure import Figure, amount, axis, figure
from irp.charts.palette import ACCENT, ALGORITHM_COLOURS, BAD, GOOD, INK, MUTED, PANEL, translucent
from irp.charts.progress import curve, dot
from irp.model import Algorithm, Result, Status


class Rival(NamedTuple):
    name: str
    cost: float
    feasible: bool
    survives: bool


def survival(families: Sequence[Sequence[Rival]], chosen: int, highest: float) -> Figure:
    """Four bars a family: two parents, then two children. A bar's `customdata` is its family, from 1."""
    bars = [
        {
            "type": "bar",
            "name": name,
            "x": [number + (seat - 1.5) * 0.2 for number, seat, _ in own],
            "y": [rival.cost for _, _, rival in own],
            "width": 0.18,
            "marker": {
                "color": [colour if rival.survives else translucent(colour, 0.25) for _, _, rival in own],
                "line": {"color": [colour if rival.feasible else BAD for _, _, rival in own], "width": 1.5},
            },
            "text": ["✓" if rival.survives else "" if rival.feasible else "!" for _, _, rival in own],
            "textposition": "outside",
            "customdata": [number for number, _, _ in own],
            "hovertext": [f"{r.name}<br>{amount(r.cost)}{'' if r.feasible else ', overloaded'}" for _, _, r in own],
            "hoverinfo": "text",
        }
        for name, colour, seats in (("Parents", MUTED, (0, 1)), ("Children", ACCENT, (2, 3)))
        for own in [[(number, seat, family[seat]) for number, family in enumerate(families, 1) for seat in seats]]
    ]
    band = {"type": "rect", "x0": chosen - 0.48, "x1": chosen + 0.48, "y0": 0, "y1": 1, "yref": "paper"}
    return figure(
        bars,
        barmode="overlay",
        shapes=[band | {"layer": "below", "fillcolor": PANEL, "line": {"color": MUTED, "width": 1}}],
        xaxis=axis("Family (✓ survives, ! overloads the van)", dtick=1, range=[0.5, len(families) + 0.5]),
        yaxis=axis("Cost", range=[0, 1.15 * highest]),
    )


def search_path(trial: Sequence[float], kept: Sequence[float], shakes: Sequence[int], step: int) -> Figure:
    """The cost of the plan being worked on, and of the one that is kept, up to this step."""
    x = list(range(step + 1))
    shaken = [at for at in shakes if at <= step]
    margin = 0.08 * (max(trial) - min(trial)) or 1
    marker = {"color": BAD, "size": 9, "symbol": "diamond"}
    return figure(
        [
            curve("Plan on trial", x, trial[: step + 1], color=ACCENT, width=2),
            curve("Plan kept", x, kept[: step + 1], color=GOOD, width=2, shape="hv", dash="dot"),
            curve("Shake", shaken, [trial[at] for at in shaken]) | {"mode": "markers", "marker": marker},
            dot("Now", step, trial[step], INK) | {"showlegend": False},
        ],
        xaxis=axis("Move", range=[-0.5, len(trial)], showgrid=False),
        yaxis=axis("Total cost", range=[min(trial) - margin, max(trial) + margin]),
        showlegend=True,
    )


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
