import csv
import io
import json
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from irp.catalogue import best_known
from irp.formats import dimacs_solution, history_csv, load_instance, load_plan, load_run, plan_csv, run_bytes, workbook
from irp.formats.cells.csv_files import rows_to_csv
from irp.formats.plans.loading import parse_plan
from irp.formats.runs.summary import summary
from irp.model import Plan, Status, evaluate
from tests.formats.support import (
    AWKWARD_NAMES,
    FIXTURES,
    TABLE,
    detailed_run,
    named,
    read,
    refusal,
    solution,
    triangle_run,
)
from tests.support import triangle

DIMACS = "Day 1\nRoute 1: 0 - 0\nDay 2\nRoute 1: 0 - 1 ( 30 ) - 2 ( 40 ) - 0\nDay 3\nRoute 1: 0 - 0\n"


def summary_bytes(result):
    return json.dumps(summary(result)).encode()


def sheets(data):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(data))}


@pytest.mark.parametrize("writer", [plan_csv, workbook, dimacs_solution, run_bytes, summary_bytes])
def test_every_plan_that_we_write_reads_back_equal(writer):
    instance = named("=1+1").replace(vehicles=3)
    mill = replace(instance.customers[1], start=121 / 3)
    instance = instance.replace(customers=(instance.customers[0], mill))
    run = triangle_run(instance)
    run = replace(run, history=(replace(run.history[-1], best=solution(instance, [[], [[2], [1]], [[2, 1]]])),))
    assert parse_plan(writer(run), instance).plan == run.plan


def test_the_plan_csv_has_a_row_for_each_delivery():
    assert plan_csv(triangle_run(named("=1+1"))).decode().splitlines() == [
        "period,vehicle,stop,customer,name,quantity",
        "2,1,1,1,'=1+1,30",
        "2,1,2,2,Mill,40",
    ]


def test_the_workbook_has_deliveries_routes_stock_and_costs():
    book = sheets(workbook(triangle_run()))
    assert book["Deliveries"][1:] == [(2, 1, 1, 1, "Harbour", 30), (2, 1, 2, 2, "Mill", 40)]
    assert book["Routes"][1:] == [(2, 1, 2, 70, 80, 12, "Supplier → Harbour → Mill → Supplier")]
    assert book["Stock"][1:3] == [(0, "Supplier", None, None, 100, 130, 90, 120), (1, "Harbour", 0, 30, 10, 0, 20, 10)]
    assert book["Costs"][1:] == [
        ("start", 0, 10, 4, 14),
        (1, 0, 13, 1, 14),
        (2, 12, 9, 6, 27),
        (3, 0, 12, 3, 15),
        ("total", 12, 44, 14, 70),
    ]
    assert ("seed", 7) in book["Run"]


def test_no_cell_of_the_workbook_is_a_formula():
    for name in [*AWKWARD_NAMES[:4], "#N/A", "bell\a"]:
        book = openpyxl.load_workbook(io.BytesIO(workbook(triangle_run(named(name).replace(name=name)))))
        assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n", "b"}
        assert book["Deliveries"]["E2"].value == name.replace("\a", "\ufffd")


def test_the_history_csv_has_a_row_for_each_snapshot():
    rows = list(csv.DictReader(io.StringIO(history_csv(triangle_run()).decode())))
    assert [row["generation"] for row in rows] == ["0", "1", "2", "3"]
    assert (rows[0]["best_cost"], rows[3]["best_cost"], rows[3]["mean_cost"]) == ("", "70", "71")


def test_the_history_csv_says_once_what_made_each_plan():
    rows = csv.DictReader(io.StringIO(history_csv(detailed_run()).decode()))
    assert [row["made_by"] for row in rows] == ["", "seeding", "", "crossover vns"]


def test_the_workbook_has_the_settings_that_were_really_used():
    runs = detailed_run(), load_run(FIXTURES / "run-v1.json")
    new, old = (dict(openpyxl.load_workbook(io.BytesIO(workbook(run)))["Run"].values) for run in runs)
    assert (new["crossover"], new["vns depth"]) == ("own:<b>mix", 5)
    assert (old["crossover"], old.get("vns depth")) == ("ox", None)


def test_rows_keep_their_numbers_and_defuse_their_text():
    rows = [["=name", "gap", "runs"], ["-x", -1.5, 1], [None, None, 2], ["Café", 2.0, 3]]
    assert rows_to_csv(rows).decode() == "\ufeff'=name,gap,runs\r\n'-x,-1.5,1\r\n,,2\r\nCafé,2,3\r\n"


@pytest.mark.parametrize("writer", [plan_csv, workbook, dimacs_solution])
def test_a_run_without_a_plan_has_none_to_write(writer):
    assert refusal(writer, replace(triangle_run(), status=Status.NOT_FOUND, history=())) == (
        "The run has no plan to write."
    )


def test_the_dimacs_solution_has_a_line_for_every_vehicle_and_then_the_costs():
    lines = dimacs_solution(triangle_run(triangle(vehicles=2))).decode().splitlines()
    assert lines[3:6] == ["Day 2", "Route 1: 0 - 1 ( 30 ) - 2 ( 40 ) - 0", "Route 2: 0 - 0"]
    assert lines[9:13] == ["12", "14.00", "44.00", "70.00"]
    assert lines[13].strip()
    assert lines[14:] == ["0.38"]


def test_the_plans_kept_as_better_are_feasible_and_below_the_reference(benchmarks):
    paths = list((Path(__file__).parents[2] / "docs" / "better-plans").glob("out_*.txt"))
    assert paths
    for path in paths:
        instance = load_instance(benchmarks / "dimacs" / f"{path.stem.removeprefix('out_')}.dat")
        evaluation = evaluate(instance, load_plan(path, instance))
        assert evaluation.feasible
        assert best_known(instance).beaten_by(evaluation.cost.total)


def test_the_challenges_example_costs_what_it_says(benchmarks):
    folder = benchmarks / "dimacs_solution"
    instance = load_instance(folder / "S_abs5n5_test.dat")
    evaluation = evaluate(instance, load_plan(folder / "out_S_abs5n5_test.txt", instance))
    assert evaluation.feasible
    assert round(evaluation.cost.total, 2) == 1609.84


@pytest.mark.parametrize(
    "text",
    [
        DIMACS,
        "Our best so far\n\n" + DIMACS.upper().replace(" ", "").replace("\n", "\r\n"),
        "Day;Customer;Qty\n2;1;30,0\n2;2;40\n",
        "period,name,quantity\n2,Harbour,30\n2,Mill,40\n",
        "period,stop,customer,quantity\n2,2,2,40\n2,1,1,30\n",
        "period,customer,quantity\n2,harbour,30\n2,Mill,40\n",
        "Day,Customer ID,Delivered\nDay 2,1,30\nDay 2,2,40\nTotal,,70\n",
        "period,vehicle_id,stop,customer,quantity\n2,0,0,0,\n2,0,1,1,30\n2,0,2,2,40\n2,0,3,0,0\n",
        "period,truck,name,quantity\n1,Van A,Supplier,\n2,Van A,Depot,-\n2,Van A,Harbour,30\n2,Van A,Mill,40\n",
        "period,customer,quantity\n0,0,0\n1,1,30\n1,2,40\n",
        DIMACS.replace("30", "20") + "1\n2\n3\n6\nA processor\n0.1\nNew best at 0.2 s\n" + DIMACS + "Done\n",
        '{"plan": [[], [[{"name": "Supplier", "quantity": 0}, {"customer": "Harbour", "quantity": 30},'
        ' {"customer_id": 2, "quantity": 40}, {"customer": 0, "quantity": 0}]], []]}',
        '{"plan": [[], [[{"customer": 1, "quantity": 30}, {"customer": 2.0, "quantity": 40}], []], [[]]]}',
    ],
)
def test_plans_from_elsewhere_are_read(text):
    assert parse_plan(text.encode(), triangle()).plan == Plan.of([[], [[(1, 30), (2, 40)]], []])


@pytest.mark.parametrize(
    "text",
    [
        "period,vehicle_id,customer,quantity\n2,10,2,40\n2,9,1,30\n",
        "period,customer,quantity\n2,1,30\n2,0,0\n2,2,40\n",
    ],
)
def test_another_vehicle_or_a_return_to_the_supplier_starts_another_route(text):
    assert parse_plan(text.encode(), triangle()).plan == Plan.of([[], [[(1, 30)], [(2, 40)]], []])


def test_a_customer_id_is_the_users_own_where_the_instance_has_them():
    instance = read("id," + TABLE.replace("\nS", "\n1,S").replace("\nH", "\n2,H").replace("\nM", "\n3,M"))
    found = parse_plan(b"period,customer id,quantity\n2,1,0\n2,2,30\n2,3,40", instance)
    assert found.plan == Plan.of([[], [[(1, 30), (2, 40)]], []])
    assert found.notes == ["The places were matched by the column 'id'."]
    assert parse_plan(plan_csv(triangle_run(instance)), instance) == found._replace(notes=[])


def test_what_a_plan_leaves_out_is_noted():
    log = DIMACS + "1\n2\n3\n6\n" + DIMACS + "12\n14\n44\n70\n"
    assert parse_plan(log.encode(), triangle())[1:3] == (
        70,
        ["The file has 2 solutions, and the last was read, from line 11."],
    )
    assert parse_plan(b"period,Fahrzeug,customer,quantity\n2,1,1,30", triangle(vehicles=2)).notes == [
        "What stands under 'Fahrzeug' was not used.",
        "No column names the vehicle, so only a return to the supplier starts another route.",
    ]
    assert parse_plan(workbook(triangle_run()), triangle()).notes == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (DIMACS.replace("Day 2", "Day 4"), "Line 3: 'Day 2', a route or a cost was expected, not 'Day 4'."),
        (DIMACS.replace("( 40 ) - 0", "( 40 )"), "Line 4: a route must look like"),
        (DIMACS.replace("40", "forty"), "Line 4: a quantity must be a number, not 'forty'."),
        (DIMACS.replace("40", "4 0"), "Line 4: a quantity must be a number, not '4 0'."),
        (DIMACS + "12\nDay 4", "Line 8: a cost was expected, not 'Day 4'."),
        ("period,customer,quantity\n4,1,30", "Line 2, column 'period': the period must be between 1 and 3, not 4."),
        ("period,customer,quantity\n1,3,30", "Line 2, column 'customer': no place is called '3'"),
        ("period,customer,name,quantity\n1,1,Mill,30", "Line 2: customer 1 is 'Harbour', not 'Mill'."),
        ("period,name,quantity\n1,Moon,30", "Line 2, column 'name': no place is called 'Moon'."),
        ("period,stop,customer,quantity\n1,1,1,3\n1,1,2,3", "Line 3, column 'stop': this route already has a stop 1."),
        ("period,quantity\n1,1", "Line 1: the header has no column 'customer'."),
        ('{"plan": null}', "The file is from a run that found no plan."),
        ('{"plan": [[[{"customer": 1}]]]}', "The JSON has no 'plan[0][0][0].quantity'."),
        ("Dear reader", "The file is no plan: it has no header"),
    ],
)
def test_a_fault_in_a_plan_is_named(text, expected):
    assert refusal(parse_plan, text.encode(), triangle()).startswith(expected)
