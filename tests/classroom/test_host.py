import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest

from irp.classroom import host as module
from irp.classroom.host import Caller, new_challenge
from irp.classroom.terms import Terms
from irp.keeping.database import StorageError
from irp.model import InputError, Plan
from tests.classroom.support import GOOD, LECTURER, POOR, SEED, SETTINGS, new_room
from tests.support import triangle

LECTURERS_ONLY = {
    "everything": (),
    "token": (),
    "close": (),
    "extend": (60,),
    "reveal": (),
    "remove_entry": (1,),
    "remove_student": (1,),
    "free_name": (1,),
}


def test_the_best_counts_and_equal_costs_share_a_place_also_after_a_restart():
    room = new_room()
    for name, *plans in (("Idle",), ("Ada", POOR), ("Bo", GOOD, POOR), ("Cy", POOR, GOOD)):
        room.student(name, *plans)
    assert room.board() == [(1, "Bo", 70), (1, "Cy", 70), (3, "Ada", 95), (None, "Idle", None)]
    before = room.board()
    room.restart()
    assert room.board() == before
    assert room.host.view(Caller("any", "secret of Bo")).name == "Bo"


def test_a_student_must_wait_and_a_refusal_does_not_count_against_the_rate():
    room = new_room(pause=30)
    ada = room.student("Ada", POOR)
    room.now = 29
    with pytest.raises(InputError, match="too soon: you may hand in again in 1 second"):
        room.host.hand_in(ada, GOOD)
    room.now = 30
    with pytest.raises(InputError, match=r"faults, so it was not handed in\. In period 2, Harbour runs out"):
        room.host.hand_in(ada, Plan.of([[], [], []]))
    assert room.host.hand_in(ada, GOOD).score == pytest.approx(70)


@pytest.mark.parametrize("end", ["time", "close", "reveal"])
def test_a_late_entry_is_refused(end):
    room = new_room()
    ada = room.student("Ada")
    if end == "time":
        room.now = room.challenge.closes
    else:
        getattr(room.host, end)(LECTURER)
    room.restart()
    with pytest.raises(InputError, match="has closed, so your entry was not taken"):
        room.host.hand_in(ada, GOOD)
    with pytest.raises(InputError, match="has closed, so nobody can join"):
        room.student("Bo")


def test_more_time_opens_it_again_until_the_reveal():
    room = new_room()
    room.host.close(LECTURER)
    room.host.extend(LECTURER, 60)
    assert room.host.view(room.student("Ada", GOOD)).seconds_left == 60
    room.host.reveal(LECTURER)
    with pytest.raises(InputError, match="cannot open again"):
        room.host.extend(LECTURER, 60)


@pytest.mark.parametrize(
    ("contest", "entry", "cause"),
    [
        ("plan", Plan.of([[[(1, 1)] * 100_000], [], []]), "too large: one for this instance has at most 3 routes"),
        ("plan", Plan.of([[[(3, 1)]], [], []]), "customer 3"),
        ("plan", Plan.of([[]]), "period"),
        ("plan", SETTINGS, "not an entry to Plan it"),
        ("tune", GOOD, "not an entry to Tune it"),
        ("tune", SETTINGS | {"population": 10**6}, "Population must be"),
        ("tune", SETTINGS | {"pc": float("nan")}, "Pc"),
        ("tune", SETTINGS | {"effort": 100}, "and nothing else"),
    ],
)
def test_an_oversized_or_unfit_entry_is_refused(contest, entry, cause):
    room = new_room(contest=contest)
    with pytest.raises(InputError, match=cause):
        room.student("Ada", entry)
    assert room.kept.challenge.entries == ()


@pytest.mark.parametrize(
    ("limit", "cause"),
    [("MOST_STUDENTS", "takes 1 students"), ("MOST_ENTRIES", "the most that one student may"), ("MOST_BYTES", "MB")],
)
def test_a_full_challenge_says_so(monkeypatch, limit, cause):
    monkeypatch.setattr(module, limit, 1)
    room = new_room()
    with pytest.raises(InputError, match=cause):
        room.student("Ada", GOOD, GOOD)
        room.student("Bo")
    room.host.reveal(LECTURER)


def test_nobody_hands_in_under_anothers_name():
    room = new_room()
    ada = room.student("Ada")
    for name in ("ADA", "The Solver"):
        with pytest.raises(InputError, match="is taken"):
            room.student(name)
    for stranger in (Caller(ada.visitor), Caller("", room.challenge.students[0].seat), LECTURER):
        with pytest.raises(InputError, match="Join with a name"):
            room.host.hand_in(stranger, GOOD)
    with pytest.raises(InputError, match="joined already, as 'Ada'"):
        room.host.join(ada, "Bo")


@pytest.mark.parametrize(("action", "arguments"), LECTURERS_ONLY.items())
def test_only_the_lecturers_browser_or_private_link_may(action, arguments):
    room = new_room()
    ada = room.student("Ada", GOOD)
    old, log = room.host.token(LECTURER), room.log
    new = room.host.token(LECTURER, renewed=True)
    for caller in (ada, Caller(""), ada._replace(token="é"), ada._replace(token=old)):
        with pytest.raises(InputError, match="Only the lecturer"):
            getattr(room.host, action)(caller, *arguments)
    assert room.log == log
    for caller in (LECTURER, Caller("elsewhere", token=new)):
        getattr(room.host, action)(caller, *arguments)


def test_a_view_holds_no_other_entry_until_the_reveal_and_never_the_seeds():
    room = new_room(contest="tune")
    ada, bo = room.student("Ada", SETTINGS), room.student("Bo")

    def sees(caller, value):
        return pickle.dumps(value, 2)[2:-1] in pickle.dumps(room.host.view(caller), 2)

    room.host.close(LECTURER)
    assert [sees(caller, SETTINGS["pc"]) for caller in (ada, bo, Caller(""))] == [True, False, False]
    room.host.reveal(LECTURER)
    assert sees(bo, SETTINGS["pc"]) and not sees(bo, SEED)


def test_what_was_removed_can_be_restored():
    room = new_room()
    room.student("Ada", POOR, GOOD)
    room.host.remove_entry(LECTURER, 2)
    assert room.board() == [(1, "Ada", 95)]
    room.host.remove_entry(LECTURER, 2, undone=True)
    room.host.remove_student(LECTURER, 1)
    room.restart()
    assert room.board() == []
    room.host.remove_student(LECTURER, 1, undone=True)
    assert room.board() == [(1, "Ada", 70)]


def test_a_removed_students_name_is_free_for_their_new_browser():
    room = new_room()
    old = room.student("Ada", GOOD)
    room.host.remove_student(LECTURER, 1)
    new = room.student("ada")
    assert [room.host.view(each).was_removed for each in (old, new, LECTURER)] == [True, False, False]
    with pytest.raises(InputError, match="has joined in their place"):
        room.host.remove_student(LECTURER, 1, undone=True)


def test_a_freed_name_keeps_its_entries_for_the_one_browser_that_takes_it():
    room = new_room()
    old = room.student("Ada", POOR)
    room.host.free_name(LECTURER, 1)
    assert [room.host.view(each).name for each in (old, Caller(""))] == [None, None]
    new = room.student("ada", GOOD)
    room.restart()
    assert room.board() == [(1, "Ada", 70)]
    assert [entry.turn for entry in room.host.view(new).own] == [1, 2]
    with pytest.raises(InputError, match="is taken"):
        room.student("ADA")


def test_an_entry_that_cannot_be_stored_is_not_on_the_board():
    def full(*_):
        raise StorageError("The disk is full.")

    room = new_room()
    ada, room.append = room.student("Ada"), full
    with pytest.raises(StorageError):
        room.host.hand_in(ada, GOOD)
    assert room.host.view(ada).own == ()


def test_none_of_60_entries_at_once_is_lost():
    room = new_room()
    with ThreadPoolExecutor(20) as threads:
        list(threads.map(lambda number: room.student(f"Student {number}", GOOD), range(60)))
    assert len(room.kept.challenge.winners) == 60


def test_a_challenge_needs_a_plan_and_a_future():
    with pytest.raises(InputError, match="no feasible plan"):
        new_challenge(triangle(capacity=1), Terms(), 0)
    with pytest.raises(InputError, match="in the future"):
        new_challenge(triangle(), Terms(), 0)


@pytest.mark.parametrize(
    "line",
    [b'{"Won":{}}', b"[]", b'{"Joined":{"name":""}}', b'{"HandedIn":{"student":9,"at":0}}', b'{"Revealed":{"at":-1}}'],
)
def test_a_damaged_log_is_refused_with_its_line(line):
    room = new_room()
    room.student("Ada")
    room.log += line
    with pytest.raises(InputError, match="Line 2"):
        room.restart()
