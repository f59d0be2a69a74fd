"""Vehicles, times and closed days, from sheets as people keep them."""

from contextlib import suppress
from dataclasses import replace
from datetime import time, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from irp.formats import instance_bytes, load_instance
from irp.formats.cells.durations import minutes_of
from irp.formats.instances.road_sheets import MatrixFile
from irp.model import InputError, VehicleKind
from tests.formats.support import AWKWARD_NAMES, DAT, FIXTURES, LIST, TABLE, VRP, excel, read, read_with_notes, refusal
from tests.support import one_way, random_instance, triangle, with_fleet

VAN = VehicleKind(name="Van", capacity=40, count=2, fixed_cost=30, cost_factor=0.5, shift=510, trips=2)
LORRY = VehicleKind(name="Lorry", capacity=90, fixed_cost=75, cost_factor=1.25, shift=480)
FLEET = "Vehicle,Count,Capacity,Fixed cost,Cost factor,Shift,Trips\nVan,2,40,30,0.5,8:30,2\nLorry,1,90,75,1.25,8:00,\n"
MINUTES = [[0, 5, 9], [6, 0, 7], [9, 8, 0]]


def cells(text):
    return [line.split(",") for line in text.splitlines()]


def table(*columns):
    """Each column is its heading and its three cells."""
    added = (",".join(f'"{cell}"' for cell in row) for row in zip(*columns, strict=True))
    return "".join(f"{line},{more}\n" for line, more in zip(TABLE.splitlines(), added, strict=True))


def file(text):
    return MatrixFile("more.csv", text.encode())


def fleet_of(content, **options):
    return read(content, **{"capacity": None} | options).fleet


def notes_on(content, **options):
    return " ".join(read_with_notes(content, **{"periods": 3, "capacity": 80} | options)[1])


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        *[(text, 90) for text in ("90", "90 min", "90 mins.", "1.5 h", "1,5 hours", "1:30", "01:30:00", "1:30 h")],
        *[(text, 90) for text in ("1h30", "1 h 30 min", "1 hr 30m", "5400 s", "6:00-7:30", "23:00 to 0:30")],
        ("\uff19\uff10", 90),
        ("11:00 am - 12:30 pm", 90),
        ("1 day, 0:00:00", 1440),
    ],
)
def test_lengths_of_time(text, minutes):
    assert minutes_of(text, "It") == minutes


@pytest.mark.parametrize(
    "content",
    [
        TABLE + "\n" + FLEET,
        TABLE + FLEET,
        FLEET + "\nUpdated,2027\n" + TABLE,
        "Our vans\n" + FLEET.replace("Vehicle", "Name") + "Total,3,130\n\nCustomers\n" + TABLE,
        (TABLE + FLEET).replace("\n", "\n\n").replace(",", ";").replace(".", ","),
        "".join(f"{a},,{b}\n" for a, b in zip(TABLE.splitlines(), [*FLEET.splitlines(), ""], strict=True)),
        excel(Fleet=cells(FLEET), Places=cells(TABLE)),
        excel(Places=cells(TABLE), Sheet2=[["Spring"], *cells(FLEET)]),
    ],
    ids=range(8),
)
def test_a_table_of_vehicles_may_stand_anywhere(content):
    assert read(content, capacity=None) == triangle(fleet=(VAN, LORRY))


@pytest.mark.parametrize(("content", "name"), [(TABLE, "a.csv"), (DAT, "a.dat"), (VRP, "a.vrp")], ids=range(3))
@pytest.mark.parametrize("fleet", [file(FLEET), file(TABLE + FLEET), [VAN, LORRY]])
def test_or_be_given_with_any_instance(content, name, fleet):
    assert fleet_of(content, filename=name, fleet=fleet, assume=True) == (VAN, LORRY)


@pytest.mark.parametrize(
    "shifts",
    [
        [["Shift (h)"], [8.5], [8]],
        [["Shift"], [8.5], [8]],
        [["Shift"], [510], [480]],
        [["Max hours"], ["8h30"], ["8 h"]],
        [["shift_min"], [510], [480]],
        [["Working time"], [time(8, 30)], [timedelta(hours=8)]],
        [["Shift"], ["06:00-14:30"], ["22:00-06:00"]],
        [["Start", "End"], [time(6), time(14, 30)], [7, 15]],
    ],
)
def test_a_shift_as_people_write_it(shifts):
    rows = [[*row, *shift] for row, shift in zip(cells("Van,Payload\nA,40\nB,90"), shifts, strict=True)]
    assert [kind.shift for kind in fleet_of(excel(Places=cells(TABLE), Vans=rows))] == [510, 480]


@pytest.mark.parametrize("heading", ["Cost per km", "Cost (€/km)", "EUR/km"])
@pytest.mark.parametrize("general", [None, 2])
def test_a_vehicles_cost_per_km_is_what_it_pays(heading, general):
    content = TABLE.replace("x,y", "lon,lat") + f"Truck,Capacity,{heading},€/day\nA,40,0.45,20\nB,90,€1.2,35\n"
    instance = read(content.replace("€1.2", "1.2"), capacity=None, cost_per_km=general)
    assert [(k.cost_factor * instance.cost_per_km, k.fixed_cost) for k in instance.fleet] == [(0.45, 20), (1.2, 35)]


def test_rows_become_kinds():
    rows = "Type,Capacity,Available,Trips\nVan,40,1,\nVan,40,2,\nVan,50,1,\nOld,60,0,\n7,90,1,2\n"
    kinds = [(kind.name, kind.count, kind.capacity) for kind in fleet_of(TABLE + rows)]
    assert kinds == [("Van A", 3, 40), ("Van B", 1, 50), ("Vehicle 7", 1, 90)]


def test_a_setting_fills_the_gaps_and_an_option_overrides():
    content = "Shift: 6 h\nTrips per day: 3\nVehicles: 9\n" + TABLE + FLEET.replace("8:00", "")
    assert [(kind.shift, kind.trips) for kind in fleet_of(content)] == [(510, 2), (360, 3)]
    assert {(kind.shift, kind.capacity) for kind in fleet_of(content, shift="7:30", capacity=70)} == {(450, 70)}
    assert "takes the place of the file's vehicles 9" in notes_on(content, capacity=None)
    assert read(TABLE + FLEET, vehicles=1) == triangle()
    assert "several kinds, Van and Lorry" in refusal(fleet_of, TABLE + FLEET, vehicles=5)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Van,2,40", "Van,2,", "Line 6, column 'Capacity': the value must be a number, but it is missing."),
        ("Van,2,", "Van,2.5,", "Line 6, column 'Count': the number of Van must be a whole number"),
        ("8:30", "long", "Line 6, column 'Shift': the shift must be a length of time"),
        ("0.5", "0,5", "Line 6: there are 8 cells under 7 headings"),
        ("Fixed cost", "Fixed cost (year)", "The table of vehicles is unclear"),
        ("Van,2,", "Van,50,", "Line 5: a fleet may have at most 50 vehicles"),
    ],
)
def test_a_fault_in_it_is_named(old, new, message):
    assert refusal(fleet_of, TABLE + FLEET.replace(old, new)).startswith(message)


@pytest.mark.parametrize("rows", [51, 6000])
def test_too_many_vehicles_are_refused(rows):
    assert "at most 50 vehicles" in refusal(fleet_of, TABLE + "Van,Capacity\n" + "A,9\n" * rows)


def test_tanks_with_the_truck_that_fills_them_are_no_fleet():
    places = [[*row[:4], *row[5:]] for row in cells(TABLE)]
    book = excel(Places=places, Tanks=cells("Customer,Capacity,Truck\nHarbour,30,A\nMill,60,B"))
    assert read(book) == triangle()


@pytest.mark.parametrize(
    "column",
    [
        ["Closed on", "Sun", "Sat, Sun", ""],
        ["Closed", "sunday", "Weekends", "no"],
        ["Days closed", "3", "2-3", "-"],
        ["Open on", "Mon-Sat", "Weekdays", "daily"],
        ["Open", "Mon to Sat", "Mon-Fri 8:00-17:00", ""],
        ["Delivery days", "1, 2", "1", "1-3"],
    ],
)
@pytest.mark.parametrize("first", ["Fri", "2027-03-05"])
def test_closed_days_as_people_write_them(column, first):
    closed = read(table(column), period_names=first).closed
    assert closed.T.tolist() == [[False, False, True], [False, True, True], [False] * 3]


@pytest.mark.parametrize(
    "line", ["Closed on: Tue, Wed", "Depot closed,Tue,Wed", 'Working days,"Thu-Mon"', "Closed: 2, 3"]
)
def test_a_line_closes_the_supplier(line):
    assert read(f"{line}\n{TABLE}").closed[:, 0].tolist() == [False, True, True]


def test_a_number_of_days_is_asked_about():
    assert "may count days" in refusal(read, table(["Days open", 3, 2, 3]))


def test_a_table_of_vehicles_ends_at_the_next_table():
    instance = read(TABLE + FLEET + "Name,Unloading,Closed on\nMill,10,2\n", capacity=None)
    assert (instance.fleet, instance.customers[1].closed) == ((VAN, LORRY), (2,))


def test_periods_without_names_start_on_a_monday_and_say_so():
    assert "the first is a Monday" in notes_on(table(["Closed on", "", "Tue", ""]))


def test_holidays_outside_the_plan_do_not_matter():
    instance = read(table(["Closed on", "2027-03-06, 2027-12-25", "", ""]), period_names="2027-03-05")
    assert instance.supplier.closed == (2,)


def test_a_day_that_is_none_is_named_with_its_line():
    message = refusal(read, table(["Closed on", "Sun", "Sta", "Mon"]))
    assert message.startswith("Line 3, column 'Closed on': Harbour is closed on 'Sta'")


@pytest.mark.parametrize(
    "content",
    [
        table(["Unloading (min)", 30, 15, 6]),
        table(["Service time (h)", 0.5, 0.25, 0.1]),
        table(["Unloading", "0:30", "15 min", "360 s"]),
        table(["Unloading (min)", "", 15, 6], ["Loading (min)", 30, "", ""]),
        "Loading time: 0:30\nUnloading (min),6\n" + table(["Time per stop", "", 15, ""]),
    ],
    ids=range(5),
)
def test_times_at_the_places(content):
    assert read(content).service.tolist() == [30, 15, 6]


@pytest.mark.parametrize(
    "content",
    [
        table(["Service", "", "Gold", "Basic"], ["Closed", "", "yes", "no"]),
        table(["Open", "", "yes", "no"]),
        table(["Open", "", 1, 2], ["Closed", "", 3, 3]),
        table(["Unloading (l/min)", "", 400, 300], ["Trips", 2, 2, 2]),
        "Shift: early\nWorking days: 5\nLoading time: 06:00\nClosed: bank holidays\n" + TABLE,
    ],
    ids=range(5),
)
def test_what_only_looks_like_these_is_left_alone(content):
    assert read(content) == triangle()


def test_settings_of_time():
    lines = "Average speed: 50 km/h\nDetour factor: 1.3\nShift (h): 7.5\nFixed cost per day: €40\nCover: 1 day\n"
    assert read(lines + TABLE) == triangle(speed=50, detour=1.3, shift=450, fixed_cost=40, cover=1)
    assert "driving takes no time" in notes_on(TABLE, shift=480)


def square(corner, written=str):
    names = triangle().names
    return [[corner, *names], *([name, *map(written, row)] for name, row in zip(names, MINUTES, strict=True))]


def as_csv(rows):
    return file("\n".join(",".join(map(str, row)) for row in rows))


PAIRS = [[a, b, 2, MINUTES[i][j]] for i, a in enumerate(triangle().names) for j, b in enumerate(triangle().names)]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (excel(Places=cells(TABLE), Durations=square("")), {}),
        (excel(Places=cells(TABLE), **{"Travel time (s)": square("", lambda m: 60 * m)}), {}),
        (excel(Places=cells(TABLE), Other=square("")), {"durations_layout": {"sheet": "Other"}}),
        (TABLE, {"durations": as_csv(square("seconds", lambda m: 60 * m))}),
        (TABLE, {"durations": as_csv(square("", lambda m: f"0:{m:02}"))}),
        (TABLE, {"durations": as_csv([["From", "To", "km", "Minutes"], *PAIRS])}),
        (TABLE, {"distances": as_csv([["From", "To", "km", "Duration (min)"], *PAIRS])}),
    ],
    ids=range(7),
)
def test_a_table_of_durations(content, options):
    assert read(content, **options).durations.tolist() == MINUTES


def test_a_faulty_sheet_of_durations_is_refused_only_if_a_shift_needs_it():
    book = excel(Places=cells(TABLE), Times=square("")[:-1])
    assert "The durations were not used. The table of durations has no row for 'Mill'" in notes_on(book)
    assert "no row for 'Mill'" in refusal(read, book, shift=60)


def test_a_speed_that_is_given_overrides_the_files_durations():
    data = instance_bytes(triangle(duration_matrix=MINUTES), ".json")
    assert read(data, "a.json", speed=60).durations[0].tolist() == [0, 3, 5]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("seed", range(4))
def test_what_we_write_reads_back(suffix, seed):
    instance = with_fleet(random_instance(seed, periods=5), seed).replace(period_names="Thu", closed="Sun", cover=1)
    if suffix == ".xlsx":
        instance = one_way(instance, seed).replace(duration_matrix=instance.durations.round(1), speed=None)
    assert read_with_notes(instance_bytes(instance, suffix), f"a{suffix}")[0] == instance


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_so_do_plain_and_awkwardly_named_kinds(suffix):
    awkward = [replace(LORRY, name=name, shift=8) for name in (*AWKWARD_NAMES, "Total", "Trucks", "# title", "-")]
    for fleet in (awkward, [VehicleKind(name="1", capacity=80)]):
        assert read_with_notes(instance_bytes(triangle(fleet=fleet), suffix), f"a{suffix}")[0].fleet == tuple(fleet)


def test_a_format_that_cannot_hold_them_says_so():
    plain = read(DAT, "a.dat")
    assert "kinds of vehicle" in refusal(instance_bytes, plain.replace(shift=60), ".dat")
    for suffix in (".dat", ".csv"):
        assert "a table of durations" in refusal(instance_bytes, plain.replace(duration_matrix=MINUTES), suffix)


@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
def test_stored_files_of_version_3_open(suffix):
    instance = load_instance(FIXTURES / f"instance-v3{suffix}")
    assert (instance.fleet, instance.durations.tolist()) == ((VAN, LORRY), MINUTES)
    assert (instance.service.tolist(), instance.supplier.closed, instance.cover) == ([20, 10, 10], ("Sun",), 1)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (
            table(["From", "", "8:00", "9:00"], ["Due time", "", 600, 700]),
            "'From' and 'Due time' looks like a time window",
        ),
        (table(["Time window", "", "8-12", "am"]), "looks like a time window"),
        (table(["Product", "", "Diesel", "Petrol"]), "Plans have one product"),
        (table(["Demand petrol", "", 4, 5]), "'Demand petrol' is not delivered"),
        (table(["Depot", "", "North", "South"]), "Plans have one depot"),
        (TABLE + "Yard,9,9,50,,,,0.1,20\n", "'Supplier' is the supplier, and 'Yard' was left out"),
    ],
    ids=range(6),
)
def test_what_plans_do_not_obey_gets_a_note(content, words):
    assert read(content) == triangle()
    assert words in notes_on(content)


def test_of_two_depots_in_a_list_the_one_that_is_not_chosen_is_left_out():
    instance, notes = read_with_notes(LIST + "South depot,5,5,,\n", assume=True, supplier="South depot")
    assert instance.names == ("South depot", "Harbour", "Mill") and "'Warehouse' was left out" in " ".join(notes)


def test_a_row_for_each_product_is_refused_as_that():
    rows = "Name,X,Y,Product,Demand\nDepot,0,0,,\nMill,3,4,Diesel,5\nMill,3,4,Petrol,7\n"
    assert "Plans have one product" in refusal(read, rows, assume=True)


ODD_CELLS = [
    "",
    "0",
    "-1",
    "1e99",
    "2.5",
    "99:99",
    "8:30",
    "-8 h",
    "Sat",
    "Mon-",
    "61",
    "never",
    "daily",
    "Total",
    "# x",
]
ODD_CELLS += ["Capacity", "Vehicle", "Shift", "Start", "End", "Number", "Cost per km", "Open on", "Speed", "2027-02-30"]
WHOLE = cells(
    "Shift,8\nCover,1\n" + table(["Closed on", "Sun", 2, ""], ["Unloading", 9, 5, ""]).replace('"', "") + FLEET
)
SPOTS = [(i, j) for i, row in enumerate(WHOLE) for j in range(len(row))]


@given(st.dictionaries(st.sampled_from(SPOTS), st.sampled_from(ODD_CELLS), max_size=4), st.booleans())
def test_odd_cells_give_an_instance_that_can_be_saved_or_a_refusal(changes, assume):
    rows = [[changes.get((i, j), cell) for j, cell in enumerate(row)] for i, row in enumerate(WHOLE)]
    instance = None
    with suppress(InputError):
        instance = read(as_csv(rows).data, capacity=None, assume=assume)
    assert instance is None or read_with_notes(instance_bytes(instance, ".csv"))[0] == instance
