import io
import json

import pytest
from openpyxl import load_workbook

from irp import load_sample
from irp.formats.plans.dimacs import dimacs_solution
from irp.formats.plans.exports import plan_csv, workbook
from irp.formats.plans.geojson import geojson
from irp.formats.plans.loading import parse_plan
from irp.formats.runs.run_json import parse_run, run_bytes
from irp.model import (
    Customer,
    InputError,
    Instance,
    Parameters,
    Plan,
    Result,
    Snapshot,
    Solution,
    Status,
    Supplier,
    VehicleKind,
    evaluate,
)

SHOPS = tuple(
    Customer(name=name, x=i / 10, y=50, start=10, maximum=30, demand=10, holding=0.1, service=5, details={"trip": "x"})
    for i, name in enumerate(["Mill", "Quay", "Inn"], 1)
)
FLEET = Instance(
    supplier=Supplier(x=0, y=50, start=500, production=20, holding=0.01),
    customers=SHOPS,
    periods=2,
    policy="ml",
    cost_per_km=1,
    speed=50,
    fleet=(
        VehicleKind(name="Van", capacity=20, count=2, trips=2, fixed_cost=7),
        VehicleKind(name="Lorry", capacity=50, fixed_cost=30, cost_factor=1.5),
    ),
)
PLAN = Plan.of([[[], [], [], [(1, 10)], [(2, 10)]], [[(3, 10)], [(1, 5)]]])
BEST = Solution(PLAN, evaluate(FLEET, PLAN).cost)
RESULT = Result(
    instance=FLEET,
    parameters=Parameters(),
    status=Status.FEASIBLE,
    history=(Snapshot(generation=0, seconds=0, progress=1, best=BEST),),
)


@pytest.mark.parametrize("write", [plan_csv, workbook, dimacs_solution, run_bytes])
def test_each_route_comes_back_with_its_vehicle_and_trip(write):
    assert parse_plan(write(RESULT), FLEET).plan == PLAN


def test_a_run_file_keeps_them():
    copy = parse_run(run_bytes(RESULT))
    assert (copy.instance, copy.plan, copy.cost) == (FLEET, PLAN, BEST.cost)


def test_the_routes_name_their_vehicles_and_fixed_costs():
    header, *rows = load_workbook(io.BytesIO(workbook(RESULT)))["Routes"].values
    columns = [header.index(each) for each in ("vehicle", "trip", "capacity", "of which fixed")]
    expected = [["Van 2", 2, 20, 7], ["Lorry", 1, 50, 30], ["Van 1", 1, 20, 7], ["Van 1", 2, 20, 0]]
    assert [[row[i] for i in columns] for row in rows] == expected
    names = [feature["properties"]["name"] for feature in json.loads(geojson(RESULT))["features"][4:6]]
    assert names == ["Period 1, Van 2, trip 2", "Period 1, Lorry"]


def read(*rows):
    return parse_plan("\n".join(["Day,Truck,Customer,Quantity", *rows]).encode(), FLEET).plan


def test_a_vehicle_goes_by_name_or_number_and_a_return_starts_its_next_trip():
    plan = read("1,lorry,Quay,10", "1,2,Mill,10", "1,VAN 2,Supplier,0", "1,Van 2,Inn,10")
    assert plan == Plan.of([[[], [], [(1, 10)], [(3, 10)], [(2, 10)]], []])


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["1,Bus,Mill,10"], "Line 2.*no vehicle 'Bus': it has 'Van 1', 'Van 2' and 'Lorry'"),
        (["1,Lorry,Mill,10", "1,Lorry,Supplier,0", "1,Lorry,Inn,10"], "In period 1: Lorry may make 1 trip"),
    ],
)
def test_a_route_that_the_fleet_has_no_place_for_is_refused(rows, message):
    with pytest.raises(InputError, match=message):
        read(*rows)


def test_a_name_typed_without_its_accents_is_found():
    plan = parse_plan(b"period,name\n1,Cafe\n", load_sample("village-bakery")).plan
    assert [load_sample("village-bakery").names[stop.customer] for *_, stop in plan.stops()] == ["Café"]
