"""The path of a VNS."""

from collections.abc import Sequence

from irp.charts.figure import Figure, Trace, axis, figure
from irp.charts.palette import ACCENT, BAD, GOOD, INK, SERIES
from irp.charts.runs.progress import curve, dot
from irp.lessons.vns.logic import Frame, shakes


def search_path(frames: Sequence[Frame], step: int) -> Figure:
    """The cost of the plan being worked on, and of the one that is kept, up to this step."""
    x, trial = list(range(step + 1)), [frame.cost for frame in frames]
    margin = 0.08 * (max(trial) - min(trial)) or 1

    def marks(name: str, moves: list[int], **marker: object) -> Trace:
        return curve(name, moves, [trial[at] for at in moves]) | {"mode": "markers", "marker": marker}

    overloaded = [at for at in x if frames[at].overload]
    return figure(
        [
            curve("Plan on trial", x, trial[: step + 1], color=ACCENT, width=2),
            curve("Plan kept", x, [frames[at].kept for at in x], color=GOOD, width=2, shape="hv", dash="dot"),
            marks("Shake", shakes(frames[: step + 1]), color=SERIES[1], size=9, symbol="diamond"),
            marks("Overloaded", overloaded, color=BAD, size=17, symbol="triangle-up-open", line={"width": 2}),
            dot("Now", step, trial[step], INK) | {"showlegend": False},
        ],
        xaxis=axis("Move", range=[-0.5, len(trial)], showgrid=False),
        yaxis=axis("Total cost", range=[min(trial) - margin, max(trial) + margin]),
        showlegend=True,
    )
