from .catalogue.references import best_known
from .catalogue.samples import load_sample
from .charts.results import plot_convergence, plot_inventory, plot_routes
from .formats import load_instance, load_plan, load_run, save_instance
from .model import (
    Customer,
    InputError,
    InputWarning,
    Instance,
    Parameters,
    Plan,
    Result,
    StopSignal,
    Supplier,
    Units,
    VehicleKind,
    evaluate,
)
from .model.generator import generate
from .model.next_week import next_week
from .notebook.comparison import Comparison, load_comparison
from .notebook.live import solve_live
from .notebook.sweeping import compare, sweep
from .notebook.tuning import tune
from .osrm import fetch_roads, fetch_shapes
from .reports import save_driver_sheets, save_result
from .simulation.record import Simulation
from .simulation.simulator import simulate
from .solving import snapshots, solve

__all__ = [
    "Comparison",
    "Customer",
    "InputError",
    "InputWarning",
    "Instance",
    "Parameters",
    "Plan",
    "Result",
    "Simulation",
    "StopSignal",
    "Supplier",
    "Units",
    "VehicleKind",
    "best_known",
    "compare",
    "evaluate",
    "fetch_roads",
    "fetch_shapes",
    "generate",
    "load_comparison",
    "load_instance",
    "load_plan",
    "load_run",
    "load_sample",
    "next_week",
    "plot_convergence",
    "plot_inventory",
    "plot_routes",
    "save_driver_sheets",
    "save_instance",
    "save_result",
    "simulate",
    "snapshots",
    "solve",
    "solve_live",
    "sweep",
    "tune",
]
