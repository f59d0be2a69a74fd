"""Data in, Plotly figure out. A figure is a dict with a `show` method."""

from irp.charts.figure import Figure
from irp.charts.maps.driving import drive
from irp.charts.maps.plan_map import plan_map
from irp.charts.maps.playback import replay
from irp.charts.maps.routes import network_map, route_map
from irp.charts.plans.details import cost_split, delivery_grid, plan_costs
from irp.charts.plans.stock import inventory_curves
from irp.charts.runs.contributions import operator_contributions
from irp.charts.runs.members import population
from irp.charts.runs.progress import convergence, diversity, penalties
from irp.charts.runs.walk import recent_walk

__all__ = [
    "Figure",
    "convergence",
    "cost_split",
    "delivery_grid",
    "diversity",
    "drive",
    "inventory_curves",
    "network_map",
    "operator_contributions",
    "penalties",
    "plan_costs",
    "plan_map",
    "population",
    "recent_walk",
    "replay",
    "route_map",
]
