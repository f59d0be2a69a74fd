import io
import re
import zipfile
from datetime import date, datetime

import openpyxl

from tests.formats.support import excel, read_with_notes

USUAL, STRICT = "http://schemas.openxmlformats.org/{}/2006/", "http://purl.oclc.org/ooxml/{}/"
ADDRESS = 'xmlns="http://purl.oclc.org/ooxml/spreadsheetml/main"'


def saved_as_strict(workbook):
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as source, zipfile.ZipFile(buffer, "w") as copy:
        for name in source.namelist():
            text = source.read(name).decode().replace("<workbook ", '<workbook conformance="strict" ')
            text = re.sub(r"<workbookPr\b", '<workbookPr dateCompatibility="0"', text)
            text = re.sub(r"(</?)right\b", r"\1end", re.sub(r"(</?)left\b", r"\1start", text))  # of borders
            for part in ("spreadsheetml", "officeDocument", "drawingml"):
                text = text.replace(USUAL.format(part), STRICT.format(part))
            copy.writestr(name, text)
    return buffer.getvalue()


def test_a_strict_workbook_reads_as_the_ordinary_one_and_its_text_is_untouched():
    rows = [
        ["name", "x", "y", "start", "max", "demand", "holding", "production"],
        ["Supplier", 0, 0, 100, None, None, 0.1, 30],
        [ADDRESS, 3, 0, 10, 30, 10, 0.2],
        ["Mill", 3, 4, 40, 60, 20],
    ]
    ordinary = excel(merged=["G3:G4"], hidden=["Old"], Places=rows, Old=[["x"]])
    instance, notes = read_with_notes(saved_as_strict(ordinary), "a.xlsx", periods=3, capacity=80)
    assert (instance, notes) == read_with_notes(ordinary, "a.xlsx", periods=3, capacity=80)
    assert (instance.names[1], instance.holding[2]) == (ADDRESS, 0.2)


def test_its_dates_are_written_out_and_name_the_periods():
    book = openpyxl.Workbook(iso_dates=True)
    book.active.append(["name", "x", "y", date(2027, 3, 1), datetime(2027, 3, 2)])
    book.active.append(["Depot", 0, 0])
    book.active.append(["Mill", 3, 4, 10, 20])
    book.save(buffer := io.BytesIO())
    instance, _ = read_with_notes(saved_as_strict(buffer.getvalue()), "a.xlsx", assume=True)
    assert (instance.period_names, instance.customers[0].demand) == (("2027-03-01", "2027-03-02"), (10, 20))
