import time
from contextlib import closing

import pytest

from irp.keeping.database import FILE, Database, served_database
from irp.keeping.inputs import KeptInstance
from irp.keeping.shelf import Shelf
from tests.cli.support import error_of, irp
from tests.support import triangle


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("IRP_DATA", str(tmp_path / "data"))
    return tmp_path / "data"


def test_a_look_makes_no_database(folder, capsys):
    assert "Nothing is kept" in irp(capsys, "data").out
    assert not folder.exists()


def test_old_visitors_are_cleared_out_beside_a_running_server_and_only_when_confirmed(folder, capsys):
    with closing(Database(folder, serving=True)) as database:
        for key in ("old", "old", "new"):
            Shelf(database, key).add(KeptInstance(triangle()))
        database.write("UPDATE visitors SET seen = ? WHERE id = ?", time.time() - 1e7, Shelf(database, "old").visitor)
        assert "3 items in 0.0 MB, of 2 visitors" in irp(capsys, "data").out
        assert "would delete 1 visitor, with 2 items" in irp(capsys, "data", "--forget-after", 100).out
        assert len(Shelf(database, "old").items()) == 2
        assert "1 item in 0.0 MB, of 1 visitor" in irp(capsys, "data", "--forget-after", 100, "--yes").out
        assert [len(Shelf(database, key).items()) for key in ("old", "new")] == [0, 1]
        assert database.read("SELECT count(DISTINCT item) FROM pieces") == [(1,)]


@pytest.mark.parametrize("command", ["data", "app"])
def test_a_damaged_database_is_named_with_what_to_do(folder, capsys, monkeypatch, command):
    monkeypatch.setattr("irp.keeping.database.served_database", served_database.__wrapped__)
    folder.mkdir()
    (folder / FILE).write_bytes(b"Dear diary" * 500)
    status, _, message = irp(capsys, command)
    assert status == 2 and all(words in message for words in ("damaged", str(folder), "IRP_DATA"))


def test_no_number_of_days_means_everyone(folder, capsys):
    assert "between 1 and" in error_of(capsys, "data", "--forget-after", 0, "--yes")
