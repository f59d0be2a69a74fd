import shutil
import time
from contextlib import closing

import pytest

from irp.classroom.host import Caller, new_challenge
from irp.classroom.terms import Terms
from irp.keeping.database import FILE, Database
from irp.keeping.hosting import host_of, set_challenge
from irp.keeping.inputs import KeptInstance
from irp.keeping.links import code_of, publish, shared_copy, shared_link, withdraw
from irp.keeping.shelf import Shelf
from irp.keeping.work_file import add_work, work_bytes
from irp.model import InputError
from tests.classroom.support import GOOD
from tests.keeping.support import FIXTURES, KEY
from tests.support import triangle

ADA = Caller("ada", "her secret")


def opened(database, code):
    return shared_copy(shared_link(database, code))


def challenge_with_an_entry(shelf):
    code = set_challenge(shelf, new_challenge(triangle(), Terms(), time.time() + 600))
    host = host_of(shelf.database, code)
    host.join(ADA, "Ada")
    host.hand_in(ADA, GOOD)
    return code


def test_only_the_owner_publishes_and_withdraws(database, shelf):
    item, other = shelf.add(KeptInstance(triangle())), Shelf(database, "other")
    with pytest.raises(InputError, match="not published"):
        publish(other, item.id)
    assert code_of(shelf, item.id) is None
    code = publish(shelf, item.id)
    withdraw(other, item.id)
    assert (publish(shelf, item.id), opened(database, code).instance) == (code, triangle())
    withdraw(shelf, item.id)
    assert publish(shelf, item.id) != code
    for dead in (code, item.id, "", "%"):
        with pytest.raises(InputError, match="Nothing is shared"):
            opened(database, dead)


def test_a_link_rests_while_its_item_is_in_the_bin_and_goes_with_its_owner(database, shelf):
    code = publish(shelf, item_id := shelf.add(KeptInstance(triangle())).id)
    shelf.delete(item_id)
    with pytest.raises(InputError, match="Nothing is shared"):
        opened(database, code)
    shelf.restore(item_id)
    assert opened(database, code)
    shelf.forget()
    assert database.read("SELECT * FROM links") == []


def test_a_challenges_code_does_not_share_its_entries(database, shelf):
    with pytest.raises(InputError, match="Nothing is shared"):
        opened(database, challenge_with_an_entry(shelf))
    with pytest.raises(InputError, match="no challenge at this link"):
        host_of(database, publish(shelf, shelf.add(KeptInstance(triangle())).id))


def test_a_deleted_challenge_takes_no_entries(database, shelf):
    host = host_of(database, challenge_with_an_entry(shelf))
    shelf.delete(shelf.items()[0].id)
    with pytest.raises(InputError, match="no challenge at this link"):
        host.join(Caller("bo", "his secret"), "Bo")


def test_saved_work_has_the_entries_but_no_link(database, shelf):
    code = challenge_with_an_entry(shelf)
    (copy,) = add_work(other := Shelf(database, "other"), work_bytes(shelf.items(), shelf.files))
    assert (copy.about, code_of(other, copy.id)) == ("1 student · 1 hand-in", None)
    assert not host_of(database, code).is_lecturer(Caller(other.visitor))


def test_version_1_has_nothing_public_and_can_then_hold_a_challenge(tmp_path):
    shutil.copy(FIXTURES / "database-v1.sqlite", tmp_path / FILE)
    with closing(Database(tmp_path)) as database:
        assert database.read("SELECT * FROM links") == []
        code = challenge_with_an_entry(Shelf(database, KEY))
    with closing(Database(tmp_path)) as database:
        assert host_of(database, code).view(ADA).own[0].score == pytest.approx(70)


def test_version_2_opens_with_its_links_and_challenges(tmp_path):
    shutil.copy(FIXTURES / "database-v2.sqlite", tmp_path / FILE)
    with closing(Database(tmp_path)) as database:
        shelf = Shelf(database, KEY)
        shared, *challenges = (code_of(shelf, item.id) for item in shelf.items())
        plan_it, tune_it = (host_of(database, code).view(ADA) for code in challenges)
        assert opened(database, shared).instance == triangle()
    assert [(entry.score, entry.removed) for entry in plan_it.own] == [(pytest.approx(70), True)]
    assert (len(plan_it.rows), plan_it.reveal.rival.name) == (1, "The solver")
    assert (tune_it.own[0].settings["population"], tune_it.rows[0].score) == (6, pytest.approx(82.5))
