"""Files that Excel has open. Windows refuses them with a PermissionError, which is imitated here."""

import errno
from pathlib import Path

import pytest

from irp.experiments.running.run_log import RunLog
from irp.formats import load_instance, save_instance
from irp.formats.files import check_writable
from tests.cli.support import error_of
from tests.experiments.fakes import record
from tests.formats.support import refusal
from tests.support import triangle


@pytest.fixture
def locked(monkeypatch):
    """The paths that are open in Excel."""
    paths, opens, replaces = set(), Path.open, Path.replace

    def unless_locked(path, *others):
        if path in paths:
            raise PermissionError(errno.EACCES, "Permission denied", *others)

    def open_(path, mode="r", *arguments, **options):
        unless_locked(path if mode != "rb" else None, str(path))
        return opens(path, mode, *arguments, **options)

    def replace(path, target):
        unless_locked(target, str(path), None, str(target))
        return replaces(path, target)

    monkeypatch.setattr(Path, "open", open_)
    monkeypatch.setattr(Path, "replace", replace)
    return paths


@pytest.mark.parametrize("marker", [None, "~$shops.xlsx", ".~lock.shops.xlsx#"])
def test_saving_over_an_open_workbook_says_so_and_keeps_both(tmp_path, locked, marker):
    save_instance(triangle(), path := tmp_path / "shops.xlsx")
    (tmp_path / marker).touch() if marker else locked.add(path)
    for number in (2, 3):
        message = refusal(save_instance, triangle(capacity=number), path)
        assert "it is open in " in message
        assert message.endswith(f"shops ({number}).xlsx instead.")
        assert load_instance(tmp_path / f"shops ({number}).xlsx").capacity == number
    assert load_instance(path) == triangle()
    assert not list(tmp_path.glob("*.part"))


def test_a_command_says_so_before_its_run(tmp_path, locked, capsys):
    (path := tmp_path / "plan.xlsx").touch()
    locked.add(path)
    assert "it is open in Excel" in error_of(capsys, "solve", "village-bakery", "--output", path)
    assert list(tmp_path.iterdir()) == [path]


def test_a_file_that_may_not_be_written_is_not_called_open(tmp_path, locked, monkeypatch):
    (path := tmp_path / "plan.xlsx").touch()
    locked.add(path)
    monkeypatch.setattr("os.access", lambda *_: False)
    assert refusal(check_writable, path).endswith("permission denied.")


def log_of_one(path):
    log = RunLog(path)
    log.prepare()
    log.append(record(cost=1))
    return log


def test_rows_wait_while_the_table_is_open_and_the_users_changes_stay(tmp_path, locked):
    log = log_of_one(path := tmp_path / "runs.csv")
    locked.add(path)
    log.append(record(cost=2))
    log.append(record(cost=3))
    locked.clear()
    path.write_text(path.read_text().replace("Triangle", "Renamed"))
    log.append(record(cost=4))
    log.close()
    kept = [(run.instance, run.cost) for run in RunLog(path).records]
    assert kept == [("Renamed", 1), ("Triangle", 2), ("Triangle", 3), ("Triangle", 4)]


def test_a_table_that_stays_open_is_saved_beside_itself(tmp_path, locked):
    log = log_of_one(path := tmp_path / "runs.csv")
    locked.add(path)
    log.append(record(cost=2))
    assert refusal(log.close).endswith("runs (2).csv instead.")
    assert [run.cost for run in RunLog(tmp_path / "runs (2).csv").records] == [1, 2]
