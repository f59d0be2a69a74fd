"""A fleet's plan in the timetable, the charts and the reports."""

import re
from dataclasses import replace

import pytest

from irp import charts
from irp.charts.figure import to_json, vehicle_mark
from irp.charts.maps.thumbnail import plan_thumbnail
from irp.charts.palette import VEHICLE_COLOURS
from irp.model import Parameters, Result, Snapshot, Solution, Status, VehicleKind, evaluate
from irp.model.plan import order_up_to
from irp.model.timetable import clock, timetable
from irp.reports import driver_sheets, html_report, week
from irp.reports.outcome import what_changed
from irp.reports.week import week_table
from irp.search import ranking_plan
from tests.support import random_instance, triangle, with_fleet

VAN = VehicleKind(name="Van", capacity=45, fixed_cost=7, shift=40, trips=2)
LORRY = VehicleKind(name="<i>Lorry", capacity=90, fixed_cost=11, cost_factor=2)
_BASE = triangle()
FLEET = _BASE.replace(
    fleet=(VAN, LORRY),
    speed=60,  # a minute for each unit of distance
    supplier=replace(_BASE.supplier, service=5, closed=[2]),
    customers=(replace(_BASE.customers[0], service=2, closed=[3]), replace(_BASE.customers[1], service=3)),
)
PLAN = order_up_to(FLEET, [[[1], [2]], [], [[], [], [2]]])  # the van goes twice, and later the lorry alone
PRICED = evaluate(FLEET, PLAN)


def result_of(instance):
    best = Solution(PLAN, evaluate(instance, PLAN).cost)
    history = (Snapshot(generation=0, seconds=0, progress=1, best=best),)
    return Result(
        instance=instance, parameters=Parameters().resolved(instance), status=Status.FEASIBLE, history=history
    )


def words(html):
    return " ".join(re.sub(r"(?s)<(style|script|svg).*?</\1>|<[^>]*>", " ", str(html)).split())


def test_a_second_trip_loads_when_the_first_is_home():
    assert PRICED.feasible and PRICED.trips == 3
    van, lorry = timetable(FLEET, PLAN)
    assert [[(call.node, call.arrives, call.leaves) for call in trip.calls] for trip in van.trips] == [
        [(0, 0, 5), (1, 8, 10), (0, 13, 13)],
        [(0, 13, 18), (2, 23, 26), (0, 31, 31)],
    ]
    assert (van.stops, van.distance, van.cost, lorry.driver.name, lorry.cost) == (2, 16, 23, LORRY.name, 31)
    assert [clock(minutes) for minutes in (0, 59.6, 425)] == ["0:00", "1:00", "7:05"]


@pytest.mark.parametrize("seed", range(6))
def test_the_timetable_agrees_with_the_evaluator(seed):
    instance = with_fleet(random_instance(seed, 6, 3), seed)
    plan = order_up_to(instance, [[[1, 2], [3], [4, 5]], [[], [6, 1]], [[2, 3, 4]]])
    priced, days = evaluate(instance, plan), timetable(instance, plan)
    for day in days:
        assert day.minutes == pytest.approx(sum(priced.minutes[day.period][trip.slot] for trip in day.trips))
    assert sum(day.cost for day in days) == pytest.approx(priced.cost.transport)
    assert sum(day.load for day in days) == pytest.approx(priced.delivered.sum())


def test_a_vehicle_keeps_its_colour_and_name_on_the_map_and_its_trips_take_turns():
    chart = charts.plan_map(FLEET, PLAN, PRICED, 2)
    first, second, third = chart["schedule"]["periods"]
    assert [(trip["colour"], trip["turn"]) for trip in (*first["trips"], *third["trips"])] == [
        (VEHICLE_COLOURS[0], (0, 0.5)),
        (VEHICLE_COLOURS[0], (0.5, 1)),
        (VEHICLE_COLOURS[1], (0, 1)),
    ]
    assert (second["title"], list(second["closed"]), list(third["closed"])) == ("Period 2 · closed", [0], [1])
    text = to_json(chart["data"])
    assert "&lt;i&gt;Lorry, stop 1" in text and "Closed in period 3" in text and "<i>" not in text
    assert "Van, trip 2, stop 1" in to_json(charts.route_map(FLEET, PLAN))
    assert plan_thumbnail(FLEET, PLAN).count(VEHICLE_COLOURS[1]) == 2  # one line, and its stop


def test_a_badge_is_an_initial_where_that_tells_the_vehicles_apart():
    def marks(*names):
        instance = _BASE.replace(
            fleet=[VehicleKind(name=name, capacity=50, count=n) for n, name in enumerate(names, 1)]
        )
        return [vehicle_mark(instance, slot) for slot in range(3)]

    assert marks("lorry", "Van") == ["L", "V1", "V2"]
    assert marks("Truck", "Tanker") == marks("<b>", "Van") == ["1", "2", "3"]


def test_the_animation_shows_each_vehicle_once():
    frames = charts.drive(FLEET, PLAN)["frames"]
    assert {tuple(frame["data"][-2]["text"]) for frame in frames} == {("<b>1</b>",), (), ("<b>2</b>",)}


def test_closed_days_are_hatched_on_the_stock_curves():
    chart = charts.inventory_curves(FLEET, PRICED, [1, 2])
    assert list(zip(chart["data"][0]["x"], chart["data"][0]["base"], strict=True)) == [(2, 1), (3, 1), (2, 0)]
    assert chart.to_plotly()


def test_fixed_costs_stand_apart_from_driving():
    parts = {bar["name"]: bar["x"][0] for bar in charts.plan_costs(FLEET, [("Best", PLAN)])["data"]}
    assert (parts["Driving"], parts["Fixed costs"]) == (36, 18)
    assert sum(parts.values()) == pytest.approx(PRICED.cost.total)


def test_the_week_has_a_row_for_each_vehicles_day_and_adds_them_up(monkeypatch):
    table = week_table(FLEET, PLAN)
    assert "<i>Lorry" not in table and "0:23 to 0:26" in table
    assert "Van 0:31 of 0:40 2 20 + 20 of 45 16.00 16.00 7.00 Period 2 The supplier is closed" in words(table)
    assert "In all 0:49 3 80 26.00 36.00 18.00" in words(table)
    assert "Hours" not in week_table(_BASE, ranking_plan(_BASE))
    monkeypatch.setattr(week, "MAX_ROWS", 1)
    assert "Lorry" not in (short := words(week_table(FLEET, PLAN))) and "In all 0:49" in short


def test_a_driver_gets_one_sheet_a_day_with_its_trips_and_their_times():
    van, lorry = map(words, driver_sheets(result_of(FLEET)).split("<article>")[1:])
    assert "Period 1, Van" in van and "Stops: 2 , in 2 trips Load: 20 + 20 of 45" in van
    assert re.search(r"Trip 2 .* 0:13 0:18 20 2 .* 0:23 0:26 20 ", van)
    assert "Period 3, &lt;i&gt;Lorry" in lorry and "Load: 40 of 90" in lorry and "Trip" not in lorry


def test_assumed_holding_never_leads():
    result = result_of(FLEET.replace(holding_assumed=True))
    report = words(html_report(result))
    assert "Transport cost 54.00 Holding, assumed" in report and "Best cost" not in report
    assert "Van, trip 2" in report and "No trip" in report
    assert what_changed(result, PRICED).startswith("This plan's transport costs 54.00, the same as the first plan's.")
