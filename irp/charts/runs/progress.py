"""How a run went: its convergence, and the diversity of its population or its penalties."""

import math
from collections.abc import Sequence
from typing import Any

from irp.algorithms import method_of
from irp.charts.figure import NO_UNITS, Figure, Trace, axis, figure, hover_cost, label
from irp.charts.gap_scale import TICKS, GapScale
from irp.charts.palette import ALGORITHM_COLOURS, BAD, GOOD, INK, MUTED, PAPER, SERIES, translucent
from irp.charts.runs.drops import drop_markers
from irp.charts.runs.earlier_runs import EarlierRun, earlier_curves
from irp.charts.runs.walk import DEEPEST, current_traces
from irp.model import Measure, Parameters, Snapshot, Units
from irp.model.labels import titled
from irp.model.units import money, rounded

Level = tuple[str, float]  # a cost to draw as a line, with its name

SPACING = 1.03  # of the generations that are drawn
HEADROOM = 1.3  # times the best cost: HAIR seldom wanders higher, so the axis seldom has to move
NEAR = 0.02  # earlier runs that end further than this above the best known cost are magnified around their own best


# The names of earlier runs stand beside the curves. The live chart moves them below where it is too narrow for that.
_EARLIER_LEGEND = {
    "x": 1.01,
    "y": 1,
    "yanchor": "top",
    "font": {"size": 10},
    "title": {"text": "Earlier runs", "font": {"size": 11}},
}
_WAITING = {
    "text": "Press Run, and the cost falls from here",
    "font": {"color": MUTED},
    "showarrow": False,
    "xref": "paper",
    "yref": "paper",
    "x": 0.5,
    "y": 0.55,
}
_BELOW = {"orientation": "h", "x": 0, "xref": "container", "y": 0, "yref": "container", "yanchor": "bottom"}


def convergence(
    history: Sequence[Snapshot],
    parameters: Parameters,
    *,
    by_time: bool = False,
    levels: Sequence[Level] = (),
    start: float | None = None,
    at: Snapshot | None = None,
    earlier_runs: Sequence[EarlierRun] = (),
    magnified: bool = False,
    units: Units = NO_UNITS,
) -> Figure:
    """The best cost and the population's mean. Instead of that, a walk has its current cost, and a proof its bound.

    `levels` are lines such as ("Best known", 1281.68), `start` is the cost of the ranking's plan, and `at` is marked.
    `magnified` draws gaps on a stretched scale, given a level or an earlier run to measure from.
    """
    method, exact = method_of(parameters), parameters.algorithm.proves
    by_time, earlier_runs = by_time or exact, () if exact else earlier_runs
    colour = ALGORITHM_COLOURS[parameters.algorithm]
    history = history if exact else visible(history)
    against = Measure.TIME if by_time else Measure.GENERATIONS
    x_axis, origin, ends = _scale(history, parameters, by_time, earlier_runs)
    x = [max(position, origin) for position in positions(history, against)]
    best = [snapshot.best.cost.total if snapshot.best else None for snapshot in history]
    other = [
        _finite(each.current.cost if each.current else each.bound if exact else each.mean_cost) for each in history
    ]
    known = [cost for _, cost in levels]
    traces = [curve("Best", x, best, color=colour, width=2.5, shape="hv")]
    floor = ceiling = None  # of the room that one solution wanders in
    if not (exact or method.has_population):
        lowest = min(filter(None, [*known[:1], *best]), default=0)
        floor, ceiling = (1 - DEEPEST / 100) * lowest, max([HEADROOM * lowest, *filter(None, other)])
        traces += current_traces(history, x, colour, units, floor)
        other = [cost and max(cost, floor) for cost in other]
    elif exact:
        traces.append(curve("Bound", x, other, color=INK, width=2, shape="hv", dash="dot"))
    else:
        traces.append(curve("Mean", x, other, color=translucent(colour, 0.6), width=1.5))
    traces += [_level(level, ends, below=row > 0) for row, level in enumerate(levels)]
    if restarts := [row for row in range(1, len(history)) if history[row].restarts > history[row - 1].restarts]:
        traces.append(_restarts([x[row] for row in restarts], [other[row] for row in restarts], *method.restart))
    if start is not None:
        name = {"mode": "markers+text", "text": [" first plan"], "textposition": "top right", "textfont": {"size": 11}}
        traces.append(
            dot("First plan, by ranking", origin, start, MUTED, symbol="diamond") | name | {"showlegend": False}
        )
    traces += [*earlier_curves(earlier_runs, parameters, by_time, origin), *drop_markers(history, parameters, x, units)]
    if (at := at or (history[-1] if history else None)) and at.best:
        place = max(positions([at], against)[0], origin)
        traces.append(dot("Best", place, at.best.cost.total, colour) | {"showlegend": False})
    if exact and other and other[-1]:
        traces.append(dot("Bound", x[-1], other[-1], INK, symbol="triangle-up") | {"showlegend": False})
    first = [next(filter(None, costs), None) for costs in (best, other, [ceiling])]
    if exact and first[0]:  # the first bounds lie far below, and would flatten the last few per cent
        y_range = cost_range([first[0], 0.9 * first[0], *known], [*best, other[-1]])
    else:  # with no cost to aim for, only an axis from 0 is sure to stay put
        y_range = cost_range([*first, start, *(known or [0])], [*best, *known, *other])
        y_range[0] = max(y_range[0], 0)
    y_axis, (zero, title) = cost_axis(y_range, units), _zero(known, earlier_runs)
    if magnified and zero and not exact:
        scale = _gap_scale(
            zero,
            [*first, start, *(earlier.costs[0] for earlier in earlier_runs)],
            [*best, *known, floor or None, *(earlier.costs[-1] for earlier in earlier_runs)],
        )
        traces, y_axis = [scale.magnify(trace, zero) for trace in traces], scale.axis(title, note=False)
    return figure(
        [priced_in(units, trace) for trace in traces],
        progress_in_words(history, units),
        annotations=[] if history or earlier_runs or exact else [_WAITING],
        xaxis=x_axis,
        yaxis=y_axis,
        showlegend=True,
        # Tied to the top edge, or it would slip into the plot when a resize changes its number of rows.
        legend={"itemwidth": 30, "font": {"size": 11}, "xref": "container", "yref": "container", "yanchor": "top"},
        legend2=_EARLIER_LEGEND,
        meta={"narrow": {"width": 450, "layout": {"legend2": _BELOW | {"font": {"size": 10}}}}},
        margin={"t": 8},
        uirevision=f"{by_time} {exact} {start} {first[0]} {magnified and zero}",
    )


def visible(history: Sequence[Snapshot]) -> list[Snapshot]:
    """Each drop, each restart, and of the rest about as many as a logarithmic axis can tell apart."""
    kept = list(history[:1])
    for snapshot in history[1:]:
        last = kept[-1]
        event = snapshot.best is not last.best or snapshot.restarts != last.restarts or snapshot is history[-1]
        if event or snapshot.generation >= SPACING * last.generation:
            kept.append(snapshot)
    return kept


def progress_in_words(history: Sequence[Snapshot], units: Units) -> str:
    if not history or not (best := history[-1].best):
        return "No plan yet."
    first = next(snapshot.best for snapshot in history if snapshot.best)
    fall = f"from {money(first.cost.total)} to {units.money(best.cost.total)}"
    return f"The best cost went {fall} in {best.seconds:.2f} s{', uncompiled' * history[-1].uncompiled}."


def cost_axis(span: Sequence[float], units: Units) -> dict[str, Any]:
    return axis(label(titled("Total cost", units.cost)), range=span, tickformat=",~r")


def priced_in(units: Units, trace: Trace) -> Trace:
    """A `curve` whose hover text has the unit after the cost."""
    if not units.cost or "hovertemplate" not in trace:
        return trace
    return trace | {"hovertemplate": trace["hovertemplate"].replace("f}<extra>", f"f}} {label(units.cost)}<extra>")}


def _zero(known: Sequence[float], earlier_runs: Sequence[EarlierRun]) -> tuple[float | None, str]:
    """The cost around which the scale is finest, which must lie where the runs end, and the axis's title."""
    lowest = min((earlier.costs[-1] for earlier in earlier_runs), default=None)
    if lowest is None or (known and lowest <= (1 + NEAR) * known[0]):
        return known[0] if known else None, "Above the best known"
    return lowest, "Above best earlier run"


def _gap_scale(zero: float, first: Sequence[float | None], reached: Sequence[float | None]) -> GapScale:
    """The first costs set its top. Its bottom moves only if a run falls through it, and then by a whole tick."""
    top = max((100 * (cost / zero - 1) for cost in first if cost is not None), default=100)
    below = max((100 * (1 - cost / zero) for cost in reached if cost is not None), default=0)
    return GapScale(-next(tick for tick in (0, *TICKS) if tick >= below - 0.02), max(1.3 * top, 10))


def _level(level: Level, ends: Sequence[float], below: bool) -> Trace:
    """Named in place, which keeps the legend to one row."""
    name, cost = level
    line = curve(label(name), ends, [cost, cost], color=GOOD, width=1.5, dash="dot" if below else "dash")
    text = {"text": [f" {label(name)}", ""], "textposition": f"{'bottom' if below else 'top'} right"}
    return (
        line
        | text
        | {"mode": "lines+text", "textfont": {"size": 11, "color": GOOD}, "showlegend": False, "cliponaxis": False}
    )


def _restarts(x: Sequence[float], means: Sequence[float | None], word: str, remedy: str) -> Trace:
    """Without these marks, the jumps of the mean look like a fault."""
    marker = {"color": MUTED, "size": 7, "symbol": "triangle-down"}
    hover = f"No progress for a while,<br>so {remedy}<extra></extra>"
    # Named in place, since a legend that grew during the run would move the axes.
    name = {"text": [word], "textposition": "middle left", "textfont": {"size": 11}, "showlegend": False}
    look = {"mode": "markers+text", "marker": marker, "hovertemplate": hover, "cliponaxis": False}
    return curve(word.capitalize(), x, means) | name | look


def diversity(history: Sequence[Snapshot], parameters: Parameters) -> Figure:
    x, colour = positions(history, Measure.GENERATIONS), ALGORITHM_COLOURS[parameters.algorithm]
    return figure(
        [
            curve("Diversity", x, [100 * snapshot.diversity for snapshot in history], color=colour, width=2),
            curve("Feasible", x, [100 * snapshot.feasible_share for snapshot in history], color=MUTED, dash="dot"),
        ],
        f"Diversity ends at {history[-1].diversity:.0%}." if history else "",
        xaxis=progress_axis(history, parameters, Measure.GENERATIONS),
        yaxis=axis("Share, %", range=[0, 102]),
    )


def penalties(history: Sequence[Snapshot], parameters: Parameters) -> Figure:
    """The price for each unit by which the current solution breaks a rule."""
    walked = [(each.generation, each.current) for each in history if each.current]
    prices = {
        "α, for overloading the vehicle": [current.overload_penalty for _, current in walked],
        "β, for overdrawing the supplier": [current.shortfall_penalty for _, current in walked],
    }
    traces = [
        {
            "type": "scatter",
            "mode": "lines",
            "name": name,
            "x": [generation for generation, _ in walked],
            "y": [float(f"{price:.3g}") for price in values],
            "line": {"color": colour, "width": 1.5, "dash": dash},
        }
        for (name, values), colour, dash in zip(prices.items(), (BAD, SERIES[0]), ("solid", "dot"), strict=True)
    ]
    return figure(
        traces,
        " ".join(f"{name}, ends at {values[-1]:.3g}." for name, values in prices.items() if values),
        xaxis=progress_axis(history, parameters, Measure.GENERATIONS),
        yaxis=axis("Penalty for each unit (log scale)", type="log", dtick=1, tickformat=",~g"),
    )


def positions(history: Sequence[Snapshot], against: Measure) -> list[float]:
    return [round(against.at(snapshot), 4) for snapshot in history]


def progress_axis(history: Sequence[Snapshot], parameters: Parameters, against: Measure) -> dict[str, Any]:
    """To the run's known end; failing that, to a round number that seldom has to move."""
    reached = positions(history[-1:], against)[0] if history else 0
    end, is_count = against.limit(parameters), against is Measure.GENERATIONS
    if parameters.algorithm.proves or not end or (parameters.generations and not is_count):
        progress = history[-1].progress if history and not parameters.algorithm.proves else 1
        end = _round_up(max(reached / max(progress, 0.25), 10 if is_count else 0.1))
    end = max(end, reached)
    return axis(against.label, range=[-0.015 * end, 1.015 * end], showgrid=False)


def _scale(
    history: Sequence[Snapshot], parameters: Parameters, by_time: bool, earlier_runs: Sequence[EarlierRun]
) -> tuple[dict[str, Any], float, list[float]]:
    """The horizontal axis, the place on it where 0 is drawn, and its two ends.

    A search gains most in its first moments, which only a logarithmic axis gives room to be seen.
    """
    even = progress_axis(history, parameters, Measure.TIME if by_time else Measure.GENERATIONS)
    if parameters.algorithm.proves:
        return even, 0, even["range"]
    origin = 10.0 ** math.floor(math.log10(max(history[0].seconds if history else 0, 0.001))) if by_time else 0.5
    longest = max([even["range"][1], *(earlier.places(by_time)[-1] for earlier in earlier_runs)])
    ends = [0.85 * origin, max(1.1 * longest, 4 * origin)]
    steps = (1, 3) if ends[1] / origin < 1e4 else (1,)
    ticks = [tick for power in range(-3, 10) for step in steps if origin <= (tick := step * 10.0**power) <= ends[1]]
    names = {tick: f"{tick:,.10g}" for tick in ticks} | ({} if by_time else {origin: "0"})
    marks = {"tickvals": list(names), "ticktext": list(names.values())}
    return even | marks | {"type": "log", "range": [math.log10(end) for end in ends]}, origin, ends


def _round_up(value: float) -> float:
    power = 10.0 ** math.floor(math.log10(value))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= value)


def cost_range(first: Sequence[float | None], reached: Sequence[float | None]) -> list[float]:
    """Set by the first costs. It moves only if the run falls through the bottom, and then by a large step."""
    costs = [cost for cost in first if cost is not None] or [0.0, 1.0]
    top, bottom = max(costs), min(costs)
    step = max(top - bottom, 0.05 * top) or 1.0
    lowest = min((cost for cost in reached if cost is not None), default=bottom)
    bottom -= step / 2 * max(0, math.ceil((bottom - lowest - 0.05 * step) / (step / 2)))
    return [bottom - 0.08 * step, top + 0.06 * step]


def _finite(value: float | None) -> float | None:
    """A bound is 0 before the solver has one, and infinite when there is no plan."""
    return value if value and math.isfinite(value) else None


def curve(name: str, x: Sequence[float], y: Sequence[float | None], **line: Any) -> Trace:
    values = [None if value is None else rounded(value) for value in y]
    hover = hover_cost("y", y) + "<extra>%{fullData.name}</extra>"
    return {"type": "scatter", "mode": "lines", "name": name, "x": x, "y": values, "line": line, "hovertemplate": hover}


def dot(name: str, x: float, y: float, colour: str, symbol: str = "circle") -> Trace:
    marker = {"color": colour, "size": 10, "symbol": symbol, "line": {"color": PAPER, "width": 1.5}}
    return curve(name, [x], [y]) | {"mode": "markers", "marker": marker, "cliponaxis": False}
