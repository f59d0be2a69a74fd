"""Benchmark results, beside the paper's and beside the best costs known."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from irp.catalogue.paper import PaperRow
from irp.charts.figure import Figure, Trace, axis, figure, label
from irp.charts.palette import ACCENT, ALGORITHM_COLOURS, INK, MUTED
from irp.experiments.benchmark.ablation import worths
from irp.experiments.benchmark.dials import NOTHING, dials
from irp.experiments.benchmark.paper_tables import Entrant
from irp.experiments.benchmark.reference_table import References
from irp.experiments.benchmark.scores import Score, by_set, gap_of, percent_above
from irp.experiments.running.records import Record
from irp.model import Algorithm, Status
from irp.model.units import money

_HAIR = {"color": MUTED, "symbol": "x-thin", "size": 8, "line": {"color": MUTED, "width": 2}}
_PAPER = {"color": INK, "symbol": "diamond-open", "size": 11, "line": {"width": 1.5}}
_ZERO_LINE = {"zeroline": True, "zerolinecolor": MUTED, "ticksuffix": "%", "autorangeoptions": {"include": 0}}
_SECONDS = {"type": "log", "dtick": 1, "tickformat": ",~g"}


def paper_costs(rows: Sequence[PaperRow], ours: Sequence[Entrant], algorithm: Algorithm) -> Figure:
    """Each set's mean cost against its optimum or, where that is not known, against HAIR."""
    proven = rows[0].optimum is not None

    def gap(row: PaperRow, cost: float | None) -> float | None:
        return percent_above(cost, row.optimum or row.hair)

    printed = [gap(row, row.ga if algorithm is Algorithm.GA else row.ma) for row in rows]
    traces = [_dots("HAIR", rows, [gap(row, row.hair) for row in rows], _HAIR, ".3f")] if proven else []
    traces.append(_dots(f"Paper's {algorithm.label}", rows, printed, _PAPER, ".3f"))
    traces += _our_dots(rows, ours, algorithm, lambda row, result: gap(row, result.cost), ".3f")
    title = "Cost above the optimum" if proven else "Cost against HAIR"
    return _by_paper_set(traces, axis(title, **_ZERO_LINE), algorithm)


def paper_times(rows: Sequence[PaperRow], ours: Sequence[Entrant], algorithm: Algorithm) -> Figure:
    printed = [row.ga_seconds if algorithm is Algorithm.GA else row.ma_seconds for row in rows]
    traces = [_dots(f"Paper's {algorithm.label}", rows, printed, _PAPER, ",.2f")]
    traces += _our_dots(rows, ours, algorithm, lambda _, result: result.seconds, ",.2f")
    return _by_paper_set(traces, axis("Seconds a run (log scale)", **_SECONDS), algorithm)


def gaps_by_set(records: Sequence[Record], references: References, planned: Sequence[Record] = ()) -> Figure:
    """Every run that has a reference cost as a point, one set a line. `planned` runs keep their lines free."""
    compared = [run for run in (*planned, *records) if run.fingerprint in references]
    sets = by_set(compared)
    line_of = {id(run): line for line, runs in enumerate(sets.values()) for run in runs}
    series = {
        algorithm: [run for run in compared if run.parameters.algorithm is algorithm and run.cost is not None]
        for algorithm in Algorithm
        if any(run.parameters.algorithm is algorithm for run in compared)
    }
    traces = [
        {
            "type": "scatter",
            "mode": "markers",
            "name": algorithm.label,
            "x": [gap_of(run, references) for run in runs],
            "y": [line_of[id(run)] + 0.25 * (place - (len(series) - 1) / 2) for run in runs],
            "marker": {"color": ALGORITHM_COLOURS[algorithm], "size": 9, "opacity": 0.7},
            "hovertext": [f"{label(run.instance)}, seed {run.seed}<br>Cost {money(run.cost or 0)}" for run in runs],
            "hoverinfo": "text+x+name",
            "cliponaxis": False,
        }
        for place, (algorithm, runs) in enumerate(series.items())
    ]
    names = [label(group if isinstance(group, str) else group.label, 36) for group in sets]
    return figure(
        traces,
        xaxis=axis("Cost above the best known", hoverformat=".3f", **_ZERO_LINE),
        yaxis=axis("Set", tickvals=list(range(len(sets))), ticktext=names, range=[len(sets) - 0.4, -0.6]),
        showlegend=len(series) > 1,
        height=min(110 + 24 * len(sets), 1000),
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


def neighbourhood_worth(records: Sequence[Record]) -> Figure:
    found = [worth for worth in worths(records) if worth.switched_off != NOTHING]
    found.sort(key=lambda worth: worth.mean_change or 0)
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": [worth.mean_change for worth in found],
        "y": [worth.switched_off for worth in found],
        "marker": {"color": ACCENT},
        "hovertemplate": "Without it: %{x:+.3f}%<extra></extra>",
    }
    return figure([bars], xaxis=axis("Mean change in cost", **_ZERO_LINE), yaxis=axis("Switched off"), height=280)


def dial_gaps(records: Sequence[Record], references: References) -> Figure:
    """The mean gap with each setting changed, beside a line at the gap with none."""
    usual, *_ = found = dials(records, references)
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": [dial.score.gap for dial in found],
        "y": [dial.changed for dial in found],
        "marker": {"color": [MUTED if dial is usual else ACCENT for dial in found]},
        "texttemplate": "%{x:.2f}%",
        "textposition": "outside",
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
    line = {"type": "line", "x0": usual.score.gap, "x1": usual.score.gap, "yref": "paper", "y0": 0, "y1": 1}
    return figure(
        [bars],
        xaxis=axis("Mean gap to the optimum", **_ZERO_LINE),
        yaxis=axis("Changed", autorange="reversed"),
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
    measure: Callable[[PaperRow, Score], float | None],
    digits: str,
) -> list[Trace]:
    """Only whole sets: the mean over part of one says nothing beside the paper's."""
    marker = {"color": ALGORITHM_COLOURS[algorithm], "size": 8}
    traces = []
    for entrant in ours:
        if entrant.parameters.algorithm is algorithm:
            values = [measure(row, result) if (result := entrant.complete(row)) else None for row in rows]
            traces.append(_dots(entrant.name, rows, values, marker, digits))
    return traces


def _by_paper_set(traces: Sequence[Trace], yaxis: Mapping[str, Any], algorithm: Algorithm) -> Figure:
    xaxis = axis("Customers", type="multicategory", tickangle=0, dividercolor=MUTED)
    return figure(traces, xaxis=xaxis, yaxis=yaxis, hovermode="x", showlegend=True, height=300, uirevision=algorithm)
