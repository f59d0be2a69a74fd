from dataclasses import replace

import pandas as pd
import pytest

import irp
from irp.formats.cells.csv_files import rows_to_csv
from irp.formats.cells.excel_files import rows_to_excel
from irp.formats.demand import demand_rows, load_demand, read_demand
from irp.formats.tables.reading import Reading
from irp.simulation.demand import true_demand
from tests.support import triangle

DEMAND = [[0, 1, 4], [0, 2.5, 5], [0, 3, 0]]
SHAPES = {
    "plain": ("name,demand_1,demand_2,demand_3\nHarbour,1,2.5,3\nMill,4,5,0", ""),
    "any order": ("demand_3,name,demand_1,demand_2\n0,mill,4,5\n3,HARBOUR,1,2.5", ""),
    "continental": ("\ufeffCustomer;Day 1;Day 2;Day 3\r\nHarbour;1;2,5;3\r\nMill;4;5;0\r\n", ""),
    "dates": ("name,2027-03-01,2027-03-02,2027-03-03\nHarbour,1,2.5,3\nMill,4,5,0", ""),
    "numbers": ("id,1,2,3\n1,1,2.5,3\n2,4,5,0", "matched by number"),
    "title and total": ("Sales\nname,Mon,Tue,Wed\nHarbour,1,2.5,3\nMill,4,5,0\nTotal,5,7.5,3", "taken as a total"),
    "a stranger": ("name,Mon,Tue,Wed\nHarbour,1,2.5,3\nInn,1,1,1\nMill,4,5,0", "no place 'Inn'"),
    "another column": ("name,town,Mon,Tue,Wed\nHarbour,A,1,2.5,3\nMill,B,4,5,0", "'town' was not used"),
    "a row a day": ("date,Mill,Harbour\n2027-03-03,0,3\n2027-03-01,4,1\n2027-03-02,5,2.5", ""),
    "newest first": ("Sold on,Harbour,Mill\n3 Mar 2027,3,0\n2 Mar 2027,2.5,5\n1 Mar 2027,1,4", ""),
    "a sum below": ("date,Harbour,Mill\n20270301,1,4\n20270302,2.5,5\n20270303,3,0\n,6.5,9", "taken as a total"),
    "by the hour": (
        "time,Harbour,Mill\n2027-03-01 08:00,1,3\n2027-03-01T17:30:00Z,0,1\n2027-03-02 08:00,2.5,5\n"
        "2027-03-03 08:00,3,0",
        "added up",
    ),
    "a split date": (
        "year,month,day,name,demand\n2026,12,31,Harbour,1\n2026,12,31,Mill,4\n2027,1,1,Harbour,2.5\n2027,1,1,Mill,5\n"
        "2027,1,2,Harbour,3\n2027,1,2,Mill,0",
        "",
    ),
    "own headings": (
        "Weekday,Day,Who,Kg\nMon,1/3/27,Harbour,1\nMon,1/3/27,Mill,4\nTue,2/3/27,Harbour,2.5\nTue,2/3/27,Mill,5\n"
        "Wed,3/3/27,Harbour,3",
        "'Kg' was taken as the demand",
    ),
    "a pivot": ("store,Harbour,Mill\ndate,,\n2027-03-02,2.5,5\n2027-03-01,1,4\n2027-03-03,3,0", "Line 2 was ignored"),
    "numbered customers": ("date,1,2\n2027-03-01,1,4\n2027-03-02,2.5,5\n2027-03-03,3,0", "matched by number"),
    "weeks, one moved": ("date,Harbour,Mill\n2027-03-01,1,4\n2027-03-09,2.5,5\n2027-03-15,3,0", "one day"),
    "bare days": ("Harbour,Mill\n1,4\n2.5,5\n3,0", ""),
    "a row a sale": (
        "day,customer,quantity\n1,Harbour,1\n1,Mill,4\n2,Harbour,2\n2,Harbour,0.5\n2,Mill,5\n3,Harbour,3",
        "added up: 1 such amount. A customer with no row for a day had no demand on it: 1 such day",
    ),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_the_shapes_that_people_keep(shape):
    (text, note), notes = SHAPES[shape], (reading := Reading()).notes
    assert read_demand(text.encode(), triangle(), reading).tolist() == DEMAND
    assert note in " ".join(notes)
    assert bool(note) == bool(notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("hello", "no header with columns such as 'name'"),
        ("name,demand\nHarbour,1\nMill,2", "the header has no column 'period'"),
        ("name,demand_1\nHarbor,1\nMill,2", "no row for 'Harbour'. It has 'Harbor'"),
        ("name,demand_1\nHarbour,1\nMill,2\nMill,3", "Line 4: 'Mill' already has a row"),
        ("name,demand_1,demand_2\nHarbour,1,-2\nMill,2,1", "Line 2, column 'demand_2': .* at least 0, not -2"),
        ("name,demand_1,demand_2\nHarbour,,2\nMill,2,1", "Line 2, column 'demand_1': .* missing"),
        ("name,demand_1,demand_2\nHarbour,lots,2\nMill,2,1", "not 'lots'"),
        ("name,demand_1,demand_3\nHarbour,1,2\nMill,2,1", "skips from 'demand_1' to 'demand_3'"),
        ("day,Harbour,Mil\n1,1,1", "no column for 'Mill'. It has 'Mil'"),
        ("day,name,demand\nsoon,Harbour,1\n1,Mill,1", "'soon' is no day"),
        ("date,Harbour,Mill", "no rows of demand"),
        ("date,name,demand\n2027-03-01,Harbour,1\n2027-03-01,Mill,1\n2027-03-02,Mill,n/a", "Line 4, .* not 'n/a'"),
        ("date,Harbour,Mill\n2027-03-03,1,1\n2027-13-02,1,1\n2027-03-01,1,1", "Line 3, .*'2027-13-02' is no day"),
        ("date,Harbour,Mill\n2027-03-01,1,1\n2072-03-02,1,1\n2027-03-03,1,1", "to '2072-03-02', so a day is missing"),
        ("date,Harbour,Mill\n2027-03-01,1,1\n2027-03-02,1,1\n,5,5", "Line 4, .*'' is no day"),
        ("date,Harbour,Mill\n2027-03-01,1,1\n2027-03-01,1,1", "Line 3: the day '2027-03-01' already has a row"),
        ("weekday,name,demand\nMon,Mill,1\nMon,Harbour,1\nTue,Mill,1\nMon,Mill,2", "come round again"),
        ("day,name,demand\n1,Mill,1\n1,Harbour,1\n2,Mill,1\n1,Mill,2", "come round again"),
        ("day,name,demand\n30,Mill,1\n31,Harbour,1\n1,Mill,1", "skips from '1' to '30'"),
        ("day,Harbour,Mill\nThu,1,1\nWed,1,1\nTue,1,1\nMon,1,1", "run backwards"),
        ("month,day,name,demand\n1,31,Mill,1\n2,1,Harbour,1", "needs the month and the year"),
    ],
)
def test_faults_are_named(text, message):
    with pytest.raises(irp.InputError, match=message):
        read_demand(text.encode(), triangle(), Reading())


@pytest.mark.parametrize("names", [("Shop", "Shop"), ("=1+1", "Café, Ltd"), ("2", "1"), ("Total", "May")])
def test_a_year_that_we_write_reads_back(names):
    customers = tuple(replace(c, name=name) for c, name in zip(triangle().customers, names, strict=True))
    instance = triangle(customers=customers)
    demand = true_demand(instance, 365, 0.3, 1)
    rows = demand_rows(instance, demand)
    for data in (rows_to_csv(rows), rows_to_excel({"Demand": rows})):
        assert (read_demand(data, instance, reading := Reading()) == demand).all()
        assert reading.notes == []


def test_a_date_on_which_nothing_was_sold_stays_a_day_but_weeks_are_not_filled():
    def read(second):
        text = f"date,name,demand\n2027-03-01,Harbour,1\n{second},Mill,2"
        return read_demand(text.encode(), triangle(), Reading()).tolist()

    assert read("2027-03-03") == [[0, 1, 0], [0, 0, 0], [0, 0, 2]]
    assert read("2027-03-08") == [[0, 1, 0], [0, 0, 2]]


def test_a_fortnight_does_not_fold_into_its_weekdays():
    days = pd.date_range("2027-03-01", periods=14)
    rows = [[f"{day:%A}", name, f"{day:%F}", day.day] for day in days for name in ("Mill", "Harbour")]
    data = rows_to_csv([["Weekday", "name", "Order date", "demand"], *rows])
    assert read_demand(data, triangle(), Reading())[:, 1].tolist() == list(range(1, 15))


@pytest.mark.parametrize("style", ["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y"])
def test_a_whole_year_shows_whether_the_day_comes_first(style):
    days = pd.date_range("2027-01-01", periods=365)
    data = rows_to_csv([["date", "Harbour", "Mill"], *([day.strftime(style), i, 0] for i, day in enumerate(days))])
    assert read_demand(data, triangle(), Reading())[:, 1].tolist() == list(range(365))


def test_of_more_than_a_year_the_first_is_taken():
    text, reading = "Harbour,Mill\n" + "".join(f"{day},1\n" for day in range(400)), Reading()
    assert read_demand(text.encode(), triangle(), reading)[:, 1].tolist() == list(range(365))
    assert "400 days" in reading.notes[0]


def test_python_takes_a_mapping_or_a_dataframe():
    columns = {"Harbour": [1, 2.5, 3], "Mill": [4, 5, 0]}
    wide = pd.DataFrame(columns, index=["demand_1", "demand_2", "demand_3"]).T.rename_axis("name")
    dated = pd.DataFrame(columns, index=pd.date_range("2027-03-01", periods=3, name="date"))
    for source in (columns, pd.DataFrame(columns), wide, wide.reset_index(), dated):
        assert load_demand(source, triangle()).tolist() == DEMAND
