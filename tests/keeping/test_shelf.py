import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from irp.keeping import shelf as module
from irp.keeping.content import Kind, subject_of
from irp.keeping.experiments import KeptSweep
from irp.keeping.inputs import KeptFile, KeptInstance, Purpose
from irp.keeping.shelf import Shelf
from irp.model import InputError
from tests.keeping.support import KEY, contents
from tests.support import triangle


def everything_in(database):
    return b"".join(path.read_bytes() for path in database.folder.iterdir())


def test_every_kind_comes_back_as_it_was(database, shelf, kinds):
    assert {content.kind for content in kinds} == set(Kind)
    items = [shelf.add(content) for content in kinds]
    again = Shelf(database, KEY)
    assert again.items() == items
    assert [(each.label, each.files()) for each in contents(again)] == [(each.label, each.files()) for each in kinds]


@given(st.text(st.characters(codec="utf-8"), min_size=1))
def test_any_name_can_be_stored(name):
    kept = KeptInstance(triangle(name=name))
    assert KeptInstance.of_files(kept.files()) == kept


def test_rows_that_were_appended_are_read_with_their_sweep(shelf, kinds):
    whole = next(content for content in kinds if content.kind is Kind.SWEEP)
    item = shelf.add(KeptSweep(whole.experiment), ended=False)
    for record in whole.records:
        shelf.append(item.id, *whole.row(record))
    assert contents(shelf) == [whole]


def test_one_visitor_can_neither_see_nor_change_anothers(database, shelf):
    item, other = shelf.add(KeptInstance(triangle())), Shelf(database, "f" * 32)
    shelf.note({"solve/": "own=Triangle"})
    assert (other.items(), other.get(item.id), other.notes) == ([], None, {})
    with pytest.raises(KeyError):
        other.files(item.id)
    other.rename(item.id, "Theirs")
    other.put(item.id, KeptInstance(triangle(capacity=1)))
    other.append(item.id, "instance.json", b"x")
    for change in (other.pin, other.touch, other.delete, other.erase):
        change(item.id)
    other.forget()
    assert Shelf(database, KEY).items() == [item]
    assert contents(shelf) == [KeptInstance(triangle())]


def test_the_cookies_key_is_not_in_the_database(database, shelf):
    shelf.add(KeptInstance(triangle()))
    assert shelf.visitor.encode() in everything_in(database)
    assert KEY.encode() not in everything_in(database) and bytes.fromhex(KEY) not in everything_in(database)


@pytest.mark.parametrize("how", ["forget", "erase"])
def test_what_is_deleted_for_good_leaves_no_trace_on_disk(database, shelf, how):
    Shelf(database, "f" * 32).add(KeptInstance(triangle()))
    item = shelf.add(KeptFile("Secret shops", b"The secret recipe", Purpose.DEMAND))
    traces = (b"Secret shops", zlib.compress(b"The secret recipe"))
    database.flush()
    shelf.touch(item.id)
    assert all(trace in everything_in(database) for trace in traces)
    shelf.forget() if how == "forget" else shelf.erase(item.id)
    assert not any(trace in everything_in(database) for trace in traces)
    assert (shelf.items(), len(Shelf(database, "f" * 32).items())) == ([], 1)


@pytest.mark.parametrize(("limit", "value"), [("QUOTA_ITEMS", 2), ("QUOTA_BYTES", 600)])
def test_at_the_quota_new_work_is_refused_and_nothing_makes_way(shelf, monkeypatch, limit, value):
    first, second = (shelf.add(KeptInstance(triangle())) for _ in range(2))
    monkeypatch.setattr(module, limit, value)
    shelf.delete(first.id)
    with pytest.raises(InputError, match="no room"):
        shelf.add(KeptInstance(triangle()))
    shelf.put(second.id, KeptInstance(triangle(capacity=81)))
    assert (len(shelf.bin()), contents(shelf)[0].instance.capacity) == (1, 81)
    shelf.erase(first.id)
    assert shelf.add(KeptInstance(triangle())).name == "Triangle"


def test_no_two_instances_share_a_name_whatever_is_added_renamed_or_restored(shelf):
    first, second = (shelf.add(KeptInstance(triangle(capacity=capacity))) for capacity in (80, 81))
    assert second.name == "Triangle (2)"
    shelf.delete(first.id)
    shelf.rename(second.id, "  Triangle ")
    shelf.restore(first.id)
    shelf.rename(second.id, "Triangle")
    assert [item.name for item in shelf.items()] == ["Triangle (2)", "Triangle"]
    with pytest.raises(InputError, match="A name needs"):
        shelf.rename(first.id, " ")


def test_an_instances_subject_is_its_problem_and_the_order_of_its_places():
    instance = triangle()
    others = (instance.replace(capacity=81), instance.replace(customers=instance.customers[::-1]))
    assert subject_of(instance) == subject_of(instance.replace(name="Other")) not in map(subject_of, others)
