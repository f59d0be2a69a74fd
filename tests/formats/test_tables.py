import datetime
import io

import openpyxl
import pytest

from irp.formats import instance_bytes, parse_instance, template_bytes
from irp.model import InputError, why_infeasible
from tests.formats.support import AWKWARD_NAMES, TABLE, excel, named, read, read_with_notes, refusal
from tests.support import triangle

HEADER, *LINES = TABLE.splitlines()
ROWS = [
    HEADER.split(","),
    ["Supplier", 0, 0, 100, None, None, None, 0.1, 30],
    ["Harbour", 3, 0, 10, 30, 0, 10, 0.2],
    ["Mill", 3, 4, 40, 60, 5, 20, 0.05],
]
SEMICOLONS = TABLE.replace(",", ";").replace(".", ",")
SYNONYMS = "Customer,X coord,Y,Initial stock,Max. Level,Safety_Stock,Demand (kg),HOLDING COST,Production rate"
BY_PERIOD = "name,x,y,start,max,demand_2,Demand 1,holding,production\nS,0,0,9,,,,0,5\nA,1,1,2,9,4,3,0,\n"


def each_line(change):
    return "\n".join(",".join(change(line.split(","))) for line in TABLE.splitlines())


@pytest.mark.parametrize(
    "text",
    [
        TABLE,
        TABLE.replace("\n", "\r\n"),
        TABLE.replace("\n", "\r"),
        TABLE.replace("\n", "\r\r\n"),
        TABLE.replace(",", "\t"),
        TABLE.replace(",", " | "),
        SEMICOLONS,
        "sep=;\n" + SEMICOLONS,
        SEMICOLONS.replace(";", "\t"),
        TABLE.replace("0.1", '"0,1"').replace("0.2", '"0,2"').replace("0.05", '"0,05"'),
        TABLE.replace(HEADER, SYNONYMS),
        TABLE.replace(HEADER, HEADER.upper()),
        TABLE.replace("start", '"Initial\nstock"'),
        'Our "best" network, 2024\n# name, x and y, then the rest\n\n,,,\n' + TABLE,
        "Policy: deliver before noon\n" + TABLE + "# the end\n",
        "# " + TABLE,
        TABLE.replace("\n", "\n\n,,,,,,,,\n"),
        TABLE.replace("Mill", HEADER + "\nMill"),
        TABLE.replace(",\n", "\n"),
        TABLE.replace(",\n", ",0\n").replace(",,,,", ",0,0,0,"),
        TABLE.replace(",\n", ",-\n").replace(",,,,", ",n/a,,-,"),
        TABLE.replace("30,0,10", "30,,10"),
        "\n".join([HEADER, *LINES[1:], LINES[0]]),
        each_line(lambda cells: cells[::-1]),
        each_line(lambda cells: ["", *cells, "notes", ""]),
        each_line(lambda cells: [*cells, "capacity" if cells[0] == "name" else "999"]),
        each_line(lambda cells: [f' "{cell}" ' for cell in cells]),
    ],
)
@pytest.mark.parametrize("filename", ["Triangle.csv", "Triangle.CSV", "Triangle.txt"])
def test_untidy_tables_read_like_the_clean_one(text, filename):
    assert read(text, filename) == triangle()


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(("Café Müller", each) for each in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        *((name, "cp1252") for name in ("Café Müller", "São João", "L’Œuvre – Tromsø", "Conceição")),
        ("Łódź Śródmieście", "cp1250"),
        ("Магазин на площади", "cp1251"),
        ("Κεντρική αποθήκη", "cp1253"),
        *((name, "cp1254") for name in ("Kadıköy", "Şişli Çarşı")),
        *((name, "cp932") for name in ("さくら商店", "大阪センター")),
        ("Þórshöfn Suður", "cp1252"),
    ],
)
def test_names_survive_each_encoding(name, encoding):
    data = SEMICOLONS.replace("Harbour", name).encode(encoding)
    instance, notes = read_with_notes(data, periods=3, capacity=80, vehicles=1)
    assert instance == named(name)
    assert [encoding in note and name in note for note in notes] == [True] * encoding.startswith("cp")


def test_the_encoding_can_be_given_where_the_bytes_cannot_tell():
    data = TABLE.replace("Harbour", "Plzeň").encode("cp1250")
    assert read(data, encoding="cp1250") == named("Plzeň")
    assert "no text encoding called 'morse'" in refusal(read, data, encoding="morse")
    assert "not valid utf-8" in refusal(read, data, encoding="utf-8")


@pytest.mark.parametrize(
    ("table", "written", "value"),
    [
        (SEMICOLONS, "1.250", 1250),
        (SEMICOLONS, "1,250", 1.25),
        (SEMICOLONS, "1.250,5", 1250.5),
        (SEMICOLONS, "1\u202f250,5", 1250.5),
        (SEMICOLONS, "1,25E+03", 1250),
        (TABLE, "1.250", 1.25),
        (TABLE, '"1,250"', 1250),
        (TABLE, "1'250.5", 1250.5),
    ],
)
def test_the_other_numbers_tell_what_a_mark_means(table, written, value):
    assert read(table.replace("100", written)).supplier.start == value


def test_a_number_that_could_be_either_is_refused():
    whole = SEMICOLONS.replace("0,1", "1").replace("0,2", "2").replace("0,05", "1")
    assert refusal(read, whole.replace("100", "1.250")) == (
        "Line 2, column 'start': the value, '1.250', could be 1.25 or 1250: write 1.2500 or 1250."
    )


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (TABLE, "a,b\n1,2", "Line 1: the header has no column 'x', 'y' or 'demand'."),
        (TABLE, HEADER, "The table has a header but no rows."),
        (TABLE, f"{HEADER}\n{LINES[0]}", "The table has a supplier but no customers."),
        ("holding", "colour", "Line 1: the header has no column 'holding'."),
        ("min", "maximum", "The columns 'max' and 'maximum' could each be the maximum"),
        ("production", "production,lat,lon", "The table has both x, y and lat, lon"),
        ("demand", "demand_2", "The periods of the demand must be numbered from 0 or 1 without gaps, but demand_1"),
        ("0.1,30", "0.1,", "Line 2, column 'production': the value must be a number, but it is missing."),
        (LINES[0], "", "The table has no supplier"),
        ("0.2,", "0.2,5", "Line 3, column 'production': only the supplier may have a production, and it is"),
        ("100,,,", "100,,5,", "Line 2, column 'min': the supplier's minimum, 5, must be left empty."),
        ("Mill", "Harbour", "Line 4, column 'name': the name 'Harbour' is already used on line 3."),
        ("Mill", "Mi\all", "Line 4: the control character '\\x07' was found"),
        ("Mill", "", "Line 4, column 'name': the name is missing."),
        ("Mill", '"Mill', "Line 4: a quotation mark is not closed"),
        ("0.1,30", "0,1,30", "Line 2: there are 10 cells under 9 headings, perhaps from a decimal comma"),
        (",20,0.05,", "", "Line 4, column 'demand': the value must be a number, but it is missing."),
        ("5,20", "5,lots", "Line 4, column 'demand': the value must be a number, not 'lots'."),
        ("5,20", "5,NaN", "Line 4, column 'demand': the value must be a number, but it is missing."),
        ("3,4", "3,-inf", "Line 4, column 'y': the value must be a number, not '-inf'."),
        ("5,20", "5,-20", "Line 4, column 'demand': the demand of Mill must be at least 0, not -20."),
        ("60,5", "60,70", "Line 4, column 'min': the minimum of Mill must be at most its maximum of 60, not 70."),
        ("40,60", "70,60", "Line 4, column 'start': the starting stock of Mill must be at most its maximum"),
        (HEADER, f"# vehicles,two\n{HEADER}", "Line 1: the setting 'vehicles' must be a number, not 'two'."),
        (HEADER, f"# cost per km,1,5\n{HEADER}", "Line 1: the setting '# cost per km' has more than one value."),
        (HEADER, f"# vehicles,0\n{HEADER}", "Line 1: the number of vehicles must be between 1 and 50, not 0."),
        (HEADER, f"# round distances,maybe\n{HEADER}", "Line 1: the setting 'round distances' must be yes or no"),
    ],
)
def test_a_fault_is_named_with_its_place(old, new, expected):
    assert refusal(read, TABLE.replace(old, new)).startswith(expected)


@pytest.mark.parametrize("field", ["periods", "capacity"])
def test_a_table_asks_for_what_it_does_not_say(field):
    with pytest.raises(InputError) as caught:
        read(TABLE, **{field: None})
    assert caught.value.field == field


def test_settings_above_the_header_count_unless_overridden():
    instance = read("Periods;5\n;;# capacity;12,5;tonnes\n# Policy;ML\n" + SEMICOLONS, periods=4, capacity=None)
    assert instance == triangle(periods=4, capacity=12.5, policy="ml")


@pytest.mark.parametrize(("above", "below"), [(",", ";"), (",", "\t"), (";", ",")])
def test_settings_count_when_their_separator_is_not_the_tables(above, below):
    instance = triangle(name="Three", policy="ml", vehicles=2, round_distances=True)
    lines = instance_bytes(instance, ".csv").decode().splitlines()
    lines = [
        "# Capacity; in pallets" if below == "," else "# Capacity, in pallets",
        *(line.replace(",", above if line[0] == "#" else below) for line in lines),
    ]
    assert read_with_notes("\n".join(lines), "mixed.csv")[0] == instance


def test_demand_by_period_gives_the_horizon():
    instance = read(BY_PERIOD, periods=None)
    assert (instance.periods, instance.customers[0].demand, instance.customers[0].minimum) == (2, (3, 4), 0)
    assert refusal(read, BY_PERIOD, periods=3) == "The table has demand for 2 periods, not 3."


def test_latitude_and_longitude_give_great_circle_kilometres():
    text = "name,Latitude,Longitude,start,max,demand,holding,production\nS,0,10,9,,,0,5\nA,1,10,2,9,4,0,"
    one_degree = 111.195
    assert read(text).distances[0, 1] == pytest.approx(one_degree, abs=0.001)
    assert read(text, cost_per_km=2, round_distances=True).distances[0, 1] == 222
    assert refusal(read, text.replace("A,1", "A,91")).startswith("Line 3, column 'Latitude': the latitude must be")
    assert "needs the columns lat and lon" in refusal(read, TABLE, cost_per_km=2)


def test_a_workbook_reads_like_the_csv():
    padded = [["Our network"], [], *([None, *row] for row in ROWS)]
    as_text = [[None if cell is None else str(cell).replace(".", ",") for cell in row] for row in ROWS]
    for data in (excel(A=ROWS), excel(Notes=[["Read me"]], B=padded), excel(A=as_text)):
        assert read(data, "Triangle.XLSX") == triangle()


@pytest.mark.parametrize(
    ("value", "shown"), [("#DIV/0!", "'#DIV/0!'"), (datetime.date(2024, 5, 1), "'2024-05-01'"), (True, "'True'")]
)
def test_a_bad_excel_cell_is_named(value, shown):
    rows = [*ROWS[:3], ["Mill", 3, 4, 40, 60, value, 20, 0.05]]
    assert refusal(read, excel(A=rows), "t.xlsx") == f"Cell F4, column 'min': the value must be a number, not {shown}."


def test_a_formula_without_its_result_does_not_pass_for_an_empty_cell():
    rows = [*ROWS[:3], ["Mill", 3, 4, 40, 60, "=2+3", 20, 0.05]]
    assert refusal(read, excel(A=rows), "t.xlsx").startswith("Cell F4 has a formula but no result")


def test_an_accent_at_the_end_of_a_long_file_counts():
    data = (TABLE.replace("Mill,", "\n" * 300_000 + "Zoé,")).encode()
    assert read(data).names[2] == "Zoé"


def test_two_sheets_with_the_same_customers_are_ambiguous():
    assert "'Old' and 'New' both" in refusal(read, excel(Old=ROWS, New=ROWS), "t.xlsx")


@pytest.mark.filterwarnings("ignore::irp.InputWarning")
@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_awkward_names_read_back_equal(suffix):
    for name in [*AWKWARD_NAMES, "Mill"]:
        instance = named(name).replace(name=name, description=name)
        assert parse_instance(instance_bytes(instance, suffix), f"x{suffix}") == instance


def test_no_name_is_written_as_a_formula():
    assert b"\n'=1+1," in instance_bytes(named("=1+1"), ".csv")
    sheet = openpyxl.load_workbook(io.BytesIO(instance_bytes(named("=1+1"), ".xlsx"))).active
    assert [cell.data_type for cell in sheet["A"] if cell.value == "=1+1"] == ["s"]


@pytest.mark.parametrize("name", [" padded ", "bell\a"])
@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_text_that_a_table_would_change_is_refused(name, suffix):
    assert f"cannot hold the text {name!r}" in refusal(instance_bytes, named(name), suffix)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_the_template_loads_as_it_is(suffix):
    instance = parse_instance(template_bytes(suffix), f"template{suffix}")
    assert (instance.size, instance.periods, why_infeasible(instance)) == (3, 3, None)
