"""What the commands say about the files that they read, and about an instance with no plan."""

import json

import pytest

from irp.formats import save_instance
from tests.cli.support import error_of, irp
from tests.formats.support import LIST, TABLE, VRP
from tests.support import triangle

CLEAN = "periods,3\ncapacity,80\nvehicles,1\n" + TABLE


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def written(text, name="shops.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return name

    return written


def solved(capsys, *arguments):
    status, out, err = irp(capsys, "solve", *arguments, "--json", "--generations", 3)
    return status, json.loads(out), err.splitlines()


def test_a_clean_file_has_no_notes(file, capsys):
    status, printed, err = solved(capsys, file(CLEAN))
    assert (status, printed["notes"], printed["ways_out"], err) == (0, [], [], [])


def test_notes_go_to_standard_error_and_into_the_json(file, capsys):
    _, printed, err = solved(capsys, file(CLEAN.replace("min", "Floor")))
    assert printed["notes"] == [
        "What stands under 'Floor' is not used for planning, only kept for the exports.",
        "No minimum stock is given for the customers, so it is 0.",
    ]
    assert err == [f"Note on shops.csv: {note}" for note in printed["notes"]]
    assert solved(capsys, "shops.csv", "--column", "min=Floor")[2] == []


def test_check_and_bench_give_the_notes_too(file, capsys):
    plan = file("period,customer,quantity,Driver\n2,1,30,Ann\n2,2,40,Ann", "plan.txt")
    notes = json.loads(irp(capsys, "check", file(CLEAN + "Draft"), plan, "--json").out)["notes"]
    assert notes == ["Line 8 was ignored: 'Draft'.", "What stands under 'Driver' was not used."]
    assert f"Note on shops.csv: {notes[0]}" in irp(capsys, "bench", ".", "--generations", 1, "--workers", 1).err


def test_a_refusal_names_the_flags_that_help(file, capsys):
    assert error_of(capsys, "solve", file(LIST)).endswith(
        "(use --column start=HEADING to take one of 'Phone', or --assume to fill it in)."
    )
    assert error_of(capsys, "solve", file(VRP, "three.vrp")).endswith("have to be assumed (use --assume).")
    assert "as in min=Reserve, not 'Phone'" in error_of(capsys, "solve", "shops.csv", "--column", "Phone")
    assert "must be a number, not 'x'" in error_of(capsys, "solve", "shops.csv", "--assumption", "holding=x")


def test_assumptions_are_listed_and_can_be_set(file, capsys):
    status, printed, err = solved(capsys, file(LIST), "--assumption", "holding=0,5", "--periods", 4)
    assert (status, len(printed["plan"])) == (0, 4)
    assert any("Assumed holding=0.5:" in line for line in err)


def test_no_plan_comes_with_changes_that_work(tmp_path, capsys):
    save_instance(triangle(capacity=15), path := tmp_path / "tight.json")
    status, printed, err = solved(capsys, path)
    assert (status, err[2]) == (3, "  A vehicle capacity of 40 instead of 15 (--capacity 40)")
    for way in (way for way in printed["ways_out"] if way["options"]):
        flags = (word for name, value in way["options"].items() for word in (f"--{name}", value))
        assert solved(capsys, path, *flags)[0] == 0
