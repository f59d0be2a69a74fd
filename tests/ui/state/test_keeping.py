"""Work comes back after a restart, and trouble with the disk loses none."""

import shutil
from contextlib import closing

import pytest

from irp.keeping import shelf as shelf_module
from irp.keeping.content import Kind
from irp.keeping.database import FILE, Database, StorageError
from irp.keeping.shelf import Shelf
from irp.ui.background.housekeeping import store_all
from irp.ui.solve.state import SOLVE, shown_run
from irp.ui.state.tab import TABS, shelf
from irp.ui.state.visitor import VISITORS, new_key
from tests.keeping.support import FIXTURES, KEY
from tests.support import until
from tests.ui.support import address, headline, notice, open_page, picker, restart, settled, turn_to

BAKERY = {"sample": "village-bakery"}
LINKS = {
    Kind.RUN: ("solve", {"generations": "3", "pace": "full-speed", "run": "1"}),
    Kind.RACE: ("compare", {"view": "Race", "generations": "2", "pace": "full-speed", "run": "1"}),
    Kind.SWEEP: ("compare", {"vary": "pc:0,1", "runs": "1", "generations": "2", "run": "1"}),
    Kind.SIMULATION: ("simulate", {"days": "3"}),
    Kind.STUDY: ("simulate", {"view": "Many seeds", "days": "2", "runs": "2", "run": "1"}),
}


def words(app):
    """But for how long a sweep is expected to take."""
    return [
        each.value for each in (*app.main.markdown, *app.main.info, *app.main.success) if " runs**" not in each.value
    ]


def kill():
    """As kill -9 does: what the work does from now on is not stored."""
    for visitor in VISITORS.values():
        works, visitor.works = [*visitor.works.values()], {}
        for work in works:
            work.stop()
            work.join()
    TABS.clear()
    VISITORS.clear()


@pytest.mark.parametrize("kind", LINKS)
def test_its_address_finds_stored_work_after_a_restart_and_runs_nothing_again(kind):
    page, link = LINKS[kind]
    before = settled(open_page(page, cookie := new_key(), **BAKERY, **link))
    (item,) = shelf().items()
    restart()
    after = open_page(page, cookie, **address(before))
    assert (item.kind, item.ended, shelf().items(), shelf().get(item.id)) == (kind, True, [item], item)
    assert (address(after), words(settled(after))) == (address(before), words(before))


def test_a_new_tab_starts_where_the_visitor_left_each_page_and_a_stranger_afresh():
    before = settled(open_page("solve", cookie := new_key(), **BAKERY, vehicles="2", **LINKS[Kind.RUN][1]))
    solve, numbers = address(before), headline(before)
    turn_to(before, "benchmark").number_input("bench_seeds").set_value(4).run()
    restart()
    after = open_page("solve", cookie)
    assert (address(after), headline(after)) == (solve, numbers)
    assert address(turn_to(after, "benchmark")) == {"bench_seeds": "4"}
    assert (address(open_page()), shelf().items()) == ({"sample": "market-towns"}, [])


@pytest.mark.parametrize("end", [kill, restart])
def test_a_run_that_was_cut_off_keeps_its_best_plan_and_says_so(end):
    app = open_page("solve", cookie := new_key(), **BAKERY, generations="1000000", run="1")
    run = shown_run()
    until(lambda: run.best)
    run.pause()
    until(lambda: not run.moving)
    store_all()
    end()
    app = open_page("solve", cookie, **address(app))
    assert (shown_run().best, shown_run().cut_off, shown_run().alive) == (run.best, True, False)
    assert any("Cut off" in line for line in words(app)) and len(shelf().items()) == 1


def test_a_sweep_that_was_cut_off_keeps_each_run_and_can_be_finished():
    app = open_page("compare", cookie := new_key(), **BAKERY, vary="pc:0,1", runs="40", generations="2", run="1")
    (batch,) = VISITORS[cookie].works.values()
    batch.claim.suspended = True
    add = batch.add
    for job in batch.missing()[:3]:
        add(job.perform()[0])
    kill()
    app = open_page("compare", cookie, **address(app))
    assert any(line.startswith("Cut off") for line in words(app))
    (item,) = shelf().items()
    assert item.about == f"{len(shelf().read(item.id).records)} of 80 runs" != "0 of 80 runs"
    assert settled(app.button("sweep_finish").click().run()).dataframe[0].value["Runs"].tolist() == [40, 40]
    assert [item.ended for item in shelf().items()] == [True]


def test_work_that_the_disk_refuses_stays_in_memory_says_so_and_is_stored_later(monkeypatch):
    def refuse(*_, **__):
        raise StorageError("The disk is full.")

    with monkeypatch.context() as patch:
        patch.setattr(Shelf, "put", refuse)
        patch.setattr("irp.ui.background.work.STORING_SHARE", 1e9)
        app = settled(open_page("solve", cookie := new_key(), **BAKERY, **LINKS[Kind.RUN][1]))
        assert any("not stored yet" in line and "disk is full" in line for line in words(app))
        numbers = headline(app)
    store_all()
    assert not any("not stored" in line for line in words(app.run()))
    restart()
    assert headline(open_page("solve", cookie)) == numbers


def test_at_the_quota_a_run_is_refused_and_the_last_one_stays(monkeypatch):
    app = settled(open_page(**BAKERY, **LINKS[Kind.RUN][1]))
    monkeypatch.setattr(shelf_module, "QUOTA_ITEMS", 1)
    app.button("run").click().run()
    assert "no room" in notice(app)
    assert [item.id for item in shelf().items()] == [SOLVE.now.run]


def test_the_pages_open_as_version_1_of_the_database_left_them(tmp_path, monkeypatch):
    shutil.copy(FIXTURES / "database-v1.sqlite", tmp_path / FILE)
    with closing(Database(tmp_path)) as database:
        monkeypatch.setattr("irp.ui.state.visitor.served_database", lambda: database)
        app = open_page("solve", KEY)
        assert address(app) == {"sample": "two-vans", "vehicles": "3", "algorithm": "ga", "pc": "0.7"}
        assert picker(app).options[-1] == "Draft"
        restart()
