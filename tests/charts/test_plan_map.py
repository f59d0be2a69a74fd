import json
import tomllib
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

from irp.catalogue import sample
from irp.charts.figure import to_json
from irp.charts.maps.plan_map import busy_period, plan_map
from irp.charts.palette import INK, VEHICLE_COLOURS, period_colour
from irp.model import Plan, Stop, evaluate, order_up_to
from irp.search import ranking_plan
from tests.support import random_instance


@pytest.mark.parametrize("policy", ["ou", "ml"])
def test_each_tank_shows_the_evaluators_stock_and_each_visit_its_delivery(policy):
    instance = sample("two-vans").instance.replace(policy=policy)
    evaluation = evaluate(instance, plan := ranking_plan(instance))
    schedule = json.loads(to_json(plan_map(instance, plan, evaluation, 1)))["schedule"]
    percent = 100 / instance.maximum[1:]
    assert np.array(schedule["stock"])[:, 1:] == pytest.approx(evaluation.stock[:, 1:] * percent, abs=0.51)
    for routes, period in zip(plan.periods, schedule["periods"], strict=True):
        for route, trip in zip(routes, period["trips"], strict=True):
            assert trip["stops"] == [stop.customer for stop in route]
            assert trip["fills"] == pytest.approx([stop.quantity * percent[stop.customer - 1] for stop in route], abs=1)
    assert [panel["period"] for panel in schedule["panels"]] == [1]


def test_the_map_moves_to_a_busier_period_only_when_its_own_is_nearly_empty():
    def plan(*stops):
        return Plan(tuple((tuple(Stop(node + 1, 1) for node in range(count)),) * bool(count) for count in stops))

    assert [busy_period(plan(0, 4, 6), shown) for shown in range(3)] == [2, 1, 2]
    assert busy_period(plan(0, 0), 1) == 1


def fleet_map(vehicles, **options):
    instance = random_instance(1, customers=2 * vehicles, periods=2, vehicles=vehicles)
    plan = order_up_to(instance, [[[2 * k + 1, 2 * k + 2] for k in range(vehicles)]] * 2)
    chart = plan_map(instance, plan, evaluate(instance, plan), 1, **options)
    lines = [trace["line"] for trace in chart["data"] if "dash" in trace.get("line", {})]
    return chart, lines, [trip["colour"] for trip in chart["schedule"]["periods"][1]["trips"]]


@pytest.mark.parametrize("side_by_side", [False, True])
def test_each_vehicle_of_a_fleet_has_one_colour_for_its_line_its_number_and_its_tanks(side_by_side):
    chart, lines, trips = fleet_map(7, side_by_side=side_by_side)
    numbers = next(trace for trace in chart["data"] if trace.get("text") == list("1234567"))
    assert [line["color"] for line in lines[-7:]] == trips == numbers["marker"]["line"]["color"]
    assert len(set(trips)) == 7


def test_one_vehicle_has_the_periods_colour_and_a_great_fleet_has_dashes_too():
    assert fleet_map(1)[2] == [period_colour(1)]
    _, lines, trips = fleet_map(20)
    assert len({(line["color"], line["dash"]) for line in lines}) == 14
    assert trips == [lines[vehicle % 14]["color"] for vehicle in range(20)]


# Machado, Oliveira and Fernandes (2009), on linear RGB.
EYES = {
    "normal": np.eye(3),
    "protan": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deutan": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritan": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_XYZ = np.array([[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]])  # with white at 1, 1, 1


def seen(colour, eye):
    """In CIELAB, where a distance of about 2 is just noticeable."""
    linear = ((np.array(list(bytes.fromhex(colour[1:]))) / 255 + 0.055) / 1.055) ** 2.4
    x, y, z = np.cbrt(TO_XYZ @ (eye @ linear).clip(0, 1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("eye", EYES.values(), ids=EYES)
@pytest.mark.parametrize("theme", ["light", "dark"])
def test_colour_blind_readers_tell_the_vehicles_from_each_other_and_from_the_page(eye, theme):
    look = tomllib.loads((Path(__file__).parents[2] / ".streamlit" / "config.toml").read_text())["theme"][theme]
    colours = [seen(look["textColor"] if colour == INK else colour, eye) for colour in VEHICLE_COLOURS]
    assert min(np.linalg.norm(one - other) for one, other in combinations(colours, 2)) > 15
    assert min(abs(colour[0] - seen(look["backgroundColor"], eye)[0]) for colour in colours) > 25


@pytest.mark.parametrize(("customers", "named"), [(5, 6), (100, 101), (101, 1)])
def test_the_supplier_is_always_named_and_the_customers_up_to_a_hundred(customers, named):
    instance = random_instance(1, customers)
    chart = plan_map(instance, plan := ranking_plan(instance), evaluate(instance, plan), 0)
    names = next(trace["text"] for trace in chart["data"] if trace.get("uid") == "names")
    assert names == [f"<b>{instance.names[0]}</b>", *instance.names[1:named]]
