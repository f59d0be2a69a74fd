"""A refusal names the option that settles it, and that option works as it is printed."""

import json
import re
import shlex

import pytest

from irp.formats import load_instance
from tests.cli.support import error_of, irp
from tests.formats.support import TABLE, excel

WHOLE = "periods,3\ncapacity,80\nvehicles,1\n" + TABLE
ROWS = [line.split(",") for line in WHOLE.splitlines()]
PLAN = "period,name,quantity\n2,Harbour,30\n2,Mill,40\n"
LEGS = "from,to,road km,air km\nSupplier,Harbour,3,1\nSupplier,Mill,5,1\nHarbour,Mill,4,1\n"


def first_remedy(message):
    return shlex.split(re.search(r"\(use (.*?)(?:, or .*)?\)\.$", message)[1])


@pytest.mark.parametrize(
    ("files", "options", "flag"),
    [
        ({"a.csv": WHOLE.replace("min,", "Safety stock,").replace("production", "production,Minimum")}, [], "--column"),
        ({"a.csv": excel(**{"This year": ROWS, "Last year": ROWS[3:]})}, [], "--sheet"),
        ({"km.csv": LEGS}, ["--distances", "km.csv"], "--distances-column"),
        ({"plan.csv": PLAN.replace("quantity", "qty,amount").replace("0\n", "0,1\n")}, [], "--plan-column"),
    ],
    ids=["column", "sheet", "distances", "plan"],
)
def test_check(files, options, flag, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, content in ({"a.csv": WHOLE, "plan.csv": PLAN} | files).items():
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    command = ("check", "a.csv", "plan.csv", "--json", *options)
    remedy = first_remedy(error_of(capsys, *command))
    assert remedy[0] == flag
    assert json.loads(irp(capsys, *command, *remedy).out)["cost"]["total"] == 70


def test_a_history(tmp_path, capsys):
    (tmp_path / "a.csv").write_text(WHOLE)
    (tmp_path / "sales.csv").write_text("day,name,units sold,forecast\n1,Harbour,4,9\n1,Mill,5,9\n")
    command = ("simulate", tmp_path / "a.csv", "--demand", tmp_path / "sales.csv", "--strategy", "reorder", "--json")
    remedy = first_remedy(error_of(capsys, *command))
    assert remedy == ["--demand-column", "demand=units sold"]
    assert json.loads(irp(capsys, *command, *remedy).out)["days"][0]["demand"] == [4, 5]


def test_the_supplier(tmp_path, capsys):
    (tmp_path / "a.csv").write_text("name,x,y,demand\nOld Yard,0,0,0\nMill,3,4,5\n")
    command = ("solve", tmp_path / "a.csv", "--assume", "--generations", 1, "--save-instance", tmp_path / "b.json")
    message = error_of(capsys, *command)
    assert message.endswith("(use --supplier 'Old Yard', or --supplier '' for none).")
    for answer, names in (("Old Yard", ("Old Yard", "Mill")), ("", ("Supplier", "Old Yard", "Mill"))):
        assert irp(capsys, *command, "--supplier", answer).status == 0
        assert load_instance(tmp_path / "b.json").names == names
