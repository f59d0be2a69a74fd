import pytest

from irp.keeping.content import Kind
from irp.keeping.inputs import KeptInstance
from irp.ui.state.choice import current_instance
from irp.ui.state.tab import current_tab, shelf
from irp.ui.state.visitor import new_key
from irp.ui.work.rows import file_of
from tests.keeping.support import FIXTURES, NAME, RECIPE
from tests.support import triangle
from tests.ui.support import HOSTILE, address, notice, open_page, restart, settled, turn_to


def open_work(app, version):
    data = (FIXTURES / f"work-v{version}.zip").read_bytes()
    return settled(app.file_uploader("work_file").set_value(("work.zip", data, "application/zip")).run())


def listed(app):
    return [button.key.removeprefix("open--") for button in app.button if button.label == "Open"]


def test_the_released_file_is_added_once():
    app = open_work(open_page("work"), 1)
    assert notice(app) == "Added 2 instances, 2 runs, 1 race, 1 sweep and 1 benchmark."
    assert len(listed(open_work(app, 1))) == 7
    assert "nothing that you do not have" in notice(app)


def test_a_bad_file_is_explained():
    app = open_page("work")
    settled(app.file_uploader("work_file").set_value(("work.zip", b"PK", "application/zip")).run())
    assert notice(app).startswith("The file was not opened. Saved work is a zip")


@pytest.mark.parametrize(
    ("place", "page", "view"),
    [
        *[(place, "instances", "Edit") for place in range(3)],
        (3, "instances", "Upload"),
        *[(place, "solve", None) for place in (4, 5)],
        (6, "compare", "Race"),
        (7, "compare", None),
        (8, "benchmark", None),
        (9, "simulate", None),
        (10, "simulate", "Many seeds"),
        (11, "simulate", "You dispatch"),
    ],
)
def test_each_item_opens_on_its_page_with_its_own_instance_and_settings(place, page, view):
    app = open_work(open_page("work"), 2)
    item = shelf().items()[place]
    assert file_of(current_tab().visitor, item)
    assert not app.button(f"open--{item.id}").click().run().exception
    assert (current_tab().page, address(app).get("view")) == (page, view)
    if item.kind not in (Kind.FILE, Kind.BENCHMARK, Kind.INSTANCE):
        assert current_instance() == triangle(name=NAME)
        assert not any("Out of date" in each.value for each in app.markdown)
    assert len(shelf().items(Kind.INSTANCE)) == 3


def test_a_renamed_instance_keeps_its_runs_and_a_name_stays_text():
    app = settled(open_page(customers="4", periods="2", generations="2", pace="full-speed", run="1"))
    instance, run = shelf().items()
    turn_to(app, "work").button(f"rename--{instance.id}").click().run()
    app.text_input(f"name_{instance.id}").set_value(HOSTILE[1]).run()
    assert any(r"\[a\]\(b\)" in each.value for each in app.markdown)
    assert (address(turn_to(app, "solve"))["run"], current_instance().name) == ("1", HOSTILE[1])
    assert shelf().items(Kind.RUN) == [run]


def test_deleting_can_be_undone_also_after_a_restart_until_the_bin_is_emptied():
    app = open_page("work", cookie := new_key())
    first, second = (shelf().add(KeptInstance(triangle(name=name))).id for name in "AB")
    app.run().button(f"delete--{first}").click().run()
    assert listed(app) == [second]
    assert listed(next(button for button in app.button if button.label == "Undo").click().run()) == [second, first]
    for item_id in (first, second):
        app.button(f"delete--{item_id}").click().run()
    restart()
    app = open_page("work", cookie, kind="bin").button(f"restore--{second}").click().run()
    for label in ("Empty the bin…", "Empty it"):
        next(button for button in app.button if button.label == label).click().run()
    assert ([item.id for item in shelf().items()], shelf().bin()) == ([second], [])


def test_a_long_list_has_pages_and_can_be_searched():
    app = open_page("work")
    ids = [shelf().add(KeptInstance(triangle(name=f"Town {number}x"), RECIPE)).id for number in range(45)]
    assert listed(app.run()) == ids[:24:-1]
    assert listed(next(button for button in app.button if button.label == "Older").click().run()) == ids[24:4:-1]
    assert listed(app.text_input("work_find").set_value("TOWN 44x").run()) == ids[-1:]
    assert address(app) == {"find": "TOWN 44x"}


def test_forgetting_stops_the_work_and_leaves_nothing_of_the_visitor():
    other = open_page("solve", cookie := new_key(), customers="4", periods="2", generations="1000000", run="1")
    app = open_page("work", cookie)
    for label in ("Forget my work…", "Forget it all"):
        next(button for button in app.button if button.label == label).click().run()
    settled(app)
    restart()
    open_page("work", cookie)
    assert (shelf().items(), shelf().bin(), shelf().notes) == ([], [], {})
    assert other.session_state["tab"].states == {}
