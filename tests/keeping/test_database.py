import os
import shutil
import sqlite3
import stat
import subprocess
import sys
from contextlib import closing

import pytest

from irp.keeping import database as module
from irp.keeping.database import FILE, Database, StorageError, data_folder
from irp.keeping.inputs import KeptFile, KeptInstance, Purpose
from irp.keeping.shelf import Shelf
from tests.keeping.support import FIXTURES, KEY, check_the_fixtures_work, contents
from tests.support import triangle

POSIX = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions and signals")


def python(code, *arguments):
    return subprocess.run([sys.executable, "-c", code, *map(str, arguments)], capture_output=True, text=True)


def on_disk(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def stored(tmp_path):
    """A folder with the database of version 1."""
    (folder := tmp_path / "stored").mkdir()
    shutil.copy(FIXTURES / "database-v1.sqlite", folder / FILE)
    return folder


def test_the_folder_is_the_users_own_unless_another_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv("IRP_DATA", str(tmp_path))
    assert data_folder() == tmp_path
    monkeypatch.delenv("IRP_DATA")
    assert data_folder().name == "irp-lab"


@POSIX
def test_only_its_user_can_read_it(database, shelf):
    shelf.add(KeptInstance(triangle()))
    modes = {path.name: stat.S_IMODE(path.stat().st_mode) for path in (database.folder, *database.folder.iterdir())}
    assert modes.pop("data") == 0o700
    assert set(modes.values()) == {0o600} and FILE in modes


@pytest.mark.parametrize("later_steps", [(), ("ALTER TABLE items ADD COLUMN colour TEXT",)])
def test_version_1_opens_whole_also_after_a_migration(stored, monkeypatch, later_steps):
    monkeypatch.setattr(module, "MIGRATIONS", (*module.MIGRATIONS, *later_steps))
    with closing(Database(stored)) as database:
        check_the_fixtures_work(shelf := Shelf(database, KEY))
        assert ([item.name for item in shelf.bin()], [*shelf.notes]) == (["Binned"], ["choice", "solve/"])
        assert database.read("PRAGMA user_version") == [(len(module.MIGRATIONS),)]


def test_a_migration_that_fails_leaves_the_old_version(stored, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(sqlite3.OperationalError):
        patch.setattr(module, "MIGRATIONS", (*module.MIGRATIONS, "DELETE FROM items; DROP TABLE nothing_here"))
        Database(stored)
    with closing(Database(stored)) as database:
        check_the_fixtures_work(Shelf(database, KEY))


def newer(path):
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("PRAGMA user_version = 99")


def anothers(path):
    path.unlink()
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("CREATE TABLE recipes (name)")


@pytest.mark.parametrize(
    ("harm", "cause"),
    [
        (lambda path: path.write_bytes(b"Dear diary" * 500), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:20_000]), "damaged"),
        (
            lambda path: path.write_bytes(path.read_bytes()[:12288] + b"\xff" * 8192 + path.read_bytes()[20480:]),
            "damaged",
        ),
        (newer, "version 99"),
        (anothers, "another program"),
    ],
)
def test_a_database_that_cannot_be_used_is_refused_and_left_as_it_is(stored, harm, cause):
    harm(stored / FILE)
    before = on_disk(stored)
    with pytest.raises(StorageError, match=cause):
        Database(stored)
    assert on_disk(stored) == before


def test_one_damaged_item_does_not_take_the_others_with_it(database, shelf):
    hurt, sound = (shelf.add(KeptInstance(triangle(name=name))) for name in ("Hurt", "Sound"))
    database.write("UPDATE pieces SET data = substr(data, 1, 30) WHERE item = ?", hurt.id)
    with pytest.raises(StorageError, match="'Hurt' is damaged"):
        shelf.files(hurt.id)
    assert KeptInstance.of_files(shelf.files(sound.id)).instance.name == "Sound"


def test_a_second_server_is_refused_until_the_first_has_ended(database):
    code = "import sys, pathlib, irp.keeping.database as d; d.Database(pathlib.Path(sys.argv[1]), serving=True)"
    assert "Another IRP Lab is already serving" in python(code, database.folder).stderr
    database.close()
    assert python(code, database.folder).returncode == 0


@POSIX
@pytest.mark.parametrize(("folder_mode", "file_mode"), [(0o555, 0o444), (0o555, 0o666), (0o777, 0o444)])
def test_a_read_only_folder_is_refused(stored, folder_mode, file_mode):
    code = """import os, sys, pathlib, irp.keeping.database as d
os.chdir(sys.argv[1])
if os.geteuid() == 0: os.seteuid(65534)  # root may write anywhere
d.Database(pathlib.Path("."))"""
    before = (stored / FILE).read_bytes()
    (stored / FILE).chmod(file_mode)
    stored.chmod(folder_mode)
    try:
        assert "StorageError: The data folder cannot be written to" in python(code, stored).stderr
    finally:
        stored.chmod(0o700)
    assert (stored / FILE).read_bytes() == before


def test_a_full_disk_refuses_a_change_and_keeps_what_was_there(database, shelf):
    item, large = shelf.add(KeptInstance(triangle())), KeptFile("a", os.urandom(200_000), Purpose.DEMAND)
    database.read(f"PRAGMA max_page_count = {database.read('PRAGMA page_count')[0][0]}")
    for change in (lambda: shelf.add(large), lambda: shelf.put(item.id, large)):
        with pytest.raises(StorageError, match="is full"):
            change()
    assert shelf.items() == Shelf(database, KEY).items() == [item]
    assert contents(shelf) == [KeptInstance(triangle())]


@POSIX
def test_what_was_added_survives_kill_9(tmp_path):
    code = """import os, sys, pathlib
from irp.keeping import database, inputs, shelf
kept = shelf.Shelf(database.Database(pathlib.Path(sys.argv[1]), serving=True), "key")
kept.append(kept.add(inputs.KeptFile("a", b"one", inputs.Purpose.DEMAND)).id, "file", b" two")
os.kill(os.getpid(), 9)"""
    assert python(code, tmp_path).returncode == -9
    with closing(Database(tmp_path, serving=True)) as database:
        assert [file.data for file in contents(Shelf(database, "key"))] == [b"one two"]
