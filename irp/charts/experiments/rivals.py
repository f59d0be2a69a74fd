"""The mean gap of each method, as time goes on."""

import numpy as np

from irp import algorithms
from irp.charts.figure import Figure, axis, figure
from irp.charts.gap_scale import GapScale
from irp.charts.palette import ALGORITHM_COLOURS
from irp.experiments.benchmark.rivals import METHODS, Contest

FIRST_SECONDS = 0.01
MOMENTS = 120
HIGHEST_GAP = 100  # percent; a GA's first plans lie above


def gap_against_time(contest: Contest) -> Figure:
    seconds = np.geomspace(FIRST_SECONDS, contest.seconds, MOMENTS).round(4).tolist()
    curves = {algorithm: [contest.mean_gap(algorithm, moment) for moment in seconds] for algorithm in contest.runs}
    scale = GapScale.of(min(gap, HIGHEST_GAP) for gaps in curves.values() for gap in (0, *gaps) if gap is not None)
    traces = [
        {
            "type": "scatter",
            "mode": "lines",
            "name": METHODS[algorithm],
            "x": seconds,
            "y": [None if gap is None else scale.place(gap) for gap in gaps],
            "customdata": gaps,
            "line": {"color": ALGORITHM_COLOURS[algorithm], "width": 2.5, "dash": algorithms.METHODS[algorithm].dash},
            "hovertemplate": "%{customdata:.3f}%",
        }
        for algorithm, gaps in curves.items()
    ]
    ticks = [tick for tick in (0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100) if tick <= contest.seconds]
    span = np.log10([FIRST_SECONDS, 1.05 * contest.seconds]).tolist()
    marks = {"tickvals": ticks, "ticktext": [f"{tick:g}" for tick in ticks], "hoverformat": ".2f"}
    return figure(
        traces,
        contest.verdict,
        xaxis=axis("Seconds of search (log scale)", type="log", range=span, **marks),
        yaxis=scale.axis(f"Mean gap to {contest.zero}", note=False),
        hovermode="x unified",
        showlegend=True,
        height=360,
        uirevision=contest.title,
    )
