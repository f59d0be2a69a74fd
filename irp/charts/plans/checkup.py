"""Charts of an instance's check-up."""

from typing import Any

from irp.charts.figure import Figure, Trace, amount, axis, figure, in_period, label, quantity
from irp.charts.maps.grid import MapGrid
from irp.charts.palette import ACCENT, FADED, INK, MUTED, period_colour
from irp.charts.plans.stock import period_axis
from irp.model import Instance
from irp.model.checkup import CheckUp
from irp.model.labels import titled


def run_out_map(instance: Instance, report: CheckUp) -> Figure:
    """Each customer in the colour of the period in which it runs short if nobody comes."""
    grid = MapGrid(instance)
    x, y = grid.places(0)

    def points(nodes: list[int], name: str, note: str, **marker: Any) -> Trace:
        return {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            "x": x[nodes].tolist(),
            "y": y[nodes].tolist(),
            "marker": {"size": max(grid.dot, 5)} | marker,
            "hovertext": [f"<b>{label(instance.names[i])}</b><br>{note}" for i in nodes],
            "hoverinfo": "text",
        }

    traces = []
    for period in (*range(1, instance.periods + 1), None):
        nodes = [i for i, when in enumerate(report.runs_out, 1) if when == period]
        if nodes and period:
            name, note = label(instance.period_title(period - 1)), f"Runs short {in_period(instance, period - 1)}"
            traces.append(points(nodes, f"{name} ({len(nodes)})", note, color=period_colour(period - 1)))
        elif nodes:
            traces.append(points(nodes, f"Never ({len(nodes)})", "Needs no visit", color=FADED))
    traces.append(points([0], "Supplier", "The supplier", color=INK, symbol="square", size=max(9, grid.dot + 2)))
    summary = f"Customers by when they run short: {', '.join(trace['name'] for trace in traces[:-1])}."
    return figure(traces, summary, **grid.layout() | {"showlegend": True, "legend": {"itemsizing": "constant"}})


def demand_chart(instance: Instance, report: CheckUp) -> Figure:
    """All the customers' demand in each period, against what the fleet carries in one."""
    edges = [0.5, len(report.demand) + 0.5]
    limits = [report.fleet_capacity] * 2
    if instance.closed[:, 0].any():  # nothing goes out on those days
        edges = [period + side for period in range(instance.periods) for side in (0.5, 1.5)]
        limits = (report.fleet_capacity * ~instance.closed[:, 0]).repeat(2).tolist()
    capacity = _limit(instance, "Fleet capacity", edges, limits, INK, "dash") | {"mode": "lines"}
    return _by_period(instance, [_bars(instance, "Demand", report.demand.tolist()), capacity], "Quantity")


def needs_chart(instance: Instance, report: CheckUp) -> Figure:
    """Running totals: a bar that passes either line proves that there is no plan."""
    periods = list(range(1, len(report.needed) + 1))
    traces = [
        _bars(instance, "Must be delivered", report.needed.tolist()),
        _limit(instance, "Fleet can carry", periods, report.carried.tolist(), INK, "dash"),
        _limit(instance, "Supplier can give", periods, report.supplied.tolist(), MUTED, "solid"),
    ]
    return _by_period(instance, traces, "Quantity so far")


def _bars(instance: Instance, name: str, amounts: list[float]) -> Trace:
    periods = list(range(1, len(amounts) + 1))
    hover = [f"{name} {in_period(instance, t)}: {quantity(instance, value)}" for t, value in enumerate(amounts)]
    look = {"marker": {"color": ACCENT, "opacity": 0.75}, "hovertext": hover, "hoverinfo": "text"}
    return {"type": "bar", "name": name, "x": periods, "y": amounts, **look}


def _limit(instance: Instance, name: str, x: list[Any], amounts: list[float], colour: str, dash: str) -> Trace:
    hover = {"hovertext": [f"{name}: {quantity(instance, value)}" for value in amounts], "hoverinfo": "text"}
    look = {"mode": "lines+markers", "line": {"color": colour, "dash": dash, "width": 2}, "marker": {"size": 5}}
    return {"type": "scatter", "name": name, "x": x, "y": amounts, **look, **hover}


def _by_period(instance: Instance, traces: list[Trace], title: str) -> Figure:
    return figure(
        traces,
        " ".join(f"{trace['name']}: up to {amount(max(trace['y']))}." for trace in traces),
        xaxis=period_axis(instance),
        yaxis=axis(label(titled(title, instance.units.quantity)), rangemode="tozero"),
        bargap=0.35,
        uirevision=str([trace["y"] for trace in traces]),
    )
