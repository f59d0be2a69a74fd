"""Data in, Plotly figure out. A figure is a dict with a `show` method."""

from irp.charts.figure import Figure
from irp.charts.maps import network_map, route_map
from irp.charts.progress import convergence, diversity
from irp.charts.stock import inventory_curves

__all__ = ["Figure", "convergence", "diversity", "inventory_curves", "network_map", "route_map"]
