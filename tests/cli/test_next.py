import pytest

import irp
from irp.formats import plan_csv, run_bytes
from tests.cli.support import error_of
from tests.cli.support import irp as run
from tests.formats.support import TABLE, triangle_run
from tests.support import triangle


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    irp.save_instance(triangle(), "week.json")
    (tmp_path / "run.json").write_bytes(run_bytes(triangle_run()))
    (tmp_path / "plan.csv").write_bytes(plan_csv(triangle_run()))


@pytest.mark.parametrize("files", [["run.json"], ["week.json", "plan.csv"], ["week.json", "run.json"]])
def test_the_next_week_starts_from_the_closing_stock(files, capsys):
    status, out, _ = run(capsys, "next", *files, "-o", "next.csv")
    assert status == 0 and "Triangle, week 2" in out
    assert irp.load_instance("next.csv").start.tolist() == [120, 10, 20]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["week.json", "-o", "next.json"], "holds no plan"),
        (["market-towns", "-o", "next.json"], "holds no plan"),
        (["run.json", "-o", "run.json"], "one of this week's files"),
        (["run.json", "--capacity", 5, "-o", "next.json"], "starts from a feasible plan"),
        (["run.json", "-o", "next.dat"], "cannot hold"),
        (["run.json", "--closed", "Sun", "-o", "next.json"], "(use --period-names Mon)"),
        (["run.json", "--shift", "long", "-o", "next.json"], "must be a length of time"),
        (["run.json", "--cover", 1, "--closing-stock", "start", "-o", "next.json"], "only one of the two"),
    ],
)
def test_what_gives_no_next_week_is_named(arguments, words, capsys, tmp_path):
    assert words in error_of(capsys, "next", *arguments)
    assert not [*tmp_path.glob("next.*")]


def test_the_flags_of_fleets_and_time_reach_the_instance(capsys, tmp_path):
    (tmp_path / "places.csv").write_text(TABLE)
    (tmp_path / "vans.csv").write_text("Wagen,Ladung\nGross,90\nKlein,40\n")
    files = ["places.csv", "plan.csv", "--periods", 3, "--fleet", "vans.csv", "-o", "next.json"]
    assert "--fleet-column capacity=" in error_of(capsys, "next", *files)
    flags = ["--fleet-column", "capacity=Ladung", "--fleet-column", "vehicle=Wagen", "--shift", "7:30", "--trips", 2]
    flags += ["--fixed-cost", 9, "--unloading", 5, "--loading", "0.5h", "--closed", 1, "--speed", 40, "--detour", 1.3]
    assert run(capsys, "next", *files, *flags).status == 0
    following = irp.load_instance("next.json")
    assert following.fleet[0] == irp.VehicleKind(name="Gross", capacity=90, fixed_cost=9, shift=450, trips=2)
    assert (following.service.tolist(), following.supplier.closed) == ([30, 5, 5], (1,))
    assert (following.speed, following.detour) == (40, 1.3)
