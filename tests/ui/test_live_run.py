import threading
import time

import pytest

from irp.model import Parameters
from irp.solving import solve
from irp.ui import compilation, work
from irp.ui.live_run import LiveRun, Pace
from irp.ui.messages import FAULT
from irp.ui.slots import Slots, Ticket
from tests.support import random_instance

INSTANCE = random_instance(3, customers=6, periods=4, policy="ml")
SHORT = Parameters(generations=8, population=8)
ENDLESS = Parameters(generations=10**9, population=8)


@pytest.fixture(autouse=True)
def slots(monkeypatch):
    monkeypatch.setattr(work, "SLOTS", Slots(1))
    yield work.SLOTS
    work.end_all_work()


def until(condition):
    while not condition():
        time.sleep(0.005)


def paused(parameters, pace=Pace.FULL):
    run = LiveRun(INSTANCE, parameters, pace)
    run.pause()
    return run.start()


def trajectory(result):
    return [(snapshot.best and snapshot.best.plan, snapshot.mean_cost) for snapshot in result.history]


def test_stepping_pacing_and_sharing_a_slot_change_nothing():
    stepped, other = paused(SHORT, Pace.FAST), LiveRun(INSTANCE, SHORT).start()
    for generations in (1, 2):
        stepped.step()
        until(lambda: stepped.resting)
        assert len(stepped.snapshots) == generations
    stepped.resume()
    stepped.join()
    other.join()
    assert trajectory(stepped.result) == trajectory(other.result) == trajectory(solve(INSTANCE, SHORT))


def test_a_paused_run_holds_no_slot_and_a_stopped_one_keeps_its_plan(slots):
    run = LiveRun(INSTANCE, ENDLESS).start()
    until(lambda: run.snapshots and run.snapshots[-1].best)
    run.pause()
    until(lambda: not slots.holders)
    run.stop()
    run.join()
    assert run.result.plan == run.snapshots[-1].best.plan


def test_a_run_in_the_queue_says_so_and_can_be_stopped(slots):
    Ticket(slots, "someone else").try_enter()
    run = LiveRun(INSTANCE, SHORT).start()
    until(lambda: slots.waiting)
    assert run.delay == "The server is busy: you are number 1 in the queue."
    run.stop()
    run.join()
    assert (run.result.plan, slots.waiting) == (None, [])


def test_stop_does_not_wait_for_the_compilation(monkeypatch):
    done = threading.Event()
    compiler = threading.Thread(target=done.wait, daemon=True)
    compiler.start()
    monkeypatch.setattr(compilation, "start_compiling", lambda: compiler)
    run = LiveRun(INSTANCE, SHORT).start()
    assert run.delay == compilation.COMPILING
    run.stop()
    run.join()
    done.set()
    assert (run.error, run.result.history) == (None, ())


def test_work_survives_a_brief_disconnection_but_not_a_closed_tab(monkeypatch):
    run, seen = paused(ENDLESS), {}
    for now, connected, stopped in [(0, 1, 0), (2, 0, 0), (30, 0, 0), (32, 1, 0), (70, 0, 0), (90, 0, 1)]:
        monkeypatch.setattr(work, "_connected", lambda _, connected=connected: connected)
        seen = work.stop_abandoned(now, seen)
        assert run.signal.is_set() == stopped


def test_a_failure_becomes_a_sentence_and_frees_the_slot(slots):
    class Failing(work.Work):
        def work(self):
            self.ticket.try_enter()
            raise KeyError("a bug")

    failing = Failing().start()
    failing.join()
    assert (failing.error, slots.holders) == (FAULT, [])


@pytest.mark.parametrize("generations", [200, 400, 1000])
def test_the_default_pace_lingers_early_and_plays_a_default_run_in_10_to_20_seconds(generations):
    shown = [Pace.WATCH.seconds(generation) for generation in range(generations)]
    assert shown == sorted(shown, reverse=True)
    assert 10 <= sum(shown) <= 20
