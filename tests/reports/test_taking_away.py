"""The drivers' sheets and GeoJSON, and units and names of periods in every export and chart."""

import io
import json
import re
from dataclasses import replace

import openpyxl
import pytest

import irp
from irp import charts, formats
from irp.charts.figure import to_json
from irp.charts.maps.plan_map import plan_map
from irp.charts.plans.checkup import demand_chart, run_out_map
from irp.formats.plans.loading import parse_plan
from irp.model import InputError, evaluate
from irp.model.checkup import check_up
from irp.reports import driver_sheets, html_report
from tests.cli.support import error_of
from tests.cli.support import irp as run
from tests.formats.support import triangle_run
from tests.support import triangle


@pytest.fixture(scope="module")
def helsinki():
    return irp.solve(irp.load_sample("helsinki-cafes").replace(vehicles=2, capacity=60), generations=3)


def rows_of(html):
    rows = (re.findall(r"<td.*?>(.*?)</td>", row, re.DOTALL) for row in re.findall(r"<tr>.*?</tr>", html, re.DOTALL))
    return [[re.sub("<.*?>", "", cell) for cell in row] for row in rows if row]


def test_a_sheet_has_the_stops_in_order_with_amounts_distances_and_own_columns():
    harbour, mill = triangle().customers
    customers = (replace(harbour, details={"Door": "<b>Back</b>"}), mill)
    matrix = [[0, 3, 90], [40, 0, 2.5], [5, 70, 0]]
    labels = {"period_names": "Mon", "units": {"quantity": "kg", "distance": "mi"}}
    html = driver_sheets(irp.solve(triangle(customers=customers, distance_matrix=matrix, **labels), algorithm="exact"))
    assert re.findall("<h1>(.*)</h1>", html) == ["Tue, vehicle 1"]
    assert "Deliver (kg)" in html and "Leg (mi)" in html
    assert rows_of(html) == [
        ["Start", "Supplier", "", "70", "", "", ""],
        ["1", "HarbourDoor: &lt;b&gt;Back&lt;/b&gt;", "30", "40", "3.00", "3.00", ""],
        ["2", "Mill", "40", "0", "2.50", "5.50", ""],
        ["End", "Supplier", "", "0", "5.00", "10.50", ""],
    ]


@pytest.mark.parametrize("rate", [None, 0.5, 0])
@pytest.mark.parametrize("matrix", [None, [[0, 3.4, 5.4], [3.4, 0, 4.4], [5.4, 4.4, 0]]])
def test_the_distances_on_a_sheet_give_the_cost_when_they_are_rounded(matrix, rate):
    run, (harbour, mill) = triangle_run(), triangle().customers
    customers = (replace(harbour, x=3.4), mill)
    instance = triangle(customers=customers, distance_matrix=matrix, cost_per_km=rate, round_distances=True)
    html = driver_sheets(replace(run, instance=instance))
    _, *rows = rows_of(html)
    legs, total = (float(row[-3]) for row in rows), float(rows[-1][-2].replace(",", ""))
    assert sum(legs) == pytest.approx(total, abs=0.02) and total > 0
    assert total * (1 if rate is None else rate) == evaluate(instance, run.plan).cost.transport
    assert ("Unrounded" in html) == (rate != 0)


def test_there_is_a_sheet_for_each_vehicle_and_period(helsinki):
    assert driver_sheets(helsinki).count("<article>") == sum(map(len, helsinki.plan.periods)) > 5


def test_geojson_has_the_places_and_routes_along_the_roads(helsinki):
    instance, document = helsinki.instance, json.loads(formats.geojson(helsinki))
    places, routes = document["features"][:16], document["features"][16:]
    assert [place["geometry"]["coordinates"] for place in places] == [[node.x, node.y] for node in instance.nodes]
    assert places[1]["properties"]["Street"] == instance.customers[0].details["Street"]
    assert sum(route["properties"]["cost"] for route in routes) == pytest.approx(helsinki.cost.transport)
    assert "OpenStreetMap" in document["attribution"]
    for route in routes:
        points, facts = route["geometry"]["coordinates"], route["properties"]
        assert points[0] == points[-1] == places[0]["geometry"]["coordinates"]
        assert len(points) > 10 * len(facts["stops"]) and facts["period_name"] in instance.period_names
        assert facts["cost"] == pytest.approx(instance.cost_per_km * facts["distance"])


def test_what_cannot_be_written_is_refused_before_the_run(tmp_path, capsys):
    with pytest.raises(InputError, match="GeoJSON needs places in latitude and longitude"):
        formats.geojson(irp.solve(triangle(), generations=1))
    for sample, flag, name, words in [
        ("village-bakery", "-o", "a.geojson", "latitude and longitude"),
        ("village-bakery", "--driver-sheets", "a.pdf", "must end in .html"),
        ("helsinki-cafes", "--save-instance", "a.csv", "cannot hold a distance matrix"),
    ]:
        assert words in error_of(capsys, "solve", sample, flag, tmp_path / name)
    both = ["-o", tmp_path / "a.html", "--driver-sheets", tmp_path / "a.html"]
    assert "named for two different things" in error_of(capsys, "solve", "village-bakery", *both)


def test_tables_have_the_labels_and_read_back(helsinki):
    assert formats.plan_csv(helsinki).decode("utf-8-sig").splitlines()[0].endswith("Street,period name,quantity unit")
    assert formats.history_csv(helsinki).decode("utf-8-sig").splitlines()[1].endswith(",€")
    sheets = openpyxl.load_workbook(io.BytesIO(formats.workbook(helsinki)))
    headings = {cell.value for sheet in sheets for cell in sheet[1]}
    assert {"load (crates)", "distance (km)", "total (€)", "end of period 5 (Fri) (crates)"} <= headings
    for data in (formats.plan_csv(helsinki), formats.workbook(helsinki)):
        found = parse_plan(data, helsinki.instance)
        assert (found.plan, found.notes) == (helsinki.plan, [])
    by_name = parse_plan(b"day,name,quantity\nTue,Mill,40", triangle(period_names="Mon"))
    assert by_name.plan == irp.Plan.of([[], [[(2, 40)]], []])


def test_the_command_prints_the_labels(capsys):
    labels = ["--period-names", "Thu", "--cost-unit", "EUR", "--quantity-unit", "loaves", "--closing-stock", "start"]
    _, out, _ = run(capsys, "solve", "village-bakery", "--generations", 2, *labels)
    assert re.search(r"closing stock as at the start.*\nSat: .* loaves\).*Total cost +[\d.]+ EUR", out, re.DOTALL)


def test_every_chart_has_the_labels_as_text():
    instance = triangle(period_names="<i>A, <i>B, <i>C", units={"cost": "<u>€", "quantity": "<s>kg"})
    result = irp.solve(instance, generations=3)
    evaluation, units = evaluate(instance, result.plan), instance.units
    period, cost, quantity = "&lt;i&gt;B", "&lt;u&gt;", "&lt;s&gt;kg"
    expected = [
        (charts.route_map(instance, result.plan), [period, quantity]),
        (charts.drive(instance, result.plan), [period, quantity]),
        (charts.replay(result), [period, quantity, cost]),
        (charts.inventory_curves(instance, evaluation), [period, quantity]),
        (charts.delivery_grid(instance, evaluation), [period, quantity]),
        (charts.cost_split([("Best", result.cost)], units), [cost]),
        (charts.convergence(result.history, result.parameters, units=units), [cost]),
        (charts.population(result.history, result.parameters, units=units), [cost]),
        (charts.operator_contributions(result.history[-1].contributions, units), [cost]),
        (demand_chart(instance, check_up(instance)), [period, quantity]),
        (run_out_map(instance, check_up(instance)), [period]),
    ]
    for figure, labels in expected:
        del figure["layout"]["meta"]  # its summary is plain text
        text = to_json(figure)
        assert all(label in text for label in labels) and not re.search("<[ius]>", text)
    assert not re.search("<i>A|<u>€|<s>kg", html_report(result) + driver_sheets(result))


def test_maps_follow_the_roads_and_credit_them(helsinki):
    instance, plan = helsinki.instance, helsinki.plan
    period = next(t for t, routes in enumerate(plan.periods) if routes)
    figure = plan_map(instance, plan, evaluate(instance, plan), period)
    line = next(trace for trace in figure["data"] if "dash" in trace.get("line", {}))
    first_leg = instance.way((0, plan.periods[period][0][0].customer))
    assert list(zip(line["x"], line["y"], strict=True))[: len(first_leg)] == first_leg
    assert any(shape["type"] == "path" for shape in figure["layout"]["shapes"])
    assert "OpenStreetMap" in figure["layout"]["annotations"][-1]["text"]
    assert 100 < sum(map(len, instance.road_shapes.streets(300))) <= 300
