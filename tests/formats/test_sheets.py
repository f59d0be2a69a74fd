"""Sheets as people keep them read like the clean table, and whatever is left out is said."""

import datetime
from dataclasses import replace

import pytest

import irp
from tests.formats.support import LONG, TABLE, excel, named, read_with_notes, refusal
from tests.support import triangle

SETTINGS = "periods,3\ncapacity,80\nvehicles,2\n"
CLEAN = SETTINGS + TABLE
CUSTOMERS = TABLE.replace("Supplier,0,0,100,,,,0.1,30\n", "")
HEADER = TABLE.splitlines()[0].split(",")
SUPPLIER = ["Supplier", 0, 0, 100, None, None, None, 0.1, 30]
HARBOUR = ["Harbour", 3, 0, 10, 30, 0, 10, 0.2]
MILL = ["Mill", 3, 4, 40, 60, 5, 20, 0.05]
ABOVE = [["periods", 3], ["capacity", 80], ["vehicles", 2]]
ROWS = [*ABOVE, HEADER, SUPPLIER, HARBOUR, MILL]


def varying(vehicles=1):
    harbour, mill = triangle().customers
    customers = replace(harbour, demand=(10, 11, 12)), replace(mill, demand=(20, 21, 22))
    return triangle(customers=customers, vehicles=vehicles)


def wide(headings):
    return (
        f"capacity,80\nvehicles,1\nname,x,y,start,max,min,{headings},holding,production\n"
        "Supplier,0,0,100,,,,,,0.1,30\nHarbour,3,0,10,30,0,10,11,12,0.2,\nMill,3,4,40,60,5,20,21,22,0.05,\n"
    )


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        "Periods: 3\nCapacity = 80\nVehicles:,2\n" + TABLE,
        "Days,3\nTruck capacity (kg),80\nNumber of vans,2\n" + TABLE,
        "Planning horizon: 3 days\nPayload 80\nFleet size,2\n" + TABLE,
        "Periods,3,Capacity,80,Trucks,2\n" + TABLE,
        "Days,Vehicle capacity,Trucks\n3,80,2\n\n" + TABLE,
        "Delivery policy: order-up-to\n" + CLEAN,
        TABLE + SETTINGS,
        "periods,3\n" + TABLE + "\nperiods,3\n# Vehicles: 2\nCapacity,80",
        "\n".join(map(",,".join, zip(TABLE.splitlines(), ["Days,3", "Capacity,80", "Trucks,2", ","], strict=True))),
        CLEAN.replace(",,,,", ",NaN,N/A,#N/A,").replace("5,\n", "5,nan\n"),
        CLEAN.replace(",0.", ",$0."),
        CLEAN.replace(",", ";").replace("0.1", "0,10 €").replace("0.2", "0,2€").replace("0.05", "€ 0,05"),
        CLEAN.replace(",0.", ",EUR 0.").replace("0,10,0", "0,10 kg,0").replace(",20,", ",20kg,"),
        SETTINGS + "name,x,y,start,holding,production\nSupplier,0,0,100,0.1,30\n\n" + CUSTOMERS,
        SETTINGS + "Depot x,0\nDepot y,0\nDepot start,100\nDepot holding cost,0.1\nProduction,30\n" + CUSTOMERS,
        excel(A=ROWS),
        excel(Settings=ABOVE, Places=ROWS[3:]),
        excel(Places=ROWS[3:], Fleet=[["Days", "Trucks", "Truck capacity"], [3, 2, 80]]),
        excel(
            A=[*ABOVE, HEADER[:-1], HARBOUR, MILL], B=[[*HEADER[:4], *HEADER[-2:]], ["Supplier", 0, 0, 100, 0.1, 30]]
        ),
        excel(
            Depot=[["X", 0], ["Y", 0], ["Start", 100], ["Holding", 0.1], ["Production", 30]],
            B=[*ABOVE, HEADER, HARBOUR, MILL],
        ),
        excel(West=ROWS[:-1], East=[HEADER[:-1][::-1], MILL[::-1]]),
        excel(West=ROWS[:-1], East=[HEADER, SUPPLIER, MILL]),
        excel(
            Sites=[*ABOVE, *(row[:3] for row in ROWS[3:])],
            Stock=[[row[0], *row[3:]] for row in (HEADER, MILL, SUPPLIER, HARBOUR)],
        ),
        excel(A=[["Periods: 3"], *ROWS[1:]], merged=["A1:I1"]),
        excel(
            A=[*ABOVE, ["name", "Position", None, "Stock", None, None, *HEADER[6:]], [None, *HEADER[1:6]], *ROWS[4:]],
            merged=["A4:A5", "B4:C4", "D4:F4", "G4:G5", "H4:H5", "I4:I5"],
        ),
    ],
    ids=lambda _: "",
)
def test_these_read_like_the_clean_table_and_need_no_note(content):
    assert read_with_notes(content) == (triangle(vehicles=2), [])


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (CLEAN.replace("min", "Reserve"), "The column 'Reserve' was taken as the minimum."),
        (CLEAN + "Total,,,150,90,5,30,,\n", "Line 8, 'Total, 150, 90, 5, 30', was taken as a total, and ignored."),
        (CLEAN + "Subtotal north,,,,,,30,,\n", "Line 8, 'Subtotal north, 30', was taken as a total, and ignored."),
        (
            CLEAN + "TOTAL,6,4,150,90,5,30,0.35,30\n",
            "Line 8, 'TOTAL, 6, 4, 150, 90, 5, 30, 0.35, 30', was taken as a total, and ignored.",
        ),
        (CLEAN + ",,,150,90,5,30,,\n", "Line 8, '150, 90, 5, 30', was taken as a total, and ignored."),
        (CLEAN + "Checked by Ann\n", "Line 8 was ignored: 'Checked by Ann'."),
        (CLEAN + "\nCounted on 3 March, 2024\n", "Line 9 was ignored: 'Counted on 3 March, 2024'."),
        (CLEAN.replace("Mill", "North,,,,,,,,\nMill"), "Line 7 was ignored: 'North'."),
        (CLEAN + "# Yard,9,9,1,4,0,1,0.2,\n", "Line 8, '# Yard', is commented out, and was ignored."),
        ("Drivers,4\n" + CLEAN, "Line 1 was ignored: 'Drivers, 4'."),
        ("# Lkw: 4\n# A comment\n" + CLEAN, "Line 1 was ignored: '# Lkw: 4'."),
        ("Horizon: 2 weeks\n" + CLEAN, "Line 1 was ignored: 'Horizon: 2 weeks'."),
        (CLEAN.replace("80", "80 t"), "Line 2: '80 t' was read as 80. No unit is converted."),
        (
            CLEAN.replace("100,,", "100,500,"),
            "A supplier has no such amount, so the supplier's maximum, 500, was not used.",
        ),
        (CLEAN.replace("30,0,10", "30,,10"), "No minimum stock is given for 'Harbour', so it is 0."),
        (
            CLEAN.replace("max", "max (pallets)").replace("demand", "demand [kg]"),
            "No unit is converted, although 'max (pallets)' is in pallet and 'demand [kg]' is in kg.",
        ),
        (
            CLEAN.replace("vehicles,2\n", "").replace("production", "production,Trucks").replace("0.1,30", "0.1,30,2"),
            "The column 'Trucks' was taken as the setting 'vehicles'.",
        ),
        (
            excel(A=ROWS, Staff=[["name", "phone"], ["Ann", 1]]),
            "The sheet 'Staff' was ignored: it adds no place or setting.",
        ),
        (
            excel(A=ROWS, Leads=[HEADER[:3], ["Yard", 1, 1]]),
            "The sheet 'Leads' was ignored: it adds no place or setting.",
        ),
        (excel(A=ROWS, Help=[["capacity", "Of one van"]]), "Row 1 of 'Help' was ignored: 'capacity, Of one van'."),
        (excel(A=ROWS, Old=ROWS, hidden=["Old"]), "The sheet 'Old' is hidden, and was ignored."),
        (excel(A=ROWS, merged=["B6:B7"]), "Merged cells each count as having the number that they show: B6:B7."),
    ],
    ids=lambda _: "",
)
def test_these_read_like_the_clean_table_with_a_note(content, note):
    assert read_with_notes(content) == (triangle(vehicles=2), [note])


def test_defaults_are_noted():
    table = "name,X (longitude),Y (latitude),start,max,demand,holding,production\nS,10,0,9,,,0,5\nA,10,1,2,9,4,0,"
    instance, notes = read_with_notes(table, periods=2, capacity=9)
    assert instance.distances[0, 1] == pytest.approx(111.195, abs=0.001)
    assert notes == [
        "The cost per km is not given, so it is 1.",
        "No minimum stock is given for the customers, so it is 0.",
        "The number of vehicles is not given, so it is 1.",
    ]


@pytest.mark.parametrize("name", ["Total", "Total Station", "Trucks", "Depot Road Stores", "#1 Main Street"])
def test_a_customer_may_be_called_like_something_else(name):
    assert read_with_notes(CLEAN.replace("Harbour", name))[0] == named(name).replace(vehicles=2)


def test_python_gets_each_note_as_a_warning_on_its_own_line(tmp_path):
    (tmp_path / "shops.csv").write_text(CLEAN + "Checked by Ann")
    with pytest.warns(irp.InputWarning, match="shops.csv: Line 8 was ignored") as caught:
        irp.load_instance(tmp_path / "shops.csv")
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    "headings",
    [
        "Demand (day 1),Demand (day 2),Demand (day 3)",
        "demand_0,demand_1,demand_2",
        "Day 1 demand (kg),Day 2 demand (kg),Day 3 demand (kg)",
        "demand_1,demand_2,demnad_3",
        "1,2,3",
        "Week 52,Week 53,Week 1",
        "Mon,Tues,Wednesday",
        "Sat,Sun,Mon",
        "Demand Dec,Demand Jan,Demand Feb",
        "2025-02-28,2025-03-01,2025-03-02",
        "28/02/2025,01/03/2025,02/03/2025",
        "2/28/25,3/1/25,3/2/25",
        "Wed 31 Dec,Thu 1 Jan,Fri 2 Jan",
        "30.6.,1.7.,2.7.",
    ],
)
def test_demand_by_period_under_any_headings(headings):
    instance, notes = read_with_notes(wide(headings))
    assert instance.replace(period_names=()) == varying()
    assert not any("skips" in note for note in notes)


def test_dates_that_excel_holds_are_put_in_order_and_a_gap_is_noted():
    days = [datetime.date(2025, 3, day) for day in (10, 6, 7)]
    rows = [["capacity", 80], [*HEADER[:6], *days, *HEADER[7:]], [*SUPPLIER[:6], None, None, *SUPPLIER[6:]]]
    rows += [[*HARBOUR[:6], 12, 10, 11, 0.2], [*MILL[:6], 22, 20, 21, 0.05]]
    instance, notes = read_with_notes(excel(A=rows))
    assert instance == varying().replace(period_names="2025-03-06, 2025-03-07, 2025-03-10")
    assert "The demand skips from '2025-03-07' to '2025-03-10'. They count as periods that follow each other." in notes


def test_a_header_of_two_rows_saved_as_csv():
    lines = wide("Demand,,").splitlines()
    assert read_with_notes("\n".join([*lines[:3], ",,,,,,1,2,3,,", *lines[3:]])) == (varying(), [])


@pytest.mark.parametrize(
    "content",
    [
        LONG,
        LONG.replace("Harbour,3,0,10,30,0,Wed,12", "HARBOUR.,3,0,10,30,0,Wed,１２"),
        LONG.replace("Mon", "0").replace("Tue", "1").replace("Wed", "2"),
        LONG.replace("Mon", "2025-01-09").replace("Tue", "2025-01-10").replace("Wed", "2025-01-11"),
        wide("day,demand").split("Supplier")[0] + "Supplier,0,0,100,,,,,0.1,30\n"
        "Harbour,3,0,10,30,0,3,12,0.2,\n,,,,,,1,10,,\n,,,,,,2,11,,\nMill,3,4,40,60,5,1,20,0.05,\n,,,,,,2,21,,\n,,,,,,3,22,,",
        excel(
            Places=[["capacity", 80], ["vehicles", 1], *([*row[:6], *row[7:]] for row in ROWS[3:])],
            Orders=[["Customer", "Period", "Demand"]]
            + [[name, t + 1, first + t] for t in range(3) for name, first in (("Mill", 20), ("Harbour", 10))],
        ),
    ],
    ids=lambda _: "",
)
def test_demand_with_a_row_for_each_customer_and_period(content):
    instance, notes = read_with_notes(content)
    assert (instance.replace(period_names=()), notes) == (varying(), [])


def test_a_period_without_a_row_has_no_demand_and_a_note():
    instance, notes = read_with_notes(LONG.replace("Mill,3,4,40,60,5,Tue,21,0.05,\n", ""))
    assert instance.customers[1].demand == (20, 0, 22)
    assert notes == ["Some periods have no row for 'Mill': the demand there is 0."]


def test_a_day_that_is_no_period_is_another_column():
    table = CLEAN.replace("production", "production,Day").replace("0.2,", "0.2,,Mon").replace("0.05,", "0.05,,Tue")
    instance, _ = read_with_notes(table)
    assert (instance, instance.customers[1].details) == (triangle(vehicles=2), {"Day": "Tue"})


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (CLEAN + "Trucks,3", "Line 8: the setting 'Trucks' has more than one value."),
        (CLEAN.replace("capacity,80", "Capacity: 1,200"), "Line 2: the setting 'Capacity: 1' has more than one value."),
        (CLEAN.replace("0.2", "$0.2").replace("0.05", "€0.05"), "Line 7, column 'holding': the unit is '€' here"),
        (CLEAN.replace("0.2", "2%"), "Line 6, column 'holding': the value must be a number, not '2%'."),
        (CLEAN.replace(",20,", ",2k,"), "Line 7, column 'demand': the value must be a number, not '2k'."),
        (CLEAN.replace("max", "max (t)").replace("demand", "demand [kg]"), "No unit is converted, so use only one"),
        (CLEAN.replace("start", "Stock (%)"), "The column 'Stock (%)' is a percentage and 'max' is not"),
        (CLEAN.replace(",10,30", ",10%,30").replace(",40,", ",40 %,"), "The column 'start' is a percentage"),
        (CLEAN.replace("min", "Safety stock (days)"), "The column 'Safety stock (days)' is in days"),
        (CLEAN + "Yard,9", "Line 8, column 'y': the value must be a number, but it is missing."),
        (wide("demand_1,demand_2,demand_4"), "The periods of the demand must be numbered from 0 or 1 without gaps"),
        (wide("Mon,Tue,3"), "The periods of the demand are named in two ways, as in 'Mon' and '3'."),
        (wide("1/2/25,2/1/25,2/2/25"), "The date '1/2/25' could start with the day or the month"),
        (LONG.replace("Wed,12", "Tue,12"), "Line 9: 'Harbour' already has a demand for 'Tue'."),
        (LONG.replace("60,5,Wed", "70,5,Wed"), "Line 10, column 'max': the maximum of 'Mill' is 70, but 60 in another"),
        (LONG.replace("Wed,12", "soon,12"), "Line 9, column 'day': 'soon' is not a number, a weekday or a date."),
        (excel(A=ROWS[:-1], B=[HEADER[:-2], MILL[:-1]]), "Row 1 of 'B': the header has no column 'holding'."),
        (
            excel(A=[row[:5] + row[6:] for row in ROWS], B=[["name", "min"], ["Mil", 5]]),
            "Cell A2 of 'B', column 'name': the file has no place with a position called 'Mil'.",
        ),
    ],
    ids=lambda _: "",
)
def test_what_is_ambiguous_is_refused_with_its_cause(content, expected):
    assert refusal(read_with_notes, content).startswith(expected)


def test_a_remark_down_a_column_does_not_make_the_setting_above_part_of_the_header():
    rows = [[*row[:2], "checked", *row[2:]] for row in (line.split(",") for line in f"vehicles,2\n{TABLE}".split())]
    assert read_with_notes(excel(Sheet=rows), "a.xlsx", periods=3, capacity=80)[0].vehicles == 2
