"""A study's trials, and what they say of each dial. A point's `customdata` is its trial's number, from 1."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from irp.charts.figure import Figure, Trace, axis, figure, label
from irp.charts.palette import ACCENT, BAD, FADED, GOOD, INK, MUTED, PAPER, translucent
from irp.experiments.statistics import paired_saving
from irp.experiments.tuning.confirmation import blocks
from irp.experiments.tuning.dials import Dial
from irp.experiments.tuning.effects import Effects, floor_of
from irp.experiments.tuning.study import Study
from irp.model.distances import Floats
from irp.model.settings import written

GRID_POINTS = 41
GOLD = "#e69f00"
BAND = (5, 95)  # percentiles of the drawn surfaces

_LOOKS: dict[str, dict[str, Any]] = {
    "Dropped early": {"color": MUTED, "size": 8, "line": {"color": PAPER, "width": 1}},
    "Tried in full": {"color": ACCENT, "size": 10, "line": {"color": PAPER, "width": 1}},
    "Unfinished": {"color": ACCENT, "size": 11, "symbol": "circle-open", "line": {"width": 2}},
    "Best": {"color": GOLD, "size": 18, "symbol": "star", "line": {"color": INK, "width": 1}},
}
_NOT_YET = {"text": "It follows<br>the last trial.", "yref": "paper", "xref": "paper", "y": 0.8, "showarrow": False}
_BASELINE = {"zeroline": True, "zerolinecolor": MUTED, "zerolinewidth": 1.5, "ticksuffix": "%"}


class _Dot(NamedTuple):
    number: int
    kind: str  # a key of _LOOKS
    places: tuple[float, ...]
    score: float  # as drawn: one that is far below the others rests on the floor
    off_scale: bool
    words: str


def history(study: Study) -> Figure:
    """The trials in their order, under a line for the best so far."""
    dots = _dots(study)
    steps = [
        (number, study.standings[standing.leader].score)
        for number, standing in enumerate(study.standings, 1)
        if standing.leader is not None
    ]
    line: Trace = {"type": "scatter", "mode": "lines", "line": {"color": GOLD, "width": 2, "shape": "hv"}}
    line |= {"x": [x for x, _ in steps], "y": [y for _, y in steps], "hoverinfo": "skip", "showlegend": False}
    baseline = line | {"x": [0, study.size + 1], "y": [0, 0], "line": {"color": MUTED, "width": 2}}
    return figure(
        [
            baseline | {"name": "Baseline", "showlegend": True},
            line,
            *_points(dots, [dot.number for dot in dots], [dot.score for dot in dots]),
        ],
        f"{study.progress_in_words}." + (f" The best has {study.in_words(study.best)}." if study.best else ""),
        xaxis=axis("Trial", range=[0, study.size + 1], showgrid=False),
        yaxis=_score_axis("Saving while tuning", [dot.score for dot in dots]),
        showlegend=True,
    )


def importance(effects: Effects) -> Figure:
    """Each dial's share of the differences between settings, with how unsure that is."""
    shares, (low, high) = np.array([*effects.shares.values()]), np.percentile(effects.drawn_shares, BAND, axis=0)
    foremost, rows = effects.foremost, list(range(len(shares)))
    stands_out = [dial in foremost and len(foremost) < len(rows) for dial in effects.dials]
    unsure = {"array": np.maximum(high - shares, 0), "arrayminus": np.maximum(shares - low, 0)}
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": shares,
        "y": rows,
        "width": 0.6,
        "marker": {"color": [ACCENT if each else FADED for each in stands_out]},
        "error_x": unsure | {"color": INK, "thickness": 1, "width": 3},
        "hovertext": [f"{share:.0%}, likely {a:.0%} to {b:.0%}" for share, a, b in zip(shares, low, high, strict=True)],
        "hoverinfo": "text",
    }
    titles = [dial.title for dial in effects.dials]
    return figure(
        [bars] if effects.is_telling else [bars | {"x": 0 * shares, "error_x": {}, "hoverinfo": "skip"}],
        effects.in_words,
        xaxis=axis("Share of the differences", range=[0, 1.02], tickformat=".0%"),
        yaxis=axis("Setting", range=[len(rows) - 0.5, -0.5], tickvals=rows, ticktext=titles, showgrid=False),
        margin={"t": 8, "r": 20},
    )


def effect(study: Study, effects: Effects, index: int) -> Figure:
    """The score along one dial, averaged over the others, in a band for how unsure it is."""
    dial, dots = study.dials[index], _dots(study)
    places = _grid(dial)
    low, middle, high = np.percentile(effects.curve(index, places), [BAND[0], 50, BAND[1]], axis=0).round(4)
    quiet: Trace = {"type": "scatter", "hoverinfo": "skip"}
    curve = quiet | {"x": places, "y": middle, "mode": "lines", "line": {"color": INK, "width": 2}}
    band = quiet | {"x": [*places, *places[::-1]], "y": [*low, *high[::-1]], "mode": "none", "fill": "toself"}
    fitted = [band | {"fillcolor": translucent(ACCENT, 0.15)}, curve]
    if dial.choices:  # nothing lies between them
        bars = {"array": high - middle, "arrayminus": middle - low, "color": INK, "thickness": 1}
        marker = {"symbol": "line-ew-open", "size": 26, "color": INK, "line": {"width": 2}}
        fitted = [curve | {"mode": "markers", "marker": marker, "error_y": bars}]
    across = [_scattered(dial, dot.places[index], dot.number) for dot in dots]
    return figure(
        [*(fitted if effects.is_telling else ()), *_points(dots, across, [dot.score for dot in dots], 0.8)],
        xaxis=dial_axis(dial),
        yaxis=_score_axis("Saving", [dot.score for dot in dots]),
        showlegend=False,
        margin={"t": 8},
    )


def landscape(study: Study, effects: Effects, across: int, up: int) -> Figure:
    """The score over two dials, averaged over the others, with the trials upon it."""
    first, second, dots = study.dials[across], study.dials[up], _dots(study)
    heights = effects.landscape(across, up, _grid(first), _grid(second)).round(4)
    least_span = np.ptp([dot.score for dot in dots] or [0]) / 2  # so that a flat landscape looks flat
    surface: Trace = {
        "type": "heatmap",
        "x": _grid(first),
        "y": _grid(second),
        "z": heights,
        "zmin": heights.max() - max(np.ptp(heights), least_span),
        "zmax": heights.max(),
        "colorscale": [[0, PAPER], [1, GOOD]],
        "opacity": 0.7,
        "colorbar": {"title": {"text": "Saving"}, "ticksuffix": "%", "thickness": 12, "outlinewidth": 0},
        "hoverinfo": "skip",
    }
    if not (first.choices or second.choices):
        surface |= {"type": "contour", "ncontours": 12, "line": {"color": FADED, "width": 0.5}}
    x = [_scattered(first, dot.places[across], dot.number) for dot in dots]
    y = [_scattered(second, dot.places[up], dot.number**2) for dot in dots]
    return figure(
        [*([surface] if effects.is_telling else ()), *_points([dot._replace(off_scale=False) for dot in dots], x, y)],
        xaxis=dial_axis(first),
        yaxis=dial_axis(second),
        showlegend=False,
        margin={"t": 8},
        uirevision=f"{first} {second}",
    )


def confirmation_bars(study: Study) -> Figure:
    """What the winner saves on each instance of the test, or with each seed if there is only one."""
    instances, best = study.family.tested_on, study.best if study.is_tuned else None
    count = len(instances) if len(instances) > 1 else len(study.family.test_cases)
    names = [label(each.name) for each in instances] if len(instances) > 1 else [f"Seed {n + 1}" for n in range(count)]
    ours, theirs = (blocks(study, best), blocks(study, study.baseline)) if best else ({}, {})
    savings = []
    for place in range(count):
        mine, other = ours.get(place, ()), theirs.get(place, ())
        savings.append(
            paired_saving({0: mine[: len(other)]}, {0: other[: len(mine)]}).percent if mine and other else None
        )
    bars = {
        "type": "bar",
        "x": list(range(1, count + 1)),
        "y": savings,
        "marker": {"color": [GOOD if (saving or 0) > 0 else BAD for saving in savings]},
        "hovertext": names,
        "hovertemplate": "%{hovertext}<br>The winner saves %{y:.2f}%<extra></extra>",
    }
    ticks = {"range": [0.4, count + 0.6], "showgrid": False, "dtick": 1 + count // 8}
    return figure(
        [bars],
        xaxis=axis("Unseen instance" if len(instances) > 1 else "New seed", **ticks),
        yaxis=_score_axis("The winner's saving", [saving or 0 for saving in savings]),
        annotations=[] if best else [_NOT_YET],
        margin={"t": 8},
    )


def _dots(study: Study) -> list[_Dot]:
    floor, dots = floor_of([each.score for each in study.standings if each.score is not None]), []
    for index, (trial, standing) in enumerate(zip(study.trials, study.standings, strict=True)):
        if (score := standing.score) is None:
            continue
        kind = "Dropped early" if trial.pruned else "Tried in full" if study.is_whole(trial) else "Unfinished"
        lines = [
            f"<b>Trial {index + 1}</b>: {abs(score):.2f}% {'cheaper' if score >= 0 else 'dearer'} than the baseline",
            *(f"{dial.title} {label(written(trial.settings[dial.name]))}" for dial in study.dials),
            f"{len(trial.costs)} of {len(study.family.cases)} runs",
        ]
        places = tuple(dial.place_of(trial.settings[dial.name]) for dial in study.dials)
        kind = "Best" if index == study.leader else kind
        dots.append(_Dot(index + 1, kind, places, max(score, floor), score < floor, "<br>".join(lines)))
    return dots


def _points(dots: Sequence[_Dot], x: Sequence[float], y: Sequence[float], scale: float = 1) -> list[Trace]:
    traces = []
    for kind, look in _LOOKS.items():
        chosen = [place for place, dot in enumerate(dots) if dot.kind == kind]
        symbols = ["triangle-down" if dots[place].off_scale else look.get("symbol", "circle") for place in chosen]
        traces.append(
            {
                "type": "scatter",
                "mode": "markers",
                "name": kind,
                "x": [x[place] for place in chosen],
                "y": [y[place] for place in chosen],
                "customdata": [dots[place].number for place in chosen],
                "hovertext": [dots[place].words for place in chosen],
                "hoverinfo": "text",
                "marker": look | {"size": scale * look["size"], "symbol": symbols},
                "cliponaxis": False,
            }
        )
    return traces


def _score_axis(title: str, savings: Sequence[float]) -> dict[str, Any]:
    """Its ends are round numbers, so that they seldom move."""
    scores = [0.0, *savings]
    step = 2.0 ** np.floor(np.log2((np.ptp(scores) or 1) / 4))
    ends = [step * np.floor(min(scores) / step - 0.2), step * np.ceil(max(scores) / step + 0.2)]
    return axis(title, range=ends, **_BASELINE)


def dial_axis(dial: Dial) -> dict[str, Any]:
    values = list(dial.choices) or list(dict.fromkeys(map(dial.value_at, np.linspace(0, 1, 5).tolist())))
    if dial.is_wide:
        powers = (10**power for power in range(1, 10))
        values = [dial.ends[0], *(each for each in powers if 0.12 < dial.place_of(each) < 0.88), dial.ends[1]]
    ticks: Trace = {
        "tickvals": [*map(dial.place_of, values)],
        "ticktext": [label(written(each), 18) for each in values],
    }
    ticks |= {} if dial.choices else {"tickangle": 0}
    return axis(dial.title, range=[-0.5, len(values) - 0.5] if dial.choices else [-0.03, 1.03], showgrid=False, **ticks)


def _grid(dial: Dial) -> Floats:
    return np.arange(float(len(dial.choices))) if dial.choices else np.linspace(0, 1, GRID_POINTS).round(4)


def _scattered(dial: Dial, place: float, number: int) -> float:
    """Trials of one choice stand a little apart, so that each can be seen."""
    return place + (0.5 * (number * 0.618 % 1) - 0.25) * bool(dial.choices)
