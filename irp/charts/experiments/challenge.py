"""Where a class's entries lay, once they are revealed."""

from collections.abc import Callable, Sequence
from typing import Any

from irp.charts.experiments.tuning import GOLD, dial_axis
from irp.charts.figure import Figure, Trace, axis, figure, label
from irp.charts.gap_scale import GapScale
from irp.charts.palette import ACCENT, FADED, GOOD, INK, MUTED, PAPER
from irp.classroom.challenge import Entry
from irp.classroom.host import Reveal
from irp.classroom.terms import settings_words
from irp.experiments.tuning.dials import Dial
from irp.model import Units
from irp.model.labels import titled
from irp.model.units import rounded

Point = tuple[float, float | None]

_EDGE = {"color": INK, "width": 1}
_LOOKS: tuple[dict[str, Any], ...] = (
    {"color": FADED, "size": 8},
    {"color": ACCENT, "size": 11, "line": {"color": PAPER, "width": 1}},
    {"color": GOOD, "size": 17, "symbol": "diamond", "line": _EDGE},
    {"color": GOLD, "size": 18, "symbol": "star", "line": _EDGE},
)


def trade_off_chart(reveal: Reveal, chosen: Entry | None, units: Units) -> Figure:
    """Each plan's driving against its holding, above a line on which both add up to the lowest cost."""

    def point(entry: Entry) -> tuple[float, float]:
        assert entry.best
        cost = entry.best.cost
        return rounded(cost.transport), rounded(cost.total - cost.transport)  # or noise could fill an axis

    points = [*map(point, _scored(reveal))]
    across, up = (_span(values) for values in zip(*points, strict=True))
    lowest = min(map(sum, points))
    line: Trace = {"type": "scatter", "mode": "lines", "name": "Lowest total", "hoverinfo": "skip"}
    line |= {"x": across, "y": [lowest - x for x in across], "line": {"color": MUTED, "dash": "dot", "width": 1.5}}
    return figure(
        [line, *_traces(reveal, chosen, point, units)],
        f"Driving ranges from {units.money(min(points)[0])} to {units.money(max(points)[0])}.",
        xaxis=axis(label(titled("Driving", units.cost)), range=across),
        yaxis=axis(label(titled("Holding", units.cost)), range=up),
    )


def dial_chart(reveal: Reveal, chosen: Entry | None, dial: Dial, units: Units) -> Figure:
    """Each entry's score against one of its settings."""
    scores = {entry: entry.score or 0.0 for entry in _scored(reveal)}
    lowest = min(scores.values())
    gaps = {entry: 100 * (score - lowest) / (lowest or 1) for entry, score in scores.items()}
    scale = GapScale.of(gaps.values())

    def point(entry: Entry) -> Point:
        return dial.place_of(entry.settings[dial.name]), scale.place(gaps[entry])

    return figure(
        _traces(reveal, chosen, point, units),
        f"The winner has {settings_words(reveal.winners[0].settings)}.",
        xaxis=dial_axis(dial),
        yaxis=scale.axis("Above the lowest score", note=False),
        showlegend=False,
        margin={"t": 12},
    )


def _scored(reveal: Reveal) -> list[Entry]:
    return [entry for entry in (*reveal.entries, reveal.rival) if entry and entry.score is not None]


def _traces(reveal: Reveal, chosen: Entry | None, point: Callable[[Entry], Point], units: Units) -> list[Trace]:
    scored, winners = set(_scored(reveal)), set(reveal.winners)
    groups = [
        ("Other tries", [entry for entry in reveal.entries if entry not in winners]),
        ("Students' best", list(reveal.winners)),
        *((entry.name, [entry]) if entry else ("", []) for entry in (reveal.rival, chosen)),
    ]
    return [
        {
            "type": "scatter",
            "mode": "markers",
            "name": label(name, 20),
            "x": [point(entry)[0] for entry in entries],
            "y": [point(entry)[1] for entry in entries],
            "hovertext": [_words(entry, units) for entry in entries],
            "hoverinfo": "text",
            "marker": look,
            "cliponaxis": False,
            "showlegend": "symbol" not in look,  # the page names the star and the diamond
        }
        for (name, group), look in zip(groups, _LOOKS, strict=True)
        if (entries := [entry for entry in group if entry in scored])
    ]


def _words(entry: Entry, units: Units) -> str:
    headline = f"<b>{label(entry.name)}</b>: {label(units.money(entry.score or 0))}"
    return f"{headline}<br>{settings_words(entry.settings)}" if entry.settings else headline


def _span(values: Sequence[float]) -> list[float]:
    margin = 0.1 * (max(values) - min(values)) or 0.05 * max(values) or 1
    return [min(values) - margin, max(values) + margin]
