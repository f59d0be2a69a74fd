"""The one solution of a search without a population, as it wanders."""

from collections.abc import Sequence

from irp.charts.figure import NO_UNITS, Figure, Trace, amount, axis, figure, label
from irp.charts.gap_scale import GapScale
from irp.charts.palette import ALGORITHM_COLOURS, BAD, MUTED, translucent
from irp.model import Current, Parameters, Snapshot, Units
from irp.model.labels import with_unit
from irp.model.units import rounded

DEEPEST = 3  # percent below the best. A solution that breaks a rule can be cheaper still, and is drawn at the edge
SCALE = GapScale(-DEEPEST, 100)
RECENT = 60  # snapshots


def current_traces(
    history: Sequence[Snapshot], x: Sequence[float], colour: str, units: Units, floor: float
) -> list[Trace]:
    """A line of the current solution's cost, and a mark wherever it breaks a rule. No cost is drawn below `floor`."""
    points = [(place, each.current) for place, each in zip(x, history, strict=True) if each.current]

    def trace(name: str, chosen: Sequence[tuple[float, Current]]) -> Trace:
        # An empty point keeps the name in the legend, which would move the axes if it grew during the run.
        return {
            "type": "scatter",
            "name": name,
            "x": [place for place, _ in chosen] or [None],
            "y": [rounded(max(current.cost, floor)) for _, current in chosen] or [None],
            "hovertext": [_in_words(current, units) for _, current in chosen],
            "hoverinfo": "text",
        }

    marker = {"color": BAD, "symbol": "triangle-up-open", "size": 6, "line": {"width": 1.2}}
    broken = [(place, current) for place, current in points if not current.feasible]
    return [
        trace("Current", points) | {"mode": "lines", "line": {"color": translucent(colour, 0.55), "width": 1.3}},
        trace("Breaks a rule", broken) | {"mode": "markers", "marker": marker},
    ]


def recent_walk(
    history: Sequence[Snapshot],
    parameters: Parameters,
    at: Snapshot | None = None,
    units: Units = NO_UNITS,
    waiting: str = "Press Run: the search's one<br>solution wanders here",
) -> Figure:
    """The last generations up to `at`, or else to the end, against the best cost at that moment."""
    at = at or (history[-1] if history else None)
    shown = [each for each in history if each.current and at and each.generation <= at.generation][-RECENT:]
    costs = [each.current.cost for each in shown if each.current]
    zero = max(at.best.cost.total if at and at.best else min(costs, default=1.0), 0) or 0.01
    x = [each.generation for each in shown]
    first, last = (x[0], max(x[-1], x[0] + RECENT)) if x else (0, RECENT)
    colour = ALGORITHM_COLOURS[parameters.algorithm]
    traces = current_traces(shown, x, colour, units, zero * (1 - DEEPEST / 100))
    traces += [_jumps(shown, traces[0]), _latest(shown, traces[0], colour)]
    note = {"xref": "paper", "yref": "paper", "x": 0.5, "y": 0.7, "showarrow": False, "font": {"color": MUTED}}
    remark = "" if at and at.best else "No plan yet, so 0% is<br>the lowest cost so far" if at else waiting
    broken = sum(not each.current.feasible for each in shown if each.current)
    return figure(
        [SCALE.magnify(trace, zero) for trace in traces],
        f"Of the last {len(shown)} solutions, {broken} break a rule.",
        xaxis=axis("Generation", range=[first - 1, last + 1], showgrid=False, nticks=4),
        yaxis=SCALE.axis("Cost above the best", note=False) | {"zeroline": True, "zerolinecolor": colour},
        annotations=[note | {"text": remark}] if remark else [],
        showlegend=False,
        margin={"t": 8},
    )


def _jumps(shown: Sequence[Snapshot], line: Trace) -> Trace:
    rows = [row for row in range(1, len(shown)) if shown[row].restarts > shown[row - 1].restarts]
    name = {
        "name": "Jump",
        "mode": "markers+text",
        "text": ["jump"],
        "textposition": "top center",
        "textfont": {"size": 11},
    }
    return _points(line, rows) | name | {"marker": {"color": MUTED, "size": 7, "symbol": "triangle-down"}}


def _latest(shown: Sequence[Snapshot], line: Trace, colour: str) -> Trace:
    broken = shown and shown[-1].current and not shown[-1].current.feasible
    marker = (
        {"color": BAD, "symbol": "triangle-up", "size": 11}
        if broken
        else {"color": colour, "symbol": "circle", "size": 9}
    )
    return _points(line, [-1] if shown else []) | {"mode": "markers", "marker": marker, "cliponaxis": False}


def _points(line: Trace, rows: Sequence[int]) -> Trace:
    return line | {part: [line[part][row] for row in rows] for part in ("x", "y", "hovertext")}


def _in_words(current: Current, units: Units) -> str:
    faults = {"The vehicle is overloaded by": current.overload, "The supplier lacks": current.shortfall}
    lines = [f"{fault} {with_unit(amount(size), units.quantity)}" for fault, size in faults.items() if size]
    return "<br>".join(map(label, [f"Current: {units.money(current.cost)}", *(lines or ["Feasible"])]))
