import pytest

from irp.model import InputError, StopSignal
from irp.ui.background.cores import Claim, CoreQueue, core_count


def claims(count, *visitors):
    cores = CoreQueue(count)
    return [Claim(cores, visitor) for visitor in visitors]


def test_work_beyond_the_cores_waits_in_order_and_knows_its_place():
    first, second, third = claims(1, "a", "b", "c")
    assert [claim.try_enter() for claim in (first, second, third)] == [True, False, False]
    assert [claim.place for claim in (first, second, third)] == [None, 1, 2]
    first.leave()
    assert [claim.try_enter() for claim in (first, third, second)] == [False, False, True]


def test_a_sweep_on_every_core_does_not_keep_a_newcomer_waiting_and_then_shrinks():
    sweep, run = claims(2, "a", "b")
    assert [sweep.try_enter() for _ in range(3)] == [True, True, False]
    assert run.try_enter()
    sweep.leave()
    assert not sweep.try_enter()


def test_one_visitor_with_many_pieces_of_work_goes_behind_a_visitor_with_none():
    proof, other, race, newcomer = claims(2, "a", "b", "a", "c")
    assert [claim.try_enter() for claim in (proof, other, race, newcomer)] == [True, True, False, False]
    other.leave()
    assert [race.try_enter(), newcomer.try_enter()] == [False, True]


def test_stopped_work_leaves_the_queue():
    holder, stopped, waiting = claims(1, "a", "b", "c")
    for claim in (holder, stopped, waiting):
        claim.try_enter()
    signal = StopSignal()
    signal.set()
    assert not stopped.enter(signal)
    stopped.close()
    holder.close()
    assert waiting.try_enter()


def test_a_suspended_claim_gets_no_core_and_holds_nobody_up():
    holder, away, waiting = claims(1, "a", "b", "c")
    assert [claim.try_enter() for claim in (holder, away, waiting)] == [True, False, False]
    away.suspended = True
    holder.leave()
    assert [away.try_enter(), away.place, waiting.try_enter()] == [False, None, True]
    waiting.leave()
    assert not away.try_enter()
    away.suspended = False
    assert away.try_enter()


def test_threads_borrow_only_idle_cores_and_give_them_back_to_whoever_waits():
    run, other, newcomer = claims(4, "a", "b", "c")
    assert [run.try_enter(), other.try_enter()] == [True, True]
    assert [run.threads(2), run.threads(8), other.threads(8)] == [2, 3, 1]
    assert not newcomer.try_enter()
    assert [run.threads(8), other.threads(8)] == [1, 1]
    assert newcomer.try_enter()
    assert run.threads(8) == 2
    run.leave()
    assert other.threads(8) == 3
    other.close()
    assert newcomer.threads(8) == 4


def test_work_on_several_threads_waits_for_a_core_for_each():
    cores = CoreQueue(3)
    first, second, batch = Claim(cores, "a"), Claim(cores, "b"), Claim(cores, "c", width=2)
    assert [claim.try_enter() for claim in (first, second, batch)] == [True, True, False]
    second.leave()
    assert [batch.try_enter(), batch.try_enter(), len(cores.holders)] == [True, False, 3]
    batch.leave()
    assert cores.holders == [first]


def test_the_environment_sets_the_number_of_cores(monkeypatch):
    monkeypatch.setenv("IRP_CORES", "7")
    assert core_count() == 7
    monkeypatch.setenv("IRP_CORES", "0")
    with pytest.raises(InputError, match="IRP_CORES must be a whole number of at least 1"):
        core_count()
