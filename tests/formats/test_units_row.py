"""A row of units under the header counts as units in the headings do."""

import pytest

from irp.formats.tables.reading import Question
from tests.formats.support import TABLE, excel, read, read_with_notes, refusal
from tests.support import triangle

HEADER, *ROWS = TABLE.splitlines()


def table(units, header=HEADER):
    return "\n".join([header, units, *ROWS])


@pytest.mark.parametrize(
    "units", [",km,km,kg,kg,kg,kg/day,€/kg,kg", "-,-,-,(l),(litres),[L],l per day,,in l", "#,,,t,t"]
)
def test_one_measure_is_read_with_a_note_on_the_row(units):
    instance, notes = read_with_notes(table(units), periods=3, capacity=80, vehicles=1)
    assert instance == triangle()
    assert [note.split(",")[0] for note in notes] == ["Line 2"]


@pytest.mark.parametrize(
    ("units", "named"),
    [
        (",,,t,t,t,kg,,t", ["start (t)", "demand (kg)"]),
        (",,,[m3],[m3],[m3],[litres/day],,", ["start (m3)", "demand (litres/day)"]),
        (",,,%,l,l,l,,l", ["start (%)", "max (l)"]),
        (",,,,,days,,,", ["min (days)", "start"]),
    ],
)
@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_two_measures_are_refused(units, named, suffix):
    rows = [line.split(",") for line in table(units).splitlines()]
    message = refusal(read, excel(Places=rows) if suffix == ".xlsx" else table(units), f"a{suffix}")
    assert all(repr(column) in message for column in named)


def test_the_fleets_row_of_units_counts_too():
    places = [line.split(",") for line in table(",,,kg,kg,kg,kg,,kg").splitlines()]
    book = excel(Places=places, Fleet=[["Truck", "Payload"], ["", "t"], ["A", 8], ["B", 8]])
    assert "'Payload (t)'" in refusal(read_with_notes, book, "a.xlsx", periods=3)


def test_a_yearly_amount_is_asked_about():
    with pytest.raises(Question) as caught:
        read(table(",,,,,,per year,,"))
    assert (caught.value.key, caught.value.options) == ("demand", ["demand"])


def test_degrees_west_are_negative():
    assert read(table(",°W,°N", HEADER.replace("x,y", "lon,lat"))).x.tolist() == [0, -3, -3]


def test_a_name_that_looks_like_a_unit_is_not_one():
    assert read_with_notes(table("Cases"), periods=3, capacity=80, vehicles=1)[1] == ["Line 2 was ignored: 'Cases'."]
