"""Benchmark results, beside the paper's and beside the best costs known."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from irp.algorithms import method_of
from irp.catalogue.paper import PaperRow
from irp.charts.experiments.settings import ZERO_LINE, gaps_so_far
from irp.charts.figure import Figure, Trace, axis, figure, label
from irp.charts.gap_scale import GapScale
from irp.charts.palette import ACCENT, ALGORITHM_COLOURS, INK, MUTED
from irp.experiments.benchmark.paper_tables import Entrant
from irp.experiments.benchmark.rivals import Contest
from irp.experiments.running.records import Record
from irp.experiments.summary import Summary, percent_above
from irp.model import Algorithm, Measure, Status

FIRST_SECONDS = 0.01
MOMENTS = 120
HIGHEST_GAP = 100  # percent; a GA's first plans lie above

_HAIR = {"color": MUTED, "symbol": "x-thin", "size": 8, "line": {"color": MUTED, "width": 2}}
_PAPER = {"color": INK, "symbol": "diamond-open", "size": 11, "line": {"width": 1.5}}
_SECONDS = {"type": "log", "dtick": 1, "tickformat": ",~g"}


def paper_costs(rows: Sequence[PaperRow], ours: Sequence[Entrant], algorithm: Algorithm) -> Figure:
    """Each set's mean cost against its optimum or, where that is not known, against HAIR."""
    proven = rows[0].optimum is not None

    def gap(row: PaperRow, cost: float | None) -> float | None:
        return None if cost is None else percent_above(cost, row.optimum or row.hair)

    printed = [gap(row, row.ga if algorithm is Algorithm.GA else row.ma) for row in rows]
    traces = [_dots("HAIR", rows, [gap(row, row.hair) for row in rows], _HAIR, ".3f")] if proven else []
    traces.append(_dots(f"Paper's {algorithm.upper()}", rows, printed, _PAPER, ".3f"))
    traces += _our_dots(rows, ours, algorithm, lambda row, result: gap(row, result.mean("cost")), ".3f")
    title = "Cost above the optimum" if proven else "Cost against HAIR"
    return _by_paper_set(traces, axis(title, **ZERO_LINE), algorithm)


def paper_times(rows: Sequence[PaperRow], ours: Sequence[Entrant], algorithm: Algorithm) -> Figure:
    printed = [row.ga_seconds if algorithm is Algorithm.GA else row.ma_seconds for row in rows]
    traces = [_dots(f"Paper's {algorithm.upper()}", rows, printed, _PAPER, ",.2f")]
    traces += _our_dots(rows, ours, algorithm, lambda _, result: result.mean("seconds"), ",.2f")
    return _by_paper_set(traces, axis("Seconds a run (log scale)", **_SECONDS), algorithm)


def gap_against_time(contest: Contest) -> Figure:
    """Each method's mean gap, from the moment when it has a plan for every file."""
    seconds = np.geomspace(FIRST_SECONDS, contest.seconds, MOMENTS).round(4)
    curves = [
        np.mean([gaps_so_far(run, seconds, against=Measure.TIME) for run in each.runs], axis=0)
        for each in contest.methods
    ]
    scale = GapScale.of([0, *(min(gap, HIGHEST_GAP) for gaps in curves for gap in gaps if np.isfinite(gap))])
    looks = [method_of(each.runs[0].record.parameters) for each in contest.methods]
    traces = [
        {
            "type": "scatter",
            "mode": "lines",
            "name": method.label,
            "x": seconds.tolist(),
            "y": list(map(scale.place, gaps.tolist())),
            "customdata": [gap if np.isfinite(gap) else None for gap in gaps.tolist()],
            "line": {"color": look.colour, "width": 2.5, "dash": look.dash},
            "hovertemplate": "%{customdata:.3f}%",
        }
        for method, look, gaps in zip(contest.methods, looks, curves, strict=True)
    ]
    span = np.log10([FIRST_SECONDS, 1.05 * contest.seconds]).tolist()
    return figure(
        traces,
        contest.verdict,
        xaxis=axis("Seconds of search (log scale)", range=span, hoverformat=".2f", **_SECONDS),
        yaxis=scale.axis(f"Mean gap to {contest.zero}", note=False),
        hovermode="x unified",
        showlegend=True,
        height=360,
        uirevision=contest.verdict,
    )


def proof_times(records: Sequence[Record]) -> Figure:
    """How the time to prove an optimum grows, and where the limit is reached first."""
    traces = []
    for periods, symbol in zip(sorted({run.periods for run in records}), ("circle", "square"), strict=False):
        for proven in (True, False):
            runs = [run for run in records if run.periods == periods and (run.status == Status.OPTIMAL) == proven]
            colour = ALGORITHM_COLOURS[Algorithm.EXACT] if symbol == "circle" else ACCENT
            marker = {"color": colour if proven else MUTED, "size": 9, "opacity": 0.75}
            traces.append(
                {
                    "type": "scatter",
                    "mode": "markers",
                    "name": f"{periods} periods, {'proven' if proven else 'out of time'}",
                    "x": [run.customers + (0.4 if symbol == "square" else -0.4) for run in runs],
                    "y": [run.seconds for run in runs],
                    "marker": marker | {"symbol": symbol if proven else f"{symbol}-open"},
                    "hovertext": [f"{label(run.instance)}<br>{run.seconds:.2f} s" for run in runs],
                    "hoverinfo": "text",
                }
            )
    return figure(traces, xaxis=axis("Customers", dtick=5), yaxis=axis("Seconds (log scale)", **_SECONDS))


def changes(found: Sequence[Summary], measure: str, changed: str) -> Figure:
    """The mean gap with each setting changed, beside a line at the gap of the first, which changes nothing."""
    usual = found[0].mean("gap")
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": [each.mean("gap") for each in found],
        "y": [each.label for each in found],
        "marker": {"color": [MUTED, *[ACCENT] * (len(found) - 1)]},
        "texttemplate": "%{x:.3f}%",
        "textposition": "outside",
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
    line = {"type": "line", "x0": usual, "x1": usual, "yref": "paper", "y0": 0, "y1": 1}
    return figure(
        [bars],
        xaxis=axis(measure, **ZERO_LINE),
        yaxis=axis(changed, autorange="reversed"),
        shapes=[line | {"line": {"color": MUTED, "dash": "dot", "width": 1}}],
        height=90 + 26 * len(found),
    )


def _dots(
    name: str, rows: Sequence[PaperRow], values: Sequence[float | None], marker: Mapping[str, Any], digits: str
) -> Trace:
    sets = [[f"{row.periods} periods" for row in rows], [str(row.customers) for row in rows]]
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": sets,
        "y": list(values),
        "marker": marker,
        "yhoverformat": digits,
        "cliponaxis": False,
    }


def _our_dots(
    rows: Sequence[PaperRow],
    ours: Sequence[Entrant],
    algorithm: Algorithm,
    measure: Callable[[PaperRow, Summary], float | None],
    digits: str,
) -> list[Trace]:
    """Only whole sets: the mean over part of one says nothing beside the paper's."""
    marker = {"color": ALGORITHM_COLOURS[algorithm], "size": 8}
    traces = []
    for entrant in ours:
        if entrant.algorithm is algorithm:
            values = [measure(row, result) if (result := entrant.complete(row)) else None for row in rows]
            traces.append(_dots(entrant.name, rows, values, marker, digits))
    return traces


def _by_paper_set(traces: Sequence[Trace], yaxis: Mapping[str, Any], algorithm: Algorithm) -> Figure:
    xaxis = axis("Customers", type="multicategory", tickangle=0, dividercolor=MUTED)
    return figure(traces, xaxis=xaxis, yaxis=yaxis, hovermode="x", showlegend=True, height=300, uirevision=algorithm)
