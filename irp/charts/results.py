"""The charts of a result as ordinary Plotly figures, for scripts and notebooks."""

from collections.abc import Sequence

from plotly.graph_objects import Figure

from irp.charts.maps.routes import route_map
from irp.charts.plans.stock import inventory_curves
from irp.charts.runs.progress import convergence
from irp.model import InputError, Plan, Result, evaluate
from irp.model.errors import whole_number


def plot_routes(result: Result, *, period: int | None = None) -> Figure:
    """The routes of all periods side by side, or of one period, counted from 1 as on the chart."""
    last = result.instance.periods
    periods = None if period is None else [whole_number(period, "The period", "period", 1, last) - 1]
    return route_map(result.instance, _plan(result), periods).to_plotly()


def plot_inventory(result: Result, *, nodes: Sequence[int] | None = None) -> Figure:
    """The stock through the periods. Node 0 is the supplier, and the customers count from 1."""
    if nodes is not None:
        nodes = [whole_number(node, "A node", "nodes", 0, result.instance.size) for node in nodes]
    return inventory_curves(result.instance, evaluate(result.instance, _plan(result)), nodes).to_plotly()


def plot_convergence(result: Result, *, by_time: bool = False) -> Figure:
    """The best cost, what made each drop, and the mean; for the exact method, the best cost and the bound."""
    return convergence(result.history, result.parameters, by_time=by_time, units=result.instance.units).to_plotly()


def _plan(result: Result) -> Plan:
    if result.plan is None:
        raise InputError(f"The run has no plan to draw. {result.reason}")
    return result.plan
