import io
import tracemalloc
import zipfile
from pathlib import Path

import openpyxl
import pytest

from irp.formats import load_instance, parse_instance, parse_run, read_archive, save_instance
from irp.formats.archive import MAX_MEMBERS, MAX_UNPACKED_BYTES
from irp.formats.files import MAX_FILE_BYTES, MEGABYTE, check_writable, write_file
from tests.formats.support import LONG, TABLE, read, refusal
from tests.support import triangle


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method, compresslevel=1) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (b"", "The file is empty."),
        (b"\xef\xbb\xbf\r\n", "The file is empty."),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "The file is binary"),
        (b"<!DOCTYPE html>\n<html>\x01", "The file is a web page or a report"),
        (b'\xef\xbb\xbf<?xml version="1.0"?>', "The file is XML"),
        (b"%PDF-1.7", "The file is a document for printing"),
        (bytes(100), "The file is binary"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "The file is an old .xls workbook"),
        (b"PK\x03\x04 and no more", "The file is damaged"),
        (zipped({"a.txt": "a"}), "The file is a zip archive or another kind of document"),
        (zipped({"xl/workbook.xml": "<"}), "The Excel workbook is damaged"),
    ],
    ids=range(11),
)
@pytest.mark.parametrize("suffix", [".dat", ".json", ".csv", ".xlsx"])
def test_a_file_of_the_wrong_kind_is_named_as_such(data, expected, suffix):
    assert refusal(parse_instance, data, f"x{suffix}").startswith(expected)


def test_a_file_over_20_mb_is_refused_by_every_reader(tmp_path):
    data = b"1" * (MAX_FILE_BYTES + 1)
    (tmp_path / "big.dat").write_bytes(data)
    messages = {refusal(load_instance, tmp_path / "big.dat"), refusal(parse_run, data), refusal(read_archive, data)}
    assert messages == {"The file is larger than the limit of 20 MB."}


def test_an_archive_that_unpacks_beyond_the_limit_is_refused_unopened():
    data = zipped({"xl/workbook.xml": bytes(MAX_UNPACKED_BYTES + 1)})
    refusal(parse_instance, zipped({}), "first, so that importing is not measured.xlsx")
    tracemalloc.start()
    messages = {refusal(read_archive, data), refusal(parse_instance, data, "x.xlsx")}
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert messages == {"The file unpacks to more than the limit of 50 MB."}
    assert peak < MEGABYTE


def test_archives_of_too_many_files_or_another_compression_are_refused():
    assert "more than 2000 files" in refusal(read_archive, zipped(dict.fromkeys(map(str, range(MAX_MEMBERS + 1)), "")))
    assert "unusual way" in refusal(read_archive, zipped({"a": "a"}, zipfile.ZIP_BZIP2))


def test_an_archive_gives_its_visible_files_in_order():
    files = {"b/2.dat": "2", "b/": "", "./a.dat": "1", "__MACOSX/b/._2.dat": "x", "b/.DS_Store": "x"}
    assert read_archive(zipped(files)) == [("./a.dat", b"1"), ("b/2.dat", b"2")]


def test_a_table_may_have_2000_customers_and_no_more():
    def table(customers):
        return TABLE + "".join(f"C{i},1,1,0,9,0,1,0,\n" for i in range(customers - 2))

    assert read(table(2000)).size == 2000
    assert refusal(read, table(2001)) == "The table has more than the limit of 2000 customers."


def test_a_row_for_each_period_does_not_lift_the_limit():
    rows = "".join(f"C{i},1,1,0,9,0,Mon,1,0,\n" for i in range(5000))
    assert refusal(read, LONG + rows) == "The table has more than the limit of 2000 customers."


def test_shapes_that_no_instance_has_are_refused():
    assert "longer than 100,000 characters" in refusal(read, "," * 200_000)
    assert "more than 1,100,000 lines" in refusal(read, TABLE + "\n" * 1_200_000)
    assert "more lists and objects" in refusal(read, '{"a": [' + "[]," * 2_000_000, "x.json")


@pytest.mark.parametrize("cell", ["AQI1", "Z1000000"])
def test_a_stray_cell_far_out_on_a_sheet_is_refused_before_the_sheet_is_loaded(cell):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active[cell] = 1
    book.save(buffer := io.BytesIO())
    assert "the limit is 1,100 columns and 10,000,000 cells" in refusal(read, buffer.getvalue())


def test_a_path_that_cannot_be_used_is_named(tmp_path):
    assert refusal(load_instance, tmp_path / "no.dat").endswith("no.dat: no such file or directory.")
    assert refusal(check_writable, tmp_path / "no" / "x.json").endswith("no does not exist.")
    assert refusal(check_writable, tmp_path).startswith(f"Cannot write {tmp_path}")
    assert "must end in .json, .csv, .xlsx or .dat" in refusal(save_instance, triangle(), tmp_path / "x.pdf")
    assert not list(tmp_path.iterdir())


def test_a_failed_write_leaves_the_old_file_alone(tmp_path, monkeypatch):
    def disk_full(path, data):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    (tmp_path / "run.json").write_text("old")
    monkeypatch.setattr(Path, "write_bytes", disk_full)
    assert refusal(write_file, tmp_path / "run.json", b"new").endswith("no space left on device.")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
