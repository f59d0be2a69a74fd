import csv
import json

import openpyxl
import pytest

from irp import load_sample, save_instance, simulate
from tests.cli.support import error_of, irp
from tests.ui.support import HOSTILE, hostile_triangle


def printed(capsys, *arguments):
    status, out, _ = irp(capsys, "simulate", *arguments, "--json")
    assert status == 0
    return json.loads(out)


def test_the_defaults_and_the_json(capsys):
    document, simulation = printed(capsys, "village-bakery"), simulate(load_sample("village-bakery"))
    assert [document["settings"][name] for name in ("strategy", "days", "variation")] == ["rolling", 30, 0.3]
    assert document["cost"] == vars(simulation.cost) | {"total": simulation.cost.total}
    assert (document["fill_rate"], len(document["days"])) == (simulation.fill_rate, 30)
    assert document["days"][0]["routes"][0][0].keys() == {"customer", "quantity"}


def test_the_text_has_the_closing_stock_beside_the_cost(capsys):
    out = irp(capsys, "simulate", "helsinki-cafes", "--days", 3, "--strategy", "Reorder").out
    simulation = simulate(load_sample("helsinki-cafes"), "reorder", days=3)
    assert f"{simulation.cost.total:.2f} €" in out
    assert f"Closing stock       {simulation.closing_stock:.2f} crates" in out


def test_a_saved_workbook_is_a_demand_table_and_names_stay_text(capsys, tmp_path):
    save_instance(hostile_triangle(), file := tmp_path / "triangle.json")
    book, table = tmp_path / "days.xlsx", tmp_path / "days.csv"
    first = printed(capsys, file, "--days", 5, "--seed", 8, "--variation", 1, "-o", book, "-o", table)
    again = printed(capsys, file, "--demand", book, "--variation", 1)
    assert (again["days"], again["own_demand"]) == (first["days"], True)
    assert len(printed(capsys, file, "--demand", book, "--days", 2)["days"]) == 2
    assert openpyxl.load_workbook(book)["Lost"]["A2"].value == HOSTILE[0]
    rows = list(csv.DictReader(table.read_text().splitlines()))
    assert sum(float(row["total_cost"]) for row in rows) == pytest.approx(first["cost"]["total"])
    assert "one of the files that are being read" in irp(capsys, "simulate", file, "--demand", book, "-o", book).err


def test_many_runs_are_the_single_runs(capsys, tmp_path):
    options = ["--days", 6, "--seed", 4, "--runs", 3, "--workers", 1, "-o", tmp_path / "runs.xlsx"]
    document = printed(capsys, "village-bakery", "--strategy", "reorder,rolling", *options)
    costs = [simulate(load_sample("village-bakery"), days=6, seed=seed).cost.total for seed in (4, 5, 6)]
    assert [run["cost"]["total"] for run in document["runs"][1::2]] == costs
    assert document["strategies"][1]["cost"]["total"] == pytest.approx(sum(costs) / 3)
    assert openpyxl.load_workbook(tmp_path / "runs.xlsx")["Conclusion"]["A2"].value == document["conclusion"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--days 366", "between 1 and 365, not 366"),
        ("--strategy clever", "one of reorder, fixed, rolling, hindsight"),
        ("--variation nan", "finite number"),
        ("--runs 0", "number of runs"),
        ("--runs 2 --seed 4294967295", "Seed must be"),
        ("--runs 2 --demand x.csv", "give one of the two"),
        ("--demand nowhere.csv", "Cannot read nowhere.csv"),
        ("--workers 0", "number of workers"),
        ("-o days.pdf", ".json, .csv or .xlsx"),
    ],
)
def test_bad_options(capsys, arguments, message):
    assert message in error_of(capsys, "simulate", "village-bakery", *arguments.split())
