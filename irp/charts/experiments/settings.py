"""The runs of an experiment, setting by setting. Gaps are in percent, and infinite for a run without a plan."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from typing import Any

import numpy as np

from irp.charts.figure import Figure, Trace, axis, figure, label
from irp.charts.gap_scale import GapScale
from irp.charts.palette import ACCENT, INK, MUTED, PAPER, translucent, vehicle_dash
from irp.experiments.benchmark.set_tables import by_set
from irp.experiments.summary import Run, Summary
from irp.model import Measure
from irp.model.distances import Floats
from irp.model.units import money

CURVE_POINTS = 80
MOST_BANDS = 6  # more would hide each other
BEST, LEVEL = "★ ", "≈ "  # the second is not clearly worse than the best
ZERO_LINE = {"zeroline": True, "zerolinecolor": MUTED, "ticksuffix": "%", "autorangeoptions": {"include": 0}}
SYMBOLS = ("circle", "diamond", "square", "triangle-up", "cross", "triangle-down")

_NONE_ON_TARGET = {
    "text": "No run has reached the target.<br>A larger target gap would show more.",
    "xref": "paper",
    "yref": "paper",
    "showarrow": False,
}


@dataclass(frozen=True, kw_only=True)
class Group:
    """One setting. In a grid of two parameters, the first gives its colour, and the second its dash and symbol."""

    name: str
    colour: str
    runs: Sequence[Run]
    column: int = 0
    row: int = 0
    symbol: str = SYMBOLS[0]
    mark: str = ""  # or BEST, or LEVEL

    @cached_property
    def mean_gap(self) -> float | None:
        return Summary(self.name, tuple(self.runs)).mean("gap")

    @property
    def planned(self) -> list[Run]:
        return [run for run in self.runs if run.solved]


def box_plot(groups: Sequence[Group], title: str) -> Figure:
    """Every run as a point, on its setting's box."""
    scale = _final_scale(groups)
    boxes = [
        {
            "type": "box",
            "x": [place] * len(group.planned),
            "width": 0.6,
            "boxpoints": "all",
            "pointpos": 0,
            "jitter": 0.7,
            "hoveron": "points",
            "line": {"color": group.colour, "width": 1.5},
            "fillcolor": translucent(group.colour, 0.15),
            "marker": {"color": group.colour, "size": 6, "opacity": 0.75},
            "y": [scale.place(run.gap) for run in group.planned],
            **_hover(group),
        }
        for place, group in enumerate(groups)
    ]
    names = [label(group.name).replace("+", "+<br>" if len(group.name) > 12 else "+") for group in groups]
    ticks = {"tickvals": list(range(len(groups))), "ticktext": names, "range": [-0.6, len(groups) - 0.4]}
    return figure(
        boxes, _mean_gaps(groups), xaxis=axis(title, showgrid=False, **ticks), yaxis=scale.axis("Gap"), showlegend=False
    )


def gaps_by_set(groups: Sequence[Group], title: str = "") -> Figure:
    """Every run as a point, on a line for its instance or its public set."""
    sets = by_set([run for group in groups for run in group.planned])
    line_of = {run.problem: line for line, each in enumerate(sets) for run in each.runs}
    traces = []
    for place, group in enumerate(groups):
        gaps, shift = [run.gap for run in group.planned], 0.6 * ((place + 0.5) / len(groups) - 0.5)
        lines = [line_of[run.problem] + shift for run in group.planned]
        look = {
            "marker": {"color": group.colour, "symbol": group.symbol, "size": 9, "opacity": 0.7},
            "cliponaxis": False,
        }
        traces.append(_hover(group) | look | {"type": "scatter", "mode": "markers", "x": gaps, "y": lines})
    ticks = {"tickvals": list(range(len(sets))), "ticktext": [label(each.label, 36) for each in sets]}
    return figure(
        traces,
        _mean_gaps(groups),
        xaxis=axis("Gap", **ZERO_LINE),
        yaxis=axis("Set" if len(sets) < len(line_of) else "Instance", range=[len(sets) - 0.4, -0.6], **ticks),
        showlegend=len(groups) > 1,
        legend={"title": {"text": title}},
        height=min(110 + 24 * len(sets), 1000),
    )


def median_convergence(groups: Sequence[Group], title: str, *, against: Measure) -> Figure:
    """The median gap as the runs go on, in a band that holds the middle half of them."""
    scale = GapScale.of(run.gap_of(point.cost) for group in groups for run in group.runs for point in run.record.curve)
    bands, medians = [], []
    for group in groups:
        x, (low, middle, high) = quartile_curves(group.runs, against=against)
        medians.append(_line(group, x, [scale.place(gap) for gap in middle], [f"{gap:.2f}%" for gap in middle]))
        known = [place for place, gap in enumerate(high) if math.isfinite(gap)]
        bands.append(
            {
                "type": "scatter",
                "mode": "none",
                "x": [x[place] for place in (*known, *known[::-1])],
                "y": [scale.place(gap) for gap in (*(low[i] for i in known), *(high[i] for i in known[::-1]))],
                "fill": "toself",
                "fillcolor": translucent(group.colour, 0.16),
                "legendgroup": group.name,
                "showlegend": False,
                "hoverinfo": "skip",
            }
        )
    return figure(
        [*(bands if len(groups) <= MOST_BANDS else ()), *medians],
        _mean_gaps(groups),
        xaxis=axis(against.label, showgrid=False, rangemode="tozero"),
        yaxis=scale.axis("Gap"),
        uirevision=str(against),
        **_legend(groups, title),
    )


def quartile_curves(runs: Sequence[Run], *, against: Measure) -> tuple[list[float], list[list[float]]]:
    """Positions, and at each the three quartiles of the best gap so far. A run that has ended keeps its last gap."""
    if not runs:
        return [], [[], [], []]
    end = max(against.at(run.record.end) for run in runs)
    x = end * np.linspace(0, 1, CURVE_POINTS) ** 2  # closer together at the start, where most happens
    x = np.unique(x.round()) if against is Measure.GENERATIONS else x
    gaps = []
    for run in runs:
        gaps.append(gaps_so_far(run, x, against=against))
    # Infinite gaps cannot be interpolated, so a quartile between two runs is taken halfway.
    sides = [np.quantile(gaps, [0.25, 0.5, 0.75], axis=0, method=side) for side in ("lower", "higher")]
    return x.round(4).tolist(), np.mean(sides, axis=0).tolist()


def gaps_so_far(run: Run, moments: Floats, *, against: Measure) -> Floats:
    """Of its best plan at each of these moments."""
    curve = run.record.curve
    found = np.searchsorted([against.at(point) for point in curve], moments, side="right")
    return np.array([math.inf, *(run.gap_of(point.cost) for point in curve)])[found]


def heat_map(groups: Sequence[Group], titles: Sequence[str], values: Sequence[Sequence[str]]) -> Figure:
    """The mean gap of each pair of values. A star marks the best, and ≈ those that are not clearly worse."""
    scale = GapScale.of(group.mean_gap for group in groups if group.mean_gap is not None)
    shades: list[list[float | None]] = [[None] * len(values[0]) for _ in values[1]]
    for group in groups:
        shades[group.row][group.column] = group.mean_gap
    cells = {
        "type": "heatmap",
        "z": shades,
        "colorscale": [[0, translucent(ACCENT, 0.06)], [1, translucent(ACCENT, 0.75)]],
        "colorbar": {"thickness": 10, "ticksuffix": "%", "outlinewidth": 0, "title": {"text": "Mean gap"}},
        "xgap": 3,
        "ygap": 3,
        "hoverinfo": "skip",
        **({"zmin": 0, "zmax": scale.high} if len({group.mean_gap for group in groups}) == 1 else {}),
    }
    figures = {
        "type": "scatter",
        "mode": "text",
        "x": [group.column for group in groups],
        "y": [group.row for group in groups],
        "text": [_cell_text(group) for group in groups],
        "textfont": {"color": INK, "size": 13 if len(values[0]) <= 5 else 10},
        "hovertext": [f"<b>{label(group.name)}</b><br>Runs: {len(group.runs)}" for group in groups],
        "hoverinfo": "text",
    }
    x, y = (
        axis(title, tickvals=list(range(len(names))), ticktext=names, range=[-0.5, len(names) - 0.5], showgrid=False)
        for title, names in zip(titles, values, strict=True)
    )
    return figure([cells, figures], _mean_gaps(groups), xaxis=x, yaxis=y, showlegend=False)


def cost_against_time(groups: Sequence[Group], title: str) -> Figure:
    """A small point for each run, and a large one for each setting's mean."""
    scale = _final_scale(groups)
    runs, means = [], []
    for group in groups:
        shared = {"type": "scatter", "mode": "markers", "legendgroup": group.name}
        marker = {"color": group.colour, "symbol": group.symbol}
        times, gaps = [run.seconds for run in group.planned], [scale.place(run.gap) for run in group.planned]
        small = marker | {"size": 6, "opacity": 0.5}
        runs.append(shared | _hover(group) | {"x": times, "y": gaps, "marker": small, "showlegend": False})
        if group.mean_gap is not None:
            hover = f"<b>{label(group.name)}</b><br>Mean gap {group.mean_gap:.2f}% after {fmean(times):.2f} s"
            large = marker | {"size": 13, "line": {"color": PAPER, "width": 1.5}}
            place = {"x": [fmean(times)], "y": [scale.place(group.mean_gap)], "marker": large, "cliponaxis": False}
            means.append(shared | place | {"name": label(group.name), "hovertext": hover, "hoverinfo": "text"})
    x_axis = axis("Seconds that the run took", showgrid=False, rangemode="tozero")
    return figure([*runs, *means], _mean_gaps(groups), xaxis=x_axis, yaxis=scale.axis("Gap"), **_legend(groups, title))


def time_to_target(groups: Sequence[Group], title: str) -> Figure:
    """The share of each setting's runs that had reached the target by a given time."""
    runs = [run for group in groups for run in group.runs]
    reached = [run.seconds_to_target for run in runs if math.isfinite(run.seconds_to_target)]
    end = 1.25 * max(reached or [run.seconds for run in runs], default=1) or 0.001
    lines = []
    for group in groups:
        times = sorted(run.seconds_to_target for run in group.runs if math.isfinite(run.seconds_to_target))
        shares = [100 * count / (len(group.runs) or 1) for count in (*range(len(times) + 1), len(times))]
        lines.append(_line(group, [0, *times, end], shares, [f"{share:.0f}% of runs" for share in shares], "hv"))
    return figure(
        lines,
        f"{len(reached)} of {len(runs)} runs reached the target.",
        xaxis=axis("Seconds of search", showgrid=False, range=[0, end]),
        yaxis=axis("Runs on target", range=[-4, 104], ticksuffix="%"),
        annotations=[_NONE_ON_TARGET] if runs and not reached else [],
        **_legend(groups, title),
    )


def _mean_gaps(groups: Sequence[Group]) -> str:
    known = sorted((group.mean_gap, group.name) for group in groups if group.mean_gap is not None)
    lowest = "; ".join(f"{gap:.2f}% with {name}" for gap, name in known[:MOST_BANDS])
    return f"The lowest mean gaps at the end: {lowest}." if known else "No run has a plan yet."


def _final_scale(groups: Sequence[Group]) -> GapScale:
    return GapScale.of(run.gap for group in groups for run in group.runs)


def _hover(group: Group) -> Trace:
    hover = [
        f"<b>{label(group.name)}</b><br>Cost {money(run.cost)} on {label(run.record.title, 90)}"
        f"<br>Gap {run.gap:.2f}% after {run.seconds:.2f} s"
        for run in group.planned
    ]
    return {"name": label(group.name), "hovertext": hover, "hoverinfo": "text"}


def _line(group: Group, x: list[float], y: Sequence[float | None], hover: list[str], shape: str = "linear") -> Trace:
    return {
        "type": "scatter",
        "mode": "lines" if len(x) > 1 else "markers",
        "name": label(group.name),
        "legendgroup": group.name,
        "x": x,
        "y": y,
        "line": {"color": group.colour, "width": 2, "dash": vehicle_dash(group.row), "shape": shape},
        "hovertext": hover,
        "hoverinfo": "x+text+name",
    }


def _cell_text(group: Group) -> str:
    if group.mean_gap is None:
        return "no plan" if group.runs else "…"
    text = f"{group.mark}{group.mean_gap:.2f}%"
    return f"<b>{text}</b>" if group.mark == BEST else text


def _legend(groups: Sequence[Group], title: str) -> dict[str, Any]:
    legend: dict[str, Any] = {"title": {"text": title}, "font": {"size": 11}, "tracegroupgap": 0}
    if len(groups) > 5:
        legend |= {"orientation": "v", "x": 1.01, "yanchor": "top"}
    elif any(len(group.name) > 10 for group in groups):
        del legend["title"]  # Plotly would push the last name over the edge
    return {"showlegend": True, "legend": legend}
