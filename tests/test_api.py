"""The public names are a promise: add to this file, never take away."""

import inspect
import subprocess
import sys
from dataclasses import fields

import plotly.graph_objects as go
import pytest

import irp
from tests.support import triangle

FUNCTIONS = {
    "best_known": "instance",
    "compare": "instances vary parameters runs target workers scheduler csv stop on_progress settings",
    "evaluate": "instance plan",
    "fetch_roads": "instance server on_progress",
    "fetch_shapes": "result server on_progress",
    "generate": "recipe settings",
    "load_comparison": "path target",
    "load_instance": "path options",
    "load_plan": "path instance layout",
    "load_run": "path",
    "load_sample": "key",
    "next_week": "instance plan",
    "plot_convergence": "result by_time",
    "plot_inventory": "result nodes",
    "plot_routes": "result period",
    "save_driver_sheets": "result path",
    "save_instance": "instance path",
    "save_result": "result path",
    "simulate": "instance strategy days demand demand_layout stop on_day settings",
    "snapshots": "instance parameters stop start cores",
    "solve": "instance parameters stop on_snapshot start settings",
    "solve_live": "instance parameters stop start settings",
    "sweep": "instances vary parameters runs workers scheduler csv stop on_progress settings",
    "tune": "instances tune parameters test count trials study workers scheduler stop on_progress settings",
}
RECORDS = {
    "Customer": "name x y start maximum minimum demand holding details closing",
    "Supplier": "name x y start production holding details",
    "Instance": "name description supplier customers periods capacity vehicles policy initial_holding "
    "round_distances cost_per_km distance_matrix road_shapes period_names units",
    "Parameters": "algorithm scope pc pm pvns population generations time_limit seed neighbourhoods restart_after "
    "vns_depth crossover mutation selection replacement threads"
    " tabu_tenure penalty_after jump_after mip_nodes",
    "Plan": "periods",
    "Result": "instance parameters status history reason",
    "Simulation": "instance scenario days seconds own_demand",
    "Units": "cost quantity distance",
    "VehicleKind": "name capacity count fixed_cost cost_factor shift trips",
}


def test_the_public_names():
    assert set(irp.__all__) == {*FUNCTIONS, *RECORDS, "Comparison", "InputError", "InputWarning", "StopSignal"}
    assert {name: " ".join(inspect.signature(getattr(irp, name)).parameters) for name in FUNCTIONS} == FUNCTIONS
    for name, promised in RECORDS.items():  # a record may gain fields
        assert {field.name for field in fields(getattr(irp, name))} >= set(promised.split())


def test_the_api_never_loads_streamlit():
    code = "import sys; from irp import *; sys.exit('streamlit' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_load_solve_plot_and_save(tmp_path):
    instance = irp.load_sample("village-bakery")
    result = irp.solve(instance)
    assert result.cost.total == pytest.approx(irp.best_known(instance).cost)
    for figure in (irp.plot_routes(result, period=3), irp.plot_inventory(result), irp.plot_convergence(result)):
        assert isinstance(figure, go.Figure)
        assert figure.data
    irp.save_result(result, tmp_path / "run.json")
    assert irp.load_run(tmp_path / "run.json").plan == result.plan


def test_plots_say_what_they_cannot_draw():
    with pytest.raises(irp.InputError, match="period must be between 1 and 3, not 0"):
        irp.plot_routes(irp.solve(triangle(), generations=1), period=0)
    with pytest.raises(irp.InputError, match=r"no plan to draw\. Harbour runs short"):
        irp.plot_inventory(irp.solve(triangle(capacity=5)))
