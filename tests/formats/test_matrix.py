"""Distance matrices, closing stocks and labels, in every format that holds them."""

import io
import json
import re
import warnings
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

import irp
from irp.formats import instance_bytes, parse_instance
from irp.formats.instances.road_sheets import MatrixFile
from irp.model import InputError, InputWarning, Units
from tests.osrm.support import town
from tests.support import triangle

ONE_WAY = [[0, 3, 9.5], [4, 0, 2], [5, 7, 0]]
SYMMETRIC = [[0, 3, 9.5], [3, 0, 2], [9.5, 2, 0]]
SQUARE = ",Supplier,Harbour,Mill\nSupplier,0,3,9.5\nHarbour,4,0,2\nMill,5,7,0\n"
PAIRS = "Supplier,Harbour,3\nSupplier,Mill,9.5\nHarbour,Mill,2\n"
BACK = "Harbour,Supplier,4\nMill,Supplier,5\nMill,Harbour,7\n"
PLACES = [
    ["name", "x", "y", "start", "max", "min", "demand", "holding", "production"],
    ["Supplier", 0, 0, 100, None, None, None, 0.1, 30],
    ["Harbour", 3, 0, 10, 30, 0, 10, 0.2],
    ["Mill", 3, 4, 40, 60, 5, 20, 0.05],
]
GRID = [[None, "Mill", "Supplier", "Harbour"], ["Supplier", 9.5, 0, 3], ["Harbour", 2, 4, 0], ["Mill", 0, 5, 7]]


def with_notes(data, name, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        return parse_instance(data, name, **options), " ".join(str(each.message) for each in caught)


def read(matrix, instance=None, **options):
    file = MatrixFile("km.csv", matrix.encode() if isinstance(matrix, str) else matrix)
    return with_notes(instance_bytes(instance or triangle(), ".json"), "a.json", distances=file, **options)


def book(**sheets):
    workbook, buffer = openpyxl.Workbook(write_only=True), io.BytesIO()
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
    workbook.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (SQUARE, ""),
        ("from/to,mill,DEPOT,Harbour\nHarbour,2,4,-\nMill,,5,7\nDepot,9.5,9999,3\n", ""),
        (SQUARE.replace(",", ";").replace(".", ","), ""),
        (SQUARE.replace(",", "\t").replace("9.5", "9.5 km"), ""),
        (SQUARE[1:], ""),
        (SQUARE.replace("\n", ",checked\n"), "no place 'checked'"),
        (re.sub(r",(?=\d)", ",€ ", SQUARE), "in '€'. No unit is converted"),
        (SQUARE.replace("9.5", "９．５"), ""),
        (re.sub(r"(\d)(?=,|\n)", r"\1 m", SQUARE), "in 'm'. No unit is converted"),
        ("Supplier,Harbour,Mill,Place\n0,3,9.5,Supplier\n4,0,2,Harbour\n5,7,0,Mill", ""),
        (f"{SQUARE}Warehouse,1,1,1", "no place 'Warehouse'"),
        (f"Road distances\n\n{SQUARE}", "Line 1 was ignored"),
        ("".join(f",,{line}\n" for line in SQUARE.splitlines()), ""),
        (
            ",Supplier,Inn,Harbour,Mill\nSupplier,0,1,3,9.5\nInn,1,0,1,1\nHarbour,4,1,0,2\nMill,5,1,7,0",
            "no place 'Inn'",
        ),
        (",0,1,2\n0,0,3,9.5\n1,4,0,2\n2,5,7,0", "supplier as 0"),
        ("id,1,2,3\n1,0,3,9.5\n2,4,0,2\n3,5,7,0", "supplier as 1"),
        ("0 3 9.5\n4 0 2\n5 7 0", "has no names"),
        (",3,9.5\n4,,2\n5,7,", "has no names"),
        ("Supplier,Harbour,Mill\n0,3,9.5\n4,0,2\n5,7,0", "names along one side"),
        ("Supplier,0,3,9.5\nHarbour,4,0,2\nMill,5,7,0", "names along one side"),
        (f"Origin,Destination,Distance (km)\n{PAIRS}{BACK}", ""),
        (f"From,To,Miles\n{PAIRS}{BACK}", "in 'miles'. No unit is converted"),
    ],
)
def test_layouts(text, note):
    instance, notes = read(text)
    assert instance.distances.tolist() == ONE_WAY
    assert note in notes and bool(note) == bool(notes)


@pytest.mark.parametrize(
    "text",
    [
        ",Supplier,Harbour,Mill\nSupplier,0\nHarbour,3,0\nMill,9.5,2,0",
        ",Supplier,Harbour,Mill\nSupplier,,3,9.5\nHarbour,,,2\nMill,,,",
        f"from,to,km\n{PAIRS}",
    ],
)
def test_half_a_matrix_is_symmetric(text):
    instance, notes = read(text)
    assert instance.distances.tolist() == SYMMETRIC and "the way back is as long" in notes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SQUARE.replace("4,0,2", "4,0"), "the distance from 'Harbour' to 'Mill' is missing"),
        (SQUARE.replace("4,0,2", "4,0,2,8"), "Line 3: there are 5 cells under 4 headings"),
        (SQUARE.replace("7", "-7"), "Line 4, column 'Harbour': the distance must be at least 0, not -7"),
        (SQUARE.replace("7", "far"), "Line 4, column 'Harbour': the value must be a number, not 'far'"),
        (SQUARE.replace("\nMill", "\nMil"), "no row for 'Mill'. It has 'Mil', which the instance does not"),
        (",Supplier,Harbour\nSupplier,0,3\nHarbour,4,0\nMill,5,7", "no column for 'Mill'"),
        (f"{SQUARE}Mill,1,1,0", "Line 5: the distance from 'Mill' to 'Supplier' is given twice"),
        ("0,3\n4,0", "needs names or ids, or 3 rows"),
        (",0,1\n0,0,3\n1,4,0", "no row for 'Mill'"),
        (f"from,to,km\n{PAIRS}Mill,Harbour,7", "the distance from 'Harbour' to 'Supplier' is missing"),
        (f"from,to,km\n{PAIRS}Harbour,Mill,7", "Line 5: the distance from 'Harbour' to 'Mill' is given twice"),
        (f"from,to,km\n{PAIRS}{BACK.replace('Mill,H', 'Mil,H')}", "to 'Harbour' is missing.*no place 'Mil'"),
        (SQUARE.replace("7", "7 km").replace("4", "4 m"), "in 'km' and 'm', and no unit is converted"),
        ("Nothing yet", "needs a row for each place"),
    ],
)
def test_bad_matrices(text, message):
    with pytest.raises(InputError, match=f"^km.csv: .*{message}"):
        read(text)


def test_places_with_one_name_go_by_their_ids():
    twins = tuple(replace(c, name="Shop", details={"id": f"S{i}"}) for i, c in enumerate(triangle().customers, 1))
    instance = triangle(customers=twins, supplier=replace(triangle().supplier, details={"id": "D"}))
    measured, _ = read(",S2,S1,D\nD,9.5,3,0\nS1,2,0,4\nS2,0,7,5", instance)
    assert measured.distances.tolist() == ONE_WAY
    assert with_notes(instance_bytes(measured, ".xlsx"), "a.xlsx")[0] == measured
    with pytest.raises(InputError, match="Several places are called 'Shop'"):
        read(SQUARE.replace("Harbour", "Shop").replace("Mill", "Shop"), instance)


def test_a_sheet_of_the_workbook_or_a_workbook_of_its_own():
    fleet = {"periods": 3, "capacity": 80, "vehicles": 1}
    data = book(Distances=GRID, Places=PLACES)
    assert parse_instance(data, "Triangle.xlsx", **fleet) == triangle(distance_matrix=ONE_WAY)
    assert read(data)[0] == read(book(Sheet1=GRID))[0] == triangle(distance_matrix=ONE_WAY)
    other, notes = with_notes(book(Places=PLACES, Distances=[["Shop", "km"], ["Mill", 5]]), "Triangle.xlsx", **fleet)
    assert other == triangle() and "'Distances' was ignored" in notes


def test_a_matrix_under_another_title_is_pointed_out():
    instance, notes = with_notes(book(Places=PLACES, Sheet2=GRID), "a.xlsx", periods=3, capacity=80)
    assert instance.distance_matrix is None and "If the sheet 'Sheet2' has the distances, choose it" in notes


def test_real_positions_show_a_wrong_unit_or_a_slip():
    instance = town((0, 0), (5, 0), (5, 5))

    def notes(rows):
        return read("\n".join(" ".join(map(str, row)) for row in rows), instance)[1]

    assert "straight" not in notes(instance.lengths()) and "odd" not in notes(instance.lengths())
    assert "about 1000 times the straight lines" in notes(1000 * instance.lengths())
    slipped = instance.lengths() * [[1, 1, 1], [1, 1, 0.01], [1, 1, 1]]
    assert "from 'Shop 1' to 'Shop 2': it is odd for places 1.1 km apart" in notes(slipped)


def test_the_matrix_is_rounded_and_then_priced():
    instance, notes = read(SQUARE, round_distances=True, cost_per_km=0.25)
    assert instance.distances[0].tolist() == [0, 0.75, 2.5] and "rounding" not in notes


def test_rounding_short_distances_gets_a_note():
    assert "rounding them to whole numbers" in read("0 0.4 1.3\n0.6 0 0.8\n1.2 0.7 0", round_distances=True)[1]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (ONE_WAY[:2], "must have 3 rows"),
        ([[0, 3, 9], [4, 0], [5, 7, 0]], "row of distances from Harbour must have 3 numbers"),
        ([[0, 3, 9], [4, 0, -2], [5, 7, 0]], "from Harbour to Mill must be"),
        ([[0, 3, None], [4, 0, 2], [5, 7, 0]], "from Supplier to Mill must be a number"),
    ],
)
def test_bad_matrices_in_json(rows, message):
    document = json.loads(instance_bytes(triangle(), ".json")) | {"version": 2, "distances": rows}
    with pytest.raises(InputError, match=message):
        parse_instance(json.dumps(document).encode(), "a.json")


EXTRAS = {
    "distance_matrix": (ONE_WAY, ".json .xlsx"),
    "closing_stock": ("start", ".json .xlsx .csv"),
    "period_names": (["Mar 1, 2027", "=Tue", "3"], ".json .xlsx .csv"),
    "units": ({"cost": "€", "quantity": "kg", "distance": "mi"}, ".json .xlsx .csv"),
}


@pytest.mark.parametrize("suffix", [".json", ".xlsx", ".csv", ".dat"])
@pytest.mark.parametrize("extra", EXTRAS)
def test_each_format_holds_an_addition_or_refuses_it(extra, suffix):
    value, formats = EXTRAS[extra]
    instance = irp.generate(customers=2, periods=3).replace(**{extra: value})
    if suffix in formats:
        assert parse_instance(instance_bytes(instance, suffix), f"a{suffix}") == instance
    else:
        with pytest.raises(InputError, match="cannot hold"):
            instance_bytes(instance, suffix)
    assert json.loads(instance_bytes(instance, ".json"))["version"] == 2


def test_without_additions_the_json_is_that_of_the_first_release():
    document = json.loads(instance_bytes(triangle(), ".json"))
    assert document["version"] == 1 and list(document)[-1] == "customers"
    assert list(document["customers"][0]) == ["name", "x", "y", "start", "maximum", "minimum", "demand", "holding"]


def test_a_stored_instance_of_version_2():
    instance = irp.load_instance(Path(__file__).with_name("fixtures") / "instance-v2-roads.json")
    assert instance.distances.tolist() == [[0, 3], [5, 0]]
    assert instance.way((0, 1)) == [(10, 0), (10, 0), (10.01, 0), (10.01, 0.005), (10.01, 0.005)]
    assert (instance.customers[0].closing, instance.period_names) == (15, ("Mon", "Tue"))
    assert instance.units == Units(cost="€", quantity="crates")


def table(*extra, demand=("demand",)):
    rows = [f"name,x,y,start,max,holding,production,{','.join(demand)}", "Depot,0,0,90,,0,9", "Inn,3,4,10,30,0,"]
    rows[1:] = rows[1] + "," * len(demand), rows[2] + ",5" * len(demand)
    return "\n".join(",".join(cells) for cells in zip(rows, *extra, strict=True)).encode()


@pytest.mark.parametrize(
    ("headings", "names"),
    [
        (("Mon", "Tue"), ("Mon", "Tue")),
        (("demand_tue", "demand_wed"), ("Tue", "Wed")),
        (("Demand (March)", "Demand (April)"), ("March", "April")),
        (("2027-03-02 (kg)", "2027-03-01 (kg)"), ("2027-03-01", "2027-03-02")),
        (("Day 1", "Day 2"), ()),
    ],
)
def test_headings_name_the_periods(headings, names):
    assert with_notes(table(demand=headings), "a.csv", capacity=50)[0].period_names == names


def test_a_column_of_closing_stocks_is_not_one_of_closing_times():
    stock, notes = with_notes(table(("Closing stock", "", "12")), "a.csv", capacity=50, periods=2)
    assert stock.customers[0].closing == 12 and "taken as the closing stock" in notes
    times, _ = with_notes(table(("Closing", "", "18:00")), "a.csv", capacity=50, periods=2)
    assert (times.customers[0].closing, times.customers[0].details) == (None, {"Closing": "18:00"})
    with pytest.raises(InputError, match="Line 3, column 'closing': the closing stock of Inn must be at most"):
        parse_instance(table(("closing", "", "31")), "a.csv", capacity=50, periods=2)


def test_options_add_to_the_files_labels():
    data = instance_bytes(triangle(period_names="Fri", units={"cost": "€"}), ".csv")
    instance = parse_instance(data, "a.csv", quantity_unit="kg", periods=4, closing_stock="start")
    assert instance.units == Units(cost="€", quantity="kg") and instance.closing_stock == "start"
    assert instance.period_names == ("Fri", "Sat", "Sun", "Mon")
