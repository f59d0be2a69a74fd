"""The path of a VNS."""

from collections.abc import Sequence

from irp.charts.figure import Figure, axis, figure
from irp.charts.palette import ACCENT, BAD, GOOD, INK
from irp.charts.runs.progress import curve, dot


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
