import pytest

from irp import load_plan
from irp.formats import history_csv, load_run
from irp.reports.saving import check_destination, save_result
from tests.formats.support import refusal, triangle_run


@pytest.mark.parametrize(
    ("name", "beginning"),
    [("plan.CSV", b"period,"), ("history-museum.csv", b"period,"), ("p.xlsx", b"PK"), ("p.txt", b"Day 1")],
)
def test_the_name_chooses_the_format_of_the_plan(name, beginning, tmp_path):
    run = triangle_run()
    save_result(run, tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(beginning)
    assert load_plan(tmp_path / name, run.instance) == run.plan


def test_the_run_the_history_and_the_report_are_saved(tmp_path):
    run = triangle_run()
    for name in ("run.json", "run.history.csv", "report.html"):
        save_result(run, tmp_path / name)
    assert load_run(tmp_path / "run.json") == run
    assert (tmp_path / "run.history.csv").read_bytes() == history_csv(run)
    assert "Harbour" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_checking_a_destination_leaves_no_trace(tmp_path):
    check_destination(tmp_path / "run.json")
    assert "its name must end in .json, .html" in refusal(check_destination, tmp_path / "run.pdf")
    assert not list(tmp_path.iterdir())
