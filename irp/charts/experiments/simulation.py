"""Simulations: cost and fill rate as they add up, and the two against each other over many seeds."""

from collections.abc import Sequence
from typing import Any

from irp.charts.figure import Figure, Trace, amount, axis, figure, label
from irp.charts.palette import MUTED, PAPER, STRATEGY_COLOURS, translucent
from irp.charts.runs.progress import curve
from irp.experiments.simulations.summary import StrategySummary
from irp.model import Instance, Units
from irp.model.distances import Floats
from irp.model.labels import titled
from irp.simulation.record import Simulation, percent

DASHES = ("solid", "dash")  # so that two lines that coincide both show


def running_cost(simulations: Sequence[Simulation]) -> Figure:
    unit, highest = simulations[0].instance.units.cost, max(each.cost.total for each in simulations) or 1
    scale = axis(label(titled("Cost so far", unit)), range=[0, 1.05 * highest])
    totals = " ".join(f"{each.scenario.strategy.label}: {each.cost.total:,.0f}." for each in simulations)
    return _by_day(simulations, [each.running_cost.tolist() for each in simulations], scale, totals)


def running_fill_rate(simulations: Sequence[Simulation]) -> Figure:
    rates = [(100 * each.running_fill_rate).tolist() for each in simulations]
    scale = _fill_rate_axis("Fill rate so far", min(map(min, rates)))
    totals = " ".join(f"{each.scenario.strategy.label}: {percent(each.fill_rate)}." for each in simulations)
    return _by_day(simulations, rates, scale, totals)


def _fill_rate_axis(title: str, lowest: float) -> dict[str, Any]:
    """With room for a mark at 100%, but not for a tick beyond it."""
    span = max(100 - lowest, 0.2)
    return axis(title, range=[100 - 1.1 * span, 100 + 0.05 * span], ticksuffix="%", nticks=8)


def _by_day(
    simulations: Sequence[Simulation], values: list[list[float]], scale: dict[str, Any], summary: str
) -> Figure:
    days = list(range(len(values[0])))
    lines = [
        curve(strategy.label, days, own, color=STRATEGY_COLOURS[strategy], width=2, dash=dash) | {"y": own}
        for strategy, own, dash in zip((each.scenario.strategy for each in simulations), values, DASHES, strict=False)
    ]
    xaxis = axis("Day", range=[0, 1.01 * days[-1]], showgrid=False, **({"dtick": 1} if len(days) < 9 else {}))
    return figure(lines, summary, xaxis=xaxis, yaxis=scale, hovermode="x unified", uirevision=summary, showlegend=True)


def cost_against_fill_rate(summaries: Sequence[StrategySummary], units: Units) -> Figure:
    """A large mark for each mean, with its 95% intervals, among a small one for each seed."""
    rates = (rate for each in summaries for rate in (*each.values("fill_rate"), *(each.fill_rate_interval or ())))
    title = "Fill rate: the share of demand that was met (further right is better)"
    return figure(
        [*map(_seeds, summaries), *(_mean(summary, units) for summary in summaries)],
        " ".join(f"{each.label}: {units.money(each.cost.total)} at {percent(each.fill_rate)}." for each in summaries),
        xaxis=_fill_rate_axis(title, 100 * min(rates, default=1)),
        yaxis=axis(label(titled("Cost", units.cost)) + " (lower is better)", tickformat=",~r"),
        showlegend=True,
    )


def _symbol(summary: StrategySummary) -> str:
    shape = {"reorder": "circle", "fixed": "square", "rolling": "diamond", "hindsight": "star"}[summary.strategy]
    return shape + "-open" * summary.transshipment


def _seeds(summary: StrategySummary) -> Trace:
    return {
        "type": "scatter",
        "mode": "markers",
        "x": [100 * run.fill_rate for run in summary.runs],
        "y": [run.cost.total for run in summary.runs],
        "marker": {
            "color": translucent(STRATEGY_COLOURS[summary.strategy], 0.4),
            "size": 6,
            "symbol": _symbol(summary),
        },
        "hovertext": [f"{summary.label}, seed {run.scenario.seed}" for run in summary.runs],
        "hoverinfo": "text",
        "legendgroup": summary.label,
        "showlegend": False,
    }


def _mean(summary: StrategySummary, units: Units) -> Trace:
    colour, cost = STRATEGY_COLOURS[summary.strategy], label(units.money(summary.cost.total))

    def bars(mean: float, interval: tuple[float, float] | None, scale: float) -> dict[str, Any]:
        low, high = interval or (mean, mean)
        reach = {"array": [scale * (high - mean)], "arrayminus": [scale * (mean - low)]}
        return {"type": "data", "symmetric": False, "color": colour, "thickness": 2, "width": 5, **reach}

    edge = {"color": colour, "width": 2.5} if summary.transshipment else {"color": PAPER, "width": 1}
    return {
        "type": "scatter",
        "mode": "markers",
        "name": summary.label,
        "legendgroup": summary.label,
        "x": [100 * summary.fill_rate],
        "y": [summary.cost.total],
        "error_x": bars(summary.fill_rate, summary.fill_rate_interval, 100),
        "error_y": bars(summary.cost.total, summary.interval("cost.total"), 1),
        "marker": {"color": colour, "size": 15, "symbol": _symbol(summary), "line": edge},
        "hovertext": f"<b>{summary.label}</b><br>{cost}<br>{percent(summary.fill_rate)} met",
        "hoverinfo": "text",
    }


def history_chart(instance: Instance, history: Floats, forecast: Floats) -> Figure:
    """A table of demand at a glance: days in the wrong order, or a total among them, stand out."""
    days, totals = list(range(1, len(history) + 1)), history.sum(axis=1)
    line = {"type": "scatter", "mode": "lines", "line": {"color": MUTED, "dash": "dot"}}
    return figure(
        [
            {"type": "bar", "name": "Your table", "x": days, "y": totals},
            {**line, "name": "Forecast", "x": days, "y": forecast.sum(axis=1)},
        ],
        f"The customers' demand on each of {len(days)} days, from {amount(totals.min())} to {amount(totals.max())}.",
        xaxis=axis("Day", **({"dtick": 1} if len(days) < 8 else {})),
        yaxis=axis(label(titled("Demand", instance.units.quantity)), rangemode="tozero"),
        hovermode="x unified",
    )
