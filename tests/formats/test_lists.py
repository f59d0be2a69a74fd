"""A list of customers is enough to start: chosen columns, assumptions, other columns, and .vrp files."""

import io
import json
import pickle

import openpyxl
import pytest

import irp
from irp.formats import instance_bytes, parse_run, plan_csv, run_bytes, workbook
from irp.formats.plans.loading import parse_plan
from irp.model import InputError
from irp.model.checkup import check_feasibility
from tests.formats.support import FIXTURES, LIST, TABLE, VRP, read, read_with_notes, refusal, triangle_run
from tests.support import triangle

GERMAN = TABLE.replace(TABLE.splitlines()[0], "Kunde,Ost,Nord,Bestand,Tank,Sockel,Bedarf,Lagerkosten,Zugang")
COLUMNS = dict(zip(TABLE.splitlines()[0].split(","), GERMAN.splitlines()[0].split(","), strict=True))


def test_the_user_can_say_which_column_is_what():
    assert read(GERMAN, columns=COLUMNS) == triangle()
    assert read(TABLE.replace("min", "Floor"), columns={"minimum": "floor"}) == triangle()


def test_a_chosen_column_displaces_the_usual_one_which_is_kept():
    swapped = read(TABLE, columns={"min": "demand", "demand": "min"}).customers[1]
    assert (swapped.minimum, swapped.demand) == (20, 5)
    dropped = read(TABLE, columns={"min": None}).customers[1]
    assert (dropped.minimum, dropped.details) == (0, {"min": "5"})


def test_several_columns_are_the_periods_in_the_order_given():
    instance = read(TABLE, columns={"demand": ["min", "demand"]}, periods=None)
    assert instance.customers[1].demand == (5, 20)


def test_x_and_y_can_be_taken_as_degrees():
    assert read(TABLE, columns={"lon": "x", "lat": "y"}).geographic


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"min": "Floor"}, "There is no column 'Floor': the table has 'name', 'x'"),
        ({"colour": "min"}, "A column can be one of name, x, y"),
        ({"min": "max", "max": "max"}, "The column 'max' cannot mean two things."),
        ({"min": ["x", "y"]}, "Only one column can be the minimum."),
    ],
)
def test_a_bad_choice_of_column_is_named(columns, expected):
    assert refusal(read, TABLE, columns=columns).startswith(expected)


def test_nothing_is_assumed_unasked():
    with pytest.raises(InputError, match="no column 'start', 'max', 'holding' or 'production'") as caught:
        read(LIST)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
    assert "have to be assumed" in refusal(read, VRP, "t.vrp")


def test_assumptions_fill_a_list_and_are_each_listed():
    instance, notes = read_with_notes(LIST, assume=True)
    mill, supplier = instance.customers[1], instance.supplier
    assert (mill.start, mill.maximum, mill.holding) == (40, 60, 0.03)
    assert (supplier.name, supplier.start, supplier.production) == ("Warehouse", 90, 30)
    assert [note.partition(":")[0] for note in notes if note.startswith("Assumed")] == [
        f"Assumed {each}"
        for each in (
            *("periods=6", "max_cover=3", "start_cover=2", "holding=0.03", "supplier_start=90", "production=30"),
            *("supplier_holding=0.03", "cover=2", "vehicles=1", "capacity=45"),
        )
    ]
    assert check_feasibility(instance).plan


def test_an_assumption_can_be_changed_and_never_replaces_what_is_given():
    instance, notes = read_with_notes(LIST, assume={"max-cover": 5, "holding": 0.5, "periods": 9}, periods=4)
    assert (instance.customers[1].maximum, instance.customers[1].holding, instance.periods) == (100, 0.5, 4)
    assert notes[-1] == "The assumption periods was not used, since that is not missing."
    assert read(TABLE, assume=True, vehicles=1) == triangle()
    assert refusal(read, LIST, assume={"colour": 1}).startswith("An assumption is one of periods, capacity")


def test_numbers_that_were_passed_over_for_an_assumption_are_pointed_out_first():
    _, notes = read_with_notes(TABLE.replace("start", "In tank now"), assume=True)
    assert notes[0].startswith("The numbers under 'In tank now' were not used. If they are the starting stock,")


def test_a_single_empty_cell_is_filled_from_the_others():
    instance, notes = read_with_notes(TABLE.replace("0.05", ""), assume=True)
    assert instance.customers[1].holding == 0.2
    assert any(note.startswith("Assumed holding=0.2 for 1 customer") for note in notes)


def test_a_list_without_a_supplier_gets_one_in_its_middle():
    instance, notes = read_with_notes(LIST.replace("Warehouse,0,0,,\n", ""), assume=True)
    assert (instance.supplier.x, instance.supplier.y, instance.size) == (30, 20, 2)
    assert "No row is the supplier's, so one was added." in notes


@pytest.mark.parametrize("row", ["Bakery,0,0,,", "Bakery,0,0,0,depot\nIdle,1,1,0,"])
def test_the_supplier_is_told_by_its_lack_of_demand(row):
    assert read(LIST.replace("Warehouse,0,0,,", row), assume=True).supplier.name == "Bakery"


def with_details():
    headings = "Code,id,Address,Day,Quantity"
    extras = [headings, "S,7,,,", "=1+1,8,1 Quay,Mon,007", "M,9,Żuławska 2,Tue,"]
    return read("\n".join(map(",".join, zip(TABLE.splitlines(), extras, strict=True))))


@pytest.mark.parametrize("suffix", [".json", ".csv", ".xlsx"])
def test_other_columns_are_saved_with_the_instance(suffix):
    copy = read(instance_bytes(with_details(), suffix), f"x{suffix}")
    assert copy == triangle()
    assert copy.customers[0].details == {
        "Code": "=1+1",
        "id": "8",
        "Address": "1 Quay",
        "Day": "Mon",
        "Quantity": "007",
    }


def test_other_columns_come_back_with_the_plan():
    run = parse_run(run_bytes(triangle_run(with_details())))
    assert plan_csv(run).decode("utf-8-sig").splitlines()[:2] == [
        "period,vehicle,stop,customer,name,quantity,id,Code,Address,Other Day,Other Quantity",
        "2,1,1,1,Harbour,30,8,'=1+1,1 Quay,Mon,007",
    ]
    book = openpyxl.load_workbook(io.BytesIO(workbook(run)))
    assert (book["Deliveries"]["I3"].value, book["Deliveries"]["H2"].data_type) == ("Żuławska 2", "s")
    for data in (plan_csv(run), workbook(run)):
        assert parse_plan(data, run.instance)[:3] == (run.plan, None, [])


def test_the_report_lists_other_columns_as_text(tmp_path):
    instance = read(LIST.replace("0171 1", "<b>1"), assume=True)
    irp.save_result(triangle_run(instance.replace(capacity=999, periods=3)), tmp_path / "report.html")
    assert "<td>Harbour</td><td>&lt;b&gt;1</td>" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_only_other_columns_need_version_2():
    versions = [json.loads(instance_bytes(each, ".json"))["version"] for each in (triangle(), with_details())]
    assert versions == [1, 2]
    stored = read((FIXTURES / "instance-v2.json").read_bytes(), "x.json")
    assert (stored, stored.customers[1].details["Address"]) == (triangle(), "Żuławska 2")


@pytest.mark.parametrize(
    "text",
    [
        VRP,
        VRP.replace(" : ", ":").replace("\n", " \r\n").replace("EOF", ""),
        VRP.replace("2 30 0\n3 30 40", "3\t3.0E+01\t40\n2 30 0"),
        VRP.replace("1 0 0\n2 30 0", "1 30 0\n2 0 0").replace("1 0\n2 10", "1 10\n2 0").replace("1\n-1", "2 -1"),
    ],
)
@pytest.mark.parametrize("filename", ["t.vrp", "t.txt"])
def test_a_vrp_file_with_assumptions(text, filename):
    instance, _ = read_with_notes(text, filename, assume=True)
    assert (instance.name, instance.capacity, instance.vehicles, instance.round_distances) == ("Three", 25, 2, True)
    assert [(node.x, node.y) for node in instance.nodes] == [(0, 0), (30, 0), (30, 40)]
    assert instance.demand[0].tolist() == [0, 10, 20]


def test_what_a_vrp_file_has_beyond_that_is_noted():
    text = VRP.replace("Three", "GEOFF\nDISTANCE: 9").replace("DEPOT_S", "TIME_WINDOW_SECTION\n1 0 5\nDEPOT_S")
    instance, notes = read_with_notes(text, "t.vrp", assume=True)
    assert (instance.size, notes[0]) == (2, "Of the file, 'DISTANCE' and 'TIME_WINDOW' was ignored.")
    assert instance.name == "GEOFF"


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("EUC_2D", "EXPLICIT", "The distances are of the type 'EXPLICIT'"),
        ("DIMENSION : 3", "DIMENSION : 4", "The file must have '4' nodes, the depot included, but it has 3."),
        ("3 20\n", "", "Node 3 must be in both"),
        ("2 30 0", "2 30", "Line 8: a line here must have 3 numbers"),
        ("1\n-1", "1\n2\n-1", "The DEPOT_SECTION must name exactly one of the nodes."),
        ("3 20", "3 -20", "Line 13: the demand must be at least 0"),
    ],
)
def test_a_fault_in_a_vrp_file_is_named(old, new, expected):
    assert refusal(read_with_notes, VRP.replace(old, new), "t.vrp", assume=True).startswith(expected)


def test_a_list_that_needs_assumptions_ends_with_a_cover():
    assert [customer.closing for customer in read_with_notes(LIST, assume=True)[0].customers] == [20, 40]
    assert read(TABLE, assume=True, capacity=None).cover == 2
    assert read(TABLE, assume=True).closing_stock == "none"


@pytest.mark.parametrize("options", [{"cover": 0}, {"assume": {"cover": 0}}, {"closing_stock": "none"}])
def test_the_cover_can_be_taken_away(options):
    assert read_with_notes(LIST, **{"assume": True} | options)[0].closing_stock == "none"


def test_assumed_tanks_have_room_for_the_cover_and_for_closed_days():
    assert read_with_notes(LIST, assume=True, cover=5)[0].cover == 5
    instance, _ = read_with_notes(LIST, assume=True, open_on="Mon-Thu")
    assert (instance.periods, instance.customers[0].closing, instance.maximum[1]) == (7, 20, 60)
    assert check_feasibility(instance).plan


def test_a_cover_that_leaves_no_plan_is_lowered_with_the_reason():
    table = "name,x,y,start,max,demand\nDepot,0,0,,,\nMill,3,4,0,50,10\n"
    instance, notes = read_with_notes(table, assume=True, periods=2, capacity=15, vehicles=1, policy="ml")
    assert instance.cover == 1 and check_feasibility(instance).plan
    assert notes[-1].startswith("The cover is less than the usual 2, so that there can be a plan. Mill cannot")


def test_enough_vehicles_are_assumed_for_the_shifts():
    instance, _ = read_with_notes(LIST, assume=True, speed=60, shift=105)
    assert instance.vehicles == 2 and check_feasibility(instance).plan
