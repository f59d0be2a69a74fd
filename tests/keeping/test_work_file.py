import io
import json
from unicodedata import normalize
from zipfile import ZipFile

import pytest

from irp.experiments.sweeps.axes import parse_axis
from irp.experiments.sweeps.sweep import Sweep
from irp.keeping import shelf as shelf_module
from irp.keeping.content import DETAILS
from irp.keeping.experiments import KeptSweep
from irp.keeping.inputs import KeptInstance
from irp.keeping.shelf import Shelf
from irp.keeping.work_file import add_work, work_bytes
from irp.model import InputError
from irp.model.generator import generate
from tests.formats.support import FIRST_MOVES
from tests.keeping.support import FIXTURES, NAME, RECIPE, check_the_fixtures_work, contents
from tests.support import triangle

V1, V2 = ((FIXTURES / f"work-v{version}.zip").read_bytes() for version in (1, 2))


def files_of(data):
    with ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def packed(files):
    with ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def edited(data, ending, change):
    files = files_of(data)
    name = next(name for name in files if name.endswith(ending))
    change(document := json.loads(files[name]))
    return packed(files | {name: json.dumps(document)})


def test_all_of_it_opens_again_for_another_visitor(database, shelf, kinds):
    for content in kinds:
        shelf.add(content)
    add_work(other := Shelf(database, "f" * 32), data := work_bytes(shelf.items(), shelf.files))
    assert files_of(work_bytes(other.items(), other.files)) == files_of(data)
    assert not any(".." in name for name in files_of(data))
    assert add_work(shelf, data) == add_work(shelf, work_bytes([], shelf.files)) == []


def test_version_2_opens_whole(shelf):
    add_work(shelf, V2)
    check_the_fixtures_work(shelf)


def test_version_1_opens_whole(shelf):
    add_work(shelf, V1)
    own, generated, ga, ma, race, sweep, benchmark = contents(shelf)
    assert (own, generated) == (KeptInstance(triangle(name=NAME)), KeptInstance(generate(RECIPE), RECIPE))
    assert [item.name for item in shelf.items() if item.pinned] == [f"GA on {NAME}", f"MA on {NAME}"]
    assert race.results == (ga.result, ma.result)
    assert ([*map(" ".join, sweep.experiment.axes[0].values)], len(sweep.records)) == ([FIRST_MOVES, "swap 2-opt"], 4)
    assert (len(benchmark.records), benchmark.total) == (1, 3)


@pytest.mark.parametrize("data", [V1, V2], ids=["v1", "v2"])
def test_opening_only_adds_and_adds_nothing_twice(shelf, data):
    mine = shelf.add(KeptInstance(triangle(name=NAME, capacity=81)))
    added = add_work(shelf, data)
    assert (shelf.items()[0], added[0].name) == (mine, f"{NAME} (2)")
    shelf.rename(added[0].id, "Mine now")
    shelf.delete(added[1].id)
    assert [item.id for item in add_work(shelf, data)] == [added[1].id]
    assert (len(shelf.items()), shelf.bin()) == (1 + len(added), [])


def test_a_file_that_does_not_fit_adds_nothing(shelf, monkeypatch):
    monkeypatch.setattr(shelf_module, "QUOTA_ITEMS", 5)
    with pytest.raises(InputError, match="no room"):
        add_work(shelf, V2)
    assert shelf.items() == []


@pytest.mark.parametrize("slash", "/\\")
@pytest.mark.parametrize("data", [V1, V2], ids=["v1", "v2"])
def test_it_may_be_unpacked_and_packed_again_as_a_mac_or_windows_does(shelf, data, slash):
    files = {normalize("NFD", f"work/{name}").replace("/", slash): each for name, each in files_of(data).items()}
    added = add_work(shelf, packed(files | {"__MACOSX/work/._work.json": b"\0", "work/.DS_Store": b"\0"}))
    assert len(added) > 6 and add_work(shelf, data) == []


@pytest.mark.parametrize(
    ("data", "ending", "change", "cause"),
    [
        (V1, "work.json", lambda index: index.update(version=3), "version 3"),
        (V1, "work.json", lambda index: index.update(pinned=["runs/none.json"]), "'runs/none.json', which is not in"),
        (V1, "work.json", lambda index: index.update(pinned=[index["instances"][0]["file"]]), "In 'instances/"),
        (V1, "work.json", lambda index: index["instances"][1]["recipe"].update(colour="red"), "'colour', which is not"),
        (V1, "work.json", lambda i: i["sweeps"][0].update(instances=[i["instances"][1]["file"]]), "does not belong"),
        (V1, "work.json", lambda index: index.update(race=3), "In work.json"),
        (V2, "work.json", lambda index: index["items"][-1].update(kind="poem"), "items\\[11\\].kind"),
        (V2, "work.json", lambda index: index["items"][-1].update(folder="gone"), "In 'gone'.*is missing"),
        (V2, "run.json", lambda run: run["solutions"][0].update(total=1), "says that the plan costs 1"),
        (V2, "days.json", lambda game: game["days"][0].update(routes=[[[9, 1]]]), "other customers"),
        (V2, "days.json", lambda game: game["scenario"].update(luck=1), "'luck', which is not"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_is_named_and_nothing_is_added(shelf, data, ending, change, cause):
    with pytest.raises(InputError, match=cause):
        add_work(shelf, edited(data, ending, change))
    assert shelf.items() == []


@pytest.mark.parametrize("data", [b"", b"{}", packed({"notes.txt": "Milk"})], ids=len)
def test_another_file_is_told_what_saved_work_is(shelf, data):
    with pytest.raises(InputError, match="Saved work is a zip archive"):
        add_work(shelf, data)


def test_all_neighbourhoods_in_a_stored_sweep_stay_those_that_there_were():
    sweep = Sweep(instances=(triangle(),), axes=(parse_axis("neighbourhoods=all,without-swap"),), runs=1)
    files = dict(KeptSweep(sweep).files())
    files[DETAILS] = json.dumps(json.loads(files[DETAILS]) | {"all_neighbourhoods": "swap+2-opt"}).encode()
    assert KeptSweep.of_files(files).experiment.axes[0].labels == ["swap+2-opt", "2-opt"]
