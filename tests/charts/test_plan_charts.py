import json
import math
from dataclasses import replace

import pytest

from irp import charts
from irp.charts.figure import amount, label, to_json
from irp.charts.maps.grid import MapGrid
from irp.charts.maps.routes import period_groups
from irp.charts.palette import FADED, period_colour
from irp.model import Plan, evaluate, order_up_to
from irp.search import ranking_plan
from tests.support import random_instance, triangle
from tests.ui.support import HOSTILE, hostile_triangle

TRIANGLE = triangle()
PLAN = order_up_to(TRIANGLE, [[[1, 2]], [], [[2]]])


def plan_charts(instance, plan):
    evaluation = evaluate(instance, plan)
    return [
        charts.network_map(instance),
        charts.route_map(instance, plan),
        charts.route_map(instance, plan, [0], selected=1),
        charts.inventory_curves(instance, evaluation),
        charts.plan_costs(instance, [(instance.name, plan)]),
        charts.delivery_grid(instance, evaluation),
        charts.cost_split([(instance.name, evaluation.cost)]),
        charts.drive(instance, plan),
    ]


def test_plotly_accepts_every_figure_and_every_axis_has_a_title():
    for chart in plan_charts(TRIANGLE.replace(vehicles=2), PLAN):
        chart["frames"] = chart.get("frames", [])[:2]
        layout = chart.to_plotly().layout
        assert layout.xaxis.title.text and layout.yaxis.title.text


@pytest.mark.parametrize(("customers", "periods", "vehicles"), [(1, 1, 1), (3, 30, 1), (40, 2, 12)])
def test_odd_sizes_and_plans_without_routes_give_finite_figures(customers, periods, vehicles):
    instance = random_instance(1, customers, periods, vehicles)
    for plan in (ranking_plan(instance), Plan(((),) * periods)):
        for chart in plan_charts(instance, plan):
            assert json.dumps(chart, allow_nan=False)


def test_a_route_leaves_the_supplier_and_returns_with_arrows_that_point_the_way():
    idle, line, arrows, visited, *_ = charts.route_map(TRIANGLE, PLAN, [0])["data"]
    assert list(zip(line["x"], line["y"], strict=True)) == [(0, 0), (3, 0), (3, 4), (0, 0), (None, None)]
    assert sorted(arrows["marker"]["angle"]) == [-143, 0, 90]  # clockwise from north
    assert visited["customdata"] == [[0, 1], [0, 2]]
    assert idle["x"] == []


def test_an_unvisited_customer_is_faded_and_a_period_keeps_its_colour():
    idle, line, *_ = charts.route_map(TRIANGLE, PLAN, [2])["data"]
    assert (idle["customdata"], idle["marker"]["color"]) == ([[2, 1]], FADED)
    evaluation = evaluate(TRIANGLE, PLAN)
    deliveries = charts.inventory_curves(TRIANGLE, evaluation)["data"][-1]
    assert line["line"]["color"] == deliveries["marker"]["color"][-1]
    assert line["line"]["color"] == period_colour(2)


def test_each_vehicle_has_its_own_line():
    instance = TRIANGLE.replace(vehicles=2)
    plan = order_up_to(instance, [[[1], [2]], [], [[2]]])
    _, first, second, *_ = charts.route_map(instance, plan, [0])["data"]
    assert first["line"]["dash"] != second["line"]["dash"]


def test_the_axes_of_a_map_are_equal_and_do_not_depend_on_the_plan():
    one, other = (charts.route_map(TRIANGLE, plan)["layout"] for plan in (PLAN, ranking_plan(TRIANGLE)))
    assert (one["xaxis"], one["yaxis"]) == (other["xaxis"], other["yaxis"])
    assert (one["yaxis"]["scaleanchor"], one["yaxis"]["scaleratio"]) == ("x", 1)


def test_a_map_of_the_north_keeps_its_proportions_across_the_date_line():
    supplier, *customers = (replace(node, x=x, y=60) for node, x in zip(TRIANGLE.nodes, (179, -179, 178), strict=True))
    grid = MapGrid(TRIANGLE.replace(supplier=supplier, customers=tuple(customers), cost_per_km=1))
    assert grid.stretch == pytest.approx(2)
    assert grid.places(0)[0].tolist() == [179, 181, 178]


def test_stock_is_a_saw_tooth_between_empty_and_full():
    _, curve, *_ = charts.inventory_curves(TRIANGLE, evaluate(TRIANGLE, PLAN), [1])["data"]
    assert curve["x"] == [0.5, 0.5, 1.5, 1.5, 2.5, 2.5, 3.5]
    assert [round(30 * height / 0.8) for height in curve["y"]] == [10, 30, 20, 20, 10, 10, 0]


def test_the_drive_ends_at_the_supplier_with_the_evaluators_stock():
    *_, vehicles, bars = charts.drive(TRIANGLE, PLAN)["frames"][-1]["data"]
    stock = evaluate(TRIANGLE, PLAN).stock
    assert (vehicles["x"], vehicles["y"]) == ([0], [0])
    assert bars["x"] == pytest.approx(100 * stock[-1] / [stock[:, 0].max(), 30, 60], abs=0.05)


@pytest.mark.parametrize(("customers", "periods", "groups"), [(5, 6, 1), (200, 6, 1), (5, 30, 3), (2000, 3, 3)])
def test_every_period_is_in_one_group_that_is_quick_to_draw(customers, periods, groups):
    found = period_groups(random_instance(0, customers, periods))
    assert len(found) == groups
    assert [period for group in found for period in group] == list(range(periods))


def test_names_stay_text():
    instance = hostile_triangle()
    for chart in plan_charts(instance, PLAN):
        del chart["layout"]["meta"]["summary"]  # plain text, which Plotly does not draw
        assert "<img" not in to_json(chart)
    assert "%{" not in label("%{meta.summary}")
    assert label(HOSTILE[0]) == "&lt;img src=x onerror=alert(1)&gt;"


def test_numbers_are_written_for_reading_and_for_json():
    assert [amount(value, 1250) for value in (1250.0, 12.5, -1e-10, 100)] == ["1,250", "12.5", "0", "100"]
    assert amount(2e-7) == "0.0000002"
    assert json.loads(to_json({"y": [1, math.inf, math.nan]})) == {"y": [1, None, None]}
