"""Where a table can be read in two ways the reader asks, and the user's answer settles it."""

import pickle

import numpy as np
import pytest

import irp
from irp.formats.demand import load_demand
from irp.formats.instances.loading import read_instance
from irp.formats.instances.road_sheets import MatrixFile
from irp.formats.tables.reading import Question, Reading
from irp.model.checkup import check_feasibility
from tests.formats.support import LIST, TABLE, VRP, excel, read, read_with_notes, refusal
from tests.support import triangle

ROWS = [line.split(",") for line in TABLE.splitlines()]


def question(content, **options):
    with pytest.raises(Question) as caught:
        read(content, **options)
    return caught.value.key, list(caught.value.options)


def with_columns(table, *columns):
    return "\n".join(",".join(map(str, cells)) for cells in zip(table.splitlines(), *columns, strict=True))


def notes_on(content, **options):
    return " ".join(read_with_notes(content, assume=True, **options)[1])


def test_two_candidates_are_asked_about():
    table = with_columns(TABLE.replace("min", "Reserve"), ["Buffer", "", 1, 2])
    assert question(table) == ("min", ["Reserve", "Buffer", ""])
    assert read(table, columns={"min": "Reserve"}) == triangle()
    assert read(table, columns={"min": None}).minimum.tolist() == [0, 0, 0]


def test_two_columns_of_one_heading_can_be_told_apart():
    table = with_columns(TABLE, ["demand", "", 1, 2])
    assert question(table) == ("demand", ["demand", "demand 2"])
    assert read(table, columns={"demand": "demand 2"}).demand[0].tolist() == [0, 1, 2]


def test_values_that_do_not_fit_their_heading_are_asked_about_even_if_the_rest_is_assumed():
    table = with_columns(LIST, ["Minimum", "", "low", "high"])
    assert question(table, assume=True) == ("min", ["Minimum", ""])


def test_a_yearly_holding_cost_is_asked_about():
    table = TABLE.replace("holding", "holding (per year)")
    assert question(table)[0] == "holding"
    assert read(table, columns={"holding": "holding (per year)"}) == triangle()


def test_stocks_that_excel_shows_as_percentages_are_asked_about():
    rows = [["name", "x", "y", "Stock", "max", "demand"], ["Ash", 1, 2, 0.45, 900, 5], ["Elm", 2, 1, 0.8, 500, 5]]
    assert question(excel(A=rows), assume=True) == ("start", ["Stock", ""])


def test_a_depot_with_a_demand_is_asked_about():
    assert question(LIST.replace("0,0,,", "0,0,-30,"), assume=True) == ("supplier", ["Warehouse", ""])


def test_the_index_that_pandas_writes_is_no_candidate():
    table = ",name,Y (lat),X (lng),demand\n0,Depot,50,8,\n1,Ash,51,9,5"
    assert read(table, assume=True).y.tolist() == [50, 51]


def test_a_sheet_of_times_is_not_taken_for_distances():
    times = [["", "Supplier", "Harbour", "Mill"], ["Supplier", 0, 1, 1], ["Harbour", 1, 0, 1], ["Mill", 1, 1, 0]]
    assert read(excel(Places=ROWS, **{"Time matrix": times})) == triangle(duration_matrix=1 - np.eye(3))


def test_a_fleet_in_another_unit_than_the_demand_is_refused():
    rows = [[cell.replace("demand", "Demand (t)") for cell in row] for row in ROWS]
    book = excel(Places=rows, Fleet=[["Van", "Capacity (kg)"], ["A", 9000]])
    assert "use only one" in refusal(read, book, capacity=None)


@pytest.mark.parametrize("both", [["Demand P1", "Demand P2"], ["Demand 2025", "Demand 2026"]])
def test_products_and_years_are_not_periods_unasked(both):
    table = with_columns(TABLE.replace("demand", both[0]), [both[1], "", 1, 2])
    assert question(table, periods=None) == ("demand", [both, *both])
    assert read(table, columns={"demand": both}, periods=None).customers[1].demand == (20, 2)


@pytest.mark.parametrize(
    "columns",
    [
        (["Start", 0, 480, 540], ["End", 999, 600, 720]),
        (["Opening", "", 7, 9], ["Closing", "", 15, 18]),
        (["Opening", "", "07:30", "9:00"], ["Closing", "", "15:00", "18:00"]),
    ],
)
def test_a_time_window_is_no_stock(columns):
    assert read(with_columns(LIST, *columns), assume=True) == read(LIST, assume=True)
    assert "time window or opening hours" in notes_on(with_columns(LIST, *columns))


def test_what_may_be_stocks_or_hours_is_asked_about():
    table = TABLE.replace("start", "Opening")
    assert read(with_columns(table, ["Closing", "", 15, 9])).customers[1].closing == 9
    rising = with_columns(table, ["Closing", "", 15, 45])
    assert question(rising) == ("start", ["Opening", ""])
    assert read(rising, columns={"start": "Opening"}).customers[1].closing == 45


def test_both_kinds_of_position_are_asked_about():
    table = with_columns(TABLE, ["lat", 50, 51, 52], ["lon", 8, 8, 9])
    assert question(table) == ("lat", ["lat", ""])
    assert read(table, columns={"lat": "lat"}).y.tolist() == [50, 51, 52]
    assert read(table, columns={"lat": None}) == triangle()


def test_a_customers_row_is_never_the_header():
    table, reading = "Who,Sort,Across,Up,Crates\nAsh,Bar,7,4,9\nElm,Shop,1,2,3\nOak,Store,5,6,7", Reading()
    with pytest.raises(irp.InputError, match="Line 1: the header has no column 'x'"):
        read_instance(table.encode(), "a.csv", reading)
    assert reading.headings == ["Who", "Sort", "Across", "Up", "Crates"]
    columns = {"name": "Who", "x": "Across", "y": "Up", "demand": "Crates"}
    assert read(table, columns=columns, assume=True).names[1:] == ("Ash", "Elm", "Oak")


def test_the_user_can_name_the_headers_row():
    table = "name,x,y,start,max,min,demand,holding,production,id\n" + TABLE
    assert read(table, header_row=2) == triangle()
    assert question(table, header_row=40)[0] == "header_row"


def test_the_user_can_name_the_sheet_and_settings_still_count():
    book = excel(Old=[*ROWS[:2], ["Mill", 1, 1, 1, 1, 1, 1, 1]], New=ROWS, Setup=[["vehicles", 2]])
    assert question(book) == ("sheet", ["Old", "New"])
    assert read(book, sheet="new") == triangle(vehicles=2)
    assert question(book, sheet="Newer") == ("sheet", ["Old", "New", "Setup"])


def test_a_customer_without_demand_is_not_made_the_supplier():
    table = LIST.replace("Warehouse,0,0,,", "Bakery,0,0,0,")
    assert question(table, assume=True) == ("supplier", ["Bakery", ""])
    assert read(table, assume=True, supplier="bakery").names == ("Bakery", "Harbour", "Mill")
    assert read(table, assume=True, supplier="").names == ("Supplier", "Bakery", "Harbour", "Mill")
    assert read(table, assume=True, supplier="Mill").names == ("Mill", "Bakery", "Harbour")
    assert question(table, assume=True, supplier="Moon") == ("supplier", ["Bakery", "Harbour", "Mill"])


def test_a_table_of_ours_opens_whatever_the_users_own_columns_are_called():
    written = irp.formats.instance_bytes(triangle(), ".csv").decode().splitlines()
    extra = ["End,Customer,Site Latitude,Stock", "500,a,1,1", "20,b,2,2", "50,c,3,3"]
    table = [*written[:-4], *map(",".join, zip(written[-4:], extra, strict=True))]
    assert read("\n".join(table)) == triangle()


def test_python_is_told_the_argument_that_answers(tmp_path):
    (path := tmp_path / "sales.csv").write_text("day,name,plan,sold,forecast\n1,Mill,1,2,3\n1,Harbour,4,5,6")
    with pytest.raises(Question, match=r"demand_layout=\{'columns': \{'demand': 'sold'\}\}") as caught:
        load_demand(path, triangle())
    assert pickle.loads(pickle.dumps(caught.value)).options == ["sold", "forecast"]
    with pytest.warns(irp.InputWarning):
        assert load_demand(path, triangle(), {"columns": {"demand": "sold"}}).tolist() == [[0, 5, 2]]


def distances(table, matrix, **layout):
    file = MatrixFile("km.csv", matrix.encode() if isinstance(matrix, str) else matrix)
    return read(table, distances=file, distances_layout=layout).distances[0].tolist()


def test_the_columns_and_the_sheet_of_distances_can_be_chosen():
    legs = "Supplier,Harbour,30,3\nSupplier,Mill,90,9\nHarbour,Mill,20,2"
    assert distances(TABLE, f"from,to,cost,Road km\n{legs}") == [0, 3, 9]
    assert "'minutes' and 'cost' could each be" in refusal(distances, TABLE, f"from,to,minutes,cost\n{legs}")
    assert distances(TABLE, f"A,B,C,D\n{legs}", columns={"from": "A", "to": "B", "distance": "C"}) == [0, 30, 90]
    grids = {title: [[0, k, 2 * k], [k, 0, k], [2 * k, k, 0]] for title, k in (("Day", 4), ("Night", 3))}
    assert "any of 'Day' and 'Night'" in refusal(distances, TABLE, excel(**grids))
    assert distances(TABLE, excel(**grids), sheet="Night") == [0, 3, 6]
    assert read(excel(Places=ROWS, **grids), distances_layout={"sheet": "Day"}).distances[0, 1] == 4


def test_a_matrix_goes_by_the_users_ids_wherever_the_supplier_stands():
    header, supplier, *customers = TABLE.splitlines()
    table, matrix = "\n".join([header, *customers, supplier]), ",0,1,2\n0,0,2,3\n1,2,0,9\n2,3,9,0"
    assert distances(with_columns(table, ["id", 0, 1, 2]), matrix) == [0, 3, 9]
    assert "no row for 'Supplier'" in refusal(distances, table, matrix)
    assert "needs names or ids" in refusal(distances, table, "0,2,3\n2,0,9\n3,9,0")


def test_a_free_road_between_different_places_is_named():
    matrix = MatrixFile("km.csv", b"0,3,0\n3,0,4\n5,4,0")
    assert "distance of 0 from 'Supplier' to 'Mill'" in notes_on(TABLE, distances=matrix)


@pytest.mark.parametrize(("position", "named"), [("0,0", True), ("2.31,48.8", True), ("48.9,2.2", False)])
def test_a_place_far_from_the_others_is_named(position, named):
    table = f"name,lat,lon,demand\nDepot,48.85,2.35,\nAsh,48.8,2.4,1\nElm,{position},1\nOak,48.87,2.3,1"
    assert ("position of 'Elm'" in notes_on(table)) == named


@pytest.mark.parametrize(
    ("headings", "written", "meant"),
    [
        ("Latitude (°S),Longitude (°W)", 1, (-1, -1)),
        ("Latitude (°S),Longitude (°W)", -1, (-1, -1)),
        ("Lat (°N),Long (degrees west)", 1, (1, -1)),
        ("South latitude,East longitude", 1, (-1, 1)),
        ("Lat (N/S),Lon (E/W)", 1, (1, 1)),
        ("Latitude (south is negative),Longitude (west is negative)", 1, (1, 1)),
    ],
)
def test_a_heading_can_say_that_degrees_count_west_or_south(headings, written, meant):
    rows = f"Depot,{written * 34.5},{written * 58.5},\nAsh,{written * 34.75},{written * 58.25},1"
    instance = read(f"name,{headings},demand\n{rows}", assume=True)
    assert instance.y.tolist() == [meant[0] * 34.5, meant[0] * 34.75]
    assert instance.x.tolist() == [meant[1] * 58.5, meant[1] * 58.25]


def test_degrees_west_of_both_signs_are_refused():
    table = "name,lat,Longitude (°W),demand\nDepot,51.5,0.12,\nAsh,51.4,-0.05,1"
    assert "'Longitude (°W)' have both signs" in refusal(read, table, assume=True)


def test_degrees_under_x_and_y_are_pointed_out():
    assert "look like degrees" in notes_on("name,x,y,demand\nDepot,2.3512,48.8566,\nAsh,2.4101,48.8012,1")
    assert "degrees" not in notes_on("name,x,y,demand\nDepot,0.3512,0.8566,\nAsh,0.4101,0.1012,1")


def test_headings_with_spaces_between_spaces_are_refused():
    assert "header has more cells" in refusal(read, "Stop no X Y Demand Due\n0 1 1 0 0\n1 5 2 7 480", "a.txt")


@pytest.mark.parametrize(
    ("rows", "fleet"),
    [
        ([["Van", "Payload (kg)"], ["AB 1", 90], ["AB 2", 90], ["Total", 180]], (2, 90)),
        ([["Type", "Count", "Capacity"], ["Small", 3, 70]], (3, 70)),
    ],
)
def test_a_sheet_of_vehicles_gives_the_fleet(rows, fleet):
    instance = read(excel(Places=ROWS, Fleet=rows), capacity=None)
    assert (instance.vehicles, instance.capacity) == fleet


SOLOMON = """\
Two

VEHICLE
NUMBER     CAPACITY
  4         90

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      1      2      0      0    900      0
    1     30.5    0     10     50    100     15
    2     30     40     20    150    300     15
"""


def test_solomons_format_is_read_without_its_time_windows():
    instance, notes = read_with_notes(SOLOMON, "c.txt", assume=True)
    assert (instance.name, instance.vehicles, instance.capacity) == ("Two", 4, 90)
    assert (instance.x.tolist(), instance.demand[0].tolist()) == ([1, 30.5, 30], [0, 10, 20])
    assert "time windows" in notes[0]
    assert refusal(read, SOLOMON.replace(" 300 ", " "), "c.txt").startswith("Line 12: a line here must have 7")


def test_a_vrp_files_distances_are_rounded_its_way():
    text = VRP.replace("2 30 0", "2 30 1").replace("3 30 40", "3 3 5")
    for kind, lengths in (("EUC", [0, 30, 6]), ("CEIL", [0, 31, 6]), ("FLOOR", [0, 30, 5])):
        assert read(text.replace("EUC", kind), "t.vrp", assume=True).distances[0].tolist() == lengths


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("Type 1\nn 2\nl 6\nu 30\n0 1 1 : h 3 L 9 L0 0\n", "production routing"),
        ("2 3 90\n0 1 1 50 9 9 9 0.1\n1 4 4 5" + " 7" * 20 + "\n", "Coelho"),
        ("Dear Ann,\n\nthe 3 vans come on 4 May.\n", "no table of places"),
    ],
)
def test_what_is_not_read_is_named(text, named):
    assert named in refusal(read, text, "a.txt")


@pytest.mark.parametrize(
    ("columns", "options"),
    [
        ([["start", "", 30, 20], ["max", "", 4000, 900]], {}),
        ([["max", "", 4000, 900]], {"capacity": 100}),
        ([["production", 1, "", ""]], {"periods": 20}),
        ([["start", 0, "", ""], ["max", "", 500, 500]], {}),
        ([["closing", "", 200, 0]], {}),
        ([["max", "", 25, 45]], {"closing_stock": "start"}),
        ([["start", "", 90, 90]], {"closing_stock": "start"}),
        ([["start", "", 0, 0]], {"capacity": 30, "vehicles": 1}),
    ],
)
def test_what_is_assumed_leaves_a_plan(columns, options):
    instance, _ = read_with_notes(with_columns(LIST, *columns), assume=True, **options)
    assert check_feasibility(instance).plan
